#include "lifetable/life_table.hpp"

#include <algorithm>
#include <cmath>

namespace marzipan::lifetable {
namespace {

constexpr double kRadix = 100000;

// Andreev and Kingkade's; for both sexes together, the mean of the two.
double infant_a(double m, Sex sex) {
  const double female = m < 0.01724   ? 0.14903 - 2.05527 * m
                        : m < 0.06891 ? 0.04667 + 3.88089 * m
                                      : 0.31411;
  const double male = m < 0.0230    ? 0.14929 - 1.99545 * m
                      : m < 0.08307 ? 0.02832 + 3.26021 * m
                                    : 0.29915;
  return sex == Sex::female ? female : sex == Sex::male ? male : (female + male) / 2;
}

// Coale and Demeny's for ages 1 to 4, from the infants' rate.
double child_a(double infant_m, Sex sex) {
  const double m = std::min(infant_m, 0.107);
  const double female = 1.522 - 1.518 * m;
  const double male = 1.651 - 2.816 * m;
  return sex == Sex::female ? female : sex == Sex::male ? male : (female + male) / 2;
}

// For ages 0 to 4 as one group, in which infants are most of the dead: about what the HMD's single
// ages give at each level of the rate.
double under_five_a(double m) { return std::min(0.5 + 13 * m, 1.08); }

// How fast the log rate rises with age, from the closed intervals on either side.
double slope_at(std::span<const AgeRate> closed, std::size_t k) {
  constexpr double kUsual = 0.09;
  constexpr double kSteepest = 0.12;
  const AgeRate& before = closed[k > 0 ? k - 1 : k];
  const AgeRate& after = closed[k + 1 < closed.size() ? k + 1 : k];
  const double slope = std::log(after.rate / before.rate) / (after.middle() - before.middle());
  return std::isfinite(slope) ? std::clamp(slope, 0.0, kSteepest) : kUsual;
}

// That of a table of single ages whose log rate has this slope, and whose deaths over years lived
// in the group are m. Their level is found by iteration, as Keyfitz's is.
double group_a(int width, double m, double slope) {
  double level = m;
  double a = 0;
  for (int round = 0; round < 100; ++round) {
    double alive = 1;
    double dead = 0;
    double lived_by_the_dead = 0;
    for (int k = 0; k < width; ++k) {
      const double rate = std::min(level * std::exp(slope * (k + 0.5 - width / 2.0)), 2.0);
      const double dying = alive * rate / (1 + rate / 2);
      alive -= dying;
      dead += dying;
      lived_by_the_dead += dying * (k + 0.5);
    }
    a = lived_by_the_dead / dead;
    const double shortfall = m * (width * alive + lived_by_the_dead) / dead;
    if (std::abs(shortfall - 1) < 1e-12) break;
    level *= shortfall;
  }
  return a;
}

double years_lived_by_the_dead(std::span<const AgeRate> closed, std::size_t k, Sex sex) {
  const Range ages = closed[k].ages;
  const double m = closed[k].rate;
  if (ages == Range{0, 0}) return infant_a(m, sex);
  if (ages == Range{0, 4}) return under_five_a(m);
  if (ages == Range{1, 4}) return child_a(k > 0 && closed[0].rate > 0 ? closed[0].rate : 0, sex);
  return ages.size() > 1 && m > 0 ? group_a(ages.size(), m, slope_at(closed, k))
                                  : ages.size() / 2.0;
}

// Where the usual a would make q pass 1, everyone dies, and a = 1/m keeps the rate.
LifeRow hmd_row(const AgeRate& interval, double usual_a) {
  const Range ages = interval.ages;
  const double m = interval.rate;
  const double n = ages.size();
  if (usual_a * m >= 1) return {ages, m, 1, 1 / m};
  return {ages, m, n * m / (1 + (n - usual_a) * m), usual_a};
}

// McCutcheon's, for survivors that are quadratic over two ages: this and the one before, or at the
// start of the table or after infancy, the one after.
std::optional<double> elt16_q(std::span<const AgeRate> intervals, std::size_t k) {
  const int age = intervals[k].ages.first;
  const double m = intervals[k].rate;
  if (age == 0 || age > 100) return std::nullopt;
  if (age == 1 || k == 0) {
    const double next = intervals[k + 1].rate;
    return m * (1 + next / 2) / (1 + (7 * m + 5 * next) / 12 + m * next / 3);
  }
  const double before = intervals[k - 1].rate;
  return m * (1 - before / 2) / (1 + 5 * (m - before) / 12 - m * before / 6);
}

// With the a that keeps m = d/L. Rates too wild for the formula leave the row as it is.
void adopt(double q, LifeRow& row) {
  if (!(q > 0 && q < 1 && row.mx > 0)) return;
  const double a = 1 + 1 / row.mx - 1 / q;
  if (a >= 0 && a <= 1) row = {row.ages, row.mx, q, a};
}

double years_each(const LifeRow& row) { return row.ages.size() * (1 - row.qx) + row.ax * row.qx; }

std::vector<LifeRow> closed_rows(std::span<const AgeRate> intervals, Sex sex, Rules rules,
                                 std::optional<double> infant_q) {
  std::vector<LifeRow> rows;
  const auto closed = intervals.first(intervals.size() - 1);
  for (std::size_t k = 0; k < closed.size(); ++k) {
    LifeRow& row = rows.emplace_back(hmd_row(closed[k], years_lived_by_the_dead(closed, k, sex)));
    if (rules == Rules::hmd) continue;
    if (const auto q = elt16_q(intervals, k)) adopt(*q, row);
    if (row.ages.first == 0 && infant_q) row.qx = *infant_q;
  }
  return rows;
}

// Expectations go back from the end, so that they exist even at ages that no one reaches.
void complete(std::span<const AgeRate> intervals, std::vector<LifeRow>& rows) {
  double alive = kRadix;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    LifeRow& row = rows[k];
    row.origin = intervals[k].origin;
    row.lx = alive;
    row.dx = alive * row.qx;
    row.lived = alive * years_each(row);
    alive -= row.dx;
  }
  double expectation = 0;
  for (std::size_t left = rows.size(); left > 0; --left) {
    LifeRow& row = rows[left - 1];
    row.ex = expectation = years_each(row) + (1 - row.qx) * expectation;
    row.lived_after = row.lx * row.ex;
  }
}

// All that looks ahead from an age is the first row's.
LifeRow joined(std::span<const LifeRow> rows) {
  LifeRow group = rows.front();
  if (rows.size() == 1) return group;
  group.ages.last = rows.back().ages.last;
  double alive = 1;
  double lived_by_the_dead = 0;
  for (const LifeRow& row : rows) {
    lived_by_the_dead += alive * row.qx * (row.ages.first - group.ages.first + row.ax);
    alive *= 1 - row.qx;
    group.origin = std::max(group.origin, row.origin);
  }
  group.qx = 1 - alive;
  group.ax = group.qx > 0 ? lived_by_the_dead / group.qx : group.ages.size() / 2.0;
  group.mx = group.qx / years_each(group);
  group.dx = group.lx * group.qx;
  group.lived = group.lx * years_each(group);
  return group;
}

}  // namespace

