#include "io/tables/body.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "core/surface.hpp"
#include "io/hmd/hmd_names.hpp"
#include "io/tables/account.hpp"
#include "io/tables/column_names.hpp"
#include "io/tables/series.hpp"
#include "io/text/csv_names.hpp"
#include "io/text/fields.hpp"
#include "io/text/numbers.hpp"
#include "io/text/table_end.hpp"
#include "io/text/text.hpp"
#include "io/text/words.hpp"

namespace marzipan::io {
namespace {

// What a label means is worked out once, since the same few come round in every row.
template <class Result>
class Memo {
 public:
  const Result& of(std::string_view label, const auto& work_out) {
    if (last_ != nullptr && last_->first == label) return last_->second;
    auto known = results_.find(label);
    if (known == results_.end()) known = results_.emplace(label, work_out()).first;
    last_ = &*known;
    return known->second;
  }

 private:
  std::map<std::string, Result, std::less<>> results_;
  const std::pair<const std::string, Result>* last_ = nullptr;
};

class BodyReader {
 public:
  BodyReader(Rows& rows, const Columns& columns, const Heading& heading, const ReadOptions& options,
             Selection& selection)
      : rows_(rows),
        columns_(columns),
        heading_(heading),
        options_(options),
        selection_(selection),
        has_notes_column_(same_ignoring_case(rows.header().front(), "notes")),
        above_(columns.stub),
        years_(rows.file().years),
        sex_(columns.is_matrix ? heading.sex() : heading.sex_in_title()) {
    if (columns.sex) sex_ = Sex::unstated;
    if (columns.is_matrix) population_ = code_from_path(rows.file().path, false);
    const auto any = [&](auto member) {
      return std::ranges::any_of(
          columns.values, [&](const ValueColumn& each) { return (each.head.*member).has_value(); });
    };
    states_sex_ = columns.sex || any(&Head::sex);
    states_year_ = columns.year || any(&Head::years);
    if (!states_sex_ || !states_year_) rows.allow_sections();
  }

  void add_row() {
    if (starts_section()) return;
    fill_stub();
    if (const std::optional<Skip> reason = reason_to_skip())
      return tally_.skip(*reason, rows_.line());
    const std::vector<Series*>& series = series_of_row();
    if (series.empty()) return tally_.skip(Skip::other_measure, rows_.line());
    tally_.read(rows_.line());
    if (std::ranges::count(series, nullptr) == std::ssize(series)) return;
    check_other_columns();
    const Range years = years_of_row();
    const Age age = columns_.age ? age_of_row() : Age{};
    for (std::size_t k = 0; k < series.size(); ++k) {
      if (series[k] == nullptr) continue;
      const auto& [index, held, head, expectancy] = columns_.values[k];
      const Measure measure = measure_from(series[k]->cells.held());
      const auto range = measure == Measure::deaths ? withheld(index) : std::nullopt;
      const double value =
          range ? range->first : parse_measure(rows_, index, measure, options_.log_rates);
      series[k]->cells.add(rows_.line(), head.years.value_or(years), head.age.value_or(age), value,
                           range ? range->size() - 1 : 0);
      series[k]->has_numbers |= !std::isnan(value);
      if (!expectancy) continue;
      series[k]->expectancies.add(rows_.line(), head.years.value_or(years), head.age.value_or(age),
                                  parse_amount(rows_, *expectancy));
    }
  }

  const RowTally& tally() const { return tally_; }
  std::vector<Layer> layers() && { return std::move(series_).layers(rows_.file()); }

 private:
  std::string_view key(const Columns::Key& column) const {
    if (!column) return {};
    return *column < above_.size() ? above_[*column] : rows_[*column];
  }

  std::optional<Range> withheld(std::size_t column) const {
    const std::string_view text = rows_[column];
    if (!text.empty() && is_digit(text.front()) && text.find('-') == std::string_view::npos)
      return std::nullopt;
    const auto is_given = [&](const Columns::Key& end) { return end && !is_missing(rows_[*end]); };
    if (!is_missing(text) || !is_given(columns_.deaths_most))
      return try_withheld(rows_, column, options_.suppressed);
    const int most = parse_whole_number(rows_, *columns_.deaths_most, kMostWithheld);
    return Range{is_given(columns_.deaths_least)
                     ? parse_whole_number(rows_, *columns_.deaths_least, most)
                     : 0,
                 most};
  }

