#pragma once

#include <functional>
#include <optional>
#include <string>

#include "core/team.hpp"

namespace marzipan::cluster {

// Takes a worker's report, which is empty at first, and gives it its next task if there is one.
using Desk = std::function<std::optional<std::size_t>(const std::string& report)>;

// Collective. Every thread of every rank goes to the desk for a task, does it, and goes back with
// its report, until it is given none. The desk is on rank 0 and serves one at a time, from a thread
// that is nearly always asleep, so that rank's cores work like any other's.
//
// `work` must not throw. If the desk does, no more tasks go out, and all ranks then throw.
void work_on_demand(const Team& team, int threads, const Desk& desk,
                    const std::function<std::string(std::size_t task)>& work);

}  // namespace marzipan::cluster
