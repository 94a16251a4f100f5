#pragma once

// What the titles and the paths of HMD files tell.

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "io/layers/layer.hpp"

namespace marzipan::io {

// `population` is counts on 1 January, and `other` is what gives no death rates, such as births.
enum class HmdKind { deaths, exposure, rate, value, life_table, population, other };

struct HmdClues {
  std::optional<HmdKind> kind = {};
  Timing timing = Timing::unstated;
  Sex sex = Sex::unstated;
  std::string country = {};
};

HmdClues clues_from_title(std::string_view title);
HmdClues clues_from_name(const std::filesystem::path& file);

// AUS, from AUS.Deaths_1x1.txt, AUS/Deaths_1x1.txt or AUS/STATS/Deaths_1x1.txt; else empty. The
// name of a folder must look like an HMD code unless the file was found by searching a folder.
std::string code_from_path(const std::filesystem::path& file, bool was_found_in_folder);

// Whatever the letter case and the punctuation, which a spreadsheet may have changed.
bool same_country(std::string_view a, std::string_view b);

}  // namespace marzipan::io
