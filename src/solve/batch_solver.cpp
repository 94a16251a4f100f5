#include "solve/batch_solver.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/memory.hpp"
#include "core/parallel.hpp"

namespace marzipan::solve {
namespace {

// Past this a full batch is less than 1.4 times as fast as one problem at a time, and a search
// cannot keep its lanes full enough to gain by that.
constexpr double kMostFlopsBatched = 6e8;

// A search by slopes has five problems at a time, which fill too few lanes to gain past this.
constexpr double kMostFlopsBatchedForSlopes = 1.5e8;

// One way to solve a batch.
struct Attempt {
  std::size_t lanes = 1;
  std::function<std::unique_ptr<Engine>()> make_engine;
};

class BatchSolver final : public Solver {
 public:
  // Each attempt takes the problems that those before it did not solve.
  BatchSolver(std::string_view name, std::vector<Attempt> attempts, std::size_t bytes_per_thread,
              int threads)
      : name_(name),
        attempts_(std::move(attempts)),
        threads_(threads),
        lease_(MemoryBudget::of_process(), bytes_per_thread, threads),
        desks_(lease_.shares()) {}

  std::string_view name() const override { return name_; }
  std::size_t width() const override { return lanes() * desks_.size(); }

  void solve(std::size_t count, const Goal& goal, const Pose& pose, const Take& take) override {
    const std::size_t batches = (count + lanes() - 1) / lanes();
    const NestedThreads nested;
    parallel_for(batches, static_cast<int>(desks_.size()), [&](std::size_t batch, int thread) {
      Desk& desk = desks_[thread];
      desk.threads = threads_for(batch, batches);
      const std::size_t first = batch * lanes();
      const std::size_t size = std::min(lanes(), count - first);
      desk.problems.resize(std::max(size, desk.problems.size()));
      desk.solutions.resize(desk.problems.size());
      desk.indices.clear();
      for (std::size_t i = 0; i < size; ++i) {
        pose(first + i, desk.problems[i]);
        desk.indices.push_back(first + i);
      }
      solve_batch(desk, goal);
      for (std::size_t i = 0; i < size; ++i) take(desk.indices[i], desk.solutions[i]);
    });
  }

 private:
  // What one batch is worked with.
  struct Desk {
    std::unique_ptr<Engine> engine;
    int threads = 1;
    std::size_t attempt = 0;  // the one that the engine is for
    std::vector<std::size_t> indices;
    std::vector<Problem> problems;
    std::vector<Solution> solutions;
  };

  std::size_t lanes() const { return attempts_.front().lanes; }

  // Batches go side by side, a round at a time, and those of a round share all the threads.
  int threads_for(std::size_t batch, std::size_t batches) const {
    const std::size_t left = batches - batch / desks_.size() * desks_.size();
    return std::max(threads_ / static_cast<int>(std::min(left, desks_.size())), 1);
  }

  void solve_batch(Desk& desk, const Goal& goal) {
    std::size_t unsolved = desk.indices.size();
    for (std::size_t attempt = 0; attempt < attempts_.size() && unsolved > 0; ++attempt) {
      if (!desk.engine || desk.attempt != attempt) {
        desk.engine.reset();  // the lease covers one at a time
        desk.engine = attempts_[attempt].make_engine();
        desk.attempt = attempt;
      }
      desk.engine->use_threads(desk.threads);
      for (std::size_t first = 0; first < unsolved; first += attempts_[attempt].lanes) {
        const std::size_t size = std::min(attempts_[attempt].lanes, unsolved - first);
        desk.engine->solve({&desk.problems[first], size}, goal, {&desk.solutions[first], size});
      }
      unsolved = bring_unsolved_forward(desk, unsolved);
    }
    for (std::size_t i = 0; i < unsolved; ++i) {
      if (desk.solutions[i].status == Status::stalled) try_gently(desk, i, goal);
    }
  }

  static void try_gently(Desk& desk, std::size_t i, Goal goal) {
    goal.gently = true;
    desk.problems[i].start = desk.solutions[i].z;
    Solution second;
    desk.engine->solve({&desk.problems[i], 1}, goal, {&second, 1});
    if (second.gap < desk.solutions[i].gap) desk.solutions[i] = std::move(second);
  }

