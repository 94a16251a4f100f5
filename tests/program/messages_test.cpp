// What the program says to a person: help, progress, summaries, notes and warnings.

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <tuple>

#include "marzipan/version.hpp"
#include "program.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

const Words kFixed = words("--method l1 --lambda 1,1,1");

void check_says(const std::string& text, const Words& parts) {
  for (const std::string& part : parts) CHECK_MESSAGE(contains(text, part), part, " in\n", text);
}

TEST_CASE("help lists the commands, and each command's flags and examples") {
  const Outcome help = run({"--help"});
  CHECK(help.status == 0);
  check_says(help.out, {"smooth", "cv", "Examples:"});
  for (const std::string command : {"smooth", "cv"}) {
    const Outcome outcome = run({command, "--help"});
    CHECK(outcome.status == 0);
    CHECK(outcome.err.empty());
    check_says(outcome.out,
               words("--population --sex --ages --years --method --weights --lambda --solver "
                     "--cohort-penalty --period-penalty --cohorts --periods --threads --seed "
                     "--json --quiet --output Examples:"));
    check_says(outcome.out, {"marzipan " + command + " data/denmark.csv"});
    CHECK(contains(outcome.out, "--folds") == (command == "cv"));
  }
}

TEST_CASE("the version is the library's") {
  const Outcome outcome = run({"--version"});
  CHECK(outcome.status == 0);
  CHECK(outcome.out == fmt::format("marzipan {}\n", version()));
}

TEST_CASE("the table goes to standard output and the summary to standard error") {
  const Words arguments = on_small_window("smooth", "--sex male --method l1 --lambda 0.5,auto,2");
  const Outcome outcome = run(arguments);
  CHECK(outcome.status == 0);
  CHECK(lines(outcome.out).size() == 1 + 120);
  check_says(outcome.err,
             {"denmark.csv", "DNK male, ages 60-71, years 1990-1999", "0 missing",
              "0 with no deaths", "tuned    lambda_xt", "fixed    lambda_xx 0.5, lambda_tt 2",
              "optimal, gap", "Took", "standard output"});
  CHECK_FALSE(contains(outcome.err, "\r"));

  const Outcome quiet = run(arguments + words("--quiet"));
  CHECK(quiet.out == outcome.out);
  CHECK(quiet.err.empty());
}

TEST_CASE("the summary puts the strongest cohort and year first") {
  std::string text = "year,age,rate\n";
  for (int year = 2000; year < 2015; ++year) {
    for (int age = 50; age < 65; ++age) {
      const double rate = 0.01 * (year - age == 1950 ? 2 : 1) * (year == 2007 ? 0.25 : 1);
      text += fmt::format("{},{},{}\n", year, age, rate);
    }
  }
  const TempDir folder;
  const Outcome outcome = run(Words{"smooth", folder.write("in.csv", text)} +
                              words("--lambda 5,5,5 --cohorts all --cohort-penalty 5,0.1 "
                                    "--periods all --period-penalty 5,0.1"));
  check_says(outcome.err, {"cohorts  1950 +0.693\n", "years    2007 -1.386\n"});
}

TEST_CASE("a long cohort is stronger than a slightly higher short one") {
  std::string text = "year,age,rate\n";
  for (int year = 2000; year < 2015; ++year) {
    for (int age = 50; age < 65; ++age) {
      const double rate = 0.01 * (year - age == 1950 ? 2 : 1) * (year - age == 1943 ? 3 : 1);
      text += fmt::format("{},{},{}\n", year, age, rate);
    }
  }
  const TempDir folder;
  const Outcome outcome = run(Words{"smooth", folder.write("in.csv", text)} +
                              words("--lambda 5,5,5 --cohorts 1943,1950 --cohort-penalty 5,0.1 "
                                    "--periods none"));
  check_says(outcome.err, {"cohorts  1950 +0.693, 1943 +1.099\n"});
}

TEST_CASE("cv says when its score is optimistic") {
  const Words arguments = on_small_window("cv", "--sex male --method l1 --folds 3");
  check_says(run(arguments + words("--tuning once")).err, {"MAE", "slightly optimistic"});
  CHECK_FALSE(contains(run(arguments).err, "optimistic"));
}

TEST_CASE("a terminal gets progress and a summary that says how to save the table") {
  const Outcome outcome = run_on_terminal(on_small_window("smooth", "--method l1"));
  CHECK(outcome.status == 0);
  check_says(outcome.out, {"%] DNK female", "] DNK male", "\r\x1b[KRead ", "add -o FILE.csv"});
  CHECK_FALSE(contains(outcome.out, "log_fitted"));
  CHECK(run_on_terminal(on_small_window("smooth", "--method l1 --quiet")).out.empty());
}

TEST_CASE("a population's name cannot give orders to the terminal") {
  const TempDir folder;
  const auto input =
      folder.write("in.csv", std::string(kTidyHeader) + tidy_rows("Å\x1b[2J\u009b\x7f.", "male"));
  for (const std::string_view flags : {"--method l1", "--method l1 --json", "--ages 0:200"}) {
    const std::string shown = run_on_terminal(Words{"smooth", input} + words(flags)).out;
    check_says(shown, {"Å"});
    for (const char* order : {"\x1b[2J", "\u009b", "\x7f"}) CHECK_FALSE(contains(shown, order));
  }
}

TEST_CASE("warnings show even with --quiet") {
  std::string text = "year,age,rate\n";
  for (int cell = 0; cell < 36; ++cell) {
    text += fmt::format("{},{},{}\n", 2000 + cell / 6, 50 + cell % 6, 0.001 * (cell % 29));
  }
  const TempDir folder;
  const Outcome outcome = run(Words{"smooth", folder.write("in.csv", text), "--quiet"} + kFixed);
  CHECK(outcome.status == 0);
  CHECK(outcome.err.starts_with("warning: "));  // a zero rate, and no exposure to go by
}

TEST_CASE("notes on the input show even with --quiet") {
  const TempDir folder;
  for (const auto& [measure, value, years] : {std::tuple{"Deaths", 10, 4}, {"Exposures", 900, 5}}) {
    std::string text = "Year Age Female Male Total\n";
    for (int cell = 0; cell < 4 * years; ++cell) {
      text += fmt::format("{0} {1} {2} {2} {3}\n", 2000 + cell / 4, cell % 4, value, 2 * value);
    }
    folder.write(fmt::format("XYZ/{}_1x1.txt", measure), text);
  }
  const Outcome outcome = run(Words{"smooth", folder / "XYZ", "--quiet"} + kFixed);
  CHECK(outcome.status == 0);
  CHECK(lines(outcome.out).size() == 1 + 2 * 16);
  check_says(outcome.err, {"note: ", "2000 to 2003"});
}

TEST_CASE("a fit that stops short is written, with a warning and status 1") {
  // Penalties this far apart are beyond double precision.
  const std::string_view flags = "--sex male --method l1 --lambda 1e30,1e-30,1e30 --quiet";
  for (const std::string command : {"smooth", "cv"}) {
    const Outcome outcome = run(on_small_window(command, flags));
    CHECK(outcome.status == 1);
    CHECK(lines(outcome.out).size() == 1 + 120);
    check_says(outcome.err, {"warning: DNK male: the solver stopped short"});
  }
}

TEST_CASE("standard output that cannot be written is a failure") {
  for (const std::string_view flags : {"", "--json"}) {
    const Outcome outcome = run_into("/dev/full", on_small_window("smooth", flags) + kFixed);
    CHECK(outcome.status == 1);
    check_says(outcome.err, {"error: ", "standard output"});
  }
}

}  // namespace
}  // namespace marzipan::testing
