#pragma once

// Runs the tasks of a study that its journal does not have yet.

#include <functional>
#include <limits>
#include <vector>

#include "core/execution.hpp"
#include "study/journal.hpp"

namespace marzipan::study {

struct Limits {
  // Whether to give up now, tasks in hand and all. It is asked often, from any thread.
  std::function<bool()> interrupted = [] { return false; };
  // After a worker's first task, none is begun that seems unlikely to end within this.
  double seconds = std::numeric_limits<double>::infinity();
};

// The part's tasks with no record, largest first, and then those that failed.
std::vector<std::size_t> tasks_to_do(const Plan& plan, const Records& records, Portion part);

// Collective; only rank 0 needs the journal and hears of progress. Says whether all were done.
bool sweep(const Plan& plan, const std::vector<std::size_t>& tasks, Journal* journal,
           const Limits& limits, const Execution& execution);

}  // namespace marzipan::study