  bool starts_section() {
    const std::string_view label = states_sex_ && states_year_ ? "" : section_label(rows_.fields());
    if (label.empty()) return false;
    const bool has_rows = tally_.rows.count > 0;
    if (try_sex(label) && !states_sex_ && !(has_rows && sex_ == Sex::unstated)) {
      sex_ = *try_sex(label);
    } else if (!try_sex(label) && !states_year_ && !(has_rows && years_.last == 0)) {
      years_ = *try_year(label);
    } else if (is_margin(label)) {
      tally_.skip(Skip::margin, rows_.line());
    } else {
      Rows next = rows_;
      next.next();
      rows_.file().fail(rows_.line(), fmt::format("{} stands alone, before line {}; remove it, or "
                                                  "put such a heading above the first rows too",
                                                  shown(label), next.line()));
    }
    return true;
  }

  // A blank before a key that is filled stands for the label above it, as under merged cells.
  void fill_stub() {
    bool has_later_key = false;
    for (std::size_t column = above_.size(); column-- > 0;) {
      if (!rows_[column].empty() || !has_later_key) above_[column] = rows_[column];
      has_later_key |= !rows_[column].empty();
    }
  }

  bool is_sum(const Columns::Key& column) {
    const std::string_view label = key(column);
    return !label.empty() && !is_digit(label.front()) &&
           margins_.of(label, [&] { return is_margin(label); });
  }

  // A spreadsheet's last row of sums has its word in the first column, whatever that holds, and
  // leaves other keys blank or sums them too.
  bool is_row_of_sums() {
    if (tally_.rows.count == 0 || !is_sum(0)) return false;
    const auto is_blank = [&](const Columns::Key& column) {
      return column && rows_[*column].empty();
    };
    const bool lacks_axis = is_blank(columns_.age) || is_blank(columns_.year);
    if (lacks_axis || is_blank(columns_.sex)) {
      Rows next = rows_;
      if (!next.next()) return lacks_axis || columns_.stub > 0 || !is_human_age(key(columns_.age));
    }
    return false;
  }

  std::optional<Skip> reason_to_skip() {
    for (const auto& [column, wanted] : columns_.where) {
      const std::string_view label = key(column);
      if (label == wanted || folded(label) == folded(wanted)) continue;
      tally_.offer(column, label);
      return Skip::not_chosen;
    }
    // CDC WONDER marks a sum in its first column, and leaves empty whatever was summed over.
    const bool is_total = (has_notes_column_ && same_ignoring_case(rows_[0], "total")) ||
                          is_sum(columns_.age) || is_sum(columns_.year) ||
                          (is_sum(columns_.sex) && means(Meaning::unknown, key(columns_.sex)));
    const auto is_total_of_summands = [&](std::size_t column) { return is_whole(key(column)); };
    if (is_total || is_row_of_sums() || std::ranges::any_of(columns_.sum, is_total_of_summands))
      return Skip::margin;
    return std::nullopt;
  }

  bool is_whole(std::string_view label) {
    return wholes_.of(label, [&] {
      const std::string words = lower_case(label);
      const bool starts_as_total = words.starts_with("total ") || words.starts_with("all ");
      return means(Meaning::total, label) ||
             (label.size() > 1 && means(Meaning::both_sexes, label)) ||
             (starts_as_total && !has_word(label, {"other", "remaining"}));
    });
  }

  Sex sex_of_row() const {
    if (!columns_.sex) return sex_;
    const std::string_view label = key(columns_.sex);
    for (const Sex sex : {Sex::female, Sex::male, Sex::total}) {
      const auto code = options_.columns.find(std::string(to_string(sex)));
      if (code != options_.columns.end() && same_ignoring_case(label, code->second)) return sex;
    }
    const std::optional<Sex> sex = try_sex(label);
    return sex ? *sex : parse_sex(rows_, *columns_.sex);
  }

  // For each column of values, or null where it is not wanted. None, for a measure that we do not
  // use.
  const std::vector<Series*>& series_of_row() {
    summand_.clear();
    for (const std::size_t column : columns_.sum) summand_.append(key(column)).push_back('\0');
    place_.assign(summand_).append(to_string(sex_));
    for (const Columns::Key& column : {columns_.population, columns_.sex, columns_.measure})
      place_.append(key(column)).push_back('\0');
    for (const std::size_t column : columns_.units) place_.append(key(column));
    return places_.of(place_, [&] { return find_series(); });
  }

