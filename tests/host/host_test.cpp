#include "host/host.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "marzipan/marzipan.hpp"

using namespace marzipan;
using doctest::Contains;

namespace {

const std::string kDenmark = MARZIPAN_SOURCE_DIR "/data/denmark.csv";

std::string window_of_denmark() {
  return host::run({"read", {{kDenmark}}, R"({"ages": [50, 70], "years": "2000:2012"})"}, {})
      .result;
}

const Column& column(const host::Frame& frame, const std::string& name) {
  const auto found = std::ranges::find(frame, name, &Column::name);
  REQUIRE(found != frame.end());
  return *found;
}

}  // namespace

TEST_CASE("a path, a frame and a result give the library's fit") {
  const Dataset expected = smooth(
      load({kDenmark}, {.sexes = {Sex::male}, .ages = Range{55, 70}, .years = Range{2000, 2012}}),
      {.method = "adaptive"});
  const std::string data = window_of_denmark();
  for (const host::Input& input :
       {host::Input{kDenmark}, {"frame", host::frame_of(data)}, {"data", {}, data}}) {
    const std::string options =
        R"({"method": "adaptive", "sex": "male", "ages": [55.0, 70.0], "years": [2000, 2012]})";
    const host::Frame fit = host::frame_of(host::run({"smooth", {input}, options}, {}).result);
    const Part& part = expected.parts.front();
    REQUIRE(fit.front().values.size() == part.surface.grid.size());
    for (std::size_t row = 0; row < part.surface.grid.size(); ++row) {
      const std::size_t cell =
          part.surface.grid.cell(static_cast<int>(column(fit, "age").values[row]),
                                 static_cast<int>(column(fit, "year").values[row]));
      CHECK(column(fit, "log_upper").values[row] == part.column("log_upper").values[cell]);
    }
  }
}

TEST_CASE("an error names the frame's row, and options as arguments") {
  host::Frame frame{{"age", {60, 61}, true}, {"deaths", {3, -4}}, {"exposure", {100, 100}}};
  CHECK_THROWS_WITH_AS(host::run({"read", {{"data", frame}}}, {}), Contains("data, row 2"),
                       InputError);
  CHECK_THROWS_WITH_AS(host::run({"read", {{"data", frame}}, "{}", 0}, {}), Contains("data, row 1"),
                       InputError);
  CHECK_THROWS_WITH_AS(host::run({"smooth", {{kDenmark}}, R"({"rates_per": -1})"}, {}),
                       Contains("rates_per = -1"), InputError);
  CHECK_THROWS_WITH_AS(host::run({"smooth", {{kDenmark}}, R"({"ages": [1, 3, 5]})"}, {}),
                       Contains("the first and the last"), InputError);
  CHECK_THROWS_WITH_AS(host::run({"smooth", {{kDenmark}}, R"({"metod": "l1"})"}, {}),
                       Contains("no option 'metod'"), InputError);
}

TEST_CASE("bytes that are cut off are refused") {
  const std::string data = window_of_denmark();
  for (std::size_t size = 0; size < data.size(); size += 997)
    CHECK_THROWS_AS(host::describe(data.substr(0, size)), InputError);
}

TEST_CASE("a census can be described, and is refused as data") {
  const std::string census = host::run({"info", {{kDenmark}}}, {}).result;
  CHECK(host::describe(census).find(R"("zero_death_cells":13)") != std::string::npos);
  CHECK_THROWS_WITH_AS(host::run({"smooth", {{"data", {}, census}}}, {}), Contains("holds no data"),
                       InputError);
}

TEST_CASE("negative numbers may come as text") {
  const host::Frame frame{{"age", {60, 61}, true}, {"rate", {1, 0}, true, {"-4", "-4.5e0"}}};
  const auto data = host::run({"read", {{"data", frame}}, R"({"log_rates": true})"}, {}).result;
  const host::Frame rows = host::frame_of(data);
  CHECK(column(rows, "rate").values == std::vector{std::exp(-4.5), std::exp(-4.0)});
}
