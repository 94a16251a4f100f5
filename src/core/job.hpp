#pragma once

// The way into every public function that does work.

#include <functional>
#include <optional>

#include "core/execution.hpp"
#include "marzipan/context.hpp"

namespace marzipan {

// Keeps the promises of a Context, and spells the options in any failure.
void supervise(const Context& context, const std::function<void(const Execution&)>& job);

template <class Job>
auto run_job(const Context& context, const Job& job) {
  std::optional<decltype(job(Execution()))> result;
  supervise(context, [&](const Execution& execution) { result.emplace(job(execution)); });
  return std::move(*result);
}

}  // namespace marzipan
