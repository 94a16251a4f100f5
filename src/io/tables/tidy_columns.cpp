#include "io/tables/tidy_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/tables/column_names.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

[[noreturn]] void refuse(const Rows& rows, std::string_view problem) {
  rows.file().fail(rows.line(), fmt::format("the header {} {}", shown(rows.text()), problem));
}

bool has_name(const Rows& rows, std::initializer_list<std::string_view> names) {
  return std::ranges::any_of(rows.header(),
                             [&](const auto& name) { return is_one_of(bare_name(name), names); });
}

bool has(const TidyColumns& columns, Measure measure) {
  return std::ranges::count(columns.measures, measure, &MeasureColumn::measure) > 0;
}

// There dx and ex belong to an imaginary cohort. Counts are written Dx and Ex, by custom.
bool is_life_table(const Rows& rows) {
  const auto is_spelt = [&](auto name) { return std::ranges::count(rows.header(), name) > 0; };
  return has_name(rows, {"lx", "qx", "tx", "ax"}) || is_spelt("ex") || is_spelt("EX") ||
         (is_spelt("dx") && !has_name(rows, {"exposure", "exposures", "ex"}));
}

// In a life table capitals matter: lx is not Lx, and mx is not the commutation function Mx.
std::optional<std::size_t> column_spelt(const Rows& rows, std::string_view spelling) {
  const auto found = std::ranges::find_if(rows.header(), [&](std::string name) {
    std::erase_if(name,
                  [](char c) { return std::string_view(" _()").find(c) != std::string::npos; });
    return name == spelling;
  });
  if (found == rows.header().end()) return std::nullopt;
  return found - rows.header().begin();
}

// Dx, Nx, Cx and Mx beside a life table are discounted, and are neither deaths nor rates.
bool has_commutation_columns(const Rows& rows) {
  return has_name(rows, {"qx", "lx"}) && !column_spelt(rows, "Ex") &&
         !has_name(rows, {"exposure", "exposures"}) &&
         (column_spelt(rows, "Nx") || (column_spelt(rows, "Dx") && column_spelt(rows, "dx")) ||
          (column_spelt(rows, "Dx") && column_spelt(rows, "Mx")));
}

// q(x) or l(x), where they are asked for or there is nothing better.
void add_life_table(TidyColumns& columns, const Rows& rows, const ReadOptions& options) {
  const bool is_asked_for = options.columns.contains("qx") || options.columns.contains("lx");
  if (!is_asked_for && (has(columns, Measure::rate) || has(columns, Measure::deaths))) return;
  const auto qx = options.columns.contains("lx") ? std::nullopt : find_column(rows, "qx", options);
  const auto lx =
      options.columns.contains("lx") ? find_column(rows, "lx", options) : column_spelt(rows, "lx");
  if (!qx && !lx) return;
  std::erase_if(columns.measures,
                [](const auto& each) { return each.measure != Measure::exposure; });
  columns.measures.push_back(
      {qx ? *qx : *lx, Measure::rate, {}, qx ? Form::probability : Form::survivors});
  columns.expectancy = column_spelt(rows, "ex");
}

void add_named_measures(TidyColumns& columns, const Rows& rows, ReadOptions options) {
  if (const auto rate = options.columns.find("rate");
      rate != options.columns.end() && is_one_of(bare_name(rate->second), {"qx", "nqx"})) {
    options.columns["qx"] = rate->second;
    columns.notes.push_back(
        fmt::format("{}: {} is a probability of death, and is turned into a rate",
                    rows.file().path.string(), shown(rate->second)));
  }
  for (const Measure measure : kMeasures) {
    const std::string ours(to_string(measure));
    const auto column = !has_commutation_columns(rows) || options.columns.contains(ours)
                            ? find_column(rows, ours, options, is_life_table(rows))
                        : measure == Measure::rate ? column_spelt(rows, "mx")
                                                   : std::nullopt;
    if (column) columns.measures.push_back({*column, measure});
  }
  add_life_table(columns, rows, options);
}

void add_measures_by_sex(TidyColumns& columns, const Rows& rows, const Heading& heading,
                         const ReadOptions& options) {
  for (std::size_t i = 0; i < rows.header().size(); ++i) {
    if (const auto both = split_sex_and_measure(rows.header()[i])) {
      columns.measures.push_back({i, both->measure, both->sex});
    }
  }
  if (!columns.measures.empty()) return;
  for (const Sex sex : {Sex::female, Sex::male, Sex::total}) {
    if (const auto column = find_column(rows, to_string(sex), options)) {
      columns.measures.push_back({*column, heading.measure(), sex});
    }
  }
}

