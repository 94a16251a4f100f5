#include "io/results_csv.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <string>

#include "core/surface.hpp"
#include "io/columns.hpp"
#include "io/text/csv_names.hpp"

namespace marzipan::io {
namespace {

void write_header(OutputFile& file, std::string_view keys, const std::vector<Column>& columns,
                  bool with_basis = false) {
  std::string header(keys);
  for (const Column& column : columns) header.append(",").append(column.name);
  file.write(header + ",cell,open_age" + (with_basis ? ",basis\n" : "\n"));
}

// fmt gives the fewest digits that read back as the same number.
void append_number(fmt::memory_buffer& text, double value) {
  text.push_back(',');
  if (!std::isnan(value)) fmt::format_to(fmt::appender(text), FMT_COMPILE("{}"), value);
}

// With `folds`, writes only the cells that were held out, and the fold of each.
void write_rows(OutputFile& file, const Surface& surface, const std::vector<Column>& columns,
                std::span<const CellKind> kinds, std::span<const int> folds,
                std::span<const Basis> bases = {}) {
  const Grid& grid = surface.grid;
  const std::string name =
      fmt::format("{},{}", name_to_field(surface.population), to_string(surface.sex));
  fmt::memory_buffer text;
  const fmt::appender out(text);
  for (int year = grid.years.first; year <= grid.years.last; ++year) {
    text.clear();
    for (int age = grid.ages.first; age <= grid.ages.last; ++age) {
      const std::size_t cell = grid.cell(age, year);
      if (!folds.empty() && folds[cell] <= 0) continue;
      fmt::format_to(out, FMT_COMPILE("{},{},{}"), name, year, age);
      if (!folds.empty()) fmt::format_to(out, FMT_COMPILE(",{}"), folds[cell]);
      for (const Column& column : columns) append_number(text, column.values[cell]);
      const bool is_open = surface.last_age_is_open && age == grid.ages.last;
      fmt::format_to(out, FMT_COMPILE(",{},{}"), to_string(kinds[cell]), is_open ? 1 : 0);
      if (!bases.empty()) fmt::format_to(out, FMT_COMPILE(",{}"), to_string(bases[cell]));
      text.push_back('\n');
    }
    file.write({text.data(), text.size()});
  }
}

void write_data(OutputFile& file, const Surface& surface, bool with_values, bool with_spans,
                const std::vector<Column>& more = {}) {
  const std::string name =
      fmt::format("{},{}", name_to_field(surface.population), to_string(surface.sex));
  const std::vector<Range> ages = age_spans(surface);
  fmt::memory_buffer text;
  const fmt::appender out(text);
  for (const Range year : year_spans(surface)) {
    text.clear();
    for (const Range& age : ages) {
      const std::size_t cell = surface.grid.cell(age.first, year.first);
      fmt::format_to(out, FMT_COMPILE("{},{},{}"), name, year.first, age.first);
      for (const auto* values : {&surface.deaths, &surface.exposure, &surface.rate})
        append_number(text, (*values)[cell]);
      for (const Column& column : more) append_number(text, column.values[cell]);
      if (with_values) append_number(text, surface.value.empty() ? kMissing : surface.value[cell]);
      if (with_spans) fmt::format_to(out, FMT_COMPILE(",{},{}"), age.size(), year.size());
      fmt::format_to(out, FMT_COMPILE(",{}\n"),
                     surface.last_age_is_open && &age == &ages.back() ? 1 : 0);
    }
    file.write({text.data(), text.size()});
  }
}

}  // namespace

void write_csv(OutputFile& file, const std::vector<Surface>& surfaces) {
  const bool with_values =
      std::ranges::any_of(surfaces, [](const Surface& surface) { return !surface.value.empty(); });
  const bool with_spans = std::ranges::any_of(surfaces, is_grouped);
  file.write(fmt::format("population,sex,year,age,deaths,exposure,rate{}{},open_age\n",
                         with_values ? ",value" : "", with_spans ? ",age_span,year_span" : ""));
  for (const Surface& surface : surfaces) write_data(file, surface, with_values, with_spans);
}

void write_csv(OutputFile& file, const Simulated& simulated) {
  const std::vector<Column> truth = columns_of(simulated.truth);
  file.write("population,sex,year,age,deaths,exposure,rate");
  for (const Column& column : truth) file.write(fmt::format(",{}", column.name));
  file.write(",open_age\n");
  write_data(file, simulated.surface, false, false, truth);
}

void write_csv(OutputFile& file, const std::vector<SmoothResult>& results) {
  const bool with_basis = std::ranges::none_of(
      results, [](const SmoothResult& result) { return result.fit.basis.empty(); });
  write_header(file, "population,sex,year,age",
               columns_of(results.empty() ? SmoothResult() : results.front()), with_basis);
  for (const SmoothResult& result : results) {
    write_rows(file, result.surface, columns_of(result), result.fit.kind, {},
               with_basis ? result.fit.basis : std::span<const Basis>());
  }
}

void write_csv(OutputFile& file, const std::vector<ValidationResult>& results) {
  write_header(file, "population,sex,year,age,fold", columns_of(ValidationResult{}));
  for (const ValidationResult& result : results) {
    write_rows(file, result.surface, columns_of(result), result.validation.kind, result.folds);
  }
}

}  // namespace marzipan::io
