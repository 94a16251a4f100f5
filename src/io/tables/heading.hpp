#pragma once

#include <optional>
#include <string>

#include "io/layers/layer.hpp"

namespace marzipan::io {

// What is known of a table from outside it: the user's word, then its title, then the file's name.
struct Heading {
  const TextFile* file;
  std::optional<Measure> holds;
  std::string title = {};

  // Throws InputError, asking for `holds`, unless it is unmistakable.
  Measure measure() const;

  Sex sex_in_title() const;
  Sex sex() const;  // or else in the name
  Timing timing() const;
};

}  // namespace marzipan::io
