#pragma once

// What a study file asks for.

#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "marzipan/fit.hpp"
#include "options/option.hpp"
#include "simulate/simulate.hpp"

namespace marzipan::study {

// A value, and the line of the study file that gives it.
template <class T>
struct Placed {
  T value;
  std::size_t line = 0;
};

struct Window {
  std::optional<Range> ages;
  std::optional<Range> years;
  std::vector<std::string> methods;  // by default, the study's
};

// Each recipe is drawn `replicates` times, and scored against its truth.
struct Simulations {
  std::vector<simulation::Recipe> recipes;
  int replicates = 1;
};

// Each window is forecast from each origin, for each horizon, and scored on the years that there
// are.
struct Backtest {
  std::optional<int> first_year;  // by default, the window's
  std::vector<int> origins;
  std::vector<int> horizons{15};
};

struct Study {
  std::filesystem::path path;
  std::vector<Placed<std::filesystem::path>> inputs;
  Placed<Simulations> simulations;               // in place of inputs
  std::vector<Placed<std::string>> populations;  // by default, all
  std::vector<Placed<Sex>> sexes;                // by default, female and male where present
  std::vector<Placed<Window>> windows{{}};
  std::vector<std::string> methods{"marcip1"};
  std::vector<Weights> weights{Weights::none};
  Placed<FoldSource> folds;
  std::optional<double>
      split;  // in place of folds: the share of the deaths to fit, scoring on the rest
  std::optional<Backtest> backtest;  // in place of folds; the methods are then those of forecasts
  std::uint64_t seed = 1;
  Settings settings;
  ValidationOptions validation;
  std::set<std::string> keys;  // those that the file has

  // The options that are declared to be a study's keys. They set the two structs above.
  std::vector<options::Option> declared_keys();

  // Throws InputError, with the file and line before `problem`.
  [[noreturn]] void fail(std::size_t line, std::string_view problem) const;
};

// Throws InputError for anything that is wrong without a look at the data. Any `input`
// stands in for those that the file names.
Study read_study(const std::filesystem::path& path, const std::filesystem::path& input = {});

}  // namespace marzipan::study
