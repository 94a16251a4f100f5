#include "smooth/adaptive/variances.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "marzipan/error.hpp"

namespace marzipan::adaptive {
namespace {

// In a joint fit, a population's own factors are drawn towards 1 as if by so many degrees of
// freedom.
constexpr double kOwnShrinkage = 10;

// Populations always differ by more than small ones can show. This is a variance.
constexpr double kLeastOwnExcess = 1e-4;

// The mean and precision of a prior on each decay, which holds it where the data say little.
constexpr double kUsualDecay = 3;
constexpr double kDecayPull = 2;

constexpr double kLargeShock = 0.01;  // a variance

constexpr double kForbidden = 1e24;  // the precision of a ridge that is not allowed

double mean_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

}  // namespace

Variances::Variances(const Design& design, std::vector<bool> allowed)
    : detail_(design.detail()),
      families_(design.families()),
      own_factors_(families_.size(), 1),
      ridge_sets_(design.ridge_sets()),
      allowed_(std::move(allowed)),
      shocks_(design.grid().years.size(), 0),
      noise_(design.grid()) {
  for (const Family& family : families_) has_waves_.push_back(family.decay != 0);
  for (const RidgeSet& set : ridge_sets_)
    ridge_factors_.resize(ridge_factors_.size() + set.count, 1);
  allowed_.resize(ridge_factors_.size(), true);
}

std::vector<double*> Variances::state() {
  std::vector<double*> all{&noise_.common};
  for (Family& family : families_) all.insert(all.end(), {&family.level, &family.decay});
  std::vector arrays{&ridge_factors_, &shocks_, &noise_.by_year};
  if (!is_plain(detail_))
    arrays.insert(arrays.end(), {&noise_.by_age, &noise_.dispersions, &own_factors_});
  for (std::vector<double>* values : arrays) {
    for (double& value : *values) all.push_back(&value);
  }
  return all;
}

std::vector<double> Variances::saved() {
  std::vector<double> values;
  for (const double* value : state()) values.push_back(*value);
  return values;
}

void Variances::restore(std::span<const double> values) {
  const std::vector<double*> all = state();
  if (all.size() != values.size())
    throw InputError("the fit's variances are not those of its ages and years; make it again");
  for (std::size_t k = 0; k < all.size(); ++k) *all[k] = values[k];
}

double Variances::estimated(const Step& step) const {
  const auto& [name, level, decay] = families_[step.family];
  const double common = std::max(
      own_factors_[step.family] * std::exp(level - decay * step.frequency), kLeastVariance);
  return step.scale * common * (step.ridge < 0 ? 1 : ridge_factors_[step.ridge]);
}

double Variances::least(const Step& step) const {
  if (step.ridge < 0 || step.ridge >= std::ssize(shocks_) || shocks_[step.ridge] == 0) return 0;
  return shocks_[step.ridge] * std::exp(-kUsualDecay * step.frequency);
}

bool Variances::is_beside_shock(std::size_t ridge) const {
  if (ridge >= shocks_.size()) return false;
  const double beside = std::max(shocks_[ridge == 0 ? 0 : ridge - 1],
                                 shocks_[std::min(ridge + 1, shocks_.size() - 1)]);
  return beside > std::max(kLargeShock, 10 * shocks_[ridge]);
}

double Variances::precision(const Step& step) const {
  if (step.family < 0) return 0;
  if (step.ridge >= 0 && !allowed_[step.ridge]) return kForbidden;
  return 1 / std::max(estimated(step), least(step));
}

// The decay takes a Newton step towards where the steps' squares and their freedom have the same
// mean frequency. The level then moves by ln(square / freedom), as seen from that frequency.
void Variances::update_family(int family, std::span<const Step> steps,
                              std::span<const Evidence> by_step, double stride) {
  std::map<double, Evidence> by_frequency;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps[i].family == family) by_frequency[steps[i].frequency].add(by_step[i]);
  }
  Evidence total;
  double centre = 0;
  for (const auto& [frequency, evidence] : by_frequency) {
    total.add(evidence);
    centre += evidence.freedom * frequency;
  }
  centre /= total.freedom + 1e-12;
  const double ratio = ratio_of(total);
  auto& [name, level, decay] = families_[family];
  double slope = kDecayPull * (kUsualDecay - decay);
  double curvature = kDecayPull;
  for (const auto& [frequency, evidence] : by_frequency) {
    slope -= (frequency - centre) * evidence.square / ratio;
    curvature +=
        std::pow(frequency - centre, 2) * std::max(evidence.square / ratio, evidence.freedom);
  }
  const double change =
      by_frequency.size() > 1 ? std::clamp(stride * slope / curvature, -1.0, 1.0) : 0;
  decay += change;
  level = std::clamp(level + stride * std::log(ratio) + change * centre, std::log(kLeastVariance),
                     10.0);
}

