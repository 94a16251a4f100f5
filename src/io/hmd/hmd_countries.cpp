#include "io/hmd/hmd_countries.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/hmd/hmd_names.hpp"
#include "io/text/text.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

std::string describe(const HmdPart& part) {
  return fmt::format("{} holds the {} of {}", part.path.string(), to_string(part.measure),
                     shown(part.country));
}

// A file with neither code nor title can belong only where there is no choice.
bool belongs(const HmdPart& part, const HmdCountry& country, bool is_only_country) {
  if (!part.code.empty()) return part.code == country.code;
  if (part.country.empty() && country.code.empty()) return true;
  if (part.country.empty() || country.name.empty()) return is_only_country;
  return same_country(part.country, country.name);
}

void add(HmdCountry& country, HmdPart part) {
  for (const HmdPart& held : country.parts) {
    const bool both_titled = !held.country.empty() && !part.country.empty();
    if (both_titled && !same_country(held.country, part.country)) {
      throw InputError(fmt::format("{}, but {}; give both files of one population", describe(held),
                                   describe(part)));
    }
  }
  if (country.name.empty()) country.name = part.country;
  if (country.code.empty()) country.code = part.code.empty() ? part.country : part.code;
  country.parts.push_back(std::move(part));
}

// The HMD rounds its rates, and smooths those of its life tables, so deaths are the better source.
void prefer_deaths(HmdCountry& country, std::vector<std::string>& notes) {
  const auto has = [&](Measure measure) {
    return std::ranges::count(country.parts, measure, &HmdPart::measure) > 0;
  };
  if (!has(Measure::deaths) || !has(Measure::exposure)) return;
  std::erase_if(country.parts, [&](const HmdPart& part) {
    if (part.measure != Measure::rate) return false;
    notes.push_back(fmt::format("{} is not used; the rates come from the deaths and exposures",
                                part.path.string()));
    return true;
  });
}

void name_layers(HmdCountry& country) {
  for (HmdPart& part : country.parts) {
    for (Layer& layer : part.layers) {
      layer.population = country.code;
      layer.long_name = country.name;
    }
  }
}

}  // namespace

std::vector<HmdCountry> group_by_country(std::vector<HmdPart> parts,
                                         std::vector<std::string>& notes) {
  // Those that say most about their population come first, for the others to join.
  std::ranges::stable_sort(parts, {}, [](const HmdPart& part) {
    return std::pair(part.code.empty(), part.country.empty());
  });
  std::vector<HmdCountry> countries;
  for (HmdPart& part : parts) {
    const auto home = std::ranges::find_if(countries, [&](const HmdCountry& country) {
      return belongs(part, country, countries.size() == 1);
    });
    const bool is_guess = home != countries.end() && !home->code.empty() && part.code.empty() &&
                          (part.country.empty() || home->name.empty());
    if (is_guess) {
      notes.push_back(fmt::format("{} is taken to be of {}, the only other population",
                                  part.path.string(), shown(home->code)));
    }
    add(home == countries.end() ? countries.emplace_back() : *home, std::move(part));
  }
  for (HmdCountry& country : countries) {
    prefer_deaths(country, notes);
    name_layers(country);
  }
  return countries;
}

}  // namespace marzipan::io