std::vector<LifeRow> life_table(std::span<const AgeRate> intervals, Sex sex, Rules rules,
                                std::optional<double> infant_q) {
  std::vector<LifeRow> rows = closed_rows(intervals, sex, rules, infant_q);
  rows.push_back({intervals.back().ages, intervals.back().rate, 1, 1 / intervals.back().rate});
  complete(intervals, rows);
  return rows;
}

std::vector<LifeRow> temporary_table(std::vector<AgeRate> intervals, Sex sex, Rules rules,
                                     std::optional<double> infant_q) {
  intervals.push_back(intervals.back());  // ELT16's first row looks at the next
  std::vector<LifeRow> rows = closed_rows(intervals, sex, rules, infant_q);
  complete(intervals, rows);
  for (LifeRow& row : rows) {
    row.temporary_ex = row.ex;
    row.ex = row.lived_after = kMissing;
  }
  return rows;
}

std::vector<LifeRow> abridge(const std::vector<LifeRow>& rows, int width) {
  std::vector<LifeRow> groups;
  for (auto first = rows.begin(); first != rows.end();) {
    const auto next = std::find_if(first + 1, rows.end(), [&](const LifeRow& row) {
      return row.ages.first == 1 || row.ages.first % width == 0;
    });
    groups.push_back(joined({first, next}));
    first = next;
  }
  return groups;
}

void join_from(int age, std::vector<LifeRow>& rows) {
  const auto first =
      std::ranges::find_if(rows, [&](const LifeRow& row) { return row.ages.first >= age; });
  if (first == rows.end()) return;
  *first = joined({first, rows.end()});
  rows.erase(first + 1, rows.end());
}

// m = q / (n - (n - a) q), and a depends a little on m, so the two are found in turn.
std::vector<double> rates_from(std::span<const Range> ages, std::span<const double> qx, Sex sex) {
  constexpr int kRounds = 100;
  std::vector<AgeRate> intervals;
  for (const Range each : ages) intervals.push_back({each});
  std::vector<double> rates(ages.size());
  for (int round = 0; round < kRounds; ++round) {
    for (std::size_t k = 0; k < ages.size(); ++k) {
      const double n = ages[k].size();
      const double a = years_lived_by_the_dead(intervals, k, sex);
      rates[k] = intervals[k].rate = qx[k] / (n - (n - a) * qx[k]);
    }
  }
  return rates;
}

std::string_view to_string(Rules rules) { return rules == Rules::hmd ? "hmd" : "elt16"; }

std::string_view to_string(OldAges rule) {
  return rule == OldAges::kannisto ? "kannisto" : "observed";
}

std::string_view to_string(Origin origin) {
  constexpr std::array kNames{"observed", "fitted",    "crude",    "adjusted",
                              "bridged",  "projected", "kannisto", "none"};
  return kNames.at(static_cast<std::size_t>(origin));
}

}  // namespace marzipan::lifetable
