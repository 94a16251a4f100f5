#include "io/rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "io/text.hpp"

namespace marzipan::io {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r'; }

// Over half of an HMD file is padding, so it pays to take that four spaces at a time.
const char* skip_blanks(const char* at, const char* end) {
  while (end - at >= 4 && std::memcmp(at, "    ", 4) == 0) at += 4;
  while (at != end && is_blank(*at)) ++at;
  return at;
}

}  // namespace

bool Rows::next() {
  while (!rest_.empty()) {
    fields_.clear();
    row_start_ = rest_.data();
    line_ = next_line_++;
    separator_ == kBlank ? split_at_blanks() : split_at_separator();
    if (std::ranges::all_of(fields_, &std::string_view::empty)) continue;
    check_width();
    return true;
  }
  return false;
}

void Rows::take_header() { header_.assign(fields_.begin(), fields_.end()); }

std::optional<std::size_t> Rows::column(std::string_view name) const {
  const auto matches = [&](std::string_view held) { return same_ignoring_case(held, name); };
  const auto found = std::ranges::find_if(header_, matches);
  if (found == header_.end()) return std::nullopt;
  if (std::any_of(found + 1, header_.end(), matches)) {
    file_->fail(line_, fmt::format("two columns are named {}; rename or remove one", shown(name)));
  }
  return found - header_.begin();
}

std::string_view Rows::text() const { return trim({row_start_, rest_.data()}, " \t\r\n"); }

std::string Rows::words() const {
  std::string words;
  for (const std::string_view field : fields_) {
    if (!field.empty()) words.append(field).append(separator_ == ',' ? ", " : " ");
  }
  return std::string(trim(words, ", "));
}

void Rows::reject(std::size_t column, std::string_view problem) const {
  file_->fail(line_, fmt::format("{} {} {}", header_[column], shown(fields_[column]), problem));
}

void Rows::split_at_blanks() {
  const std::string_view row = rest_.substr(0, rest_.find('\n'));
  const char* const end = row.data() + row.size();
  for (const char* at = skip_blanks(row.data(), end); at != end; at = skip_blanks(at, end)) {
    const char* const start = at;
    while (at != end && !is_blank(*at)) ++at;
    fields_.emplace_back(start, at);
  }
  rest_.remove_prefix(std::min(row.size() + 1, rest_.size()));
}

void Rows::split_at_separator() {
  unescaped_.clear();
  for (char ending = separator_; ending == separator_;) {
    fields_.push_back(take_field());
    if (rest_.empty()) return;
    ending = rest_.front();
    rest_.remove_prefix(1);
  }
}

// Leaves the separator or line end that follows the field.
std::string_view Rows::take_field() {
  const auto ends_field = [this](char c) { return c == separator_ || c == '\n'; };
  while (!rest_.empty() && is_blank(rest_.front()) && !ends_field(rest_.front())) {
    rest_.remove_prefix(1);
  }
  const bool is_quoted = rest_.starts_with('"');
  const std::string_view quoted = is_quoted ? take_quoted() : std::string_view();

  std::string_view bare(rest_.begin(), std::ranges::find_if(rest_, ends_field));
  rest_.remove_prefix(bare.size());
  while (!bare.empty() && is_blank(bare.back())) bare.remove_suffix(1);
  if (is_quoted && !bare.empty()) {
    file_->fail(line_,
                fmt::format("{} follows a closing quote; separate the fields with commas, and "
                            "double any quote inside one",
                            shown(bare)));
  }
  return is_quoted ? quoted : bare;
}

std::string_view Rows::take_quoted() {
  std::size_t close = rest_.find('"', 1);
  while (close != kNowhere && rest_.substr(close + 1).starts_with('"')) {
    close = rest_.find('"', close + 2);
  }
  if (close == kNowhere) {
    file_->fail(line_, fmt::format("the quote that opens {} never closes; close it", shown(rest_)));
  }
  const std::string_view inside = rest_.substr(1, close - 1);
  rest_.remove_prefix(close + 1);
  next_line_ += std::ranges::count(inside, '\n');
  if (inside.find('"') == kNowhere) return inside;
  std::string& field = unescaped_.emplace_back();
  for (std::size_t i = 0; i < inside.size(); i += inside[i] == '"' ? 2 : 1) field += inside[i];
  return field;
}

void Rows::check_width() const {
  if (header_.empty() || fields_.size() == header_.size()) return;
  const std::string_view remedy = fields_.size() < header_.size()
                                      ? "complete the row, or fetch the file again if it is cut off"
                                      : "look for a stray separator or a decimal comma";
  file_->fail(line_, fmt::format("the header has {} fields but the row {} has {}; {}",
                                 header_.size(), shown(text()), fields_.size(), remedy));
}

}  // namespace marzipan::io
