#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text_file.hpp"

namespace marzipan::io {

// Walks through the rows of a file, split into fields. Rows with nothing in them are passed over.
class Rows {
 public:
  // Any run of blanks, as in HMD files. With any other separator, fields may be quoted as in CSV.
  static constexpr char kBlank = ' ';

  Rows(const TextFile& file, char separator)
      : file_(&file), rest_(file.text), separator_(separator) {}

  // With the separator that the file was found to have.
  explicit Rows(const TextFile& file) : Rows(file, file.separator) {}

  // False at the end of the file. Fields are valid until the next call.
  bool next();

  // Makes this row the header: it names the columns, and every later row must be as wide.
  void take_header();
  const std::vector<std::string>& header() const { return header_; }

  // Finds a column in any letter case (a spreadsheet may add empty ones on either side), and
  // refuses a name that stands twice.
  std::optional<std::size_t> column(std::string_view name) const;

  const std::vector<std::string_view>& fields() const { return fields_; }
  std::string_view operator[](std::size_t column) const { return fields_[column]; }
  std::string_view text() const;  // the row as the file has it
  std::string words() const;      // of a title row, with no quotes and no empty fields
  std::size_t line() const { return line_; }

  // Throws InputError with the file, line, column and value, followed by `problem`.
  [[noreturn]] void reject(std::size_t column, std::string_view problem) const;

 private:
  void split_at_blanks();
  void split_at_separator();
  std::string_view take_field();
  std::string_view take_quoted();
  void check_width() const;

  const TextFile* file_;
  std::string_view rest_;
  char separator_;
  const char* row_start_ = nullptr;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  std::vector<std::string_view> fields_;
  std::deque<std::string> unescaped_;  // holds the rare fields that have a quote inside
  std::vector<std::string> header_;
};

}  // namespace marzipan::io
