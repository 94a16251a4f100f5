#include "solve/spread.hpp"

#include <algorithm>
#include <utility>

#include "core/share.hpp"

namespace marzipan::solve {

void serialize(auto& archive, Solution& solution) {
  auto& [z, objective, gap, iterations, status, slopes] = solution;
  archive(z, objective, gap, iterations, status, slopes);
}

namespace {

class Spread final : public Solver {
 public:
  // The ranks must agree on the width, or their searches would guess different points.
  Spread(const Team& team, std::unique_ptr<Solver> solver)
      : team_(team), solver_(std::move(solver)), width_each_(solver_->width()) {
    for (const std::string& width : team.all_gather(pack(width_each_))) {
      width_each_ = std::min(width_each_, unpack<std::size_t>(width));
    }
  }

  std::string_view name() const override { return solver_->name(); }
  std::size_t width() const override { return width_each_ * team_.size(); }

  // In rounds, so that only so many solutions are held at once.
  void solve(std::size_t count, const Goal& goal, const Pose& pose, const Take& take) override {
    for (std::size_t next = 0; next < count;) {
      const std::size_t round = std::min(width(), count - next);
      const auto start_of = [&](std::size_t rank) { return next + round * rank / team_.size(); };
      const auto solve_own = [&] {
        return pack(solve_range(start_of(team_.rank()), start_of(team_.rank() + 1), goal, pose));
      };
      for (const std::string& bytes : gather_outcomes(team_, solve_own)) {
        for (const Solution& solution : unpack<std::vector<Solution>>(bytes))
          take(next++, solution);
      }
    }
  }

 private:
  std::vector<Solution> solve_range(std::size_t first, std::size_t last, const Goal& goal,
                                    const Pose& pose) {
    std::vector<Solution> solutions(last - first);
    solver_->solve(
        solutions.size(), goal, [&](std::size_t i, Problem& problem) { pose(first + i, problem); },
        [&](std::size_t i, const Solution& solution) { solutions[i] = solution; });
    return solutions;
  }

  const Team& team_;
  std::unique_ptr<Solver> solver_;
  std::size_t width_each_;
};

}  // namespace

std::unique_ptr<Solver> spread_over(const Team& team, std::unique_ptr<Solver> solver) {
  if (team.size() == 1) return solver;
  return std::make_unique<Spread>(team, std::move(solver));
}

}  // namespace marzipan::solve
