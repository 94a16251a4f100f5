// Geometrically designed splines of the log rate (Kaishev, Dimitrova, Haberman and Verrall), as in
// English Life Table 16. Stage A adds knots to a linear spline where its residuals run longest and
// largest. Stage B averages them into the knots of a smoother one.

#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "algebra/bsplines.hpp"
#include "algebra/nonnegative.hpp"
#include "core/poisson.hpp"
#include "graduate/graduate.hpp"
#include "graduate/intervals.hpp"

namespace marzipan::graduation {
namespace {

using algebra::BSplines;
using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using Breaks = std::vector<double>;  // the knots, with both ends

constexpr double kClosingAge = 120;  // where q = 1, and so m = 2
constexpr double kRisingFrom = 80;
constexpr std::size_t kMostKnots = 24;

struct Points {
  VectorXd age;
  VectorXd log_rate;  // in which no deaths count as half a death
  VectorXd deaths;
  VectorXd exposure;
};

Points points_of(const Table& table) {
  std::vector<int> used = table.observed();
  std::erase_if(used, [&](int i) { return table.age(i) == 0; });
  const VectorXd blank = VectorXd::Zero(std::ssize(used));
  Points points{blank, blank, blank, blank};
  for (Index k = 0; k < points.age.size(); ++k) {
    const int i = used[k];
    points.age[k] = table.age(i);
    points.deaths[k] = table.deaths[i];
    points.exposure[k] = table.exposure[i];
    points.log_rate[k] =
        std::log((table.deaths[i] > 0 ? table.deaths[i] : 0.5) / table.exposure[i]);
  }
  return points;
}

MatrixXd design_of(const BSplines& splines, const VectorXd& ages) {
  MatrixXd design = MatrixXd::Zero(ages.size(), splines.size());
  for (Index i = 0; i < ages.size(); ++i) {
    const auto [first, values] = splines.at(ages[i]);
    for (int k = 0; k < splines.order(); ++k) design(i, first + k) = values[k];
  }
  return design;
}

// Of the unweighted linear spline; nothing if the points do not determine it.
std::optional<VectorXd> linear_residuals(const Points& points, const Breaks& breaks) {
  const MatrixXd design = design_of(BSplines::clamped(breaks, 2), points.age);
  Eigen::ColPivHouseholderQR<MatrixXd> factors(design);
  if (factors.setThreshold(1e-6).rank() < design.cols()) return std::nullopt;
  return points.log_rate - design * factors.solve(points.log_rate);
}

// Residuals of one sign.
struct Run {
  double first;
  double last;
  double size;    // their mean
  double centre;  // their ages' mean, weighted by them
};

std::vector<Run> ranked_runs(const VectorXd& ages, const VectorXd& residuals) {
  std::vector<Run> runs;
  double largest = 1e-300;
  double widest = 1;
  for (Index start = 0, end = 0; start < ages.size(); start = end) {
    while (end < ages.size() && (residuals[end] > 0) == (residuals[start] > 0)) ++end;
    const VectorXd sizes = residuals.segment(start, end - start).cwiseAbs().array() + 1e-300;
    runs.push_back({ages[start], ages[end - 1], sizes.mean(),
                    sizes.dot(ages.segment(start, end - start)) / sizes.sum()});
    largest = std::max(largest, sizes.mean());
    widest = std::max(widest, ages[end - 1] - ages[start]);
  }
  std::ranges::stable_sort(runs, std::greater(), [&](const Run& run) {
    return run.size / largest + (run.last - run.first) / widest;
  });
  return runs;
}

bool add_knot(const Points& points, Breaks& breaks) {
  const std::optional<VectorXd> residuals = linear_residuals(points, breaks);
  if (!residuals) return false;
  for (const Run& run : ranked_runs(points.age, *residuals)) {
    const auto holds = [&](double knot) {
      return run.first - 1e-6 <= knot && knot <= run.last + 1e-6;
    };
    if (std::any_of(breaks.begin() + 1, breaks.end() - 1, holds) ||
        run.centre < breaks.front() + 1e-6 || run.centre > breaks.back() - 1e-6)
      continue;
    Breaks more = breaks;
    more.insert(std::ranges::upper_bound(more, run.centre), run.centre);
    if (!linear_residuals(points, more)) continue;
    breaks = more;
    return true;
  }
  return false;
}

struct Spline {
  Breaks breaks;
  int order = 0;
  VectorXd coefficients = {};
  double criterion = std::numeric_limits<double>::infinity();
};

// The last coefficient is the value at the closing age, and those that reach past kRisingFrom never
// fall, so neither does the curve. Each of those is ln 2 less some drops, which are found by
// non-negative least squares once the free coefficients have been projected out.
VectorXd closed_fit(const MatrixXd& design, const VectorXd& target, Index free) {
  const Index drops = design.cols() - free - 1;
  const MatrixXd tail = design.rightCols(drops + 1);
  const MatrixXd lowering = MatrixXd::Ones(drops + 1, drops).triangularView<Eigen::Upper>();
  MatrixXd system(design.rows(), drops + 1);
  system << -tail * lowering, target - std::numbers::ln2 * tail.rowwise().sum();
  MatrixXd explained(free, drops + 1);
  if (free > 0) explained = design.leftCols(free).colPivHouseholderQr().solve(system);
  system -= design.leftCols(free) * explained;
  const VectorXd sizes =
      algebra::nonnegative_least_squares(system.leftCols(drops), system.col(drops));
  VectorXd coefficients(design.cols());
  coefficients << explained.col(drops) - explained.leftCols(drops) * sizes,
      std::numbers::ln2 - (lowering * sizes).array();
  return coefficients;
}

// Fits splines of one set of knots to the points.
class StageB {
 public:
  StageB(const Points& points, const BSplines& splines, bool closes)
      : points_(points), design_(design_of(splines, points.age)), free_(design_.cols()) {
    if (closes) free_ = splines.at(std::min(kRisingFrom, points.age.maxCoeff())).first;
  }

