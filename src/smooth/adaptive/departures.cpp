#include "smooth/adaptive/departures.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/cancel.hpp"
#include "core/parallel.hpp"

namespace marzipan::adaptive {
namespace {

double deaths_of(const Observations& cells) {
  double sum = 0;
  for (const double deaths : cells.deaths) sum += deaths > 0 ? deaths : 0;
  for (const Count& count : cells.counts) sum += std::midpoint(count.least, count.most);
  return sum;
}

std::vector<double> deaths_by_unit(const std::vector<Observations>& populations,
                                   const std::vector<Unit>& units) {
  std::vector<double> deaths;
  for (const Unit& unit : units) {
    double& sum = deaths.emplace_back(0);
    for (const std::size_t member : unit.members) sum += deaths_of(populations[member]);
  }
  return deaths;
}

// Fine detail can be told apart only between two units that both have many deaths.
Detail detail_of(std::vector<double> deaths, const Grid& grid) {
  constexpr double kManyInCell = 50;
  std::ranges::sort(deaths, std::greater());
  return deaths[1] > kManyInCell * static_cast<double>(grid.size()) ? Detail::departure
                                                                    : Detail::coarse_departure;
}

// Of one block, over the units of one parent.
struct Total {
  double actual = 0;
  double expected = 0;
  bool is_exact = true;
};

// `own` has the unit's expected deaths, by block.
void condition_on(const std::vector<Total>& totals, const std::vector<double>& own,
                  std::vector<Datum>& data) {
  constexpr double kLeastRest = 1e-4;
  for (Datum& datum : data) {
    const auto& [actual, expected, is_exact] = totals[datum.block];
    const double rest = 1 - own[datum.block] / expected;
    if (!is_exact || rest < 1e-12) continue;
    datum.weight = actual > 0 ? 1 / std::max(rest, kLeastRest) : 0;
    if (actual == 0) continue;
    datum.exposure *= actual / expected;
    for (double& exposure : datum.exposures) exposure *= actual / expected;
  }
}

}  // namespace

Departures::Departures(const Blocks& blocks, const std::vector<Observations>& populations,
                       std::vector<Unit> units, const std::vector<bool>& allowed, int threads)
    : blocks_(blocks),
      populations_(populations),
      units_(std::move(units)),
      deaths_(deaths_by_unit(populations, units_)),
      design_(design_for(blocks, detail_of(deaths_, blocks.grid()))),
      gaussians_(threads),
      points_(units_.size(),
              {std::vector(design_.rows().unknowns, 0.0), std::vector(blocks.size(), 0.0),
               std::vector(blocks.size(), 0.0), std::vector(blocks.grid().size(), 0.0),
               std::vector(blocks.grid().size(), 0.0)}),
      variances_(units_.size(), {design_, allowed}),
      findings_(units_.size()) {}

double Departures::weight_of(std::size_t unit, std::size_t member) const {
  double all = 0;
  for (std::size_t other = 0; other < units_.size(); ++other)
    all += units_[other].parent == units_[unit].parent ? deaths_[other] : 0;
  const double rest = all > deaths_[unit] ? 1 - deaths_[unit] / all : 1;
  return (deaths_[unit] + 1) / (deaths_of(populations_[member]) + 1) / rest;
}

// Every unit sees the others as they were, so that the order does not matter.
void Departures::for_each_unit(LogRates& log_rates, const Work& work) {
  std::map<int, std::vector<Total>> totals;
  std::vector expected(units_.size(), std::vector(blocks_.size(), 0.0));
  for (std::size_t unit = 0; unit < units_.size(); ++unit) {
    std::vector<Total>& sums =
        totals.try_emplace(units_[unit].parent, blocks_.size()).first->second;
    for (const std::size_t member : units_[unit].members) {
      for (const Datum& datum : data_of(populations_[member], blocks_, log_rates[member])) {
        expected[unit][datum.block] += datum.exposure;
        sums[datum.block].expected += datum.exposure;
        sums[datum.block].actual += datum.least;
        sums[datum.block].is_exact &= datum.least == datum.most;
      }
    }
  }
  parallel_for(units_.size(), static_cast<int>(gaussians_.size()),
               [&](std::size_t unit, int thread) {
                 stop_if_cancelled();
                 Point& point = points_[unit];
                 std::vector<Datum> data;
                 for (const std::size_t member : units_[unit].members) {
                   std::vector<double>& rates = log_rates[member];
                   std::ranges::transform(rates, point.log_rates, rates.begin(), std::minus());
                   std::ranges::move(data_of(populations_[member], blocks_, rates),
                                     std::back_inserter(data));
                 }
                 condition_on(totals.at(units_[unit].parent), expected[unit], data);
                 const Likelihood likelihood(blocks_, std::move(data));
                 if (!gaussians_[thread])
                   gaussians_[thread] = std::make_unique<solve::Gaussian>(design_.rows());
                 Posterior posterior(design_, *gaussians_[thread], likelihood, point);
                 work(unit, posterior);
                 for (const std::size_t member : units_[unit].members) {
                   std::vector<double>& rates = log_rates[member];
                   std::ranges::transform(rates, point.log_rates, rates.begin(), std::plus());
                 }
               });
}

double Departures::step(LogRates& log_rates) {
  std::vector<double> squares(units_.size());
  for_each_unit(log_rates, [&](std::size_t unit, Posterior& posterior) {
    squares[unit] = std::pow(posterior.step(variances_[unit]), 2);
    findings_[unit] = posterior.findings(variances_[unit]);
  });
  return std::sqrt(std::accumulate(squares.begin(), squares.end(), 0.0) /
                   static_cast<double>(squares.size()));
}

void Departures::improve(double stride) {
  Variances::update_together(variances_, design_.steps(), findings_, stride);
}

std::vector<Moments> Departures::moments(LogRates& log_rates) {
  std::vector<Moments> all(units_.size());
  for_each_unit(log_rates, [&](std::size_t unit, Posterior& posterior) {
    all[unit] = Mode(posterior, variances_[unit]).moments();
  });
  return all;
}

}  // namespace marzipan::adaptive
