#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/layers/layer.hpp"

namespace marzipan::io {

// What came of one HMD file.
struct HmdPart {
  std::filesystem::path path;
  Measure measure = Measure::deaths;
  std::string code;     // from the path; may be empty
  std::string country;  // from the title; may be empty
  std::vector<Layer> layers = {};
};

// The HMD files of one population.
struct HmdCountry {
  std::string code;  // failing that, the name
  std::string name;
  std::vector<HmdPart> parts;
};

// Sorts files, given in any order, by population, and names their layers. Rates give way to deaths
// with exposures, and `notes` says so. Throws InputError for files of two countries given as one.
std::vector<HmdCountry> group_by_country(std::vector<HmdPart> parts,
                                         std::vector<std::string>& notes);

}  // namespace marzipan::io
