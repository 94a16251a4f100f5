#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace marzipan::io {

// Splits text into rows of fields, which may be quoted as in CSV. It refuses nothing, since titles
// and notes keep no rules. A copy goes on from the same place, which is the way to look ahead.
class Splitter {
 public:
  static constexpr char kBlank = ' ';  // any run of blanks, as in HMD files

  Splitter(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  // Passes over rows with nothing in them; false at the end. Fields are valid until the next call.
  bool next();

  const std::vector<std::string_view>& fields() const { return fields_; }
  std::string_view operator[](std::size_t column) const { return fields_[column]; }
  std::string_view text() const;  // the row as the file has it
  std::string words() const;      // of a title row, with no quotes and no empty fields
  std::size_t line() const { return line_; }
  char separator() const { return separator_; }
  bool lacks_line_end() const { return rest_.empty() && rest_.data()[-1] != '\n'; }

  // What is wrong with the row's quotes, if anything.
  std::string_view flaw() const { return flaw_; }

 private:
  void split_at_blanks();
  void split_at_separator();
  void take_field();
  bool take_quoted();
  bool ends_field(char c) const;

  std::string_view rest_;
  char separator_;
  const char* row_start_ = nullptr;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  std::vector<std::string_view> fields_;
  // The rare fields that have a quote inside; shared, so that a copy's fields stay valid.
  std::vector<std::shared_ptr<std::string>> unescaped_;
  std::string_view flaw_;
};

}  // namespace marzipan::io
