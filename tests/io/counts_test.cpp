// Counts that a surface's arrays cannot hold: withheld ones, and those in other groups.

#include "io/tables.hpp"
#include "marzipan/files.hpp"
#include "support/build.hpp"

namespace marzipan::testing {
namespace {

Count count_of(Range ages, int year, double least, double most, bool is_open = false) {
  return {{ages, {year, year}}, is_open, least, most};
}

constexpr std::string_view kWithheld =
    "year,age,deaths,exposure\n2000,0,Suppressed,800\n2000,1-4,<5,900\n2000,5-9,12,900\n2000,10+,2-"
    "3,90\n";

constexpr std::string_view kChanging =
    "year,age,deaths,exposure\n"
    "2000,0-3,10,400\n2000,4+,20,500\n"
    "2001,0,1,100\n2001,1,2,100\n2001,2-3,4,200\n2001,4+,21,500\n";

}  // namespace

TEST_CASE("a withheld count is a range, and no number") {
  const Input input = read_table_text(kWithheld);
  const Surface& surface = input.surfaces.at(0);
  CHECK(surface.death_counts == std::vector{count_of({0, 0}, 2000, 1, 9),
                                            count_of({1, 4}, 2000, 0, 4),
                                            count_of({10, 10}, 2000, 2, 3, true)});
  CHECK(std::isnan(surface.deaths[0]));
  CHECK(surface.deaths[5] == 12);
  CHECK(is_noted(input, "withheld deaths are read as a range"));
  CHECK(table_surface(kWithheld, {.suppressed = {1, 4}}).death_counts.at(0).most == 4);
  CHECK(window(surface, Range{1, 9}).death_counts == std::vector{count_of({1, 4}, 2000, 0, 4)});
}

TEST_CASE("ranges add up over causes of death") {
  const Surface surface = table_surface(
      "age,cause,deaths,exposure\n0,a,Suppressed,800\n0,b,20,800\n1,a,11,900\n1,b,12,900\n",
      {.sum = {"cause"}});
  CHECK(surface.death_counts == std::vector{count_of({0, 0}, 0, 21, 29)});
  CHECK(surface.deaths[1] == 23);
}

TEST_CASE("groups that change between years are summed, and kept as they were") {
  const Surface surface = table_surface(kChanging);
  CHECK(surface.age_groups == std::vector<Range>{{0, 3}, {4, 4}});
  CHECK(surface.deaths[0] == 10);
  CHECK(surface.deaths[1] == 7);
  CHECK(surface.death_counts == std::vector{count_of({0, 0}, 2001, 1, 1),
                                            count_of({1, 1}, 2001, 2, 2),
                                            count_of({2, 3}, 2001, 4, 4)});
  CHECK(surface.exposure_counts.size() == 3);
  check_bad_table("year,age,rate\n2000,0-1,0.1\n2001,0,0.1\n2001,1,0.1\n",
                  {"change between years", "deaths and exposures"});
}

TEST_CASE("years that give only the lower bounds of groups are told from years of single ages") {
  std::string text = "year,age,deaths,exposure\n";
  for (int age = 0; age < 45; ++age) {
    if (age % 5 == 0) text += "2000," + std::to_string(age) + ",5,500\n";
    text += "2001," + std::to_string(age) + ",1,100\n";
  }
  const Surface surface = table_surface(text);
  CHECK(surface.age_groups.size() == 9);
  CHECK(surface.deaths[surface.grid.cell(40, 2000)] == 5);
  CHECK(surface.deaths[surface.grid.cell(40, 2001)] == 5);
}

TEST_CASE("single exposures go with deaths in groups of ages and years") {
  const TempDir folder;
  const Surface surface =
      read({folder.write("d.csv", "year,age,deaths\n2000-2001,0-1,9\n2000-2001,2+,30\n"),
            folder.write("e.csv",
                         "year,age,exposure\n2000,0,100\n2000,1,200\n2000,2,300\n2000,3+,400\n"
                         "2001,0,110\n2001,1,210\n2001,2,310\n2001,3+,410\n")})
          .surfaces.at(0);
  CHECK(surface.exposure[0] == 620);
  CHECK(surface.exposure_counts.size() == 8);
  CHECK(std::ranges::count(surface.exposure_counts, count_of({3, 3}, 2001, 410, 410, true)) == 1);
}

TEST_CASE("ranges come back from CSV, and all counts from a cube" * needs_hdf5()) {
  const TempDir folder;
  for (const std::string_view text : {kWithheld, kChanging}) {
    const Dataset data = load({folder.write("in.csv", text)});
    const auto again = [&](const char* name) {
      write(data, folder.path() / name);
      return load({folder.path() / name}).parts.at(0).surface;
    };
    const Surface& given = data.parts.at(0).surface;
    CHECK(again("cube.h5").death_counts == given.death_counts);
    CHECK(again("cube.h5").exposure_counts == given.exposure_counts);
    if (text == kWithheld) CHECK(again("out.csv").death_counts == given.death_counts);
  }
}

}  // namespace marzipan::testing
