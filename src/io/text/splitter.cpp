#include "io/text/splitter.hpp"

#include <algorithm>
#include <cstring>

#include "io/text/text.hpp"
#include "io/text/text_file.hpp"

namespace marzipan::io {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r'; }
bool is_plain(char c) { return '#' <= c && c <= '~'; }

// Over half of an HMD file is padding, so it pays to take that four spaces at a time.
const char* skip_blanks(const char* at, const char* end) {
  while (end - at >= 4 && std::memcmp(at, "    ", 4) == 0) at += 4;
  while (at != end && is_blank(*at)) ++at;
  return at;
}

std::size_t closing_quote(std::string_view text) {
  std::size_t close = text.find('"', 1);
  while (close != kNowhere && text.substr(close + 1).starts_with('"')) {
    close = text.find('"', close + 2);
  }
  return close;
}

}  // namespace

bool Splitter::next() {
  while (!rest_.empty()) {
    fields_.clear();
    unescaped_.clear();
    flaw_ = {};
    row_start_ = rest_.data();
    line_ = next_line_++;
    separator_ == kBlank ? split_at_blanks() : split_at_separator();
    if (!std::ranges::all_of(fields_, &std::string_view::empty)) return true;
  }
  return false;
}

std::string_view Splitter::text() const { return trim({row_start_, rest_.data()}, " \t\r\n"); }

std::string Splitter::words() const {
  std::string words;
  for (const std::string_view field : fields_) {
    if (!field.empty()) words.append(field).append(separator_ == ',' ? ", " : " ");
  }
  return with_plain_spaces(trim(words, ", "));
}

void Splitter::split_at_blanks() {
  const char* const end = rest_.data() + rest_.size();
  const char* at = skip_blanks(rest_.data(), end);
  for (; at != end && *at != '\n'; at = skip_blanks(at, end)) {
    const char* const start = at;
    while (at != end && is_plain(*at)) ++at;
    if (at == end || ends_field(*at)) {
      fields_.emplace_back(start, at);
      continue;
    }
    rest_ = {start, end};
    take_field();
    if (fields_.back().empty() && *start != '"') fields_.pop_back();  // no-break spaces alone
    at = rest_.data();
  }
  rest_ = {at == end ? end : at + 1, end};
}

void Splitter::split_at_separator() {
  for (char ending = separator_; ending == separator_;) {
    take_field();
    if (rest_.empty()) return;
    ending = rest_.front();
    rest_.remove_prefix(1);
  }
}

inline bool Splitter::ends_field(char c) const {
  return c == separator_ || c == '\n' || (separator_ == kBlank && is_blank(c));
}

// Leaves the separator or line end that follows the field.
void Splitter::take_field() {
  while (!rest_.empty() && is_blank(rest_.front()) && !ends_field(rest_.front())) {
    rest_.remove_prefix(1);
  }
  if (rest_.starts_with('"') && take_quoted()) return;
  const std::string_view bare(rest_.begin(),
                              std::ranges::find_if(rest_, [&](char c) { return ends_field(c); }));
  rest_.remove_prefix(bare.size());
  fields_.push_back(trim_spaces(bare));
}

bool Splitter::take_quoted() {
  // Line breaks inside quotes must not carry a row past the limit of a line.
  const std::size_t used = std::min<std::size_t>(rest_.data() - row_start_, kLongestLine);
  const std::size_t close = closing_quote(rest_.substr(0, kLongestLine - used));
  if (close == kNowhere) {
    flaw_ = "a quote never closes; close it";
    return false;
  }
  std::string_view after = rest_.substr(close + 1);
  while (!after.empty() && !ends_field(after.front())) {
    if (leading_space(after) == 0) {
      flaw_ = "text follows a closing quote; double any quote inside a field";
      return false;
    }
    after.remove_prefix(leading_space(after));
  }
  std::string_view inside = rest_.substr(1, close - 1);
  rest_ = after;
  next_line_ += std::ranges::count(inside, '\n');
  if (inside.find('"') != kNowhere) {
    std::string& field = *unescaped_.emplace_back(std::make_shared<std::string>());
    for (std::size_t i = 0; i < inside.size(); i += inside[i] == '"' ? 2 : 1) field += inside[i];
    inside = field;
  }
  fields_.push_back(inside);
  return true;
}

}  // namespace marzipan::io
