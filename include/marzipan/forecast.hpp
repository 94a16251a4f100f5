#pragma once

// Carrying a surface on into the years ahead; docs/forecasting.md defines the methods.

#include "marzipan/context.hpp"
#include "marzipan/dataset.hpp"

namespace marzipan {
namespace forecasting {

struct Options {
  int horizon = 0;  // years after the last
  std::string method = "adaptive";
  std::vector<int> leave_out = {};  // years that should not bear on the future

  // A yearly improvement, such as 0.015, that takes over within so many years.
  std::optional<double> long_term_rate = {};
  int convergence = 20;

  // For `adaptive`, as in Settings.
  bool joint = false;
  std::optional<int> ungroup_to = {};
  bool finds_shocks = true;  // and leaves out a war or a pandemic in the last years
};

struct Paths {
  int count = 1000;
  std::uint64_t seed = 1;
};

}  // namespace forecasting

// From data, or from a fit. A whole fit by `adaptive` is not made again, unless years are left out.
// The result has the past years too, and life_tables() and draw() take it as they take a fit.
Dataset forecast(const Dataset& source, const forecasting::Options& options,
                 const Context& context = {});

// Sample paths of the years ahead, as CSV, which are never all in memory. A path of one number is
// the same future for both sexes, and for all the populations of a joint forecast.
void write_paths(const Dataset& forecast, const std::filesystem::path& path,
                 const forecasting::Paths& paths = {}, const Context& context = {});

}  // namespace marzipan
