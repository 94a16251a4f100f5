#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <algorithm>
#include <iostream>
#include <string_view>

#include "support/paths.hpp"

int main(int argc, char** argv) {
  constexpr int kSkipped = 77;
  const bool needs_real_data =
      std::find(argv, argv + argc, std::string_view("--test-suite=real-data")) != argv + argc;
  if (needs_real_data && !std::filesystem::exists(marzipan::testing::shared_dir() / "hmd")) {
    std::cout << "Skipped: there is no ../shared/hmd beside the project.\n";
    return kSkipped;
  }
  return doctest::Context(argc, argv).run();
}
