#pragma once

#include <vector>

#include "marzipan/surface.hpp"

namespace marzipan::graduation {

// Mortality by single ages. An age with no exposure has no rate; a table of rates alone has nothing
// else.
struct Table {
  int first_age = 0;
  std::vector<double> deaths;
  std::vector<double> exposure;
  std::vector<double> rate;
  std::vector<double> basis = {};  // a standard table's rate at each age, if there is one

  int size() const { return static_cast<int>(rate.size()); }
  int age(int index) const { return first_age + index; }

  // The indices that have a rate.
  std::vector<int> observed() const;
  bool has_counts() const;

  // Each throws InputError unless the table has what is named.
  void require_counts() const;
  void require_ages(int count) const;
  void require_basis() const;  // above 0, wherever there is a rate
};

// The surface's years together. Throws InputError for groups of ages, plain values, or no deaths at
// all.
Table table_of(const Surface& surface);

}  // namespace marzipan::graduation
