#include "one_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "console.hpp"
#include "core/surface.hpp"
#include "graduate/exposures.hpp"
#include "io/sheet.hpp"
#include "values.hpp"

namespace marzipan::cli {

std::string_view to_string(ExposureRule rule) {
  return rule == ExposureRule::survivor_ratio ? "survivor-ratio"
         : rule == ExposureRule::pooled       ? "pooled"
                                              : "census";
}

Flag exposure_flag(std::vector<ExposureRule>& rules) {
  return {"--exposure", "RULE,...",
          "survivor-ratio: from deaths, at 90 and over;\npooled: the years summed; census: three "
          "years\nfrom one count",
          [&](std::string_view text) {
            for (const std::string_view name : split_at_commas(text)) {
              rules.push_back(parse_choice(name, {ExposureRule::survivor_ratio,
                                                  ExposureRule::pooled, ExposureRule::census}));
            }
          }};
}

// The rules draw on ages and years outside the window, so all are read.
Input load_observed(const TableInput& options, Default taken) {
  const auto has = [&](ExposureRule rule) { return std::ranges::count(options.rules, rule) > 0; };
  const ReadOptions& wanted = options.input.read;
  InputOptions widened = options.input;
  if (!options.rules.empty()) widened.read.ages = widened.read.years = std::nullopt;
  if (has(ExposureRule::survivor_ratio)) widened.read.needs_rates = false;
  Input input = load_whole(widened);
  if (wanted.sexes.empty() && wanted.needs_rates) keep_default_sexes(input.surfaces);
  for (Surface& surface : input.surfaces) {
    if (has(ExposureRule::survivor_ratio)) surface = graduate::survivor_ratio_exposure(surface);
    surface = window(surface, surface.grid.ages, wanted.years);
    if (has(ExposureRule::census)) surface = graduate::census_exposure(surface);
    if (has(ExposureRule::pooled)) surface = graduate::pool_years(surface);
    if (wanted.ages || taken == Default::for_fitting) surface = window(surface, wanted.ages);
  }
  return input;
}

Input load_rates(const TableInput& options) {
  const auto& [paths, read] = options.input;
  std::optional<std::vector<Surface>> fitted;
  for (const std::filesystem::path& path : paths) {
    if (!fitted) fitted = io::read_fitted(path, read);
  }
  if (!fitted) return load_observed(options, Default::whole);
  if (paths.size() > 1 || !options.rules.empty())
    throw InputError("a fit or a graduation must be the only input, with no --exposure");
  print_note(fmt::format("{} is a fit, so its fitted rates are used", paths.front().string()));
  for (Surface& surface : *fitted)
    surface = window(surface, read.ages.value_or(surface.grid.ages), read.years);
  return {*fitted, paths, {}};
}

void naming_failures(const Surface& surface, const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", label(surface), error.what()));
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(fmt::format("{}: {}", label(surface), error.what()));
  }
}

}  // namespace marzipan::cli
