#pragma once

// How the true log rates of the years ahead may differ from a forecast: by a sum of independent
// normal sources. Each is a standard deviation by age, times a process over the years ahead,
//
//     x(h) = keep x(h - 1) + v(h),   x(0) = 0,
//
// where v has variance 1 and the correlation `memory` from one year to the next. So (keep, memory)
// is (0, 1) for an error that stays, (0, 0) for one year's shock, (1, 0) for a random walk, and
// (1, 1) for a wrong drift. Intervals and sample paths come from this one list, and so agree.

#include <cstdint>
#include <string>
#include <vector>

#include "marzipan/surface.hpp"

namespace marzipan::forecasting {

struct Source {
  std::string name;               // sources of one name draw the same numbers, in any population
  std::vector<double> deviation;  // by age
  double keep = 0;
  double memory = 0;

  // A share of its variance is common to all ages. The rest has a correlation that falls by e over
  // twice `reach` years of age; with no reach, each age has its own.
  double common = 1;
  double reach = 0;

  bool is_by_cohort = false;  // it runs over the cohorts that enter the first age after the origin
};

// For each cell of the years ahead.
std::vector<double> variances_of(const std::vector<Source>& sources, const Grid& ahead);

class PathMaker {
 public:
  PathMaker(const std::vector<Source>& sources, const Grid& ahead);

  // The errors of one path, year by year, with the age moving fastest. They depend on no other
  // path.
  std::vector<double> errors(std::uint64_t seed, int path) const;

 private:
  // One process, and what it adds to the ages from `first_age` on.
  struct Factor {
    const Source* source;
    std::uint64_t stream;
    int first_age;
    std::vector<double> loadings;
  };

  void add_factors(const Source& source);

  Grid ahead_;
  std::vector<Factor> factors_;
};

}  // namespace marzipan::forecasting
