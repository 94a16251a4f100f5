// --json, and the settings that it reports back.

#include <doctest/doctest.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "program.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

using Json = nlohmann::json;

std::vector<Json> objects(const Words& arguments) {
  const Outcome outcome = run(arguments + words("--json --quiet"));
  REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  std::vector<Json> parsed;
  for (const std::string& line : lines(outcome.out)) parsed.push_back(Json::parse(line));
  return parsed;
}

Json females(const std::string& command, std::string_view flags) {
  const auto parsed = objects(on_small_window(command, flags) + words("--sex female"));
  REQUIRE(parsed.size() == 1);
  return parsed.front();
}

TEST_CASE("smooth prints one object for each sex, with every key") {
  const auto fits = objects(on_small_window("smooth", "--cohorts 1930 --periods 1995"));
  REQUIRE(fits.size() == 2);
  CHECK(fits[0].at("sex") == "female");
  CHECK(fits[1].at("sex") == "male");
  for (const Json& fit : fits) {
    CHECK(fit.at("population") == "DNK");
    CHECK(fit.at("ages") == Json{60, 71});
    CHECK(fit.at("years") == Json{1990, 1999});
    CHECK(fit.at("method") == "marcip1");
    CHECK(fit.at("weights") == "none");
    CHECK(fit.at("parameters").size() == 7);
    CHECK(fit.at("cohorts") == Json::array({1930}));
    CHECK(fit.at("periods") == Json::array({1995}));
    CHECK(fit.at("score") > 0);
    CHECK(fit.at("solver") != "auto");
    CHECK(fit.at("status") == "optimal");
    CHECK(fit.at("objective") > 0);
    CHECK(fit.at("gap") < 1e-6);
    CHECK(fit.at("iterations") > 0);
    CHECK(fit.at("missing_cells") == 0);
    CHECK(fit.at("zero_death_cells") == 0);
    CHECK(fit.at("warnings") == Json::array());
  }
}

TEST_CASE("fixed parameters come back exactly, each under its own name") {
  const Json fit = females("smooth",
                           "--lambda 0.30000000000000004,0.7,2 --cohort-penalty 5,0.1 "
                           "--period-penalty 6,0.2 --cohorts all --periods 1995,1992");
  CHECK(fit.at("parameters") == Json{{"lambda_xx", 0.1 + 0.2},
                                     {"lambda_xt", 0.7},
                                     {"lambda_tt", 2},
                                     {"lambda_cohort", 5},
                                     {"theta_cohort", 0.1},
                                     {"lambda_period", 6},
                                     {"theta_period", 0.2}});
  CHECK(fit.at("cohorts") == Json{1926, 1927, 1928, 1929, 1930, 1931, 1932});  // 8 cells or more
  CHECK(fit.at("periods") == Json{1992, 1995});
  CHECK(fit.at("score").is_null());
}

TEST_CASE("auto leaves one parameter to be tuned") {
  const Json fit = females("smooth", "--method l1 --lambda 0.5,auto,2");
  CHECK(fit.at("parameters").at("lambda_xx") == 0.5);
  CHECK(fit.at("parameters").at("lambda_xt") > 0);
  CHECK(fit.at("parameters").at("lambda_tt") == 2);
  CHECK(fit.at("score") > 0);
}

TEST_CASE("the solver and the weights reach the fit") {
  const auto fit = [](const std::string& flags) {
    return females("smooth", "--lambda 1,1,1 --cohorts none --periods none " + flags);
  };
  const Json lanes = fit("--solver lanes");
  const Json cholmod = fit("--solver cholmod");
  const Json weighted = fit("--weights poisson");
  const double objective = lanes.at("objective");
  CHECK(lanes.at("solver") == "lanes");
  CHECK(cholmod.at("solver") == "cholmod");
  CHECK(cholmod.at("objective").get<double>() == doctest::Approx(objective).epsilon(1e-6));
  CHECK(weighted.at("weights") == "poisson");
  CHECK(weighted.at("objective").get<double>() != doctest::Approx(objective).epsilon(1e-4));
}

TEST_CASE("cv reports the errors of the predictions that it writes") {
  const TempDir folder;
  const Json score = objects(on_small_window("cv", "--sex male --method l1 --lambda 1,1,1") +
                             Words{"-o", folder / "cv.csv"})
                         .at(0);
  CHECK(score.at("population") == "DNK");
  CHECK(score.at("method") == "l1");
  CHECK(score.at("tuning") == "nested");
  CHECK(score.at("folds") == 20);
  CHECK(score.at("cells") == 120);
  CHECK(score.at("solver") != "auto");
  CHECK(score.at("status") == "optimal");
  CHECK(score.at("gap") < 1e-4);

  const std::string table = read_file(folder / "cv.csv");
  const auto observed = numbers(table, "log_observed");
  const auto predicted = numbers(table, "log_predicted");
  double absolute = 0;
  double squared = 0;
  for (std::size_t row = 0; row < observed.size(); ++row) {
    absolute += std::abs(observed[row] - predicted[row]);
    squared += std::pow(observed[row] - predicted[row], 2);
  }
  CHECK(score.at("mae").get<double>() == doctest::Approx(absolute / 120).epsilon(1e-12));
  CHECK(score.at("mse").get<double>() == doctest::Approx(squared / 120).epsilon(1e-12));
}

TEST_CASE("cv takes the lattice, and tuning once") {
  const Json score = females("cv", "--method l1 --folds lattice --tuning once");
  CHECK(score.at("folds") == 5);
  CHECK(score.at("tuning") == "once");
}

TEST_CASE("missing and zero-death cells are counted") {
  const TempDir folder;
  const std::string text = std::string(kTidyHeader) + tidy_rows("X", "male") +
                           "X,male,2008,50,0,100\nX,male,2008,51,0,100\n";
  const Json fit =
      objects(Words{"smooth", folder.write("in.csv", text)} + words("--method l1 --lambda 1,1,1"))
          .at(0);
  CHECK(fit.at("zero_death_cells") == 2);
  CHECK(fit.at("missing_cells") == 6);
}

TEST_CASE("a name that is not UTF-8 still gives valid JSON") {
  const TempDir folder;
  const std::string text = std::string(kTidyHeader) + tidy_rows("Z\xFCrich", "male");
  const Json fit =
      objects(Words{"smooth", folder.write("in.csv", text)} + words("--method l1 --lambda 1,1,1"))
          .at(0);
  CHECK(fit.at("population").get<std::string>().ends_with("rich"));
}

}  // namespace
}  // namespace marzipan::testing
