#include "smooth/populations.hpp"
#include "support/hmd.hpp"

namespace marzipan::testing {
namespace {

double at_20_to_30(const Grid& grid, const Fit& fit, int year) {
  double sum = 0;
  for (int age = 20; age <= 30; ++age) sum += fit.period_effect[grid.cell(age, year)];
  return sum / 11;
}

TEST_SUITE("real-data") {
  TEST_CASE("no rate at the oldest ages is much above 1") {
    const Surface iceland = hmd_window("ISL", Sex::female, {{61, 109}, {1929, 1942}});
    for (const char* method : {"l1", "thin-plate", "hyndman-ullah", "pspline", "adaptive"})
      CHECK(std::ranges::max(smooth(iceland, settings_for(method)).log_fitted) < 0.1);
    for (const Surface& surface : {hmd_window("GBRTENW", Sex::male, {{50, 109}, {1841, 1880}}),
                                   hmd_window("FRATNP", Sex::male, {{0, 109}, {1905, 1925}})})
      CHECK(std::ranges::max(smooth(surface).log_fitted) < 0.1);
  }

  TEST_CASE("Iceland's deaths add up, with no ridges of noise") {
    for (const Sex sex : {Sex::female, Sex::male}) {
      const Surface surface = hmd_window("ISL", sex, {{0, 109}, {1996, 2020}});
      const Fit fit = smooth(surface);
      check_deaths_add_up(surface, fit);
      CHECK(largest(fit.cohort_effect) < 0.3);
    }
  }

  TEST_CASE("French men of 22 have all of the First World War in its own years") {
    const Surface surface = hmd_window("FRATNP", Sex::male, {{0, 109}, {1905, 1925}});
    const Fit fit = smooth(surface);
    for (int year = 1913; const double effect : {0.0, 2.4, 2.6, 2.3, 1.9, 2.2})
      CHECK(std::abs(fit.period_effect[surface.grid.cell(22, year++)] - effect) < 0.15);
  }

  TEST_CASE("marcip1 and adaptive agree on the wars") {
    for (const auto& [country, years] :
         {std::pair{"GBRTENW", Range{1935, 1955}}, {"ITA", {1905, 1925}}, {"NLD", {1935, 1955}}}) {
      const Surface surface = hmd_window(country, Sex::male, {{10, 60}, years});
      const Fit ours = smooth(surface);
      const Fit other = smooth(surface, settings_for("adaptive"));
      for (int year = years.first; year <= years.last; ++year) {
        INFO(surface.population, " in ", year);
        CHECK(std::abs(at_20_to_30(surface.grid, ours, year) -
                       at_20_to_30(surface.grid, other, year)) < 0.4);
      }
    }
  }

  TEST_CASE("French girls of 1911 get their rate, or a warning whose remedy gives it") {
    const Surface surface = hmd_window("FRATNP", Sex::female, {{0, 109}, {1905, 1925}});
    const auto is_right = [&](const Fit& fit) {
      return std::abs(std::exp(fit.log_fitted[surface.grid.cell(0, 1911)]) - 0.156) < 0.003;
    };
    for (const Safeguards safeguards : {Safeguards::on, Safeguards::off}) {
      Settings settings = settings_for("marcip1", safeguards);
      const Fit fit = smooth(surface, settings);
      CHECK((is_right(fit) ||
             (mentions(fit.warnings, "1911") && mentions(fit.warnings, "--weights poisson"))));
      settings.weights = Weights::poisson;
      CHECK(is_right(smooth(surface, settings)));
    }
  }
}

}  // namespace
}  // namespace marzipan::testing
