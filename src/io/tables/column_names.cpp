#include "io/tables/column_names.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <vector>

#include "io/layers/layer.hpp"
#include "io/text/fields.hpp"
#include "io/text/text.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

using Names = std::vector<std::string_view>;

// Bare names, the best first.
const std::map<std::string_view, Names>& usual_names() {
  static const std::map<std::string_view, Names> kNames{
      {"population",
       {"population", "popname", "country", "countrycode", "countryname", "cntry", "region",
        "state", "location", "geo"}},
      {"sex", {"sex", "gender"}},
      {"year", {"yearcode", "year", "years", "yr", "calendaryear", "period", "time", "timeperiod"}},
      {"cohort", {"cohort", "birthyear", "yearofbirth", "birthcohort"}},
      {"age",
       {"age", "ages", "ageyears", "singleyearages", "agegroup", "fiveyearagegroups",
        "tenyearagegroups", "x"}},
      {"open_age", {"openage", "openinterval"}},
      {"age_span", {"agespan"}},
      {"year_span", {"yearspan"}},
      {"deaths", {"deaths", "death", "deathcount", "numberofdeaths", "dx", "dxt"}},
      {"exposure", {"exposure", "exposures", "personyears", "exposuretorisk", "ex", "ext"}},
      {"rate", {"rate", "rates", "mx", "nmx", "mxt", "deathrate", "mortalityrate"}},
      {"qx", {"qx", "nqx"}},
      {"lx", {"lx"}},
      {"value", {"value", "values"}},
      {"female", {"female", "females", "women"}},
      {"male", {"male", "males", "men"}},
      {"total", {"total", "both", "bothsexes"}}};
  return kNames;
}

bool is_usual(std::string_view name, std::string_view ours) {
  return std::ranges::count(usual_names().at(ours), bare_name(name)) > 0;
}

bool is_given(std::string_view name, const ReadOptions& options) {
  return std::ranges::any_of(options.columns, [&](const auto& pair) {
    return same_ignoring_case(trim_spaces(name), pair.second);
  });
}

std::size_t given_column(const Rows& rows, std::string_view ours, const std::string& theirs) {
  const auto exact = std::ranges::find(rows.header(), theirs);  // lx and Lx are two columns
  if (std::ranges::count(rows.header(), theirs) == 1) return exact - rows.header().begin();
  if (const auto column = rows.column(theirs)) return *column;
  rows.file().fail(rows.line(),
                   fmt::format("the header {} has no column {}; correct [[columns]] {}=",
                               shown(rows.text()), shown(theirs), ours));
}

}  // namespace

std::string bare_name(std::string_view name) {
  std::string bare = lower_case(with_plain_spaces(name));
  std::erase_if(bare,
                [](char c) { return std::string_view(" _-.()").find(c) != std::string::npos; });
  return bare;
}

void check_column_names(const ReadOptions& options) {
  for (const auto& [ours, theirs] : options.columns) {
    if (usual_names().contains(ours)) continue;
    Names known;
    for (const auto& [name, aliases] : usual_names()) known.push_back(name);
    throw InputError(fmt::format("[[columns]] has {} before an equals sign; write one of {} there",
                                 shown(ours), fmt::join(known, ", ")));
  }
}

bool is_tidy_header(const Rows& row, const ReadOptions& options) {
  const auto is_age = [&](std::string_view name) {
    const auto given = options.columns.find("age");
    return is_usual(name, "age") ||
           (given != options.columns.end() && same_ignoring_case(trim_spaces(name), given->second));
  };
  const auto is_other = [&](std::string_view name) {
    const auto plays = [&](const auto& part) { return is_usual(name, part.first); };
    return !is_age(name) && (is_given(name, options) || split_sex_and_measure(name) ||
                             std::ranges::any_of(usual_names(), plays));
  };
  if (std::ranges::none_of(row.fields(), is_age) || std::ranges::none_of(row.fields(), is_other)) {
    return false;
  }
  // A title such as "Deaths by age and year" has those words too, but no ages below them.
  Rows below = row;
  const std::size_t age = std::ranges::find_if(row.fields(), is_age) - row.fields().begin();
  if (!below.next()) return true;
  const bool has_age_below = age < below.fields().size() && try_age(below[age]);
  if (row.file().separator == Splitter::kBlank) {
    return has_age_below && !has_word(row.text(), {"by", "and"});
  }
  return has_age_below || std::ranges::none_of(below.fields(), is_age);
}

std::optional<std::size_t> find_column(const Rows& rows, std::string_view ours,
                                       const ReadOptions& options, bool in_life_table) {
  if (const auto given = options.columns.find(std::string(ours)); given != options.columns.end()) {
    return given_column(rows, ours, given->second);
  }
  for (const std::string_view usual : usual_names().at(ours)) {
    if (in_life_table && (usual == "dx" || usual == "ex")) continue;
    const auto found = std::ranges::find_if(rows.header(), [&](const std::string& name) {
      return bare_name(name) == usual && !is_given(name, options);
    });
    if (found != rows.header().end()) return rows.column(*found);
  }
  return std::nullopt;
}

std::optional<SexAndMeasure> split_sex_and_measure(std::string_view name) {
  for (const std::size_t gap : {name.find_first_of(" _.-"), name.find_last_of(" _.-")}) {
    if (gap == std::string_view::npos) break;
    const std::string_view left = name.substr(0, gap);
    const std::string_view right = name.substr(gap + 1);
    for (const Measure measure : kMeasures) {
      const auto is_measure = [&](std::string_view part) {  // ex_f may be life expectancy
        return is_usual(part, to_string(measure)) && !is_one_of(part, {"dx", "ex"});
      };
      if (try_sex(left) && is_measure(right)) return SexAndMeasure{*try_sex(left), measure};
      if (try_sex(right) && is_measure(left)) return SexAndMeasure{*try_sex(right), measure};
    }
  }
  return std::nullopt;
}

}  // namespace marzipan::io
