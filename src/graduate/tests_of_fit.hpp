#pragma once

// The tests that an actuary makes of a graduation, over the ages that have deaths, an exposure and
// a fit.

#include <array>

#include "graduate/graduate.hpp"

namespace marzipan::graduation {

struct Test {
  double statistic = kMissing;
  double p_value = kMissing;
};

struct TestsOfFit {
  int ages = 0;
  int sparse_ages = 0;  // with under five expected deaths, where the tests are rough
  double freedom = 0;   // left to the residuals
  std::vector<double>
      deviations;  // (actual - expected) / its standard deviation, at each age of the table

  Test chi_square;
  Test deviance;
  std::array<int, 8> histogram{};  // of the deviations, parted at -3, -2, ..., 3
  Test normality;                  // chi-square of that, with each tail beyond 1 as one class
  Test signs;                      // the number of positive deviations; two-sided
  Test runs;                       // the number of groups of them; too few is the failure (Stevens)
  Test cumulative;                 // the standardised sum of deviations; two-sided
  Test serial;                     // their correlation at lag 1; too high is the failure
};

struct NamedTest {
  const char* key;  // in JSON
  const char* title;
  Test TestsOfFit::*test;
};

inline constexpr std::array kTests{
    NamedTest{"chi_square", "chi-square", &TestsOfFit::chi_square},
    NamedTest{"deviance", "deviance", &TestsOfFit::deviance},
    NamedTest{"standardised_deviations", "standardised deviations", &TestsOfFit::normality},
    NamedTest{"signs", "positive signs", &TestsOfFit::signs},
    NamedTest{"runs", "runs of positive signs", &TestsOfFit::runs},
    NamedTest{"cumulative_deviations", "cumulative deviation", &TestsOfFit::cumulative},
    NamedTest{"serial_correlation", "serial correlation", &TestsOfFit::serial}};

// Deaths and exposures are first divided by `population_factor`, to see how a smaller population
// would fare. Nothing, for a table of rates alone.
std::optional<TestsOfFit> test_fit(const Table& table, const Graduation& graduation,
                                   double population_factor = 1);

}  // namespace marzipan::graduation
