// The program under launchers that do not give every rank the same command, or the right MPI.

#include <doctest/doctest.h>

#include <cstdlib>
#include <map>

#include "program.hpp"

namespace marzipan::testing {
namespace {

using Variables = std::map<std::string, std::string>;

Outcome run_with(const Variables& variables, const Words& command, int ranks = 0) {
  for (const auto& [name, value] : variables) setenv(name.c_str(), value.c_str(), 1);
  Job job(command, ranks);
  for (const auto& [name, value] : variables) unsetenv(name.c_str());
  return job.wait();
}

Words fit_of(const std::string& sex) {
  return on_small_window("smooth", "--method l1 --lambda 1,1,1 --sex " + sex);
}

TEST_CASE_FIXTURE(TempDir, "ranks with different commands each do their own") {
  for (const char* solver : {"lanes", "petsc"}) {
    const auto command = [&](const std::string& sex) {
      return fit_of(sex) + Words{"--solver", solver, "-o", path() / (sex + solver + ".csv")};
    };
    REQUIRE(Job(command("male") + and_on_another_rank() + command("female"), 2).wait().status == 0);
    for (const std::string sex : {"male", "female"}) {
      const std::string table = read_file(path() / (sex + solver + ".csv"));
      CHECK(column(table, "sex") == Words(120, sex));
      CHECK(column(table, "log_observed") == column(run(fit_of(sex)).out, "log_observed"));
    }
  }
  const auto copy = [&](const std::string& sex) {
    return Words{"import", denmark(), "--sex", sex, "-o", path() / (sex + ".csv")};
  };
  REQUIRE(Job(copy("male") + and_on_another_rank() + copy("female"), 1).wait().status == 0);
  for (const std::string sex : {"male", "female"})
    CHECK(column(read_file(path() / (sex + ".csv")), "sex").back() == sex);
}

TEST_CASE_FIXTURE(TempDir,
                  "they are refused if they would write one file, but may differ in threads") {
  const Words output{"-o", path() / "fit.csv"};
  const Words first = fit_of("male") + output + and_on_another_rank();
  const Outcome clash = Job(first + fit_of("female") + output, 1).wait();
  CHECK(clash.status == 2);
  CHECK(contains(clash.err, "different commands that both write"));
  CHECK_FALSE(std::filesystem::exists(output[1]));
  CHECK(Job(first + fit_of("male") + output + words("--threads 2"), 1).wait().status == 0);
}

TEST_CASE("a rank does not wait for ever for one that never starts MPI") {
  const Outcome outcome =
      run_with({{"MARZIPAN_MPI_WAIT", "1"}}, fit_of("male") + words(": -n 1 sleep 8"), 1);
  CHECK(outcome.status != 0);
  CHECK(contains(outcome.err, "the other ranks have not joined"));
}

TEST_CASE("another MPI's launcher is noticed, by the commands that use MPI and no others") {
  const Variables foreign{{"MV2_COMM_WORLD_SIZE", "2"}};
  const Outcome outcome = run_with(foreign, fit_of("male"));
  CHECK(outcome.status == 2);
  CHECK(outcome.out.empty());
  CHECK(contains(outcome.err, "the launcher is not of the MPI"));
  for (const Words& command : {words("--help"), words("smooth --help"), Words{"info", denmark()}}) {
    const Outcome plain = run_with(foreign, command);
    CHECK(plain.status == 0);
    CHECK(plain.out == run(command).out);
  }
}

TEST_CASE("in a step of Slurm without MPI, petsc runs, and several tasks are warned") {
  for (const std::string tasks : {"1", "2"}) {
    const Outcome outcome = run_with({{"SLURM_JOBID", "7"},
                                      {"SLURM_JOB_ID", "7"},
                                      {"SLURM_STEPID", "0"},
                                      {"SLURM_STEP_ID", "0"},
                                      {"SLURM_NODELIST", "localhost"},
                                      {"SLURM_PROCID", "0"},
                                      {"SLURM_STEP_NUM_TASKS", tasks}},
                                     fit_of("male") + words("--solver petsc"));
    CHECK_MESSAGE(outcome.status == 0, outcome.err);
    CHECK(contains(outcome.err, "each works alone") == (tasks == "2"));
  }
}

}  // namespace
}  // namespace marzipan::testing
