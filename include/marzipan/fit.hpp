#pragma once

// Smoothing and cross-validating every part of a dataset, and what a fit can do afterwards.

#include "marzipan/context.hpp"
#include "marzipan/cross_validate.hpp"
#include "marzipan/dataset.hpp"

namespace marzipan {

Dataset smooth(const Dataset& data, const Settings& settings = {}, const Context& context = {});

// Folds from the file if there is one, else the lattice if set, else `count` from the seed.
struct FoldSource {
  int count = 20;
  bool lattice = false;
  std::filesystem::path file = {};  // CSV, of year, age and fold
};

struct ValidationOptions {
  FoldSource folds = {};
  Tuning tuning = Tuning::nested;
};

Dataset cross_validate(const Dataset& data, const Settings& settings = {},
                       const ValidationOptions& options = {}, const Context& context = {});

// Those that made a fit or a cross-validation, but for the threads.
Settings settings_of(const Dataset& result);

// The data of a fit or a graduation, with the fitted rates as `rate` and the deaths that those
// expect. A cell with no fitted rate stays as it was observed.
std::vector<Surface> predict(const Dataset& fit);

// `count` surfaces of log rates, from the posterior of one part of a fit or a forecast. Nothing is
// tuned again.
// Throws InputError unless the fit has intervals.
std::vector<std::vector<double>> draw(const Dataset& fit, std::size_t part, int count,
                                      std::uint64_t seed = 1, const Context& context = {});

}  // namespace marzipan
