#include "study/sweep.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <map>

#include "cluster/on_demand.hpp"
#include "core/cancel.hpp"
#include "core/parallel.hpp"
#include "core/share.hpp"
#include "core/stopwatch.hpp"

namespace marzipan::study {
namespace {

// A worker's report, if it gave its task up.
constexpr std::string_view kAbandoned = "abandoned";

// Rank 0's account of the run. A task is in the journal before its worker gets the next.
class Ledger {
 public:
  Ledger(const Plan& plan, const std::vector<std::size_t>& tasks, Journal* journal,
         const Limits& limits, const Execution& execution)
      : plan_(plan), tasks_(tasks), journal_(journal), limits_(limits), execution_(execution) {
    for (const std::size_t task : tasks) {
      guesses_[plan.tasks[task].name] = plan.tasks[task].seconds;
      total_guess_ += plan.tasks[task].seconds;
    }
  }

  std::optional<std::size_t> exchange(const std::string& report) {
    if (report == kAbandoned) {
      stopping_ = true;
    } else if (!report.empty()) {
      enter(report);
    }
    if (next_ == tasks_.size() || stopping_ || limits_.interrupted()) return std::nullopt;
    if (!report.empty() && !has_time_for(plan_.tasks[tasks_[next_]])) return std::nullopt;
    return tasks_[next_++];
  }

  bool all_done() const { return done_ == tasks_.size(); }

 private:
  void enter(const std::string& report) {
    journal_->add(report);
    const Record record = record_from(report);
    const double guess = guesses_.at(record.task);
    ++done_;
    done_guess_ += guess;
    slowness_ = std::max(slowness_, record.seconds / guess);
    failed_ += record.failures.empty() ? 0 : 1;
    execution_.tell(fmt::format("{} of {} tasks done{}", done_, tasks_.size(),
                                failed_ > 0 ? fmt::format(", {} of them failed", failed_) : ""),
                    done_guess_ / total_guess_);
  }

  bool has_time_for(const Task& task) const {
    return stopwatch_.seconds() + slowness_ * task.seconds < limits_.seconds;
  }

  const Plan& plan_;
  const std::vector<std::size_t>& tasks_;
  Journal* journal_;
  const Limits& limits_;
  const Execution& execution_;
  Stopwatch stopwatch_;
  std::map<std::string, double> guesses_;
  double total_guess_ = 0;
  double done_guess_ = 0;
  double slowness_ = 0;  // the most by which a task has overrun its guess
  std::size_t next_ = 0;
  std::size_t done_ = 0;
  std::size_t failed_ = 0;
  bool stopping_ = false;
};

}  // namespace

std::vector<std::size_t> tasks_to_do(const Plan& plan, const Records& records, Portion part) {
  std::vector<std::size_t> fresh;
  std::vector<std::size_t> failed;
  for (std::size_t task = part.index - 1; task < plan.tasks.size(); task += part.count) {
    const auto record = records.find(plan.tasks[task].name);
    if (record == records.end()) {
      fresh.push_back(task);
    } else if (!record->second.failures.empty()) {
      failed.push_back(task);
    }
  }
  fresh.insert(fresh.end(), failed.begin(), failed.end());
  return fresh;
}

// Threads gain most from a task each. Only if there are too few tasks do several share one.
bool sweep(const Plan& plan, const std::vector<std::size_t>& tasks, Journal* journal,
           const Limits& limits, const Execution& execution) {
  const Team& team = *execution.team;
  const std::size_t tasks_each = (tasks.size() + team.size() - 1) / team.size();
  const int workers = static_cast<int>(std::clamp<std::size_t>(tasks_each, 1, execution.threads));
  const Execution inside{.threads = execution.threads / workers,
                         .progress = [&](std::string_view, double) {
                           stop_if_cancelled();
                           if (limits.interrupted()) throw Abandoned();
                         }};
  const NestedThreads nested;

  Ledger ledger(plan, tasks, journal, limits, execution);
  cluster::work_on_demand(
      team, workers, [&](const std::string& report) { return ledger.exchange(report); },
      [&](std::size_t task) {
        try {
          return to_text(run_task(plan, plan.tasks[task], inside));
        } catch (const Abandoned&) {
          return std::string(kAbandoned);
        }
      });
  return on_first_rank(team, [&] { return ledger.all_done(); });
}

}  // namespace marzipan::study
