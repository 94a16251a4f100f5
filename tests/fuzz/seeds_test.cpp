#include <doctest/doctest.h>

#include "fuzz/read_fuzzer.hpp"
#include "support/paths.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

TEST_CASE("each seed, cut off at any byte, is read or refused") {
  for (const auto& seed : std::filesystem::directory_iterator(source_dir() / "tests/fuzz/seeds")) {
    const std::string text = read_file(seed);
    for (std::size_t size = 0; size <= text.size(); ++size) {
      CHECK(LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(text.data()), size) == 0);
    }
  }
}

}  // namespace
}  // namespace marzipan::testing
