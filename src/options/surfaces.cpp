// Smoothing, cross-validating and simulating surfaces, and studies of them.

#include <climits>

#include "options/declarations.hpp"
#include "options/declare.hpp"
#include "smooth/median/penalties.hpp"
#include "smooth/method.hpp"
#include "solve/solver.hpp"

namespace marzipan::options {
namespace {

// Far above any machine's cores, and below the count at which OpenMP aborts the process.
constexpr int kMostThreads = 4096;

// It fixes `count` penalties, which a result stores among those that are `fixed`.
Option penalties(const std::string& name, const std::string& value, const std::string& help,
                 Settings& settings, median::Penalty first, std::size_t count) {
  const auto names = std::span(median::kPenaltyNames).subspan(first, count);
  return {name, value, help,
          [&settings, names](Text text) { settings.fixed.merge(parse_parameters(text, names)); }};
}

Parameters parse_fixed(Text text) {
  Parameters fixed;
  if (text == "none") return fixed;
  for (const auto& [name, value] : parse_pairs(text, "lambda_xx=1"))
    fixed[name] = parse_number(value);
  return fixed;
}

// Only the one that is not the default is stored.
Option criterion(Settings& settings) {
  Option made = choice("criterion", "NAME", "For pspline: bic (default), or aic",
                       settings.criterion, Criterion::aic);
  made.get = [&settings] { return settings.criterion == Criterion::aic ? R"("aic")" : "null"; };
  return made;
}

FoldSource parse_folds(Text text) {
  if (text == "lattice") return {.lattice = true};
  if (const auto count = to_number<int>(text)) return {.count = *count};
  if (std::error_code ignored; std::filesystem::exists(text, ignored)) return {.file = text};
  throw InputError("no such file; expected a count, lattice, or a CSV file of year,age,fold");
}

simulation::Law parse_law(Text text) {
  simulation::Law law{};
  const std::vector<double> numbers = parse_numbers(text);
  if (numbers.size() != law.size()) throw InputError("expected eight numbers, A to H");
  std::ranges::copy(numbers, law.begin());
  return law;
}

Portion parse_portion(Text text) {
  const std::size_t slash = std::min(text.find('/'), text.size());
  const int index = to_number<int>(text.substr(0, slash)).value_or(0);
  const int count = to_number<int>(text.substr(std::min(slash + 1, text.size()))).value_or(0);
  if (index < 1 || index > count)
    throw InputError("expected a part and the number of parts, from 1/8 to 8/8 or the like");
  return {index, count};
}

}  // namespace

Option threads(int& count) {
  return unstored("threads", "N", "On each rank (default: OMP_NUM_THREADS, or\nall its cores)",
                  count, whole_number(1, kMostThreads));
}

Option seed(std::uint64_t& value) {
  return unstored("seed", "N", "For random draws (default: " + std::to_string(value) + ")", value,
                  whole_number<std::uint64_t>(0, UINT64_MAX));
}

Group model(Settings& settings) {
  const std::vector<Text> ridges{"auto", "all", "none"};
  return {
      "Model (a penalty left out, or given as auto, is tuned)",
      {option("method", "NAME", listed(method_names()), settings.method, parse_word,
              method_names()),
       choice("weights", "KIND", "none (default), or poisson", settings.weights, Weights::poisson),
       penalties("lambda", "XX,XT,TT", "Smoothness along age, across both, along time", settings,
                 median::kAge, 3),
       penalties("cohort_penalty", "LAMBDA,THETA", "Cost of a cohort ridge's bends and of its size",
                 settings, median::kCohortBend, 2),
       penalties("period_penalty", "LAMBDA,THETA", "The same for period ridges", settings,
                 median::kPeriodBend, 2),
       option("fixed", "", "", settings.fixed, parse_fixed),
       option("cohorts", "WHICH", "auto (default), all, none, or as 1916,1920", settings.cohorts,
              parse_ridges, ridges),
       option("periods", "WHICH", "auto (default), all, none, or as 1940,1944", settings.periods,
              parse_ridges, ridges),
       study_key(choice("safeguards", "STATE",
                        "For thin cells, the oldest ages and wars:\non (default), or off",
                        settings.safeguards, Safeguards::off)),
       study_key(choice("search", "NAME", "For penalties: gradient (default), or\nnelder-mead",
                        settings.search, Search::nelder_mead)),
       study_key(option("ungroup_to", "AGE",
                        "For adaptive: spread the open group over\nsingle ages, up to such as 110",
                        settings.ungroup_to, whole_number(1, 130))),
       study_key(toggle("joint", "For adaptive: fit all the populations and\nsexes together",
                        settings.joint, true)),
       criterion(settings),
       {"monotone_from", "AGE", "For hyndman-ullah (default: 65)",
        [&](Text text) { settings.fixed["monotone_from"] = whole_number(0, 9999)(text); }}}};
}

Group computing(Settings& settings) {
  return {"Computing",
          {study_key(option(
               "solver", "NAME", "auto (default), lanes, cholmod; or across\nranks, petsc or admm",
               settings.solver, parse_word, {solve::kNames.begin(), solve::kNames.end()})),
           option("gap", "SHARE",
                  "From the optimum, to stop at (default: 1e-8;\n1e-4 for admm and in cv)",
                  settings.gap, parse_number),
           option("max_iterations", "N", "Default: 200, or 20000 for admm", settings.max_iterations,
                  whole_number(1, INT_MAX)),
           threads(settings.threads), seed(settings.seed)}};
}

Group validation(ValidationOptions& options) {
  return {
      "Cross-validation",
      {unstored("folds", "FOLDS", "A count (default: 20), lattice, or a CSV file\nof year,age,fold",
                options.folds, parse_folds),
       study_key(choice("tuning", "WHEN",
                        "nested (default), or once: far quicker, and\nslightly optimistic",
                        options.tuning, Tuning::once))}};
}

Group recipe(simulation::Recipe& recipe) {
  return {
      "Surface",
      {option("radix", "N", "Births in each year's life table (default: 500000)", recipe.radix,
              parse_number),
       option("effect_scale", "X", "A ridge's size, as a multiple of a typical\nerror (default: 1)",
              recipe.effect_scale, parse_number),
       study_key(option("ages", "FIRST:LAST", "Default: 0:90", recipe.grid.ages, parse_range)),
       study_key(
           option("years", "FIRST:LAST", "Default: 2000:2020", recipe.grid.years, parse_range)),
       study_key(
           option("cohort_ridges", "N", "Default: 24", recipe.cohorts, whole_number(0, INT_MAX))),
       study_key(
           option("period_ridges", "N", "Default: 3", recipe.periods, whole_number(0, INT_MAX))),
       study_key(option(
           "parameters", "A,...,H",
           "Heligman and Pollard's, in the first year\n(default: Australian males of 1960-62)",
           recipe.law, parse_law)),
       seed(recipe.seed)}};
}

Group sweep(SweepOptions& options) {
  return {"Study",
          {unstored("input", "PATH", "Data to use in place of the study's inputs", options.input,
                    parse_word),
           unstored("wall_time", "TIME", "Stop in good order by then, as 30m or 1:30:00",
                    options.wall_seconds, parse_duration),
           unstored("part", "I/N", "Do one part; the last to end writes the result", options.part,
                    parse_portion),
           toggle("restart", "Discard the journal of an earlier run", options.restart, true)}};
}

}  // namespace marzipan::options
