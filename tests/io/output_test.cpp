#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "io/csv.hpp"
#include "io/formats.hpp"
#include "io/refusal.hpp"
#include "io/samples.hpp"
#include "support/build.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

namespace fs = std::filesystem;

constexpr const char* kFitCsv =
    "population,sex,year,age,log_observed,log_fitted,log_smooth,cohort_effect,period_effect,"
    "residual,fitted_rate,cell,open_age\n"
    "AAA,female,2000,98,-2,0,-0.5,0.5,0,-2,1,observed,0\n"
    "AAA,female,2000,99,,0,0.30000000000000004,0,-0.30000000000000004,,1,missing,1\n"
    "AAA,female,2001,98,,0,0,0,0,,1,zero_deaths,0\n"
    "AAA,female,2001,99,-0.75,0,-1e-300,1e-300,0,-0.75,1,observed,1\n";

void write_fit(const fs::path& path) {
  const Dataset fit = sample_result("fit", {fit_part()});
  if (!path.empty()) return write(fit, path);
  io::OutputFile standard_output(path);
  io::write_csv(standard_output, fit);
  standard_output.commit();
}

auto count_files(const TempDir& folder) {
  return std::distance(fs::directory_iterator(folder.path()), fs::directory_iterator());
}

// Writing then fails part of the way through, as on a full disk. Returns the error's message.
std::string write_with_little_room(const fs::path& path) {
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit little{.rlim_cur = 100, .rlim_max = usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &little);
  std::string message;
  try {
    write_fit(path);
  } catch (const std::system_error& error) {
    message = error.what();
  }
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  return message;
}

template <class Action>
void with_stdout_in(const fs::path& file, const Action& action) {
  std::fflush(stdout);
  const int usual = dup(STDOUT_FILENO);
  const int other = open(file.c_str(), O_WRONLY);
  dup2(other, STDOUT_FILENO);
  action();
  std::clearerr(stdout);
  dup2(usual, STDOUT_FILENO);
  close(other);
  close(usual);
}

TEST_CASE_FIXTURE(TempDir, "a fit as CSV has exact numbers, by year and then age") {
  write_fit(path() / "fit.CSV");
  CHECK(read_file(path() / "fit.CSV") == kFitCsv);
  CHECK(count_files(*this) == 1);
}

TEST_CASE_FIXTURE(TempDir, "a column that is added reaches each format, after the old ones") {
  Dataset fit = sample_result("fit", {fit_part()});
  fit.parts[0].columns.push_back({"new", {1, 2, 3, 0.5}});
  if (kHasHdf5) {
    marzipan::write(fit, path() / "fit.h5");
    fit = load_result(path() / "fit.h5");
  }
  marzipan::write(fit, path() / "fit.csv");
  CHECK(read_file(path() / "fit.csv").find(",cell,open_age,new\n") != std::string::npos);
  CHECK(read_file(path() / "fit.csv").ends_with(",observed,1,0.5\n"));
}

TEST_CASE_FIXTURE(TempDir, "a validation as CSV has only the cells that were held out") {
  Part result = validation_part();
  result.surface.population = "=A,1";
  result.surface.sex = Sex::unstated;
  marzipan::write(sample_result("cv", {result}), path() / "cv.csv");
  CHECK(read_file(path() / "cv.csv") ==
        "population,sex,year,age,fold,log_observed,log_predicted,cell,open_age\n"
        "\"'=A,1\",,2000,98,1,-2,-2.5,observed,0\n"
        "\"'=A,1\",,2000,99,2,,-1,missing,1\n"
        "\"'=A,1\",,2001,99,2,-0.75,-0.25,observed,1\n");
}

TEST_CASE_FIXTURE(TempDir, "an empty path means standard output, where a failure is an error") {
  const fs::path captured = write("stdout", "");
  with_stdout_in(captured, [] { write_fit(""); });
  CHECK(read_file(captured) == kFitCsv);
  std::string message;
  with_stdout_in(captured, [&] { message = write_with_little_room(""); });
  CHECK(message.starts_with("cannot write to standard output"));
}

TEST_CASE("a failed write leaves the old file and nothing else") {
  for (const char* name : {"fit.csv", kHasHdf5 ? "fit.h5" : "fit.CSV"}) {
    const TempDir folder;
    const fs::path file = folder.write(name, "old");
    CHECK(write_with_little_room(file).find(name) != std::string::npos);
    CHECK(read_file(file) == "old");
    CHECK(count_files(folder) == 1);
  }
}

TEST_CASE_FIXTURE(TempDir, "replacing a file keeps its permissions and the links to it") {
  const fs::perms owner_only = fs::perms::owner_read | fs::perms::owner_write;
  const fs::path file = write("fit.csv", "old");
  fs::permissions(file, owner_only);
  fs::create_symlink(file, path() / "link.csv");
  write_fit(path() / "link.csv");
  CHECK(read_file(file) == kFitCsv);
  CHECK(fs::status(file).permissions() == owner_only);
}

TEST_CASE_FIXTURE(TempDir, "the output path is checked without leaving a trace") {
  const fs::path input = write("in.csv", "data");
  io::check_output(path() / "new.csv", {input});
  CHECK(count_files(*this) == 1);

  fs::create_symlink(input, path() / "link.csv");
  fs::create_directory(path() / "folder.csv");
  const auto check = [&](const char* name, Words words) {
    check_refusal([&] { io::check_output(path() / name, {input}); }, words);
  };
  check("fit.xlsx", {"fit.xlsx", ".csv or .h5"});
  check("none/fit.csv", {"No such file", "choose a folder"});
  check("folder.csv", {"not an ordinary file"});
  check("./in.csv", {"overwrite the input"});
  check("link.csv", {"overwrite the input"});
}

}  // namespace
}  // namespace marzipan::testing
