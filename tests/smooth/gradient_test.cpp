#include "smooth/median/lattice.hpp"
#include "smooth/populations.hpp"

namespace marzipan::testing {
namespace {

using median::Penalties;

// With a shock, and a cell with no deaths, so that every kind of row is there.
Observations awkward_cells() {
  Surface surface = noisy_surface();
  for (int age = 22; age < 32; ++age) surface.deaths[kSmallGrid.cell(age, kRaisedYear + 1)] *= 2;
  surface.deaths[kSmallGrid.cell(30, 1952)] = 0;
  std::vector<std::string> warnings;
  return observe(surface, Weights::none, warnings);
}

constexpr Penalties kAt{0.3, 0.8, 0.4, 3, 0.2, 2.5, 0.15};

median::Slopes slopes_at(const Penalties& penalties, const solve::Options& options, Weights weights,
                         double settled) {
  const Observations cells = awkward_cells();
  const median::Guidance guidance = median::guidance_for(cells, {});
  REQUIRE(std::ranges::max(guidance.shock) > 0);
  const median::Model model(cells.grid, std::array{kRaisedCohort, 1930},
                            std::array{1953, kRaisedYear, kRaisedYear + 1}, options);
  median::Lattice lattice(cells, model, weights, guidance);
  const median::Slopes slopes = lattice.slopes(penalties, settled);
  CHECK(lattice.unconverged() == 0);
  return slopes;
}

TEST_CASE("the score's gradient matches finite differences, and single precision comes close") {
  constexpr double kStep = 3e-4;
  for (const solve::Loss loss : {solve::Loss::absolute, solve::Loss::squared}) {
    for (const Weights weights : {Weights::none, Weights::poisson}) {
      const solve::Options exact{.name = "cholmod", .loss = loss};
      const Penalties gradient = slopes_at(kAt, exact, weights, 1e-11).gradient;
      const Penalties quick = slopes_at(kAt, {.loss = loss}, weights, 1e-4).gradient;
      const double size = largest({gradient.begin(), gradient.end()});
      for (const median::Penalty penalty : median::kPenalties) {
        CAPTURE(penalty);
        const auto score = [&](double change) {
          Penalties moved = kAt;
          moved[penalty] *= std::exp(change);
          return slopes_at(moved, exact, weights, 1e-11).score;
        };
        CHECK(std::abs((score(kStep) - score(-kStep)) / (2 * kStep) - gradient[penalty]) <
              1e-4 * size);
        CHECK(std::abs(quick[penalty] - gradient[penalty]) < 0.1 * size);
      }
    }
  }
}

TEST_CASE("both searches reach about the same score, and the fit says which ran") {
  const Surface surface = noisy_surface({{20, 50}, {1950, 1966}});
  for (const char* method : {"marcip1", "l1", "thin-plate"}) {
    for (const Parameters& fixed :
         {Parameters{}, Parameters{{"lambda_xt", 1}, {"lambda_tt", 0.3}}}) {
      Settings settings = settings_for(method);
      settings.fixed = fixed;
      settings.cohorts = listed({kRaisedCohort});
      settings.periods = listed({kRaisedYear});
      const Fit quick = smooth(surface, settings);
      settings.search = Search::nelder_mead;
      const Fit slow = smooth(surface, settings);
      INFO(std::string(method), " with ", fixed.size(), " fixed");
      CHECK(quick.search == Search::gradient);
      CHECK(slow.search == Search::nelder_mead);
      CHECK(quick.score.value() < 1.02 * slow.score.value());
      for (const auto& [name, value] : fixed) CHECK(quick.parameters.at(name) == value);
    }
  }
  CHECK(!smooth(surface, fixed_settings()).search);
}

}  // namespace
}  // namespace marzipan::testing
