#include "host/packing.hpp"

#include <bit>
#include <cstring>

#include "core/json.hpp"
#include "core/surface.hpp"
#include "marzipan/error.hpp"

namespace marzipan::host {
namespace {

constexpr int kFormat = 1;
static_assert(std::endian::native == std::endian::little);

// Each calls `field` with the name and the place of all that is kept. One that is added later keeps
// its default where the bytes lack it.
void fields(Surface& surface, const auto& field) {
  field("population", surface.population);
  field("sex", surface.sex);
  field("ages", surface.grid.ages);
  field("years", surface.grid.years);
  field("last_age_is_open", surface.last_age_is_open);
  field("deaths", surface.deaths);
  field("exposure", surface.exposure);
  field("rate", surface.rate);
  field("value", surface.value);
  field("age_groups", surface.age_groups);
  field("year_groups", surface.year_groups);
  field("open_ages", surface.open_ages);
  field("death_counts", surface.death_counts);
  field("exposure_counts", surface.exposure_counts);
}

void fields(Column& column, const auto& field) {
  field("name", column.name);
  field("values", column.values);
  field("is_whole", column.is_whole);
  field("labels", column.labels);
}

void fields(Part& part, const auto& field) {
  field("surface", part.surface);
  field("columns", part.columns);
  field("attributes", part.attributes);
  field("fitted_to", part.fitted_to);
}

void fields(Dataset& dataset, const auto& field) {
  field("kind", dataset.kind);
  field("parts", dataset.parts);
  field("settings", dataset.settings);
  field("seed", dataset.seed);
  field("program_version", dataset.program_version);
  field("input_checksum", dataset.input_checksum);
  field("files", dataset.files);
  field("layout", dataset.layout);
}

template <class T>
constexpr bool kHasFields = std::is_same_v<T, Surface> || std::is_same_v<T, Column> ||
                            std::is_same_v<T, Part> || std::is_same_v<T, Dataset>;

template <class T>
Json encode(T& value) {
  Json json;
  if constexpr (kHasFields<T>) {
    fields(value, [&](const char* name, auto& each) { json[name] = encode(each); });
  } else if constexpr (std::is_same_v<T, std::vector<double>>) {
    const auto* start = reinterpret_cast<const std::uint8_t*>(value.data());
    json = Json::binary(std::vector(start, start + value.size() * sizeof(double)));
  } else if constexpr (std::is_same_v<T, std::filesystem::path>) {
    json = std::filesystem::absolute(value).string();  // the host may change its folder
  } else if constexpr (requires { value.has_value(); }) {
    if (value) json = encode(*value);
  } else if constexpr (requires { value.emplace_back(); }) {
    json = Json::array();
    for (auto& each : value) json.push_back(encode(each));
  } else {
    json = value;
  }
  return json;
}

template <class T>
void decode(const Json& json, T& value) {
  if constexpr (kHasFields<T>) {
    fields(value, [&](const char* name, auto& each) {
      if (json.contains(name)) decode(json[name], each);
    });
  } else if constexpr (std::is_same_v<T, std::vector<double>>) {
    const auto& bytes = json.get_binary();
    value.resize(bytes.size() / sizeof(double));
    if (!value.empty()) std::memcpy(value.data(), bytes.data(), value.size() * sizeof(double));
  } else if constexpr (std::is_same_v<T, std::filesystem::path>) {
    value = json.get<std::string>();
  } else if constexpr (requires { value.has_value(); }) {
    if (!json.is_null()) decode(json, value.emplace());
  } else if constexpr (requires { value.emplace_back(); }) {
    for (const Json& each : json) decode(each, value.emplace_back());
  } else {
    json.get_to(value);
  }
}

}  // namespace

std::string packed(Dataset dataset) {
  std::string bytes;
  Json::to_cbor(Json{{"marzipan", kFormat}, {"dataset", encode(dataset)}}, bytes);
  return bytes;
}

Dataset unpacked(std::string_view bytes) {
  Dataset dataset;
  try {
    const Json json = Json::from_cbor(bytes);
    if (json.at("marzipan") > kFormat)
      throw InputError("this result is from a newer marzipan; install that, to open it");
    decode(json.at("dataset"), dataset);
  } catch (const Json::exception& error) {
    throw InputError(std::string("the result is damaged (") + error.what() + "); make it again");
  }
  if (dataset.parts.empty()) throw InputError("the result has no parts; make it again");
  for (const char* without_data : {"census", "study", "predictions"}) {
    if (dataset.kind == without_data) return dataset;
  }
  for (const Part& part : dataset.parts) check_arrays(part.surface);
  return dataset;
}

}  // namespace marzipan::host
