#include "core/share.hpp"

#include <algorithm>
#include <mutex>
#include <new>
#include <numeric>

#include "core/parallel.hpp"
#include "marzipan/error.hpp"

namespace marzipan {
namespace {

// The last byte of what a rank sends.
constexpr char kDone = 'd';
constexpr char kBadInput = 'i';
constexpr char kFailed = 'f';

std::string outcome_of(const std::function<std::string()>& work) {
  try {
    return work() + kDone;
  } catch (const InputError& error) {
    return std::string(error.what()) + kBadInput;
  } catch (const std::bad_alloc&) {
    return std::string("out of memory; give each rank more, or use a smaller window") + kFailed;
  } catch (const std::exception& error) {
    return std::string(error.what()) + kFailed;
  }
}

// Each job in turn, the largest first, goes to the group with the least to do.
std::vector<std::size_t> jobs_of_group(std::span<const double> sizes, int group, int groups) {
  std::vector<std::size_t> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t index) { return sizes[index]; });
  std::vector<double> loads(groups, 0);
  std::vector<std::size_t> own;
  for (const std::size_t index : order) {
    const auto least = std::ranges::min_element(loads);
    *least += sizes[index];
    if (least - loads.begin() == group) own.push_back(index);
  }
  return own;
}

int count_groups(std::size_t jobs, const Team& team) {
  return static_cast<int>(std::clamp<std::size_t>(jobs, 1, team.size()));
}

// A rank that fails alone inside a group cannot reach the others, who are waiting for it there.
void end_job_unless_shared(const Team& group, const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError&) {
    throw;
  } catch (const SharedFailure&) {
    throw;
  } catch (const std::exception& error) {
    group.abort(error);
    throw;
  }
}

}  // namespace

std::vector<std::string> gather_outcomes(const Team& team,
                                         const std::function<std::string()>& work) {
  std::vector<std::string> outcomes = team.all_gather(outcome_of(work));
  for (std::string& outcome : outcomes) {
    const char kind = outcome.back();
    outcome.pop_back();
    if (kind == kBadInput) throw InputError(outcome);
    if (kind == kFailed) throw SharedFailure(outcome);
  }
  return outcomes;
}

int detail::group_of_rank(std::size_t jobs, const Team& team) {
  return team.rank() % count_groups(jobs, team);
}

// This rank's progress through its own jobs stands for the whole.
bool detail::run_own_jobs(std::span<const double> sizes, const Execution& execution,
                          const Team& group,
                          const std::function<void(std::size_t, const Execution&)>& job) {
  const Team& team = *execution.team;
  const std::vector<std::size_t> own =
      jobs_of_group(sizes, group_of_rank(sizes.size(), team), count_groups(sizes.size(), team));
  const int threads_each =
      std::max(execution.threads / std::max(static_cast<int>(own.size()), 1), 1);
  const NestedThreads nested;

  double total = 0;
  for (const std::size_t index : own) total += sizes[index];
  std::vector<double> done(own.size(), 0);
  std::mutex mutex;
  end_job_unless_shared(group, [&] {
    parallel_for(own.size(), execution.threads, [&](std::size_t turn, int) {
      job(own[turn], {threads_each, &group, [&](std::string_view stage, double share) {
                        const std::scoped_lock lock(mutex);
                        done[turn] = share * sizes[own[turn]];
                        execution.tell(stage,
                                       std::accumulate(done.begin(), done.end(), 0.0) / total);
                      }});
    });
  });
  return group.rank() == 0;
}

}  // namespace marzipan
