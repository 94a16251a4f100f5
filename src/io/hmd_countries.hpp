#pragma once

#include <string>
#include <vector>

#include "io/hmd_file.hpp"

namespace marzipan::io {

// The HMD files of one population.
struct HmdCountry {
  std::string code;  // failing that, the name
  std::string name;
  std::vector<HmdFile> files;
};

// Sorts files, given in any order, by population. Rates give way to deaths with exposures, and
// `notes` says so. Throws InputError for files of two countries that are given as one.
std::vector<HmdCountry> group_by_country(std::vector<HmdFile> files,
                                         std::vector<std::string>& notes);

// Throws InputError if deaths or exposures stand alone, naming any file among `all` that may have
// been meant as their partner.
void check_complete(const HmdCountry& country, const std::vector<HmdCountry>& all);

}  // namespace marzipan::io
