#include "model.hpp"

#include <limits>
#include <span>

#include "smooth/method.hpp"
#include "solve/solver.hpp"
#include "values.hpp"

namespace marzipan::cli {
namespace {

// Far above any machine's cores, and below the count at which OpenMP aborts the process.
constexpr int kMostThreads = 4096;

auto fix(Settings& settings, std::span<const std::string_view> names) {
  return [&settings, names](std::string_view text) {
    settings.fixed.merge(parse_parameters(text, names));
  };
}

}  // namespace

FlagGroup model_flags(Settings& settings) {
  const std::span penalties(kPenaltyNames);
  return {
      "Model (a penalty left out, or given as auto, is tuned)",
      {{"--method", "NAME",
        "marcip1 (default), l1, thin-plate,\nhyndman-ullah, pspline or adaptive",
        [&](std::string_view text) { settings.method = text; }, method_names()},
       choice_flag("--weights", "KIND", "none (default), or poisson", settings.weights,
                   {Weights::none, Weights::poisson}),
       {"--lambda", "XX,XT,TT", "Smoothness along age, across both, along time",
        fix(settings, penalties.subspan(0, 3))},
       {"--cohort-penalty", "LAMBDA,THETA", "Cost of a cohort ridge's bends and of its size",
        fix(settings, penalties.subspan(3, 2))},
       {"--period-penalty", "LAMBDA,THETA", "The same for period ridges",
        fix(settings, penalties.subspan(5, 2))},
       {"--cohorts",
        "WHICH",
        "auto (default), all, none, or as 1916,1920",
        [&](std::string_view text) { settings.cohorts = parse_ridges(text); },
        {"auto", "all", "none"}},
       {"--periods",
        "WHICH",
        "auto (default), all, none, or as 1940,1944",
        [&](std::string_view text) { settings.periods = parse_ridges(text); },
        {"auto", "all", "none"}},
       choice_flag("--safeguards", "STATE",
                   "For thin cells, the oldest ages and wars:\non (default), or off",
                   settings.safeguards, {Safeguards::on, Safeguards::off}),
       choice_flag("--search", "NAME", "For penalties: gradient (default), or\nnelder-mead",
                   settings.search, {Search::gradient, Search::nelder_mead}),
       choice_flag("--criterion", "NAME", "For pspline: bic (default), or aic", settings.criterion,
                   {Criterion::bic, Criterion::aic}),
       {"--monotone-from", "AGE", "For hyndman-ullah (default: 65)", [&](std::string_view text) {
          settings.fixed["monotone_from"] = parse_whole_number(text, 0, 9999);
        }}}};
}

Flag threads_flag(int& threads) {
  return {"--threads", "N", "On each rank (default: OMP_NUM_THREADS, or\nall its cores)",
          [&](std::string_view text) { threads = parse_whole_number(text, 1, kMostThreads); }};
}

FlagGroup computing_flags(Settings& settings, std::uint64_t& seed) {
  return {
      "Computing",
      {{"--solver",
        "NAME",
        "auto (default), lanes, cholmod; or across\nranks, petsc or admm",
        [&](std::string_view text) { settings.solver = text; },
        {solve::kNames.begin(), solve::kNames.end()}},
       {"--gap", "SHARE", "From the optimum, to stop at (default: 1e-8;\n1e-4 for admm and in cv)",
        [&](std::string_view text) { settings.gap = parse_number(text); }},
       {"--max-iterations", "N", "Default: 200, or 20000 for admm",
        [&](std::string_view text) {
          settings.max_iterations = parse_whole_number(text, 1, std::numeric_limits<int>::max());
        }},
       threads_flag(settings.threads),
       seed_flag(seed)}};
}

Flag seed_flag(std::uint64_t& seed) {
  return {"--seed", "N", "For random draws (default: " + std::to_string(kDefaultSeed) + ")",
          [&](std::string_view text) {
            seed = parse_whole_number(text, {}, std::numeric_limits<std::uint64_t>::max());
          }};
}

}  // namespace marzipan::cli
