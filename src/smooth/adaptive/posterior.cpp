#include "smooth/adaptive/posterior.hpp"

#include <algorithm>
#include <boost/random/normal_distribution.hpp>
#include <cmath>

#include "core/poisson.hpp"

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

Posterior::Posterior(const Observations& cells, Detail detail)
    : cells_(cells),
      design_(cells.grid, detail),
      gaussian_(design_.rows()),
      precisions_(design_.rows().size(), 0),
      z_(design_.rows().unknowns, 0),
      excess_(cells.grid.size(), 0),
      log_rate_(excess_) {
  for (std::size_t cell = 0; cell < excess_.size(); ++cell) {
    if (cells.kind[cell] != CellKind::missing)
      log_rate_[cell] = std::min(std::log((cells.deaths[cell] + 0.5) / cells.exposure[cell]),
                                 std::max(cells.value[cell], 0.0));
  }
}

double Posterior::mean(std::span<const solve::Term> sum) const { return value_of(sum, z_); }

double Posterior::step(const Variances& variances, bool as_before) {
  const solve::Rows& rows = design_.rows();
  const int cells = static_cast<int>(excess_.size());
  std::vector<double> targets(cells, 0);
  std::vector<double> pulls(rows.size(), 0);
  for (int row = 0; row < rows.size(); ++row) {
    if (row >= cells) {
      precisions_[row] = variances.precision(design_.steps()[row - cells]);
    } else if (cells_.kind[row] != CellKind::missing) {
      const double expected = cells_.exposure[row] * std::exp(log_rate_[row]);
      targets[row] = log_rate_[row] + cells_.deaths[row] / expected - 1;
      precisions_[row] = 1 / (1 / expected + variances.excess(year_of(row)));
    }
    pulls[row] = precisions_[row] * ((row < cells ? targets[row] : 0) - mean(rows[row]));
  }
  std::ranges::transform(z_,
                         as_before ? gaussian_.solve(pulls) : gaussian_.factor(precisions_, pulls),
                         z_.begin(), std::plus());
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
  std::vector<Evidence> by_year(cells_.grid.years.size());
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
  for (int cell = 0; cell < cells; ++cell) {
    if (cells_.kind[cell] == CellKind::missing) continue;
    sum +=
        poisson_deviance(cells_.deaths[cell], cells_.exposure[cell] * std::exp(log_rate_[cell])) +
        std::pow(excess_[cell], 2) / variances.excess(year_of(cell));
  }
  for (int row = cells; row < design_.rows().size(); ++row)
    sum += precisions_[row] * std::pow(mean(design_.rows()[row]), 2);
  return sum;
}

// Pulls with variances Q move z with the covariance (R'QR)^-1.
std::vector<double> Posterior::draw(std::mt19937_64& generator) {
  boost::random::normal_distribution<double> normal;
  std::vector<double> pulls = precisions_;
  for (double& pull : pulls) pull = std::sqrt(pull) * normal(generator);
  const std::vector<double> z = gaussian_.solve(pulls);
  std::vector<double> changes(excess_.size());
  for (std::size_t cell = 0; cell < changes.size(); ++cell)
    changes[cell] = value_of(design_.rows()[static_cast<int>(cell)], z);
  return changes;
}

}  // namespace marzipan::adaptive
