#include "io/columns.hpp"

#include <cmath>
#include <utility>

namespace marzipan::io {

std::vector<Column> columns_of(const SmoothResult& result) {
  const Fit& fit = result.fit;
  std::vector<double> residual(fit.log_fitted.size());
  std::vector<double> fitted_rate(fit.log_fitted.size());
  for (std::size_t cell = 0; cell < fit.log_fitted.size(); ++cell) {
    residual[cell] = fit.log_observed[cell] - fit.log_fitted[cell];
    fitted_rate[cell] = result.surface.value.empty() ? std::exp(fit.log_fitted[cell]) : kMissing;
  }
  std::vector<Column> columns{
      {"log_observed", fit.log_observed},     {"log_fitted", fit.log_fitted},
      {"log_smooth", fit.log_smooth},         {"cohort_effect", fit.cohort_effect},
      {"period_effect", fit.period_effect},   {"residual", std::move(residual)},
      {"fitted_rate", std::move(fitted_rate)}};
  for (const auto& [name, member] : kIntervals) {
    const auto& [lower, upper] = fit.*member;
    if (!lower.empty())
      columns.insert(columns.end(), {{std::string(name) + "_lower", lower},
                                     {std::string(name) + "_upper", upper}});
  }
  return columns;
}

std::vector<Column> columns_of(const ValidationResult& result) {
  return {{"log_observed", result.validation.log_observed},
          {"log_predicted", result.validation.log_predicted}};
}

std::vector<Column> columns_of(const Truth& truth) {
  return {{"true_log_rate", truth.log_rate},
          {"true_cohort_effect", truth.cohort_effect},
          {"true_period_effect", truth.period_effect}};
}

}  // namespace marzipan::io
