#pragma once

// Sharing work between the ranks of a team and their threads. All of it is collective.

#include <functional>
#include <numeric>
#include <span>
#include <vector>

#include "core/execution.hpp"
#include "core/pack.hpp"

namespace marzipan {

// Runs `work` on each rank, and gives what each returned. If it throws on any, it throws on all:
// the first InputError as one, and anything else as a SharedFailure.
std::vector<std::string> gather_outcomes(const Team& team,
                                         const std::function<std::string()>& work);

// Runs `work` on rank 0 alone, and gives every rank its result or its failure.
template <class Work>
auto on_first_rank(const Team& team, const Work& work) {
  if (team.size() == 1) return work();
  return unpack<decltype(work())>(
      gather_outcomes(team, [&] { return team.rank() == 0 ? pack(work()) : ""; }).front());
}

namespace detail {

// Runs this rank's jobs; says whether it is the one to pass on their results.
bool run_own_jobs(std::span<const double> sizes, const Execution& execution, const Team& group,
                  const std::function<void(std::size_t, const Execution&)>& job);

// Every rank joins one of as many groups as there are jobs.
int group_of_rank(std::size_t jobs, const Team& team);

}  // namespace detail

// The results of job(index, context) for each of `sizes`. Jobs run side by side, the largest first;
// where there are more ranks or threads than jobs, each job's execution has several.
template <class Job>
auto share_out(std::span<const double> sizes, const Execution& execution, const Job& job) {
  using Result = decltype(job(std::size_t{}, execution));
  const Team& team = *execution.team;
  const auto group = team.split(detail::group_of_rank(sizes.size(), team));
  std::vector<std::optional<Result>> own(sizes.size());
  const auto run = [&] {
    return detail::run_own_jobs(
        sizes, execution, *group,
        [&](std::size_t index, const Execution& share) { own[index] = job(index, share); });
  };
  std::vector<Result> results(sizes.size());
  const auto keep = [&](std::vector<std::optional<Result>>& some) {
    for (std::size_t index = 0; index < some.size(); ++index) {
      if (some[index]) results[index] = std::move(*some[index]);
    }
  };
  if (team.size() == 1) {
    run();
    keep(own);
    return results;
  }
  for (const std::string& bytes : gather_outcomes(team, [&] { return run() ? pack(own) : ""; })) {
    if (bytes.empty()) continue;
    auto theirs = unpack<decltype(own)>(bytes);
    keep(theirs);
  }
  return results;
}

// The same results, from one job after another, each with all the ranks and threads.
template <class Job>
auto take_turns(std::span<const double> sizes, const Execution& execution, const Job& job) {
  const double total = std::accumulate(sizes.begin(), sizes.end(), 0.0);
  std::vector<decltype(job(std::size_t{}, execution))> results;
  double done = 0;
  for (std::size_t index = 0; index < sizes.size(); done += sizes[index++]) {
    results.push_back(job(index, execution.part(done / total, (done + sizes[index]) / total)));
  }
  return results;
}

}  // namespace marzipan
