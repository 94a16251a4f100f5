// The rate of every factorisation kernel on one problem.

#include <memory>

#include "case.hpp"
#include "probe.hpp"
#include "solve/engine.hpp"

namespace marzipan::bench {
namespace {

using solve::Layout;
using solve::Precision;

constexpr double kBudget = 0.3;

// Far enough for a typical scaling, and short of where pivots collapse.
constexpr solve::Goal kPartWay{.max_iterations = 8};

double refactor_seconds(solve::Engine& engine, const solve::Problem& problem, int lanes) {
  const std::vector problems(lanes, problem);
  std::vector<solve::Solution> solutions(lanes);
  engine.solve(problems, kPartWay, solutions);
  return best_seconds(kBudget, [&] { engine.refactor(); });
}

nlohmann::json entry(std::string_view name, Precision precision, int lanes, double flops,
                     double seconds) {
  return {{"name", name},
          {"precision", precision == Precision::single ? "single" : "double"},
          {"lanes", lanes},
          {"flops", flops},
          {"seconds", seconds}};
}

cli::Exit run(const Case& posed) {
  const solve::Problem problem = posed.problem();
  auto kernels = nlohmann::json::array();
  for (const Layout layout : {Layout::batched, Layout::unbatched}) {
    for (const Precision precision : {Precision::full, Precision::single}) {
      const bool batched = layout == Layout::batched;
      const int lanes = batched ? simd_lanes(precision) : 1;
      const solve::Analysis analysis(
          posed.rows(), {.padding = batched ? 1 : simd_lanes(precision), .thorough = true});
      const auto engine = make_lanes_engine(analysis, layout, precision);
      kernels.push_back(entry(batched ? "batched" : "unbatched", precision, lanes, analysis.flops,
                              refactor_seconds(*engine, problem, lanes)));
    }
  }
  // CHOLMOD orders for itself, but is credited with our count, so that the rates compare as times.
  kernels.push_back(entry("cholmod", Precision::full, 1,
                          solve::Analysis(posed.rows(), {.thorough = true}).flops,
                          refactor_seconds(*make_cholmod_engine(posed.rows()), problem, 1)));
  return answer({{"kernels", kernels}});
}

}  // namespace

cli::Command kernel_command() {
  const auto options = std::make_shared<CaseOptions>();
  return {"kernel", "Time one factorisation by each kernel", case_flags(*options), "",
          [options] { return run(Case(*options)); }};
}

}  // namespace marzipan::bench
