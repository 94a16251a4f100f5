// marzipan cv

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "core/share.hpp"
#include "input.hpp"
#include "io/results.hpp"
#include "json.hpp"
#include "marzipan/cross_validate.hpp"
#include "model.hpp"
#include "output.hpp"
#include "progress.hpp"
#include "study/surfaces.hpp"
#include "summary.hpp"
#include "values.hpp"

namespace marzipan::cli {
namespace {

constexpr auto kExamples = R"(  Twenty random folds, with everything chosen again inside each:
    marzipan cv data/denmark.csv --sex female --ages 0:60 --years 1990:2010
  A quick score for the method without ridges:
    marzipan cv data/denmark.csv --method l1 --tuning once --json
  Folds of your own, keeping the held-out predictions:
    marzipan cv FRATNP --ages 0:60 --years 1950:1970 --folds folds.csv -o cv.csv)";

struct Options {
  InputOptions input;
  Settings settings;
  study::FoldSource folds;
  Tuning tuning = Tuning::nested;
  std::uint64_t seed = kDefaultSeed;
  OutputOptions output;
};

study::FoldSource parse_folds(std::string_view text) {
  if (text == "lattice") return {.lattice = true};
  if (const auto count = to_number<int>(text)) return {.count = *count};
  if (std::error_code ignored; std::filesystem::exists(text, ignored)) return {.file = text};
  throw InputError("no such file; expected a count, lattice, or a CSV file of year,age,fold");
}

FlagGroup validation_flags(Options& options) {
  return {"Cross-validation",
          {{"--folds", "FOLDS", "A count (default: 20), lattice, or a CSV file\nof year,age,fold",
            [&](std::string_view text) { options.folds = parse_folds(text); }},
           choice_flag("--tuning", "WHEN",
                       "nested (default), or once: far quicker, and\nslightly optimistic",
                       options.tuning, {Tuning::nested, Tuning::once})}};
}

std::vector<io::ValidationResult> validate_all(const std::vector<Surface>& surfaces,
                                               const std::vector<Folds>& folds,
                                               const Options& options, const Team& team) {
  ProgressMeter meter(options.output.quiet);
  auto validations = study::validate_all(surfaces, folds, options.settings, options.tuning,
                                         meter.context(team, options.settings.threads));
  std::vector<io::ValidationResult> results;
  results.reserve(surfaces.size());
  for (std::size_t i = 0; i < surfaces.size(); ++i)
    results.push_back({surfaces[i], folds[i], options.tuning, std::move(validations[i])});
  return results;
}

void print_as_json(const io::ValidationResult& result, const Settings& settings) {
  const Validation& validation = result.validation;
  print_json(result.surface, validation.kind, settings,
             {{"tuning", to_string(result.tuning)},
              {"folds", validation.folds.size()},
              {"mae", validation.mae},
              {"mse", validation.mse},
              {"cells", validation.cells},
              {"solver", validation.solver},
              {"status", to_string(validation.status)},
              {"gap", validation.gap},
              {"warnings", validation.warnings}});
}

Parameters median_parameters(const std::vector<FoldSummary>& folds) {
  std::map<std::string, std::vector<double>> by_name;
  for (const FoldSummary& fold : folds) {
    for (const auto& [name, value] : fold.parameters) by_name[name].push_back(value);
  }
  Parameters medians;
  for (auto& [name, values] : by_name) {
    std::ranges::sort(values);
    medians[name] = (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
  }
  return medians;
}

std::string tuning_text(Tuning tuning, bool any_tuned) {
  if (tuning == Tuning::once) return "tuning once on all cells, which is slightly optimistic";
  return any_tuned ? "nested tuning (the folds' medians are below)" : "nested tuning";
}

void print_summary(const io::ValidationResult& result, const Settings& settings) {
  const Validation& validation = result.validation;
  const Parameters parameters = median_parameters(validation.folds);
  const bool any_tuned = std::ranges::any_of(
      parameters, [&](const auto& parameter) { return !settings.fixed.contains(parameter.first); });
  print_heading(result.surface, validation.kind, settings);
  print_row("folds",
            {std::to_string(validation.folds.size()), tuning_text(result.tuning, any_tuned)});
  print_parameters(parameters, settings);
  print_row("error", {fmt::format("MAE {:.4g} and MSE {:.4g} of the log rate", validation.mae,
                                  validation.mse),
                      "over " + counted(validation.cells, "held-out cell")});
  print_row("solver", {validation.solver, std::string(to_string(validation.status)),
                       fmt::format("widest gap {:.1e}", validation.gap)});
}

Exit run(const Options& options, const Team& team) {
  const Stopwatch stopwatch;
  const OutputOptions& output = options.output;
  Input input;
  const auto [surfaces, folds] = on_first_rank(team, [&] {
    input = load(options.input);
    if (!options.folds.file.empty()) input.files.push_back(options.folds.file);
    if (!output.path.empty()) io::check_output(output.path, input.files);
    std::vector<Folds> each;
    each.reserve(input.surfaces.size());
    for (const Surface& surface : input.surfaces)
      each.push_back(make_folds(options.folds, surface.grid, options.seed));
    return std::pair(std::move(input.surfaces), each);
  });
  const auto results = validate_all(surfaces, folds, options, team);
  if (team.rank() != 0) return Exit::done;

  if (output.writes_table()) io::write(output.path, results, {options.settings, options.seed});
  if (output.json) {
    for (const auto& result : results) print_as_json(result, options.settings);
  }
  if (!output.quiet) {
    print_files(input.files);
    for (const auto& result : results) print_summary(result, options.settings);
    print_ending(output, stopwatch.seconds());
  }
  bool optimal = true;
  for (const auto& [surface, its_folds, tuning, validation] : results) {
    optimal &= report_outcome(surface, validation.warnings, validation.status, validation.gap);
  }
  return optimal ? Exit::done : Exit::failed;
}

}  // namespace

Command cv_command() {
  const auto options = std::make_shared<Options>();
  return {
      .name = "cv",
      .purpose = "Score a method on held-out cells",
      .groups = {input_flags(options->input), layout_flags(options->input),
                 validation_flags(*options), model_flags(options->settings),
                 output_flags(options->output), computing_flags(options->settings, options->seed)},
      .examples = kExamples,
      .run_together = [options](const Team& team) { return run(*options, team); }};
}

}  // namespace marzipan::cli
