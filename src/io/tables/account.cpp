#include "io/tables/account.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "core/surface.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

constexpr std::size_t kMostShown = 8;

void keep_a_few(std::set<std::string>& labels, std::string_view label) {
  if (labels.size() < kMostShown) labels.insert(shown(label));
}

std::string column_name(const Header& header, std::size_t column) {
  const std::string& name = header.rows.header()[column];
  return name.empty() ? fmt::format("column {}", column + 1) : shown(name);
}

std::string column_names(const Header& header, const std::vector<std::size_t>& columns) {
  if (columns.size() > kMostShown) {
    return fmt::format("{} columns, from {} to {}", columns.size(),
                       column_name(header, columns.front()), column_name(header, columns.back()));
  }
  std::vector<std::string> names(columns.size());
  std::ranges::transform(columns, names.begin(),
                         [&](std::size_t column) { return column_name(header, column); });
  return fmt::to_string(fmt::join(names, ", "));
}

std::string_view reason_for(Skip skip) {
  if (skip == Skip::margin) return "totals or of unstated age";
  return skip == Skip::not_chosen ? "other values than [[where]] gives" : "other measures";
}

// What each column is used for, in the order of the first of each kind.
std::vector<std::pair<std::string, std::vector<std::size_t>>> uses_of(const Header& header,
                                                                      const Columns& columns) {
  std::vector<std::string> uses(header.heads.size(), "passed over");
  for (std::size_t column = 0; column < uses.size(); ++column) {
    if (header.heads[column].is_margin) uses[column] = "passed over, as totals";
    if (header.rows.header()[column].empty()) uses[column].clear();
  }
  for (const auto& [column, label] : columns.where) uses[column] = "only " + shown(label);
  for (const std::size_t column : columns.sum) uses[column] = "summed over";
  for (const auto& [key, use] :
       {std::pair{columns.age, "age"},
        {columns.year, columns.timing == Timing::cohort ? "year of birth" : "year"},
        {columns.sex, "sex"},
        {columns.population, "population"},
        {columns.measure, "measure"},
        {columns.open_age, "open age"},
        {columns.deaths_least, "least deaths"},
        {columns.deaths_most, "most deaths"},
        {columns.age_span, "age span"},
        {columns.year_span, "year span"}}) {
    if (key) uses[*key] = use;
  }
  for (const auto& [index, held, head, expectancy] : columns.values) {
    uses[index] = fmt::format("{}{}{}{}", head.sex ? std::string(to_string(*head.sex)) + ' ' : "",
                              held ? to_string(*held) : "numbers", head.years ? ", by year" : "",
                              head.age ? ", by age" : "");
    if (expectancy) uses[*expectancy] = "e(x), for the last age";
  }
  std::vector<std::pair<std::string, std::vector<std::size_t>>> kinds;
  for (std::size_t column = 0; column < uses.size(); ++column) {
    if (uses[column].empty()) continue;
    auto kind =
        std::ranges::find_if(kinds, [&](const auto& each) { return each.first == uses[column]; });
    if (kind == kinds.end()) kind = kinds.insert(kind, {uses[column], {}});
    kind->second.push_back(column);
  }
  return kinds;
}

void check_some_were_read(const Header& header, const RowTally& tally) {
  const TextFile& file = header.rows.file();
  if (tally.rows.count > 0) return;
  if (tally.skipped.contains(Skip::other_measure))
    file.fail("none of its rows is of a measure that is asked for; correct [[holds]] or [[where]]");
  if (tally.offered.empty())
    file.fail("there are no rows of data below the header; export the file again");
  const auto& [column, labels] = *tally.offered.rbegin();
  file.fail(fmt::format("no row has what [[where]] gives; {} has {}", column_name(header, column),
                        fmt::join(labels, ", ")));
}

