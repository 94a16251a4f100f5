#pragma once

// Making datasets.

#include <algorithm>
#include <array>

#include "marzipan/dataset.hpp"

namespace marzipan {

// What the scores of a back-test have, beside those of any study.
inline constexpr std::array kBacktestScores{"origin", "horizon", "mae_life_expectancy", "cover80",
                                            "cover95"};

// A result with no parts yet.
Dataset result_from(const Dataset& source, std::string kind, std::string settings);

// A column of an enumeration that runs from 0 to `last`. Files hold those numbers.
template <class Enum>
Column coded(std::string name, const std::vector<Enum>& values, Enum last) {
  Column column{std::move(name), std::vector<double>(values.size()), true};
  std::ranges::transform(values, column.values.begin(),
                         [](Enum value) { return static_cast<int>(value); });
  for (int code = 0; code <= static_cast<int>(last); ++code)
    column.labels.emplace_back(to_string(static_cast<Enum>(code)));
  return column;
}

}  // namespace marzipan
