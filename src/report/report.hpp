#pragma once

// A result as one HTML page that needs no network. These functions put its numbers in the page, and
// the scripts of page/ draw them. Each file appears whole or not at all.

#include "io/hdf5/stored.hpp"
#include "io/sheet.hpp"

namespace marzipan::report {

// `origin` gives the version and the settings that made the result.
void write_fits(const std::filesystem::path& path, const std::vector<io::SmoothResult>& results,
                const io::Description& origin);
void write_graduations(const std::filesystem::path& path, const io::Sheets& sheets,
                       const io::Description& origin);
void write_study(const std::filesystem::path& path, const StudyResult& result,
                 const io::Description& origin);

}  // namespace marzipan::report
