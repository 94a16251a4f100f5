#include "lifetable/life_tables.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/cancel.hpp"
#include "core/dataset.hpp"
#include "core/job.hpp"
#include "core/json.hpp"
#include "core/parallel.hpp"
#include "core/spelling.hpp"
#include "core/surface.hpp"
#include "engine/parts.hpp"
#include "lifetable/intervals.hpp"
#include "options/declarations.hpp"

namespace marzipan {
namespace {

using namespace lifetable;

constexpr std::array<std::pair<const char*, double LifeRow::*>, 8> kColumns{
    {{"mx", &LifeRow::mx},
     {"qx", &LifeRow::qx},
     {"ax", &LifeRow::ax},
     {"lx", &LifeRow::lx},
     {"dx", &LifeRow::dx},
     {"Lx", &LifeRow::lived},
     {"Tx", &LifeRow::lived_after},
     {"ex", &LifeRow::ex}}};

// Its attributes have the expectations of life at each table's first age.
Part part_of(const Surface& source, const LifeTables& tables, const Interval& interval,
             const Options& options) {
  const Grid grid = tables.grid(source);
  const std::vector unknown(grid.size(), kMissing);
  Part part{{source.population, source.sex, grid, true, unknown, unknown, unknown}};
  for (const auto& [name, member] : kColumns) {
    Column& column = part.columns.emplace_back(Column{name, unknown});
    for (const auto& [year, rows] : tables.by_year) {
      for (const LifeRow& row : rows) column.values[grid.cell(row.ages.first, year)] = row.*member;
    }
  }
  if (!interval.lower.empty())
    part.columns.insert(part.columns.end(),
                        {{"ex_lower", interval.lower}, {"ex_upper", interval.upper}});

  Json json{{"years", source.grid.years},
            {"rules", to_string(options.rules)},
            {"by_cohort", options.cohorts.has_value()},
            {"tables", {}},
            {"first_ages", {}},
            {"ex", {}},
            {"warnings", tables.warnings}};
  for (const auto& [year, rows] : tables.by_year) {
    const int age = rows.front().ages.first;
    json["tables"].push_back(year);
    json["first_ages"].push_back(age);
    for (const char* name : {"ex", "ex_lower", "ex_upper"}) {
      if (part.has(name)) json[name].push_back(part.column(name).values[grid.cell(age, year)]);
    }
  }
  part.attributes = text_of(json);
  return part;
}

Part tables_for(const Dataset& source, std::size_t index, const Surface& rates,
                const Options& options, Spelling spelling) {
  const auto births = options.births.empty() ? std::nullopt : std::optional(options.births[index]);
  check_arrays(rates);
  LifeTables tables = tables_of(rates, options, births);
  respell(tables.warnings, spelling);
  if (!source.parts[index].has("log_lower")) return part_of(rates, tables, {}, options);

  Expectancies expectancies(tables.grid(rates));
  Surface drawn = rates;
  engine::draw_errors(
      source, source.parts[index], kDraws, options.seed, [&](const std::vector<double>& errors) {
        std::ranges::transform(rates.rate, errors, drawn.rate.begin(),
                               [](double rate, double error) { return rate * std::exp(error); });
        expectancies.add(tables_of(drawn, options, births));
      });
  return part_of(rates, tables, expectancies.interval(), options);
}

}  // namespace

Dataset life_tables(const Dataset& source, const Options& options, const Context& context) {
  return run_job(context, [&](const Execution& execution) {
    Options checked = options;
    Options defaults;
    options::check({options::life_table(checked)}, {options::life_table(defaults)});
    const std::vector<Surface> rates = predict(source);
    if (!options.births.empty() && options.births.size() != rates.size()) {
      throw InputError(fmt::format(
          "[[births]] has {} for {}; give one for each, in the order of 'marzipan info'",
          counted(options.births.size(), "number"), counted(rates.size(), "table")));
    }
    Dataset result =
        result_from(source, "lifetable", options::stored({options::life_table(checked)}));
    result.seed = options.seed;
    result.parts.resize(rates.size());
    parallel_for(rates.size(), execution.threads, [&](std::size_t k, int) {
      stop_if_cancelled();
      engine::naming_failures(rates[k], [&] {
        result.parts[k] = tables_for(source, k, rates[k], options, context.spelling);
      });
    });
    return result;
  });
}

}  // namespace marzipan
