#include "marzipan/cross_validate.hpp"

#include "io/tables/folds_file.hpp"
#include "support/hmd.hpp"
#include "support/surfaces.hpp"

namespace marzipan::testing {
namespace {

Folds four_folds() { return random_folds(kSmallGrid, 4, 1); }

std::vector<double> in_fold(const std::vector<double>& values, const Folds& folds, int fold) {
  std::vector<double> chosen;
  for (std::size_t cell = 0; cell < folds.size(); ++cell) {
    if (folds[cell] == fold) chosen.push_back(values[cell]);
  }
  return chosen;
}

// Some of the fold's cells become far larger, some zero and some missing.
Surface spoiled(Surface surface, const Folds& folds, int fold) {
  for (std::size_t cell = 0; cell < folds.size(); ++cell) {
    if (folds[cell] != fold) continue;
    surface.deaths[cell] *= cell % 5 == 0 ? 0 : cell % 5 == 1 ? kMissing : 50;
    surface.exposure[cell] *= 3;
  }
  return surface;
}

TEST_CASE("changing a fold's cells leaves its predictions as they were") {
  const Folds folds = four_folds();
  for (Settings settings : {Settings{}, fixed_settings(all_ridges(), all_ridges())}) {
    for (const Weights weights : {Weights::none, Weights::poisson}) {
      INFO(settings.fixed.size(), " penalties fixed, weights ", to_string(weights));
      settings.weights = weights;
      const Validation before = cross_validate(noisy_surface(), folds, settings);
      const Validation after = cross_validate(spoiled(noisy_surface(), folds, 2), folds, settings);
      const auto unchanged = [&](int fold) {
        return same_bits(in_fold(before.log_predicted, folds, fold),
                         in_fold(after.log_predicted, folds, fold));
      };
      CHECK(all_finite(before.log_predicted));
      CHECK(unchanged(2));
      CHECK(before.folds[1].parameters == after.folds[1].parameters);
      CHECK(!unchanged(1));
    }
  }
}

TEST_CASE("nested tuning chooses what smooth() does without the fold; once, with it") {
  const Surface surface = noisy_surface();
  const Folds folds = four_folds();
  const Validation nested = cross_validate(surface, folds, {}, Tuning::nested);
  const Validation once = cross_validate(surface, folds, {}, Tuning::once);
  const auto check_choice = [](const FoldSummary& summary, const Fit& fit) {
    CHECK(summary.parameters == fit.parameters);
    CHECK(summary.cohorts == fit.cohorts);
    CHECK(summary.periods == fit.periods);
  };
  const Fit whole = smooth(surface);
  for (int fold = 1; fold <= 4; ++fold) {
    CAPTURE(fold);
    Surface rest = surface;
    for (std::size_t cell = 0; cell < folds.size(); ++cell) {
      if (folds[cell] == fold) rest.deaths[cell] = kMissing;
    }
    CHECK(nested.folds.at(fold - 1).fold == fold);
    check_choice(nested.folds.at(fold - 1), smooth(rest));
    check_choice(once.folds.at(fold - 1), whole);
  }
}

TEST_CASE("held-out cells of a plane are predicted exactly") {
  const Validation result = cross_validate(surface_of(kSmallGrid, plane), four_folds());
  CHECK(result.status == Status::optimal);
  CHECK(result.mae < 1e-6);
}

TEST_CASE("the errors are over held-out cells that have a log rate") {
  Surface surface = noisy_surface();
  Folds folds = four_folds();
  surface.deaths[30] = 0;
  surface.deaths[31] = kMissing;
  std::ranges::replace(folds, 3, 70);  // labels need not be consecutive
  std::fill_n(folds.begin(), 20, 0);
  const Validation result = cross_validate(surface, folds, fixed_settings());

  double absolute = 0;
  double squared = 0;
  for (std::size_t cell = 0; cell < folds.size(); ++cell) {
    CHECK(std::isnan(result.log_predicted[cell]) == (folds[cell] == 0));
    if (folds[cell] == 0 || !(surface.deaths[cell] > 0)) continue;
    const double error = std::log(surface.deaths[cell] / 1e6) - result.log_predicted[cell];
    absolute += std::abs(error);
    squared += error * error;
  }
  CHECK(result.cells == 199);
  CHECK(result.mae == near(absolute / 199, 1e-12));
  CHECK(result.mse == near(squared / 199, 1e-12));
  CHECK(result.folds.size() == 4);
  CHECK(result.folds.back().fold == 70);
}

TEST_CASE("the result is the same on one thread and on two") {
  for (const Tuning tuning : {Tuning::nested, Tuning::once}) {
    const Folds folds = random_folds(kSmallGrid, tuning == Tuning::once ? 40 : 3, 2);
    Settings settings;
    settings.threads = 1;
    const Validation one = cross_validate(noisy_surface(), folds, settings, tuning);
    settings.threads = 2;
    const Validation two = cross_validate(noisy_surface(), folds, settings, tuning);
    CHECK(same_bits(one.log_predicted, two.log_predicted));
    CHECK(same_bits({one.mae, one.mse, one.gap}, {two.mae, two.mse, two.gap}));
    CHECK(one.warnings == two.warnings);
  }
}

TEST_CASE("progress never goes back, and ends at 1") {
  for (const Settings& settings : {Settings{}, fixed_settings()}) {
    for (const Tuning tuning : {Tuning::nested, Tuning::once}) {
      check_progress([&](const Progress& progress) {
        cross_validate(noisy_surface(), four_folds(), settings, tuning, progress);
      });
    }
  }
}

TEST_CASE("folds that allow no score are refused") {
  const auto refused = [](const Folds& folds, const char* words) {
    check_input_error([&] { cross_validate(noisy_surface(), folds); }, words);
  };
  refused(Folds(7, 1), "folds for 7 cells, and the surface has 221");
  refused(Folds(221, 0), "nothing can be scored");
  refused(Folds(221, 3), "leaves none to fit");
  Folds folds = four_folds();
  folds[14] = -2;
  refused(folds, "age 21 in 1951 has fold -2");
}

TEST_CASE("a refusal inside a fold reaches the caller") {
  const Grid grid{{20, 23}, {1950, 1952}};
  check_input_error([&] { cross_validate(noisy_surface(grid), random_folds(grid, 2, 1)); },
                    "too small to tune");
}

TEST_SUITE("real-data") {
  TEST_CASE("nested cross-validation of French women has an error of at most 0.049") {
    const Surface surface = french_females();
    const Folds folds = io::read_folds(shared_dir() / "reference/folds20.csv", surface.grid);
    const Validation result = cross_validate(surface, folds);
    CHECK(result.status == Status::optimal);
    CHECK(result.cells == 61 * 21);
    CHECK(result.mae <= 0.049);
  }

  TEST_CASE("lattice scores at fixed penalties are the known ones") {
    const Surface surface = french_females();
    const auto score = [&](const Settings& settings) {
      return cross_validate(surface, lattice_folds(surface.grid), settings).mae;
    };
    CHECK(score(fixed_settings()) == near(0.05270, 1e-3));
    CHECK(score(fixed_settings(all_ridges(), all_ridges())) == near(0.04977, 1e-3));
  }
}

}  // namespace
}  // namespace marzipan::testing
