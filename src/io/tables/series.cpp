#include "io/tables/series.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/encoding.hpp"

namespace marzipan::io {
namespace {

using Summands = std::map<std::string, Series>;
using Group = std::map<Measure, Summands>;

bool has_numbers(const Group::value_type& measure) {
  return std::ranges::any_of(measure.second,
                             [](const auto& each) { return each.second.has_numbers; });
}

// A table may hold mortality for some populations and plain values for others.
void keep_best_measures(Group& group) {
  const auto is_value = [](const auto& measure) { return measure.first == Measure::value; };
  const auto is_mortality = [&](const auto& measure) {
    return !is_value(measure) && has_numbers(measure);
  };
  const bool holds_values =
      std::ranges::all_of(group, is_value) ||
      (std::ranges::any_of(group, has_numbers) && std::ranges::none_of(group, is_mortality));
  std::erase_if(group, [&](const auto& measure) { return is_value(measure) != holds_values; });
  if (group.contains(Measure::rate) || group.contains(Measure::qx)) group.erase(Measure::lx);
  if (group.contains(Measure::rate)) group.erase(Measure::qx);
}

// The causes of death share one exposure, where regions each have their own.
Layer sum_of(const TextFile& file, const std::string& population, Measure held,
             Summands& summands) {
  Series& first = summands.begin()->second;
  const bool is_repeated = summands.size() > 1 && measure_from(held) == Measure::exposure &&
                           std::ranges::all_of(summands, [&](const auto& each) {
                             return first.cells.has_same_cells(each.second.cells);
                           });
  for (auto each = std::next(summands.begin()); each != summands.end(); ++each)
    first.cells.add(file, std::move(each->second.cells), !is_repeated);
  Layer layer = first.cells.build(file, population);
  if (!first.expectancies.empty()) {
    Layer expectancies = first.expectancies.build(file, population);
    if (expectancies.grid == layer.grid) layer.expectancies = std::move(expectancies.values);
  }
  if (is_repeated) {
    layer.notes.push_back(
        file.path.string() +
        ": the exposure is the same for all that is summed over, so it counts once");
  }
  return layer;
}

}  // namespace

Series& SeriesSet::at(const std::string& population, Sex sex, Measure held,
                      const std::string& summand) {
  return groups_[{population, sex}][held].try_emplace(summand, Series{{sex, held}}).first->second;
}

std::vector<Layer> SeriesSet::layers(const TextFile& file) && {
  std::vector<Layer> layers;
  for (auto& [whose, group] : groups_) {
    keep_best_measures(group);
    const bool has_counts = group.contains(Measure::deaths) && group.contains(Measure::exposure);
    for (auto& [held, summands] : group) {
      const bool is_count = held == Measure::deaths || measure_from(held) == Measure::exposure;
      if (summands.size() > 1 && !is_count) {
        if (has_counts) continue;
        file.fail(fmt::format(
            "[[sum]] needs deaths or exposures, and this has {}; choose one with [[where]]",
            to_string(held)));
      }
      layers.push_back(sum_of(file, whose.first, held, summands));
      note_guessed_name(file, whose.first, layers.back().notes);
      summands.clear();  // the rows are freed as soon as their layer is made
    }
  }
  return layers;
}

}  // namespace marzipan::io