  std::vector<Series*> find_series() {
    const Measure named = measure_named(key(columns_.measure)).value_or(Measure::value);
    const Measure told = heading_.holds.value_or(named);
    const bool is_used = named != Measure::value && measure_from(told) == measure_from(named);
    const Sex row_sex = sex_of_row();
    std::vector<Series*> found;
    for (const auto& [index, held, head, expectancy] : columns_.values) {
      if (!held && !is_used) return {};
      const std::string population(columns_.headings_are_populations
                                       ? (head.heading.empty() ? head.name : head.heading)
                                   : columns_.population ? name_from_field(key(columns_.population))
                                                         : population_);
      const Sex sex = head.sex.value_or(row_sex);
      const bool is_wanted = !(columns_.sums_headings && is_whole(head.heading)) &&
                             selection_.wants_population(population) && selection_.wants_sex(sex);
      const std::string summand = summand_ + (columns_.sums_headings ? head.heading : "");
      const Measure measure = held.value_or(named == Measure::exposure ? told : named);
      if (is_wanted) check_units(measure);
      found.push_back(is_wanted ? &series_.at(population, sex, measure, summand) : nullptr);
    }
    return found;
  }

  void check_units(Measure held) const {
    if (held == Measure::value || held == Measure::qx ||
        (held == Measure::rate && options_.rates_per))
      return;
    for (const std::size_t column : columns_.units) {
      const bool is_per_person = held == Measure::rate &&
                                 std::ranges::none_of(key(column), is_digit) &&
                                 !has_word(key(column), {"thousand", "percent"});
      if (!mentions(Meaning::scaled, key(column)) || is_per_person) continue;
      rows_.reject(column,
                   "is not a plain number of people; choose other rows with [[where]], give "
                   "[[rates_per]] for rates, or export the table in persons");
    }
  }

  void check_other_columns() const {
    for (const std::size_t column : columns_.unlabelled) {
      if (!is_marked_number(rows_[column])) continue;
      rows_.file().fail(
          rows_.line(),
          fmt::format("{} is in a column with no label; label or remove it", shown(rows_[column])));
    }
    for (const auto& [echo, first] : columns_.echoes) {
      if (rows_[echo] == rows_[first]) continue;
      rows_.reject(
          echo,
          fmt::format("is not the {} at the start of its row; give each table a file of its own",
                      shown(rows_[first])));
    }
  }

  Range years_of_row() {
    if (!columns_.year) return years_;
    const std::string_view label = key(columns_.year);
    const Range years = years_by_label_.of(label, [&] {
      if (without_mark(label) != label) tally_.mark_year(label);
      return try_year(label) ? *try_year(label) : parse_year(rows_, *columns_.year);
    });
    const int width = span(columns_.year_span, years.size(), kLastYear - years.first + 1);
    return {years.first, years.first + width - 1};
  }

  Age age_of_row() {
    const std::string_view label = key(columns_.age);
    const std::optional<Age> known =
        label.size() <= 3 ? try_age(label) : ages_.of(label, [&] { return try_age(label); });
    Age age = known ? *known : parse_age(rows_, *columns_.age);
    age.is_open |= columns_.open_age && parse_flag(rows_, *columns_.open_age);
    if (!age.is_open) age.width = span(columns_.age_span, age.width, kOldestAge - age.lower + 1);
    return age;
  }

  int span(const Columns::Key& column, int labelled, int widest) const {
    if (!column || rows_[*column].empty()) return labelled;
    const int width = parse_whole_number(rows_, *column, widest);
    if (width > 0 && (labelled == 1 || labelled == width)) return width;
    rows_.reject(*column, "is not the width of this row's group; correct it");
  }

  Rows& rows_;
  const Columns& columns_;
  const Heading& heading_;
  const ReadOptions& options_;
  Selection& selection_;
  bool has_notes_column_;
  bool states_sex_ = false;
  bool states_year_ = false;
  std::vector<std::string> above_;  // the stub's labels, with blanks filled

  // For a table with no such key.
  Range years_;
  Sex sex_;
  std::string population_;

  std::string summand_;
  std::string place_;
  Memo<std::vector<Series*>> places_;
  Memo<Range> years_by_label_;
  Memo<std::optional<Age>> ages_;
  Memo<bool> margins_;
  Memo<bool> wholes_;
  SeriesSet series_;
  RowTally tally_;
};

}  // namespace

Table read_body(const Header& header, const Columns& columns, const Heading& heading,
                const ReadOptions& options, Selection& selection) {
  Rows rows = header.rows;
  BodyReader reader(rows, columns, heading, options, selection);
  while (rows.next()) reader.add_row();
  Table table = account_for(header, rows, columns, reader.tally());
  try {
    table.layers = std::move(reader).layers();
  } catch (const RepeatedCell& repeat) {
    explain(repeat, header, columns);
  }
  for (Layer& layer : table.layers) layer.timing = columns.timing;
  return table;
}

}  // namespace marzipan::io
