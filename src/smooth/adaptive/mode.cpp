#include "smooth/adaptive/mode.hpp"

#include <algorithm>
#include <array>
#include <boost/random/normal_distribution.hpp>
#include <cmath>
#include <numeric>
#include <set>

#include "algebra/band.hpp"
#include "core/cancel.hpp"
#include "core/surface.hpp"

namespace marzipan::adaptive {
namespace {

constexpr double kAtMode = 1e-4;
constexpr int kMostSteps = 100;
constexpr int kMostOldSteps = 3;
constexpr int kMostOldStepsWithGroups = 15;  // whose shapes settle more slowly
constexpr double kNinetyFive = 1.959963984540054;
constexpr double kClearRidge = 3;  // standard errors, at some age

bool is_clear(double middle, double variance) {
  return std::abs(middle) > kClearRidge * std::sqrt(variance);
}

// Returns whether the middle is clearly not 0.
bool extend(Interval& interval, double middle, double variance) {
  const double error = std::sqrt(variance);
  interval.lower.push_back(middle - kNinetyFive * error);
  interval.upper.push_back(middle + kNinetyFive * error);
  return is_clear(middle, variance);
}

// The rough part leaves the smooth one jagged from year to year, and so its rate of improvement
// too. Whittaker's smoother takes that out, into the period effects; their sum stays as it was.
void calm(const Grid& grid, Moments& moments) {
  constexpr double kStiffness = 5;
  constexpr std::array kBend{1.0, -2.0, 1.0};
  const int years = grid.years.size();
  algebra::Band system(years, 2);
  for (int year = 0; year < years; ++year) {
    system(year, year) += 1;
    for (int i = 0; i < 3 && year + 2 < years; ++i) {
      for (int j = 0; j <= i; ++j)
        system(year + i, year + j) += kStiffness * kBend.at(i) * kBend.at(j);
    }
  }
  const algebra::BandCholesky factor(system);
  for (std::size_t first = 0; first < grid.size(); first += years) {
    const auto row = [&](std::vector<double>& values) {
      return Eigen::Map<Eigen::VectorXd>(&values[first], years);
    };
    const Eigen::VectorXd jags = row(moments.smooth) - factor.solve(row(moments.smooth));
    row(moments.smooth) -= jags;
    row(moments.period) += jags;
    row(moments.grain) += jags;
  }
}

}  // namespace

void Moments::add(const Moments& other) {
  for (const auto part :
       {&Moments::smooth, &Moments::cohort, &Moments::period, &Moments::grain, &Moments::noise,
        &Moments::variance, &Moments::cohort_variance, &Moments::period_variance}) {
    std::ranges::transform(this->*part, other.*part, (this->*part).begin(), std::plus());
  }
  objective += other.objective;
  decrement += other.decrement;
  steps = std::max(steps, other.steps);
  status = std::max(status, other.status);
}

Fit Moments::fit(const Grid& grid, const Grid& window) const {
  Fit fit;
  std::set<int> cohorts;
  std::set<int> periods;
  for (const std::size_t cell : cells_in(window, grid)) {
    fit.log_smooth.push_back(smooth[cell]);
    fit.cohort_effect.push_back(cohort[cell]);
    fit.period_effect.push_back(period[cell]);
    fit.log_fitted.push_back(smooth[cell] + cohort[cell] + period[cell]);
    extend(fit.log_interval, fit.log_fitted.back(), variance[cell]);
    if (extend(fit.cohort_interval, cohort[cell], cohort_variance[cell]))
      cohorts.insert(grid.cohort(cell));
    if (extend(fit.period_interval, period[cell], period_variance[cell]) &&
        is_clear(period[cell] - grain[cell], period_variance[cell]))
      periods.insert(grid.year(cell));
  }
  fit.cohorts.assign(cohorts.begin(), cohorts.end());
  fit.periods.assign(periods.begin(), periods.end());
  fit.solver = "direct";
  fit.objective = objective;
  fit.gap = decrement / std::max(objective, 1.0);
  fit.iterations = steps;
  fit.status = status;
  return fit;
}

// Near the mode the Hessian hardly changes, so the first few steps use the factor that is there.
Mode::Mode(Posterior& posterior, const Variances& variances)
    : variances_(variances), posterior_(posterior), homes_(posterior.grid().size()) {
  bool is_near = posterior_.has_stepped();
  do {
    change_ = posterior_.step(variances, is_near);
    is_near = is_near && steps_ < (posterior.design().groups().empty() ? kMostOldSteps
                                                                       : kMostOldStepsWithGroups);
  } while (++steps_ < kMostSteps && change_ > kAtMode);
  std::vector<double> levels(posterior.design().blocks());
  for (std::size_t block = 0; block < levels.size(); ++block) levels[block] = level(block);
  expansions_ = posterior.expand(levels, variances);

  std::iota(homes_.begin(), homes_.end(), 0);
  for (std::size_t block = homes_.size(); block < levels.size(); ++block) {
    for (const auto& [cell, weight] : posterior.design().groups()[block - homes_.size()]) {
      if (weight * expansions_[block].information > expansions_[homes_[cell]].information)
        homes_[cell] = block;
    }
  }
}

double Mode::level(std::size_t block) const {
  return posterior_.mean(posterior_.design().rows()[static_cast<int>(block)]) +
         own_share(block) * posterior_.excess(block);
}

Mode::Spread Mode::spread(std::size_t cell) const {
  const std::size_t block = homes_[cell];
  const double excess = posterior_.excess_variance(block, variances_);
  const double information = expansions_[block].information;
  const double gain_over_information = own_share(block) * excess / (excess * information + 1);
  const double gain = gain_over_information * information;
  const double within = std::max(posterior_.excess_variance(cell, variances_) - excess, 0.0);
  return {gain, excess * (1 - gain) * (1 - gain) + gain * gain_over_information + within};
}

double Mode::without_noise(std::size_t cell, double of_row, double gain) const {
  const Sum& noise = posterior_.design().noise(cell);
  if (noise.empty()) return 0;
  Sum rest;
  for (const solve::Term& term : posterior_.design().rows()[static_cast<int>(cell)]) {
    if (std::ranges::count(noise, term.unknown, &solve::Term::unknown) == 0) rest.push_back(term);
  }
  const double of_noise = posterior_.variance(noise);
  const double covariance = (of_row + of_noise - posterior_.variance(rest)) / 2;
  return of_noise - 2 * (1 - gain) * covariance;
}

Moments Mode::moments() {
  const Design& design = posterior_.design();
  const std::vector<double> of_rows = posterior_.row_variances();
  Moments moments;
  for (std::size_t cell = 0; cell < homes_.size(); ++cell) {
    const std::size_t home = homes_[cell];
    const Sum cohort = design.ridge_effect(RidgeKind::cohort, cell);
    const Sum period = design.ridge_effect(RidgeKind::period, cell);
    const auto [gain, own] = spread(cell);
    moments.cohort.push_back(posterior_.mean(cohort));
    const Sum grain = design.grain(cell);
    moments.grain.push_back(posterior_.mean(grain));
    moments.period.push_back(posterior_.mean(period) + moments.grain.back());
    moments.noise.push_back(posterior_.mean(design.noise(cell)));
    moments.smooth.push_back(posterior_.mean(design.rows()[static_cast<int>(cell)]) -
                             moments.cohort.back() - moments.period.back() - moments.noise.back());
    moments.period.back() += own_share(home) * posterior_.excess(home);
    const double of_row = std::max(of_rows[cell], 0.0);
    const double shared = std::clamp(of_rows[home], 0.0, of_row);
    moments.variance.push_back((1 - gain) * (1 - gain) * shared + (of_row - shared) + own +
                               without_noise(cell, of_row, gain));
    moments.cohort_variance.push_back(posterior_.variance(cohort));
    moments.period_variance.push_back(posterior_.variance(period) + posterior_.variance(grain) +
                                      own_share(home) * own);
  }
  if (!is_plain(design.detail()) && variances_.allows_all_years()) calm(posterior_.grid(), moments);
  moments.objective = posterior_.objective(variances_);
  moments.decrement = change_ * change_ * static_cast<double>(homes_.size());
  moments.steps = steps_;
  moments.status = change_ <= kAtMode ? Status::optimal : Status::iteration_limit;
  return moments;
}

std::vector<double> Mode::draw(std::mt19937_64& generator) {
  stop_if_cancelled();
  boost::random::normal_distribution<double> normal;
  const auto [of_rows, of_noise] = posterior_.draw(generator);
  std::vector<double> errors(homes_.size());
  for (std::size_t cell = 0; cell < errors.size(); ++cell) {
    const auto [gain, own] = spread(cell);
    errors[cell] = of_rows[cell] - of_noise[cell] - gain * of_rows[homes_[cell]] +
                   std::sqrt(own) * normal(generator);
  }
  return errors;
}

}  // namespace marzipan::adaptive
