// marzipan simulate

#include "simulate/simulate.hpp"

#include <algorithm>
#include <climits>
#include <memory>
#include <numeric>

#include "clock.hpp"
#include "io/results.hpp"
#include "json.hpp"
#include "model.hpp"
#include "output.hpp"
#include "values.hpp"

namespace marzipan::cli {
namespace {

constexpr auto kExamples = R"(  Ages 0-90 in 21 years, with 24 cohort and 3 period ridges:
    marzipan simulate --radix 250000 --effect-scale 2 -o simulated.csv
  Fifty years with no ridges, from another seed:
    marzipan simulate --years 1950:1999 --effect-scale 0 --seed 2 -o plain.h5)";

struct Options {
  simulate::Recipe recipe;
  OutputOptions output;
};

simulate::Law parse_law(std::string_view text) {
  simulate::Law law{};
  const auto parts = split_at_commas(text);
  if (parts.size() != law.size())
    throw InputError("expected eight numbers, A to H, with commas between");
  std::ranges::transform(parts, law.begin(), parse_number);
  return law;
}

FlagGroup recipe_flags(simulate::Recipe& recipe) {
  using Text = std::string_view;
  return {"Surface",
          {{"--radix", "N", "Births in each year's life table (default: 500000)",
            [&](Text text) { recipe.radix = parse_number(text); }},
           {"--effect-scale", "X", "A ridge's size, as a multiple of a typical\nerror (default: 1)",
            [&](Text text) { recipe.effect_scale = parse_number(text); }},
           {"--ages", "FIRST:LAST", "Default: 0:90",
            [&](Text text) { recipe.grid.ages = parse_range(text); }},
           {"--years", "FIRST:LAST", "Default: 2000:2020",
            [&](Text text) { recipe.grid.years = parse_range(text); }},
           {"--cohort-ridges", "N", "Default: 24",
            [&](Text text) { recipe.cohorts = parse_whole_number(text, 0, INT_MAX); }},
           {"--period-ridges", "N", "Default: 3",
            [&](Text text) { recipe.periods = parse_whole_number(text, 0, INT_MAX); }},
           {"--parameters", "A,...,H",
            "Heligman and Pollard's, in the first year\n(default: Australian males of 1960-62)",
            [&](Text text) { recipe.law = parse_law(text); }},
           seed_flag(recipe.seed)}};
}

Exit run(const Options& options) {
  const Stopwatch stopwatch;
  const auto& [recipe, output] = options;
  if (!output.path.empty()) io::check_output(output.path, {});
  const Simulated simulated = simulate::simulate(recipe);
  if (output.writes_table()) io::write(output.path, simulated, recipe.seed);
  if (output.json) {
    const std::vector<double>& deaths = simulated.surface.deaths;
    print_json(simulated.surface, {{"radix", recipe.radix},
                                   {"effect_scale", recipe.effect_scale},
                                   {"seed", recipe.seed},
                                   {"deaths", std::accumulate(deaths.begin(), deaths.end(), 0.0)}});
  }
  if (!output.quiet) print_ending(output, stopwatch.seconds());
  return Exit::done;
}

}  // namespace

Command simulate_command() {
  const auto options = std::make_shared<Options>();
  return {.name = "simulate",
          .purpose = "Make a Heligman-Pollard surface, with its truth",
          .groups = {recipe_flags(options->recipe), output_flags(options->output)},
          .examples = kExamples,
          .run = [options] { return run(*options); }};
}

}  // namespace marzipan::cli
