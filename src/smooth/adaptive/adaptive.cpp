// The whole method. In each round the variances take a step up their marginal likelihood
// (variances.hpp), and the unknowns one Newton step towards their mode (posterior.hpp). Neither
// waits for the other to settle, so a round costs one factorisation and one selected inversion.
// The fit and its intervals are then read off the mode (mode.hpp).

#include "smooth/adaptive/adaptive.hpp"

#include <fmt/format.h>

#include <cmath>
#include <memory>

#include "marzipan/error.hpp"
#include "smooth/adaptive/mode.hpp"
#include "smooth/adaptive/terms.hpp"
#include "smooth/plain_method.hpp"
#include "smooth/ridges.hpp"
#include "smooth/safeguards/shocks.hpp"

namespace marzipan::adaptive {
namespace {

constexpr int kFewestRounds = 6;
constexpr int kUsualRounds = 12;
constexpr int kMostRounds = 100;
constexpr double kStride = 1.5;  // the plain fixed point creeps

// The fit's change in a round, in standard errors. The slower search goes further, as stored fits
// and journals that name no search have done.
constexpr double kSettled = 0.015;
constexpr double kFullySettled = 0.005;
constexpr double kPilotSettled = 0.02;
constexpr std::size_t kMostCells = 50'000;

Posterior posterior_for(const Observations& cells, int threads, Detail detail = Detail::full) {
  return {design_for(cells.grid, detail), {std::make_shared<PoissonDeaths>(cells)}, threads};
}

// The years, and then the cohorts. Unless the user lists some, all may have a ridge.
std::vector<bool> allowed_ridges(const Grid& grid, const Settings& settings,
                                 std::vector<std::string>& warnings) {
  std::vector<bool> allowed;
  for (const auto& [kind, ridges] :
       {std::pair{RidgeKind::period, settings.periods}, {RidgeKind::cohort, settings.cohorts}}) {
    const Range present = years_present(grid, kind);
    const std::size_t first = allowed.size();
    allowed.resize(first + present.size(), ridges.choice != Ridges::Choice::listed);
    for (const int year : given_ridges(grid, kind, ridges, warnings))
      allowed[first + year - present.first] = true;
  }
  return allowed;
}

// Returns where they are.
std::vector<Safeguarded> expect_shocks(const Observations& cells, const std::vector<bool>& allowed,
                                       Variances& variances) {
  const std::vector<double> shock = safeguards::find_shocks(cells);
  for (std::size_t cell = 0; cell < shock.size(); ++cell) {
    variances.expect_shock(cells.grid.year(cell) - cells.grid.years.first,
                           shock[cell] * shock[cell] / cells.grid.ages.size());
  }
  std::vector<int> years = possible_ridges(cells.grid, RidgeKind::period);
  std::erase_if(years, [&](int year) { return !allowed[year - cells.grid.years.first]; });
  return safeguards::shocks_taken(cells.grid, shock, years);
}

// A human age pattern: a fall through childhood, a slight hump in youth, and a logistic rise. Where
// deaths are few the pilot takes its shape, though never its level or its slope.
double standard_rate(int age) {
  if (age == 0) return 0.005;
  const double gompertz = 2e-5 * std::exp(0.104 * age);
  const double hump = 3e-4 * std::exp(-8 * std::pow(std::log(age / 22.0), 2));
  return 4e-4 / age + hump + gompertz / (1 + gompertz);
}

// First brings the mode within a standard error. Returns whether the variances settled.
bool estimate(Variances& variances, Posterior& posterior, double settled,
              const Execution& execution) {
  for (int steps = 0; steps < kMostRounds && posterior.step(variances) > 1;) ++steps;
  for (int round = 1; round <= kMostRounds; ++round) {
    execution.tell("estimating the variances", round / std::max<double>(kUsualRounds, round + 2));
    posterior.improve(variances, round > 2 && round <= 2 * kUsualRounds ? kStride : 1);
    if (posterior.step(variances) < settled && round >= kFewestRounds) return true;
  }
  return false;
}

Variances choose_variances(const Observations& cells, Posterior& posterior,
                           const Settings& settings, Choice& choice, const Execution& execution) {
  const std::vector<bool> allowed = allowed_ridges(cells.grid, settings, choice.warnings);
  Variances variances(posterior.design(), allowed);
  if (settings.safeguards == Safeguards::on)
    choice.safeguarded = expect_shocks(cells, allowed, variances);
  if (!estimate(variances, posterior,
                settings.search == Search::nelder_mead ? kFullySettled : kSettled, execution)) {
    choice.warnings.push_back(fmt::format(
        "the variances had not settled after {} rounds; the fit is for the last of them",
        kMostRounds));
  }
  return variances;
}

// The fit to the cells that gave the variances comes almost free with them.
struct Estimate {
  Variances variances;
  std::vector<CellKind> seen;
  Fit fit;
};

class Adaptive final : public PlainMethod {
 public:
  double seconds_to_tune(const Grid& grid, const Settings& /*settings*/) const override {
    return 0.1 * std::pow(static_cast<double>(grid.size()) / (61 * 21), 1.35);
  }

