#pragma once

// Laplace's approximation to the posterior: normal, about its mode.
//
// A block's level is its row of the design, r'z, plus an excess e of its own with variance v.
// About the present level x, the likelihood is that of a normal observation
//
//     target = x + score / information,   with the variance dispersion / information.
//
// With e integrated out, that observes r'z with the precision q = 1 / (that variance + v). The
// prior's steps are observations of their centres, so a Newton step is one weighted least-squares
// fit,
//
//     R'QR z = R'Q target,   and then   e = v q (target - r'z).

#include <random>

#include "smooth/adaptive/likelihood.hpp"
#include "smooth/adaptive/variances.hpp"
#include "solve/gaussian.hpp"

namespace marzipan::adaptive {

// Where Newton's method has got to.
struct Point {
  std::vector<double> z;
  std::vector<double> excess;     // by block
  std::vector<double> levels;     // by block, with the excess
  std::vector<double> log_rates;  // by cell, without it
  std::vector<double> shape;      // the same, a little behind: it shares out the deaths of groups
};

// The design, the likelihood and the point must outlive it. It leaves the design's factor in
// `gaussian`, which may serve another posterior afterwards.
class Posterior {
 public:
  Posterior(const Design& design, solve::Gaussian& gaussian, const Likelihood& likelihood,
            Point& point);

  // At 0, with levels for which Newton's method will find its way from these log rates.
  static Point start(const Design& design, const Likelihood& likelihood,
                     const std::vector<double>& log_rates);

  const Design& design() const { return design_; }
  const Grid& grid() const { return design_.grid(); }

  // With the information divided by the dispersion.
  std::vector<Expansion> expand(std::span<const double> levels, const Variances& variances) const;

  // One Newton step. Returns the root mean square of the levels' change, in standard errors.
  // With `as_before` it uses the last step's factor, which serves near the mode.
  double step(const Variances& variances, bool as_before = false);

  bool has_stepped() const { return !expansions_.empty(); }

  // What the last step says of the variances.
  Findings findings(const Variances& variances);

  double mean(std::span<const solve::Term> sum) const;
  double excess(std::size_t block) const { return point_.excess[block]; }

  // A group's is that of the mean of its cells'.
  double excess_variance(std::size_t block, const Variances& variances) const {
    return variances.noise().excess(year_of(block), age_of(block)) * excess_scales_[block];
  }

  // The deviance, plus the prior's squares.
  double objective(const Variances& variances) const;

  // Of each row. It also makes variance() ready.
  std::vector<double> row_variances() { return gaussian_.row_variances(); }
  double variance(const Sum& sum) const { return gaussian_.variance(sum); }

  // One draw of every block's row, and of the noise in every cell's, less their means.
  struct Draw {
    std::vector<double> rows;
    std::vector<double> noise;
  };
  Draw draw(std::mt19937_64& generator);

  // Counted from the first; a group's are those of its first cell.
  int year_of(std::size_t block) const { return first_cell(block) % grid().years.size(); }
  int age_of(std::size_t block) const { return first_cell(block) / grid().years.size(); }

 private:
  int first_cell(std::size_t block) const {
    return block < grid().size() ? static_cast<int>(block)
                                 : design_.groups()[block - grid().size()].front().unknown;
  }
  double residual(int row) const;

  const Design& design_;
  solve::Gaussian& gaussian_;
  const Likelihood& likelihood_;
  Point& point_;
  std::vector<double> excess_scales_;  // by block

  // Of the last step.
  std::vector<Expansion> expansions_;
  std::vector<double> targets_;  // by row
  std::vector<double> precisions_;
};

}  // namespace marzipan::adaptive
