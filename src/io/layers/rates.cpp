#include "io/layers/rates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/surface.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

std::string source_of(const std::vector<Layer>& layers, Measure measure) {
  return std::ranges::find(layers, measure, &Layer::measure)->source.string();
}

std::string place(const Grid& grid, std::size_t cell) {
  return fmt::format("at age {} in {}", grid.age(cell), grid.year(cell));
}

// A cell to show, if rates are higher than any people's. Rates above 1 are ordinary in old age, and
// at any age now and then where few are exposed, so it takes most years of some age, and a handful
// of cells, to tell.
template <class RateAt>
std::optional<std::size_t> find_excess(const Grid& grid, const RateAt& rate_at) {
  constexpr int kOldAge = 80;
  constexpr int kEndOfLife = 110;
  constexpr double kHighestInOldAge = 10;
  constexpr int kHandful = 5;
  std::optional<std::size_t> example;
  int all_known = 0;
  int all_high = 0;
  int all_far_too_high = 0;
  for (int age = grid.ages.first; age <= std::min(grid.ages.last, kEndOfLife); ++age) {
    const double highest = age < kOldAge ? 1 : kHighestInOldAge;
    int known = 0;
    int high = 0;
    std::size_t high_cell = 0;
    for (std::size_t cell = grid.cell(age, grid.years.first);
         cell <= grid.cell(age, grid.years.last); ++cell) {
      const double rate = rate_at(cell);
      known += rate > 0 ? 1 : 0;
      if (!(rate > highest)) continue;
      ++high;
      all_far_too_high += rate > kHighestInOldAge ? 1 : 0;
      high_cell = cell;
    }
    const bool may_be_chance = age >= kOldAge && 2 * all_high < all_known;
    all_known += known;
    all_high += may_be_chance ? 0 : high;
    if (!example && !may_be_chance && 2 * high > known) example = high_cell;
  }
  return all_high >= kHandful || 2 * all_far_too_high > all_known ? example : std::nullopt;
}

// Rate times exposure over deaths, summed where all three are known; NaN if that is nowhere.
double scale_of_rates(const Surface& surface) {
  double expected = 0;
  double deaths = 0;
  for (std::size_t cell = 0; cell < surface.grid.size(); ++cell) {
    const double product = surface.rate[cell] * surface.exposure[cell];
    if (std::isnan(product + surface.deaths[cell])) continue;
    expected += product;
    deaths += surface.deaths[cell];
  }
  return deaths > 0 ? expected / deaths : kMissing;
}

bool is_near(double scale, double target) { return std::abs(scale / target - 1) < 0.25; }

// Half a unit in the last decimal that `value` shows.
double rounding_of(double value) {
  constexpr double kNoise = 1e-12;
  double unit = 1;
  while (unit > value * kNoise && std::abs(std::remainder(value, unit)) > value * kNoise)
    unit /= 10;
  return unit / 2;
}

bool disagree(double deaths, double exposure, double rate) {
  constexpr double kSinglePrecision = 1e-6;
  constexpr double kCoarsestRate = 0.0005;
  const double excess = std::abs(rate * exposure - deaths) - kSinglePrecision * deaths;
  return excess > 0 && excess > rounding_of(deaths) + rate * rounding_of(exposure) +
                                    exposure * std::min(rounding_of(rate), kCoarsestRate);
}

void check_scale(const Surface& surface, const std::string& source, double scale) {
  for (const double per : {100, 1'000, 10'000, 100'000, 1'000'000}) {
    if (!is_near(scale, per)) continue;
    throw InputError(fmt::format(
        "{0}: the rates are {1} times deaths / exposure; give [[rates_per]] {1} to read them",
        source, per));
  }
  const auto cell = find_excess(surface.grid, [&](std::size_t at) { return surface.rate[at]; });
  if (!cell) return;
  throw InputError(fmt::format(
      "{}: rates such as {:g} {} are too high to be per person-year; give [[rates_per]] 1000 or "
      "[[rates_per]] 100000 if they are per that many, [[rates_per]] 1 if they are right, or "
      "[[holds]] "
      "value if they are not mortality",
      source, surface.rate[*cell], place(surface.grid, *cell)));
}

void check_order(const Surface& surface, const std::vector<Layer>& layers) {
  const auto cell = find_excess(surface.grid, [&](std::size_t at) {
    return surface.exposure[at] > 0 ? surface.deaths[at] / surface.exposure[at] : kMissing;
  });
  if (!cell) return;
  throw InputError(fmt::format(
      "{}: deaths exceed exposure, as with {:g} against {:g} {}, so the two may be swapped or in "
      "different units; correct [[holds]] or [[columns]], or give [[rates_per]] 1 if they are "
      "right",
      source_of(layers, Measure::deaths), surface.deaths[*cell], surface.exposure[*cell],
      place(surface.grid, *cell)));
}

}  // namespace

void rescale_rates(Layer& layer, const ReadOptions& options) {
  const double per = options.rates_per.value_or(1);
  for (std::size_t cell = 0; cell < layer.values.size(); ++cell) {
    const double given = layer.values[cell];
    const double rate = (options.log_rates ? std::exp(given) : given) / per;
    if (rate < 0 || std::isinf(rate)) {
      throw InputError(fmt::format(
          "{}: the rate {:g} {} is {}", layer.source.string(), given, place(layer.grid, cell),
          rate < 0 ? "negative; give [[log_rates]] if these are log rates"
                   : "too large once converted; check [[log_rates]] and [[rates_per]]"));
    }
    layer.values[cell] = rate;
  }
}

std::string disagreement(const Surface& surface) {
  std::size_t count = 0;
  std::size_t first = 0;
  for (std::size_t cell = 0; cell < surface.grid.size(); ++cell) {
    if (!disagree(surface.deaths[cell], surface.exposure[cell], surface.rate[cell])) continue;
    if (count++ == 0) first = cell;
  }
  if (count == 0) return {};
  return fmt::format(
      "the rate of {} is not deaths / exposure in {} of its cells, as {} ({:g}, not {:g} / {:g}); "
      "all three are kept as given",
      label(surface), count, place(surface.grid, first), surface.rate[first], surface.deaths[first],
      surface.exposure[first]);
}

void check_rates(const Surface& surface, const std::vector<Layer>& layers,
                 const ReadOptions& options, std::vector<std::string>& notes) {
  const bool has_counts = !surface.deaths.empty() && !surface.exposure.empty();
  const bool has_rates = !surface.rate.empty();
  const double scale = has_counts && has_rates ? scale_of_rates(surface) : kMissing;
  const bool is_vouched_for = options.rates_per || is_near(scale, 1);
  if (has_rates && !is_vouched_for) check_scale(surface, source_of(layers, Measure::rate), scale);
  if (has_counts && !is_vouched_for) check_order(surface, layers);
  if (!has_counts || !has_rates) return;
  if (std::string note = disagreement(surface); !note.empty()) notes.push_back(std::move(note));
}

}  // namespace marzipan::io
