// Graduation by reference to a standard table, whose shape a small portfolio borrows.

#include <cmath>

#include "graduate/curve.hpp"
#include "graduate/intervals.hpp"
#include "marzipan/error.hpp"

namespace marzipan::graduation {
namespace {

// Rieder's equation 1.2. Lidstone's -ln(1 - q) is the rate, so rate - basis = f(x), weighted by
// exposure / basis.
Graduation by_difference(const Table& table, Shape shape, int flat_until) {
  const CurveFitter fitter(table, shape, flat_until);
  const Eigen::Map<const Eigen::VectorXd> basis(table.basis.data(), table.size());
  Eigen::VectorXd differences = Eigen::VectorXd::Zero(table.size());
  Eigen::VectorXd weights = differences;
  for (const int i : table.observed()) {
    differences[i] = table.rate[i] - basis[i];
    weights[i] = std::sqrt(table.exposure[i] / basis[i]);
  }
  const Curve curve = fitter.least_squares(differences, weights);
  const Eigen::ArrayXd rates = basis + curve.values;
  Graduation result{{rates.begin(), rates.end()},
                    static_cast<double>(fitter.parameters()),
                    false,
                    curve.parameters};
  result.log_error = log_errors(table, result.rate, fitter.powers().array().colwise() / rates);
  return result;
}

// rate / basis = exp(a + b x): a Poisson fit in which the basis's expected deaths are the exposure.
Graduation by_ratio(Table table, int flat_until) {
  for (const int i : table.observed()) {
    table.exposure[i] *= table.basis[i];
    table.rate[i] /= table.basis[i];
  }
  Graduation result = poisson(table, {.flat_until = flat_until});
  for (int i = 0; i < table.size(); ++i) result.rate[i] *= table.basis[i];
  result.is_binomial = false;
  return result;
}

}  // namespace

Graduation lidstone(const Table& table, const Options& options) {
  if (table.basis.empty()) {
    throw InputError(
        "lidstone needs a standard table; give one with [[basis]], such as a graduation of the "
        "whole country");
  }
  table.require_counts();
  table.require_basis();
  const Shape shape = options.curve.value_or(Shape::cubic);
  return shape == Shape::exponential ? by_ratio(table, options.flat_until)
                                     : by_difference(table, shape, options.flat_until);
}

}  // namespace marzipan::graduation
