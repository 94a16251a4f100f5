#include "graduate/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "graduate/exposures.hpp"
#include "marzipan/error.hpp"

namespace marzipan::graduation {

std::vector<int> Table::observed() const {
  std::vector<int> indices;
  for (int i = 0; i < size(); ++i) {
    if (!std::isnan(rate[i])) indices.push_back(i);
  }
  return indices;
}

bool Table::has_counts() const {
  return std::ranges::all_of(observed(), [&](int i) { return exposure[i] > 0; });
}

void Table::require_counts() const {
  if (!has_counts())
    throw InputError(
        "this needs exposures as well as rates; add them, or use schuette or whittaker with "
        "[[weights]] uniform");
}

void Table::require_ages(int count) const {
  if (std::ssize(observed()) >= count) return;
  throw InputError(fmt::format(
      "this graduation needs rates at {} ages or more, and there are {}; give more ages", count,
      observed().size()));
}

void Table::require_basis() const {
  for (const int i : observed()) {
    if (basis[i] > 0) continue;
    throw InputError(fmt::format(
        "the basis table has no rate above 0 at age {}; give one, or choose other ages", age(i)));
  }
}

Table table_of(const Surface& surface) {
  if (std::ranges::any_of(surface.age_groups, [](Range group) { return group.size() > 1; })) {
    throw InputError("its ages are in groups, and graduation needs single ages; give those");
  }
  const Surface pooled = pool_years(surface);
  if (std::ranges::none_of(pooled.rate, [](double rate) { return rate > 0; })) {
    throw InputError(
        "there are no deaths at these ages and years, so there is nothing to graduate; choose "
        "others");
  }
  return {surface.grid.ages.first, pooled.deaths, pooled.exposure, pooled.rate};
}

}  // namespace marzipan::graduation
