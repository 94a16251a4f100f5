// marzipan smooth

#include "marzipan/smooth.hpp"

#include <fmt/core.h>

#include <memory>

#include "core/share.hpp"
#include "input.hpp"
#include "io/hdf5/results_json.hpp"
#include "json.hpp"
#include "marzipan/version.hpp"
#include "model.hpp"
#include "output.hpp"
#include "progress.hpp"
#include "report/report.hpp"
#include "study/surfaces.hpp"
#include "summary.hpp"

namespace marzipan::cli {
namespace {

constexpr auto kExamples = R"(  Both sexes, with everything chosen from the data:
    marzipan smooth data/denmark.csv -o fit.csv
  A window of an HMD country folder, to HDF5:
    marzipan smooth FRATNP --sex female --ages 0:60 --years 1950:1970 -o fit.h5
  With intervals, as a page of pictures:
    marzipan smooth data/denmark.csv --method adaptive -o fit.html
  Two penalties fixed and one tuned, with no ridges:
    marzipan smooth data/denmark.csv --method l1 --lambda 0.5,auto,2 --json
  Ridges where you know them to be:
    marzipan smooth FRATNP --years 1935:1955 --cohorts none --periods 1940,1944)";

struct Options {
  InputOptions input;
  Settings settings;
  std::uint64_t seed = kDefaultSeed;
  OutputOptions output;
};

std::vector<io::SmoothResult> fit_all(std::vector<Surface> surfaces, const Options& options,
                                      const Team& team) {
  ProgressMeter meter(options.output.quiet);
  std::vector<Fit> fits =
      study::smooth_all(surfaces, options.settings, meter.context(team, options.settings.threads));
  std::vector<io::SmoothResult> results;
  results.reserve(fits.size());
  for (std::size_t i = 0; i < fits.size(); ++i)
    results.push_back({std::move(surfaces[i]), std::move(fits[i])});
  return results;
}

void print_as_json(const io::SmoothResult& result, const Settings& settings) {
  const Fit& fit = result.fit;
  print_json(
      result.surface, fit.kind, settings,
      {{"parameters", fit.parameters},
       {"cohorts", fit.cohorts},
       {"periods", fit.periods},
       {"score", fit.score},
       {"solver", fit.solver},
       {"status", to_string(fit.status)},
       {"objective", fit.objective},
       {"gap", fit.gap},
       {"iterations", fit.iterations},
       {"warnings", fit.warnings},
       {"search", fit.search ? JsonValue(to_string(*fit.search)) : std::optional<double>()},
       {"safeguarded", JsonText{io::json_text(fit.safeguarded)}},
       {"actual_over_expected",
        fit.checks.empty() ? kMissing : fit.checks.front().actual / fit.checks.front().expected},
       {"checks", JsonText{io::json_text(fit.checks)}}});
}

void print_summary(const io::SmoothResult& result, const Settings& settings) {
  const Fit& fit = result.fit;
  print_heading(result.surface, fit.kind, settings);
  print_parameters(fit.parameters, settings);
  if (fit.score) {
    print_row("score",
              {fmt::format("{:.4f} (mean absolute error on the tuning folds)", *fit.score)});
  }
  print_ridges(result.surface, fit);
  if (result.surface.value.empty()) {
    print_safeguards(fit, settings);
    print_checks(fit);
  }
  print_row("solver", {fit.solver, std::string(to_string(fit.status)),
                       fmt::format("gap {:.1e}", fit.gap), counted(fit.iterations, "iteration")});
}

Exit run(const Options& options, const Team& team) {
  const Stopwatch stopwatch;
  const OutputOptions& output = options.output;
  Input input;
  auto surfaces = on_first_rank(team, [&] {
    input = load(options.input);
    if (!output.path.empty()) io::check_output(output.path, input.files, kTableOrReport);
    return std::move(input.surfaces);
  });
  const auto results = fit_all(std::move(surfaces), options, team);
  if (team.rank() != 0) return Exit::done;

  if (output.writes_table()) io::write(output.path, results, {options.settings, options.seed});
  if (output.writes_report())
    report::write_fits(output.path, results,
                       {"fit", std::string(version()), io::json_text(options.settings)});
  if (output.json) {
    for (const auto& result : results) print_as_json(result, options.settings);
  }
  if (!output.quiet) {
    print_files(input.files);
    for (const auto& result : results) print_summary(result, options.settings);
    print_ending(output, stopwatch.seconds());
  }
  bool optimal = true;
  for (const auto& [surface, fit] : results) {
    optimal &= report_outcome(surface, fit.warnings, fit.status, fit.gap);
  }
  return optimal ? Exit::done : Exit::failed;
}

}  // namespace

Command smooth_command() {
  const auto options = std::make_shared<Options>();
  return {
      .name = "smooth",
      .purpose = "Fit a smooth surface and its ridges",
      .groups = {input_flags(options->input), layout_flags(options->input),
                 model_flags(options->settings), output_flags(options->output, kTableOrReportHelp),
                 computing_flags(options->settings, options->seed)},
      .examples = kExamples,
      .run_together = [options](const Team& team) { return run(*options, team); }};
}

}  // namespace marzipan::cli