  bool needs_tuning(const Settings& /*settings*/) const override { return true; }

  Choice choose(const Observations& given, const Settings& settings,
                const Execution& execution) const override {
    if (given.grid.size() > kMostCells) {
      throw InputError(
          fmt::format("adaptive takes up to {} cells, and there are {}; choose a smaller window, "
                      "or use [[method]] marcip1",
                      kMostCells, given.grid.size()));
    }
    Settings others = settings;
    others.cohorts = others.periods = {};
    Choice choice = given_choice(others, {});
    const Observations cells = with_counts(given, settings, choice.warnings);
    Posterior posterior = posterior_for(cells, execution.threads);
    Variances variances = choose_variances(cells, posterior, settings, choice, execution);
    choice.parameters = variances.parameters();
    Fit fit = Mode(posterior, variances).fit();
    fit.variances = variances.saved();
    choice.state = std::make_shared<const Estimate>(Estimate{variances, given.kind, fit});
    return choice;
  }

  Fit fit(const Observations& given, const Settings& settings, const Choice& choice,
          const Execution& execution) const override {
    const auto& [variances, seen, fit] =
        *std::any_cast<std::shared_ptr<const Estimate>>(choice.state);
    if (given.kind == seen) return fit;
    const Observations cells = counted(given, settings);
    Posterior posterior = posterior_for(cells, execution.threads);
    return Mode(posterior, variances).fit();
  }

  // choose() has given the warnings.
  static Observations counted(const Observations& given, const Settings& settings) {
    std::vector<std::string> warnings;
    return with_counts(given, settings, warnings);
  }
};

}  // namespace

const Method& method() {
  static const Adaptive kAdaptive;
  return kAdaptive;
}

Fit pilot(Observations cells) {
  std::vector<double> standard(cells.grid.size());
  for (std::size_t cell = 0; cell < standard.size(); ++cell) {
    if (!cells.has_counts(cell)) cells.kind[cell] = CellKind::missing;
    standard[cell] = std::log(standard_rate(cells.grid.age(cell)));
    cells.exposure[cell] *= std::exp(standard[cell]);
    cells.value[cell] -= standard[cell];
  }
  Posterior posterior = posterior_for(cells, 1, Detail::coarse);
  Variances variances(posterior.design(), std::vector(cells.grid.years.size(), true));
  estimate(variances, posterior, kPilotSettled, {});
  Fit fit = Mode(posterior, variances).fit();
  fit.log_interval = fit.cohort_interval = fit.period_interval = {};
  for (std::size_t cell = 0; cell < standard.size(); ++cell) {
    fit.log_smooth[cell] += standard[cell];
    fit.log_fitted[cell] += standard[cell];
  }
  return fit;
}

void draw_errors(const Surface& surface, const Settings& settings, std::span<const double> saved,
                 int count, std::uint64_t seed, const TakeDraw& take) {
  std::vector<std::string> warnings;
  const Observations cells = Adaptive::counted(observe(surface, Weights::none, warnings), settings);
  Choice choice;
  Posterior posterior = posterior_for(cells, 1);
  Variances variances(posterior.design(), allowed_ridges(cells.grid, settings, warnings));
  if (saved.empty()) {
    variances = choose_variances(cells, posterior, settings, choice, {});
  } else {
    variances.restore(saved);
  }
  Mode mode(posterior, variances);
  std::mt19937_64 generator(seed);
  for (int k = 0; k < count; ++k) take(mode.draw(generator));
}

}  // namespace marzipan::adaptive
