#pragma once

#include "command.hpp"

namespace marzipan::cli {

// In roff, for man.
std::string manual_page(const std::vector<Command>& commands);

// In Markdown: docs/options.md.
std::string reference(const std::vector<Command>& commands);

// A script for bash.
std::string completions(const std::vector<Command>& commands);

}  // namespace marzipan::cli
