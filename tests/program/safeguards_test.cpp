#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "marzipan/marzipan.hpp"
#include "program.hpp"
#include "support/paths.hpp"

namespace marzipan::testing {
namespace {

Words on_danish_boys(std::string_view flags) {
  return Words{"smooth", denmark()} + words("--sex male --ages 0:30 --years 1990:2012") +
         words(flags);
}

TEST_CASE("the summary, the JSON and the stored fit say where the safeguards acted" *
          needs_hdf5()) {
  const TempDir folder;
  const std::string file = folder / "fit.h5";
  const Outcome outcome = run(on_danish_boys("--json -o") + Words{file});
  REQUIRE(outcome.status == 0);
  CHECK(contains(outcome.err, "thin cells"));
  CHECK(contains(outcome.err, "actual/expected"));
  CHECK(!contains(outcome.err, "2004 -"));  // a cohort of a few deaths

  const auto json = nlohmann::json::parse(outcome.out);
  CHECK(json.at("safeguards") == "on");
  CHECK(json.at("search") == "gradient");
  CHECK(json.at("safeguarded").at(0).at("name") == "thin_cells");
  CHECK(json.at("actual_over_expected").get<double>() == doctest::Approx(1).epsilon(0.02));

  CHECK(nlohmann::json::parse(json_lines(load_result(file))) == json);
  CHECK(json.at("search") == "gradient");
  const std::string table = run({"export", file}).out;
  CHECK(table == run(on_danish_boys("")).out);
  CHECK(std::ranges::count(column(table, "basis"), "pooled") == json["safeguarded"][0].at("cells"));
}

TEST_CASE("--safeguards off and --search nelder-mead are obeyed and reported") {
  const auto json = nlohmann::json::parse(
      run(on_danish_boys("--safeguards off --search nelder-mead --json")).out);
  CHECK(json.at("safeguards") == "off");
  CHECK(json.at("search") == "nelder-mead");
  CHECK(json.at("safeguarded").empty());
}

TEST_CASE("a fit that was stored with no word of safeguards had none" * needs_hdf5()) {
  const auto file = source_dir() / "tests/io/formats/fit-1.h5";
  const Settings settings = settings_of(load_result(file));
  CHECK(settings.safeguards == Safeguards::off);
  CHECK(settings.search == Search::nelder_mead);
  CHECK(lines(run({"export", file}).out).front().ends_with("cell,open_age"));
}

}  // namespace
}  // namespace marzipan::testing
