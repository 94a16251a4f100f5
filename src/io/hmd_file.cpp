#include "io/hmd_file.hpp"

#include <fmt/format.h>

#include <array>
#include <optional>
#include <utility>

#include "io/fields.hpp"
#include "io/hmd_names.hpp"
#include "io/text.hpp"

namespace marzipan::io {
namespace {

constexpr std::size_t kYearColumn = 0;
constexpr std::size_t kAgeColumn = 1;
constexpr int kOpenAge = 110;  // in every HMD file, even if its "+" was lost
constexpr std::array kSexes{Sex::female, Sex::male, Sex::total};

constexpr std::array<std::pair<std::string_view, Measure>, 3> kTitleMeasures{
    {{"death rates", Measure::rate}, {"exposure", Measure::exposure}, {"deaths", Measure::deaths}}};

constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kOtherKinds{
    {{"lexis", "Lexis triangles, not squares of age and year"},
     {"cohort", "cohort data, by year of birth and not by calendar year"},
     {"life table", "life tables"},
     {"population size", "population counts, which are not exposures"}}};

// Moves to the header and returns the title above it, which may be empty.
std::optional<std::string> seek_header(Rows& rows) {
  constexpr int kMostRowsAbove = 5;
  std::string title;
  for (int above = 0; above <= kMostRowsAbove && rows.next(); ++above) {
    if (rows.fields().size() > kAgeColumn && same_ignoring_case(rows[kYearColumn], "year") &&
        same_ignoring_case(rows[kAgeColumn], "age")) {
      rows.take_header();
      return title;
    }
    title += fmt::format("{} ", rows.text());
  }
  return std::nullopt;
}

[[noreturn]] void refuse(const TextFile& file, std::string_view content) {
  file.fail(fmt::format(
      "this file holds {}; give the period files Deaths_1x1 (or Mx_1x1) and Exposures_1x1",
      content));
}

void check_kind(const TextFile& file, const Rows& rows, const std::string& lower_title) {
  for (const auto& [words, content] : kOtherKinds) {
    if (lower_title.find(words) != std::string::npos) refuse(file, content);
  }
  if (lower_title.find("period") == std::string::npos && has_cohort_name(file.path)) {
    refuse(file, "cohort data, to judge by its name");
  }
  const std::string header = fmt::to_string(fmt::join(rows.header(), " "));
  if (!same_ignoring_case(header, "year age female male total")) {
    file.fail(rows.line(), fmt::format("the columns are {}; give an HMD file with Year Age Female "
                                       "Male Total, or a CSV file with commas",
                                       shown(header)));
  }
}

struct SexColumn {
  std::size_t index;
  LayerBuilder cells;
};

std::vector<SexColumn> wanted_columns(const HmdFile& hmd, Selection& selection) {
  constexpr std::size_t kUsualRowBytes = 60;
  std::vector<SexColumn> columns;
  for (std::size_t i = 0; i < kSexes.size(); ++i) {
    if (!selection.wants_sex(kSexes.at(i))) continue;
    columns.push_back({kAgeColumn + 1 + i, LayerBuilder(kSexes.at(i), hmd.measure)});
    columns.back().cells.reserve(hmd.file.text.size() / kUsualRowBytes);
  }
  return columns;
}

void read_rows(const TextFile& file, std::vector<SexColumn>& columns) {
  Rows rows(file, Rows::kBlank);
  seek_header(rows);
  if (!rows.next()) file.fail("there are no rows below the header; download the file again");
  Age age;
  bool has_open_age = false;
  do {
    const Range year = parse_year(rows, kYearColumn);
    age = parse_age(rows, kAgeColumn);
    age.is_open |= age.lower == kOpenAge;
    has_open_age |= age.is_open;
    for (auto& [index, cells] : columns)
      cells.add(rows.line(), year, age, parse_amount(rows, index));
  } while (rows.next());

  // A cut inside the last number would leave a row that looks whole.
  if (has_open_age && !age.is_open && !file.text.ends_with('\n')) {
    file.fail(rows.line(),
              fmt::format("the file is cut off at {}; download it again", shown(rows.text())));
  }
}

}  // namespace

bool has_hmd_header(const TextFile& file) {
  Rows rows(file, Rows::kBlank);
  return seek_header(rows).has_value();
}

HmdFile identify_hmd(TextFile file, std::string code) {
  Rows rows(file, Rows::kBlank);
  const std::string title = seek_header(rows).value_or("");
  const std::string lower_title = lower_case(title);
  check_kind(file, rows, lower_title);

  for (const auto& [words, measure] : kTitleMeasures) {
    if (const std::size_t at = lower_title.find(words); at != std::string::npos) {
      return {std::move(file), measure, std::move(code),
              std::string(trim(title.substr(0, at), " \t,\""))};
    }
  }
  const std::optional<Measure> measure = measure_from_name(file.path);
  if (!measure) {
    file.fail(
        "neither its title nor its name says what it holds; name it Deaths_1x1.txt, "
        "Mx_1x1.txt or Exposures_1x1.txt");
  }
  return {std::move(file), *measure, std::move(code), ""};
}

std::vector<Layer> read_hmd(const HmdFile& hmd, const std::string& population,
                            Selection& selection) {
  std::vector<SexColumn> columns = wanted_columns(hmd, selection);
  read_rows(hmd.file, columns);
  std::vector<Layer> layers;
  layers.reserve(columns.size());
  for (const SexColumn& column : columns)
    layers.push_back(column.cells.build(hmd.file, population));
  return layers;
}

}  // namespace marzipan::io
