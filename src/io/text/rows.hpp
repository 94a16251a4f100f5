#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/dialect.hpp"
#include "io/text/splitter.hpp"
#include "io/text/text_file.hpp"

namespace marzipan::io {

// Walks through the rows of a file. Below the header it holds them to the rules of a table.
class Rows {
 public:
  explicit Rows(const TextFile& file)
      : file_(&file), row_(file.text, file.separator), body_(row_) {}

  // False at the end of the file, or at the notes below a table. Empty rows are passed over, and
  // fields are valid until the next call. Throws InputError for a row that is malformed or cut off.
  bool next();

  // Makes this row the header: it names the columns, and every later row must be as wide.
  void take_header();
  void start_table(std::vector<std::string> header);  // the same, for a table that has none
  const std::vector<std::string>& header() const { return header_; }

  // Finds a column in any letter case (a spreadsheet may add empty ones on either side), and
  // refuses a name that stands twice.
  std::optional<std::size_t> column(std::string_view name) const;

  const std::vector<std::string_view>& fields() const { return row_.fields(); }
  std::string_view operator[](std::size_t column) const { return row_[column]; }
  std::string_view text() const { return row_.text(); }  // the row as the file has it
  std::string words() const { return row_.words(); }     // a title, with no quotes or padding
  std::size_t line() const { return row_.line(); }
  const TextFile& file() const { return *file_; }

  // For a field whose value depends on it. Throws InputError if the whole table leaves it in doubt.
  char decimal_mark(std::size_t column) const;

  // What the user should know of the rows so far, such as notes that were passed over.
  const std::vector<std::string>& notes() const { return notes_; }

  // Throws InputError with the file, line, column and value, followed by `problem`.
  [[noreturn]] void reject(std::size_t column, std::string_view problem) const;

 private:
  bool is_plain_row() const;
  void check_shape();
  void check_ending();
  void pass_over_notes();
  [[noreturn]] void fail_as_cut() const;

  const TextFile* file_;
  Splitter row_;
  Splitter body_;  // stays at the header
  std::vector<std::string> header_;
  std::size_t width_ = 0;  // of the first row, with any empty fields at its end
  std::vector<std::string> notes_;
  mutable std::optional<DecimalEvidence> evidence_;  // most files never need it
};

}  // namespace marzipan::io
