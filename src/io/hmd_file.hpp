#pragma once

#include <string>
#include <vector>

#include "io/layer.hpp"
#include "io/selection.hpp"
#include "io/text_file.hpp"

namespace marzipan::io {

// A period 1x1 file of the Human Mortality Database, known so far by its title and name alone.
struct HmdFile {
  TextFile file;
  Measure measure = Measure::deaths;
  std::string code;     // from the path; may be empty
  std::string country;  // from the title; may be empty
};

// Whether a header such as "Year  Age  Female  Male  Total" stands near the top.
bool has_hmd_header(const TextFile& file);

// Throws InputError for an HMD file of any other kind, saying what it is.
HmdFile identify_hmd(TextFile file, std::string code);

// One layer for each wanted sex.
std::vector<Layer> read_hmd(const HmdFile& hmd, const std::string& population,
                            Selection& selection);

}  // namespace marzipan::io
