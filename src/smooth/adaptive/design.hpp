#pragma once

// The adaptive model as rows over its unknowns; docs/methods.md states it. The first rows are the
// cells' log rates. Each of the rest is one step of a process, and has an independent normal prior
// about 0.
//
// Whatever changes with time is a sum of waves in sqrt(age). For each year and wave the unknowns
// are the total and the period's part of it. The drift is a spline in time, and the rough part is
// what is left.

#include <cstdint>
#include <vector>

#include "marzipan/surface.hpp"
#include "solve/problem.hpp"

namespace marzipan::adaptive {

// The steps of one kind share a variance, but for their wave and their ridge.
enum Kind : std::uint8_t {
  kProfile,
  kTrend,
  kDrift,
  kRough,
  kGeneration,
  kPeriod,
  kCohortSize,
  kCohortChange,
  kImprovement,  // the trend that all ages share, which is too often real to be shrunk away
  kLoose,        // as good as free
  kPinned,       // as good as 0
  kLink,         // no prior at all
};

inline constexpr std::size_t kEstimatedKinds = kImprovement;

struct Step {
  Kind kind;
  double frequency = 0;  // of its wave, on a log scale
  int ridge = -1;        // the years, and then the cohorts
  double scale = 1;      // a known factor of its variance
};

using Sum = std::vector<solve::Term>;

// A coarse design has half the waves, and no cohorts.
enum class Detail { full, coarse };

class Design {
 public:
  explicit Design(const Grid& grid, Detail detail = Detail::full);

  const Grid& grid() const { return grid_; }
  const solve::Rows& rows() const { return rows_; }
  const std::vector<Step>& steps() const { return steps_; }

  Sum cohort_effect(std::size_t cell) const;
  Sum period_effect(std::size_t cell) const;

 private:
  struct Cohort {
    int first_unknown;
    int knots;
    Range ages;
  };

  int new_unknowns(int count);
  void make_waves(double fineness);
  void make_cohorts();
  void add_cell(std::size_t cell);
  void add_step(const Sum& row, const Step& step);
  void add_profile(Detail detail);
  void add_drift(int wave);
  void add_rough(int wave);
  void add_periods();
  void add_generations();
  void add_cohorts();
  Sum waves_at(int first_unknown, std::size_t cell) const;

  Grid grid_;
  solve::Rows rows_;
  std::vector<Step> steps_;
  int waves_ = 0;
  int slow_waves_ = 0;               // the first ones, which have a drift and a rough part
  std::vector<double> wave_values_;  // by age, then wave
  std::vector<double> frequencies_;
  int drift_knots_ = 0;
  int generation_knots_ = 0;
  // Where each block of unknowns starts.
  int profile_ = 0;
  int totals_ = 0;
  int periods_ = 0;
  int drifts_ = 0;
  int generations_ = 0;
  std::vector<Cohort> cohorts_;
};

}  // namespace marzipan::adaptive
