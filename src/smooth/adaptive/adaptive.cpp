#include "smooth/adaptive/adaptive.hpp"

#include <fmt/core.h>

#include <cmath>

#include "marzipan/error.hpp"
#include "smooth/adaptive/mode.hpp"
#include "smooth/plain_method.hpp"
#include "smooth/ridges.hpp"

namespace marzipan::adaptive {
namespace {

constexpr int kFewestRounds = 6;
constexpr int kUsualRounds = 12;
constexpr int kMostRounds = 100;
constexpr double kStride = 1.5;     // the plain fixed point creeps
constexpr double kSettled = 0.005;  // the fit's change in a round, in standard errors
constexpr std::size_t kMostCells = 50'000;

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

// Each round moves the variances, and then the mode by one Newton step. Returns whether they
// settled.
bool estimate(Variances& variances, Posterior& posterior, const Context& context) {
  for (int steps = 0; steps < kMostRounds && posterior.step(variances) > 1;) ++steps;
  for (int round = 1; round <= kMostRounds; ++round) {
    context.tell("estimating the variances", round / std::max<double>(kUsualRounds, round + 2));
    posterior.improve(variances, round > 2 && round <= 2 * kUsualRounds ? kStride : 1);
    if (posterior.step(variances) < kSettled && round >= kFewestRounds) return true;
  }
  return false;
}

class Adaptive final : public PlainMethod {
 public:
  double seconds_to_tune(const Grid& grid) const override {
    return 0.2 * std::pow(static_cast<double>(grid.size()) / (61 * 21), 1.5);
  }

  bool needs_tuning(const Settings& /*settings*/) const override { return true; }

  Choice choose(const Observations& given, const Settings& settings,
                const Context& context) const override {
    if (given.grid.size() > kMostCells) {
      throw InputError(
          fmt::format("adaptive takes up to {} cells, and there are {}; choose a smaller window, "
                      "or use --method marcip1",
                      kMostCells, given.grid.size()));
    }
    Settings others = settings;
    others.cohorts = others.periods = {};
    Choice choice = given_choice(others, {});
    const Observations cells = with_counts(given, settings, choice.warnings);
    Variances variances(cells.grid.years.size(),
                        allowed_ridges(cells.grid, settings, choice.warnings));
    Posterior posterior(cells);
    if (!estimate(variances, posterior, context)) {
      choice.warnings.push_back(fmt::format(
          "the variances had not settled after {} rounds; the fit is for the last of them",
          kMostRounds));
    }
    choice.parameters = variances.parameters();
    choice.state = variances;
    return choice;
  }

  Fit fit(const Observations& given, const Settings& settings, const Choice& choice,
          const Context& /*context*/) const override {
    const Observations cells = counted(given, settings);
    return Mode(cells, std::any_cast<const Variances&>(choice.state)).fit();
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

void draw_errors(const Surface& surface, const Settings& settings, int count, std::uint64_t seed,
                 const TakeDraw& take) {
  std::vector<std::string> warnings;
  const Observations cells = Adaptive::counted(observe(surface, Weights::none, warnings), settings);
  const Choice choice = method().choose(cells, settings, {});
  Mode mode(cells, std::any_cast<const Variances&>(choice.state));
  std::mt19937_64 generator(seed);
  for (int k = 0; k < count; ++k) take(mode.draw(generator));
}

}  // namespace marzipan::adaptive
