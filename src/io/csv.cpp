#include "io/csv.hpp"

#include <fmt/compile.h>

#include <cmath>
#include <utility>

#include "io/text/csv_names.hpp"

namespace marzipan::io {

std::string csv_header(const Tidy& table) {
  std::string text;
  for (const Column& column : table)
    text += name_to_field(column.name) + (&column == &table.back() ? '\n' : ',');
  return text;
}

// fmt gives the fewest digits that read back as the same number.
std::string csv_rows(const Tidy& table, Labels labels) {
  std::vector<std::vector<std::string>> fields(table.size());
  for (std::size_t k = 0; k < table.size(); ++k) {
    for (const std::string& label : table[k].labels) {
      const bool is_number = labels == Labels::may_be_numbers &&
                             label.find_first_not_of("+-.0123456789eE") == std::string::npos;
      fields[k].push_back(is_number ? label : name_to_field(label));
    }
  }
  fmt::memory_buffer text;
  for (std::size_t row = 0; !table.empty() && row < table.front().values.size(); ++row) {
    for (std::size_t k = 0; k < table.size(); ++k) {
      const double value = table[k].values.at(row);
      if (std::isnan(value)) {
        // an empty field
      } else if (!fields[k].empty()) {
        text.append(fields[k].at(static_cast<std::size_t>(value)));
      } else if (table[k].is_whole) {
        fmt::format_to(fmt::appender(text), FMT_COMPILE("{}"), std::llround(value));
      } else {
        fmt::format_to(fmt::appender(text), FMT_COMPILE("{}"), value);
      }
      text.push_back(k + 1 == table.size() ? '\n' : ',');
    }
  }
  return fmt::to_string(text);
}

void write_csv(OutputFile& file, const Dataset& dataset) {
  bool is_first = true;
  tidy_parts(dataset, [&](const Tidy& table) {
    if (std::exchange(is_first, false)) file.write(csv_header(table));
    file.write(csv_rows(table));
  });
}

}  // namespace marzipan::io
