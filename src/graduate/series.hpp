#pragma once

// What Schuette's and Whittaker's methods smooth.

#include "graduate/graduate.hpp"

namespace marzipan::graduation {

struct Series {
  Transform transform;
  std::vector<double> values;   // transformed rates; 0 where the weight is
  std::vector<double> weights;  // they sum to 1

  int size() const { return static_cast<int>(values.size()); }
  int used() const;
};

// Under a log or a logit, no deaths count as half a death. Adds a warning for each age left out.
Series series_of(const Table& table, const Options& options, Weighting weighting,
                 std::vector<std::string>& warnings);

// A fit to such a series cannot go below half a death, where many ages in a row have none.
void warn_of_half_deaths(const Table& table, const Series& series,
                         std::vector<std::string>& warnings);

std::vector<double> rates_of(std::vector<double> values, Transform transform);

// The coefficients of a difference, such as 1, -2, 1.
std::vector<double> difference_of(int order);

}  // namespace marzipan::graduation