// "Population" is a name in our own files, but a count in those of many statistical offices.
bool holds_counts(Rows rows, std::size_t column, bool exposure_is_needed) {
  constexpr std::size_t kEnoughRows = 1000;
  std::set<std::string> distinct;
  std::size_t count = 0;
  while (count < kEnoughRows && rows.next()) {
    if (is_missing(rows[column])) continue;
    if (!is_number(rows[column])) return count > 0 && exposure_is_needed;
    distinct.emplace(rows[column]);
    ++count;
  }
  const bool is_varied = count >= 4 && 2 * distinct.size() > count;  // as numeric codes are not
  return is_varied || (count > 0 && exposure_is_needed);
}

void settle_population(TidyColumns& columns, const Rows& rows, ReadOptions options) {
  columns.population = find_column(rows, "population", options);
  const std::optional<std::size_t> doubtful = rows.column("population");
  if (!doubtful || doubtful != columns.population || options.columns.contains("population")) return;
  const bool lacks_exposure = !has(columns, Measure::exposure);
  const bool is_needed =
      lacks_exposure && has(columns, Measure::deaths) && !has(columns, Measure::rate);
  if (!holds_counts(rows, *doubtful, is_needed)) return;
  if (is_needed) columns.measures.push_back({*doubtful, Measure::exposure});
  columns.notes.push_back(
      fmt::format("{}: the column {} holds counts, and is {}; if it holds names, give [[columns]] "
                  "population={}",
                  rows.file().path.string(), shown(rows.header()[*doubtful]),
                  is_needed ? "taken for the exposure" : "passed over", rows.header()[*doubtful]));
  options.columns["exposure"] = rows.header()[*doubtful];
  columns.population = find_column(rows, "population", options);
}

void settle_years(TidyColumns& columns, const Rows& rows, const Heading& heading,
                  const ReadOptions& options) {
  columns.year = find_column(rows, "year", options);
  columns.timing = heading.timing();
  const std::optional<std::size_t> cohort = find_column(rows, "cohort", options);
  if (columns.year && cohort) columns.timing = Timing::period;
  if (columns.year || !cohort) return;
  columns.year = cohort;
  columns.timing = Timing::cohort;
}

}  // namespace

TidyColumns find_tidy_columns(const Rows& rows, const Heading& heading,
                              const ReadOptions& options) {
  const auto find = [&](std::string_view ours) { return find_column(rows, ours, options); };
  const std::optional<std::size_t> age = find("age");
  if (!age) refuse(rows, "has no column \"age\"; name it with [[columns]] age=NAME");
  TidyColumns columns{.age = *age,
                      .sex = find("sex"),
                      .open_age = find("open_age"),
                      .age_span = find("age_span"),
                      .year_span = find("year_span")};
  settle_years(columns, rows, heading, options);
  const bool wants_one_column =
      heading.holds == Measure::value && options.columns.contains("value");
  if (!wants_one_column) add_named_measures(columns, rows, options);
  if (const auto value = find("value")) {
    const Measure measure =
        columns.measures.empty() ? heading.holds.value_or(Measure::value) : Measure::value;
    columns.measures.push_back({*value, measure});
  }
  if (columns.measures.empty() && !columns.sex)
    add_measures_by_sex(columns, rows, heading, options);
  if (columns.measures.empty()) {
    refuse(rows,
           has_name(rows, {"dx", "ex", "qx"})
               ? "is that of a life table, but has no mx, qx or lx; if it holds real deaths and "
                 "exposures, name them with [[columns]] deaths=NAME,exposure=NAME"
               : "has no deaths, exposure, rate or value; name the columns, as in [[columns]] "
                 "deaths=NAME,exposure=NAME");
  }
  settle_population(columns, rows, options);
  if (has_name(rows, {"cruderate"}) && !has(columns, Measure::rate)) {
    columns.notes.push_back(
        fmt::format("{}: Crude Rate is rounded and per 100,000, and is passed over",
                    rows.file().path.string()));
  }
  return columns;
}

}  // namespace marzipan::io
