// The program under mpirun.

#include <doctest/doctest.h>

#include <algorithm>
#include <csignal>
#include <random>
#include <set>
#include <thread>

#include "studies.hpp"

namespace marzipan::testing {
namespace {

auto count_errors(const Outcome& outcome) {
  return std::ranges::count_if(lines(outcome.err),
                               [](const std::string& line) { return line.starts_with("error: "); });
}

TEST_CASE("one study gives one result serially and on 2 and 3 ranks") {
  const std::string serial = undisturbed_result(kQuickStudy);
  for (const int ranks : {2, 3}) {
    const StudyFolder study(kQuickStudy);
    const Outcome outcome = Job(study.sweep(ranks == 2 ? "--threads 2" : ""), ranks).wait();
    CHECK(outcome.status == 0);
    CHECK(contains(outcome.err, "Running on " + std::to_string(ranks) + " ranks"));
    CHECK(read_file(study.result()) == serial);
  }
}

TEST_CASE("smooth and cv print the same, once, on any number of ranks") {
  for (const Words& command :
       {on_small_window("smooth", ""), on_small_window("smooth", "--sex male --json"),
        on_small_window("cv", "--folds 4"), on_small_window("cv", "--sex male --tuning once")}) {
    const std::string serial = run(command).out;
    REQUIRE_FALSE(serial.empty());
    for (const int ranks : {2, 3}) {
      const Outcome outcome = Job(command, ranks).wait();
      CHECK(outcome.status == 0);
      CHECK(outcome.out == serial);
    }
  }
}

TEST_CASE("a failure ends every rank, with one message") {
  const std::vector<std::pair<Words, int>> cases{{words("smooth absent.csv"), 2},
                                                 {words("smooth --no-such-flag"), 2},
                                                 {on_small_window("smooth", "--method l2"), 2}};
  for (const auto& [command, status] : cases) {
    const Outcome outcome = Job(command, 3).wait();
    CHECK(outcome.status == status);
    CHECK_MESSAGE(count_errors(outcome) == 1, outcome.err);
  }
}

TEST_CASE("a signal to one rank stops them all with status 75") {
  const StudyFolder study(long_study(200));
  Job job(study.sweep(), 2);
  study.await_tasks(2);
  kill(job.ranks().at(1), SIGUSR1);
  CHECK(job.wait().status == 75);
}

// Kills the whole job or one of its ranks, and checks that the journal keeps all that it had.
void kill_at_random(const StudyFolder& study, int ranks, std::mt19937& draws) {
  const std::size_t before = study.tasks_done().size();
  Job job(study.sweep("--threads 1"), ranks);
  study.await_tasks(before + 1);
  std::this_thread::sleep_for(std::chrono::milliseconds(draws() % 60));
  std::vector<pid_t> victims = job.ranks();
  if (draws() % 2 == 0) {
    victims = {victims.at(draws() % victims.size())};
  } else {
    victims.push_back(job.id());
  }
  const Words kept = study.tasks_done();
  for (const pid_t victim : victims) kill(victim, SIGKILL);
  CHECK(job.wait().status != 0);
  Words after = study.tasks_done();
  after.resize(kept.size());
  CHECK(after == kept);
}

// A fast machine gets through more than one study in 20 kills.
TEST_CASE("killed at 20 random moments, a study loses only the tasks in flight") {
  constexpr std::size_t kTasks = 200;
  const std::string settings = long_study(kTasks / 2);
  const std::string undisturbed = undisturbed_result(settings);
  std::mt19937 draws(20);
  for (int kills = 0; kills < 20;) {
    const StudyFolder study(settings);
    for (; kills < 20 && study.tasks_done().size() < kTasks * 3 / 4; ++kills)
      kill_at_random(study, 2 + kills % 2, draws);
    CHECK(Job(study.sweep(), 2).wait().status == 0);
    const Words done = study.tasks_done();
    CHECK(done.size() == kTasks);
    CHECK(std::set(done.begin(), done.end()).size() == done.size());
    CHECK(read_file(study.result()) == undisturbed);
  }
}

}  // namespace
}  // namespace marzipan::testing
