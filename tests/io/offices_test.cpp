#include <cmath>

#include "io/tables.hpp"
#include "io/text/axes.hpp"
#include "marzipan/marzipan.hpp"
#include "support/build.hpp"
#include "support/paths.hpp"

namespace marzipan::testing {
namespace {

ReadOptions holding(Measure measure) { return {.needs_rates = false, .holds = {measure}}; }

TEST_CASE("ages are read as offices spell them") {
  const auto check = [](Words labels, int lower, int width, bool is_open) {
    for (const std::string_view label : labels) {
      const io::Age age = io::try_age(label).value_or(io::Age{.lower = -2});
      CHECK_MESSAGE((age.lower == lower && age.width == width && age.is_open == is_open),
                    std::string(label));
    }
  };
  check({"Y_LT1", "unter 1 Jahr", "On 1st year", "Infant", "Moins d'un an", "Menos de 1 a\u00f1o"},
        0, 1, false);
  check({"Y5", "5-J\u00e4hrige", "5 \u00e5r", "5 jaar", "5 bis unter 6 Jahre"}, 5, 1, false);
  check({"Y5-9", "Y5T9", "De 5 \u00e0 9 ans", "5 and under 10", "5 tot 10 jaar"}, 5, 5, false);
  check({"Y_GE85", "85 Jahre und \u00e4lter", "85 y m\u00e1s a\u00f1os", "85 anni e pi\u00f9",
         "85 -"},
        85, 1, true);
  check({"5 and under", "1 and 2", "over 85", "3 weeks"}, -2, 1, false);
}

TEST_CASE("Eurostat's joined keys, flags and unnumbered open group are read") {
  const Input input = read_table_text(
      "unit,sex,age,geo\\TIME_PERIOD\t2019 \t2020 \nNR,F,TOTAL,XA\t: \t: \nNR,F,Y84,XA\t4 \t3 p\n"
      "NR,F,Y85,XA\t: \t6 \nNR,F,Y_OPEN,XA\t90 \t80 \n",
      holding(Measure::deaths));
  const Surface& surface = input.surfaces.at(0);
  CHECK(same(surface.deaths, {4, 3, kMissing, 6, 90, 80}));
  CHECK(surface.open_ages == std::vector{85, 86});
  CHECK(is_noted(input, "\"3 p\" on line 3"));
  check_bad_table("geo,age,unit,OBS_VALUE\nXA,Y1,THS,4\n", {"THS", "in persons"},
                  holding(Measure::deaths));
  check_bad_table("GEO,age,Value\nXA,1,4\n", {"--holds"});
}

TEST_CASE("margins, subtotals and touching intervals are never taken for data") {
  const auto deaths = [](const char* text) {
    return table_surface(text, holding(Measure::deaths)).deaths;
  };
  CHECK(deaths("Age,2000,2001,Total\n0,1,2,3\n1,3,4,7\nTotal,4,6,10\n") ==
        std::vector{1.0, 2.0, 3.0, 4.0});
  CHECK(deaths("Age,2000,2001,2000-2001\n0,1,2,3\n") == std::vector{1.0, 2.0});
  CHECK(deaths("age,deaths\n0-1,3\n0,1\n1,2\n1+,11\n2,4\n3+,5\n") ==
        std::vector{1.0, 2.0, 4.0, 5.0});
  CHECK(deaths("age,deaths\n0-1,1\n1-2,2\n2 and over,3\n") == std::vector{1.0, 2.0, 3.0});
  CHECK(deaths("region,age,sex,2000\nOz,60,f,1\nOz,61,f,2\nTotal,121,,3\n") ==
        std::vector{1.0, 2.0});
  check_bad_table("Age,2000,2O01,2002\n0,1,2,3\n", {"\"2O01\" is not a year"},
                  holding(Measure::deaths));
}

TEST_CASE("the sexes may head sections, or blocks that are centred or have their own ages") {
  for (const char* text : {"age,mx\nFemales,\n60,0.25\nMales,\n60,0.5\n",
                           ",,Males,,,Females,\nx,mx,qx,lx,mx,qx,lx\n60,0.5,0.4,1,0.25,0.2,1\n",
                           "Males,,,Females,\nage,mx,,age,mx\n60,0.5,,60,0.25\n"}) {
    const std::vector<Surface> surfaces = read_table_text(text).surfaces;
    REQUIRE(surfaces.size() == 2);
    CHECK(surfaces[0].rate == std::vector{0.25});
    CHECK(surfaces[1].rate == std::vector{0.5});
  }
  check_bad_table("Males,,,Females,\nage,mx,,age,mx\n60,0.5,,61,0.25\n",
                  {"\"61\" is not the \"60\""});
}

TEST_CASE("a slip in a label does not lose its column, wherever it stands") {
  for (const std::string header :
       {"age,Mne,Women", "age,Women,Mne", ",2000,\nage,Mne,Women", ",2000,\nage,Women,Mne"})
    check_bad_table("Rates\n" + header + "\n60,0.5,0.25\n", {"\"Mne\" among the sexes"});
  for (const std::string header : {"20O0,2001,2002", "1999,20O0,2001", "1998,1999,20O0"})
    check_bad_table("Rates\nage," + header + "\n60,0.5,0.25,0.5\n", {"\"20O0\" is not a year"});
  const auto notes = read_table_text("Rates\nage,2000,2001,Change\n60,0.5,0.25,-50\n").notes;
  REQUIRE(notes.size() == 1);
  CHECK(notes[0].ends_with("the column \"Change\" is passed over"));
}

TEST_CASE("a further key is named, and can be chosen, summed or made the population") {
  const char* text = "age,smoker,deaths,exposure\n60,yes,3,8\n60,no,1,24\n60,Total,4,32\n";
  check_bad_table(text, {"\"smoker\"", "--where smoker=", "--sum smoker"});
  CHECK(table_surface(text, {.where = {{"smoker", "Yes"}}}).rate == std::vector{0.375});
  CHECK(table_surface(text, {.sum = {"smoker"}}).rate == std::vector{0.125});
  CHECK(read_table_text(text, {.columns = {{"population", "smoker"}}}).surfaces.size() == 3);
  check_bad_table(text, {"\"no\", \"yes\""}, {.where = {{"smoker", "never"}}});
  check_bad_table("age,rate\n60,0.5\n", {"no input has a column \"cause\""}, {.sum = {"cause"}});
  CHECK(table_surface("age,cause,deaths,exposure\n60,Cancer,3,8\n60,All other causes,1,8\n",
                      {.sum = {"cause"}})
            .rate == std::vector{0.5});
  check_bad_table("age,cause,rate\n60,a,0.1\n60,b,0.2\n", {"--sum needs deaths"},
                  {.sum = {"cause"}});

  const char* wide = ",North,,South,\nage,deaths,exposure,deaths,exposure\n60,3,8,1,24\n";
  check_bad_table(wide, {"\"North\", \"South\"", "--where heading="});
  CHECK(table_surface(wide, {.sum = {"heading"}}).rate == std::vector{0.125});
}

TEST_CASE("populations become exposures, in the ages of the deaths") {
  const TempDir folder;
  const std::vector paths{folder.write("d.csv", "age,2000,2001\n0,1,2\n1+,3,4\n"),
                          folder.write("p.csv", "age,2000,2001\n0,10,20\n1,4,8\n2+,1,3\n")};
  for (const Measure day : {Measure::population_jan1, Measure::population_dec31}) {
    const Surface surface = read(paths, {.holds = {Measure::deaths, day}}).surfaces.at(0);
    CHECK(surface.grid.years.first == (day == Measure::population_jan1 ? 2000 : 2001));
    CHECK(surface.exposure == std::vector{15.0, 8.0});
  }
  check_bad_table("Population by age\nage,2000\n0,10\n", {"on which day", "population-dec31"});
  CHECK(table_surface("Year,Age,Population,Rate\n2000,60,8,0.5\n2000,61,8,0.25\n2000,62,4,0.5\n")
            .deaths == std::vector{4.0, 2.0, 2.0});
}

TEST_CASE("deaths by age at the year's end keep their total") {
  ReadOptions options = holding(Measure::deaths);
  options.age_at_year_end = true;
  CHECK(table_surface("age,deaths\n0,100\n1,30\n2,8\n3,8\n4+,50\n", options).deaths ==
        std::vector{120.0, 14.0, 8.0, 8.0, 46.0});
}

TEST_CASE("each year keeps its own open group, through a cube and into its life table" *
          needs_hdf5()) {
  const TempDir folder;
  const Dataset data = load({folder.write("in.csv",
                                          "year,age,deaths,exposure\n2000,84,1,8\n2000,85+,2,"
                                          "8\n2001,84,1,8\n2001,85,1,4\n2001,86+,2,4\n")});
  marzipan::write(data, folder / "cube.h5");
  marzipan::write(load({folder / "cube.h5"}), folder / "out.csv");
  CHECK(read_file(folder / "out.csv")
            .ends_with(",2000,85,2,8,0.25,1\n,,2001,84,1,8,0.125,0\n,,2001,85,1,4,0.25,0\n,,2001,"
                       "86,2,4,0.5,1\n"));
  const Part life = life_tables(data, {.old_ages = lifetable::OldAges::observed}).parts.at(0);
  CHECK(life.column("ex").values[life.surface.grid.cell(85, 2000)] == 4);
  CHECK(life.column("ex").values[life.surface.grid.cell(86, 2001)] == 2);
  CHECK(
      load({folder / "in.csv"}, {.exposure = {ExposureRule::pooled}}).parts.at(0).surface.deaths ==
      std::vector{2.0, 5.0});
}

double at_birth(const Part& life, int year) {
  return life.column("ex").values[life.surface.grid.cell(0, year)];
}

TEST_SUITE("real-data") {
  TEST_CASE("Statistics Sweden's downloads give the HMD's life expectancy") {
    const auto layouts = shared_dir() / "layouts";
    const Dataset ours = life_tables(
        load({layouts / "SWE.pxweb.deaths.csv", layouts / "SWE.pxweb.population.csv"},
             {.holds = {Measure::deaths, Measure::population_dec31}, .age_at_year_end = true}));
    const Dataset theirs = life_tables(load({shared_dir() / "hmd/SWE"}));
    for (const int sex : {0, 1}) {
      for (int year = 1968; year <= 2011; ++year)
        CHECK(std::abs(at_birth(ours.parts.at(sex), year) - at_birth(theirs.parts.at(sex), year)) <
              0.05);
    }
  }

  TEST_CASE("offices' life tables give back their own life expectancy") {
    const auto life = [](const char* name) {
      return life_tables(load_rates({shared_dir() / "layouts" / name})).parts.back();
    };
    CHECK(std::abs(at_birth(life("AUS.victoria-life-table.csv"), 0) - 84.98) < 0.02);
    CHECK(std::abs(at_birth(life("USA.ssa-period-life-tables.csv"), 2017) - 75.97) < 0.02);
    CHECK(std::abs(at_birth(life("GBR.ons-life-tables.xlsx"), 2018) - 79.37) < 0.02);
  }
}

}  // namespace
}  // namespace marzipan::testing
