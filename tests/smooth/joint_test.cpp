// Populations that are fitted together.

#include "marzipan/marzipan.hpp"
#include "smooth/populations.hpp"
#include "support/build.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

const Settings kJoint{.method = "adaptive", .joint = true};
constexpr Grid kGrid{{20, 90}, {1990, 2004}};

// All share a bad year. The last has far higher mortality, which does not improve.
LogRate truth_of(int region) {
  return [region](int age, int year) {
    const double own = region == 7 ? 0.5 + 0.015 * (year - 1990) : 0.02 * (region - 3);
    return human(age, year) + (year == 1997 ? 0.15 : 0) + 0.3 * std::sin(age / 6.0) + own;
  };
}

Dataset regions(int count) {
  std::vector<Surface> surfaces;
  for (int region = 0; region < count; ++region) {
    surfaces.push_back(population(kGrid, 1500, region + 1, truth_of(region)));
    surfaces.back().population = "R" + std::to_string(region);
  }
  return dataset_of(surfaces);
}

}  // namespace

TEST_CASE("regions borrow from each other, and one that differs is left to differ") {
  const Dataset data = regions(8);
  const Dataset apart = smooth(data, {.method = "adaptive"});
  const Dataset together = smooth(data, kJoint);
  CHECK(is_complete(together));
  CHECK(warnings(together).empty());
  double separate = 0;
  Accuracy joint;
  for (int region = 0; region < 8; ++region) {
    separate += accuracy_of(apart.parts[region], truth_of(region)).mse;
    joint.mse += accuracy_of(together.parts[region], truth_of(region)).mse;
    joint.coverage += accuracy_of(together.parts[region], truth_of(region)).coverage / 8;
  }
  CHECK(joint.mse < 0.5 * separate);
  CHECK(joint.coverage > 0.9);
  CHECK(accuracy_of(together.parts[7], truth_of(7)).coverage > 0.85);
  CHECK(together.parts[7].number("actual_over_expected") == near(1, 0.02));
}

TEST_CASE("a joint fit does not depend on the threads") {
  const Dataset data = regions(3);
  CHECK(smooth(data, kJoint, {.threads = 1}).parts[2].column("log_upper").values ==
        smooth(data, kJoint, {.threads = 3}).parts[2].column("log_upper").values);
}

TEST_CASE("both sexes of regions with different years are each fitted on their own") {
  Dataset data = regions(4);
  for (int k = 0; k < 4; ++k) {
    Surface& surface = data.parts[k].surface;
    surface = window(surface, {}, Range{k < 2 ? 1990 : 1995, 2004});
    surface.population = k < 2 ? "North" : "South";
    surface.sex = k % 2 == 0 ? Sex::female : Sex::male;
  }
  const Dataset fit = smooth(data, kJoint);
  for (int k = 0; k < 4; ++k) {
    CHECK(fit.parts[k].surface.grid == data.parts[k].surface.grid);
    CHECK(accuracy_of(fit.parts[k], truth_of(k)).mse < 0.02);
  }
  data.parts[1].surface.sex = Sex::total;
  check_input_error([&] { smooth(data, kJoint); }, "count deaths twice");
  check_input_error([&] { smooth(data, {.joint = true}); }, "--joint is for adaptive");
}

TEST_CASE("one region of a stored joint fit draws errors as wide as its intervals" * needs_hdf5()) {
  const TempDir folder;
  write(smooth(regions(4), kJoint), folder.path() / "fit.h5");
  const Dataset one =
      load_result(folder.path() / "fit.h5", {.population = "R2", .years = Range{2000, 2004}});
  const Part& part = one.parts.at(0);
  const auto draws = draw(one, 0, 1000);
  for (std::size_t cell = 0; cell < part.surface.grid.size(); cell += 17) {
    double covered = 0;
    for (const std::vector<double>& rates : draws)
      covered += part.column("log_lower").values[cell] < rates[cell] &&
                 rates[cell] < part.column("log_upper").values[cell];
    CHECK(covered == near(950, 0.03));
  }
}

TEST_CASE("a joint fit predicts held-out cells better, in cv and in a study alike") {
  const Dataset data = regions(4);
  const Dataset apart = cross_validate(data, {.method = "adaptive"}, {.folds = {3}});
  const Dataset together = cross_validate(data, kJoint, {.folds = {3}});
  const TempDir folder;
  write(data, folder.path() / "regions.csv");
  const auto study = sweep(
      folder.write(
          "study.toml",
          "inputs = 'regions.csv'\nmethods = ['adaptive', 'pspline']\nfolds = 3\njoint = true\n"),
      folder.path() / "scores.csv");
  double gain = 0;
  for (std::size_t k = 0; k < 4; ++k) {
    gain += apart.parts[k].number("mse") - together.parts[k].number("mse");
    CHECK(study.value().parts.at(2 * k).number("mae") == together.parts[k].number("mae"));
  }
  CHECK(gain > 0);
}

}  // namespace marzipan::testing
