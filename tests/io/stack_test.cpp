#include <cmath>

#include "io/hmd_samples.hpp"

namespace marzipan::testing {
namespace {

struct Files : TempDir {
  // The same values at six ages.
  std::filesystem::path table(std::string_view columns, std::string_view values,
                              int age = 40) const {
    std::string text = fmt::format("year,age,{}\n", columns);
    for (int i = 0; i < 6; ++i) text += fmt::format("2000,{},{}\n", age + i, values);
    return write("in.csv", text);
  }
};

double first_rate(const std::filesystem::path& file, const ReadOptions& options = {}) {
  return read({file}, options).surfaces.at(0).rate.at(0);
}

TEST_CASE_FIXTURE(Files, "rates per 1,000 are noticed by their level") {
  check_unreadable({table("rate", "2.5")}, {"in.csv", "2.5", "--rates-per 1000"});
  check_unreadable({table("rate", "250", 95)}, {"--rates-per 1000"});
  CHECK(first_rate(table("rate", "2.5"), {.rates_per = 1000}) == 0.0025);
  CHECK(first_rate(table("rate", "2.5"), {.rates_per = 1}) == 2.5);
  CHECK(first_rate(table("rate", "2.5", 104)) == 2.5);
}

TEST_CASE_FIXTURE(Files, "rates per 1,000 are noticed against deaths and exposure") {
  const auto file = table("deaths,exposure,rate", "2,8000,0.25");
  check_unreadable({file}, {"--rates-per 1000 "});
  CHECK(read({file}, {.rates_per = 1000}).notes.empty());
  check_unreadable({table("deaths,exposure,rate", "2,8000,25")}, {"--rates-per 100000 "});
  check_unreadable({table("deaths,exposure", "2,8000")}, {"leave out --rates-per"},
                   {.rates_per = 1000});
}

TEST_CASE_FIXTURE(Files, "log rates are noticed") {
  for (const auto& file : {table("rate", "-4"), write("Mx.txt", hmd("", "2000 0 -4 -4 -4\n"))}) {
    check_unreadable({file}, {"--log-rates"});
    CHECK(first_rate(file, {.log_rates = true}) == std::exp(-4.0));
  }
  check_unreadable({table("rate", "900")}, {"too large"}, {.log_rates = true});
}

TEST_CASE_FIXTURE(Files, "measures that disagree beyond rounding are noted, and kept") {
  CHECK(read({table("deaths,exposure,rate", "100,3000,0.033")}).notes.empty());
  const Input input = read({table("deaths,exposure,rate", "100,3000,0.036")});
  CHECK(has_note(input, "not deaths / exposure in 6 of its cells"));
  CHECK(input.surfaces.at(0).rate.at(0) == 0.036);
  CHECK(input.surfaces.at(0).deaths.at(0) == 100);
}

TEST_CASE_FIXTURE(Files, "swapped deaths and exposures are noticed") {
  check_unreadable({table("deaths,exposure", "3000,100")}, {"swapped", "--holds"});
  CHECK(first_rate(table("deaths,exposure", "3,1", 104)) == 3);
}

TEST_CASE_FIXTURE(Files, "a single sex or population names an input that states none") {
  const ReadOptions options{.population = "Oz", .sexes = {Sex::male}};
  const Surface named = read({table("rate", "0.5")}, options).surfaces.at(0);
  CHECK((named.population == "Oz" && named.sex == Sex::male));
  check_unreadable({table("rate", "0.5")}, {"does not state a sex"},
                   {.sexes = {Sex::female, Sex::male}});

  const auto mixed = write(
      "in.csv", "population,sex,year,age,rate\n,m,2000,0,.1\nOz,,2000,0,.2\nOz,m,2000,0,.3\n");
  CHECK(read({mixed}, options).surfaces.size() == 1);
  CHECK(first_rate(mixed, options) == 0.3);
}

TEST_CASE_FIXTURE(Country, "a nameless matrix joins the only other population") {
  const auto matrix = write("exposures.csv", ",2000,2001\n109,8,4\n110+,3,0\n");
  ReadOptions options{.holds = {Measure::deaths, Measure::exposure}};
  check_unreadable({deaths_file, matrix}, {"no stated sex", "--sex"}, options);
  options.sexes = {Sex::female};
  options.population = "Utopia";
  const Input input = read({deaths_file, matrix}, options);
  check_females(input, "UTO");
  CHECK(has_note(input, "taken to be of \"UTO\""));
  CHECK(read({folder, write("in.csv", "year,age,rate\n2000,0,0.5\n")}).surfaces.size() == 4);
}

TEST_CASE_FIXTURE(TempDir, "plain values make a surface with no measures") {
  const auto file = write("a.txt", hmd("", "2000 0 -7 1 1\n2000 1 900 1 1\n"));
  const Surface surface = read({file}, {.holds = {Measure::value}}).surfaces.at(0);
  CHECK(same(surface.value, {-7, 900}));
  CHECK(same(surface.rate, {kMissing, kMissing}));
}

TEST_CASE_FIXTURE(Country, "a window leaves whole the axis that it does not name") {
  const Surface surface = read({folder}, {.years = Range{2001, 2001}}).surfaces.at(0);
  CHECK(surface.grid == Grid{{109, 110}, {2001, 2001}});
  CHECK(surface.last_age_is_open);
  check_unreadable({folder}, {"109 to 110+"}, {.ages = Range{0, 120}});
}

}  // namespace
}  // namespace marzipan::testing
