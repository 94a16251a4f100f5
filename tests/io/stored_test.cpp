// Cubes and results, read back.

#include "io/hdf5/stored.hpp"

#include <fmt/format.h>

#include "core/surface.hpp"
#include "io/hdf5_reader.hpp"
#include "io/refusal.hpp"
#include "io/samples.hpp"
#include "support/numbers.hpp"
#include "support/paths.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

namespace fs = std::filesystem;
using io::hdf5::Handle;

void check_same(const Surface& a, const Surface& b) {
  CHECK(a.population == b.population);
  CHECK(a.sex == b.sex);
  REQUIRE(a.grid == b.grid);
  CHECK(a.last_age_is_open == b.last_age_is_open);
  CHECK(a.age_groups == b.age_groups);
  CHECK(a.year_groups == b.year_groups);
  for (const Measure measure :
       {Measure::deaths, Measure::exposure, Measure::rate, Measure::value}) {
    CHECK_MESSAGE(same(values_of(a, measure), values_of(b, measure)), to_string(measure));
  }
}

std::vector<Range> fives(Range axis) {
  std::vector<Range> groups;
  for (int first = axis.first; first <= axis.last; first += 5)
    groups.push_back({first, std::min(first + 4, axis.last)});
  return groups;
}

// Mortality with gaps and zeros, the same in groups, or plain values of any size.
Surface random_surface(Random& random, const std::string& population, Sex sex) {
  const auto pick = [&](int most) { return static_cast<int>(random.uniform(0, most + 1)); };
  const int kind = pick(3);
  Surface surface{.population = population,
                  .sex = sex,
                  .grid = {},
                  .last_age_is_open = pick(1) == 1,
                  .deaths = {},
                  .exposure = {},
                  .rate = {}};
  const int age = pick(60);
  const int year = 1900 + pick(100);
  surface.grid = {{age, age + 5 * (1 + pick(3))}, {year, year + 4 + 5 * pick(2)}};
  if (kind == 0) surface.age_groups = fives(surface.grid.ages);
  if (kind == 0) surface.year_groups = fives(surface.grid.years);
  surface.deaths = surface.exposure = surface.rate = std::vector(surface.grid.size(), kMissing);
  if (kind == 1) surface.value = surface.rate;
  for (const Range ages : age_spans(surface)) {
    for (const Range years : year_spans(surface)) {
      const std::size_t cell = surface.grid.cell(ages.first, years.first);
      if (cell > 0 && pick(9) == 0) continue;
      if (kind == 1) {
        surface.value[cell] = random.uniform(-1, 1) * std::pow(10, pick(40) - 20);
        continue;
      }
      surface.exposure[cell] = random.uniform(1e3, 1e6);
      surface.deaths[cell] = pick(9) == 0 ? 0 : random.uniform(0, 100);
      surface.rate[cell] = surface.deaths[cell] / surface.exposure[cell];
    }
  }
  return surface;
}

TEST_CASE_FIXTURE(TempDir, "whatever is written reads back, as a cube and as CSV") {
  // In the order in which read() gives them.
  const std::vector<std::string> names{"+1", "../a/b.c", "=SUM(A1)", "A, \"B\"; C", "NA", "Åland"};
  for (int seed = 1; seed <= 15; ++seed) {
    Random random(seed);
    std::vector<Surface> surfaces;
    for (const std::string& name : names) {
      for (const Sex sex : {Sex::female, Sex::total})
        surfaces.push_back(random_surface(random, name, sex));
    }
    for (const char* file : {"data.h5", "data.csv"}) {
      INFO("seed ", seed, ", ", std::string(file));
      marzipan::write(dataset_of(surfaces), path() / file);
      const std::vector<Surface> back = read({path() / file}).surfaces;
      REQUIRE(back.size() == surfaces.size());
      for (std::size_t i = 0; i < back.size(); ++i) check_same(back[i], surfaces[i]);
    }
  }
}

TEST_CASE_FIXTURE(TempDir, "the data of kept files of format 1 open whole") {
  const fs::path kept = source_dir() / "tests/io/formats";
  check_same(read({kept / "fit-1.h5"}).surfaces.at(0), sample_surface());

  const std::vector<Surface> cube = read({kept / "cube-1.h5"}).surfaces;
  REQUIRE(cube.size() == 3);
  check_same(cube[0], sample_surface());
  CHECK(cube[1].age_groups == std::vector<Range>{{0, 0}, {1, 4}, {5, 5}});
  CHECK(cube[1].deaths.at(cube[1].grid.cell(1, 2000)) == 2);
  CHECK(cube[2].value == std::vector<double>{-1.5, 2});
}

