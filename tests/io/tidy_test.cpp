#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <numeric>

#include "io/refusal.hpp"
#include "io/samples.hpp"
#include "io/text/csv_names.hpp"
#include "support/paths.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

Input read_text(std::string_view text, const ReadOptions& options = {}) {
  const TempDir folder;
  return read({folder.write("in.csv", text)}, options);
}

Surface only_surface(std::string_view text) {
  const Input input = read_text(text);
  REQUIRE(input.surfaces.size() == 1);
  return input.surfaces.front();
}

void check_bad(std::string_view text, Words words, const ReadOptions& options = {}) {
  check_refusal([&] { read_text(text, options); }, words);
}

TEST_CASE("any two measures give the third") {
  for (const char* text :
       {"year,age,deaths,exposure\n2000,0,2,8", "rate,age,year,exposure\n0.25,0,2000,8",
        "year,age,deaths,rate\n2000,0,2,2.5e-1", "year,age,deaths,exposure,rate\n2000,0,,8,0.25"}) {
    const Surface surface = only_surface(text);
    CHECK(same(surface.deaths, {2}));
    CHECK(same(surface.exposure, {8}));
    CHECK(same(surface.rate, {0.25}));
  }
}

TEST_CASE("what the measures do not define stays missing") {
  const Surface rates =
      only_surface("year,age,rate\n2000,0,1.5\n2000,1,NA\n2000,2,.\n2000,3,NaN\n");
  CHECK(rates.population.empty());
  CHECK(rates.sex == Sex::unstated);
  CHECK(same(rates.rate, {1.5, kMissing, kMissing, kMissing}));
  CHECK(same(rates.deaths, std::vector(4, kMissing)));
  CHECK(same(only_surface("year,age,deaths,rate\n2000,0,0,0").exposure, {kMissing}));
  CHECK(same(only_surface("year,age,deaths,exposure\n2000,0,1,0").rate, {kMissing}));
}

TEST_CASE("order, case, quotes, line ends and unknown columns change nothing") {
  for (const char* text :
       {"\xef\xbb\xbfYEAR,Age,Rate\r\n2001,1,4\r\n,,\r\n2000,1,3\r\n\r\n2001,0,2\r\n2000,0,1\r\n",
        "year, age, rate\r2000, 0, 1\r2001, 0, 2\r2000.0, 1.0, 3\r2001, 1, 4\r",
        "\"\",\"year\",age,rate\n\"a,\"\"\nb\",2000,\"0\",\"1\"\n,2001,0,2\n,2000,1,3\n,2001,1,"
        "4"}) {
    const Surface surface = only_surface(text);
    CHECK(surface.grid == Grid{{0, 1}, {2000, 2001}});
    CHECK(same(surface.rate, {1, 2, 3, 4}));
    CHECK_FALSE(surface.last_age_is_open);
  }
}

TEST_CASE("an absent year is missing, and noted") {
  const Input input = read_text("year,age,deaths,exposure\n2000,0,1,1\n2002,0,3,1\n");
  CHECK(same(input.surfaces.at(0).rate, {1, kMissing, 3}));
  REQUIRE(input.notes.size() == 1);
  CHECK(input.notes[0].find("no row for 1 of the 3 cells") != std::string::npos);
}

TEST_CASE("a column or a plus sign marks the open group") {
  CHECK(only_surface("year,age,rate\n2000,98,1\n2000,99+,1\n").last_age_is_open);
  CHECK(only_surface("year,age,rate,open_age\n2000,98,1,0\n2000,99,1,TRUE\n").last_age_is_open);
  CHECK(only_surface("year,age,rate,open_age\n2000,98,1,0.0\n2000,99,1,1.0\n").last_age_is_open);
  check_bad("year,age,rate\n2000,98+,1\n2001,99+,1\n", {"line 2", "98+", "reach age 99"});
}

TEST_CASE("populations and sexes are sorted and chosen") {
  const char* text = "population,sex,year,age,rate\nB,M,2000,0,1\nB,f,2001,1,2\nA,Male,2000,0,3\n";
  std::vector<double> rates;
  for (const Surface& surface : read_text(text).surfaces) rates.push_back(surface.rate.at(0));
  CHECK(rates == std::vector{3.0, 2.0, 1.0});
  CHECK(read_text(text, {"a", {Sex::female, Sex::male}}).surfaces.size() == 1);
  check_bad(text, {"no female data", "holds male"}, {"A", {Sex::female}});
  check_bad(text, {"\"C\"", "holds \"A\", \"B\""}, {"C", {}});
  check_bad("year,age,rate\n2000,0,1\n", {"does not state a sex"}, {{}, {Sex::female, Sex::male}});
}

