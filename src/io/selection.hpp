#pragma once

#include <set>
#include <string>
#include <string_view>
#include <utility>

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

  [[noreturn]] void fail_as_empty() const;

 private:
  ReadOptions options_;
  std::set<std::string> populations_;
  std::set<Sex> sexes_;
};

}  // namespace marzipan::io
