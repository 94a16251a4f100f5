#pragma once

#include "core/json.hpp"
#include "options/option.hpp"

namespace marzipan::host {

// Sets the options from Call::options. Throws InputError for a name or a value that none takes.
void set_options(const options::Groups& groups, const Json& arguments, const std::string& job);

}  // namespace marzipan::host
