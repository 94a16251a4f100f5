#pragma once

// Gathers a table's numbers by population, sex and measure, and makes layers of them.

#include <map>
#include <string>

#include "io/layers/layer.hpp"

namespace marzipan::io {

// One measure of one population and sex, for one value of the keys that are summed over.
struct Series {
  LayerBuilder cells;
  LayerBuilder expectancies = cells;
  bool has_numbers = false;
};

class SeriesSet {
 public:
  // The reference stays good.
  Series& at(const std::string& population, Sex sex, Measure held, const std::string& summand);

  // Of rates, q(x) and l(x), it keeps the best. Throws InputError for a sum of rates.
  std::vector<Layer> layers(const TextFile& file) &&;

 private:
  using Summands = std::map<std::string, Series>;
  using Group = std::map<Measure, Summands>;
  std::map<std::pair<std::string, Sex>, Group> groups_;
};

}  // namespace marzipan::io
