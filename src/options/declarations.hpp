#pragma once

// The options of each job. They refer to the fields of what they are given, which must outlive
// them.

#include "marzipan/marzipan.hpp"
#include "options/option.hpp"

namespace marzipan::options {

// In reading.cpp.
Group selection(ReadOptions& options);
Group layout(ReadOptions& options);
Option exposure(ReadOptions& options);

// In surfaces.cpp.
Option threads(int& count);
Option seed(std::uint64_t& value);
Group model(Settings& settings);
Group computing(Settings& settings);
Group validation(ValidationOptions& options);
Group recipe(simulation::Recipe& recipe);
Group sweep(SweepOptions& options);

// In tables.cpp.
Groups graduation(graduation::Options& options);
Group bias(graduation::BiasOptions& options);
Group life_table(lifetable::Options& options);

// In forecasts.cpp.
struct PathsRequest {
  std::optional<int> count;
  std::filesystem::path output;
  std::uint64_t seed = 1;

  void check() const;  // throws InputError if it is half made
};

Groups forecast(forecasting::Options& options);
Group paths(PathsRequest& request);

}  // namespace marzipan::options
