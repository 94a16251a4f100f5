// marzipan lifetable

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <memory>

#include "clock.hpp"
#include "console.hpp"
#include "core/surface.hpp"
#include "graduate/life_tables.hpp"
#include "io/sheet.hpp"
#include "json.hpp"
#include "life_intervals.hpp"
#include "model.hpp"
#include "one_table.hpp"
#include "output.hpp"
#include "summary.hpp"
#include "values.hpp"

namespace marzipan::cli {
namespace {

using graduate::LifeRow;
using graduate::LifeTables;
using graduate::Rules;
using Text = std::string_view;

constexpr auto kExamples = R"(  From observed rates, for every year:
    marzipan lifetable data/denmark.csv -o tables.csv
  From a graduation or a smoothed surface, in groups of five ages:
    marzipan lifetable fit.h5 --groups 5
  With intervals, from a fit that has them:
    marzipan smooth data/denmark.csv --method adaptive -o fit.h5
    marzipan lifetable fit.h5 -o tables.csv
  Along one cohort:
    marzipan lifetable data/denmark.csv --cohort 1910)";

constexpr std::array<std::pair<const char*, double LifeRow::*>, 8> kColumns{
    {{"mx", &LifeRow::mx},
     {"qx", &LifeRow::qx},
     {"ax", &LifeRow::ax},
     {"lx", &LifeRow::lx},
     {"dx", &LifeRow::dx},
     {"Lx", &LifeRow::lived},
     {"Tx", &LifeRow::lived_after},
     {"ex", &LifeRow::ex}}};

struct Request {
  TableInput data;
  graduate::LifeOptions options;
  std::vector<double> births;
  std::uint64_t seed = kDefaultSeed;
  OutputOptions output;
};

FlagGroup table_flags(Request& request) {
  graduate::LifeOptions& options = request.options;
  return {"Life table",
          {choice_flag("--rules", "NAME", "hmd (default) or elt16", options.rules,
                       {Rules::hmd, Rules::elt16}),
           {"--cohort", "FIRST:LAST", "Follow these years of birth, not periods",
            [&](Text text) { options.cohorts = parse_range(text); }},
           {"--groups", "WIDTH", "Abridge: 5 gives 0, 1-4, 5-9 and so on",
            [&](Text text) { options.group_width = parse_whole_number(text, 1, 100); }},
           {"--births", "N,...", "For elt16's q(0): one for each population and sex",
            [&](Text text) { request.births = parse_numbers(text); }},
           exposure_flag(request.data.rules),
           seed_flag(request.seed)}};
}

// One surface's tables, and any interval for their expectations.
struct Result {
  const Surface& source;
  LifeTables tables;
  Interval interval = {};
};

JsonFields fields_of(const Result& result, const graduate::LifeOptions& options) {
  const auto& [source, tables, interval] = result;
  std::vector<int> years;
  std::vector<int> ages;
  std::vector<double> expectations;
  Interval first;
  for (const auto& [year, rows] : tables.by_year) {
    years.push_back(year);
    ages.push_back(rows.front().ages.first);
    expectations.push_back(rows.front().ex);
    if (interval.lower.empty()) continue;
    const std::size_t cell = grid_of(source, tables).cell(ages.back(), year);
    first.lower.push_back(interval.lower[cell]);
    first.upper.push_back(interval.upper[cell]);
  }
  JsonFields fields{{"rules", to_string(options.rules)},
                    {"by_cohort", options.cohorts.has_value()},
                    {"tables", years},
                    {"first_ages", ages},
                    {"ex", expectations},
                    {"warnings", tables.warnings}};
  if (!first.lower.empty())
    fields.insert(fields.end(), {{"ex_lower", first.lower}, {"ex_upper", first.upper}});
  return fields;
}

io::Sheet sheet_of(const Result& result, const graduate::LifeOptions& options) {
  const auto& [source, tables, interval] = result;
  const Grid grid = grid_of(source, tables);
  const std::vector unknown(grid.size(), kMissing);
  io::Sheet sheet{{source.population, source.sex, grid, true, unknown, unknown, unknown},
                  {},
                  json_line(fields_of(result, options))};
  for (const auto& [name, member] : kColumns) {
    io::Column& column = sheet.columns.emplace_back(io::Column{name, unknown});
    for (const auto& [year, rows] : tables.by_year) {
      for (const LifeRow& row : rows) column.values[grid.cell(row.ages.first, year)] = row.*member;
    }
  }
  if (!interval.lower.empty())
    sheet.columns.insert(sheet.columns.end(),
                         {{"ex_lower", interval.lower}, {"ex_upper", interval.upper}});
  return sheet;
}

void print_summary(const Surface& surface, const LifeTables& tables) {
  const auto text = [](const auto& table) {
    const auto& [year, rows] = table;
    return fmt::format("e({}) = {:.2f}{}", rows.front().ages.first, rows.front().ex,
                       year == 0 ? "" : fmt::format(" in {}", year));
  };
  print_line(fmt::format("{}: {}{}", label(surface), text(*tables.by_year.begin()),
                         tables.by_year.size() > 1 ? ", " + text(*tables.by_year.rbegin()) : ""));
}

Exit run(const Request& request) {
  const Stopwatch stopwatch;
  const OutputOptions& output = request.output;
  const Input input = load_rates(request.data);
  if (!output.path.empty()) io::check_output(output.path, input.files);
  if (!request.births.empty() && request.births.size() != input.surfaces.size()) {
    throw InputError(fmt::format(
        "--births has {} for {}; give one for each, in the order of 'marzipan info'",
        counted(request.births.size(), "number"), counted(input.surfaces.size(), "table")));
  }
  if (io::has_column(request.data.input.paths.front(), "log_lower", request.data.input.read)) {
    print_note(
        "a fit in CSV lacks the deaths that intervals are drawn from; for those, save it as .h5");
  }
  std::vector<Result> results;
  std::vector options(input.surfaces.size(), request.options);
  for (const Surface& surface : input.surfaces) {
    graduate::LifeOptions& own = options[results.size()];
    if (!request.births.empty()) own.births = request.births[results.size()];
    naming_failures(surface, [&] { results.push_back({surface, life_tables(surface, own)}); });
  }
  const auto intervals =
      expectancy_intervals(request.data.input.paths.front(), input.surfaces, options, request.seed);
  io::Sheets sheets{"lifetable", {}};
  for (Result& result : results) {
    result.interval = intervals[sheets.each.size()];
    sheets.each.push_back(sheet_of(result, request.options));
  }

  if (output.writes_table()) io::write(output.path, sheets);
  if (!output.quiet) print_files(input.files);
  for (const Result& result : results) {
    if (output.json) print_json(result.source, fields_of(result, request.options));
    if (!output.quiet) print_summary(result.source, result.tables);
    print_warnings(result.source, result.tables.warnings);
  }
  if (!output.quiet) print_ending(output, stopwatch.seconds());
  return Exit::done;
}

}  // namespace

Command lifetable_command() {
  const auto request = std::make_shared<Request>();
  FlagGroup data = input_flags(request->data.input, Default::for_fitting,
                               "Observed rates, a graduation, or a fit");
  std::ranges::find(data.flags, "--ages", &Flag::names)->help = "Ends included (default: all)";
  return {.name = "lifetable",
          .purpose = "Life tables from observed or fitted rates",
          .groups = {data, layout_flags(request->data.input), table_flags(*request),
                     output_flags(request->output)},
          .examples = kExamples,
          .run = [request] { return run(*request); }};
}

}  // namespace marzipan::cli
