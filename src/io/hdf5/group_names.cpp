#include "io/hdf5/group_names.hpp"

#include <fmt/format.h>

namespace marzipan::io {

std::string group_name(std::string_view population) {
  if (population.empty()) return "%";
  std::string name;
  for (std::size_t i = 0; i < population.size(); ++i) {
    const auto byte = static_cast<unsigned char>(population[i]);
    const bool is_inner_space = byte == ' ' && i > 0 && i + 1 < population.size();
    const bool is_plain = ' ' < byte && byte <= '~' && byte != '/' && byte != '.' && byte != '%';
    name +=
        is_plain || is_inner_space ? std::string(1, population[i]) : fmt::format("%{:02X}", byte);
  }
  return name;
}

}  // namespace marzipan::io
