// A graduation as columns, as JSON, and as a summary.
#pragma once

#include "graduate/tests_of_fit.hpp"
#include "io/sheet.hpp"

namespace marzipan::cli {

struct Graduated {
  Surface source;  // before its years were pooled
  graduate::Options options;
  graduate::Table table;
  graduate::Graduation graduation;
  std::optional<graduate::TestsOfFit> tests;
  std::vector<double> other_ages;  // at which to evaluate a spline
};

// Its details are the line that --json prints.
io::Sheet sheet_of(const Graduated& result);

void print_summary(const Graduated& result);

}  // namespace marzipan::cli
