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
#include "marzipan/read.hpp"

namespace marzipan::io {

inline constexpr std::array kMeasures{Measure::deaths, Measure::exposure, Measure::rate};

// Whether a file's years are calendar years or years of birth, where it says.
enum class Timing { unstated, period, cohort };

// How a layer of rates gives them: as such, or as a life table's q(x) or l(x).
enum class Form { rate, probability, survivors };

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
  std::size_t unlisted = 0;             // the cells that the source has no row for
  std::vector<std::string> notes = {};  // for the user, if the layer is used
  Form form = Form::rate;
  std::vector<double> expectancies = {};  // a life table's e(x), which gives its open group's rate
};

// How messages name its population and sex.
std::string label(const Layer& layer);

// Gathers cells in any order, and lays them on the smallest grid that holds them all.
class LayerBuilder {
 public:
  LayerBuilder(Sex sex, Measure measure) : sex_(sex), measure_(measure) {}

  bool empty() const { return entries_.empty(); }
  void reserve(std::size_t cells) { entries_.reserve(cells); }
  void add(std::size_t line, Range years, Age age, double value);
  void add(std::size_t line, int year, Age age, double value) {
    add(line, Range{year, year}, age, value);
  }

  // Needs at least one cell. Throws InputError for a cell given twice, for groups that overlap, for
  // an open group below the last age, and for a grid past the limits.
  Layer build(const TextFile& file, const std::string& population) const;

 private:
  struct Entry {
    double value;
    Range years;
    std::uint32_t line;
    std::int16_t age;
    std::int16_t age_width;  // 0 for the open group

    Range ages() const { return {age, age_width == 0 ? age : age + age_width - 1}; }
  };

  void lay_out_axes(const TextFile& file, Layer& layer) const;
  void fill(const TextFile& file, Layer& layer) const;
  [[noreturn]] void reject_repeat(const TextFile& file, const Entry& repeat) const;

  Sex sex_;
  Measure measure_;
  std::vector<Entry> entries_;
};

}  // namespace marzipan::io
