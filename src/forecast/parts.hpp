#pragma once

// A forecast as a part of a dataset, and the paths that can be drawn from that.

#include "forecast/forecast.hpp"

namespace marzipan::forecasting {

// `past` is what was forecast from.
Part part_of(const Surface& past, const Projection& projection, const Options& options);

// It may be a window of a forecast. Throws InputError if that is damaged.
class Future {
 public:
  explicit Future(const Part& part);
  Future(const Future&) = delete;
  Future& operator=(const Future&) = delete;
  ~Future() = default;

  // The part's years ahead; there may be none.
  const Grid& grid() const { return window_; }

  // Of those cells' log rates in one path, year by year, with the age moving fastest.
  std::vector<double> errors(std::uint64_t seed, int path) const;

  // The same, as a part of an array over all the part's cells.
  void put_errors(std::uint64_t seed, int path, std::vector<double>& by_cell) const;

 private:
  Grid own_;
  Grid ahead_;  // of the whole forecast
  Grid window_;
  std::vector<Source> sources_;
  PathMaker maker_;
};

}  // namespace marzipan::forecasting
