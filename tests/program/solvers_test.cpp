// The solvers that work across ranks, through the program.

#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "program.hpp"
#include "support/numbers.hpp"

namespace marzipan::testing {
namespace {

using Json = nlohmann::json;

constexpr std::string_view kFixed =
    "--lambda 0.5,0.3,0.2 --cohort-penalty 5,0.1 --period-penalty 2,0.1 --cohorts all --periods "
    "all --weights poisson --json";

Json answer(const Words& command, int ranks = 0) {
  const Outcome outcome = Job(command, ranks).wait();
  REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  return Json::parse(outcome.out);
}

TEST_CASE(
    "petsc and admm reach the optimum on 1 to 7 ranks, with awkward cells and more ranks than "
    "years") {
  const TempDir folder;
  const std::string data =
      folder.write("data.csv", std::string(kTidyHeader) + tidy_rows("X", "male") +
                                   "X,male,2000,58,0,100\nX,male,2001,58,0,90000\nX,male,2002,58,,"
                                   "\nX,male,2005,58,700,50000\n");
  for (const char* years : {"2000:2007", "2000:2001"}) {
    const Words command = Words{"smooth", data, "--years", years} + words(kFixed);
    const double optimum = answer(command + words("--solver cholmod"))["objective"];
    for (const int ranks : {0, 2, 3, 4, 7}) {
      for (const auto& [solver, gap] : {std::pair{"petsc", 1e-7}, {"admm", 1e-4}}) {
        const Json fit = answer(command + Words{"--solver", solver}, ranks);
        CHECK(fit["solver"] == solver);
        CHECK(fit["objective"].get<double>() == near(optimum, gap));
      }
    }
  }
}

TEST_CASE("both tune and cross-validate on several ranks") {
  const Words command =
      Words{"cv", denmark()} + words(
                                   "--sex male --ages 60:68 --years 1990:1997 --method l1 --lambda "
                                   "auto,0.5,0.5 --folds 2 --json");
  const double error = answer(command)["mae"];
  for (const char* solver : {"petsc", "admm"})
    CHECK(answer(command + Words{"--solver", solver}, 2)["mae"].get<double>() == near(error, 0.05));
}

TEST_CASE("petsc tunes by the gradient, to the penalties that cholmod finds") {
  const Words command =
      on_small_window("smooth", "--sex male --cohorts 1930 --periods 1995 --json");
  const Json plain = answer(command + words("--solver cholmod"));
  const Json split = answer(command + words("--solver petsc"), 3);
  CHECK(split["search"] == "gradient");
  CHECK(split["objective"].get<double>() == near(plain["objective"].get<double>(), 1e-4));
}

TEST_CASE("PETSc's options pass through") {
  const Words command = on_small_window("smooth", "--sex male --method l1 --lambda 1,1,1 --json");
  const Outcome outcome = Job(command + words("-ksp_type cg --solver petsc -log_view"), 2).wait();
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.out, "VecTDot"));
  const std::string log = outcome.out.substr(outcome.out.find("MatCholFctrSym"));
  CHECK(words(log).at(1) == "1");
  CHECK(contains(run(command + words("-log_view")).err, "it was not used"));
}

TEST_CASE(
    "a failure in PETSc is one message, and a limit or an inexact solve is an honest status") {
  const Words command = on_small_window("smooth", "--sex male --method l1 --lambda 1,1,1 --json");
  const Outcome failed = Job(command + words("--solver petsc -ksp_type nonsense"), 3).wait();
  CHECK(failed.status == 1);
  CHECK(contains(failed.err, "nonsense"));
  CHECK(failed.err.find("error: ") == failed.err.rfind("error: "));
  CHECK_FALSE(contains(failed.err, "PETSC ERROR"));

  const double optimum = answer(command)["objective"];
  for (const char* flags :
       {"--solver petsc --max-iterations 3", "--solver admm --max-iterations 3",
        "--solver admm --max-iterations 300 -ksp_type cg -pc_type jacobi -ksp_max_it 2"}) {
    const Outcome outcome = Job(command + words(flags), 2).wait();
    const Json fit = Json::parse(outcome.out);
    CHECK(outcome.status == 1);
    CHECK(fit["status"] == "iteration_limit");
    CHECK(fit["objective"].get<double>() * (1 - fit["gap"].get<double>()) <= optimum);
  }
}

}  // namespace
}  // namespace marzipan::testing
