#pragma once

// One life table, from central death rates.

#include <array>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "marzipan/life_tables.hpp"

namespace marzipan::lifetable {

// Where a rate comes from. Files hold these numbers.
enum class Origin { observed, fitted, crude, adjusted, bridged, projected, kannisto, none };

// An age, or a group of ages, and its rate.
struct AgeRate {
  Range ages;
  double rate = 0;
  Origin origin = Origin::observed;

  // Only where the rate was counted.
  double deaths = kMissing;
  double exposure = kMissing;
  double other_sex_deaths = kMissing;

  // The sampling error of the log rate: a part of its own, and parts that it shares with other
  // ages, from the level and the slope of the old ages' curve and from the open group's deaths.
  double own_error = 0;
  std::array<double, 3> shared_errors{};

  double middle() const { return (ages.first + ages.last + 1) / 2.0; }
};

struct LifeRow {
  Range ages;
  double mx = 0;
  double qx = 0;
  double ax = 0;  // years lived in the interval by those who die there
  double lx = 0;  // out of 100,000
  double dx = 0;
  double lived = 0;        // Lx
  double lived_after = 0;  // Tx
  double ex = 0;
  Origin origin = Origin::none;
  double ex_lower = kMissing;
  double ex_upper = kMissing;
  double temporary_ex = kMissing;  // up to the end of the last row, where the table has no ex
  double annuity_due = kMissing;
  double assurance = kMissing;
  double annuity_lower = kMissing;
  double annuity_upper = kMissing;
};

// The last interval is open, and its rate must be above 0. ELT16's rules are for single ages, and
// take the infant's probability of death where births give one.
std::vector<LifeRow> life_table(std::span<const AgeRate> intervals, Sex sex, Rules rules,
                                std::optional<double> infant_q = {});

// The same where every interval is closed: temporary_ex stands in for ex, and there is no Tx.
std::vector<LifeRow> temporary_table(std::vector<AgeRate> intervals, Sex sex, Rules rules,
                                     std::optional<double> infant_q = {});

// The same survivors and years lived, in fewer rows: age 0, then groups that end at multiples of
// `width`.
std::vector<LifeRow> abridge(const std::vector<LifeRow>& rows, int width);

// Likewise, with the rows from this age as one open group.
void join_from(int age, std::vector<LifeRow>& rows);

// The rates whose table has these probabilities of death, by the HMD's rules. All the intervals are
// closed.
std::vector<double> rates_from(std::span<const Range> ages, std::span<const double> qx, Sex sex);

std::string_view to_string(Rules rules);
std::string_view to_string(OldAges rule);
std::string_view to_string(Origin origin);

}  // namespace marzipan::lifetable
