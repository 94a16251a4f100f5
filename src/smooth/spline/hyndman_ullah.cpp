// Each year on its own: a penalised spline of the log rate, weighted by deaths, that never falls at
// old ages.

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "core/cancel.hpp"
#include "marzipan/error.hpp"
#include "smooth/plain_method.hpp"
#include "smooth/spline/age_spline.hpp"
#include "smooth/spline/splines.hpp"

namespace marzipan::spline {
namespace {

using Eigen::VectorXd;

constexpr int kFewestAges = 3;
constexpr double kRisingFrom = 65;

// A cell with no deaths says only that the rate is low, so it joins the fit once the curve passes
// above it.
std::optional<AgeSpline::Curve> fit_year(const AgeSpline& spline, const Observations& cells,
                                         int year, std::optional<double> lambda) {
  const Range ages = cells.grid.ages;
  const auto cell_of = [&](int i) { return cells.grid.cell(ages.first + i, year); };
  VectorXd y = VectorXd::Zero(ages.size());
  VectorXd weights = y;
  for (int i = 0; i < ages.size(); ++i) {
    const std::size_t cell = cell_of(i);
    if (cells.kind[cell] != CellKind::missing) y[i] = cells.value[cell];
    if (cells.kind[cell] == CellKind::observed)
      weights[i] = std::isnan(cells.deaths[cell]) ? 1 : cells.deaths[cell];
  }
  if ((weights.array() > 0).count() < kFewestAges) return std::nullopt;
  for (;;) {
    stop_if_cancelled();
    const AgeSpline::Curve curve = spline.fit(y, weights, lambda);
    const VectorXd before = weights;
    for (int i = 0; i < ages.size(); ++i) {
      if (cells.kind[cell_of(i)] == CellKind::zero_deaths && curve.values[i] > y[i])
        weights[i] = kDeathsForZero;
    }
    if (weights == before) return curve;
  }
}

// Straight between the nearest years that have a curve, and level beyond them.
VectorXd curve_for(const std::map<int, VectorXd>& curves, int year) {
  const auto after = curves.lower_bound(year);
  if (after == curves.end()) return curves.rbegin()->second;
  if (after->first == year || after == curves.begin()) return after->second;
  const auto before = std::prev(after);
  const double share = 1.0 * (year - before->first) / (after->first - before->first);
  return (1 - share) * before->second + share * after->second;
}

[[noreturn]] void refuse() {
  throw InputError(
      fmt::format("hyndman-ullah smooths each year along age, and needs a year with deaths at {} "
                  "ages or more; choose more ages",
                  kFewestAges));
}

class HyndmanUllah final : public PlainMethod {
 public:
  double seconds_to_tune(const Grid& grid, const Settings& /*settings*/) const override {
    return 1.5e-4 * grid.years.size();
  }

  // Each year's penalty is chosen as that year is fitted, and so always without the held-out cells.
  bool needs_tuning(const Settings& /*settings*/) const override { return false; }

  Choice choose(const Observations& cells, const Settings& settings,
                const Execution& /*execution*/) const override {
    if (cells.grid.ages.size() < kFewestAges) refuse();
    Choice choice = given_choice(settings, {"lambda_xx", "monotone_from"});
    choice.parameters.emplace("monotone_from", kRisingFrom);
    return choice;
  }

  Fit fit(const Observations& cells, const Settings& /*settings*/, const Choice& choice,
          const Execution& /*execution*/) const override {
    const Grid& grid = cells.grid;
    const AgeSpline spline(grid.ages, choice.parameters.at("monotone_from"));
    const auto lambda = choice.parameters.contains("lambda_xx")
                            ? std::optional(choice.parameters.at("lambda_xx"))
                            : std::nullopt;
    std::map<int, VectorXd> curves;
    double objective = 0;
    for (int year = grid.years.first; year <= grid.years.last; ++year) {
      if (const auto curve = fit_year(spline, cells, year, lambda)) {
        curves[year] = curve->values;
        objective += curve->objective;
      }
    }
    if (curves.empty()) refuse();

    Eigen::MatrixXd by_year(grid.years.size(), grid.ages.size());
    for (int j = 0; j < grid.years.size(); ++j)
      by_year.row(j) = curve_for(curves, grid.years.first + j);
    Fit fit = without_ridges({by_year.data(), by_year.data() + by_year.size()});
    fit.objective = objective;
    fit.iterations = 1;
    if (const auto filled = grid.years.size() - std::ssize(curves); filled > 0) {
      fit.warnings.push_back(fmt::format(
          "{} of the years have deaths at under {} ages, and are filled in from their neighbours",
          filled, kFewestAges));
    }
    return fit;
  }
};

}  // namespace

const Method& hyndman_ullah() {
  static const HyndmanUllah method;
  return method;
}

}  // namespace marzipan::spline
