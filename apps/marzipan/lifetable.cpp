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
  OutputOptions output;
};

FlagGroup table_flags(Request& request) {
  graduate::LifeOptions& options = request.options;
  return {"Life table",
          {{"--rules", "NAME", "hmd (default) or elt16",
            [&](Text text) {
              options.rules = parse_choice(text, {Rules::hmd, Rules::elt16});
            }},
           {"--cohort", "FIRST:LAST", "Follow these years of birth, not periods",
            [&](Text text) { options.cohorts = parse_range(text); }},
           {"--groups", "WIDTH", "Abridge: 5 gives 0, 1-4, 5-9 and so on",
            [&](Text text) { options.group_width = parse_whole_number(text, 1, 100); }},
           {"--births", "N,...", "For elt16's q(0): one for each population and sex",
            [&](Text text) { request.births = parse_numbers(text); }},
           exposure_flag(request.data.rules)}};
}

JsonFields fields_of(const LifeTables& tables, const graduate::LifeOptions& options) {
  std::vector<int> years;
  std::vector<int> ages;
  std::vector<double> expectations;
  for (const auto& [year, rows] : tables.by_year) {
    years.push_back(year);
    ages.push_back(rows.front().ages.first);
    expectations.push_back(rows.front().ex);
  }
  return {{"rules", to_string(options.rules)},
          {"by_cohort", options.cohorts.has_value()},
          {"tables", years},
          {"first_ages", ages},
          {"ex", expectations},
          {"warnings", tables.warnings}};
}

io::Sheet sheet_of(const Surface& source, const LifeTables& tables,
                   const graduate::LifeOptions& options) {
  const Grid grid{source.grid.ages,
                  {tables.by_year.begin()->first, tables.by_year.rbegin()->first}};
  const std::vector unknown(grid.size(), kMissing);
  io::Sheet sheet{{source.population, source.sex, grid, true, unknown, unknown, unknown},
                  {},
                  json_line(fields_of(tables, options))};
  for (const auto& [name, member] : kColumns) {
    io::Column& column = sheet.columns.emplace_back(io::Column{name, unknown});
    for (const auto& [year, rows] : tables.by_year) {
      for (const LifeRow& row : rows) column.values[grid.cell(row.ages.first, year)] = row.*member;
    }
  }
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

Exit run(Request request) {
  const Stopwatch stopwatch;
  const OutputOptions& output = request.output;
  const Input input = load_rates(request.data);
  if (!output.path.empty()) io::check_output(output.path, input.files);
  if (!request.births.empty() && request.births.size() != input.surfaces.size()) {
    throw InputError(fmt::format(
        "--births has {} for {}; give one for each, in the order of 'marzipan info'",
        counted(request.births.size(), "number"), counted(input.surfaces.size(), "table")));
  }
  std::vector<LifeTables> results;
  io::Sheets sheets{"lifetable", {}};
  for (const Surface& surface : input.surfaces) {
    if (!request.births.empty()) request.options.births = request.births[results.size()];
    naming_failures(surface, [&] { results.push_back(life_tables(surface, request.options)); });
    sheets.each.push_back(sheet_of(surface, results.back(), request.options));
  }

  if (output.writes_table()) io::write(output.path, sheets);
  if (!output.quiet) print_files(input.files);
  for (std::size_t k = 0; k < results.size(); ++k) {
    if (output.json) print_json(input.surfaces[k], fields_of(results[k], request.options));
    if (!output.quiet) print_summary(input.surfaces[k], results[k]);
    print_warnings(input.surfaces[k], results[k].warnings);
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
