#include "io/archives/workbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <set>

#include "io/archives/xml.hpp"
#include "io/limits.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

constexpr const char* kBook = "xl/workbook.xml";

std::size_t number_in(std::string_view text, std::size_t otherwise) {
  std::from_chars(text.data(), text.data() + text.size(), otherwise);
  return otherwise;
}

// It has a day, a month or a year outside its quotes and brackets.
bool is_date_format(std::string_view code) {
  char closer = 0;
  for (std::size_t k = 0; k < code.size(); ++k) {
    const char c = code[k];
    if (closer != 0) {
      closer = c == closer ? '\0' : closer;
    } else if (c == '"' || c == '[') {
      closer = c == '"' ? '"' : ']';
    } else if (c == '\\' || c == '_' || c == '*') {
      ++k;
    } else if (std::string_view("dmyDMY").find(c) != std::string_view::npos) {
      return true;
    }
  }
  return false;
}

}  // namespace

class Workbook::SheetText {
 public:
  explicit SheetText(const Workbook& book) : book_(book) {}

  void open(const XmlTag& tag) {
    constexpr std::size_t kMostRows = 1 << 20;
    constexpr std::size_t kMostColumns = 1 << 14;
    if (tag.name == "row") {
      const std::size_t row = number_in(tag["r"], rows_.size() + 1);
      if (row <= rows_.size() || row > kMostRows) fail();
      rows_.resize(row, {text_.size(), 0});
      column_ = 0;
    } else if (tag.name == "c") {
      std::size_t column = 0;
      for (const char c : tag["r"].substr(0, 4))
        column = 'A' <= c && c <= 'Z' ? 26 * column + (c - 'A' + 1) : column;
      column = column == 0 ? column_ + 1 : column;
      if (rows_.empty() || column <= column_ || column > kMostColumns) fail();
      column_ = column;
      type_ = tag["t"];
      style_ = number_in(tag["s"], 0);
      value_.clear();
      has_formula_ = false;
    }
    has_formula_ |= tag.name == "f";
    is_phonetic_ |= tag.name == "rPh";
    is_in_value_ = tag.name == "v" || (tag.name == "t" && !is_phonetic_);
  }

  void text(std::string_view text) {
    if (is_in_value_) value_ += text;
    if (value_.size() > kLongestLine) book_.fail_as_too_large();
  }

  void close(std::string_view name) {
    is_in_value_ = false;
    is_phonetic_ &= name != "rPh";
    if (name != "c") return;
    const std::string field = field_of_cell();
    Row& row = rows_.back();
    if (field.empty() || column_ <= row.width) return;
    text_.append(column_ - std::max<std::size_t>(row.width, 1), '\t').append(field);
    row = {text_.size(), column_};
    width_ = std::max(width_, column_);
    if (text_.size() > kLargestSheet) book_.fail_as_too_large();
  }

  // Every row is made as wide as the widest.
  std::string finish() const {
    std::size_t size = text_.size() + rows_.size();
    for (const Row& row : rows_) size += row.width == 0 ? 0 : width_ - row.width;
    if (size > kLargestSheet) book_.fail_as_too_large();
    std::string padded;
    padded.reserve(size);
    std::size_t start = 0;
    for (const auto& [end, width] : rows_) {
      padded.append(text_, start, end - start).append(width == 0 ? 0 : width_ - width, '\t') +=
          '\n';
      start = end;
    }
    return padded;
  }

 private:
  struct Row {
    std::size_t end;
    std::size_t width;
  };

  [[noreturn]] void fail() const {
    book_.zip_->file().fail(
        "a sheet's cells are out of order or out of range; save the workbook again");
  }

  std::string field_of_cell() const {
    if (value_.empty()) return has_formula_ && type_ != "str" ? "#NOT-CALCULATED" : "";
    if (type_.empty() || type_ == "n") return number_of_cell();
    if (type_ == "b") return value_ == "1" ? "TRUE" : "FALSE";
    if (type_ != "s") return quoted(value_);
    const auto& ends = book_.string_ends_;
    const std::size_t index = number_in(value_, ends.size());
    if (index >= ends.size()) fail();
    const std::size_t start = index == 0 ? 0 : ends[index - 1];
    return quoted(std::string_view(book_.strings_).substr(start, ends[index] - start));
  }

