// Wording that a quick run of the program cannot reach.

#include <doctest/doctest.h>

#include <string>

#include "progress.hpp"
#include "report/text.hpp"

namespace marzipan::cli {
namespace {

using report::printable;

TEST_CASE("printable text keeps UTF-8, and spells out the rest") {
  CHECK(printable("Zürich 日本 𝛌") == "Zürich 日本 𝛌");
  CHECK(printable("a\tb\n\x1b\x7f") == "a\\x09b\\x0a\\x1b\\x7f");
  CHECK(printable("\u009b") == "\\xc2\\x9b");
  CHECK(printable("Z\xFCrich \xE6\x97") == "Z\\xfcrich \\xe6\\x97");
  CHECK(printable("\xC0\x9B\xE0\x80\x9B") == "\\xc0\\x9b\\xe0\\x80\\x9b");  // overlong escapes
}

TEST_CASE("the time left is given once there is enough to go by") {
  CHECK(progress_text(0, 100) == "0%");
  CHECK(progress_text(0.5, 0.1) == "50%");
  CHECK(progress_text(0.25, 4) == "25%, about 12 s left");
  CHECK(progress_text(0.25, 61) == "25%, about 3 min 3 s left");
  CHECK(progress_text(0.5, 7800) == "50%, about 2 h 10 min left");
}

}  // namespace
}  // namespace marzipan::cli
