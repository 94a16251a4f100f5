#pragma once

#include <stdexcept>

namespace marzipan {

// Data or settings that the user can mend. The message names the cause and the remedy.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace marzipan
