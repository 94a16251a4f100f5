#include "io/text/rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/cancel.hpp"
#include "io/text/table_end.hpp"
#include "io/text/text.hpp"

namespace marzipan::io {

bool Rows::next() {
  stop_if_cancelled();
  while (row_.next()) {
    if (header_.empty()) return true;
    if (!is_plain_row()) {
      if (allows_sections_ && !section_label(fields()).empty()) return true;
      if (is_note(row_, header_.size())) {
        if (row_.text().starts_with('#')) continue;
        pass_over_notes();
        return false;
      }
      check_shape();
    }
    if (row_.lacks_line_end()) check_ending();
    return true;
  }
  return false;
}

void Rows::take_header() {
  std::vector<std::string> names;
  for (const std::string_view field : fields()) names.emplace_back(trim_spaces(field));

  // R's write.table quotes the names of its rows, and gives them no header.
  Splitter below = row_;
  if (row_.separator() != ',' && text().starts_with('"') && below.next() &&
      below.text().starts_with('"') && below.fields().size() == names.size() + 1 &&
      !below.fields().back().empty()) {
    names.emplace(names.begin());
  }
  while (names.size() > 1 && names.back().empty()) names.pop_back();
  start_table(std::move(names));
}

void Rows::start_table(std::vector<std::string> header) {
  header_ = std::move(header);
  body_ = row_;
}

std::optional<std::size_t> Rows::column(std::string_view name) const {
  const auto matches = [&](std::string_view held) { return same_ignoring_case(held, name); };
  const auto found = std::ranges::find_if(header_, matches);
  if (found == header_.end()) return std::nullopt;
  if (std::any_of(found + 1, header_.end(), matches)) {
    file_->fail(line(), fmt::format("two columns are named {}; rename or remove one", shown(name)));
  }
  return found - header_.begin();
}

char Rows::decimal_mark(std::size_t column) const {
  if (file_->decimal_mark) return *file_->decimal_mark;
  if (!evidence_) evidence_ = survey_decimals(body_, header_.size());
  const auto& [for_point, for_comma, has_whole_numbers] = *evidence_;
  if (for_point.empty() != for_comma.empty()) return for_comma.empty() ? '.' : ',';
  if (!for_point.empty()) {
    reject(column, fmt::format("is in doubt, as {} has a decimal point but {} a decimal comma; "
                               "correct one, or give [[decimal]] point or [[decimal]] comma",
                               for_point, for_comma));
  }
  // Commas between fields speak for a decimal point, unless 1.234 stands among the likes of 987.
  const bool has_point = row_[column].find('.') != std::string_view::npos;
  if (row_.separator() == ',' && has_point && !has_whole_numbers[column]) return '.';
  reject(column,
         "may have decimals or thousands, and no other number tells which; give [[decimal]] point "
         "or [[decimal]] comma");
}

void Rows::count(Oddity oddity, std::size_t column) const {
  Tally& tally = tallies_.at(static_cast<std::size_t>(oddity));
  if (tally.count++ == 0) tally.first = fmt::format("{} on line {}", shown(row_[column]), line());
}

void Rows::reject(std::size_t column, std::string_view problem) const {
  const std::string name = shown(header_[column]);
  file_->fail(line(),
              fmt::format("{} {} {}", header_[column].empty() ? "the label" : trim(name, "\""),
                          shown(row_[column]), problem));
}

// A quick test that nearly every row passes.
bool Rows::is_plain_row() const {
  const auto starts_with_digit = [](auto field) { return !field.empty() && is_digit(field[0]); };
  const bool may_be_prose = row_.separator() == Splitter::kBlank || width_ == 2;
  if (fields().size() != width_ || width_ != header_.size() || !row_.flaw().empty()) return false;
  if (may_be_prose) return starts_with_digit(row_[0]);
  return starts_with_digit(fields().back()) ||
         std::ranges::count_if(fields(), starts_with_digit) > 2;
}

void Rows::check_shape() {
  if (!row_.flaw().empty()) {
    file_->fail(line(), fmt::format("in {}, {}", shown(text()), row_.flaw()));
  }
  if (width_ == 0) width_ = fields().size();
  const bool is_short = fields().size() < header_.size();
  if (!is_short && std::all_of(fields().begin() + header_.size(), fields().end(),
                               [](std::string_view field) { return field.empty(); })) {
    // One more comma than usual may be a decimal comma that pushed an empty field off the end.
    if (row_.separator() != ',' || fields().size() <= width_) return;
  }
  file_->fail(line(),
              fmt::format("the table has {} columns but the row {} has {}; {}", header_.size(),
                          shown(text()), fields().size(),
                          is_short ? "complete the row, or fetch the file again if it is cut off"
                                   : "look for a stray separator or a decimal comma"));
}

void Rows::check_ending() {
  const Ending ending = judge_ending(body_, row_);
  if (ending == Ending::cut) fail_as_cut();
  if (ending == Ending::whole) return;
  notes_.push_back(fmt::format("{} has no line end after {}; check that it is not cut off",
                               file_->path.string(), shown(text())));
}

void Rows::pass_over_notes() {
  const std::size_t first = line();
  const std::string_view note = text();
  if (row_.lacks_line_end()) {
    // A row that is cut before its first number reads like a note.
    for (Splitter above = body_; above.next() && above.line() < first;) {
      if (above.text().starts_with(note)) fail_as_cut();
    }
  }
  while (row_.next()) {
    if (!is_data(row_, header_.size())) continue;
    file_->fail(first,
                fmt::format("{} is not a row of the table, which goes on at line {}; correct "
                            "or remove it, and give each table a file of its own",
                            shown(note), line()));
  }
  notes_.push_back(fmt::format("{}: the text from line {} on, {}, is passed over as notes",
                               file_->path.string(), first, shown(note)));
}

void Rows::fail_as_cut() const {
  file_->fail(line(), fmt::format("the file is cut off at {}; fetch it again or, if that row is "
                                  "whole, add a line end after it",
                                  shown(text())));
}

}  // namespace marzipan::io
