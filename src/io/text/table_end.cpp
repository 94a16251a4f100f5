#include "io/text/table_end.hpp"

#include <algorithm>
#include <set>

#include "io/text/axes.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text.hpp"
#include "io/text/words.hpp"

namespace marzipan::io {
namespace {

bool is_figure(std::string_view field) {
  return is_marked_number(field) || try_age(field) || try_year(field);
}

bool is_filled(std::string_view field) { return !field.empty(); }

// The decimal mark and all that follows it.
std::size_t tail_length(std::string_view number) {
  return number.size() - std::min(number.find_last_of(".,"), number.size());
}

}  // namespace

bool is_data(const Splitter& row, std::size_t width) {
  if (row.fields().size() < width) return false;
  if (row.separator() == Splitter::kBlank)
    return 2 * std::ranges::count_if(row.fields(), is_figure) > std::ssize(row.fields());
  int figures = 0;
  for (const std::string_view field : row.fields()) {
    if (field.empty() || !(is_figure(field) || is_missing(field) || is_margin(field))) continue;
    if (++figures == 2) return true;
  }
  return false;
}

std::string_view section_label(std::span<const std::string_view> fields) {
  if (std::ranges::count_if(fields, is_filled) != 1) return {};
  const std::string_view label = *std::ranges::find_if(fields, is_filled);
  return try_sex(label) || is_calendar_year(label) ? label : "";
}

bool is_note(const Splitter& row, std::size_t width) {
  if (is_data(row, width)) return false;
  const std::string_view lead = *std::ranges::find_if(row.fields(), is_filled);
  if (is_figure(lead) || (row.fields().size() >= width && is_margin(lead))) return false;
  const bool is_marked = lead.find_first_of("#*") == 0 || lead.find(':') != std::string_view::npos;
  const std::size_t figures = std::ranges::count_if(row.fields(), is_figure);
  if (is_marked || figures == 0) return true;
  return row.separator() == Splitter::kBlank && 2 * figures < row.fields().size();
}

Ending judge_ending(Splitter body, const Splitter& last) {
  constexpr std::size_t kFewestToCompare = 3;
  const std::string_view end = last.fields().back();
  if (last.text().ends_with('"') || (!end.empty() && !is_number(end))) return Ending::whole;

  std::size_t numbers = 0;
  bool has_gaps = false;
  std::set<std::size_t> tails;
  while (body.next() && body.line() < last.line()) {
    const std::string_view above = body.fields().back();
    has_gaps |= above.empty();
    if (!is_number(above)) continue;
    ++numbers;
    tails.insert(tail_length(above));
  }
  if (numbers < kFewestToCompare) return Ending::whole;
  if (end.empty()) return has_gaps ? Ending::doubtful : Ending::cut;
  if (tails.size() > 1 || tails.contains(0)) return Ending::doubtful;
  return tail_length(end) < *tails.begin() ? Ending::cut : Ending::whole;
}

}  // namespace marzipan::io
