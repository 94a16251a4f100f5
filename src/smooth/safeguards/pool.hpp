#pragma once

// A cell that expects only a few deaths has a biased log rate, or none. Such cells take their rate
// from a pilot fit by the Poisson likelihood, which pools the deaths of the cells around them.

#include <optional>
#include <vector>

#include "smooth/observations.hpp"

namespace marzipan::safeguards {

inline constexpr int kOldAge = 85;

// Which thin cells a method needs help with.
enum class Reach { all_ages, oldest_ages, none };

// The ages that may have thin cells, by a look at the deaths alone.
std::optional<Range> suspect_ages(const Observations& cells, Reach reach);

class Pool {
 public:
  Pool(const Observations& cells, Reach reach, bool takes_all = false);

  // The pilot's share in a cell's fit, from 0 to 1.
  double share(std::size_t cell) const { return shares_[cell]; }

  bool is_idle() const { return pilot_.log_fitted.empty(); }

  // Whether too little is left for the method, so that every share is 1.
  bool takes_all() const { return takes_all_; }

  // As the method should see them: those that are the pilot's alone count as missing, and the ages
  // at either end that have no others are cut off. Adrift there, a surface would stall the solver.
  Observations thick(const Observations& cells) const;

  // An array over all the cells as one over those of thick(), and back, with 0 for the rest.
  template <class T>
  std::vector<T> narrowed(const std::vector<T>& all) const {
    const auto first = all.begin() + first_thick_cell();
    return {first, first + Grid{thick_ages_, grid_.years}.size()};
  }
  std::vector<double> widened(const std::vector<double>& some) const;

  // Whether none of a fold's data went into it.
  bool is_blind_to(const Folds& folds, int fold) const;

  // The pilot's own status, and the years in which it finds a clear ridge.
  const Fit& pilot() const { return pilot_; }

  double blended(std::size_t cell, double log_fitted) const;

  // Takes a fit to the cells of thick(), and blends it part by part.
  // The pilot's period effect joins the smooth surface, but in `fit.periods`.
  void blend(Fit& fit) const;

 private:
  std::size_t first_thick_cell() const { return grid_.cell(thick_ages_.first, grid_.years.first); }
  void pool_thin_cells(const Observations& cells);
  void run_pilot(const Observations& cells, Range ages);
  void find_shares(const Observations& cells);

  Grid grid_;
  Range thick_ages_;
  Reach reach_;
  std::vector<CellKind> seen_;
  std::vector<double> shares_;
  bool takes_all_;
  Fit pilot_;
  std::size_t first_cell_ = 0;  // of the pilot, which has only the ages that are needed
};

}  // namespace marzipan::safeguards
