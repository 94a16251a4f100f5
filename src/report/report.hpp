#pragma once

#include "marzipan/dataset.hpp"

namespace marzipan::report {

// A result as one HTML page that needs no network. This puts its numbers in the page, and the
// scripts of page/ draw them. Throws InputError for a kind that has no report.
std::string html_of(const Dataset& dataset);

}  // namespace marzipan::report
