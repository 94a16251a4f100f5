// The pieces of the readable summary on standard error.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "marzipan/smooth.hpp"

namespace marzipan::cli {

// "1 fold", "20 folds"
std::string counted(std::size_t count, std::string_view noun);

// An indented title and its items, with commas between, wrapped to 80 columns. None prints nothing.
void print_row(std::string_view title, const std::vector<std::string>& items);

void print_files(const std::vector<std::filesystem::path>& files);

// The surface's name and window, its cells, and the method.
void print_heading(const Surface& surface, const std::vector<CellKind>& kind,
                   const Settings& settings);

// One row for those that were tuned, and one for those that `settings` fixed.
void print_parameters(const Parameters& parameters, const Settings& settings);

// The strongest cohorts and years that stand clear of their noise, with their mean effects.
void print_ridges(const Surface& surface, const Fit& fit);

// Where they acted.
void print_safeguards(const Fit& fit, const Settings& settings);

// Actual over expected deaths.
void print_checks(const Fit& fit);

}  // namespace marzipan::cli
