#include <cmath>

#include "io/tables.hpp"
#include "support/paths.hpp"

namespace marzipan::testing {
namespace {

TEST_CASE("columns go by their usual names, or by those that are given") {
  const Surface usual = table_surface("Country,Gender,YEAR,Age,Dx,Ex\nOz,F,2000,3,2,8\n");
  CHECK(usual.population == "Oz");
  CHECK(usual.sex == Sex::female);
  CHECK(usual.rate == std::vector{0.25});

  const char* text = "Yil;Yas;sex;mx\n2000;3;2;0,25\n";
  check_bad_table(text, {"\"age\"", "--columns"});
  ReadOptions options{.columns = {{"year", "Yil"}, {"age", "yas"}}};
  check_bad_table(text, {"sex \"2\"", "female=CODE"}, options);
  options.columns["female"] = "2";
  CHECK(table_surface(text, options).sex == Sex::female);
  CHECK(table_surface(text, options).grid == Grid{{3, 3}, {2000, 2000}});
  options.columns["deaths"] = "Tote";
  check_bad_table(text, {"no column \"Tote\""}, options);
  check_bad_table(text, {"\"yaer\""}, {.columns = {{"yaer", "Yil"}}});
}

TEST_CASE("in a life table, dx and ex are not deaths and exposure") {
  for (const char* text : {"age,mx,lx,dx,ex\n0,0.25,1000,200,70\n", "age,mx,ex\n0,0.25,70\n"}) {
    CHECK(table_surface(text).rate == std::vector{0.25});
    CHECK(same(table_surface(text).exposure, {kMissing}));
  }
  check_bad_table("age,dx,ex\n0,2,8\n", {"life table", "--columns"});
  const ReadOptions counts{.columns = {{"deaths", "dx"}, {"exposure", "ex"}}};
  CHECK(table_surface("age,dx,ex\n0,2,8\n", counts).rate == std::vector{0.25});
}

TEST_CASE("Population may be a name or a count") {
  CHECK(table_surface("population,age,deaths,exposure\n250,0,2,8\n").population == "250");
  const Input counted = read_table_text("State,Age,Deaths,Population\nOz,0,2,8\n");
  CHECK(counted.surfaces.at(0).population == "Oz");
  CHECK(counted.surfaces.at(0).rate == std::vector{0.25});
  CHECK(is_noted(counted, "taken for the exposure"));
}

TEST_CASE("the sexes may stand side by side") {
  const Input both = read_table_text("age,Male deaths,exposure_m,mx_f\n0,2,8,0.5\n");
  REQUIRE(both.surfaces.size() == 2);
  CHECK(both.surfaces[0].rate == std::vector{0.5});
  CHECK(both.surfaces[1].rate == std::vector{0.25});
  const char* text = "country,age,Women,Men\nOz,0,0.5,0.25\n";
  check_bad_table(text, {"--holds"});
  CHECK(table_surface(text, {.sexes = {Sex::male}, .holds = {Measure::rate}}).rate[0] == 0.25);
}

TEST_CASE("only plain values and log rates may be negative") {
  const Surface values = table_surface("age,value\n0,-2\n1,\n");
  CHECK(values.grid == Grid{{0, 1}, {0, 0}});
  CHECK(same(values.value, {-2, kMissing}));
  check_bad_table("age,rate\n0,-2\n", {"line 2", "--log-rates"});
  CHECK(table_surface("age,rate\n0,-2\n", {.log_rates = true}).rate[0] == std::exp(-2.0));
  check_bad_table("age,deaths,exposure\n0,-2,8\n", {"negative"}, {.log_rates = true});
}

TEST_CASE("span columns give the widths of groups") {
  const Surface surface = table_surface(
      "year,age,rate,open_age,age_span,year_span\n1990,0,0.1,0,1,5\n1990,1,0.2,0,4,5\n"
      "1990,5,0.3,1,,5\n");
  CHECK(surface.age_groups == std::vector<Range>{{0, 0}, {1, 4}, {5, 5}});
  CHECK(surface.year_groups == std::vector<Range>{{1990, 1994}});
  check_bad_table("age,rate,age_span\n1-4,0.1,5\n", {"age_span \"5\""});
}

TEST_CASE("a CDC WONDER export says what is passed over") {
  const Input input = read_table_text(
      "\"Notes\"\t\"Single-Year Ages\"\t\"Year\"\tDeaths\tPopulation\tCrude Rate\n"
      "\t\"< 1 year\"\t\"2001\"\t20\t80\t25000.0\n"
      "\"Total\"\t\"< 1 year\"\t\t20\t80\t25000.0\n"
      "\t\"1 year\"\t\"2001\"\tSuppressed\t70\tSuppressed\n"
      "\t\"2+ years\"\t\"2001\"\t30\tNot Applicable\tNot Applicable\n"
      "\t\"Not Stated\"\t\"2001\"\t11\tNot Applicable\tNot Applicable\n"
      "\"---\"\n\"Dataset: made up\"\n\"2020\"\n");
  CHECK(same(input.surfaces.at(0).deaths, {20, kMissing, 30}));
  CHECK(same(input.surfaces.at(0).rate, {0.25, kMissing, kMissing}));
  for (const char* words : {"2 in all", "Crude Rate", "line 7"}) CHECK(is_noted(input, words));
}

TEST_CASE("a matrix reads the same either way about, and as R writes it") {
  for (const char* text : {"\"\",\"2000\",\"2001\"\n\"109\",0.1,0.2\n\"110+\",0.3,0.4\n",
                           "\"2000\" \"2001\"\n\"109\" 0.1 0.2\n\"110+\" 0.3 0.4\n",
                           "     2000 2001\n109   0.1  0.2\n110+  0.3  0.4\n",
                           ",2000,,2001\n109,0.1,,0.2\n110+,0.3,,0.4\n",
                           "Age,X2000,X2001\n109,0.1,0.2\n110+,0.3,0.4\n",
                           "Year;109;110+\n2001;0,2;0,4\n2000;0,1;0,3\n"}) {
    const Surface surface = table_surface(text, {}, "mx.csv");
    CHECK(surface.grid == Grid{{109, 110}, {2000, 2001}});
    CHECK(surface.last_age_is_open);
    CHECK(surface.rate == std::vector{0.1, 0.2, 0.3, 0.4});
  }
}

TEST_CASE("a matrix that is in doubt asks for a flag") {
  check_bad_table(",2000\n0,0.5\n", {"--holds"});
  check_bad_table("Deaths per 1000\n,2000\n0,0.5\n", {"--holds"});
  CHECK(table_surface("Death rates, males\n,2000\n0,0.5\n").sex == Sex::male);
  ReadOptions options{.holds = {Measure::value}};
  check_bad_table(",1,2\n7,0.5,0.25\n", {"--rows"}, options);
  options.ages_in_rows = false;
  CHECK(table_surface(",1,2\n7,0.5,0.25\n", options).grid == Grid{{1, 2}, {7, 7}});
}

TEST_CASE("plain values need no labels") {
  const ReadOptions options{.holds = {Measure::value}};
  const Surface surface = table_surface("NA 2 3\n4 5 -6\n", options);
  CHECK(surface.grid == Grid{{0, 1}, {0, 2}});
  CHECK(same(surface.value, {kMissing, 2, 3, 4, 5, -6}));
  check_bad_table("1 2 3\n4 5 6\n", {"--holds value"});
  check_bad_table("\"\",V1,V2\n1,0.5,0.5\n", {"looks like a header"}, options);
  check_bad_table("0,2000,2001\n1,0.5,0.5\n", {"looks like a header"}, options);
  check_bad_table(",2000,NaN\n1,0.5,0.5\n", {"looks like a header"}, options);
  check_bad_table("1,2\n,\n3,4\n", {"line 2", "NA"}, options);
}

TEST_SUITE("real-data") {
  TEST_CASE("CDC WONDER") {
    const Input input = read({shared_dir() / "layouts/USA.cdc-wonder.txt"});
    REQUIRE(input.surfaces.size() == 2);
    const Surface& female = input.surfaces[0];
    CHECK(female.grid == Grid{{0, 100}, {2001, 2020}});
    CHECK(female.last_age_is_open);
    CHECK(female.rate[0] == 12091.0 / 1962905);
    CHECK(female.deaths[female.grid.cell(85, 2001)] == 42049);
    CHECK(std::isnan(female.rate[female.grid.cell(85, 2001)]));
  }

  TEST_CASE("a life table of the USMDB") {
    const Surface surface = read({shared_dir() / "layouts/USMDB.WY_fltper_1x1.csv"}).surfaces.at(0);
    CHECK(surface.population == "WY");
    CHECK(surface.grid == Grid{{0, 110}, {1959, 2017}});
    CHECK(surface.rate[0] == 0.02205);
    CHECK(std::isnan(surface.deaths[0]));
  }

  TEST_CASE("a matrix of exposures, with a matrix of deaths") {
    const TempDir folder;
    const Input input =
        read({shared_dir() / "layouts/AUS.exposures.wide.csv", folder.write("AUS.deaths.csv", [] {
                std::string text = ",1921,1922\n";
                for (int age = 0; age < 110; ++age) {
                  text += std::to_string(age) + ",0,0\n";
                }
                return text + "110+,0,0\n";
              }())});
    CHECK(input.surfaces.at(0).population == "AUS");
    CHECK(input.surfaces.at(0).exposure.at(1) == 67443.19);
    CHECK(input.surfaces.at(0).exposure.back() == 1.24);
  }

  TEST_CASE("a table with no year") {
    const Surface surface = read({shared_dir() / "tables/rieder-table1.csv"}).surfaces.at(0);
    CHECK(surface.grid == Grid{{20, 65}, {0, 0}});
    CHECK(surface.rate.back() == 0.01);
  }
}

}  // namespace
}  // namespace marzipan::testing
