#pragma once

// The attributes of a dataset's parts, and its settings, are JSON.

#include <nlohmann/json.hpp>

#include "marzipan/dataset.hpp"

namespace marzipan {

using Json = nlohmann::ordered_json;

// One line of ASCII, so that no control character reaches a terminal. A name that is not UTF-8 must
// not cost the user a result, so its stray bytes are replaced.
std::string text_of(const Json& json);

// Throws InputError unless the text is a JSON object.
Json object_from(const std::string& text);

// JSON has null for what is not finite.
inline double number_from(const Json& json) {
  return json.is_number() ? json.get<double>() : kMissing;
}

// A part's population, sex, ages and years, and then its attributes, which may replace those.
Json record_of(const Part& part);

inline void to_json(Json& json, const Range& range) { json = {range.first, range.last}; }
inline void from_json(const Json& json, Range& range) { range = {json.at(0), json.at(1)}; }

inline void to_json(Json& json, const Count& count) {
  json = {count.cells.ages, count.cells.years, count.is_open, count.least, count.most};
}

inline void from_json(const Json& json, Count& count) {
  count = {{json.at(0).get<Range>(), json.at(1).get<Range>()}, json.at(2), json.at(3), json.at(4)};
}

}  // namespace marzipan