void add_notes(const Header& header, const Rows& end, RowTally tally, Table& table) {
  const std::string name = end.file().path.string();
  for (const auto& [reason, run] : tally.skipped) {
    if (reason == Skip::not_chosen) continue;
    table.notes.push_back(
        fmt::format("{}: rows of {} are passed over ({} in all, the first on line {})", name,
                    reason_for(reason), run.count, run.first_line));
  }
  for (std::size_t column = 0; column < header.heads.size(); ++column) {
    const std::string& label = end.header()[column];
    if (header.heads[column].years && without_mark(label) != label) tally.mark_year(label);
    if (header.heads[column].is_margin)
      table.notes.push_back(
          fmt::format("{}: the column {} is a total, and is passed over", name, shown(label)));
  }
  if (!tally.marked_years.empty()) {
    table.notes.push_back(fmt::format(
        "{}: years that are marked, as provisional or otherwise, are read like any other: {}", name,
        fmt::join(tally.marked_years, ", ")));
  }
  if (const Rows::Tally& flagged = end.tally(Rows::Oddity::flagged); flagged.count > 0) {
    table.notes.push_back(
        fmt::format("{}: flags after numbers are passed over ({} in all, the first {})", name,
                    flagged.count, flagged.first));
  }
  if (const Rows::Tally& withheld = end.tally(Rows::Oddity::suppressed); withheld.count > 0) {
    table.notes.push_back(fmt::format(
        "{}: withheld deaths are read as a range, which for Suppressed is that of [[suppressed]] "
        "({} in all, the first {})",
        name, withheld.count, withheld.first));
  }
}

}  // namespace

void RowTally::Run::add(std::size_t line) {
  if (count++ == 0) first_line = line;
  last_line = line;
}

void RowTally::offer(std::size_t column, std::string_view label) {
  keep_a_few(offered[column], label);
}
void RowTally::mark_year(std::string_view label) { keep_a_few(marked_years, label); }

Table account_for(const Header& header, const Rows& end, const Columns& columns,
                  const RowTally& tally) {
  check_some_were_read(header, tally);
  Table table{.notes = columns.notes};
  table.notes.insert(table.notes.end(), end.notes().begin(), end.notes().end());
  add_notes(header, end, tally, table);
  for (const Head& head : header.heads)
    table.key_names.push_back(head.heading.empty() ? head.name : std::string(kHeadingKey));
  if (columns.sums_headings) table.key_names.emplace_back(kHeadingKey);

  table.layout.push_back(
      fmt::format("{}: a header of {} ends on line {}; {} of data, on lines {}-{}",
                  end.file().path.string(), counted(header.height, "row"), header.rows.line(),
                  counted(tally.rows.count, "row"), tally.rows.first_line, tally.rows.last_line));
  for (const auto& [use, used] : uses_of(header, columns))
    table.layout.push_back(fmt::format("  {}: {}", use, column_names(header, used)));
  for (const auto& [reason, run] : tally.skipped) {
    table.layout.push_back(fmt::format("  skipped: {} of {}, from line {}",
                                       counted(run.count, "row"), reason_for(reason),
                                       run.first_line));
  }
  if (!end.notes().empty() && end.line() > tally.rows.last_line)
    table.layout.emplace_back("  skipped: the notes below");
  return table;
}

void explain(const RepeatedCell& repeat, const Header& header, const Columns& columns) {
  const auto [first_line, second_line] = repeat.lines;
  if (first_line == second_line) {
    std::set<std::string> headings;
    for (const ValueColumn& column : columns.values) keep_a_few(headings, column.head.heading);
    header.rows.file().fail(
        header.rows.line(),
        headings.size() == 1
            ? "two columns have the same sex, year and age; correct or remove one"
            : fmt::format(
                  "some columns differ only in their headings, {0}; choose one with [[where]] "
                  "{1}=NAME, add "
                  "them up with [[sum]] {1}, or keep them apart with [[columns]] population={1}",
                  fmt::join(headings, ", "), kHeadingKey));
  }
  std::vector<Rows> two;
  Rows rows = header.rows;
  rows.start_table({});
  while (two.size() < 2 && rows.next()) {
    if (rows.line() == first_line || rows.line() == second_line) two.push_back(rows);
  }

  // Words tell rows apart more surely than numbers, which may be other measures.
  for (const bool takes_numbers : {false, true}) {
    for (std::size_t column = 0; column < header.heads.size() && two.size() == 2; ++column) {
      const std::string_view first = field_of(two[0], column);
      const std::string_view second = field_of(two[1], column);
      const std::string& name = header.heads[column].name;
      const bool is_used = column == columns.age || column == columns.year ||
                           column == columns.sex ||
                           std::ranges::count(columns.values, column, &ValueColumn::index) > 0;
      if (first == second || first.empty() || second.empty() || is_used || name.empty() ||
          header.heads[column].is_labelled() || is_number(first) != takes_numbers)
        continue;
      throw InputError(fmt::format(
          "{0}. The two differ in {1}, which is {2} and {3}: choose one with [[where]] {4}=VALUE, "
          "add them up with "
          "[[sum]] {4}, or keep them apart with [[columns]] population={4}",
          repeat.what(), shown(name), shown(first), shown(second), trim(shown(name), "\"")));
    }
  }
  throw InputError(repeat.what());
}

}  // namespace marzipan::io
