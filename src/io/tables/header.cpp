#include "io/tables/header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/tables/column_names.hpp"
#include "io/tables/header_rows.hpp"
#include "io/text/numbers.hpp"
#include "io/text/table_end.hpp"
#include "io/text/text.hpp"
#include "io/text/words.hpp"

namespace marzipan::io {
namespace {

using Cells = std::vector<std::string>;

bool is_axis_label(std::string_view text) { return try_age(text) || try_year(text); }
bool is_value(std::string_view text) { return is_marked_number(text) || is_missing(text); }

// R's write.table gives the names of its rows no header, and with blanks between fields, an empty
// corner leaves no trace.
Cells cells_of(Rows header, const std::vector<Rows>& below) {
  const std::size_t given = header.fields().size();
  header.take_header();
  Cells cells = header.header();
  if (!below.empty() && cells.size() == given && below[0].fields().size() == given + 1 &&
      is_axis_label(cells[0]) && !below[0].fields().back().empty())
    cells.emplace(cells.begin());
  return cells;
}

// Its name may stand in a row above, over cells that were merged.
std::optional<std::size_t> column_named_age(const Cells& cells, std::span<const Rows> above,
                                            const ReadOptions& options) {
  for (std::size_t column = 0; column < cells.size(); ++column) {
    std::string_view name = cells[column];
    for (std::size_t up = 2; name.empty() && up <= std::min(above.size(), kMostHeaderRows); ++up)
      name = field_of(above[above.size() - up], column);
    if (is_name_of("age", name, options)) return column;
  }
  return std::nullopt;
}

// A title such as "Deaths by age and year" has those words too, but no ages below them.
bool heads_named_ages(const Rows& header, const Cells& cells, std::size_t age,
                      const std::vector<Rows>& below, const ReadOptions& options) {
  const auto is_other = [&](std::string_view cell) {
    const Head head = read_cell(cell, Across::other, options);
    return !is_name_of("age", cell, options) &&
           (head.is_labelled() || is_given(cell, options) || is_key_name(cell, options) ||
            is_measure_name(cell, options) || bare_name(cell) == "lx");
  };
  if (std::ranges::none_of(cells, is_other)) return false;
  if (below.empty()) return true;
  const std::string_view first = field_of(below[0], age);
  const bool has_age_below = try_age(first) || is_margin(first);
  if (header.file().separator == Splitter::kBlank)
    return has_age_below && cells.size() <= below[0].fields().size() &&
           !has_word(header.text(), {"by", "and"});
  const auto is_count = [](std::string_view text) {
    return is_number(text) && !is_calendar_year(text);
  };
  const auto is_age_name = [&](std::string_view text) { return is_name_of("age", text, options); };
  const bool goes_on = std::ranges::any_of(below[0].fields(), is_age_name) ||
                       (first.empty() && std::ranges::none_of(below[0].fields(), is_count));
  return has_age_below || !goes_on;
}

// Labels stand over numbers, and to their left are columns that have labels below and none above.
bool heads_labels(const Cells& cells, const std::vector<Rows>& below, const ReadOptions& options,
                  bool may_be_names) {
  if (below.empty() || below[0].fields().size() < cells.size()) return false;
  const auto is_label = [&](std::string_view text) { return is_axis_label(text) || try_sex(text); };
  std::size_t first = 1;
  for (; first < cells.size(); ++first) {
    const bool is_head = is_axis_label(cells[first]) ||
                         read_cell(cells[first], Across::other, options).is_labelled() ||
                         (may_be_names && is_measure_name(cells[first], options));
    if (is_head && is_value(field_of(below[0], first))) break;
  }
  if (first >= cells.size()) return false;
  bool has_labels_down = false;
  for (std::size_t column = 0; column < first; ++column) {
    const std::string& corner = cells[column];
    if (!corner.empty() && (is_value(corner) || (is_label(corner) && !is_margin(corner))))
      return false;
    for (const Rows& row : below) {
      if (is_margin(field_of(row, column))) continue;
      has_labels_down |= is_label(field_of(row, column)) || measure_named(field_of(row, column));
      break;
    }
  }
  return has_labels_down && std::all_of(cells.begin() + first, cells.end(), [](const auto& cell) {
           return cell.empty() || is_axis_label(cell) || !is_value(cell);
         });
}

}  // namespace

std::string Head::labels() const {
  return fmt::format("{} {} {} {} {}", sex ? to_string(*sex) : "", years ? to_string(*years) : "",
                     age ? fmt::format("{} {} {}", age->lower, age->width, age->is_open) : "",
                     is_margin, heading);
}

std::vector<Rows> rows_below(Rows header, std::size_t count) {
  std::vector<Rows> rows;
  header.start_table({});
  while (rows.size() < count && header.next()) {
    if (section_label(header.fields()).empty()) rows.push_back(header);
  }
  return rows;
}

std::optional<Header> header_ending(std::span<const Rows> above, const ReadOptions& options,
                                    bool by_content) {
  constexpr std::size_t kPastMargins = 4;
  const std::vector<Rows> below = rows_below(above.back(), kPastMargins);
  const Cells cells = cells_of(above.back(), below);
  const std::optional<std::size_t> age = column_named_age(cells, above, options);
  const bool has_labels_above =
      above.size() > 1 && std::ranges::any_of(above[above.size() - 2].fields(), [](auto text) {
        return try_sex(text) || is_calendar_year(text) || is_human_age(text);
      });
  const bool is_named = age && heads_named_ages(above.back(), cells, *age, below, options);
  if (!is_named && !(by_content && heads_labels(cells, below, options, has_labels_above)))
    return std::nullopt;
  const bool has_ages_down = options.ages_in_rows.value_or(
      age && (below.empty() || !is_calendar_year(field_of(below[0], *age))));
  return stack_header_rows(above, cells, below, has_ages_down, options);
}

}  // namespace marzipan::io
