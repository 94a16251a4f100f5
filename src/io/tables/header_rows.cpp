#include "io/tables/header_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/tables/column_names.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text.hpp"
#include "io/text/words.hpp"

namespace marzipan::io {
namespace {

using Cells = std::vector<std::string>;

std::optional<Sex> sex_label(std::string_view text, const ReadOptions& options) {
  for (const Sex sex : {Sex::female, Sex::male, Sex::total}) {
    const auto given = options.columns.find(std::string(to_string(sex)));
    if (given != options.columns.end() && same_ignoring_case(text, given->second)) return sex;
  }
  return is_given(text, options) ? std::nullopt : try_sex(text);
}

bool holds_numbers(std::string_view name, const ReadOptions& options) {
  return is_measure_name(name, options) || means(Meaning::population_count, name);
}

// Of two names, a measure's is kept as the name, and else the lower; the other is a heading.
void merge(const Head& upper, const ReadOptions& options, Head& head) {
  if (upper.sex) head.sex = head.sex.value_or(*upper.sex);
  if (upper.years) head.years = head.years.value_or(*upper.years);
  if (upper.age) head.age = head.age.value_or(*upper.age);
  head.is_margin |= upper.is_margin;
  std::string other = upper.name;
  if (head.name.empty() || (!holds_numbers(head.name, options) && holds_numbers(other, options)))
    std::swap(head.name, other);
  if (!other.empty()) head.heading = head.heading.empty() ? other : other + ' ' + head.heading;
}

// A total among years or ages is their sum, and anywhere else it is both sexes.
std::vector<Head> read_row(const Cells& cells, Across across, const ReadOptions& options) {
  std::vector<Head> heads;
  for (const std::string& cell : cells) heads.push_back(read_cell(cell, across, options));
  const auto is_on_axis = [](const Head& head) { return (head.years || head.age) && !head.sex; };
  if (std::ranges::none_of(heads, is_on_axis)) return heads;
  for (std::size_t column = 0; column < cells.size(); ++column) {
    if (is_margin(cells[column])) heads[column] = {.is_margin = true};
  }
  return heads;
}

class Stack {
 public:
  Stack(const std::vector<Rows>& below, bool has_ages_down, const ReadOptions& options)
      : below_(below), has_ages_down_(has_ages_down), options_(options) {}

  void start(const Cells& cells) {
    shown_ = cells;
    heads_ = read_row(cells, across(cells, true), options_);
    while (stub_ < heads_.size() && !is_understood(stub_)) ++stub_;
  }

  // A row above belongs to the header if it tells columns apart that are otherwise alike, or if it
  // has nothing but labels over the numbers and names over the keys. Any other is a title.
  bool add(const Rows& row) {
    Cells cells(row.fields().begin(), row.fields().end());
    for (std::string& cell : cells) cell = trim_spaces(cell);
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    const std::vector<Head> upper = read_row(cells, across(cells, false), options_);
    bool is_all_labels = true;
    for (std::size_t column = 0; column < cells.size(); ++column) {
      is_all_labels &=
          cells[column].empty() ||
          (is_key(column) ? is_key_name(cells[column], options_)
                          : upper[column].is_labelled() || holds_numbers(cells[column], options_));
    }
    if (!has_repeats() && !(is_all_labels && cells.size() <= width_below())) return false;
    if (cells.size() > width_below()) cells.resize(std::max(width_below(), heads_.size()));
    heads_.resize(std::max(heads_.size(), cells.size()));
    shown_.resize(heads_.size());
    spread(row, cells, upper);
    return true;
  }

  Header finish(Rows rows, std::size_t height) && {
    rows.start_table(std::move(shown_));
    return {std::move(rows), std::move(heads_), height};
  }

 private:
  // The columns under one label: from one that the label stands over, or that repeats an earlier
  // one of the block, up to the next such.
  struct Block {
    std::vector<std::size_t> columns;
    std::optional<std::size_t> label;
  };

  std::size_t width_below() const { return below_.empty() ? 0 : below_[0].fields().size(); }
  std::string_view first_field(std::size_t column) const {
    return below_.empty() ? "" : field_of(below_[0], column);
  }
  std::string signature(std::size_t column) const {
    return heads_[column].labels() + '\n' + heads_[column].name;
  }
  bool is_blank(std::size_t column) const {
    return heads_[column].name.empty() && !heads_[column].is_labelled();
  }

  // The names of the stub's columns may look like anything, even like a measure in a matrix's
  // corner.
  bool is_understood(std::size_t column) const {
    const Head& head = heads_[column];
    const std::string_view field = first_field(column);
    return (head.is_labelled() || holds_numbers(head.name, options_)) &&
           (is_marked_number(field) || is_missing(field) || head.years || head.age);
  }

  bool is_key(std::size_t column) const {
    return column < stub_ || (column < heads_.size() && !is_understood(column) &&
                              is_key_name(heads_[column].name, options_));
  }

  bool has_repeats() const {
    std::set<std::string> seen;
    for (std::size_t column = 0; column < heads_.size(); ++column) {
      if (is_understood(column) && !heads_[column].is_margin &&
          !seen.insert(signature(column)).second)
        return true;
    }
    return false;
  }

