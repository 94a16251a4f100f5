#include "io/hmd/hmd_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

namespace fs = std::filesystem;

// Text in which whole words can be sought.
class Words {
 public:
  explicit Words(std::string_view text) : spaced_(lower_case(fmt::format(" {} ", text))) {
    std::ranges::replace_if(
        spaced_, [](char c) { return c < 'a' || c > 'z'; }, ' ');
  }

  // Where the first of `phrases` that is there starts in the text.
  std::size_t find(std::initializer_list<std::string_view> phrases) const {
    for (const std::string_view phrase : phrases) {
      const std::size_t at = spaced_.find(fmt::format(" {} ", phrase));
      if (at != kNowhere) return at;
    }
    return kNowhere;
  }
  bool has(std::initializer_list<std::string_view> phrases) const {
    return find(phrases) != kNowhere;
  }

 private:
  std::string spaced_;
};

// In this order, as "Death rates" and "Deaths per 1,000" are not deaths.
std::pair<std::optional<HmdKind>, std::size_t> find_kind(const Words& title) {
  using enum HmdKind;
  for (const auto& [kind, at] : {
           std::pair{life_table,
                     title.find({"life tables", "life table", "lifetables", "lifetable"})},
           std::pair{rate, title.find({"death rates", "death rate", "mortality rates",
                                       "mortality rate", "deaths per"})},
           std::pair{exposure, title.find({"exposure", "exposures"})},
           std::pair{deaths, title.find({"deaths"})},
           std::pair{population, title.find({"population size"})},
           std::pair{other, title.find({"births", "life expectancy", "fertility"})},
       }) {
    if (at != kNowhere) return {kind, at};
  }
  return {std::nullopt, 0};
}

std::optional<HmdKind> kind_from_name(const Words& name) {
  using enum HmdKind;
  if (name.has({"mx", "cmx", "rate", "rates"})) return rate;
  const bool says_exposure = name.has({"exposure", "exposures", "cexposures"});
  const bool says_deaths = name.has({"death", "deaths", "cdeaths"});
  if (says_exposure && says_deaths) return std::nullopt;
  if (says_exposure) return exposure;
  if (says_deaths) return deaths;
  if (name.has({"population"})) return population;
  return std::nullopt;
}

// A country's three letters, and perhaps two to four that name a part of it: DEUTE, GBR_SCO.
bool looks_like_code(std::string_view text) {
  const bool has_length = text.size() == 3 || (5 <= text.size() && text.size() <= 7);
  const bool names_database = text == "HMD" || text == "JMD";
  return has_length && !names_database &&
         std::ranges::all_of(text, [](char c) { return ('A' <= c && c <= 'Z') || c == '_'; });
}

}  // namespace

HmdClues clues_from_title(std::string_view title) {
  const auto [kind, at] = find_kind(Words(title));
  HmdClues clues{.kind = kind, .country = std::string(trim(title.substr(0, at), " \t,;:\""))};
  const Words rest(title.substr(at));  // as "Total Population" says nothing of the sex
  if (kind && rest.has({"period"})) clues.timing = Timing::period;
  if (Words(title).has({"cohort", "cohorts"})) clues.timing = Timing::cohort;
  if (rest.has({"total", "both sexes"})) clues.sex = Sex::total;
  if (rest.has({"males", "male"})) clues.sex = Sex::male;
  if (rest.has({"females", "female"}))
    clues.sex = clues.sex == Sex::male ? Sex::total : Sex::female;
  return clues;
}

HmdClues clues_from_name(const fs::path& file) {
  const Words name(file.filename().string());
  HmdClues clues{.kind = kind_from_name(name)};
  if (name.has({"cmx", "cexposures", "cdeaths", "cohort", "fltcoh", "mltcoh", "bltcoh"})) {
    clues.timing = Timing::cohort;
  }
  if (name.has({"fltper", "fltcoh"})) clues.sex = Sex::female;
  if (name.has({"mltper", "mltcoh"})) clues.sex = Sex::male;
  if (name.has({"bltper", "bltcoh"})) clues.sex = Sex::total;
  return clues;
}

std::string code_from_path(const fs::path& file, bool was_found_in_folder) {
  const std::string stem = file.stem().string();
  std::string prefix = stem.substr(0, stem.find('.'));
  if (prefix != stem && looks_like_code(prefix)) return prefix;

  fs::path folder = fs::absolute(file).lexically_normal().parent_path();
  if (same_ignoring_case(folder.filename().string(), "STATS")) folder = folder.parent_path();
  const std::string name = folder.filename().string();
  const bool names_kind = same_ignoring_case(name, stem);  // as in Deaths_1x1/Deaths_1x1.txt
  return (was_found_in_folder && prefix == stem && !names_kind) || looks_like_code(name) ? name
                                                                                         : "";
}

bool same_country(std::string_view a, std::string_view b) {
  const auto bare = [](std::string_view text) {
    std::string letters = lower_case(text);
    std::erase_if(letters, [](char c) { return std::string_view(" \t,;.\"").find(c) != kNowhere; });
    return letters;
  };
  return bare(a) == bare(b);
}

}  // namespace marzipan::io
