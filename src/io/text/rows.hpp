#pragma once

#include <array>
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

  // From now on, a row with just a sex or a year is returned as it is, however short.
  void allow_sections() { allows_sections_ = true; }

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

  // Fields that were read, but that the user should hear of: how many, and the first with its line.
  enum class Oddity { flagged, suppressed };
  struct Tally {
    std::size_t count = 0;
    std::string first;
  };
  void count(Oddity oddity, std::size_t column) const;
  const Tally& tally(Oddity oddity) const { return tallies_.at(static_cast<std::size_t>(oddity)); }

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
  bool allows_sections_ = false;
  std::vector<std::string> notes_;
  mutable std::array<Tally, 2> tallies_;
  mutable std::optional<DecimalEvidence> evidence_;  // most files never need it
};

}  // namespace marzipan::io
