#pragma once

// The parts of a result that have no fixed shape, as the JSON text that HDF5 files keep them in.

#include <string>
#include <vector>

#include "marzipan/cross_validate.hpp"

namespace marzipan::io {

std::string json_text(const Settings& settings);
std::string json_text(const Parameters& parameters);
std::string json_text(const std::vector<int>& years);
std::string json_text(const std::vector<std::string>& warnings);
std::string json_text(const std::vector<FoldSummary>& folds);
std::string json_text(const std::vector<Safeguarded>& safeguarded);
std::string json_text(const std::vector<DeathsCheck>& checks);

// The other way; of the settings, only the method, its safeguards and search, and any lists of
// ridges. Throws std::runtime_error for any other text.
template <class T>
void from_json_text(const std::string& text, T& value);

}  // namespace marzipan::io
