// The whole method. In each round the variances take a step up their marginal likelihood
// (variances.hpp), and the unknowns one Newton step towards their mode (posterior.hpp). Neither
// waits for the other to settle, so a round costs one factorisation and one selected inversion.
// The fit and its intervals are then read off the mode (mode.hpp).

#include "smooth/adaptive/adaptive.hpp"

#include <cmath>
#include <memory>

#include "smooth/adaptive/layer.hpp"
#include "smooth/plain_method.hpp"
#include "smooth/standard.hpp"

namespace marzipan::adaptive {
namespace {

// The slower search goes further, as stored fits and journals that name no search have done.
constexpr double kFullySettled = 0.005;
constexpr double kPilotSettled = 0.02;

// One population's.
struct Model {
  Model(const Observations& cells, Detail detail, int threads, Grain found = {})
      : grain(std::move(found)),
        blocks({&cells, 1}),
        layer(blocks, detail, data_of(cells, blocks), threads, grain) {}

  std::optional<std::string> settle(Variances& variances, double settled,
                                    const Execution& execution) {
    Posterior& posterior = layer.posterior;
    return estimate([&] { return posterior.step(variances); },
                    [&](double stride) {
                      variances.update(layer.design.steps(), posterior.findings(variances), stride);
                    },
                    settled, execution);
  }

  Moments moments(const Variances& variances) { return Mode(layer.posterior, variances).moments(); }

  Grain grain;
  Blocks blocks;
  Layer layer;
};

// It counts among the period effects, of which a list allows no others.
Grain grain_for(const Observations& cells, const Settings& settings) {
  const bool is_wanted =
      !is_plain(detail_for(settings)) && settings.periods.choice != Ridges::Choice::listed;
  return is_wanted ? grain_of(cells) : Grain();
}

Variances choose_variances(const Observations& cells, Model& model, const Settings& settings,
                           Choice& choice, const Execution& execution) {
  const std::vector<bool> allowed = allowed_ridges(cells.grid, settings, choice.warnings);
  Variances variances(model.layer.design, allowed);
  if (settings.safeguards == Safeguards::on)
    choice.safeguarded = expect_shocks(cells, allowed, variances);
  const double settled = settings.search == Search::nelder_mead ? kFullySettled : kSettled;
  for (const auto& warning : {model.settle(variances, settled, execution),
                              dispersion_warning({&cells, 1}, variances, model.grain)}) {
    if (warning) choice.warnings.push_back(*warning);
  }
  return variances;
}

// The fit to the cells that gave the variances comes almost free with them.
struct Estimate {
  Variances variances;
  Grain grain;
  std::vector<CellKind> seen;
  Moments moments;
};

class Adaptive final : public PlainMethod {
 public:
  double seconds_to_tune(const Grid& grid, const Settings& /*settings*/) const override {
    return 0.1 * std::pow(static_cast<double>(grid.size()) / (61 * 21), 1.35);
  }

  bool takes_groups() const override { return true; }
  bool needs_tuning(const Settings& /*settings*/) const override { return true; }

  Choice choose(const Observations& given, const Settings& settings,
                const Execution& execution) const override {
    check_size(given.grid);
    Choice choice;
    const Observations cells = usable(given, settings, choice.warnings);
    Model model(cells, detail_for(settings), execution.threads, grain_for(cells, settings));
    Variances variances = choose_variances(cells, model, settings, choice, execution);
    choice.parameters = variances.parameters();
    choice.state = std::make_shared<const Estimate>(
        Estimate{variances, model.grain, given.marked_kinds(), model.moments(variances)});
    return choice;
  }

  Fit fit(const Observations& given, const Settings& settings, const Choice& choice,
          const Execution& execution) const override {
    const Estimate& estimate = estimate_in(choice);
    Fit fit = moments_of(given, settings, estimate, execution).fit(given.grid, given.grid);
    fit.variances = Variances(estimate.variances).saved();
    return fit;
  }

  static Observations usable(const Observations& given, const Settings& settings,
                             std::vector<std::string>& warnings) {
    Settings others = settings;
    others.cohorts = others.periods = {};
    std::ranges::move(given_choice(others, {}).warnings, std::back_inserter(warnings));
    return with_counts(given, settings, warnings);
  }

 private:
  // A held-out count has a part of its neighbours' noise, where they share any.
  Fit predictive_fit(const Observations& given, const Settings& settings, const Choice& choice,
                     const Execution& execution) const override {
    const Moments moments = moments_of(given, settings, estimate_in(choice), execution);
    Fit fit = moments.fit(given.grid, given.grid);
    std::ranges::transform(fit.log_fitted, moments.noise, fit.log_fitted.begin(), std::plus());
    return fit;
  }

  static const Estimate& estimate_in(const Choice& choice) {
    return *std::any_cast<const std::shared_ptr<const Estimate>&>(choice.state);
  }

  // choose() has given the warnings.
  static Moments moments_of(const Observations& given, const Settings& settings,
                            const Estimate& estimate, const Execution& execution) {
    if (given.marked_kinds() == estimate.seen) return estimate.moments;
    std::vector<std::string> warnings;
    return Model(usable(given, settings, warnings), detail_for(settings), execution.threads,
                 estimate.grain)
        .moments(estimate.variances);
  }
};

}  // namespace

const Method& method() {
  static const Adaptive kAdaptive;
  return kAdaptive;
}

Observations usable(const Observations& given, const Settings& settings,
                    std::vector<std::string>& warnings) {
  return Adaptive::usable(given, settings, warnings);
}

Fit pilot(Observations cells) {
  const std::vector<double> standard = standard_log_rates(cells.grid);
  for (std::size_t cell = 0; cell < standard.size(); ++cell) {
    if (!cells.has_counts(cell)) cells.kind[cell] = CellKind::missing;
    cells.exposure[cell] *= std::exp(standard[cell]);
  }
  Model model(cells, Detail::plain_coarse, 1);
  Variances variances(model.layer.design, {});
  model.settle(variances, kPilotSettled, {});
  Fit fit = model.moments(variances).fit(cells.grid, cells.grid);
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
  const Observations cells = usable(observe(surface, settings, warnings), settings, warnings);
  Choice choice;
  Model model(cells, detail_for(settings), 1, grain_for(cells, settings));
  Variances variances(model.layer.design, allowed_ridges(cells.grid, settings, warnings));
  if (saved.size() == variances.saved().size()) {
    variances.restore(saved);
  } else {
    variances = choose_variances(cells, model, settings, choice, {});
  }
  Mode mode(model.layer.posterior, variances);
  std::mt19937_64 generator(seed);
  for (int k = 0; k < count; ++k) take(mode.draw(generator));
}

}  // namespace marzipan::adaptive
