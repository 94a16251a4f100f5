#include "io/tidy.hpp"

#include <fmt/core.h>

#include <map>
#include <optional>
#include <string>
#include <utility>

#include "io/csv_names.hpp"
#include "io/fields.hpp"
#include "io/text.hpp"

namespace marzipan::io {
namespace {

struct Columns {
  std::optional<std::size_t> population;
  std::optional<std::size_t> sex;
  std::optional<std::size_t> open_age;
  std::size_t year = 0;
  std::size_t age = 0;
  std::vector<std::pair<Measure, std::size_t>> measures;
};

[[noreturn]] void refuse_header(const TextFile& file, const Rows& rows, std::string_view lack) {
  file.fail(
      rows.line(),
      fmt::format("the header {} {}; give an HMD 1x1 file, or a comma-separated file with "
                  "the columns year, age and any two of deaths, exposure, rate (or rate alone)",
                  shown(rows.text()), lack));
}

Columns find_columns(const TextFile& file, const Rows& rows) {
  const auto required = [&](std::string_view name) {
    const std::optional<std::size_t> column = rows.column(name);
    if (!column) refuse_header(file, rows, fmt::format("has no column {}", shown(name)));
    return *column;
  };
  Columns columns{.population = rows.column("population"),
                  .sex = rows.column("sex"),
                  .open_age = rows.column("open_age"),
                  .year = required("year"),
                  .age = required("age"),
                  .measures = {}};
  for (const Measure measure : kMeasures) {
    if (const auto column = rows.column(to_string(measure))) {
      columns.measures.emplace_back(measure, *column);
    }
  }
  if (columns.measures.size() < 2 && !rows.column("rate")) {
    refuse_header(file, rows, "has neither a rate nor both deaths and exposure");
  }
  return columns;
}

// The builders of each population and sex: one for each measure, or none if it is not wanted.
class Groups {
 public:
  Groups(const Columns& columns, Selection& selection)
      : columns_(&columns), selection_(&selection) {}

  std::vector<LayerBuilder>& find(std::string_view population, Sex sex) {
    auto named = groups_.find(population);
    if (named == groups_.end()) named = groups_.try_emplace(std::string(population)).first;
    const auto [group, is_new] = named->second.try_emplace(sex);
    if (is_new && selection_->wants_population(population) && selection_->wants_sex(sex)) {
      for (const auto& [measure, column] : columns_->measures)
        group->second.emplace_back(sex, measure);
    }
    return group->second;
  }

  std::vector<Layer> build(const TextFile& file) const {
    std::vector<Layer> layers;
    for (const auto& [population, sexes] : groups_) {
      for (const auto& [sex, builders] : sexes) {
        for (const LayerBuilder& builder : builders)
          layers.push_back(builder.build(file, population));
      }
    }
    return layers;
  }

 private:
  const Columns* columns_;
  Selection* selection_;
  std::map<std::string, std::map<Sex, std::vector<LayerBuilder>>, std::less<>> groups_;
};

void read_row(const Rows& row, const Columns& columns, Groups& groups) {
  std::vector<LayerBuilder>& builders =
      groups.find(columns.population ? name_from_field(row[*columns.population]) : "",
                  columns.sex ? parse_sex(row, *columns.sex) : Sex::unstated);
  if (builders.empty()) return;
  const Range year = parse_year(row, columns.year);
  Age age = parse_age(row, columns.age);
  age.is_open |= columns.open_age && parse_flag(row, *columns.open_age);
  for (std::size_t i = 0; i < builders.size(); ++i) {
    builders[i].add(row.line(), year, age, parse_amount(row, columns.measures[i].second));
  }
}

}  // namespace

std::vector<Layer> read_tidy(const TextFile& file, Selection& selection) {
  Rows rows(file, ',');
  rows.next();
  rows.take_header();
  const Columns columns = find_columns(file, rows);
  if (!rows.next()) file.fail("there are no rows below the header; export the file again");
  Groups groups(columns, selection);
  do {
    read_row(rows, columns, groups);
  } while (rows.next());
  return groups.build(file);
}

}  // namespace marzipan::io
