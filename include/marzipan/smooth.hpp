#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "marzipan/settings.hpp"
#include "marzipan/surface.hpp"

namespace marzipan {

// How a solve ended, best first. Only `optimal` means that it reached the gap asked of it; the
// others come with the best point found and its gap.
enum class Status { optimal, stalled, iteration_limit };

// What the data say of a cell. With no deaths there is no log rate, only word that the rate is low.
// The last two are known only with other cells, or only within a range.
enum class CellKind : std::uint8_t { observed, zero_deaths, missing, grouped, withheld };

// What a fitted rate rests on. The last two are cells with no data.
enum class Basis : std::uint8_t {
  data,
  pooled,        // too few deaths to stand alone, so the safeguards pooled them with those around
  interpolated,  // between cells with data, along its age or its year
  extrapolated,
};

// Where a safeguard changed the fit: so many cells, all within these ages and years.
struct Safeguarded {
  std::string name;  // thin_cells, oldest_ages, shock or noisy_ridges
  Range ages;
  Range years;
  int cells = 0;
};

// The deaths at some ages, over all the years, and those that the fitted rates would give.
struct DeathsCheck {
  Range ages;
  double actual = 0;
  double expected = 0;
};

// Pointwise, at 95%. Both are empty unless the method gives intervals.
struct Interval {
  std::vector<double> lower;
  std::vector<double> upper;
};

// log_fitted = log_smooth + cohort_effect + period_effect, on the grid of the surface.
struct Fit {
  std::vector<CellKind> kind;
  std::vector<double> log_observed;  // kMissing unless the cell is `observed`
  std::vector<double> log_fitted;
  std::vector<double> log_smooth;
  std::vector<double> cohort_effect;
  std::vector<double> period_effect;
  Interval log_interval;  // for the true log rate
  Interval cohort_interval;
  Interval period_interval;

  Parameters parameters;     // tuned and fixed alike; those of a kind of ridge only if it is used
  std::vector<int> cohorts;  // the years of birth that have a ridge
  std::vector<int> periods;  // the calendar years that have one
  std::optional<double> score;  // mean absolute error on the lattice folds, if anything was tuned

  std::string solver;  // the one that ran
  Status status = Status::optimal;
  double objective = 0;
  double gap = 0;  // (objective - a lower bound on the optimum) / objective
  int iterations = 0;
  std::vector<std::string> warnings;

  std::vector<Basis> basis = {};
  std::vector<Safeguarded> safeguarded = {};
  std::vector<DeathsCheck> checks = {};  // all ages, then each band; none without counts
  std::optional<Search> search = {};     // the one that ran, if any did
  std::vector<double> variances = {};    // of `adaptive`'s prior, from which it can draw again
};

// Fits every cell of the surface; take a window() first to leave out an open age group. With
// `ungroup_to`, the grid of the fit ends at that age.
// Throws InputError for settings or data that allow no fit.
Fit smooth(const Surface& surface, const Settings& settings = {}, const Progress& progress = {});

std::string_view to_string(Status status);
std::string_view to_string(CellKind kind);
std::string_view to_string(Basis basis);

}  // namespace marzipan
