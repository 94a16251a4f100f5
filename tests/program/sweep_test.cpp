#include <doctest/doctest.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "options/values.hpp"
#include "studies.hpp"
#include "support/paths.hpp"

namespace marzipan::testing {
namespace {

using Json = nlohmann::json;

TEST_CASE("a study's scores are those of cv, and its predictions give them back" * needs_hdf5()) {
  for (const std::string tuning : {"nested", "once"}) {
    const StudyFolder study(std::string(kQuickStudy) + "seed = 7\ntuning = '" + tuning + "'\n");
    const Outcome outcome = run(study.sweep());
    REQUIRE(outcome.status == 0);
    CHECK(contains(outcome.out, "mean MAE"));
    CHECK(contains(outcome.out, "wins"));

    const std::string table = study.exported();
    CHECK(table.starts_with("population,sex,years,ages,method,weights,mse,mae,"));
    REQUIRE(lines(table).size() == 9);
    const std::string cells = study.exported("--predictions");
    const auto observed = numbers(cells, "log_observed");
    const auto predicted = numbers(cells, "log_predicted");
    REQUIRE(observed.size() == 8 * 120);
    for (std::size_t row = 0; row < 8; ++row) {
      Words flags{"--tuning", tuning};
      for (const std::string name : {"sex", "method", "weights"})
        flags = flags + Words{"--" + name, column(table, name)[row]};
      const Json alone =
          Json::parse(run(on_small_window("cv", "--folds 4 --seed 7 --json") + flags).out);
      CHECK(numbers(table, "mae")[row] == alone["mae"]);
      CHECK(numbers(table, "mse")[row] == alone["mse"]);
      double sum = 0;
      for (std::size_t cell = 120 * row; cell < 120 * (row + 1); ++cell)
        sum += std::abs(observed[cell] - predicted[cell]);
      CHECK(sum / 120 == doctest::Approx(alone["mae"].get<double>()).epsilon(1e-12));
    }
    CHECK(lines(study.exported("--sex male")).size() == 5);
    CHECK(contains(run({"info", study.result()}).out, "mean MAE"));
  }
}

TEST_CASE("a bad study file is refused with its line, before any work") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"\nmethdos = ['l1']", "line 3: there is no key 'methdos'"},
      {"methods = ['l1',\n 'l2']", "line 3: there is no method 'l2'"},
      {"windows = [{ age = '0:60' }]", "line 2: there is no key 'age'"},
      {"windows = [{ ages = '60:10' }]", "line 2: expected a range"},
      {"windows = [{ years = '1800:1810' }]", "line 2: "},
      {"populations = ['SWE']", "line 2: "},
      {"sexes = ['women']", "line 2: expected one of female, male, total"},
      {"folds = 1", "line 2: expected a whole number, 2 or more"},
      {"folds = 'absent.csv'", "line 2: there is no file"},
      {"weights = ['none', 'none']", "line 2: this list names something twice"},
      {"seed = ", "line 2: this is not valid TOML"}};
  for (const auto& [settings, message] : cases) {
    const StudyFolder study(settings);
    const Outcome outcome = run(study.sweep());
    CHECK(outcome.status == 2);
    CHECK_MESSAGE(contains(outcome.err, "study.toml, " + message), outcome.err);
    CHECK_FALSE(exists(study.journal()));
  }
  CHECK(contains(run(StudyFolder("", "absent").sweep()).err, "line 1: there is no file or folder"));
}

TEST_CASE("a dry run lists the tasks, largest first, and writes nothing") {
  const StudyFolder study("windows = [{ ages = '60:71' }, { ages = '0:71' }]\nfolds = 3\n");
  const Words listed = lines(run(study.sweep("--dry-run")).out);
  REQUIRE(listed.size() == 13);
  CHECK(contains(listed[5], "ages 0:71"));
  CHECK(contains(listed[6], "ages 60:71"));
  CHECK(contains(listed[12], "core-hours"));
  CHECK_FALSE(exists(study.journal()));
}

TEST_CASE("a task that fails is recorded with its reason, and the rest go on") {
  const TempDir folder;
  std::string rows =
      std::string(kTidyHeader) + tidy_rows("Good", "female") + "Short,female,2000,50,1,100\n";
  for (int cell = 0; cell < 64; ++cell)
    rows += "Empty,female," + std::to_string(2000 + cell / 8) + "," +
            std::to_string(50 + cell % 8) + ",0,10\n";
  const StudyFolder study(
      "methods = 'l1'\nfolds = 3\nwindows = { ages = '50:57', years = '2000:2007' }",
      folder.write("data.csv", rows));
  const Outcome outcome = run(study.sweep("--json"));
  CHECK(outcome.status == 1);
  CHECK(contains(outcome.err, "2 scores failed"));
  REQUIRE(lines(outcome.out).size() == 3);
  for (const std::string& line : lines(outcome.out)) {
    const Json score = Json::parse(line);
    const bool is_good = score["population"] == "Good";
    CHECK(score["status"] == (is_good ? "optimal" : "failed"));
    CHECK(score["mae"].is_number() == is_good);
    CHECK(score["failure"].get<std::string>().empty() == is_good);
  }
  if (kHasHdf5) CHECK(run({"info", study.result(), "--json"}).out == outcome.out);
}

TEST_CASE("a study's result in format 1 still opens whole" * needs_hdf5()) {
  const std::string file = source_dir() / "tests/io/formats/study-1.h5";
  const std::string table = run({"export", file}).out;
  CHECK(table == read_file(source_dir() / "tests/io/formats/study-1.csv"));
  CHECK(lines(run({"export", file, "--predictions"}).out).size() == 1 + 8 * 120);
}

TEST_CASE("lengths of time") {
  CHECK(options::parse_duration("90s") == 90);
  CHECK(options::parse_duration("1.5h") == 5400);
  CHECK(options::parse_duration("1:30:05") == 5405);
  for (const char* text : {"", "90", "1:30", "-1m", "0s", "h", "1:-5:00"})
    CHECK_THROWS_AS(options::parse_duration(text), InputError);
}

}  // namespace
}  // namespace marzipan::testing
