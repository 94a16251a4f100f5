#include "solve/schedule.hpp"

#include <algorithm>
#include <numeric>

#include "core/parallel.hpp"
#include "solve/stopping.hpp"

namespace marzipan::solve {
namespace {

constexpr double kLeastFlopsForAThread = 2e7;
constexpr int kBranchesForAThread = 6;

// In flops, of which a row's upkeep is worth about 20 more columns.
double cost_of(const Panel& panel) {
  return static_cast<double>(panel.width) * panel.height() * (panel.height() + 20);
}

}  // namespace

Schedule::Schedule(const Analysis& analysis, int threads)
    : threads_(static_cast<int>(
          std::clamp<double>(analysis.flops / kLeastFlopsForAThread, 1, threads))) {
  const std::vector<Panel>& panels = analysis.panels;
  const int count = static_cast<int>(panels.size());
  if (threads_ == 1) {
    tasks_ = {{0, count}};
    return;
  }
  std::vector<int> first(count);  // of each panel's descendants, which stand just before it
  std::iota(first.begin(), first.end(), 0);
  std::vector<double> before(count + 1, 0);
  parent_.assign(count, -1);
  for (int at = 0; at < count; ++at) {
    const Panel& panel = panels[at];
    before[at + 1] = before[at] + cost_of(panel);
    if (panel.height() == panel.width) continue;
    const int parent = parent_[at] = analysis.panel_of[panel.rows[panel.width]];
    first[parent] = std::min(first[parent], first[at]);
  }

  const auto cost = [&](Task task) { return before[task.last] - before[task.first]; };
  const double largest = before.back() / (kBranchesForAThread * threads_);
  std::vector<Task> top;
  std::vector<double> to_root(count, 0);
  for (int at = count - 1; at >= 0; --at) {
    if (!panels[at].is_kept && cost({first[at], at + 1}) <= largest) {
      tasks_.push_back({first[at], at + 1});
      at = first[at];
    } else {
      to_root[at] = cost_of(panels[at]) + (parent_[at] < 0 ? 0 : to_root[parent_[at]]);
      top.push_back({at, at + 1});
    }
  }
  std::ranges::sort(tasks_, std::greater(), cost);
  std::ranges::sort(top, std::greater(), [&](Task task) { return to_root[task.first]; });
  branches_ = static_cast<int>(tasks_.size());
  tasks_.insert(tasks_.end(), top.begin(), top.end());
  task_of_.resize(count);
  for (int task = 0; task < std::ssize(tasks_); ++task)
    std::fill(task_of_.begin() + tasks_[task].first, task_of_.begin() + tasks_[task].last, task);
  ended_ = std::vector<std::atomic<int>>(tasks_.size());
}

void Schedule::upward(const Work& work) {
  run([](int turn) { return turn; }, work);
}

void Schedule::downward(const Work& work) {
  const int count = static_cast<int>(tasks_.size());
  const int top = count - branches_;
  run([=](int turn) { return turn < top ? count - 1 - turn : turn - top; },
      [&](Task task, int thread) {
        if (threads_ > 1 && parent_[task.last - 1] >= 0) await(parent_[task.last - 1]);
        work(task, thread);
      });
}

// Most waits are far shorter than going to sleep.
void Schedule::await(int panel) const {
  constexpr int kTries = 200'000;
  const std::atomic<int>& ended = ended_[task_of_[panel]];
  for (int tries = 0; tries < kTries; ++tries) {
    if (ended.load(std::memory_order_acquire) != 0) return;
  }
  ended.wait(0);
}

// Tasks are taken in turn and wait only for earlier ones, so some thread can always go on.
void Schedule::run(const std::function<int(int)>& task_at, const Work& work) {
  if (threads_ == 1) {
    const FlushDenormals flush;
    return work(tasks_.front(), 0);
  }
  const int count = static_cast<int>(tasks_.size());
  for (std::atomic<int>& ended : ended_) ended = 0;
  const auto end = [&](int task) {
    ended_[task] = 1;
    ended_[task].notify_all();
  };
  std::atomic<int> next = 0;
  parallel_for(threads_, threads_, [&](std::size_t thread, int) {
    const FlushDenormals flush;
    for (int turn = next++; turn < count; turn = next++) {
      const int task = task_at(turn);
      try {
        work(tasks_[task], static_cast<int>(thread));
      } catch (...) {
        next = count;
        end(task);
        throw;
      }
      end(task);
    }
  });
}

}  // namespace marzipan::solve
