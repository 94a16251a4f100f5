// The library inside another program.

#include <dlfcn.h>
#include <omp.h>

#include <csignal>
#include <future>
#include <thread>

#include "marzipan/marzipan.hpp"
#include "support/build.hpp"
#include "support/paths.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

Dataset danes(Range ages = {40, 79}) {
  return load({source_dir() / "data/denmark.csv"}, {.ages = ages, .years = Range{1995, 2009}});
}

TEST_CASE("a job leaves the host's BLAS, OpenMP and signal handlers as they were") {
  const auto set_blas =
      reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT, "openblas_set_num_threads"));
  const auto get_blas =
      reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, "openblas_get_num_threads"));
  if (set_blas != nullptr) set_blas(2);
  omp_set_num_threads(3);
  omp_set_max_active_levels(1);
  const auto state = [&] {
    std::vector<std::intptr_t> all{omp_get_max_threads(), omp_get_max_active_levels(),
                                   get_blas == nullptr ? 0 : get_blas()};
    for (const int signal : {SIGINT, SIGTERM, SIGUSR1, SIGSEGV, SIGPIPE, SIGXFSZ}) {
      struct sigaction action {};
      sigaction(signal, nullptr, &action);
      all.push_back(reinterpret_cast<std::intptr_t>(action.sa_handler));
    }
    return all;
  };
  const auto before = state();
  for (const char* solver : {"lanes", "cholmod"})
    smooth(danes({60, 69}), {.method = "l1", .solver = solver}, {.threads = 4});
  life_tables(smooth(danes(), {.method = "adaptive"}));
  CHECK(state() == before);
}

TEST_CASE_FIXTURE(TempDir, "two threads may each run jobs at once") {
  const auto work = [&](const std::string& name) {
    const std::filesystem::path file = path() / stored_as(name);
    std::string all;
    for (const char* method : {"marcip1", "adaptive", "pspline"}) {
      marzipan::write(smooth(danes(), {.method = method}), file);
      all += read_file(file) + json_lines(life_tables(load_rates({file})));
    }
    return all;
  };
  const std::string alone = work("alone");
  auto other = std::async(std::launch::async, work, "other");
  CHECK(work("own") == alone);
  CHECK(other.get() == alone);
}

TEST_CASE("progress comes on the calling thread, and ends at 1") {
  const auto caller = std::this_thread::get_id();
  bool strayed = false;
  double last = 0;
  const Progress note = [&](std::string_view, double done) {
    strayed |= std::this_thread::get_id() != caller;
    last = done;
  };
  cross_validate(danes(), {.method = "l1"}, {.folds = {.count = 4}},
                 {.threads = 2, .progress = note});
  CHECK_FALSE(strayed);
  CHECK(last == doctest::Approx(1));
}

// Left alone, each would run for minutes.
TEST_CASE_FIXTURE(TempDir,
                  "a job can be cancelled once it is under way, and the next is unharmed") {
  const Dataset whole = load({source_dir() / "data/denmark.csv"});
  const Dataset fit = smooth(danes(), {.method = "adaptive"});
  const auto study = write("study.toml", "simulation = {replicates = 300}\nsearch = 'nelder-mead'");
  const auto soon = [] {
    return Context{.cancelled = [asked = 0]() mutable { return ++asked > 3; }};
  };
  for (const char* method : {"marcip1", "adaptive"}) {
    CHECK_THROWS_AS(cross_validate(whole, {.method = method}, {.folds = {.count = 500}}, soon()),
                    Cancelled);
  }
  CHECK_THROWS_AS(smooth(whole, {.solver = "cholmod", .search = Search::nelder_mead}, soon()),
                  Cancelled);
  CHECK_THROWS_AS(draw(fit, 0, 1'000'000, 1, soon()), Cancelled);
  const auto journal = path() / "scores.csv.journal";
  const Context once_begun{.cancelled = [&] { return std::filesystem::exists(journal); }};
  CHECK_THROWS_AS(sweep(study, path() / "scores.csv", {}, once_begun), Cancelled);
  CHECK(read_file(journal).find("cancelled") == std::string::npos);
  CHECK(json_lines(smooth(danes(), {.method = "adaptive"})) == json_lines(fit));
}

}  // namespace
}  // namespace marzipan::testing
