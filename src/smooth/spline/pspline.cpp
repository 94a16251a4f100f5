// Poisson deaths, whose log rate is a tensor product of B-splines: minimise deviance + c'Pc.

#include <algorithm>
#include <cmath>

#include "core/cancel.hpp"
#include "core/poisson.hpp"
#include "smooth/plain_method.hpp"
#include "smooth/spline/splines.hpp"
#include "smooth/spline/tensor_basis.hpp"
#include "tune/nelder_mead.hpp"

namespace marzipan::spline {
namespace {

using algebra::Band;
using algebra::BandCholesky;
using Eigen::VectorXd;

constexpr std::array<const char*, 2> kNames{"lambda_xx", "lambda_tt"};
constexpr int kMostIterations = 100;

struct Outcome {
  double deviance = 0;
  double objective = 0;
  double gap = 1;  // what one more step would gain, as a share
  double dimension = 0;
  int iterations = 0;
};

// Each fit starts from the last.
class Fitter {
 public:
  explicit Fitter(const Observations& cells)
      : basis_(cells.grid), deaths_(VectorXd::Zero(std::ssize(cells.kind))), exposure_(deaths_) {
    VectorXd weights = deaths_;
    VectorXd log_rates = deaths_;
    for (Eigen::Index cell = 0; cell < deaths_.size(); ++cell) {
      if (cells.kind[cell] == CellKind::missing) continue;
      deaths_[cell] = cells.deaths[cell];
      exposure_[cell] = cells.exposure[cell];
      weights[cell] = std::max(deaths_[cell], kDeathsForZero);
      log_rates[cell] = cells.value[cell];
    }
    Band matrix = basis_.information(weights);
    matrix.add(1, basis_.penalty(1, 1));
    coefficients_ = BandCholesky(matrix).solve(basis_.transposed(weights.cwiseProduct(log_rates)));
  }

  VectorXd surface() const { return basis_.surface(coefficients_); }

  // Newton's method, with a step halved until it gains.
  Outcome fit(double along_age, double along_time, double goal) {
    const Band penalty = basis_.penalty(along_age, along_time);
    for (Outcome outcome;; ++outcome.iterations) {
      stop_if_cancelled();
      const VectorXd expected = expected_at(coefficients_);
      const Band information = basis_.information(expected);
      Band matrix = information;
      matrix.add(1, penalty);
      const BandCholesky factor(std::move(matrix));
      const VectorXd pull = penalty * coefficients_;
      const VectorXd slope = basis_.transposed(deaths_ - expected) - pull;
      VectorXd step = factor.solve(slope);
      outcome.deviance = deviance(expected);
      outcome.objective = outcome.deviance + coefficients_.dot(pull);
      outcome.gap = std::abs(slope.dot(step)) / std::max(outcome.objective, 1.0);
      if (outcome.gap <= goal || outcome.iterations == kMostIterations) {
        outcome.dimension = factor.inverse().trace_with(information);
        return outcome;
      }
      const auto gains = [&] {
        return deviance(expected_at(coefficients_ + step)) + step.dot(2 * pull + penalty * step) <=
               outcome.deviance;
      };
      for (int halvings = 0; halvings < 30 && !gains(); ++halvings) step /= 2;
      coefficients_ += step;
    }
  }

 private:
  VectorXd expected_at(const VectorXd& coefficients) const {
    return exposure_.array() * basis_.surface(coefficients).array().min(100).max(-100).exp();
  }

  double deviance(const VectorXd& expected) const {
    return deaths_.binaryExpr(expected, std::ref(poisson_deviance)).sum();
  }

  TensorBasis basis_;
  VectorXd deaths_;
  VectorXd exposure_;  // 0 where the cell is missing
  VectorXd coefficients_;
};

class PSpline final : public PlainMethod {
 public:
  double seconds_to_tune(const Grid& grid, const Settings& /*settings*/) const override {
    return 0.006 * std::pow(static_cast<double>(grid.size()) / (51 * 21), 1.5);
  }

  bool needs_tuning(const Settings& settings) const override {
    return !std::ranges::all_of(kNames,
                                [&](const char* name) { return settings.fixed.contains(name); });
  }

  Choice choose(const Observations& given, const Settings& settings,
                const Execution& execution) const override {
    Choice choice = given_choice(settings, {kNames[0], kNames[1]});
    const Observations cells = with_counts(given, settings, choice.warnings);
    if (needs_tuning(settings)) tune(cells, settings.criterion, execution, choice.parameters);
    return choice;
  }

  Fit fit(const Observations& given, const Settings& settings, const Choice& choice,
          const Execution& /*execution*/) const override {
    constexpr double kGoal = 1e-10;
    constexpr double kStiffest = 1e12;  // a plane to within rounding
    std::vector<std::string> already_given;
    Fitter fitter(with_counts(given, settings, already_given));
    const Outcome outcome = fitter.fit(std::min(choice.parameters.at(kNames[0]), kStiffest),
                                       std::min(choice.parameters.at(kNames[1]), kStiffest), kGoal);
    const VectorXd surface = fitter.surface();
    Fit fit = without_ridges({surface.begin(), surface.end()});
    fit.objective = outcome.objective;
    fit.gap = outcome.gap;
    fit.iterations = outcome.iterations;
    fit.status = outcome.gap <= kGoal ? Status::optimal : Status::iteration_limit;
    return fit;
  }

 private:
  // Adds the penalties that `parameters` lacks.
  static void tune(const Observations& cells, Criterion criterion, const Execution& execution,
                   Parameters& parameters) {
    const auto used = static_cast<double>(cells.kind.size() - cells.count(CellKind::missing));
    const double price = criterion == Criterion::bic ? std::log(used) : 2;
    const auto completed = [&](const tune::Point& powers) {
      Parameters all = parameters;
      auto power = powers.begin();
      for (const char* name : kNames) {
        if (!all.contains(name)) all[name] = std::pow(10.0, *power++);
      }
      return all;
    };
    Fitter fitter(cells);
    const auto score = [&](const std::vector<tune::Point>& points) {
      std::vector<double> scores;
      for (const tune::Point& point : points) {
        const Parameters tried = completed(point);
        const Outcome outcome = fitter.fit(tried.at(kNames[0]), tried.at(kNames[1]), 1e-8);
        scores.push_back(outcome.deviance + price * outcome.dimension);
      }
      return scores;
    };
    const std::size_t free = kNames.size() - parameters.size();
    tune::Search search{
        .starts = {{0, 0}, {0, 2}, {2, 2}, {2, 4}, {4, 4}},
        .steps = tune::Point(free, 1),
        .confine =
            [](tune::Point& point) {
              for (double& power : point) power = std::clamp(power, -4.0, 8.0);
            },
        .tolerance = 0,
        .negligible = 0.05,
        .max_evaluations = 80,
        .progress = [&](double done) { execution.tell("choosing the penalties", done); }};
    for (tune::Point& start : search.starts) start.resize(free);
    parameters = completed(nelder_mead(score, search).point);
  }
};

}  // namespace

const Method& pspline() {
  static const PSpline method;
  return method;
}

}  // namespace marzipan::spline
