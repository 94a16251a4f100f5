#include "smooth/parts.hpp"

#include <cmath>

#include "core/dataset.hpp"
#include "core/json.hpp"

namespace marzipan {
namespace {

std::vector<Column> columns_of(const Fit& fit, bool is_plain) {
  std::vector<double> residual(fit.log_fitted.size());
  std::vector<double> rate(residual.size(), kMissing);
  for (std::size_t cell = 0; cell < residual.size(); ++cell) {
    residual[cell] = fit.log_observed[cell] - fit.log_fitted[cell];
    if (!is_plain) rate[cell] = std::exp(fit.log_fitted[cell]);
  }
  std::vector<Column> columns{{"log_observed", fit.log_observed},
                              {"log_fitted", fit.log_fitted},
                              {"log_smooth", fit.log_smooth},
                              {"cohort_effect", fit.cohort_effect},
                              {"period_effect", fit.period_effect},
                              {"residual", residual},
                              {"fitted_rate", rate},
                              {"log_lower", fit.log_interval.lower},
                              {"log_upper", fit.log_interval.upper},
                              {"cohort_lower", fit.cohort_interval.lower},
                              {"cohort_upper", fit.cohort_interval.upper},
                              {"period_lower", fit.period_interval.lower},
                              {"period_upper", fit.period_interval.upper},
                              coded("cell", fit.kind, CellKind::withheld),
                              coded("basis", fit.basis, Basis::extrapolated)};
  std::erase_if(columns, [](const Column& column) { return column.values.empty(); });
  return columns;
}

Json heading_of(const std::vector<CellKind>& kind, const Settings& settings) {
  return {{"missing_cells", std::ranges::count(kind, CellKind::missing)},
          {"zero_death_cells", std::ranges::count(kind, CellKind::zero_deaths)},
          {"method", settings.method},
          {"weights", to_string(settings.weights)},
          {"safeguards", to_string(settings.safeguards)}};
}

Json attributes_of(const Fit& fit) {
  Json safeguarded = Json::array();
  for (const auto& [name, ages, years, cells] : fit.safeguarded)
    safeguarded.push_back({{"ages", ages}, {"cells", cells}, {"name", name}, {"years", years}});
  Json checks = Json::array();
  for (const auto& [ages, actual, expected] : fit.checks) {
    checks.push_back({{"actual", actual},
                      {"actual_over_expected", actual / expected},
                      {"ages", ages},
                      {"expected", expected}});
  }
  return {{"parameters", fit.parameters},
          {"cohorts", fit.cohorts},
          {"periods", fit.periods},
          {"score", fit.score.value_or(kMissing)},
          {"solver", fit.solver},
          {"status", to_string(fit.status)},
          {"objective", fit.objective},
          {"gap", fit.gap},
          {"iterations", fit.iterations},
          {"warnings", fit.warnings},
          {"search", fit.search ? to_string(*fit.search) : "none"},
          {"safeguarded", safeguarded},
          {"actual_over_expected", checks.empty() ? Json() : checks[0]["actual_over_expected"]},
          {"checks", checks}};
}

}  // namespace

Part part_of(Surface surface, const Fit& fit, const Settings& settings) {
  Json attributes = heading_of(fit.kind, settings);
  attributes.update(attributes_of(fit));
  if (!fit.variances.empty()) attributes["variances"] = fit.variances;
  const bool is_plain = !surface.value.empty();
  return {std::move(surface), columns_of(fit, is_plain), text_of(attributes)};
}

Part part_of(Surface surface, const Validation& validation, const Folds& folds, Tuning tuning,
             const Settings& settings) {
  Json each = Json::array();
  for (const auto& [fold, parameters, cohorts, periods] : validation.folds) {
    each.push_back(
        {{"cohorts", cohorts}, {"fold", fold}, {"parameters", parameters}, {"periods", periods}});
  }
  Json attributes = heading_of(validation.kind, settings);
  attributes.update({{"tuning", to_string(tuning)},
                     {"folds", each},
                     {"mae", validation.mae},
                     {"mse", validation.mse},
                     {"cells", validation.cells},
                     {"solver", validation.solver},
                     {"status", to_string(validation.status)},
                     {"gap", validation.gap},
                     {"warnings", validation.warnings}});
  return {std::move(surface),
          {{"fold", {folds.begin(), folds.end()}, true},
           {"log_observed", validation.log_observed},
           {"log_predicted", validation.log_predicted},
           coded("cell", validation.kind, CellKind::withheld)},
          text_of(attributes)};
}

Fit surfaces_of(const Part& part) {
  Fit fit;
  for (const double code : part.column("cell").values)
    fit.kind.push_back(static_cast<CellKind>(code));
  fit.log_observed = part.column("log_observed").values;
  fit.log_fitted = part.column("log_fitted").values;
  fit.log_smooth = part.column("log_smooth").values;
  fit.cohort_effect = part.column("cohort_effect").values;
  fit.period_effect = part.column("period_effect").values;
  const Json attributes = object_from(part.attributes);
  attributes.at("cohorts").get_to(fit.cohorts);
  attributes.at("periods").get_to(fit.periods);
  return fit;
}

}  // namespace marzipan
