#pragma once

#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "marzipan/dataset.hpp"
#include "marzipan/read.hpp"

namespace marzipan::io {

// Tells readers which parts of the input to build. It remembers what they offered, so that it can
// say what the input holds when none of that was wanted.
class Selection {
 public:
  explicit Selection(ReadOptions options) : options_(std::move(options)) {}

  // `name` is the long name, such as "France, Total Population", where the input has one.
  bool wants_population(std::string_view code, std::string_view name = {});

  // Ask only about the sexes of a wanted population.
  bool wants_sex(Sex sex);

  // Returns the layers or surfaces that `read` makes of one file. If that file states no population
  // at all, it is wanted whichever was asked for; if no sex, it takes the one that was asked for.
  template <class Read>
  auto from_one_file(const Read& read) {
    file_ = {.is_open = true};
    auto parts = read();
    std::erase_if(parts, [&](const auto& part) { return is_stray(part.population, part.sex); });
    for (auto& part : parts) {
      if (part.sex == Sex::unstated && options_.sexes.size() == 1) part.sex = options_.sexes[0];
    }
    file_ = {};
    return parts;
  }

  [[noreturn]] void fail_as_empty() const;

 private:
  struct FileState {
    bool is_open = false;
    bool states_population = false;
    bool states_sex = false;
  };

  // Whether a part left blank what the rest of its file states, and so is not what was asked for.
  bool is_stray(std::string_view population, Sex sex) const;

  ReadOptions options_;
  FileState file_;
  bool population_is_found_ = false;
  std::set<std::string> populations_;
  std::set<Sex> sexes_;
};

// Of a dataset in memory, what would be read from its file.
std::vector<Part> wanted_parts(const Dataset& dataset, const ReadOptions& options,
                               Selection& selection);

}  // namespace marzipan::io
