// The time that one back end takes over one fit, or over a batch of folds.

#include <memory>

#include "case.hpp"
#include "options/values.hpp"
#include "probe.hpp"
#include "solve/batch_solver.hpp"

namespace marzipan::bench {
namespace {

constexpr double kBudget = 0.5;
constexpr std::size_t kFewestInBatch = 5;  // the folds of one candidate in a search

struct Options {
  CaseOptions given;
  std::string back_end = "auto";
  solve::Goal goal;
};

std::unique_ptr<solve::Solver> make_solver(const solve::Rows& rows, const Options& options) {
  const bool batch = options.given.folds > 0;
  const std::string& name = options.back_end;
  if (name != "batched" && name != "unbatched") {
    return solve::make_solver(rows, {.name = name, .rough = batch, .many = batch});
  }
  return solve::make_lanes_solver(
      rows, {.rough = batch, .many = batch},
      name == "batched" ? solve::Layout::batched : solve::Layout::unbatched,
      batch ? solve::Precision::single : solve::Precision::full);
}

cli::Exit report(double seconds, const solve::Solution& solution, const solve::Rows& rows) {
  return answer({{"seconds", seconds},
                 {"unknowns", rows.unknowns},
                 {"objective", solution.objective},
                 {"gap", solution.gap},
                 {"iterations", solution.iterations},
                 {"status", to_string(solution.status)}});
}

// One fit pays for its own analysis.
cli::Exit time_one(const Case& posed, const Options& options) {
  const solve::Problem problem = posed.problem();
  solve::Solution solution;
  const double seconds = best_seconds(kBudget, [&] {
    solution = make_solver(posed.rows(), options)->solve_one(problem, options.goal);
  });
  return report(seconds, solution, posed.rows());
}

// A search shares one analysis among hundreds of fits, so that is left out. Reports the first fold.
cli::Exit time_batch(const Case& posed, const Options& options) {
  const auto solver = make_solver(posed.rows(), options);
  std::vector<solve::Problem> problems;
  while (problems.size() < kFewestInBatch || problems.size() % solver->width() != 0) {
    problems.push_back(posed.problem(problems.size()));
  }
  solve::Solution first;
  const double seconds = best_seconds(kBudget, [&] {
    solver->solve(
        problems.size(), options.goal,
        [&](std::size_t index, solve::Problem& problem) { problem = problems[index]; },
        [&](std::size_t index, const solve::Solution& solution) {
          if (index == 0) first = solution;
        });
  });
  return report(seconds / static_cast<double>(problems.size()), first, posed.rows());
}

double parse_gap(std::string_view text) {
  const double gap = options::to_number<double>(text).value_or(0);
  if (!(gap > 0)) throw InputError("expected a number above 0");
  return gap;
}

}  // namespace

cli::Command solve_command() {
  const auto options = std::make_shared<Options>();
  auto groups = case_flags(options->given);
  groups.push_back({"Computing",
                    {{"back_end", "NAME", "auto (default), batched, unbatched or cholmod",
                      [options](std::string_view text) { options->back_end = text; }},
                     {"gap", "GAP", "Where to stop (default: as for a reported fit)",
                      [options](std::string_view text) { options->goal.gap = parse_gap(text); }}}});
  return {"solve", "Time one fit, or a batch of folds, per problem", groups, "", [options] {
            const Case posed(options->given);
            return options->given.folds > 0 ? time_batch(posed, *options)
                                            : time_one(posed, *options);
          }};
}

}  // namespace marzipan::bench
