#include "io/tables/tidy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>

#include "io/tables/tidy_columns.hpp"
#include "io/text/csv_names.hpp"
#include "io/text/encoding.hpp"
#include "io/text/fields.hpp"
#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

// One measure of one population and sex.
struct Series {
  MeasureColumn column;
  LayerBuilder cells;
  bool has_numbers = false;
  LayerBuilder expectancies = cells;
};
using Group = std::vector<Series>;  // empty if it is not wanted

// Sums of other rows, and deaths that belong to no age.
bool is_outside_grid(std::string_view label) {
  return !label.empty() && !is_digit(label.front()) &&
         is_one_of(label, {"total", "all", "all ages", "not stated", "unknown", "ns", "unk"});
}

// A table may hold mortality for some populations and plain values for others.
bool holds_values(const Group& group) {
  const auto is_value = [](const Series& series) {
    return series.column.measure == Measure::value;
  };
  return std::ranges::all_of(group, is_value) ||
         (std::ranges::any_of(group, &Series::has_numbers) &&
          std::ranges::all_of(group,
                              [&](const Series& s) { return is_value(s) || !s.has_numbers; }));
}

class TidyReader {
 public:
  TidyReader(const Rows& header, const Heading& heading, const ReadOptions& options,
             Selection& selection)
      : columns_(find_tidy_columns(header, heading, options)),
        has_notes_column_(header.column("notes") == 0U),
        options_(&options),
        selection_(&selection) {
    for (const Sex sex : {Sex::female, Sex::male, Sex::total}) {
      const auto code = options.columns.find(std::string(to_string(sex)));
      if (code != options.columns.end()) sex_codes_.emplace_back(code->second, sex);
    }
  }

  void add(const Rows& row) {
    if (is_outside_grid(row[columns_.age]) || is_cdc_total(row)) {
      if (passed_over_++ == 0) first_passed_over_ = row.line();
      return;
    }
    Group& group = group_of(row);
    if (group.empty()) return;
    const Range years = years_of(row);
    const Age age = age_of(row);
    for (auto& [column, cells, has_numbers, expectancies] : group) {
      const double value = parse_measure(row, column.index, column.measure, options_->log_rates);
      cells.add(row.line(), years, age, value);
      has_numbers |= !std::isnan(value);
      if (column.form != Form::rate && columns_.expectancy)
        expectancies.add(row.line(), years, age, parse_amount(row, *columns_.expectancy));
    }
  }

  std::vector<Layer> finish(const Rows& rows) && {
    if (groups_.empty()) {
      rows.file().fail("there are no rows of data below the header; export the file again");
    }
    std::vector<Layer> layers;
    for (auto& [population, sexes] : groups_) {
      const std::size_t before = layers.size();
      // Each group's rows are freed as soon as its layers are made.
      for (auto& [sex, group] : sexes)
        build(std::exchange(group, {}), rows.file(), population, layers);
      if (layers.size() > before) note_guessed_name(rows.file(), population, layers.back().notes);
    }
    if (!layers.empty()) add_notes(rows, layers.front().notes);
    return layers;
  }

 private:
  // CDC WONDER marks a sum in its first column, and leaves empty whatever was summed over.
  bool is_cdc_total(const Rows& row) const {
    return has_notes_column_ && same_ignoring_case(row[0], "total");
  }

  Sex sex_of(const Rows& row) const {
    if (!columns_.sex) return Sex::unstated;
    for (const auto& [code, sex] : sex_codes_) {
      if (same_ignoring_case(row[*columns_.sex], code)) return sex;
    }
    return parse_sex(row, *columns_.sex);
  }

  Range years_of(const Rows& row) const {
    const Range years = columns_.year ? parse_year(row, *columns_.year) : Range{0, 0};
    const int width = span(row, columns_.year_span, years.size(), kLastYear - years.first + 1);
    return {years.first, years.first + width - 1};
  }

  Age age_of(const Rows& row) const {
    Age age = parse_age(row, columns_.age);
    age.is_open |= columns_.open_age && parse_flag(row, *columns_.open_age);
    if (!age.is_open)
      age.width = span(row, columns_.age_span, age.width, kOldestAge - age.lower + 1);
    return age;
  }

  static int span(const Rows& row, std::optional<std::size_t> column, int labelled, int widest) {
    if (!column || row[*column].empty()) return labelled;
    const int width = parse_whole_number(row, *column, widest);
    if (width > 0 && (labelled == 1 || labelled == width)) return width;
    row.reject(*column, "is not the width of this row's group; correct it");
  }

  Group& group_of(const Rows& row) {
    const std::string_view population =
        columns_.population ? name_from_field(row[*columns_.population]) : "";
    auto named = groups_.find(population);
    if (named == groups_.end()) named = groups_.try_emplace(std::string(population)).first;
    const auto [entry, is_new] = named->second.try_emplace(sex_of(row));
    auto& [row_sex, group] = *entry;
    if (!is_new || !selection_->wants_population(population)) return group;
    for (const MeasureColumn& column : columns_.measures) {
      const Sex sex = column.sex.value_or(row_sex);
      if (selection_->wants_sex(sex)) group.push_back({column, {sex, column.measure}});
    }
    return group;
  }

  void build(const Group& group, const TextFile& file, const std::string& population,
             std::vector<Layer>& layers) const {
    const bool wants_values = holds_values(group);
    for (const Series& series : group) {
      if ((series.column.measure == Measure::value) != wants_values) continue;
      layers.push_back(series.cells.build(file, population));
      layers.back().timing = columns_.timing;
      layers.back().form = series.column.form;
      if (!series.expectancies.empty())
        layers.back().expectancies = series.expectancies.build(file, population).values;
    }
  }

  void add_notes(const Rows& rows, std::vector<std::string>& notes) const {
    notes.insert(notes.end(), columns_.notes.begin(), columns_.notes.end());
    notes.insert(notes.end(), rows.notes().begin(), rows.notes().end());
    if (passed_over_ == 0) return;
    notes.push_back(
        fmt::format("{}: rows of totals or of unstated age are passed over ({} in all, "
                    "the first on line {})",
                    rows.file().path.string(), passed_over_, first_passed_over_));
  }

  TidyColumns columns_;
  bool has_notes_column_;
  const ReadOptions* options_;
  Selection* selection_;
  std::vector<std::pair<std::string, Sex>> sex_codes_;
  std::map<std::string, std::map<Sex, Group>, std::less<>> groups_;
  std::size_t passed_over_ = 0;
  std::size_t first_passed_over_ = 0;
};

}  // namespace

std::vector<Layer> read_tidy(Rows rows, const Heading& heading, const ReadOptions& options,
                             Selection& selection) {
  rows.take_header();
  TidyReader reader(rows, heading, options, selection);
  while (rows.next()) reader.add(rows);
  return std::move(reader).finish(rows);
}

}  // namespace marzipan::io
