#include "smooth/adaptive/variances.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "marzipan/error.hpp"

namespace marzipan::adaptive {
namespace {

constexpr double kLeastVariance = 1e-10;

// A year's excess is drawn towards the common one, as if by so many degrees of freedom.
constexpr double kExcessShrinkage = 5;

// The mean and precision of a prior on each decay, which holds it where the data say little.
constexpr double kUsualDecay = 3;
constexpr double kDecayPull = 2;

constexpr double kLargeShock = 0.01;  // a variance

constexpr double kForbidden = 1e24;  // the precision of a ridge that is not allowed

double ratio_of(const Evidence& evidence) {
  return std::clamp((evidence.square + 1e-9) / (evidence.freedom + 1e-9), 0.05, 20.0);
}

double shrunk(double factor, const Evidence& evidence, double shrinkage) {
  return std::min((factor * evidence.square + shrinkage) / (evidence.freedom + shrinkage), 1e7);
}

// The likeliest common variance is the harmonic mean of the own ones. This takes that out of their
// factors, and returns it.
double recentre(std::span<double> factors) {
  if (factors.empty()) return 1;
  double sum = 0;
  for (const double factor : factors) sum += 1 / factor;
  const double mean = static_cast<double>(factors.size()) / sum;
  for (double& factor : factors) factor /= mean;
  return mean;
}

}  // namespace

Variances::Variances(const Design& design, std::vector<bool> allowed)
    : families_(design.families()),
      ridge_sets_(design.ridge_sets()),
      allowed_(std::move(allowed)),
      ridge_factors_(allowed_.size(), 1),
      shocks_(design.grid().years.size(), 0),
      excess_factors_(shocks_.size(), 1) {
  for (const Family& family : families_) has_waves_.push_back(family.decay != 0);
}

std::vector<double*> Variances::state() {
  std::vector<double*> all{&excess_};
  for (Family& family : families_) all.insert(all.end(), {&family.level, &family.decay});
  for (std::vector<double>* values : {&ridge_factors_, &shocks_, &excess_factors_}) {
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
  const double common = std::max(std::exp(level - decay * step.frequency), kLeastVariance);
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

void Variances::update(std::span<const Step> steps, std::span<const Evidence> by_step,
                       std::span<const Evidence> excess_by_year, double stride) {
  std::vector<Evidence> left(by_step.begin(), by_step.end());
  std::vector<Evidence> by_ridge(ridge_factors_.size());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (is_of_shock(steps[i])) left[i] = {};
    if (steps[i].ridge >= 0) by_ridge[steps[i].ridge].add(left[i]);
  }
  // The common variances then see what the ridges' new factors leave unexplained.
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
    left[i].square /= steps[i].ridge < 0 ? 1 : changes[steps[i].ridge];
  for (int family = 0; family < std::ssize(families_); ++family) {
    if (!families_[family].name.empty()) update_family(family, steps, left, stride);
  }
  std::span<double> factors = ridge_factors_;
  for (const RidgeSet& set : ridge_sets_) {
    const double common = std::log(recentre(factors.first(set.count)));
    for (const int family : set.families) families_[family].level += common;
    factors = factors.subspan(set.count);
  }
  update_excess(excess_by_year, stride);
}

void Variances::update_excess(std::span<const Evidence> by_year, double stride) {
  Evidence all;
  for (std::size_t year = 0; year < excess_factors_.size(); ++year) {
    const double next = shrunk(excess_factors_[year], by_year[year], kExcessShrinkage);
    all.add({by_year[year].square * std::exchange(excess_factors_[year], next) / next,
             by_year[year].freedom});
  }
  excess_ = std::clamp(excess_ * recentre(excess_factors_) * std::pow(ratio_of(all), stride),
                       kLeastVariance, 1.0);
}

Parameters Variances::parameters() const {
  Parameters parameters{{"sd_excess", std::sqrt(excess_)}};
  for (std::size_t k = 0; k < families_.size(); ++k) {
    const auto& [name, level, decay] = families_[k];
    if (name.empty()) continue;
    parameters["sd_" + name] = std::exp(level / 2);
    if (has_waves_[k]) parameters["decay_" + name] = decay;
  }
  return parameters;
}

}  // namespace marzipan::adaptive
