// marzipan info

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "console.hpp"
#include "core/surface.hpp"
#include "input.hpp"
#include "io/hdf5/stored.hpp"
#include "json.hpp"
#include "output.hpp"
#include "study_input.hpp"
#include "study_summary.hpp"

namespace marzipan::cli {
namespace {

constexpr auto kExamples = R"(  What a file, a folder or a cube holds:
    marzipan info data/denmark.csv
  Missing cells and cells with no deaths in one window, as JSON:
    marzipan info hmd --population ISL --ages 0:60 --years 1950:1970 --json)";

struct Options {
  InputOptions input;
  OutputOptions output;
};

struct Census {
  std::size_t cells = 0;
  std::size_t missing = 0;
  std::size_t zero_deaths = 0;
  std::vector<std::string> measures;
};

bool any_known(const std::vector<double>& values) {
  return std::ranges::any_of(values, [](double value) { return !std::isnan(value); });
}

Census take_census(const Surface& surface) {
  Census census;
  for (const Measure measure :
       {Measure::deaths, Measure::exposure, Measure::rate, Measure::value}) {
    if (any_known(values_of(surface, measure))) census.measures.emplace_back(to_string(measure));
  }
  // With one measure alone there are no rates, and a cell is missing if it lacks that one.
  const std::vector<double>& main = !surface.value.empty()      ? surface.value
                                    : any_known(surface.rate)   ? surface.rate
                                    : any_known(surface.deaths) ? surface.deaths
                                                                : surface.exposure;
  for (const Range years : year_spans(surface)) {
    for (const Range ages : age_spans(surface)) {
      const std::size_t cell = surface.grid.cell(ages.first, years.first);
      ++census.cells;
      if (std::isnan(main[cell]) || (&main == &surface.rate && surface.exposure[cell] == 0)) {
        ++census.missing;
      } else if (surface.deaths[cell] == 0 || surface.rate[cell] == 0) {
        ++census.zero_deaths;
      }
    }
  }
  return census;
}

std::string axis_text(Range axis, const std::vector<Range>& groups, bool is_open) {
  return fmt::format("{}-{}{}{}", axis.first, axis.last, is_open ? "+" : "",
                     groups.empty() ? "" : fmt::format(" in {} groups", groups.size()));
}

void print_as_table(const std::vector<Surface>& surfaces) {
  std::vector<std::vector<std::string>> rows{
      {"population", "sex", "ages", "years", "cells", "missing", "zero deaths", "holds"}};
  for (const Surface& surface : surfaces) {
    const Census census = take_census(surface);
    rows.push_back({surface.population, std::string(to_string(surface.sex)),
                    axis_text(surface.grid.ages, surface.age_groups, surface.last_age_is_open),
                    axis_text(surface.grid.years, surface.year_groups, false),
                    std::to_string(census.cells), std::to_string(census.missing),
                    std::to_string(census.zero_deaths),
                    fmt::format("{}", fmt::join(census.measures, ", "))});
  }
  print_table(rows);
}

void print_as_json(const Surface& surface) {
  const Census census = take_census(surface);
  print_json(surface, {{"open_age", surface.last_age_is_open},
                       {"grouped_ages", !surface.age_groups.empty()},
                       {"grouped_years", !surface.year_groups.empty()},
                       {"cells", census.cells},
                       {"missing_cells", census.missing},
                       {"zero_death_cells", census.zero_deaths},
                       {"measures", census.measures}});
}

void print_description(const std::filesystem::path& path) {
  const io::Description file = io::describe(path);
  print_result(printable(fmt::format("{}: {}, format {}, from marzipan {}", path.string(),
                                     file.kind, file.format_version, file.program_version)) +
               "\n");
  if (!file.settings.empty()) print_result(printable("settings: " + file.settings) + "\n");
}

Exit describe_study(const std::filesystem::path& path, const Options& options) {
  const StudyResult result = load_result(path, options.input.read);
  if (options.output.json) {
    print_scores_as_json(result);
  } else {
    print_description(path);
    print_leagues(result);
  }
  return Exit::done;
}

Exit run(const Options& options) {
  const std::filesystem::path& first = options.input.paths.front();
  if (options.input.paths.size() == 1 && io::is_hdf5(first) && io::describe(first).kind == "study")
    return describe_study(first, options);
  const Input input = load_whole(options.input);
  if (options.output.json) {
    for (const Surface& surface : input.surfaces) print_as_json(surface);
    return Exit::done;
  }
  for (const std::filesystem::path& path : options.input.paths) {
    if (io::is_hdf5(path)) print_description(path);
  }
  print_as_table(input.surfaces);
  return Exit::done;
}

}  // namespace

Command info_command() {
  const auto options = std::make_shared<Options>();
  return {.name = "info",
          .purpose = "Say what an input holds",
          .groups = {input_flags(options->input, Default::whole),
                     layout_flags(options->input),
                     {"Output", {json_flag(options->output), quiet_flag(options->output)}}},
          .examples = kExamples,
          .run = [options] { return run(*options); }};
}

}  // namespace marzipan::cli
