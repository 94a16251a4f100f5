#pragma once

// What the names of HMD files and folders tell.

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/layer.hpp"

namespace marzipan::io {

// The files to read in a folder: deaths, or else rates, and exposures. Throws InputError if none.
std::vector<std::filesystem::path> hmd_files_in(const std::filesystem::path& folder);

// AUS, from AUS.Deaths_1x1.txt, AUS/Deaths_1x1.txt or AUS/STATS/Deaths_1x1.txt; else empty. The
// name of a folder must look like an HMD code unless the user gave that folder as the input.
std::string code_from_path(const std::filesystem::path& file, bool folder_was_given);

std::optional<Measure> measure_from_name(const std::filesystem::path& file);
bool has_cohort_name(const std::filesystem::path& file);

}  // namespace marzipan::io
