#include "smooth/adaptive/mode.hpp"

#include <algorithm>
#include <boost/random/normal_distribution.hpp>
#include <cmath>
#include <set>

#include "core/cancel.hpp"

namespace marzipan::adaptive {
namespace {

constexpr double kSettled = 1e-4;
constexpr int kMostSteps = 100;
constexpr int kMostOldSteps = 3;
constexpr double kNinetyFive = 1.959963984540054;
constexpr double kClearRidge = 3;  // standard errors, at some age

// Returns whether the middle is clearly not 0.
bool extend(Interval& interval, double middle, double variance) {
  const double error = std::sqrt(variance);
  interval.lower.push_back(middle - kNinetyFive * error);
  interval.upper.push_back(middle + kNinetyFive * error);
  return std::abs(middle) > kClearRidge * error;
}

}  // namespace

// Near the mode the Hessian hardly changes, so the first few steps use the factor that is there.
Mode::Mode(Posterior& posterior, const Variances& variances)
    : variances_(variances), posterior_(posterior) {
  bool is_near = posterior_.has_stepped();
  do {
    change_ = posterior_.step(variances, is_near);
    is_near = is_near && steps_ < kMostOldSteps;
  } while (++steps_ < kMostSteps && change_ > kSettled);
  std::vector<double> log_rates(posterior.grid().size());
  for (std::size_t cell = 0; cell < log_rates.size(); ++cell) log_rates[cell] = fitted(cell);
  expansions_ = posterior.expand(log_rates);
}

double Mode::fitted(std::size_t cell) const {
  return posterior_.mean(posterior_.design().rows()[static_cast<int>(cell)]) +
         own_share(cell) * posterior_.excess(cell);
}

Mode::Spread Mode::spread(std::size_t cell) const {
  const double excess = variances_.excess(posterior_.year_of(cell));
  const double information = expansions_[cell].information;
  const double gain_over_information = own_share(cell) * excess / (excess * information + 1);
  const double gain = gain_over_information * information;
  return {gain, excess * (1 - gain) * (1 - gain) + gain * gain_over_information};
}

void Mode::add_intervals(Fit& fit) {
  const Design& design = posterior_.design();
  const std::vector<double> of_rows = posterior_.row_variances();
  std::set<int> cohorts;
  std::set<int> periods;
  for (std::size_t cell = 0; cell < posterior_.grid().size(); ++cell) {
    const auto [gain, own] = spread(cell);
    extend(fit.log_interval, fit.log_fitted[cell],
           (1 - gain) * (1 - gain) * std::max(of_rows[cell], 0.0) + own);
    if (extend(fit.cohort_interval, fit.cohort_effect[cell],
               posterior_.variance(design.ridge_effect(RidgeKind::cohort, cell))))
      cohorts.insert(posterior_.grid().cohort(cell));
    if (extend(fit.period_interval, fit.period_effect[cell],
               posterior_.variance(design.ridge_effect(RidgeKind::period, cell)) +
                   own_share(cell) * own))
      periods.insert(posterior_.grid().year(cell));
  }
  fit.cohorts.assign(cohorts.begin(), cohorts.end());
  fit.periods.assign(periods.begin(), periods.end());
}

Fit Mode::fit() {
  const Design& design = posterior_.design();
  Fit fit;
  for (std::size_t cell = 0; cell < posterior_.grid().size(); ++cell) {
    const double cohort = posterior_.mean(design.ridge_effect(RidgeKind::cohort, cell));
    const double period = posterior_.mean(design.ridge_effect(RidgeKind::period, cell)) +
                          own_share(cell) * posterior_.excess(cell);
    const double smooth = fitted(cell) - cohort - period;
    fit.log_smooth.push_back(smooth);
    fit.cohort_effect.push_back(cohort);
    fit.period_effect.push_back(period);
    fit.log_fitted.push_back(smooth + cohort + period);
  }
  add_intervals(fit);
  fit.solver = "direct";
  fit.objective = posterior_.objective(variances_);
  fit.gap = change_ * change_ * static_cast<double>(posterior_.grid().size()) /
            std::max(fit.objective, 1.0);  // about Newton's decrement
  fit.iterations = steps_;
  fit.status = change_ <= kSettled ? Status::optimal : Status::iteration_limit;
  return fit;
}

std::vector<double> Mode::draw(std::mt19937_64& generator) {
  stop_if_cancelled();
  boost::random::normal_distribution<double> normal;
  std::vector<double> errors = posterior_.draw(generator);
  for (std::size_t cell = 0; cell < errors.size(); ++cell) {
    const auto [gain, own] = spread(cell);
    errors[cell] = (1 - gain) * errors[cell] + std::sqrt(own) * normal(generator);
  }
  return errors;
}

}  // namespace marzipan::adaptive
