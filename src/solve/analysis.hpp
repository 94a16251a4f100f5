#pragma once

// All that the Cholesky factorisation L L' = R' Q R can know before it sees Q.
//
// L is kept as panels: runs of columns that have the same rows below them. A panel is dense and
// row-major, and its first rows are its own columns. Factorising goes panel by panel: assemble it
// from Q, subtract what earlier panels contribute, and factor it. The last unknowns may be kept
// from elimination. Their panels are not factored, and so end as the Schur complement.

#include <cstddef>
#include <span>
#include <vector>

#include "solve/problem.hpp"

namespace marzipan::solve {

// Adds product * Q[row] to an entry of a panel.
struct Summand {
  int entry;
  int row;
  double product;
};

// Rows [first, last) of panel `source` are columns of the panel being factored.
struct Update {
  int source;
  int first;
  int last;
};

struct Panel {
  int first_column = 0;
  int width = 0;
  int stride = 0;  // from one row to the next
  bool is_kept = false;
  std::size_t offset = 0;  // of its first entry in the factor
  std::span<const int> rows;
  std::span<const Summand> summands;
  std::span<const Update> updates;

  int height() const { return static_cast<int>(rows.size()); }
};

class Analysis {
 public:
  static constexpr int kWidest = 64;  // no panel's stride is more

  struct Options {
    int padding = 1;        // of which strides are multiples
    bool thorough = false;  // whether to try more than one ordering, however small the factor
    int kept = 0;           // how many of the last unknowns; they keep their order
    int threads = 1;
  };

  Analysis(const Rows& original, const Options& options);
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;

  std::vector<int> order;  // order[k] is the unknown that is eliminated k-th
  Rows rows;               // with the unknowns numbered in that order
  std::vector<Panel> panels;
  std::vector<int> panel_of;  // by column
  std::size_t entries = 0;    // stored in the factor
  double flops = 0;           // of one factorisation, not counting work on stored zeros

 private:
  void find_panels(const Rows& original, const Options& options);
  void add_panels(std::span<const int> supernode, int columns, int padding, bool is_kept);
  void list_updates();
  void list_summands();

  std::vector<int> panel_rows_;
  std::vector<Summand> summands_;
  std::vector<Update> updates_;
};

}  // namespace marzipan::solve