  // The published form, with deaths as weights. Returns the weighted sum of squares.
  double by_least_squares(VectorXd& coefficients) const {
    const VectorXd weights = points_.exposure.array() * points_.log_rate.array().exp();
    coefficients = fit(points_.log_rate, weights);
    return weights.dot((points_.log_rate - design_ * coefficients).cwiseAbs2());
  }

  // By reweighted least squares; returns the deviance, or infinity if it does not converge. A
  // closed curve is not free to shift, so the deaths are scaled until it expects the true total,
  // which is what a Lagrange multiplier would do.
  double by_likelihood(VectorXd& coefficients) const {
    constexpr int kMostSteps = 200;
    const double total = points_.deaths.sum();
    double scale = 1;
    by_least_squares(coefficients);
    for (int step = 0; step < kMostSteps; ++step) {
      const VectorXd log_rate = design_ * coefficients;
      const VectorXd expected = points_.exposure.array() * log_rate.array().exp();
      const VectorXd excess = scale * points_.deaths.array() / expected.array() - 1;
      const VectorXd move = fit(log_rate + excess, expected) - coefficients;
      const double size = (design_ * move).cwiseAbs().maxCoeff();
      if (size < 1e-7 && std::abs(expected.sum() / total - 1) < 1e-7)
        return points_.deaths.binaryExpr(expected, &poisson_deviance).sum();
      coefficients += move / std::max(size, 1.0);
      if (size < 0.01)
        scale *= total / points_.exposure.dot((design_ * coefficients).array().exp().matrix());
    }
    return std::numeric_limits<double>::infinity();
  }

  // Where one of the splines has next to no deaths under it, the likelihood drives it to a rate of
  // 0.
  bool rests_on_deaths() const {
    return ((design_.transpose() * points_.deaths).head(free_).array() >= 1).all();
  }

 private:
  VectorXd fit(const VectorXd& target, const VectorXd& weights) const {
    const VectorXd roots = weights.cwiseSqrt();
    const MatrixXd design = roots.asDiagonal() * design_;
    if (free_ < design.cols()) return closed_fit(design, roots.cwiseProduct(target), free_);
    return design.colPivHouseholderQr().solve(roots.cwiseProduct(target));
  }

