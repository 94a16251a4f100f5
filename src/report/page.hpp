#pragma once

#include <nlohmann/json.hpp>

#include "report/report.hpp"

namespace marzipan::report {

using Json = nlohmann::ordered_json;

// Throws InputError if JSON that a result keeps is not an object.
Json parse_stored(const std::string& text);

// "SWE female", or whichever of the two is known.
std::string name_of(const std::string& population, Sex sex);

// The start of a surface's part of the report: its names and its window.
Json part_for(const Surface& surface);

// The title names the populations, unless there are many.
void write_page(const std::filesystem::path& path, std::string_view title, Json data,
                const io::Description& origin);

}  // namespace marzipan::report
