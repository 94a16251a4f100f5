#include <fmt/core.h>

#include "io/refusal.hpp"
#include "io/samples.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

constexpr std::string_view kCounts =
    "2000 109 2 4 6\n2000 110+ 1.5 . 1.5\n2001 109 0 8 8\n2001 110+ 0 1 1\n";
constexpr std::string_view kYears =
    "2000 109 8 16 24\n2000 110+ 3 1 4\n2001 109 4 16 20\n2001 110+ 0 2 2\n";

std::string hmd(std::string_view title, std::string_view rows) {
  return fmt::format("{}\n\n  Year      Age     Female     Male    Total\n{}", title, rows);
}

std::string deaths(std::string_view rows = kCounts,
                   std::string_view country = "Utopia, Total Population") {
  return hmd(fmt::format("{}, Deaths (period 1x1), \tLast modified: 1 Jan 2020", country), rows);
}

std::string exposures(std::string_view rows = kYears,
                      std::string_view country = "Utopia, Total Population") {
  return hmd(fmt::format("{}, Exposure to risk (period 1x1)", country), rows);
}

std::string rates() { return hmd("Utopia, Total Population, Death rates (period 1x1)", kCounts); }

void check_females(const Input& input, const std::string& population) {
  const Surface& surface = input.surfaces.at(0);
  CHECK(surface.population == population);
  CHECK(surface.sex == Sex::female);
  CHECK(surface.grid == Grid{{109, 110}, {2000, 2001}});
  CHECK(surface.last_age_is_open);
  CHECK(same(surface.deaths, {2, 0, 1.5, 0}));
  CHECK(same(surface.exposure, {8, 4, 3, 0}));
  CHECK(same(surface.rate, {0.25, 0, 0.5, kMissing}));
}

struct Country : TempDir {
  std::filesystem::path deaths_file = write("UTO/Deaths_1x1.txt", deaths());
  std::filesystem::path exposure_file = write("UTO/Exposures_1x1.txt", exposures());
  std::filesystem::path folder = path() / "UTO";
};

TEST_CASE_FIXTURE(Country, "a country folder gives three sexes, from deaths before rates") {
  write("UTO/Mx_1x1.txt", rates());
  const Input input = read({folder / ""});
  check_females(input, "UTO");
  REQUIRE(input.surfaces.size() == 3);
  CHECK(same(input.surfaces[1].deaths, {4, 8, kMissing, 1}));
  CHECK(input.surfaces[2].sex == Sex::total);
  CHECK(input.files == std::vector{deaths_file, exposure_file});
  CHECK(input.notes.empty());
}

TEST_CASE_FIXTURE(Country, "deaths are rate times exposure") {
  const Input input = read({write("UTO/Mx_1x1.txt", rates()), exposure_file});
  CHECK(same(input.surfaces.at(0).deaths, {16, 0, 4.5, 0}));
}

TEST_CASE_FIXTURE(Country, "a rate file that is not needed is noted") {
  const Input input = read({write("UTO/Mx_1x1.txt", rates()), exposure_file, deaths_file});
  check_females(input, "UTO");
  CHECK(input.notes.at(0).find("Mx_1x1.txt is not used") != std::string::npos);
}

TEST_CASE_FIXTURE(Country, "files are told apart by title, then by name") {
  check_females(read({exposure_file, deaths_file}), "UTO");
  check_females(read({write("deaths.txt", exposures()), write("exposures.txt", deaths())}),
                "Utopia, Total Population");
  check_females(read({write("my_deaths.txt", hmd("", kCounts)), exposure_file}), "UTO");
  check_unreadable({write("a.txt", hmd("", kCounts)), exposure_file}, {"a.txt", "name it"});
}

TEST_CASE_FIXTURE(Country, "the path names the population") {
  write("mine/Deaths_1x1.txt", deaths());
  write("mine/Exposures_1x1.txt", exposures());
  check_females(read({path() / "mine"}), "mine");
  write("GBR_SCO/STATS/Deaths_1x1.txt", deaths());
  write("GBR_SCO/STATS/Exposures_1x1.txt", exposures());
  check_females(read({path() / "GBR_SCO"}), "GBR_SCO");
  check_females(read({write("UTO/XYZ.Deaths_1x1.txt", deaths()), write("e.txt", exposures())}),
                "XYZ");
}

