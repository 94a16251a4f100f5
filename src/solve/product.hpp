#pragma once

#include <span>

namespace marzipan::solve {

// A matrix whose entry (i, k) is data[rows[i] + columns[k]], so it can be any part of another.
struct Picked {
  const double* data;
  std::span<const int> rows;
  std::span<const int> columns;
};

// c += a b. The rows of b and c have `stride` entries, a multiple of the lanes of a register.
void add_product(const Picked& a, const double* b, double* c, int stride);

}  // namespace marzipan::solve
