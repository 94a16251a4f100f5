#pragma once

// What the comparison methods share: Poisson likelihood by one kind of parameter at a time
// (Goodman, 1979; Brouhns, Denuit and Vermunt, 2002), and a random walk with drift for an index of
// the years.

#include <functional>

#include "forecast/forecast.hpp"

namespace marzipan::forecasting {

// A cell with counts. Its age and its year count from the first.
struct Cell {
  int age;
  int year;
  double deaths;
  double exposure;
};

// Throws InputError unless there are some, in two ages or more.
std::vector<Cell> cells_with_counts(const Observations& observations);

// The log of each age's rate over all the years. An age with no deaths has half of one, and an age
// with no data the rate of the one before.
std::vector<double> mean_log_rates(const std::vector<Cell>& cells, int ages);

// Which parameter bears on a cell's log rate, and by what factor.
struct Bearing {
  int parameter;
  double factor;
};

using LogRate = std::function<double(const Cell&)>;

// One Newton step for each parameter, with a slight pull of `ridge` towards `centre`, which keeps
// finite one that has no deaths. Returns the gain in log likelihood that it expects.
double improve(std::vector<double>& parameters, const std::vector<Cell>& cells,
               const LogRate& log_rate, const std::function<Bearing(const Cell&)>& bearing,
               double centre = 0, double ridge = 1e-3);

// Calls `sweep` until what it returns is next to nothing, and says in the projection if it never
// does.
void converge(const std::function<double()>& sweep, Projection& projection);

struct Walk {
  double drift;
  double deviation;           // of a year's step
  double drift_deviation;     // of the estimate
  std::vector<double> steps;  // less the drift, and scaled to one year
};

// Bridges the years of the index that have no data, and carries it on for `horizon` more.
Walk walk_on(std::vector<double>& index, const std::vector<Cell>& cells, int horizon);

// The errors of a walk whose index bears on each age by its loading.
void add_walk(const std::string& name, const Walk& walk, const std::vector<double>& loadings,
              Projection& projection);

// Fills in the smooth surface, and as the past's error, the misfit beyond Poisson's at each age.
void fill(const std::vector<Cell>& cells, const LogRate& log_smooth, Projection& projection);

}  // namespace marzipan::forecasting
