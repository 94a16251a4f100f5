#include "io/stack.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "core/surface.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

std::string describe(const Layer& layer) {
  const auto& [ages, years] = layer.grid;
  return fmt::format("{} (ages {} to {}, years {} to {})", layer.source.string(), ages.first,
                     ages.last, years.first, years.last);
}

void check_pair(const Layer& a, const Layer& b, const Surface& surface) {
  if (a.measure == b.measure) {
    throw InputError(fmt::format("{} and {} both hold the {} of {}; give only one of them",
                                 a.source.string(), b.source.string(), to_string(a.measure),
                                 label(surface)));
  }
  const bool share_years =
      a.grid.years.first <= b.grid.years.last && b.grid.years.first <= a.grid.years.last;
  if (a.grid.ages != b.grid.ages || !share_years) {
    throw InputError(
        fmt::format("{} and {} do not match; give files with the same ages and with "
                    "years in common",
                    describe(a), describe(b)));
  }
}

Grid common_grid(const std::vector<Layer>& layers, const Surface& surface) {
  Grid grid = layers.front().grid;
  for (auto layer = layers.begin(); layer != layers.end(); ++layer) {
    std::for_each(layers.begin(), layer, [&](const Layer& a) { check_pair(a, *layer, surface); });
    grid.years = {std::max(grid.years.first, layer->grid.years.first),
                  std::min(grid.years.last, layer->grid.years.last)};
  }
  return grid;
}

// The sexes and measures of a file mostly give rise to the same note.
void note_once(std::vector<std::string>& notes, std::string note) {
  if (std::ranges::find(notes, note) == notes.end()) notes.push_back(std::move(note));
}

void note_gaps(const Layer& layer, const Surface& surface, std::vector<std::string>& notes) {
  const Range held = layer.grid.years;
  const Range used = surface.grid.years;
  if (held != used) {
    note_once(notes,
              fmt::format("{} covers {} to {}; using {} to {}, the years that the files "
                          "have in common",
                          layer.source.string(), held.first, held.last, used.first, used.last));
  }
  if (layer.unlisted > 0) {
    note_once(notes, fmt::format(
                         "{} has no row for {} of the {} cells of {}; they count as missing",
                         layer.source.string(), layer.unlisted, layer.grid.size(), label(surface)));
  }
}

std::vector<double> take_values(Layer& layer, const Grid& grid) {
  if (layer.grid == grid) return std::move(layer.values);
  std::vector<double> values(grid.size());
  for (int age = grid.ages.first; age <= grid.ages.last; ++age) {
    std::copy_n(&layer.values[layer.grid.cell(age, grid.years.first)], grid.years.size(),
                &values[grid.cell(age, grid.years.first)]);
  }
  return values;
}

std::vector<double>& array_of(Surface& surface, Measure measure) {
  if (measure == Measure::deaths) return surface.deaths;
  return measure == Measure::exposure ? surface.exposure : surface.rate;
}

void complete_cell(double& deaths, double& exposure, double& rate) {
  if (std::isnan(deaths)) {
    deaths = rate * exposure;
  } else if (std::isnan(rate) && exposure > 0) {
    rate = deaths / exposure;
  } else if (std::isnan(exposure) && rate > 0) {
    exposure = deaths / rate;
  }
}

void complete(Surface& surface) {
  const std::size_t cells = surface.grid.size();
  for (const Measure measure : kMeasures) array_of(surface, measure).resize(cells, kMissing);
  for (std::size_t cell = 0; cell < cells; ++cell) {
    complete_cell(surface.deaths[cell], surface.exposure[cell], surface.rate[cell]);
  }
}

Surface join(std::vector<Layer> layers, std::vector<std::string>& notes) {
  Surface surface;
  surface.population = layers.front().population;
  surface.sex = layers.front().sex;
  surface.grid = common_grid(layers, surface);
  for (Layer& layer : layers) {
    note_gaps(layer, surface, notes);
    surface.last_age_is_open |= layer.last_age_is_open;
    array_of(surface, layer.measure) = take_values(layer, surface.grid);
  }
  complete(surface);
  return surface;
}

}  // namespace

std::vector<Surface> stack(std::vector<Layer> layers, std::vector<std::string>& notes) {
  std::map<std::pair<std::string, Sex>, std::vector<Layer>> groups;
  for (Layer& layer : layers) {
    auto& group = groups[{layer.population, layer.sex}];
    group.push_back(std::move(layer));
  }
  std::vector<Surface> surfaces;
  surfaces.reserve(groups.size());
  for (auto& [key, group] : groups) surfaces.push_back(join(std::move(group), notes));
  return surfaces;
}

}  // namespace marzipan::io
