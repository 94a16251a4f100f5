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

// Those after ex are left out where no table has them.
constexpr std::size_t kFirstOptional = 8;
constexpr std::array<std::pair<const char*, double LifeRow::*>, 15> kColumns{
    {{"mx", &LifeRow::mx},
     {"qx", &LifeRow::qx},
     {"ax", &LifeRow::ax},
     {"lx", &LifeRow::lx},
     {"dx", &LifeRow::dx},
     {"Lx", &LifeRow::lived},
     {"Tx", &LifeRow::lived_after},
     {"ex", &LifeRow::ex},
     {"ex_lower", &LifeRow::ex_lower},
     {"ex_upper", &LifeRow::ex_upper},
     {"temporary_ex", &LifeRow::temporary_ex},
     {"annuity_due", &LifeRow::annuity_due},
     {"assurance", &LifeRow::assurance},
     {"annuity_lower", &LifeRow::annuity_lower},
     {"annuity_upper", &LifeRow::annuity_upper}}};

// Its attributes have the expectations of life at each table's first age.
Part part_of(const Surface& source, const LifeTables& tables, const lifetable::Options& options,
             bool is_drawn) {
  Grid grid{source.grid.ages, {tables.by_year.begin()->first, tables.by_year.rbegin()->first}};
  for (const auto& [year, rows] : tables.by_year)
    grid.ages.last = std::max(grid.ages.last, rows.back().ages.first);
  const auto by_cell = [&]<class Value>(Value LifeRow::*member, Value unknown) {
    std::vector values(grid.size(), unknown);
    for (const auto& [year, rows] : tables.by_year) {
      for (const LifeRow& row : rows) values[grid.cell(row.ages.first, year)] = row.*member;
    }
    return values;
  };
  const std::vector unknown(grid.size(), kMissing);
  Part part{{source.population, source.sex, grid, true, unknown, unknown, unknown}};
  for (const auto& [name, member] : kColumns)
    part.columns.push_back({name, by_cell(member, kMissing)});

  // CSV has open_age just before the basis, and in format 1 a fit's intervals come before that.
  part.columns.insert(
      std::ranges::find(part.columns, is_drawn ? "temporary_ex" : "ex_lower", &Column::name),
      coded("basis", by_cell(&LifeRow::origin, Origin::none), Origin::none));

  Json json{{"years", source.grid.years},
            {"rules", to_string(options.rules)},
            {"by_cohort", options.cohorts.has_value()},
            {"tables", {}},
            {"first_ages", {}},
            {"ex", {}},
            {"warnings", tables.warnings}};
  for (const auto& [year, rows] : tables.by_year) {
    json["tables"].push_back(year);
    json["first_ages"].push_back(rows.front().ages.first);
    json["last_ages"].push_back(std::isnan(rows.front().ex) ? Json(rows.back().ages.last) : Json());
    for (const auto& [name, member] : std::span(kColumns).subspan(kFirstOptional - 1))
      json[name].push_back(rows.front().*member);
  }
  part.attributes = text_of(json);
  return part;
}

// An open group that was not fitted moves with the age before it.
void add_drawn_intervals(const Dataset& fit, const Part& part, const Rates& rates,
                         const lifetable::Options& options, std::optional<double> births,
                         LifeTables& tables) {
  Expectancies expectancies;
  Rates drawn = rates;
  const std::size_t years = rates.surface.grid.years.size();
  engine::draw_errors(fit, part, kDraws, options.seed, [&](const std::vector<double>& errors) {
    for (std::size_t cell = 0; cell < rates.surface.rate.size(); ++cell) {
      drawn.surface.rate[cell] =
          rates.surface.rate[cell] * std::exp(errors[cell < errors.size() ? cell : cell - years]);
    }
    expectancies.add(tables_of(drawn, options, births));
  });
  expectancies.set_intervals(tables);
}

Part tables_for(const Dataset& source, const Part& part, std::optional<double> births,
                const lifetable::Options& options, Spelling spelling) {
  Rates rates = rates_of(part, options.smooth_part ? Which::smooth : Which::fitted);
  if (const Part* other = engine::other_sex(source, part.surface))
    rates.other_sex_deaths = other->surface.deaths;
  LifeTables tables = tables_of(rates, options, births);
  if (const std::string bias = withheld_warning(part.surface);
      !bias.empty() && !part.has("fitted_rate"))
    tables.warnings.push_back(bias);
  respell(tables.warnings, spelling);
  const bool is_drawn = part.has("log_lower") && !options.smooth_part;
  if (is_drawn) add_drawn_intervals(source, part, rates, options, births, tables);
  return part_of(rates.surface, tables, options, is_drawn);
}

}  // namespace

Dataset life_tables(const Dataset& source, const lifetable::Options& options,
                    const Context& context) {
  return run_job(context, [&](const Execution& execution) {
    lifetable::Options checked = options;
    lifetable::Options defaults;
    options::check({options::life_table(checked)}, {options::life_table(defaults)});
    const std::vector<Part>& parts = source.parts;
    if (!options.births.empty() && options.births.size() != parts.size()) {
      throw InputError(fmt::format(
          "[[births]] has {} for {}; give one for each, in the order that 'info' lists them",
          counted(options.births.size(), "number"), counted(parts.size(), "table")));
    }
    Dataset result =
        result_from(source, "lifetable", options::stored({options::life_table(checked)}));
    result.seed = options.seed;
    result.parts.resize(parts.size());
    parallel_for(parts.size(), execution.threads, [&](std::size_t k, int) {
      stop_if_cancelled();
      const auto births = options.births.empty() ? std::nullopt : std::optional(options.births[k]);
      engine::naming_failures(parts[k].surface, [&] {
        result.parts[k] = tables_for(source, parts[k], births, options, context.spelling);
      });
    });
    for (const auto& [name, member] : std::span(kColumns).subspan(kFirstOptional))
      engine::drop_if_empty(name, result);
    return result;
  });
}

}  // namespace marzipan