  // A fourth decimal keeps 1.234 from being taken for a thousand.
  std::string number_of_cell() const {
    using namespace std::chrono;
    constexpr double kLastDay = 3e6;
    const std::optional<double> serial = style_ < book_.is_date_.size() && book_.is_date_[style_]
                                             ? try_number(value_, '.')
                                             : std::nullopt;
    if (serial && *serial >= 0 && *serial < kLastDay) {
      const sys_days origin = book_.counts_from_1904_ ? 1904y / 1 / 1 : 1899y / 12 / 30;
      const year_month_day date = origin + days(static_cast<int>(*serial));
      return fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()),
                         static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
    }
    const bool has_three_decimals = value_.size() > 4 && value_[value_.size() - 4] == '.' &&
                                    std::all_of(value_.end() - 3, value_.end(), is_digit);
    return quoted(has_three_decimals ? value_ + '0' : value_);
  }

  static std::string quoted(std::string_view text) {
    std::string field(trim_spaces(text));
    std::ranges::replace_if(
        field, [](unsigned char c) { return c < ' '; }, ' ');
    field = trim(field);
    if (!field.starts_with('"')) return field;
    std::string doubled = "\"";
    for (const char c : field) doubled.append(c == '"' ? 2 : 1, c);
    return doubled + '"';
  }

  const Workbook& book_;
  std::string text_;
  std::vector<Row> rows_;
  std::size_t width_ = 0;

  // The cell that is being read.
  std::size_t column_ = 0;
  std::size_t style_ = 0;
  std::string type_;
  std::string value_;
  bool has_formula_ = false;
  bool is_in_value_ = false;
  bool is_phonetic_ = false;
};

bool is_workbook(const Zip& zip) {
  if (zip.has("content.xml") || zip.has("xl/workbook.bin"))
    zip.file().fail("this kind of workbook is not read; save it as .xlsx, or the sheet as CSV");
  return zip.has(kBook);
}

Workbook::Workbook(const Zip& zip) : zip_(&zip) {
  read_sheets();
  if (zip.has("xl/sharedStrings.xml")) read_strings();
  if (zip.has("xl/styles.xml")) read_styles();
}

void Workbook::fail_as_too_large() const {
  zip_->file().fail(fmt::format(
      "as text, a sheet is over the limit of {} MiB, or a cell over {} MiB; save the table as CSV",
      kLargestSheet >> 20, kLongestLine >> 20));
}

void Workbook::read_sheets() {
  constexpr std::size_t kLongestName = 1000;
  std::map<std::string, std::string, std::less<>> targets;
  walk_xml(*zip_, "xl/_rels/workbook.xml.rels", {[&](const XmlTag& tag) {
    const std::string target(tag["Target"]);
    const std::string member = target.starts_with('/') ? target.substr(1) : "xl/" + target;
    if (tag["Type"].ends_with("/worksheet") && zip_->has(member) && targets.size() < kMostMembers)
      targets.emplace(tag["Id"].substr(0, kLongestName), member);
  }});
  walk_xml(*zip_, kBook, {[&](const XmlTag& tag) {
    counts_from_1904_ |= is_one_of(tag["date1904"], {"1", "true"});
    const auto target = tag.name == "sheet" ? targets.find(tag["id"]) : targets.end();
    if (target == targets.end()) return;
    std::string name(tag["name"].substr(0, kLongestName));
    std::ranges::replace_if(
        name, [](unsigned char c) { return c < ' ' || c == '/'; }, ' ');
    if (members_.emplace(name, target->second).second) names_.push_back(name);
    targets.erase(target);
  }});
}

void Workbook::read_strings() {
  bool is_in_text = false;
  bool is_phonetic = false;
  const auto check_size = [&] {
    if (strings_.size() + 4 * string_ends_.size() > kLargestSheet) fail_as_too_large();
  };
  walk_xml(*zip_, "xl/sharedStrings.xml",
           {[&](const XmlTag& tag) {
              is_phonetic |= tag.name == "rPh";
              is_in_text = tag.name == "t" && !is_phonetic;
            },
            [&](std::string_view name) {
              is_in_text = false;
              is_phonetic &= name != "rPh";
              if (name == "si") string_ends_.push_back(strings_.size());
              check_size();
            },
            [&](std::string_view text) {
              if (is_in_text) strings_ += text;
              check_size();
            }});
}

void Workbook::read_styles() {
  constexpr std::size_t kMostFormats = 1 << 16;
  std::set<std::size_t> date_formats{14, 15, 16, 17, 22};  // those that are built in
  bool is_in_cell_styles = false;
  walk_xml(*zip_, "xl/styles.xml",
           {[&](const XmlTag& tag) {
              const std::size_t format = number_in(tag["numFmtId"], 0) % kMostFormats;
              if (tag.name == "numFmt" && is_date_format(tag["formatCode"]))
                date_formats.insert(format);
              is_in_cell_styles |= tag.name == "cellXfs";
              if (tag.name == "xf" && is_in_cell_styles)
                is_date_.push_back(date_formats.contains(format));
            },
            [&](std::string_view name) { is_in_cell_styles &= name != "cellXfs"; }});
}

TextFile Workbook::sheet(const std::string& name) const {
  SheetText text(*this);
  walk_xml(
      *zip_, members_.at(name),
      {[&](const XmlTag& tag) { text.open(tag); }, [&](std::string_view tag) { text.close(tag); },
       [&](std::string_view characters) { text.text(characters); }});
  TextFile file{.path = fmt::format("{}[{}]", zip_->file().path.string(), name),
                .separator = '\t',
                .is_sheet = true,
                .sheet_name = name};
  file.hold(text.finish());
  zip_->allowance().spend(zip_->file(), file.text.size());
  return file;
}

}  // namespace marzipan::io