  const Points& points_;
  MatrixXd design_;
  Index free_;  // how many coefficients, from the first, the closure leaves alone
};

// Judged by Akaike's criterion with its correction for few points. By likelihood, a knot counts as
// half a parameter, since it is placed to suit the data, but only roughly.
Spline stage_b(const Points& points, const Breaks& linear, int order, bool closes,
               bool least_squares) {
  Spline spline{{linear.front()}, order};
  for (auto knot = linear.begin() + 1; knot + order - 1 < linear.end(); ++knot) {
    spline.breaks.push_back(std::accumulate(knot, knot + order - 1, 0.0) / (order - 1));
  }
  spline.breaks.push_back(closes ? kClosingAge : linear.back());
  const BSplines splines = BSplines::clamped(spline.breaks, order);
  const StageB stage(points, splines, closes);
  const auto count = static_cast<double>(points.age.size());
  const auto knots = static_cast<double>(spline.breaks.size() - 2);
  const double parameters = splines.size() + (least_squares ? 0 : knots / 2);
  if (!least_squares && linear.size() > 2 && (parameters + 1 >= count || !stage.rests_on_deaths()))
    return spline;
  const double misfit = least_squares ? stage.by_least_squares(spline.coefficients)
                                      : stage.by_likelihood(spline.coefficients);
  spline.criterion = misfit + 2 * parameters * count / (count - parameters - 1);
  return spline;
}

// With the knots taken as known, and within the ages of the data.
std::vector<double> errors_of(const Spline& spline, const Table& table, const Points& points,
                              const std::vector<double>& rates) {
  const BSplines splines = BSplines::clamped(spline.breaks, spline.order);
  const Eigen::ArrayXd ages =
      Eigen::ArrayXd::LinSpaced(table.size(), table.age(0), table.age(table.size() - 1));
  const Eigen::ArrayXd held = ages.max(points.age.minCoeff()).min(points.age.maxCoeff());
  std::vector<double> errors = log_errors(table, rates, design_of(splines, held));
  for (int i = 0; i < table.size(); ++i) {
    if (held[i] != ages[i]) errors[i] = kMissing;
  }
  return errors;
}

std::vector<Piece> pieces_of(const Spline& spline) {
  const BSplines splines = BSplines::clamped(spline.breaks, spline.order);
  std::vector<Piece> pieces;
  for (std::size_t k = 0; k + 1 < spline.breaks.size(); ++k) {
    Piece& piece = pieces.emplace_back(Piece{spline.breaks[k], spline.breaks[k + 1], {}});
    for (int power = 0; power < spline.order; ++power) {
      piece.coefficients.push_back(
          splines.sum_at({spline.coefficients.data(), static_cast<std::size_t>(splines.size())},
                         piece.from, power) /
          std::tgamma(power + 1));
    }
  }
  return pieces;
}

}  // namespace

double rate_at(const std::vector<Piece>& pieces, double age) {
  const auto piece = std::ranges::lower_bound(pieces, age, {}, &Piece::to);
  if (piece == pieces.end() || age < piece->from) return kMissing;
  return std::exp(
      std::accumulate(piece->coefficients.rbegin(), piece->coefficients.rend(), 0.0,
                      [&](double sum, double next) { return sum * (age - piece->from) + next; }));
}

Graduation geds(const Table& table, const Options& options) {
  table.require_counts();
  table.require_ages(6);
  const Points points = points_of(table);
  Breaks linear{points.age.minCoeff(), points.age.maxCoeff()};
  const bool closes = options.closes && linear.back() < kClosingAge;
  Spline best = stage_b(points, linear, 2, closes, options.least_squares);
  while (linear.size() - 2 < kMostKnots && 2 * (std::ssize(linear) + 1) <= points.age.size() &&
         add_knot(points, linear)) {
    for (int order = 2; order <= std::min(BSplines::kHighestOrder, static_cast<int>(linear.size()));
         ++order) {
      if (Spline tried = stage_b(points, linear, order, closes, options.least_squares);
          tried.criterion < best.criterion)
        best = std::move(tried);
    }
  }
  if (!std::isfinite(best.criterion)) {
    throw std::runtime_error(
        "no spline converged, as happens with very few deaths; use whittaker or poisson");
  }
  Graduation result;
  result.pieces = pieces_of(best);
  const int last_age = std::max(table.age(table.size() - 1), static_cast<int>(best.breaks.back()));
  for (int age = table.first_age; age <= last_age; ++age)
    result.rate.push_back(rate_at(result.pieces, age));
  if (!options.least_squares) result.log_error = errors_of(best, table, points, result.rate);
  const auto knots = static_cast<double>(best.breaks.size() - 2);
  result.freedom = static_cast<double>(best.coefficients.size()) - (closes ? 1 : 0) + knots;
  result.parameters = {{"order", best.order}, {"knots", knots}};
  if (closes && linear.back() < kRisingFrom)
    result.warnings.emplace_back(
        "the data end far short of age 120, so the curve's way to m(120) = 2 is a guess; "
        "[[no_closure]] leaves it out");
  return result;
}

}  // namespace marzipan::graduation
