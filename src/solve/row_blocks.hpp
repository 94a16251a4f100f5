#pragma once

// The rows of R in blocks, so that threads can share a pass that adds to the unknowns.
//
// Blocks go in stages, and no two of a stage have an unknown in common. Neither depends on the
// number of threads, and so nor does the order of any sum.

#include <functional>
#include <vector>

#include "solve/problem.hpp"

namespace marzipan::solve {

class RowBlocks {
 public:
  explicit RowBlocks(const Rows& rows);

  int size() const { return count_; }

  // Calls `pass` for rows [first, last) of each block.
  void run(int threads, const std::function<void(int block, int first, int last)>& pass) const;

 private:
  int rows_;
  int length_;
  int count_;
  std::vector<std::vector<int>> stages_;
};

}  // namespace marzipan::solve