std::vector<Evidence> Variances::update_ridges(std::span<const Step> steps,
                                               std::vector<Evidence> by_step) {
  std::vector<Evidence> by_ridge(ridge_factors_.size());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (is_of_shock(steps[i])) by_step[i] = {};
    if (steps[i].ridge >= 0) by_ridge[steps[i].ridge].add(by_step[i]);
  }
  std::vector<double> changes(by_ridge.size());
  std::size_t ridge = 0;
  for (const RidgeSet& set : ridge_sets_) {
    for (int k = 0; k < set.count; ++k, ++ridge) {
      double next = shrunk(ridge_factors_[ridge], by_ridge[ridge], set.shrinkage);
      if (is_beside_shock(ridge)) next = std::min(next, 1.0);
      changes[ridge] = next / std::exchange(ridge_factors_[ridge], next);
    }
  }
  for (std::size_t i = 0; i < steps.size(); ++i)
    by_step[i].square /= steps[i].ridge < 0 ? 1 : changes[steps[i].ridge];
  return by_step;
}

std::vector<Evidence> Variances::update_own(std::span<const Step> steps,
                                            std::vector<Evidence> by_step) {
  std::vector<Evidence> by_family(families_.size());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps[i].family >= 0) by_family[steps[i].family].add(by_step[i]);
  }
  std::vector<double> changes(families_.size(), 1);
  for (std::size_t k = 0; k < families_.size(); ++k) {
    if (families_[k].name.empty()) continue;
    const double next = shrunk(own_factors_[k], by_family[k], kOwnShrinkage);
    changes[k] = next / std::exchange(own_factors_[k], next);
  }
  for (std::size_t i = 0; i < steps.size(); ++i)
    by_step[i].square /= steps[i].family < 0 ? 1 : changes[steps[i].family];
  return by_step;
}

void Variances::update(std::span<const Step> steps, const Findings& found, double stride) {
  const std::vector<Evidence> left = update_ridges(steps, found.steps);
  for (int family = 0; family < std::ssize(families_); ++family) {
    if (!families_[family].name.empty()) update_family(family, steps, left, stride);
  }
  std::span<double> factors = ridge_factors_;
  for (const RidgeSet& set : ridge_sets_) {
    const double common = std::log(recentre(factors.first(set.count)));
    for (const int family : set.families) families_[family].level += common;
    factors = factors.subspan(set.count);
  }
  noise_.update_excess(found.excess, stride);
  if (is_plain(detail_)) return;
  noise_.update_ages(found.excess);
  noise_.update_dispersion(found.noise);
}

void Variances::update_together(std::span<Variances> all, std::span<const Step> steps,
                                std::span<const Findings> found, double stride) {
  const auto add = [](std::vector<Evidence>& sums, const std::vector<Evidence>& more) {
    sums.resize(more.size());
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i].add(more[i]);
  };
  Findings sums;
  for (std::size_t k = 0; k < all.size(); ++k) {
    add(sums.steps, all[k].update_own(steps, all[k].update_ridges(steps, found[k].steps)));
    add(sums.excess, found[k].excess);
    add(sums.noise, found[k].noise);
  }
  Variances& first = all.front();
  for (int family = 0; family < std::ssize(first.families_); ++family) {
    if (first.families_[family].name.empty()) continue;
    first.update_family(family, steps, sums.steps, stride);
    std::vector<double> factors;
    for (const Variances& each : all) factors.push_back(each.own_factors_[family]);
    first.families_[family].level += std::log(recentre(factors));
    for (std::size_t k = 0; k < all.size(); ++k) all[k].own_factors_[family] = factors[k];
  }
  first.noise_.update_excess(sums.excess, stride);
  first.noise_.common = std::max(first.noise_.common, kLeastOwnExcess);
  first.noise_.update_dispersion(sums.noise);
  for (Variances& each : all.subspan(1)) {
    each.families_ = first.families_;
    each.noise_ = first.noise_;
  }
}

Parameters Variances::parameters() const {
  Parameters parameters{{"sd_excess", std::sqrt(noise_.common * mean_of(noise_.by_age))}};
  for (std::size_t k = 0; k < families_.size(); ++k) {
    const auto& [name, level, decay] = families_[k];
    if (name.empty()) continue;
    parameters["sd_" + name] = std::exp(level / 2) * std::sqrt(own_factors_[k]);
    if (has_waves_[k]) parameters["decay_" + name] = decay;
  }
  if (!is_plain(detail_)) parameters["dispersion"] = std::ranges::min(noise_.dispersions);
  return parameters;
}

}  // namespace marzipan::adaptive
