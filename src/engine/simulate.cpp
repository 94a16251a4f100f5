#include "simulate/simulate.hpp"

#include <numeric>

#include "core/dataset.hpp"
#include "core/job.hpp"
#include "core/json.hpp"
#include "options/declarations.hpp"

namespace marzipan {

Dataset simulate(const simulation::Recipe& recipe, const Context& context) {
  return run_job(context, [&](const Execution&) {
    const auto [surface, truth] = simulation::simulate(recipe);
    simulation::Recipe used = recipe;
    Dataset result = result_from({}, "simulation", options::stored({options::recipe(used)}));
    result.seed = recipe.seed;
    result.parts.push_back({surface,
                            {{"true_log_rate", truth.log_rate},
                             {"true_cohort_effect", truth.cohort_effect},
                             {"true_period_effect", truth.period_effect}},
                            text_of({{"radix", recipe.radix},
                                     {"effect_scale", recipe.effect_scale},
                                     {"seed", recipe.seed},
                                     {"deaths", std::accumulate(surface.deaths.begin(),
                                                                surface.deaths.end(), 0.0)}})});
    return result;
  });
}

}  // namespace marzipan
