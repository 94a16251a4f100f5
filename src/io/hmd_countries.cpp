#include "io/hmd_countries.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/text.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

std::string describe(const HmdFile& hmd) {
  const std::string& population = hmd.country.empty() ? hmd.code : hmd.country;
  return fmt::format("{} holds the {} of {}", hmd.file.path.string(), to_string(hmd.measure),
                     population.empty() ? "a population with no name" : shown(population));
}

[[noreturn]] void refuse_mixture(const HmdFile& a, const HmdFile& b) {
  throw InputError(
      fmt::format("{}, but {}; give both files of one population", describe(a), describe(b)));
}

// A file with neither code nor title can belong only where there is no choice.
bool belongs(const HmdFile& hmd, const HmdCountry& country, bool is_only_country) {
  if (!hmd.code.empty()) return hmd.code == country.code;
  if (hmd.country.empty() || country.name.empty()) return is_only_country;
  return same_ignoring_case(hmd.country, country.name);
}

void add(HmdCountry& country, HmdFile hmd) {
  for (const HmdFile& held : country.files) {
    const bool both_titled = !held.country.empty() && !hmd.country.empty();
    if (both_titled && !same_ignoring_case(held.country, hmd.country)) refuse_mixture(held, hmd);
  }
  if (country.name.empty()) country.name = hmd.country;
  if (country.code.empty()) country.code = hmd.code.empty() ? hmd.country : hmd.code;
  country.files.push_back(std::move(hmd));
}

bool has(const HmdCountry& country, Measure measure) {
  return std::ranges::count(country.files, measure, &HmdFile::measure) > 0;
}

// The HMD rounds its rates, so deaths are the better source.
void prefer_deaths(HmdCountry& country, std::vector<std::string>& notes) {
  if (!has(country, Measure::deaths) || !has(country, Measure::exposure)) return;
  const auto is_rate = [](const HmdFile& hmd) { return hmd.measure == Measure::rate; };
  for (const HmdFile& hmd : country.files) {
    if (!is_rate(hmd)) continue;
    notes.push_back(fmt::format("{} is not used; the rates come from the deaths and exposures",
                                hmd.file.path.string()));
  }
  std::erase_if(country.files, is_rate);
}

}  // namespace

std::vector<HmdCountry> group_by_country(std::vector<HmdFile> files,
                                         std::vector<std::string>& notes) {
  // Files that say most about themselves found the groups that the others then join.
  std::ranges::stable_sort(files, {}, [](const HmdFile& hmd) {
    return std::pair(hmd.code.empty(), hmd.country.empty());
  });
  std::vector<HmdCountry> countries;
  for (HmdFile& hmd : files) {
    const auto home = std::ranges::find_if(countries, [&](const HmdCountry& country) {
      return belongs(hmd, country, countries.size() == 1);
    });
    add(home == countries.end() ? countries.emplace_back() : *home, std::move(hmd));
  }
  for (HmdCountry& country : countries) prefer_deaths(country, notes);
  return countries;
}

void check_complete(const HmdCountry& country, const std::vector<HmdCountry>& all) {
  const HmdFile& lone = country.files.front();
  if (country.files.size() > 1 || lone.measure == Measure::rate) return;
  const bool is_exposure = lone.measure == Measure::exposure;
  for (const HmdCountry& other : all) {
    if (other.files.size() == 1 && has(other, Measure::exposure) != is_exposure) {
      refuse_mixture(lone, other.files.front());
    }
  }
  throw InputError(fmt::format("{}, which is not enough for rates; give its {} too", describe(lone),
                               is_exposure ? "Deaths_1x1.txt or Mx_1x1.txt" : "Exposures_1x1.txt"));
}

}  // namespace marzipan::io
