#include "smooth/adaptive/posterior.hpp"

#include <algorithm>
#include <boost/random/normal_distribution.hpp>
#include <cmath>

namespace marzipan::adaptive {
namespace {

// Newton's method overshoots the exponential from below, so a log rate may rise only so far at
// once.
constexpr double kMostRise = 1.5;

double value_of(std::span<const solve::Term> sum, const std::vector<double>& z) {
  double value = 0;
  for (const solve::Term& term : sum) value += term.value * z[term.unknown];
  return value;
}

}  // namespace

Posterior::Posterior(Design design, Likelihoods likelihoods, int threads)
    : design_(std::move(design)),
      likelihoods_(std::move(likelihoods)),
      gaussian_(design_.rows(), threads),
      precisions_(design_.rows().size(), 0),
      z_(design_.rows().unknowns, 0),
      excess_(grid().size(), 0),
      log_rate_(excess_) {
  for (const auto& likelihood : likelihoods_) likelihood->guess(log_rate_);
}

std::vector<Expansion> Posterior::expand(std::span<const double> log_rates) const {
  std::vector<Expansion> by_cell(log_rates.size());
  for (const auto& likelihood : likelihoods_) likelihood->expand(log_rates, by_cell);
  return by_cell;
}

double Posterior::mean(std::span<const solve::Term> sum) const { return value_of(sum, z_); }

double Posterior::step(const Variances& variances, bool as_before) {
  const solve::Rows& rows = design_.rows();
  const int cells = static_cast<int>(excess_.size());
  const std::vector<Expansion> expansions = expand(log_rate_);
  std::vector<double> targets(rows.size(), 0);
  std::vector<double> weighted_residuals(rows.size(), 0);
  for (int row = 0; row < rows.size(); ++row) {
    if (row >= cells) {
      precisions_[row] = variances.precision(design_.steps()[row - cells]);
    } else if (const auto [score, information] = expansions[row]; information > 0) {
      targets[row] = log_rate_[row] + score / information;
      precisions_[row] = 1 / (1 / information + variances.excess(year_of(row)));
    }
    weighted_residuals[row] = precisions_[row] * (targets[row] - mean(rows[row]));
  }
  const std::vector<double> move = as_before ? gaussian_.solve(weighted_residuals)
                                             : gaussian_.factor(precisions_, weighted_residuals);
  std::ranges::transform(z_, move, z_.begin(), std::plus());
  has_stepped_ = true;

  double squares = 0;
  for (int cell = 0; cell < cells; ++cell) {
    const double fitted = mean(rows[cell]);
    excess_[cell] = variances.excess(year_of(cell)) * precisions_[cell] * (targets[cell] - fitted);
    const double change = fitted + excess_[cell] - log_rate_[cell];
    squares += precisions_[cell] * change * change;
    log_rate_[cell] = std::max(log_rate_[cell] + std::min(change, kMostRise), -50.0);
  }
  return std::sqrt(squares / cells);
}

void Posterior::improve(Variances& variances, double stride) {
  const solve::Rows& rows = design_.rows();
  const std::vector<double> spread = gaussian_.row_variances();
  const auto freedom = [&](int row) {
    return std::clamp(1 - precisions_[row] * spread[row], 0.0, 1.0);
  };
  const int cells = static_cast<int>(excess_.size());
  std::vector<Evidence> by_year(grid().years.size());
  for (int cell = 0; cell < cells; ++cell) {
    const double variance = variances.excess(year_of(cell));
    by_year[year_of(cell)].add(
        {excess_[cell] * excess_[cell] / variance, variance * precisions_[cell] * freedom(cell)});
  }
  std::vector<Evidence> by_step;
  for (int row = cells; row < rows.size(); ++row)
    by_step.push_back({precisions_[row] * std::pow(mean(rows[row]), 2), freedom(row)});
  variances.update(design_.steps(), by_step, by_year, stride);
}

double Posterior::objective(const Variances& variances) const {
  const int cells = static_cast<int>(excess_.size());
  double sum = 0;
  for (const auto& likelihood : likelihoods_) sum += likelihood->deviance(log_rate_);
  for (int cell = 0; cell < cells; ++cell)
    sum += std::pow(excess_[cell], 2) / variances.excess(year_of(cell));
  for (int row = cells; row < design_.rows().size(); ++row)
    sum += precisions_[row] * std::pow(mean(design_.rows()[row]), 2);
  return sum;
}

// Weighted residuals with variances Q move z with the covariance (R'QR)^-1.
std::vector<double> Posterior::draw(std::mt19937_64& generator) {
  boost::random::normal_distribution<double> normal;
  std::vector<double> weighted_residuals = precisions_;
  for (double& noise : weighted_residuals) noise = std::sqrt(noise) * normal(generator);
  const std::vector<double> z = gaussian_.solve(weighted_residuals);
  std::vector<double> changes(excess_.size());
  for (std::size_t cell = 0; cell < changes.size(); ++cell)
    changes[cell] = value_of(design_.rows()[static_cast<int>(cell)], z);
  return changes;
}

}  // namespace marzipan::adaptive
