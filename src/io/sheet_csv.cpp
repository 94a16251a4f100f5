#include <fmt/core.h>

#include <cmath>

#include "io/sheet.hpp"
#include "io/text/csv_names.hpp"

namespace marzipan::io {

// A graduation has no year. A life table has no row where it has no mx, and its last row is open.
void write_csv(OutputFile& file, const Sheets& sheets) {
  const bool is_life_table = sheets.kind == "lifetable";
  file.write(is_life_table ? "population,sex,year,age" : "population,sex,age");
  for (const Column& column : sheets.each.front().columns)
    file.write(fmt::format(",{}", column.name));
  file.write(",open_age\n");
  for (const auto& [surface, columns, details] : sheets.each) {
    const Grid& grid = surface.grid;
    for (int year = grid.years.first; year <= grid.years.last; ++year) {
      std::vector<int> ages;
      for (int age = grid.ages.first; age <= grid.ages.last; ++age) {
        if (!is_life_table || !std::isnan(columns.front().values[grid.cell(age, year)]))
          ages.push_back(age);
      }
      for (const int age : ages) {
        std::string row =
            fmt::format("{},{},{}{}", name_to_field(surface.population), to_string(surface.sex),
                        is_life_table ? fmt::format("{},", year) : "", age);
        for (const Column& column : columns) {
          const double value = column.values[grid.cell(age, year)];
          row += std::isnan(value) ? "," : fmt::format(",{}", value);
        }
        file.write(fmt::format("{},{:d}\n", row, surface.last_age_is_open && age == ages.back()));
      }
    }
  }
}

}  // namespace marzipan::io
