#pragma once

// A message names an option as [[rates_per]], and a job spells that for its caller on the way out.

#include <string>
#include <string_view>
#include <vector>

#include "marzipan/context.hpp"

namespace marzipan {

// "--rates-per" or "rates_per", from "rates_per".
std::string spelled(std::string_view name, Spelling spelling);

std::string respelled(std::string message, Spelling spelling);
void respell(std::vector<std::string>& messages, Spelling spelling);

}  // namespace marzipan
