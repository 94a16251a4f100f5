#include "solve/ranks/ranked_solver.hpp"

#include "solve/engine.hpp"
#include "solve/ranks/admm.hpp"

namespace marzipan::solve {
namespace {

class RankedSolver final : public Solver {
 public:
  RankedSolver(const Rows& rows, const Team& team, const Options& options)
      : name_(options.name == "admm" ? "admm" : "petsc"),
        rows_(rows),
        team_(team),
        equations_(Block(rows, team), team, options.threads),
        engine_(name_ == "admm" ? make_admm_engine(equations_, team)
                                : make_petsc_engine(equations_, team, options.differentiates)) {
    engine_->use_threads(options.threads);
  }

  std::string_view name() const override { return name_; }
  std::size_t width() const override { return 1; }

  void solve(std::size_t count, const Goal& goal, const Pose& pose, const Take& take) override {
    Problem problem;
    for (std::size_t index = 0; index < count; ++index) {
      pose(index, problem);
      Solution solution;
      engine_->solve({&problem, 1}, goal, {&solution, 1});
      if (team_.size() > 1) complete(solution.z);
      take(index, solution);
    }
  }

 private:
  // Each rank knows its own unknowns, and learns the rest.
  void complete(std::vector<double>& z) const {
    for (std::size_t unknown = 0; unknown < z.size(); ++unknown) {
      if (rows_.owners[unknown] != rows_.rank) z[unknown] = 0;
    }
    team_.add_up(z);
  }

  std::string_view name_;
  const Rows& rows_;
  const Team& team_;
  NormalEquations equations_;
  std::unique_ptr<Engine> engine_;
};

}  // namespace

std::unique_ptr<Solver> make_ranked_solver(const Rows& rows, const Team& team,
                                           const Options& options) {
  return std::make_unique<RankedSolver>(rows, team, options);
}

}  // namespace marzipan::solve
