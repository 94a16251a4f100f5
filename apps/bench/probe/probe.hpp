// The probe measures what the program does not show, and answers in JSON.
#pragma once

#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>

#include "console.hpp"
#include "core/stopwatch.hpp"
#include "engine/parts.hpp"
#include "request.hpp"

namespace marzipan::bench {

cli::Command about_command();
cli::Command blocks_command();
cli::Command extent_command();
cli::Command gemm_command();
cli::Command grow_command();
cli::Command kernel_command();
cli::Command method_command();
cli::Command solve_command();
cli::Command synthetic_command();
cli::Command write_command();

inline std::vector<Surface> surfaces_of(const cli::Request& input) {
  return engine::surfaces_to_fit(load(input.paths, input.read));
}

inline cli::Exit answer(const nlohmann::json& object) {
  cli::print_result(object.dump() + "\n");
  return cli::Exit::done;
}

// The shortest of as many runs as begin within `budget` seconds, and at least one.
template <class Work>
double best_seconds(double budget, const Work& work) {
  double best = std::numeric_limits<double>::infinity();
  const Stopwatch all;
  do {
    const Stopwatch one;
    work();
    best = std::min(best, one.seconds());
  } while (all.seconds() < budget);
  return best;
}

}  // namespace marzipan::bench
