// Each kind of real HMD file, against the 1x1 files of its country. The two are mostly of different
// releases, so they are compared closely but not exactly, over years that were little revised. The
// HMD also corrects its exposures for uneven births, as in 1919 and 1920.

#include <cmath>

#include "io/hmd_samples.hpp"
#include "support/paths.hpp"

namespace marzipan::testing {
namespace {

using Array = std::vector<double> Surface::*;

std::filesystem::path layout(const char* name) { return shared_dir() / "layouts" / name; }

Surface females(const std::vector<std::filesystem::path>& paths) {
  return read(paths, {.sexes = {Sex::female}}).surfaces.at(0);
}

Surface country(const char* code) { return females({shared_dir() / "hmd" / code}); }

double at(const Surface& surface, Array array, int age, int year) {
  return (surface.*array).at(surface.grid.cell(age, year));
}

double sum(const Surface& surface, Array array, const Grid& part) {
  double total = 0;
  for (std::size_t i = 0; i < part.size(); ++i)
    total += at(surface, array, part.age(i), part.year(i));
  return total;
}

double largest_gap(const Surface& a, const Surface& b, Array array, const Grid& part) {
  double largest = 0;
  for (std::size_t i = 0; i < part.size(); ++i) {
    const double gap = std::abs(
        at(a, array, part.age(i), part.year(i)) / at(b, array, part.age(i), part.year(i)) - 1);
    if (std::isnan(gap)) return gap;
    largest = std::max(largest, gap);
  }
  return largest;
}

TEST_SUITE("real-data") {
  TEST_CASE("the folder of all countries is read as each of them is") {
    const Input all = read({shared_dir() / "hmd"});
    CHECK(all.surfaces.size() == 3 * 14);
    for (const Surface& surface : all.surfaces) {
      if (surface.sex == Sex::female)
        CHECK(same(surface.rate, country(surface.population.c_str()).rate));
    }
  }

  TEST_CASE("Danish triangles sum to the Danish squares") {
    const Surface summed =
        females({layout("DNK.Exposures_lexis.txt"), layout("DNK.Deaths_lexis.txt")});
    CHECK(summed.grid == Grid{{0, 110}, {1990, 2023}});
    CHECK(largest_gap(summed, country("DNK"), &Surface::deaths, {{40, 95}, {1990, 2002}}) < 0.001);
    CHECK(largest_gap(summed, country("DNK"), &Surface::exposure, {{1, 80}, {2001, 2011}}) < 0.02);
  }

  TEST_CASE("Belgian counts average to nearly the Belgian exposures") {
    const Surface averaged =
        females({layout("BEL.Population.txt"), shared_dir() / "hmd/BEL/Deaths_1x1.txt"});
    CHECK(averaged.grid == country("BEL").grid);
    CHECK(largest_gap(averaged, country("BEL"), &Surface::exposure, {{30, 55}, {1920, 1929}}) <
          0.0002);
  }

  TEST_CASE("English cohort rates lie near the period rates of their calendar years") {
    const Surface placed = females({layout("GBRTENW.cMx_1x1.txt")});
    CHECK(at(placed, &Surface::rate, 1, 1901) == 0.040737);
    CHECK(largest_gap(placed, country("GBRTENW"), &Surface::rate, {{60, 70}, {1975, 2000}}) < 0.15);
  }

  TEST_CASE("American life tables and grouped rates match the American rates") {
    const Surface usa = country("USA");
    const Input table = read({layout("USA.fltper_1x1.txt")});
    REQUIRE(table.surfaces.size() == 1);
    CHECK(table.surfaces[0].sex == Sex::female);
    CHECK(largest_gap(table.surfaces[0], usa, &Surface::rate, {{40, 79}, {1933, 2000}}) < 0.01);

    const Surface grouped = females({layout("USA.Mx_5x1.txt")});
    CHECK(grouped.age_groups.size() == 24);
    const Grid group{{60, 64}, {1950, 1950}};
    CHECK(at(grouped, &Surface::rate, 60, 1950) * sum(usa, &Surface::exposure, group) ==
          doctest::Approx(sum(usa, &Surface::deaths, group)).epsilon(0.001));
  }

  TEST_CASE("Australian deaths by decade are the sums of single years") {
    const auto decades = layout("AUS.Deaths_5x10.txt");
    check_unreadable({decades}, {"not enough for rates"});
    const Surface mixed =
        read({decades, shared_dir() / "hmd/AUS/Exposures_1x1.txt"}).surfaces.at(0);
    CHECK(at(mixed, &Surface::exposure, 1, 1921) ==
          doctest::Approx(sum(country("AUS"), &Surface::exposure, {{1, 4}, {1921, 1929}})));

    const TempDir folder;
    std::string text = read_file(decades);
    text.replace(text.find("Deaths"), 6, "Exposure");
    const Surface grouped = read({decades, folder.write("e.txt", text)}).surfaces.at(0);
    CHECK(grouped.year_groups.front() == Range{1921, 1929});
    CHECK(at(grouped, &Surface::deaths, 1, 1921) ==
          doctest::Approx(sum(country("AUS"), &Surface::deaths, {{1, 4}, {1921, 1929}})));
  }
}

}  // namespace
}  // namespace marzipan::testing