TEST_CASE("any name reads back as itself, and none starts a formula") {
  for (const std::string name :
       {"", "NA", "a,b", "say \"hi\"", "two\nlines", " padded ", "=1+1", "+1", "-1", "@a", "\tx",
        " =1", "'=1", "''=1", "'s-Gravenhage", "\xc3\x85land"}) {
    CAPTURE(name);
    const std::string field = io::name_to_field(name);
    CHECK(field.find_first_of("=+-@\t") != (field.starts_with('"') ? 1 : 0));
    CHECK(only_surface(fmt::format("population,year,age,rate\n{},2000,0,1\n", field)).population ==
          name);
  }
}

TEST_CASE("a bad row is refused with file, line and value") {
  const auto check = [](std::string_view row, std::string_view problem) {
    check_bad(fmt::format("sex,year,age,rate\nf,2000,0,1\n\n{}\n", row),
              {"in.csv, line 4", problem});
  };
  check("f,2000,0,2", "age 0 in 2000 is already on line 2");
  check("f,2000,1,-3", "rate \"-3\" is negative");
  check("f,2000,1,few", "rate \"few\" is not a finite number");
  check("f,2000,1,inf", "rate \"inf\"");
  check("f,2000,1,1e999", "rate \"1e999\"");
  check("f,2000,1", "\"f,2000,1\" has 3");
  check("f,2000,1,0,5", "decimal comma");
  check("f,2000,1.5,1", "age \"1.5\"");
  check("f,2000,4-1,1", "age \"4-1\"");
  check("f,2000000000,1,1", "year \"2000000000\"");
  check("2,2000,1,1", "sex \"2\"");
  check("f,2000,1,\"1", "never closes");
  check("f,2000,1,\"1\"2", "follows a closing quote");
  check_bad("note,year,age,rate\n\"a\nb\",2000,0,1\n,2000,1,x\n", {"line 4"});
}

TEST_CASE("a file that is not a tidy table is refused for what it is") {
  check_unreadable({TempDir() / "none.csv"}, {"none.csv", "No such file"});
  check_bad("", {"in.csv", "empty"});
  check_bad("PK\x03\x04", {"zip"});
  check_bad("year,age,rate\n", {"no rows"});
  check_bad("year,rate\n2000,1\n", {"no column \"age\""});
  check_bad("year,age,deaths\n2000,0,1\n", {"not enough for rates"});
  check_bad("year,age,rate,Rate\n2000,0,1,2\n", {"two columns"});
}

TEST_CASE("lower bounds of groups are not taken for single ages") {
  const Surface surface = only_surface("year,age,rate\n2000,0,1\n2000,1,1\n2000,5,1\n2000,10,1\n");
  CHECK(surface.age_groups.at(1) == Range{1, 4});
}

TEST_CASE("a pipe is read like a file") {
  constexpr std::string_view kText = "year,age,rate\n2000,0,0.5\n";
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  REQUIRE(::write(ends[1], kText.data(), kText.size()) == std::ssize(kText));
  close(ends[1]);
  CHECK(same(read({fmt::format("/dev/fd/{}", ends[0])}).surfaces.at(0).rate, {0.5}));
  close(ends[0]);
}

TEST_CASE("the Danish sample is whole") {
  const Input input = read({source_dir() / "data/denmark.csv"});
  REQUIRE(input.surfaces.size() == 2);
  CHECK(input.notes.empty());
  for (const Surface& surface : input.surfaces) {
    CHECK(surface.population == "DNK");
    CHECK(surface.grid == Grid{{0, 99}, {1974, 2012}});
    CHECK(surface.last_age_is_open);
    CHECK(std::isfinite(std::accumulate(surface.rate.begin(), surface.rate.end(), 0.0)));
  }
  CHECK(input.surfaces[0].deaths[0] == 303);
  CHECK(input.surfaces[1].deaths[0] == 459);
}

}  // namespace
}  // namespace marzipan::testing
