#include <doctest/doctest.h>

#include <csignal>

#include "studies.hpp"
#include "support/paths.hpp"

namespace marzipan::testing {
namespace {

namespace fs = std::filesystem;

TEST_CASE("a journal torn at any byte resumes to the same result") {
  const StudyFolder study(kQuickStudy);
  REQUIRE(run(study.sweep()).status == 0);
  const std::string result = read_file(study.result());
  const std::string journal = read_file(study.journal());
  for (const std::size_t length : {std::size_t{0}, std::size_t{20}, journal.size() / 2,
                                   journal.size() - 2, journal.size() - 1}) {
    fs::remove(study.result());
    std::ofstream(study.journal()) << journal.substr(0, length);
    CHECK(run(study.sweep()).status == 0);
    CHECK(read_file(study.result()) == result);
    CHECK(study.tasks_done().size() == 16);
  }
}

TEST_CASE("a spoilt digit in the journal is noticed, and its task is done again") {
  const StudyFolder study(kQuickStudy);
  REQUIRE(run(study.sweep()).status == 0);
  const std::string result = read_file(study.result());
  std::string journal = read_file(study.journal());
  journal[journal.find("predicted\":[-") + 13] = '9';
  std::ofstream(study.journal()) << journal;
  CHECK(contains(run(study.sweep()).err, "1 torn or damaged line"));
  CHECK(read_file(study.result()) == result);
}

TEST_CASE("a changed study or input is never mixed in") {
  const TempDir folder;
  const std::string data =
      folder.write("data.csv", std::string(kTidyHeader) + tidy_rows("A", "male"));
  const StudyFolder study("folds = 3\n", data);
  REQUIRE(run(study.sweep()).status == 0);
  const std::string result = read_file(study.result());
  const auto check_refused = [&](const std::string& message) {
    const Outcome outcome = run(study.sweep());
    CHECK(outcome.status == 2);
    CHECK_MESSAGE(contains(outcome.err, message), outcome.err);
    CHECK(read_file(study.result()) == result);
  };
  study.rewrite("folds = 3\nseed = 2\n", data);
  check_refused("a change of seed");
  study.rewrite("folds = 3\nmethods = ['l1']\n", data);
  check_refused("a change of methods");

  study.rewrite("# only a comment\nfolds = 3\n", data);
  CHECK(run(study.sweep()).status == 0);
  CHECK(study.tasks_done().size() == 3);

  std::string changed = read_file(data);
  changed[changed.size() - 2] = '1';
  folder.write("data.csv", changed);
  check_refused("an input has changed");
  CHECK(run(study.sweep("--restart")).status == 0);
  CHECK(read_file(study.result()) != result);
}

TEST_CASE(
    "signals and the wall time stop a run with status 75, and it goes on to the same result") {
  const StudyFolder study(long_study(40));
  for (const int signal : {SIGTERM, SIGUSR1, SIGINT}) {
    const std::size_t before = study.tasks_done().size();
    Job job(study.sweep("--threads 1"));
    study.await_tasks(before + 2);
    kill(job.id(), signal);
    const Outcome outcome = job.wait();
    CHECK(outcome.status == 75);
    CHECK(contains(outcome.err, "Run the same command again"));
  }
  CHECK(run(study.sweep("--threads 1 --wall-time 0.1s")).status == 75);
  CHECK_FALSE(exists(study.result()));
  CHECK(run(study.sweep()).status == 0);
  CHECK(study.tasks_done().size() == 80);
  CHECK(read_file(study.result()) == undisturbed_result(long_study(40)));
}

TEST_CASE("two runs cannot write one result at once") {
  const StudyFolder study(long_study(100));
  const Job first(study.sweep("--threads 1"));
  study.await_tasks(1);
  kill(first.id(), SIGSTOP);
  const Outcome second = run(study.sweep("--restart"));
  kill(first.id(), SIGCONT);
  CHECK(second.status == 2);
  CHECK(contains(second.err, "another run is writing"));
  CHECK_FALSE(study.tasks_done().empty());
}

TEST_CASE("parts merge into the result of the whole") {
  const StudyFolder study(kQuickStudy);
  Job first(study.sweep("--part 1/3"));
  CHECK(run(study.sweep("--part 3/3")).status == 0);
  CHECK(first.wait().status == 0);
  CHECK_FALSE(exists(study.result()));
  CHECK(run(study.sweep("--part 2/3")).status == 0);
  CHECK(read_file(study.result()) == undisturbed_result(kQuickStudy));
  CHECK(run(study.sweep("--part 4/3")).status == 2);
}

TEST_CASE("a journal in format 1 still resumes, with no task done again" * needs_hdf5()) {
  const StudyFolder study(kQuickStudy);
  fs::copy_file(source_dir() / "tests/io/formats/study-1.journal", study.journal());
  CHECK(run(study.sweep()).status == 0);
  CHECK(study.tasks_done().size() == 16);
  CHECK(study.exported() == read_file(source_dir() / "tests/io/formats/study-1.csv"));
}

TEST_CASE("a journal in format 1 goes on under the rules that it began with" * needs_hdf5()) {
  const Words whole = lines(read_file(source_dir() / "tests/io/formats/study-1.journal"));
  const StudyFolder study(kQuickStudy);
  const auto begin = [&] {
    std::ofstream(study.journal()) << whole[0] << '\n' << whole[1] << '\n';
  };
  begin();
  REQUIRE(run(study.sweep()).status == 0);
  const auto before = numbers(read_file(source_dir() / "tests/io/formats/study-1.csv"), "mae");
  const auto after = numbers(study.exported(), "mae");
  const StudyFolder stated(std::string(kQuickStudy) +
                           "safeguards = 'off'\nsearch = 'nelder-mead'\n");
  REQUIRE(run(stated.sweep()).status == 0);
  const auto anew = numbers(stated.exported(), "mae");
  REQUIRE(after.size() == before.size());
  for (std::size_t i = 0; i < after.size(); ++i) {
    CHECK(after[i] == doctest::Approx(before[i]).scale(0).epsilon(0.02));  // on any processor
    CHECK(after[i] == doctest::Approx(anew[i]).scale(0).epsilon(0.02));
  }
  CHECK(contains(read_file(study.result()), R"("safeguards":"off")"));
  CHECK(contains(read_file(study.result()), R"("search":"nelder-mead")"));

  begin();
  study.rewrite(std::string(kQuickStudy) + "safeguards = 'on'\n");
  CHECK(contains(run(study.sweep()).err, "a change of safeguards"));
  CHECK(run(study.sweep("--restart")).status == 0);
}

}  // namespace
}  // namespace marzipan::testing
