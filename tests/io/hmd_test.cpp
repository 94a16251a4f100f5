#include "io/hmd_samples.hpp"

namespace marzipan::testing {
namespace {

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
  const Input untitled = read({write("my_deaths.txt", hmd("", kCounts)), exposure_file});
  check_females(untitled, "UTO");
  CHECK(has_note(untitled, "my_deaths.txt is taken to be of \"UTO\""));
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
  check_unreadable({write("other/notes.txt", "hello").parent_path()}, {"has no Deaths_1x1.txt"});
}

TEST_CASE_FIXTURE(Country, "--holds speaks for a file that does not, and never against a title") {
  const auto a = write("a.txt", hmd("", kYears));
  const auto b = write("exposures.txt", hmd("", kCounts));
  check_females(read({a, b}, {.holds = {Measure::exposure, Measure::deaths}}), "");
  check_unreadable({a, b}, {"a.txt", "--holds"});
  check_unreadable({deaths_file, exposure_file}, {"Deaths_1x1.txt", "--holds says exposure"},
                   {.holds = {Measure::exposure, Measure::deaths}});
  check_unreadable({a}, {"2 words for 1 input"}, {.holds = {Measure::exposure, Measure::deaths}});
}

TEST_CASE_FIXTURE(Country, "a file saved again from a spreadsheet gives the same result") {
  for (const char* text : {
           "Utopia, Total Population, Deaths (period 1x1),,\n,,,,\nYear,Age,Female,Male,Total\n"
           "2000,109,2,4,6\n2000,110,1.5,.,1.5\n2001,109,0,8,8\n2001,110,0,1,1\n",
           "\"UTOPIA, TOTAL POPULATION, DEATHS (PERIOD 1X1)\";;;;\r\nYEAR;AGE;FEMALE;MALE;TOTAL\r\n"
           "2000;109;2;4;6\r\n2000;110+;1,5;;1,5\r\n2001;109;0;8;8\r\n2001;110+;0;1;1\r\n;;;;\r\n",
           "Utopia,\tTotal\tPopulation,\tDeaths\t(period\t1x1)\n\tyear\tage\tfemale\tmale\ttotal\n"
           "\t2000\t109\t2\t4\t6\n\t2000\t110\t1.5\t.\t1.5\n\t2001\t109\t0\t8\t8\n"
           "\t2001\t110\t0\t1\t1\n",
       }) {
    CAPTURE(text);
    check_females(read({write("saved.csv", text), exposure_file}), "UTO");
  }
}

TEST_CASE_FIXTURE(TempDir, "a folder of many countries is read in both of its shapes") {
  for (const auto& [code, name] : {std::pair{"UTO", "Utopia"}, std::pair{"ERE", "Erewhon"}}) {
    write(fmt::format("kinds/Deaths_1x1/{}.Deaths_1x1.txt", code), deaths(kCounts, name));
    write(fmt::format("kinds/Exposures_1x1/{}.Exposures_1x1.txt", code), exposures(kYears, name));
    write(fmt::format("kinds/Deaths_5x1/{}.Deaths_5x1.txt", code), "not read");
    write(fmt::format("codes/{}/STATS/Deaths_1x1.txt", code), deaths(kCounts, name));
    write(fmt::format("codes/{}/STATS/Exposures_1x1.txt", code), exposures(kYears, name));
    write(fmt::format("codes/{}/STATS/cMx_1x1.txt", code), "not read");
  }
  for (const auto& folder : {path() / "kinds", path() / "codes"}) {
    const Input all = read({folder});
    CHECK(all.surfaces.size() == 6);
    check_females(all, "ERE");
    const Input one = read({folder}, {.population = "uto"});
    check_females(one, "UTO");
    CHECK(one.files.size() == 2);
    check_females(read({folder}, {.population = "Utopia"}), "UTO");
    check_unreadable({folder}, {"Erewhon", "Utopia"}, {.population = "Oz"});
  }
  check_females(read({path() / "kinds/Exposures_1x1", path() / "kinds/Deaths_1x1"}), "ERE");
  check_unreadable({path()}, {"both hold the deaths of ERE"});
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
