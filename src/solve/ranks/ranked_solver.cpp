#include "solve/ranks/ranked_solver.hpp"

#include "solve/blas.hpp"
#include "solve/engine.hpp"
#include "solve/ranks/admm.hpp"

namespace marzipan::solve {
namespace {

using MakeEngine = std::unique_ptr<Engine> (*)(const LocalRows&, NormalEquations&, const Team&);

class RankedSolver final : public Solver {
 public:
  RankedSolver(std::string_view name, const Rows& rows, const Team& team, MakeEngine make_engine)
      : name_(name),
        rows_(rows),
        team_(team),
        local_(rows),
        equations_(make_normal_equations(local_, team)),
        engine_(make_engine(local_, *equations_, team)) {}

  std::string_view name() const override { return name_; }
  std::size_t width() const override { return 1; }

  void solve(std::size_t count, const Goal& goal, const Pose& pose, const Take& take) override {
    const BlasScope scope;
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
  LocalRows local_;
  std::unique_ptr<NormalEquations> equations_;
  std::unique_ptr<Engine> engine_;
};

}  // namespace

std::unique_ptr<Solver> make_petsc_solver(const Rows& rows, const Team& team) {
  return std::make_unique<RankedSolver>("petsc", rows, team, make_petsc_engine);
}

std::unique_ptr<Solver> make_admm_solver(const Rows& rows, const Team& team) {
  return std::make_unique<RankedSolver>("admm", rows, team, make_admm_engine);
}

}  // namespace marzipan::solve
