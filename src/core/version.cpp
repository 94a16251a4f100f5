#include "marzipan/version.hpp"

namespace marzipan {

std::string_view version() { return MARZIPAN_VERSION; }

}  // namespace marzipan
