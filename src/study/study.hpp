#pragma once

// What a study file asks for.

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "marzipan/cross_validate.hpp"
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
  std::vector<simulate::Recipe> recipes;
  int replicates = 1;
};

// Folds from the file if there is one, else the lattice if set, else `count` at random.
struct FoldSource {
  int count = 20;
  bool lattice = false;
  std::filesystem::path file = {};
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
  Tuning tuning = Tuning::nested;
  std::uint64_t seed = 1;
  std::string solver = "auto";
  std::optional<Safeguards> safeguards;  // these two have the defaults of Settings
  std::optional<Search> search;

  // Throws InputError, with the file and line before `problem`.
  [[noreturn]] void fail(std::size_t line, std::string_view problem) const;
};

// Throws InputError for anything that is wrong without a look at the data. Any `input`
// stands in for those that the file names.
Study read_study(const std::filesystem::path& path, const std::filesystem::path& input = {});

}  // namespace marzipan::study