TEST_CASE_FIXTURE(TempDir, "only the wanted slice of a cube is read") {
  const fs::path cube = path() / "cube.h5";
  marzipan::write(
      dataset_of({sample_surface("AAA"), sample_surface("BBB"), sample_surface("BBB", Sex::male)}),
      cube);
  {
    const Handle file(H5Fopen(cube.c_str(), H5F_ACC_RDWR, H5P_DEFAULT));
    io::hdf5::check(H5Ldelete(*file, "AAA/deaths", H5P_DEFAULT));
    io::hdf5::check(
        H5Lcreate_hard(*file, "AAA/age", *file, "AAA/deaths", H5P_DEFAULT, H5P_DEFAULT));
  }
  const Range ages{99, 99};
  const auto slice =
      read({cube}, {.population = "bbb", .sexes = {Sex::male}, .ages = ages}).surfaces;
  REQUIRE(slice.size() == 1);
  check_same(slice[0], window(sample_surface("BBB", Sex::male), ages));
  check_unreadable({cube}, {"cube.h5", "does not match", "deaths"});
  check_unreadable({cube}, {"holds ages 98 to 99+"}, {.population = "BBB", .ages = Range{0, 120}});
  check_unreadable({cube}, {"AAA", "BBB"}, {.population = "CCC"});
}

TEST_CASE_FIXTURE(TempDir,
                  "a cube that has been edited, or copied without its root, is still read") {
  const fs::path cube = path() / "cube.h5";
  const Surface original = sample_surface();
  marzipan::write(dataset_of({original}), cube);
  const auto edit = [&](const auto& change) {
    const Handle file(H5Fopen(cube.c_str(), H5F_ACC_RDWR, H5P_DEFAULT));
    io::hdf5::check(change(*file));
  };
  const std::vector deaths(original.grid.size(), 7.0);
  edit([&](hid_t file) {
    const hsize_t one = 1;
    H5LTmake_dataset_double(file, "mine", 1, &one, deaths.data());
    H5LTset_attribute_string(file, "AAA", "population", "Fixed");
    return H5Dwrite(*Handle(H5Dopen2(file, "AAA/deaths", H5P_DEFAULT)), H5T_NATIVE_DOUBLE, H5S_ALL,
                    H5S_ALL, H5P_DEFAULT, deaths.data());
  });
  CHECK(read({cube}).surfaces.at(0).population == "Fixed");
  CHECK(read({cube}).warnings.at(0).find("not deaths / exposure") != std::string::npos);

  edit([](hid_t file) {
    return H5Ldelete(file, "AAA/rate", H5P_DEFAULT) + H5Adelete(file, "format");
  });
  const Surface edited = read({cube}).surfaces.at(0);
  CHECK(edited.grid == original.grid);
  CHECK(edited.last_age_is_open);
  CHECK(edited.rate.at(0) == 7 / original.exposure.at(0));
}

TEST_CASE_FIXTURE(TempDir, "foreign, newer and cut-off files are refused in one line") {
  const fs::path cube = path() / "cube.h5";
  marzipan::write(dataset_of({sample_surface()}), cube);
  const std::string bytes = read_file(cube);
  for (const std::size_t kept :
       {std::size_t{4}, std::size_t{100}, bytes.size() / 2, bytes.size() - 1}) {
    check_unreadable({write("cut.h5", bytes.substr(0, kept))}, {"cut.h5", "cut off"});
  }
  check_unreadable({write("foreign.h5", io::hdf5::file_bytes(io::hdf5::create_memory_file()))},
                   {"foreign.h5", "not one of marzipan's"});
  {
    const Handle file(H5Fopen(cube.c_str(), H5F_ACC_RDWR, H5P_DEFAULT));
    const int newer = io::kFormatVersion + 1;
    io::hdf5::check(H5LTset_attribute_int(*file, "/", "format_version", &newer, 1));
  }
  check_unreadable({cube},
                   {fmt::format("format version {}", io::kFormatVersion + 1), "newer marzipan"});
}

TEST_CASE_FIXTURE(TempDir, "an array's claimed size allocates nothing") {
  const fs::path cube = path() / "cube.h5";
  for (const hsize_t years : {hsize_t{2}, hsize_t{2'000'000'000}}) {
    marzipan::write(dataset_of({sample_surface()}), cube);
    {
      const Handle file(H5Fopen(cube.c_str(), H5F_ACC_RDWR, H5P_DEFAULT));
      const io::hdf5::Shape shape{1, 2, years};
      io::hdf5::check(H5Ldelete(*file, "AAA/rate", H5P_DEFAULT));
      const Handle empty(H5Dcreate2(*file, "AAA/rate", H5T_NATIVE_DOUBLE,
                                    *Handle(H5Screate_simple(3, shape.data(), nullptr)),
                                    H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    }
    check_unreadable({cube}, {"'rate' claims", std::to_string(years)});
  }
}

}  // namespace
}  // namespace marzipan::testing
