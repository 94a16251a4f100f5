#include "smooth/adaptive/posterior.hpp"

#include <algorithm>
#include <boost/random/normal_distribution.hpp>
#include <cmath>

namespace marzipan::adaptive {
namespace {

// Newton's method overshoots the exponential from below, so a log rate may rise only so far at
// once.
constexpr double kMostRise = 1.5;

// A group's fixed weights may be half its true ones, and a full step in its shape would then swing.
constexpr double kFollowing = 0.7;

double value_of(std::span<const solve::Term> sum, const std::vector<double>& z) {
  double value = 0;
  for (const solve::Term& term : sum) value += term.value * z[term.unknown];
  return value;
}

}  // namespace

Posterior::Posterior(const Design& design, solve::Gaussian& gaussian, const Likelihood& likelihood,
                     Point& point)
    : design_(design),
      gaussian_(gaussian),
      likelihood_(likelihood),
      point_(point),
      excess_scales_(grid().size(), 1),
      targets_(design.blocks(), 0),
      precisions_(design.rows().size(), 0) {
  for (const Sum& group : design.groups()) {
    double& scale = excess_scales_.emplace_back(0);
    for (const solve::Term& term : group) scale += term.value * term.value;
  }
  for (const Step& step : design.steps()) targets_.push_back(step.centre);
}

Point Posterior::start(const Design& design, const Likelihood& likelihood,
                       const std::vector<double>& log_rates) {
  return {std::vector(design.rows().unknowns, 0.0), std::vector(design.blocks(), 0.0),
          likelihood.guess(log_rates), log_rates, log_rates};
}

std::vector<Expansion> Posterior::expand(std::span<const double> levels,
                                         const Variances& variances) const {
  std::vector<Expansion> by_block = likelihood_.expand(levels, point_.shape);
  for (std::size_t block = 0; block < by_block.size(); ++block) {
    auto& [score, information, is_exact, dispersion] = by_block[block];
    if (is_exact) dispersion = variances.noise().dispersion(year_of(block), information);
    score /= dispersion;
    information /= dispersion;
  }
  return by_block;
}

double Posterior::mean(std::span<const solve::Term> sum) const { return value_of(sum, point_.z); }

double Posterior::residual(int row) const { return targets_[row] - mean(design_.rows()[row]); }

double Posterior::step(const Variances& variances, bool as_before) {
  const solve::Rows& rows = design_.rows();
  const int blocks = design_.blocks();
  auto& [z, excess, levels, log_rates, shape] = point_;
  expansions_ = expand(levels, variances);
  std::vector<double> weighted_residuals(rows.size(), 0);
  for (int row = 0; row < rows.size(); ++row) {
    if (row >= blocks) {
      precisions_[row] = variances.precision(design_.steps()[row - blocks]);
    } else if (const Expansion& near = expansions_[row]; near.information > 0) {
      targets_[row] = levels[row] + near.score / near.information;
      precisions_[row] = 1 / (1 / near.information + excess_variance(row, variances));
    }
    if (precisions_[row] > 0) weighted_residuals[row] = precisions_[row] * residual(row);
  }
  const std::vector<double> move = as_before ? gaussian_.solve(weighted_residuals)
                                             : gaussian_.factor(precisions_, weighted_residuals);
  std::ranges::transform(z, move, z.begin(), std::plus());

  double squares = 0;
  for (int block = 0; block < blocks; ++block) {
    const double fitted = mean(rows[block]);
    if (block < std::ssize(log_rates)) log_rates[block] = fitted;
    excess[block] =
        excess_variance(block, variances) * precisions_[block] * (targets_[block] - fitted);
    const double change = fitted + excess[block] - levels[block];
    squares += precisions_[block] * change * change;
    levels[block] = std::max(levels[block] + std::min(change, kMostRise), -50.0);
  }
  if (!design_.groups().empty()) {
    std::ranges::transform(shape, log_rates, shape.begin(),
                           [](double old, double now) { return std::lerp(old, now, kFollowing); });
  }
  // A group stands for all its cells, so it counts as many times.
  auto counted = static_cast<double>(log_rates.size());
  for (const Sum& group : design_.groups()) counted -= static_cast<double>(group.size()) - 1;
  return std::sqrt(squares / std::max(counted, static_cast<double>(design_.groups().size())));
}

Findings Posterior::findings(const Variances& variances) {
  const std::vector<double> spread = gaussian_.row_variances();
  const auto freedom = [&](int row) {
    return std::clamp(1 - precisions_[row] * spread[row], 0.0, 1.0);
  };
  Findings found{{}, std::vector<Evidence>(grid().size()), std::vector<Evidence>(grid().size())};
  for (int block = 0; block < design_.blocks(); ++block) {
    const double precision = precisions_[block];
    if (precision == 0) continue;
    const double variance = excess_variance(block, variances);
    found.excess[first_cell(block)].add(
        {std::pow(point_.excess[block], 2) / variance, variance * precision * freedom(block)});
    const auto& [score, information, is_exact, dispersion] = expansions_[block];
    if (!is_exact || information * dispersion < Noise::kAmpleDeaths) continue;
    found.noise[first_cell(block)].add(
        {dispersion * std::pow(precision * residual(block), 2) / information,
         precision * freedom(block) / information});
  }
  for (int row = design_.blocks(); row < design_.rows().size(); ++row)
    found.steps.push_back({precisions_[row] * std::pow(residual(row), 2), freedom(row)});
  return found;
}

double Posterior::objective(const Variances& variances) const {
  double sum = likelihood_.deviance(point_.levels, point_.shape);
  for (int block = 0; block < design_.blocks(); ++block)
    sum += std::pow(point_.excess[block], 2) / excess_variance(block, variances);
  for (int row = design_.blocks(); row < design_.rows().size(); ++row)
    sum += precisions_[row] * std::pow(residual(row), 2);
  return sum;
}

// Weighted residuals with variances Q move z with the covariance (R'QR)^-1.
Posterior::Draw Posterior::draw(std::mt19937_64& generator) {
  boost::random::normal_distribution<double> normal;
  std::vector<double> weighted_residuals = precisions_;
  for (double& noise : weighted_residuals) noise = std::sqrt(noise) * normal(generator);
  const std::vector<double> z = gaussian_.solve(weighted_residuals);
  Draw draw{std::vector<double>(design_.blocks()), std::vector<double>(grid().size())};
  for (int block = 0; block < design_.blocks(); ++block)
    draw.rows[block] = value_of(design_.rows()[block], z);
  for (std::size_t cell = 0; cell < draw.noise.size(); ++cell)
    draw.noise[cell] = value_of(design_.noise(cell), z);
  return draw;
}

}  // namespace marzipan::adaptive
