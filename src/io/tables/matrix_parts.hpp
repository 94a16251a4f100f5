#pragma once

// What matrices with and without labels have in common.

#include <algorithm>
#include <span>
#include <vector>

#include "io/hmd/hmd_names.hpp"
#include "io/selection.hpp"
#include "io/tables/heading.hpp"
#include "io/text/rows.hpp"

namespace marzipan::io {

using Fields = std::span<const std::string_view>;

inline bool is_calendar_year(std::string_view text) {
  const std::optional<Range> years = try_year(text);
  return years && 1000 <= years->first && years->last < 3000;
}

inline std::size_t first_filled(const Rows& row) {
  return std::ranges::find_if_not(row.fields(), &std::string_view::empty) - row.fields().begin();
}

inline Fields filled(Fields fields) {
  while (!fields.empty() && fields.back().empty()) fields = fields.first(fields.size() - 1);
  return fields;
}

// Empty if the user wants some other population or sex.
inline std::vector<Layer> matrix_layers(const LayerBuilder& cells, const Rows& rows,
                                        const Heading& heading, Selection& selection) {
  const std::string population = code_from_path(rows.file().path, false);
  if (!selection.wants_population(population) || !selection.wants_sex(heading.sex())) return {};
  std::vector<Layer> layers;
  layers.push_back(cells.build(rows.file(), population));
  layers[0].timing = heading.timing();
  layers[0].notes.insert(layers[0].notes.end(), rows.notes().begin(), rows.notes().end());
  return layers;
}

}  // namespace marzipan::io
