#include "io/tables/keys.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/tables/column_names.hpp"
#include "io/text/text.hpp"
#include "io/text/words.hpp"

namespace marzipan::io {
namespace {

using Test = bool (*)(std::string_view);

// Whether the column's first label is of that kind, blanks and margins aside.
bool holds(const std::vector<Rows>& sample, std::size_t column, Test test) {
  const auto first = std::ranges::find_if(sample, [&](const Rows& row) {
    return !field_of(row, column).empty() && !is_margin(row[column]);
  });
  return first != sample.end() && test((*first)[column]);
}

// To the left of a block of years stand the ages, and the other way about.
void find_keys_by_content(const Header& header, const ReadOptions& options, Heading& heading,
                          Columns& columns) {
  constexpr std::size_t kEnoughRows = 20;
  const Rows& rows = header.rows;
  const auto& heads = header.heads;
  const std::vector<Rows> sample = rows_below(rows, kEnoughRows);
  const bool has_ages_across =
      std::ranges::any_of(heads, [](const Head& head) { return head.age.has_value(); });
  const bool has_years_across =
      std::ranges::any_of(heads, [](const Head& head) { return head.years.has_value(); });
  if (has_ages_across) columns.age.reset();
  if (has_years_across) columns.year.reset();
  const Test any_age = [](std::string_view text) { return try_age(text).has_value(); };
  const Test any_year = [](std::string_view text) { return try_year(text).has_value(); };
  const auto claim = [&](Columns::Key& key, std::string_view ours, Test test) {
    if (key) return;
    for (std::size_t column = 0; column < columns.stub; ++column) {
      const bool is_taken = column == columns.age || column == columns.year ||
                            column == columns.sex ||
                            (column == columns.population && columns.stub > 1);
      if (is_taken || !holds(sample, column, test)) continue;
      if (key) {
        rows.file().fail(rows.line(), fmt::format("columns {} and {} could each be the {}; name "
                                                  "the right one with [[columns]] {}=NAME",
                                                  *key + 1, column + 1, ours, ours));
      }
      key = column;
    }
    if (key && key == columns.population) columns.population.reset();
    if (key) heading.title += ' ' + heads[*key].name;
  };
  if (!has_years_across)
    claim(columns.year, "year", options.ages_in_rows == false ? any_year : is_calendar_year);
  if (!has_ages_across)
    claim(columns.age, "age", options.ages_in_rows == true ? any_age : is_human_age);
  if (std::ranges::none_of(heads, [](const Head& head) { return head.sex.has_value(); }))
    claim(columns.sex, "sex",
          [](std::string_view text) { return text.size() > 1 && try_sex(text); });

  const bool is_in_doubt =
      has_ages_across ? !columns.year && !has_years_across && !columns.sex : !columns.age;
  if (is_in_doubt && (has_ages_across || has_years_across) && !sample.empty() && columns.stub > 0) {
    rows.file().fail(fmt::format(
        "the rows start at {} and the columns at {}, which does not tell ages from years; give "
        "[[rows]] ages or [[rows]] years",
        shown(field_of(sample[0], columns.stub - 1)), shown(rows.header()[columns.stub])));
  }
  const auto is_named = [](const Head& head) { return !head.name.empty() || head.sex; };
  columns.is_matrix = std::none_of(heads.begin() + columns.stub, heads.end(), is_named) &&
                      std::count_if(heads.begin(), heads.begin() + columns.stub, is_named) <= 1 &&
                      !columns.sex && !columns.population;
}

// A column such as Element names the measure of each row, if any of its labels is one.
bool names_measures(const Rows& header, std::size_t column) {
  constexpr std::size_t kEnoughRows = 2000;
  const std::vector<Rows> sample = rows_below(header, kEnoughRows);
  return std::ranges::any_of(
      sample, [&](const Rows& row) { return measure_named(field_of(row, column)).has_value(); });
}

std::optional<std::size_t> column_called(const Header& header, std::string_view name) {
  const auto found = std::ranges::find_if(header.heads, [&](const Head& head) {
    return !head.is_labelled() && bare_name(head.name) == bare_name(name);
  });
  if (found == header.heads.end()) return std::nullopt;
  return found - header.heads.begin();
}

}  // namespace

std::vector<std::size_t> find_keys(const Header& header, const ReadOptions& options,
                                   Heading& heading, Columns& columns) {
  const auto& heads = header.heads;
  const std::size_t labelled = std::ranges::find_if(heads, &Head::is_labelled) - heads.begin();
  std::vector<std::size_t> plain;
  ColumnNames names(header.rows, options);
  for (std::size_t column = 0; column < heads.size(); ++column) {
    const std::string& name = heads[column].name;
    if (heads[column].is_labelled()) continue;
    const auto twin = std::ranges::find(heads, name, &Head::name);
    if (column > labelled && is_key_name(name, options) && twin < heads.begin() + labelled) {
      columns.echoes.emplace_back(column, twin - heads.begin());
      continue;
    }
    if (means(Meaning::unit, name)) columns.units.push_back(column);
    names.add(column, name);
    plain.push_back(column);
  }
  columns.age = names.find("age");
  columns.year = names.find("year");
  columns.sex = names.find("sex");
  columns.population = names.find("population");
  columns.measure = names.find("measure");
  columns.open_age = names.find("open_age");
  columns.age_span = names.find("age_span");
  columns.year_span = names.find("year_span");
  columns.deaths_least = names.find("deaths_least");
  columns.deaths_most = names.find("deaths_most");
  if (columns.measure && !names_measures(header.rows, *columns.measure)) columns.measure.reset();
  const Columns::Key cohort = names.find("cohort");
  const Timing timing = !cohort ? Timing::unstated : columns.year ? Timing::period : Timing::cohort;
  if (!columns.year) columns.year = cohort;

  const bool is_tidy = columns.age && (!names.measures().empty() || names.find("value"));
  columns.stub =
      std::max({columns.age.value_or(0), columns.year.value_or(0), columns.sex.value_or(0)}) + 1;
  if (!is_tidy && labelled < heads.size()) {
    columns.stub = labelled;
    find_keys_by_content(header, options, heading, columns);
    plain.clear();
  }
  columns.timing = timing == Timing::unstated ? heading.timing() : timing;
  if (!columns.age &&
      std::ranges::none_of(heads, [](const Head& head) { return head.age.has_value(); })) {
    header.rows.file().fail(
        header.rows.line(),
        fmt::format("the header {} has no column \"age\"; name it with [[columns]] age=NAME",
                    shown(header.rows.text())));
  }
  return plain;
}

void choose_by_further_keys(const Header& header, const ReadOptions& options, Columns& columns) {
  const auto is_heading = [&](std::string_view name) {
    return name == kHeadingKey && !column_called(header, name);
  };
  for (const auto& [name, wanted] : options.where) {
    if (const auto column = column_called(header, name))
      columns.where.emplace_back(*column, wanted);
    if (!is_heading(name)) continue;
    std::erase_if(columns.values, [&label = wanted](const ValueColumn& each) {
      return !each.head.heading.empty() && folded(each.head.heading) != folded(label);
    });
    if (columns.values.empty())
      header.rows.file().fail(
          fmt::format("no column has the heading {}; correct [[where]]", shown(wanted)));
  }
  for (const std::string& name : options.sum) {
    columns.sums_headings |= is_heading(name);
    const auto column = column_called(header, name);
    if (!column) continue;
    if (column == columns.age || column == columns.year || column == columns.measure)
      header.rows.file().fail(
          fmt::format("{} cannot be summed over; take it out of [[sum]]", shown(name)));
    columns.sum.push_back(*column);
    if (column == columns.population) columns.population.reset();
    if (column == columns.sex) columns.sex.reset();
  }
  const auto population = options.columns.find("population");
  columns.headings_are_populations =
      population != options.columns.end() && is_heading(population->second);
}

}  // namespace marzipan::io