  static std::size_t bring_unsolved_forward(Desk& desk, std::size_t count) {
    std::size_t unsolved = 0;
    for (std::size_t i = 0; i < count; ++i) {
      if (desk.solutions[i].status == Status::optimal) continue;
      std::swap(desk.indices[unsolved], desk.indices[i]);
      std::swap(desk.problems[unsolved], desk.problems[i]);
      std::swap(desk.solutions[unsolved], desk.solutions[i]);
      ++unsolved;
    }
    return unsolved;
  }

  std::string_view name_;
  std::vector<Attempt> attempts_;
  int threads_;
  MemoryBudget::Lease lease_;
  std::vector<Desk> desks_;
};

// The factor and the point, then the problems and solutions in doubles.
std::size_t bytes_per_thread(const Analysis& analysis, std::size_t lanes, Precision precision) {
  const std::size_t number =
      lanes == 1 || precision == Precision::full ? sizeof(double) : sizeof(float);
  const std::size_t rows = analysis.rows.size();
  const std::size_t unknowns = analysis.rows.unknowns;
  return lanes * (number * (analysis.entries + 8 * rows + 5 * unknowns) +
                  sizeof(double) * 3 * (rows + unknowns));
}

std::size_t batched_lanes(const Options& options, Precision precision) {
  const int lanes = simd_lanes(precision);
  return options.differentiates ? std::min(lanes, kMostLanesForSlopes) : lanes;
}

std::shared_ptr<Analysis> analyse(const Rows& rows, const Options& options, Layout layout,
                                  Precision precision) {
  return std::make_shared<Analysis>(
      rows, Analysis::Options{.padding = layout == Layout::batched ? 1 : simd_lanes(precision),
                              .thorough = options.many,
                              .threads = options.threads});
}

std::unique_ptr<Solver> lanes_solver(const std::shared_ptr<Analysis>& analysis,
                                     const Options& options, Layout layout, Precision precision) {
  std::vector<Attempt> attempts;
  for (const Precision tried : {Precision::single, Precision::full}) {
    if (tried < precision) continue;
    const auto make_engine = [=] {
      if (options.differentiates) return make_slopes_engine(*analysis, layout, tried, options.loss);
      return options.loss == Loss::squared ? make_squares_engine(*analysis, layout)
                                           : make_lanes_engine(*analysis, layout, tried);
    };
    attempts.push_back(
        {layout == Layout::batched ? batched_lanes(options, tried) : 1, make_engine});
  }
  const std::size_t bytes = bytes_per_thread(*analysis, attempts.front().lanes, precision);
  return std::make_unique<BatchSolver>("lanes", std::move(attempts), bytes, options.threads);
}

}  // namespace

std::unique_ptr<Solver> make_lanes_solver(const Rows& rows, const Options& options, Layout layout,
                                          Precision precision) {
  return lanes_solver(analyse(rows, options, layout, precision), options, layout, precision);
}

std::unique_ptr<Solver> make_lanes_solver(const Rows& rows, const Options& options) {
  const Precision precision =
      options.rough && options.loss == Loss::absolute ? Precision::single : Precision::full;
  if (options.many) {
    const auto analysis = analyse(rows, options, Layout::batched, precision);
    if (analysis->flops <
            (options.differentiates ? kMostFlopsBatchedForSlopes : kMostFlopsBatched) &&
        bytes_per_thread(*analysis, batched_lanes(options, precision), precision) <
            MemoryBudget::of_process().total()) {
      return lanes_solver(analysis, options, Layout::batched, precision);
    }
  }
  return make_lanes_solver(rows, options, Layout::unbatched, precision);
}

std::unique_ptr<Solver> make_cholmod_solver(const Rows& rows, const Options& options) {
  // CHOLMOD's own ordering and workspace take up to twice what ours do.
  const std::size_t bytes =
      options.many ? 2 * bytes_per_thread(Analysis(rows, {}), 1, Precision::full) : 0;
  const auto make_engine =
      options.differentiates ? make_cholmod_slopes_engine : make_cholmod_engine;
  const Attempt attempt{1, [=, &rows, loss = options.loss] { return make_engine(rows, loss); }};
  return std::make_unique<BatchSolver>("cholmod", std::vector{attempt}, bytes, options.threads);
}

}  // namespace marzipan::solve
