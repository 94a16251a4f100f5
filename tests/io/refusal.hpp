#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "marzipan/error.hpp"
#include "marzipan/read.hpp"

namespace marzipan::testing {

using Words = std::initializer_list<std::string_view>;

// Checks that `action` throws an InputError whose message has all of `words`.
template <class Action>
void check_refusal(const Action& action, Words words) {
  std::string message = "nothing was refused";
  try {
    action();
  } catch (const InputError& error) {
    message = error.what();
  }
  for (const std::string_view word : words) {
    CHECK_MESSAGE(message.find(word) != std::string::npos, std::string(word),
                  " is not in: ", message);
  }
}

inline void check_unreadable(const std::vector<std::filesystem::path>& paths, Words words,
                             const ReadOptions& options = {}) {
  check_refusal([&] { read(paths, options); }, words);
}

}  // namespace marzipan::testing
