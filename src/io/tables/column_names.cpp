#include "io/tables/column_names.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "io/layers/layer.hpp"
#include "io/text/text.hpp"
#include "io/text/words.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

constexpr std::array<std::string_view, 11> kKeys{
    "population", "sex",      "year",      "cohort",       "age",        "measure",
    "open_age",   "age_span", "year_span", "deaths_least", "deaths_most"};
constexpr std::array<std::string_view, 6> kValues{"deaths", "exposure", "rate",
                                                  "qx",     "lx",       "value"};
constexpr std::array<std::string_view, 3> kSexNames{"female", "male", "total"};

// "lx", from "Number of survivors (lx)".
std::string_view symbol_of(std::string_view name) {
  const std::size_t open = name.rfind(" (");
  if (open == std::string_view::npos || !name.ends_with(')')) return name;
  const std::string_view symbol = name.substr(open + 2, name.size() - open - 3);
  return is_one_of(symbol, {"mx", "qx"}) || symbol == "lx" ? symbol : name;
}

std::optional<int> usual_rank(std::string_view ours, std::string_view name) {
  using enum Meaning;
  constexpr std::array<std::pair<std::string_view, Meaning>, 12> kMeanings{
      {{"population", population_name},
       {"sex", sex},
       {"year", year},
       {"cohort", cohort},
       {"age", age},
       {"measure", measure_name},
       {"deaths", deaths},
       {"exposure", exposure},
       {"rate", rate},
       {"qx", probability},
       {"lx", survivors},
       {"value", value}}};
  const std::string_view symbol = symbol_of(name);
  if (ours == "lx" && is_one_of(bare_name(symbol), {"lx"}) && symbol.starts_with('l')) return 0;
  for (const auto& [its_name, meaning] : kMeanings) {
    if (its_name == ours) return rank_as(meaning, symbol);
  }
  const std::string bare = bare_name(name);
  const bool is_ours = bare == bare_name(ours) || (ours == "open_age" && bare == "openinterval");
  return is_ours ? std::optional(0) : std::nullopt;
}

}  // namespace

void check_column_names(const ReadOptions& options) {
  std::vector<std::string_view> known(kKeys.begin(), kKeys.end());
  known.insert(known.end(), kValues.begin(), kValues.end());
  known.insert(known.end(), kSexNames.begin(), kSexNames.end());
  for (const auto& [ours, theirs] : options.columns) {
    if (std::ranges::count(known, ours) > 0) continue;
    throw InputError(fmt::format("[[columns]] has {} before an equals sign; write one of {} there",
                                 shown(ours), fmt::join(known, ", ")));
  }
}

bool is_given(std::string_view name, const ReadOptions& options) {
  return std::ranges::any_of(options.columns, [&](const auto& pair) {
    return same_ignoring_case(trim_spaces(name), pair.second);
  });
}

bool is_name_of(std::string_view ours, std::string_view name, const ReadOptions& options) {
  if (const auto given = options.columns.find(std::string(ours)); given != options.columns.end())
    return same_ignoring_case(trim_spaces(name), given->second);
  return usual_rank(ours, name) && !is_given(name, options);
}

bool is_key_name(std::string_view name, const ReadOptions& options) {
  return std::ranges::any_of(kKeys, [&](auto ours) { return is_name_of(ours, name, options); });
}

bool is_measure_name(std::string_view name, const ReadOptions& options) {
  return std::ranges::any_of(kValues, [&](auto ours) { return is_name_of(ours, name, options); });
}

std::optional<Measure> measure_named(std::string_view label) {
  if (is_one_of(label, {"dx", "ex"})) return std::nullopt;  // those of a life table
  for (const Measure measure :
       {Measure::deaths, Measure::exposure, Measure::rate, Measure::qx, Measure::lx}) {
    if (usual_rank(to_string(measure), label)) return measure;
  }
  return means(Meaning::population_count, label) ? std::optional(Measure::exposure) : std::nullopt;
}

std::optional<std::size_t> ColumnNames::find(std::string_view ours) const {
  const auto given = options_->columns.find(std::string(ours));
  const bool skips_counts = (ours == "deaths" || ours == "exposure") && is_life_table();
  std::vector<std::pair<int, std::size_t>> ranked;
  for (std::size_t k = 0; k < names_.size(); ++k) {
    const std::string& name = names_[k].second;
    if (!is_name_of(ours, name, *options_)) continue;
    if (given != options_->columns.end()) {
      ranked.emplace_back(name == given->second ? 0 : 1, k);  // lx and Lx are two columns
    } else if (!skips_counts || !is_one_of(bare_name(name), {"dx", "ex"})) {
      ranked.emplace_back(usual_rank(ours, name).value_or(0), k);
    }
  }
  if (ranked.empty()) return std::nullopt;
  std::ranges::sort(ranked);
  const auto& [column, name] = names_[ranked[0].second];
  if (ranked.size() > 1 && ranked[0].first == ranked[1].first &&
      same_ignoring_case(name, names_[ranked[1].second].second)) {
    rows_->file().fail(rows_->line(),
                       fmt::format("two columns are named {}; rename or remove one", shown(name)));
  }
  return column;
}

std::optional<std::size_t> ColumnNames::spelt(std::string_view spelling) const {
  for (auto [column, name] : names_) {
    std::erase_if(name,
                  [](char c) { return std::string_view(" _()").find(c) != std::string::npos; });
    if (name == spelling) return column;
  }
  return std::nullopt;
}

bool ColumnNames::has(std::initializer_list<std::string_view> bare_names) const {
  return std::ranges::any_of(
      names_, [&](const auto& named) { return is_one_of(bare_name(named.second), bare_names); });
}

// There dx and ex belong to an imaginary cohort. Counts are written Dx and Ex, by custom.
bool ColumnNames::is_life_table() const {
  return has({"lx", "qx", "tx", "ax"}) || spelt("ex") || spelt("EX") ||
         (spelt("dx") && !has({"exposure", "exposures", "ex"}));
}

// Dx, Nx, Cx and Mx beside a life table are discounted, and are neither deaths nor rates.
bool ColumnNames::has_commutation_columns() const {
  return has({"qx", "lx"}) && !spelt("Ex") && !has({"exposure", "exposures"}) &&
         (spelt("Nx") || spelt("Cx") || (spelt("Dx") && (spelt("dx") || spelt("Mx"))));
}

std::vector<std::pair<std::size_t, Measure>> ColumnNames::measures() const {
  const auto is_asked_for = [&](std::string_view ours) {
    return options_->columns.contains(std::string(ours));
  };
  std::vector<std::pair<std::size_t, Measure>> found;
  for (const Measure measure : kMeasures) {
    const bool goes_by_name = !has_commutation_columns() || is_asked_for(to_string(measure));
    const auto column = goes_by_name               ? find(to_string(measure))
                        : measure == Measure::rate ? spelt("mx")
                                                   : std::nullopt;
    if (column) found.emplace_back(*column, measure);
  }
  const auto is_mortality = [](const auto& each) { return each.second != Measure::exposure; };
  if (std::ranges::any_of(found, is_mortality) && !is_asked_for("qx") && !is_asked_for("lx"))
    return found;
  for (const Measure measure : {Measure::qx, Measure::lx}) {
    const auto column = find(to_string(measure));
    if (!column || (measure == Measure::qx && is_asked_for("lx"))) continue;
    std::erase_if(found, is_mortality);
    found.emplace_back(*column, measure);
    break;
  }
  return found;
}

}  // namespace marzipan::io
