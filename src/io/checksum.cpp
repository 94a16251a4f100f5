#include "io/checksum.hpp"

#include <fmt/format.h>

#include <bit>
#include <boost/crc.hpp>
#include <cmath>
#include <cstdint>

namespace marzipan::io {
namespace {

using Crc64Xz = boost::crc_optimal<64, 0x42F0E1EBA9EA3693, UINT64_MAX, UINT64_MAX, true, true>;

// NaN has many bit patterns, and which of them arithmetic gives depends on the processor.
void add_number(Crc64Xz& crc, double value) {
  static_assert(std::endian::native == std::endian::little);
  constexpr std::uint64_t kMissingBits = 0x7FF8000000000000;
  const std::uint64_t bits = std::isnan(value) ? kMissingBits : std::bit_cast<std::uint64_t>(value);
  crc.process_bytes(&bits, sizeof bits);
}

void add_surface(Crc64Xz& crc, const Surface& surface) {
  const auto& [ages, years] = surface.grid;
  const std::string heading =
      fmt::format("{},{},{},{},{},{},{:d}\n", surface.population, to_string(surface.sex),
                  ages.first, ages.last, years.first, years.last, surface.last_age_is_open);
  crc.process_bytes(heading.data(), heading.size());
  for (const auto* values : {&surface.deaths, &surface.exposure, &surface.rate, &surface.value}) {
    for (const double value : *values) add_number(crc, value);
  }
  for (const auto* groups : {&surface.age_groups, &surface.year_groups}) {
    for (const Range group : *groups) add_number(crc, group.size());
  }
  for (const int age : surface.open_ages) add_number(crc, age);
  for (const auto* counts : {&surface.death_counts, &surface.exposure_counts}) {
    for (const auto& [cells, is_open, least, most] : *counts) {
      for (const int end : {cells.ages.first, cells.ages.last, cells.years.first, cells.years.last})
        add_number(crc, end);
      for (const double value : {is_open ? 1.0 : 0.0, least, most}) add_number(crc, value);
    }
  }
}

}  // namespace

std::string checksum(const std::vector<const Surface*>& surfaces) {
  Crc64Xz crc;
  for (const Surface* surface : surfaces) add_surface(crc, *surface);
  return fmt::format("crc64:{:016x}", crc.checksum());
}

}  // namespace marzipan::io