  Across across(const Cells& cells, bool is_last_row) const {
    if (is_last_row && options_.ages_in_rows)
      return *options_.ages_in_rows ? Across::years : Across::ages;
    const bool has_ages =
        std::ranges::any_of(cells, is_human_age) && std::ranges::none_of(cells, is_calendar_year);
    return has_ages && !has_ages_down_ ? Across::ages : Across::other;
  }

  std::vector<Block> blocks_under(const Cells& cells) const {
    std::vector<Block> blocks(1);
    std::set<std::string> seen;
    for (std::size_t column = 0; column < heads_.size(); ++column) {
      const bool has_label = column < cells.size() && !cells[column].empty() &&
                             !(is_key(column) && names_key(cells, column));
      const bool repeats = (is_understood(column) || is_key(column)) && !is_blank(column) &&
                           seen.contains(signature(column));
      if (repeats || (has_label && blocks.back().label)) {
        if (!blocks.back().columns.empty()) blocks.emplace_back();
        seen.clear();
      }
      seen.insert(signature(column));
      if (has_label) blocks.back().label = column;
      const bool is_spacer = is_blank(column) && (!has_label || first_field(column).empty());
      if (!is_key(column) && !is_spacer) blocks.back().columns.push_back(column);
    }
    std::erase_if(blocks, [](const Block& block) { return block.columns.empty(); });
    return blocks;
  }

  // Over a key column, only a sex or a year labels the block that starts there.
  bool names_key(const Cells& cells, std::size_t column) const {
    return !read_cell(cells[column], Across::other, options_).is_labelled();
  }

  // A label may be centred over its block, if all the blocks are alike.
  void spread(const Rows& row, const Cells& cells, const std::vector<Head>& upper) {
    const std::vector<Block> blocks = blocks_under(cells);
    for (std::size_t column = 0; column < cells.size(); ++column) {
      if (is_key(column) && is_blank(column) && names_key(cells, column))
        shown_[column] = heads_[column].name = cells[column];
    }
    const auto is_like_first = [&](const Block& block) {
      return block.columns.size() == blocks.front().columns.size();
    };
    for (const auto& [columns, label] : blocks) {
      if (!label && blocks.size() == 1) return;
      if (!label || (*label > columns.front() && !std::ranges::all_of(blocks, is_like_first))) {
        row.file().fail(
            row.line(),
            fmt::format("it is not clear which label of {} belongs to column {}, {}; two columns "
                        "must not be alike, so put each label over the first of its own",
                        shown(row.text()), columns.front() + 1, shown(shown_[columns.front()])));
      }
      for (const std::size_t column : columns) {
        merge(upper[*label], options_, heads_[column]);
        shown_[column] = trim(cells[*label] + ' ' + shown_[column]);
      }
    }
  }

  const std::vector<Rows>& below_;
  bool has_ages_down_;
  const ReadOptions& options_;
  std::vector<Head> heads_;
  Cells shown_;           // for messages
  std::size_t stub_ = 0;  // how many columns stand before the first of numbers
};

}  // namespace

Head read_cell(std::string_view text, Across across, const ReadOptions& options) {
  constexpr std::size_t kLongest = 200;
  if (const auto sex = sex_label(text, options)) return {.sex = sex};
  if (text.size() > kLongest || is_given(text, options)) return {.name = std::string(text)};
  if (across == Across::ages && try_age(text)) return {.age = try_age(text)};
  if (across == Across::years ? try_year(text).has_value() : is_calendar_year(text))
    return {.years = try_year(text)};
  for (const std::size_t gap : {text.find_first_of(" _.-"), text.find_last_of(" _.-")}) {
    if (gap == std::string_view::npos) break;
    const std::string_view left = trim(text.substr(0, gap), " ,");
    const std::string_view right = trim(text.substr(gap + 1), " ,");
    for (const auto& [label, rest] : {std::pair(left, right), std::pair(right, left)}) {
      // A year may stand beside any words, but not beside other numbers, as in "2019 Q1" or
      // "1990-94".
      const bool is_year = is_calendar_year(label) && std::ranges::none_of(rest, is_digit);
      const std::optional<Sex> sex = try_sex(label);
      if (!is_year && !(sex && (holds_numbers(rest, options) || bare_name(rest) == "lx"))) continue;
      Head head = is_year ? read_cell(rest, Across::other, options) : Head{std::string(rest), sex};
      if (is_year) head.years = try_year(label);
      return head;
    }
  }
  return {.name = std::string(text)};
}

Header stack_header_rows(std::span<const Rows> above, const Cells& cells,
                         const std::vector<Rows>& below, bool has_ages_down,
                         const ReadOptions& options) {
  Stack stack(below, has_ages_down, options);
  stack.start(cells);
  std::size_t height = 1;
  while (height < std::min(above.size(), kMostHeaderRows) &&
         stack.add(above[above.size() - 1 - height]))
    ++height;
  return std::move(stack).finish(above.back(), height);
}

}  // namespace marzipan::io
