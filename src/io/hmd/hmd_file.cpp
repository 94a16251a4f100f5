#include "io/hmd/hmd_file.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

constexpr std::array kSexes{Sex::female, Sex::male, Sex::total};
constexpr std::array<std::string_view, 10> kLifeTableHeader{"year", "age", "mx", "qx", "ax",
                                                            "lx",   "dx",  "lx", "tx", "ex"};

std::vector<std::string_view> filled_fields(const Rows& row) {
  std::vector<std::string_view> fields = row.fields();
  std::erase(fields, "");
  return fields;
}

bool is_life_table_header(const Rows& row) {
  return std::ranges::equal(filled_fields(row), kLifeTableHeader, same_ignoring_case);
}

// Any other column might tell rows apart, so a file that has one is left to the tidy reader.
bool is_header_by_sex(const Rows& row) {
  const auto count = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::count_if(row.fields(), [&](std::string_view field) {
      return std::ranges::any_of(names, [&](auto name) { return same_ignoring_case(field, name); });
    });
  };
  const auto years = count({"year", "cohort"});
  const auto sexes = count({"female", "male", "total"});
  return years > 0 && sexes > 0 && years + sexes + count({"age", ""}) == std::ssize(row.fields());
}

// A spreadsheet may have split a title at its commas, or at its blanks.
std::string title_of(const Rows& row) {
  const std::vector<std::string_view> fields = filled_fields(row);
  const bool has_phrases = std::ranges::any_of(
      fields, [](std::string_view field) { return field.find(' ') != std::string_view::npos; });
  return fmt::to_string(fmt::join(fields, has_phrases ? ", " : " "));
}

// Moves to the header and returns the title above it, which may be empty.
std::optional<std::string> seek_header(Rows& rows) {
  constexpr int kMostRowsAbove = 10;
  std::string title;
  for (int above = 0; above <= kMostRowsAbove && rows.next(); ++above) {
    if (is_header_by_sex(rows) || is_life_table_header(rows)) return title;
    title += with_plain_spaces(title_of(rows)) + " ";
  }
  return std::nullopt;
}

// The rows choose a file's separator, but a header may keep its spaces above rows with tabs.
void fit_separator_to_header(TextFile& file) {
  const auto has_header = [](const TextFile& candidate) {
    Rows rows(candidate);
    return seek_header(rows).has_value();
  };
  TextFile with_blanks = file;
  with_blanks.separator = Splitter::kBlank;
  if (!has_header(file) && has_header(with_blanks)) file.separator = Splitter::kBlank;
}

std::string_view describe(HmdKind kind) {
  if (kind == HmdKind::life_table) return "life tables, which give rates";
  if (kind == HmdKind::population) return "population counts, which give exposure";
  return kind == HmdKind::rate ? "rates" : to_string(measure_of(kind));
}

HmdKind choose_kind(const TextFile& file, std::optional<HmdKind> stated,
                    std::optional<HmdKind> named, std::optional<Measure> holds) {
  if (stated && holds && measure_of(*stated) != *holds) {
    file.fail(
        fmt::format("[[holds]] says {}, but the file says that it holds {}; give [[holds]] one "
                    "word for each input, in order",
                    to_string(*holds), describe(*stated)));
  }
  if (stated) return *stated;
  if (named && (!holds || measure_of(*named) == *holds)) return *named;
  if (holds) {
    using enum HmdKind;
    return std::array{deaths, exposure, rate, value}.at(static_cast<std::size_t>(*holds));
  }
  file.fail(
      "neither its title nor its name says what it holds; give [[holds]] deaths, exposure or rate "
      "for each input, or name it Deaths_1x1.txt, Exposures_1x1.txt or Mx_1x1.txt");
}

void check_gives_rates(const TextFile& file, const Rows& header, const std::string& title,
                       const HmdClues& clues) {
  const bool is_other = clues.kind == HmdKind::other;
  if (header.column("age") && !is_other) return;
  file.fail(
      fmt::format("{}, so it gives no death rates by age; give Deaths_1x1.txt with "
                  "Exposures_1x1.txt, or Mx_1x1.txt",
                  is_other ? fmt::format("its title is {}", shown(trim(title)))
                           : "it has no Age column, as with births or life expectancies"));
}

void find_columns(HmdFile& hmd, Sex sex_of_life_table) {
  const Rows& header = hmd.rows;
  hmd.age_column = header.column("age").value_or(0);
  hmd.cohort_column = header.column("cohort");
  if (const auto year = header.column("year")) {
    hmd.year_column = *year;
    if (hmd.cohort_column) hmd.timing = Timing::period;
  } else {
    hmd.year_column = std::exchange(hmd.cohort_column, std::nullopt).value_or(0);
    hmd.timing = Timing::cohort;
  }
  if (const auto mx = header.column("mx")) hmd.value_columns.emplace_back(sex_of_life_table, *mx);
  for (const Sex sex : kSexes) {
    if (const auto column = header.column(to_string(sex))) {
      hmd.value_columns.emplace_back(sex, *column);
    }
  }
}

}  // namespace

Measure measure_of(HmdKind kind) {
  using enum HmdKind;
  if (kind == deaths) return Measure::deaths;
  if (kind == exposure || kind == population) return Measure::exposure;
  return kind == rate || kind == life_table ? Measure::rate : Measure::value;
}

std::optional<HmdFile> identify_hmd(TextFile& file, std::optional<Measure> holds,
                                    const ReadOptions& options) {
  if (holds > Measure::value) return std::nullopt;  // the HMD's own files say what they hold
  fit_separator_to_header(file);
  HmdFile hmd{.rows = Rows(file)};
  const std::optional<std::string> title = seek_header(hmd.rows);
  if (!title) return std::nullopt;
  HmdClues clues = clues_from_title(*title);
  if (!clues.kind && !options.columns.empty()) return std::nullopt;  // the user has other plans
  hmd.rows.take_header();
  if (!hmd.rows.column("age") && !clues.kind && file.is_sheet) return std::nullopt;
  check_gives_rates(file, hmd.rows, *title, clues);

  if (is_life_table_header(hmd.rows)) {
    clues.kind = HmdKind::life_table;
  } else if (clues.kind == HmdKind::life_table) {
    clues.kind.reset();  // any one of its columns, for each sex
  }
  const HmdClues named = clues_from_name(file.path);
  hmd.kind = choose_kind(file, clues.kind, named.kind, holds);
  hmd.timing = clues.timing == Timing::unstated ? named.timing : clues.timing;
  if (hmd.kind == HmdKind::population) hmd.timing = Timing::period;
  hmd.country = std::move(clues.country);
  find_columns(hmd, clues.sex == Sex::unstated ? named.sex : clues.sex);
  if (hmd.cohort_column && hmd.kind != HmdKind::deaths && hmd.kind != HmdKind::exposure) {
    file.fail(
        fmt::format("it holds {} by Lexis triangle, which cannot be summed into squares; give "
                    "Deaths_lexis.txt with Exposures_lexis.txt, or Mx_1x1.txt",
                    hmd.kind == HmdKind::rate ? "rates" : "values"));
  }
  return hmd;
}

}  // namespace marzipan::io
