#include <doctest/doctest.h>

#include <map>

#include "io/checksum.hpp"
#include "io/hdf5_reader.hpp"
#include "io/samples.hpp"
#include "support/paths.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

void check_numbers(const Hdf5Reader& file,
                   const std::map<std::string, std::vector<double>>& arrays) {
  for (const auto& array : arrays) {
    CHECK_MESSAGE(same(file.numbers("AAA/" + array.first), array.second), array.first);
  }
}

void check_texts(const Hdf5Reader& file, const std::map<std::string, std::string>& texts) {
  for (const auto& [name, text] : texts) CHECK(file.strings("AAA/" + name).at(0) == text);
}

void check_root(const Hdf5Reader& file, const std::string& kind) {
  CHECK(file.text_attribute("/", "format") == "marzipan");
  CHECK(file.root_number("format_version") == 1);
  CHECK(file.text_attribute("/", "kind") == kind);
  CHECK_FALSE(file.text_attribute("/", "program_version").empty());
  CHECK(file.text_attribute("/", "input_checksum") == "crc64:f6a980d391cf7ce8");
  CHECK(file.root_number("seed") == UINT64_MAX);
  CHECK(file.text_attribute("/", "settings") == kSampleSettings);
}

void check_cube(const Hdf5Reader& file) {
  const Surface surface = sample_surface();
  check_texts(file, {{"sex", "female"}});
  check_numbers(file, {{"age", {98, 99}},
                       {"year", {2000, 2001}},
                       {"deaths", surface.deaths},
                       {"exposure", surface.exposure},
                       {"rate", surface.rate},
                       {"last_age_is_open", {1}},
                       {"cell", {0, 1, 2, 0}},
                       {"log_observed", {-2, kMissing, kMissing, -0.75}}});
  unsigned axis = 0;
  for (const char* scale : {"AAA/sex", "AAA/age", "AAA/year"})
    CHECK(file.has_scale("AAA/rate", axis++, scale));
}

void check_fit(const Hdf5Reader& file) {
  check_root(file, "fit");
  check_cube(file);
  const Fit fit = sample_fit();
  check_numbers(file, {{"log_fitted", fit.log_fitted},
                       {"log_smooth", fit.log_smooth},
                       {"cohort_effect", fit.cohort_effect},
                       {"period_effect", fit.period_effect},
                       {"residual", {-2, kMissing, kMissing, -0.75}},
                       {"fitted_rate", {1, 1, 1, 1}},
                       {"score", {0.25}},
                       {"objective", {2.75}},
                       {"gap", {1e-5}},
                       {"iterations", {12}}});
  check_texts(file, {{"parameters", R"({"lambda_xx":0.1})"},
                     {"cohorts", "[1902]"},
                     {"periods", "[2000,2001]"},
                     {"solver", "lanes"},
                     {"status", "stalled"},
                     {"warnings", R"(["a \"warning\""])"}});
}

void check_validation(const Hdf5Reader& file) {
  check_root(file, "cv");
  check_cube(file);
  check_numbers(file, {{"fold", {1, 0, 2, 2}},
                       {"log_predicted", {-2.5, kMissing, -1, -0.25}},
                       {"mae", {0.5}},
                       {"mse", {0.25}},
                       {"cells", {2}},
                       {"gap", {1e-9}}});
  check_texts(
      file,
      {{"tuning", "once"},
       {"solver", "cholmod"},
       {"status", "optimal"},
       {"warnings", "[]"},
       {"folds", R"([{"cohorts":[1902],"fold":1,"parameters":{"lambda_xx":0.5},"periods":[]},)"
                 R"({"cohorts":[],"fold":2,"parameters":{"lambda_xx":2.0},"periods":[2001]}])"}});
}

TEST_CASE_FIXTURE(TempDir, "HDF5 files hold the whole result") {
  marzipan::write(sample_result("fit", {fit_part()}), path() / "fit.h5");
  check_fit(Hdf5Reader(path() / "fit.h5"));
  marzipan::write(sample_result("cv", {validation_part()}), path() / "cv.h5");
  check_validation(Hdf5Reader(path() / "cv.h5"));
  CHECK(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL) == 0);
}

// These files are never written again: they stand for those that users keep.
TEST_CASE("kept files of format 1 have the same layout") {
  check_fit(Hdf5Reader(source_dir() / "tests/io/formats/fit-1.h5"));
  check_validation(Hdf5Reader(source_dir() / "tests/io/formats/cv-1.h5"));
}

TEST_CASE_FIXTURE(TempDir, "kept files of format 1 lose nothing when they are read and written") {
  for (const char* name : {"fit-1.h5", "cv-1.h5"})
    marzipan::write(load_result(source_dir() / "tests/io/formats" / name), path() / name);
  check_fit(Hdf5Reader(path() / "fit-1.h5"));
  check_validation(Hdf5Reader(path() / "cv-1.h5"));
}

TEST_CASE_FIXTURE(TempDir, "sexes with different grids share axes and keep their extents") {
  Surface males = sample_surface("AAA", Sex::male);
  males.grid = {{97, 98}, {2000, 2001}};
  males.last_age_is_open = false;
  marzipan::write(sample_result("fit", {fit_part(), fit_part(males)}), path() / "fit.h5");
  check_numbers(Hdf5Reader(path() / "fit.h5"),
                {{"age", {97, 98, 99}},
                 {"exposure", {kMissing, kMissing, 8, 8, 8, 8, 8, 8, 8, 8, kMissing, kMissing}},
                 {"first_age", {98, 97}},
                 {"last_age", {99, 98}},
                 {"first_year", {2000, 2000}},
                 {"last_year", {2001, 2001}},
                 {"last_age_is_open", {1, 0}}});
}

TEST_CASE_FIXTURE(TempDir, "every name gets a group of its own") {
  const std::map<std::string, std::string> groups{{"", "%"},
                                                  {"%", "%25"},
                                                  {".", "%2E"},
                                                  {"a/b", "a%2Fb"},
                                                  {"a%2Fb", "a%252Fb"},
                                                  {" New Zealand ", "%20New Zealand%20"},
                                                  {"\xc3\x85land", "%C3%85land"}};
  std::vector<Part> results;
  results.reserve(groups.size());
  for (const auto& [name, group] : groups)
    results.push_back(fit_part(sample_surface(name, Sex::unstated)));
  marzipan::write(sample_result("fit", results), path() / "fit.h5");
  const Hdf5Reader file(path() / "fit.h5");
  for (const auto& [name, group] : groups) CHECK(file.text_attribute(group, "population") == name);
}

TEST_CASE("the checksum follows the values, whatever the bits of a NaN") {
  const Surface original = sample_surface();
  Surface other = original;
  other.deaths[2] = -kMissing;
  CHECK(io::checksum({&other}) == io::checksum({&original}));
  other.exposure[3] = std::nextafter(8.0, 9.0);
  CHECK(io::checksum({&other}) != io::checksum({&original}));
  other = original;
  other.age_groups = {{98, 99}};
  CHECK(io::checksum({&other}) != io::checksum({&original}));
}

TEST_CASE("an HDF5 failure is one line") {
  const io::hdf5::QuietErrors quiet;
  const io::hdf5::Handle file = io::hdf5::create_memory_file();
  io::hdf5::create_group(file, "twice");
  CHECK_THROWS_WITH(io::hdf5::create_group(file, "twice"), doctest::Contains("already exists"));
}

}  // namespace
}  // namespace marzipan::testing
