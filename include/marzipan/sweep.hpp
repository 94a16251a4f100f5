#pragma once

// Studies of many populations and methods; docs/cluster.md describes their files.

#include <limits>

#include "marzipan/context.hpp"
#include "marzipan/dataset.hpp"

namespace marzipan {

// One of several runs that divide a study between them; `index` counts from 1.
struct Portion {
  int index = 1;
  int count = 1;
};

struct SweepOptions {
  std::filesystem::path input = {};  // in place of the study's own
  double wall_seconds = std::numeric_limits<double>::infinity();
  Portion part = {};
  bool restart = false;  // discards the journal
};

// Does the tasks that the journal beside `result` does not have. Once it has them all, writes the
// result there and returns it. After a run that stopped early or was cancelled, the next goes on.
std::optional<Dataset> sweep(const std::filesystem::path& study,
                             const std::filesystem::path& result, const SweepOptions& options = {},
                             const Context& context = {});

// The result of a study, as a table of each score's held-out cells.
Dataset predictions(Dataset study);

}  // namespace marzipan
