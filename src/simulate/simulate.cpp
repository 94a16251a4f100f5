#include "simulate/simulate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/random/poisson_distribution.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <cmath>
#include <map>

#include "core/cancel.hpp"
#include "marzipan/error.hpp"

namespace marzipan::simulation {
namespace {

constexpr std::size_t kMostCells = 10'000'000;
constexpr int kShortestCohort = 8;

// The last digits of exp and log can differ between machines, so none is kept.
double rounded(double value, double per_unit = 1e9) {
  return std::round(value * per_unit) / per_unit;
}

void check(const Recipe& recipe) {
  const Grid& grid = recipe.grid;
  if (grid.ages.first < 0 || grid.ages.last > 9999 || grid.years.first < 0 ||
      grid.years.last > 99999 || grid.size() > kMostCells) {
    throw InputError(
        fmt::format("a simulation has ages up to 9999, years up to 99999, and at most {} cells; "
                    "choose a smaller one",
                    kMostCells));
  }
  if (!(recipe.radix >= 1 && recipe.radix <= 1e11))
    throw InputError(fmt::format("the radix is {}; it must be from 1 to 1e11", recipe.radix));
  if (!(recipe.effect_scale >= 0 && recipe.effect_scale <= 100))
    throw InputError(
        fmt::format("the effect scale is {}; it must be from 0 to 100", recipe.effect_scale));
  if (!std::ranges::all_of(recipe.law,
                           [](double value) { return value > 0 && std::isfinite(value); })) {
    throw InputError("the parameters A to H must all be above 0");
  }
}

class Simulator {
 public:
  explicit Simulator(const Recipe& recipe)
      : recipe_(recipe), grid_(recipe.grid), generator_(recipe.seed) {
    const std::vector<double> zeros(grid_.size(), 0);
    surface_ = {"simulated", Sex::male, grid_, false, zeros, zeros, zeros};
    truth_ = {zeros, zeros, zeros};
  }

  Simulated run() && {
    make_life_tables();
    draw_deaths();
    collect_errors();
    add_cohorts();
    add_periods();
    for (std::size_t cell = 0; cell < grid_.size(); ++cell) {
      truth_.log_rate[cell] =
          rounded(truth_.log_rate[cell] + truth_.cohort_effect[cell] + truth_.period_effect[cell]);
    }
    draw_deaths();
    return {std::move(surface_), std::move(truth_)};
  }

 private:
  void make_life_tables() {
    int year = grid_.years.first;
    for (const Law& law : wander(recipe_.law, grid_.years.size(), generator_)) {
      double alive = recipe_.radix;
      stop_if_cancelled();
      for (int age = 0; age <= grid_.ages.last; ++age) {
        const double q = probability_of_death(law, age);
        if (grid_.ages.contains(age)) {
          surface_.exposure[grid_.cell(age, year)] = rounded(alive * (1 - q / 2), 100);
          truth_.log_rate[grid_.cell(age, year)] = rounded(std::log(q / (1 - q / 2)));
        }
        alive *= 1 - q;
      }
      ++year;
    }
  }

  void draw_deaths() {
    for (std::size_t cell = 0; cell < grid_.size(); ++cell) {
      const double exposure = surface_.exposure[cell];
      const double mean = std::min(exposure * std::exp(truth_.log_rate[cell]), 1e15);
      surface_.deaths[cell] =
          mean > 0 ? static_cast<double>(
                         boost::random::poisson_distribution<std::int64_t>(mean)(generator_))
                   : 0;
      surface_.rate[cell] = exposure > 0 ? surface_.deaths[cell] / exposure : kMissing;
    }
  }

  void collect_errors() {
    for (std::size_t cell = 0; cell < grid_.size(); ++cell) {
      if (surface_.deaths[cell] > 0)
        errors_.push_back(std::abs(std::log(surface_.rate[cell]) - truth_.log_rate[cell]));
    }
    if (errors_.empty())
      throw InputError("no one dies in this simulation; give a larger radix, or other ages");
  }

  std::size_t below(std::size_t count) {
    return boost::random::uniform_int_distribution<std::uint64_t>(0, count - 1)(generator_);
  }
  double ridge_size() { return rounded(recipe_.effect_scale * errors_[below(errors_.size())]); }

  std::vector<int> pick(Range range, std::optional<int> wanted, int usual, std::string_view what) {
    const int count = wanted.value_or(std::min(usual, range.size()));
    if (count < 0 || count > range.size()) {
      throw InputError(fmt::format("{} {} ridges cannot be made; there is room for 0 to {}", count,
                                   what, range.size()));
    }
    std::vector<int> years;
    for (int year = range.first; year <= range.last; ++year) years.push_back(year);
    for (int k = 0; k < count; ++k) std::swap(years[k], years[k + below(years.size() - k)]);
    years.resize(count);
    return years;
  }

  // Level along the cohort, which must be long enough for a method to give it a ridge.
  void add_cohorts() {
    const int corner = std::min({kShortestCohort, grid_.ages.size(), grid_.years.size()}) - 1;
    const Range possible{grid_.years.first - grid_.ages.last + corner,
                         grid_.years.last - grid_.ages.first - corner};
    std::map<int, double> sizes;
    for (const int cohort : pick(possible, recipe_.cohorts, 24, "cohort"))
      sizes[cohort] = ridge_size();
    for (std::size_t cell = 0; cell < grid_.size(); ++cell)
      truth_.cohort_effect[cell] = sizes[grid_.cohort(cell)];
  }

  // From 0 at the youngest age, in four straight pieces.
  void add_periods() {
    for (const int year : pick(grid_.years, recipe_.periods, 3, "period")) {
      const std::array corners{0.0, ridge_size(), ridge_size(), ridge_size(), ridge_size()};
      for (int i = 0; i < grid_.ages.size(); ++i) {
        const double place = 4.0 * i / std::max(grid_.ages.size() - 1, 1);
        const int piece = std::min(static_cast<int>(place), 3);
        truth_.period_effect[grid_.cell(grid_.ages.first + i, year)] =
            rounded(std::lerp(corners[piece], corners[piece + 1], place - piece));
      }
    }
  }

  const Recipe& recipe_;
  Grid grid_;
  std::mt19937_64 generator_;
  Surface surface_;
  Truth truth_;
  std::vector<double> errors_;  // of the log rates in a first draw, with no ridges
};

}  // namespace

Simulated simulate(const Recipe& recipe) {
  check(recipe);
  return Simulator(recipe).run();
}

// FNV-1a.
std::uint64_t seed_for(std::uint64_t seed, std::string_view name) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const unsigned char byte : fmt::format("{} {}", seed, name))
    hash = (hash ^ byte) * 0x100000001b3;
  return hash;
}

}  // namespace marzipan::simulation
