#include "io/hmd_samples.hpp"

namespace marzipan::testing {
namespace {

constexpr std::string_view kTriangles =
    "2000 109 1891 1 1 2\n2000 109 1890 1 3 4\n2000 110+ . 1.5 . 1.5\n"
    "2001 109 1892 0 8 8\n2001 109 1891 0 0 0\n2001 110+ . 0 1 1\n";

std::string lexis(std::string_view what, std::string_view rows) {
  return fmt::format(
      "Utopia, Total Population, {} (Lexis triangle)\n\nYear Age Cohort Female Male Total\n{}",
      what, rows);
}

std::string life_table(std::string_view title) {
  return fmt::format(
      "{}\n\nYear Age mx qx ax lx dx Lx Tx ex\n2000 109 0.25 0.2 0.5 10 2 9 25 2.5\n"
      "2000 110+ 0.5 1 2 8 8 16 16 2\n",
      title);
}

TEST_CASE_FIXTURE(Country, "cohort data are placed at year of birth + age") {
  constexpr std::string_view kRows = "1900 0 .1 1 1\n1900 1 .2 1 1\n1901 0 .3 1 1\n1901 1 . . .\n";
  const auto titled = write("a.txt", hmd("Utopia, Death rates (cohort 1x1)", kRows));
  const auto bare = write("Mx.txt", hmd("", kRows));
  const auto tidy = write("a.csv", "year,age,rate\n1900,0,.1\n1900,1,.2\n1901,0,.3\n");
  for (const Input& input :
       {read({titled}), read({write("UTO.cMx_1x1.txt", hmd("", kRows))}),
        read({bare}, {.by_cohort = true}), read({tidy}, {.by_cohort = true})}) {
    CHECK(input.surfaces.at(0).grid == Grid{{0, 1}, {1900, 1901}});
    CHECK(same(input.surfaces.at(0).rate, {0.1, 0.3, kMissing, 0.2}));
    CHECK(has_note(input, "year of birth + age"));
  }
  const auto unstated = write("exposures.txt", hmd("", kRows));
  check_unreadable({titled, unstated}, {"exposures.txt", "--by-cohort"});
  check_unreadable(
      {write("c.txt", hmd("Utopia, Total Population, Death rates (cohort 1x1)", kCounts)),
       exposure_file},
      {"c.txt holds cohort data", "Exposures_1x1.txt holds period data"});
  check_unreadable({folder}, {"leave out --by-cohort"}, {.by_cohort = true});
  check_unreadable({write("cMx_5x1.txt", hmd("", "1900 1-4 0 0 0\n"))}, {"cohort data in groups"});
}

TEST_CASE_FIXTURE(Country, "Lexis triangles are summed into squares") {
  const Input input = read({write("a.txt", lexis("Deaths", kTriangles)), exposure_file});
  check_females(input, "UTO");
  CHECK(same(input.surfaces.at(1).deaths, {4, 8, kMissing, 1}));
  CHECK(has_note(input, "summed"));

  const std::string_view less_one = kTriangles.substr(kTriangles.find('\n') + 1);
  const Input gap = read({write("a.txt", lexis("Deaths", less_one)), exposure_file});
  CHECK(same(gap.surfaces.at(0).deaths, {kMissing, 0, 1.5, 0}));
  check_unreadable({write("a.txt", lexis("Death rates", kTriangles))}, {"cannot be summed"});
  check_unreadable({write("a.txt", lexis("Deaths", "2000 0 1990 1 1 2\n"))}, {"line 4", "1990"});
}

TEST_CASE_FIXTURE(Country, "a life table gives mx, and its title or name gives the sex") {
  const auto check = [&](const char* name, std::string_view title, Sex sex) {
    const Input input = read({write(name, life_table(title))});
    REQUIRE(input.surfaces.size() == 1);
    CHECK(input.surfaces[0].sex == sex);
    CHECK(same(input.surfaces[0].rate, {0.25, 0.5}));
    CHECK(same(input.surfaces[0].deaths, {kMissing, kMissing}));
  };
  check("a.txt", "Utopia, Total Population, Life tables (period 1x1), Females", Sex::female);
  check("fltper_1x1.txt", "Utopia, Total Population, Life tables (period 1x1), Males", Sex::male);
  check("a.txt", "Utopia, Life tables (period 1x1), Total", Sex::total);
  check("mltper_1x1.txt", "", Sex::male);
  check("a.txt", "", Sex::unstated);

  const Input input = read({write("UTO/fltper_1x1.txt", life_table("")), exposure_file});
  REQUIRE(input.surfaces.size() == 1);
  CHECK(same(input.surfaces[0].deaths, {2, 1.5}));
  CHECK(has_note(input, "UTO male is left out"));
}

TEST_CASE_FIXTURE(TempDir, "population counts are averaged, each on its own side of a change") {
  const auto died = write("d.txt", deaths("1924 0 1 1 2\n1925 0 1 1 2\n", "Utopia"));
  const auto counts = [&](std::string_view rows) {
    return write("p.txt", hmd("Utopia, Population size (abridged)", rows));
  };
  const Input input =
      read({died, counts("1924 0 10 9 9\n1925- 0 20 9 9\n1925+ 0 100 9 9\n1926 0 200 9 9\n")});
  CHECK(input.surfaces.at(0).grid.years == Range{1924, 1925});
  CHECK(same(input.surfaces.at(0).exposure, {15, 150}));
  CHECK(has_note(input, "population counts"));
  check_unreadable({died, counts("1924 0 10 9 9\n")}, {"both ends of its year"});
}

TEST_CASE_FIXTURE(Country, "groups of ages and years are kept as groups") {
  constexpr std::string_view kRows =
      "1990-1994 0 4 4 8\n1990-1994 1-4 2 2 4\n1990-1994 5+ 1 1 2\n"
      "1995-1996 0 4 4 8\n1995-1996 1-4 2 2 4\n1995-1996 5+ 3 1 4\n";
  const auto grouped = write("a.txt", deaths(kRows));
  const Input input = read({grouped, write("b.txt", exposures(kRows))});
  const Surface& surface = input.surfaces.at(0);
  CHECK(surface.grid == Grid{{0, 5}, {1990, 1996}});
  CHECK(surface.age_groups == std::vector<Range>{{0, 0}, {1, 4}, {5, 5}});
  CHECK(surface.year_groups == std::vector<Range>{{1990, 1994}, {1995, 1996}});
  CHECK(surface.deaths[surface.grid.cell(5, 1995)] == 3);
  CHECK(input.notes.empty());

  const auto shorter = write("b.txt", exposures(kRows.substr(0, kRows.find("1995-"))));
  CHECK(read({grouped, shorter}).surfaces.at(0).year_groups == std::vector<Range>{{1990, 1994}});
  const auto single = write("b.txt", exposures("1990 0 9 9 9\n1990 1-4 9 9 9\n1990 5+ 9 9 9\n"));
  check_unreadable({grouped, single}, {"do not match", "1990 to 1996 in 2 groups"});
}

TEST_CASE_FIXTURE(TempDir, "HMD files that give no death rates are refused for what they are") {
  check_unreadable(
      {write("a.txt", "Utopia, Births (1-year)\n\nYear Female Male Total\n2000 1 1 2\n")},
      {"Births", "no death rates", "Deaths_1x1.txt"});
  check_unreadable({write("E0per.txt", "Year Female Male Total\n2000 81 79 80\n")},
                   {"no Age column"});
}

}  // namespace
}  // namespace marzipan::testing
