#pragma once

// Made-up files in the layout of the HMD.

#include <fmt/format.h>

#include "io/refusal.hpp"
#include "io/samples.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {

inline constexpr std::string_view kCounts =
    "2000 109 2 4 6\n2000 110+ 1.5 . 1.5\n2001 109 0 8 8\n2001 110+ 0 1 1\n";
inline constexpr std::string_view kYears =
    "2000 109 8 16 24\n2000 110+ 3 1 4\n2001 109 4 16 20\n2001 110+ 0 2 2\n";

inline std::string hmd(std::string_view title, std::string_view rows) {
  return fmt::format("{}\n\n  Year      Age     Female     Male    Total\n{}", title, rows);
}

inline std::string deaths(std::string_view rows = kCounts,
                          std::string_view country = "Utopia, Total Population") {
  return hmd(fmt::format("{}, Deaths (period 1x1), \tLast modified: 1 Jan 2020", country), rows);
}

inline std::string exposures(std::string_view rows = kYears,
                             std::string_view country = "Utopia, Total Population") {
  return hmd(fmt::format("{}, Exposure to risk (period 1x1)", country), rows);
}

inline std::string rates() {
  return hmd("Utopia, Total Population, Death rates (period 1x1)", kCounts);
}

inline void check_females(const Input& input, const std::string& population) {
  const Surface& surface = input.surfaces.at(0);
  CHECK(surface.population == population);
  CHECK(surface.sex == Sex::female);
  CHECK(surface.grid == Grid{{109, 110}, {2000, 2001}});
  CHECK(surface.last_age_is_open);
  CHECK(same(surface.deaths, {2, 0, 1.5, 0}));
  CHECK(same(surface.exposure, {8, 4, 3, 0}));
  CHECK(same(surface.rate, {0.25, 0, 0.5, kMissing}));
}

struct Country : TempDir {
  std::filesystem::path deaths_file = write("UTO/Deaths_1x1.txt", deaths());
  std::filesystem::path exposure_file = write("UTO/Exposures_1x1.txt", exposures());
  std::filesystem::path folder = path() / "UTO";
};

inline bool has_note(const Input& input, std::string_view words) {
  return std::ranges::any_of(
      input.notes, [&](const std::string& note) { return note.find(words) != std::string::npos; });
}

}  // namespace marzipan::testing
