#pragma once

// What a rank has been asked to do, as far as can be told before its arguments are parsed.

#include <span>

#include "command.hpp"

namespace marzipan::cli {

struct Errand {
  Errand(const std::vector<Command>& commands, std::span<const char* const> arguments);

  bool uses_ranks = false;
  std::string command;  // the same for ranks that are to work together
  std::string output;   // as a whole path, or empty
};

}  // namespace marzipan::cli