TEST_CASE_FIXTURE(Country, "tabs, CRLF and a lost plus sign change nothing") {
  const char* rows =
      "2000\t109\t2\t4\t6\r\n2000\t110\t1.5\t.\t1."
      "5\r\n\r\n2001\t109\t0\t8\t8\r\n2001\t110\t0\t1\t1";
  write("UTO/Deaths_1x1.txt", deaths(rows));
  check_females(read({folder}), "UTO");
}

TEST_CASE_FIXTURE(Country, "exposures that run past the deaths are cut, with one note") {
  write("UTO/Exposures_1x1.txt",
        exposures(std::string(kYears) + "2002 109 1 1 2\n2002 110+ 1 1 2\n"));
  const Input input = read({folder});
  check_females(input, "UTO");
  REQUIRE(input.notes.size() == 1);
  CHECK(input.notes[0].find("covers 2000 to 2002; using 2000 to 2001") != std::string::npos);
}

TEST_CASE_FIXTURE(Country, "a population is chosen by code or name, in any case") {
  write("ERE/Deaths_1x1.txt", deaths(kCounts, "Erewhon"));
  write("ERE/Exposures_1x1.txt", exposures(kYears, "Erewhon"));
  const std::vector both{folder, path() / "ERE"};
  CHECK(read(both).surfaces.size() == 6);
  for (const char* name : {"uto", "UTOPIA", "utopia, total population"}) {
    const Input input = read(both, {name, {Sex::female}});
    CHECK(input.surfaces.size() == 1);
    check_females(input, "UTO");
  }
  check_unreadable(both, {"Oz", "ERE", "Erewhon", "UTO", "--population"}, {"Oz", {}});
}

TEST_CASE_FIXTURE(Country, "files that do not belong together are refused") {
  for (const char* name : {"e.txt", "ERE/e.txt", "UTO/e.txt"}) {
    check_unreadable({deaths_file, write(name, exposures(kYears, "Erewhon"))},
                     {"Deaths_1x1.txt", "Utopia", name, "Erewhon"});
  }
  check_unreadable({deaths_file}, {"give its Exposures_1x1.txt"});
  check_unreadable({folder, deaths_file}, {"both hold the deaths"});
  check_unreadable({deaths_file, write("e.txt", exposures("2000 0 1 1 2\n"))},
                   {"ages 109 to 110", "ages 0 to 0"});
  check_unreadable({path()}, {"has no Deaths_1x1.txt"});
}

TEST_CASE_FIXTURE(Country, "other kinds of HMD file are never taken for period 1x1 data") {
  const auto check = [&](const char* name, const std::string& text, Words words) {
    check_unreadable({write(name, text), exposure_file}, words);
  };
  check("Mx_1x1.txt", hmd("Utopia, Death rates (cohort 1x1)", kCounts), {"cohort data"});
  check("UTO.cMx_1x1.txt", hmd("", kCounts), {"cohort data"});
  check("a.txt", hmd("Utopia, Deaths (Lexis triangle)", kCounts), {"Lexis triangles"});
  check("a.txt", hmd("Utopia, Population size (abridged)", kCounts), {"population counts"});
  check("deaths.txt", "Year Age Cohort Female Male Total\n2000 0 1999 1 1 2\n", {"Cohort"});
  check("a.txt", deaths("2000 0 1 1 2\n2000 1-4 1 1 2\n"), {"line 5", "1-4", "is a group"});
  check("a.txt", deaths("1990-1994 0 1 1 2\n"), {"line 4", "1990-1994", "is a group"});
}

TEST_CASE_FIXTURE(Country, "a broken HMD file is refused with its line") {
  const auto check = [&](std::string_view rows, Words words) {
    write("UTO/Deaths_1x1.txt", deaths(rows));
    check_unreadable({folder}, words);
  };
  check("2000 109 2 4 6\n2000 110+ 1.", {"Deaths_1x1.txt, line 5", "2000 110+ 1.", "cut off"});
  check("2000 110+ 2 4 6\n2001 109 10 10 2", {"line 5", "cut off"});
  check("2000 109 2 many 6\n", {"line 4", "Male \"many\""});
  check("", {"no rows"});
}

}  // namespace
}  // namespace marzipan::testing
