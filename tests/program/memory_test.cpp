#include <doctest/doctest.h>

#include "program.hpp"

namespace marzipan::testing {
namespace {

// A sanitizer maps terabytes as it starts.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool kSanitized = true;
#else
constexpr bool kSanitized = false;
#endif

TEST_CASE("under any cap on memory a command ends, with its answer or a message" *
          doctest::skip(kSanitized)) {
  const TempDir folder;
  const std::string fit = folder / stored_as("fit");
  REQUIRE(run(on_small_window("smooth", "--method adaptive -o") + Words{fit}).status == 0);
  for (const Words& command :
       {on_small_window("smooth", "--method adaptive"),
        on_small_window("smooth", "--method l1 --solver cholmod"), Words{"lifetable", fit}}) {
    for (const int megabytes : {120, 200, 280, 360, 4000}) {
      const Outcome outcome = run_capped(
          megabytes * 1000,
          command + words("--quiet") + (command[0] == "smooth" ? words("--threads 2") : Words{}));
      INFO(command[0], " ", command.back(), " in ", megabytes, " MB: ", outcome.err);
      CHECK(outcome.status < 128);
      CHECK(!(outcome.status == 0 ? outcome.out : outcome.err).empty());
      if (megabytes == 4000 && command[0] == "smooth") CHECK(outcome.status == 0);
    }
  }
}

}  // namespace
}  // namespace marzipan::testing
