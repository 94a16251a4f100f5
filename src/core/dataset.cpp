#include "core/dataset.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/json.hpp"
#include "core/surface.hpp"
#include "marzipan/error.hpp"
#include "marzipan/version.hpp"

namespace marzipan {

std::string text_of(const Json& json) {
  return json.dump(-1, ' ', true, Json::error_handler_t::replace);
}

Json object_from(const std::string& text) {
  Json json = Json::parse(text, nullptr, false);
  if (json.is_object()) return json;
  throw InputError(fmt::format(
      "the result is damaged, for '{:.40}' should be a JSON object; make it again", text));
}

Json record_of(const Part& part) {
  const Surface& surface = part.surface;
  Json record{{"population", surface.population},
              {"sex", to_string(surface.sex)},
              {"ages", surface.grid.ages},
              {"years", surface.grid.years}};
  record.update(object_from(part.attributes));
  return record;
}

bool Part::has(std::string_view name) const {
  return std::ranges::count(columns, name, &Column::name) > 0;
}

const Column& Part::column(std::string_view name) const {
  const auto found = std::ranges::find(columns, name, &Column::name);
  if (found != columns.end() && found->values.size() == surface.grid.size()) return *found;
  throw InputError(
      fmt::format("{} has no column '{}' with a value for each cell", label(surface), name));
}

double Part::number(std::string_view attribute) const {
  const Json all = object_from(attributes);
  const auto found = all.find(std::string(attribute));
  if (found != all.end() && (found->is_number() || found->is_null())) return number_from(*found);
  throw InputError(fmt::format("{} has no number '{}'", label(surface), attribute));
}

Dataset dataset_of(std::vector<Surface> surfaces) {
  Dataset dataset{.program_version = std::string(version())};
  for (Surface& surface : surfaces) dataset.parts.push_back({std::move(surface)});
  return dataset;
}

Dataset result_from(const Dataset& source, std::string kind, std::string settings) {
  return {.kind = std::move(kind),
          .settings = std::move(settings),
          .program_version = std::string(version()),
          .files = source.files};
}

}  // namespace marzipan
