#pragma once

#include <stdexcept>

namespace marzipan {

// Data or settings that the user can mend. The message names the cause and the remedy.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A job has stopped because its Context said to.
class Cancelled : public std::exception {
 public:
  const char* what() const noexcept override { return "the job was cancelled"; }
};

}  // namespace marzipan
