// Poisson likelihood, by Fisher's scoring: the rate is exp(a + b x), or itself a polynomial.

#include <cmath>
#include <numeric>

#include "core/poisson.hpp"
#include "graduate/curve.hpp"
#include "graduate/intervals.hpp"

namespace marzipan::graduation {
namespace {

using Eigen::VectorXd;

constexpr int kMostSteps = 2000;

class Scoring {
 public:
  Scoring(const Table& table, bool log_link)
      : table_(table), used_(table.observed()), log_link_(log_link) {}

  double rate(double predictor) const { return log_link_ ? std::exp(predictor) : predictor; }

  VectorXd level() const {
    double deaths = 0;
    double exposure = 0;
    for (const int i : used_) {
      deaths += table_.deaths[i];
      exposure += table_.exposure[i];
    }
    return VectorXd::Constant(table_.size(),
                              log_link_ ? std::log(deaths / exposure) : deaths / exposure);
  }

  Curve step(const CurveFitter& fitter, const VectorXd& predictor) const {
    VectorXd y = predictor;
    VectorXd weights = VectorXd::Zero(y.size());
    for (const int i : used_) {
      const double slope = log_link_ ? rate(predictor[i]) : 1;
      y[i] += (table_.rate[i] - rate(predictor[i])) / slope;
      weights[i] = slope * std::sqrt(table_.exposure[i] / rate(predictor[i]));
    }
    return fitter.least_squares(y, weights);
  }

  // Not a number, unless every rate is positive.
  double deviance(const VectorXd& predictor) const {
    double sum = 0;
    for (const int i : used_)
      sum += rate(predictor[i]) > 0
                 ? poisson_deviance(table_.deaths[i], table_.exposure[i] * rate(predictor[i]))
                 : kMissing;
    return sum;
  }

  bool agree(const VectorXd& first, const VectorXd& second) const {
    return std::ranges::all_of(
        used_, [&](int i) { return std::abs(rate(first[i]) / rate(second[i]) - 1) < 1e-7; });
  }

 private:
  const Table& table_;
  std::vector<int> used_;
  bool log_link_;
};

}  // namespace

Graduation poisson(const Table& table, const Options& options) {
  table.require_counts();
  const Shape shape = options.curve.value_or(Shape::exponential);
  const CurveFitter fitter(table, shape == Shape::exponential ? Shape::line : shape,
                           options.flat_until);
  const Scoring scoring(table, shape == Shape::exponential);
  VectorXd predictor = scoring.level();
  for (int steps = 0; steps < kMostSteps; ++steps) {
    Curve next = scoring.step(fitter, predictor);
    if (scoring.agree(next.values, predictor)) {
      for (double& value : next.values) value = scoring.rate(value);
      Graduation result{{next.values.begin(), next.values.end()},
                        static_cast<double>(fitter.parameters()),
                        true,
                        next.parameters};
      Eigen::MatrixXd gradient = fitter.powers();
      if (shape != Shape::exponential) gradient.array().colwise() /= next.values.array();
      result.log_error = log_errors(table, result.rate, gradient);
      return result;
    }
    const double before = scoring.deviance(predictor) * (1 + 1e-12) + 1e-12;
    for (int halvings = 0; halvings < 60 && !(scoring.deviance(next.values) <= before); ++halvings)
      next.values = (next.values + predictor) / 2;
    predictor = next.values;
  }
  throw std::runtime_error(
      "the Poisson fit did not converge, as happens when the best curve touches zero; try another "
      "[[curve]], [[flat_until]] or [[ages]]");
}

}  // namespace marzipan::graduation
