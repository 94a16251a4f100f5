#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "io/layers/axis_layout.hpp"
#include "io/text/axes.hpp"
#include "io/text/text_file.hpp"
#include "marzipan/error.hpp"
#include "marzipan/read.hpp"

namespace marzipan::io {

inline constexpr std::array kMeasures{Measure::deaths, Measure::exposure, Measure::rate};

// Whether a file's years are calendar years or years of birth, where it says.
enum class Timing { unstated, period, cohort };

// What a file holds is more than the measure that it comes to.
Measure measure_from(Measure held);

// One measure of one population and sex. Every reader makes layers, and they stack into surfaces.
struct Layer {
  std::string population;
  std::string long_name = {};  // such as "France, Total Population", where the file has one
  Sex sex = Sex::unstated;
  Measure measure = Measure::deaths;
  Timing timing = Timing::unstated;
  std::filesystem::path source;
  Grid grid;
  bool last_age_is_open = false;
  std::vector<Range> age_groups = {};  // as in Surface
  std::vector<Range> year_groups = {};
  std::vector<double> values;
  std::size_t unlisted = 0;               // the cells that the source has no row for
  std::vector<std::string> notes = {};    // for the user, if the layer is used
  Measure held = measure;                 // until it has been converted
  std::vector<int> open_ages = {};        // as in Surface
  std::vector<double> expectancies = {};  // a life table's e(x), which gives its open group's rate
  std::vector<Count> counts = {};         // what `values` cannot hold, as in Surface
  bool is_regrouped = false;              // its groups change between years
};

// How messages name its population and sex.
std::string label(const Layer& layer);

// With no values.
Surface axes_of(const Layer& layer);

// One number of a file, with its labels.
struct Entry {
  double value;
  Range years;
  std::uint32_t line;
  std::int16_t age;
  std::int16_t age_width;  // 0 for the open group
  int slack = 0;           // how much higher a withheld count may be than its value

  Count count() const { return {{ages(), years}, is_open(), value, value + slack}; }
  bool is_open() const { return age_width == 0; }
  Range ages() const { return {age, is_open() ? age : age + age_width - 1}; }
};

// A reader that knows the file's other columns can say more.
struct RepeatedCell : InputError {
  RepeatedCell(const InputError& plain, std::size_t first, std::size_t second)
      : InputError(plain), lines{first, second} {}
  std::array<std::size_t, 2> lines;
};

// Gathers cells in any order, and lays them on the smallest grid that holds them all.
class LayerBuilder {
 public:
  LayerBuilder(Sex sex, Measure held) : sex_(sex), held_(held) {}

  Measure held() const { return held_; }
  bool empty() const { return entries_.empty(); }
  void reserve(std::size_t cells) { entries_.reserve(cells); }
  void add(std::size_t line, Range years, Age age, double value, int slack = 0);
  void add(std::size_t line, int year, Age age, double value) {
    add(line, Range{year, year}, age, value);
  }

  // Adds the other's numbers to those of the same cells. Where one lacks a row, it counts as 0.
  // Unless it `sums`, only the cells that this lacks are taken.
  void add(const TextFile& file, LayerBuilder other, bool sums);
  bool has_same_cells(const LayerBuilder& other) const;

  // Needs at least one cell. Throws InputError for a cell given twice, for groups that overlap and
  // are no subtotals, and for a grid past the limits.
  Layer build(const TextFile& file, const std::string& population) const;

 private:
  Sex sex_;
  Measure held_;
  std::vector<Entry> entries_;
};

}  // namespace marzipan::io
