#pragma once

// An .xlsx workbook, whose sheets are read as text with tabs. A row keeps its number as a line's.

#include "io/archives/zip.hpp"

namespace marzipan::io {

bool is_workbook(const Zip& zip);

class Workbook {
 public:
  explicit Workbook(const Zip& zip);

  const std::vector<std::string>& names() const { return names_; }

  // Its path is the workbook's, and then its name in square brackets. A cell gives its value,
  // however it is shown, but a date is written as one.
  TextFile sheet(const std::string& name) const;

 private:
  class SheetText;

  void read_sheets();
  void read_strings();
  void read_styles();
  [[noreturn]] void fail_as_too_large() const;

  const Zip* zip_;
  std::vector<std::string> names_;
  std::map<std::string, std::string> members_;  // by name
  std::string strings_;                         // those that cells share, end to end
  std::vector<std::uint32_t> string_ends_;
  std::vector<bool> is_date_;  // by style
  bool counts_from_1904_ = false;
};

}  // namespace marzipan::io
