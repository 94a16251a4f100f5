#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "io/fields.hpp"
#include "io/text_file.hpp"
#include "marzipan/surface.hpp"

namespace marzipan::io {

enum class Measure { deaths, exposure, rate };
inline constexpr std::array kMeasures{Measure::deaths, Measure::exposure, Measure::rate};

// Also the name of its CSV column and of its HDF5 array.
std::string_view to_string(Measure measure);

// One measure of one population and sex. Every reader makes layers, and they stack into surfaces.
struct Layer {
  std::string population;
  Sex sex = Sex::unstated;
  Measure measure = Measure::deaths;
  std::filesystem::path source;
  Grid grid;
  bool last_age_is_open = false;
  std::vector<double> values;
  std::size_t unlisted = 0;  // the cells that the source has no row for
};

// Gathers cells in any order, and lays them on the smallest grid that holds them all.
class LayerBuilder {
 public:
  LayerBuilder(Sex sex, Measure measure) : sex_(sex), measure_(measure) {}

  void reserve(std::size_t cells) { entries_.reserve(cells); }
  void add(std::size_t line, int year, Age age, double value);

  // Needs at least one cell. Throws InputError for a cell given twice, for an open group below the
  // last age, and for ages that stand for groups.
  Layer build(const TextFile& file, const std::string& population) const;

 private:
  struct Entry {
    double value;
    std::uint32_t line;
    std::int16_t year;
    std::uint8_t age;
    bool is_open;
  };

  Grid grid() const;
  void check_single_ages(const TextFile& file, Range ages) const;
  [[noreturn]] void reject_repeat(const TextFile& file, const Entry& repeat) const;

  Sex sex_;
  Measure measure_;
  std::vector<Entry> entries_;
};

}  // namespace marzipan::io
