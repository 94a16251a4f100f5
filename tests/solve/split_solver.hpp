#pragma once

#include <cstdlib>

#include "solve/ranks/interface.hpp"
#include "solve/solver.hpp"
#include "support/world.hpp"

namespace marzipan::testing {

// Takes whole problems, and gives a solver that works across the test's ranks only each one's rows.
class SplitSolver final : public solve::Solver {
 public:
  SplitSolver(const solve::Rows& whole, std::string_view name)
      : own_{.unknowns = whole.unknowns, .sites = whole.sites} {
    const solve::Options options{.name = name, .team = &world()};
    std::atexit([] { solve::end_petsc(); });  // before the world ends
    split_if_needed(own_, whole.unknowns, options);
    for (int row = 0; row < whole.size(); ++row) {
      own_.add(whole[row]);
      if (own_.size() > std::ssize(kept_)) kept_.push_back(row);
    }
    solver_ = make_solver(own_, options);
  }

  std::string_view name() const override { return solver_->name(); }
  std::size_t width() const override { return 1; }

  void solve(std::size_t count, const solve::Goal& goal, const Pose& pose,
             const Take& take) override {
    const auto pose_own = [&](std::size_t index, solve::Problem& problem) {
      pose(index, problem);
      for (std::vector<double>* values : {&problem.target, &problem.above, &problem.below}) {
        for (std::size_t row = 0; row < kept_.size(); ++row) (*values)[row] = (*values)[kept_[row]];
        values->resize(kept_.size());
      }
    };
    solver_->solve(count, goal, pose_own, take);
  }

 private:
  solve::Rows own_;
  std::vector<int> kept_;
  std::unique_ptr<solve::Solver> solver_;
};

}  // namespace marzipan::testing
