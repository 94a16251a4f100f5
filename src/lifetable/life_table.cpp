#include "lifetable/life_table.hpp"

#include <algorithm>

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

// Where the usual a would make q pass 1, everyone dies, and a = 1/m keeps the rate.
LifeRow hmd_row(const AgeRate& interval, Sex sex) {
  const auto [ages, m] = interval;
  const double width = ages.size();
  const double usual = ages == Range{0, 0} ? infant_a(m, sex) : width / 2;
  if (usual * m >= 1) return {ages, m, 1, 1 / m};
  return {ages, m, width * m / (1 + (width - usual) * m), usual};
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

// Expectations go back from the end, so that they exist even at ages that no one reaches.
void complete(std::vector<LifeRow>& rows) {
  const auto years_each = [](const LifeRow& row) {
    return row.ages.size() * (1 - row.qx) + row.ax * row.qx;
  };
  double alive = kRadix;
  for (LifeRow& row : rows) {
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

LifeRow joined(std::span<const LifeRow> rows) {
  double alive = 1;
  double lived_by_the_dead = 0;
  const Range ages{rows.front().ages.first, rows.back().ages.last};
  for (const LifeRow& row : rows) {
    lived_by_the_dead += alive * row.qx * (row.ages.first - ages.first + row.ax);
    alive *= 1 - row.qx;
  }
  const double q = 1 - alive;
  return {ages, q / (ages.size() * alive + lived_by_the_dead), q,
          q > 0 ? lived_by_the_dead / q : ages.size() / 2.0};
}

}  // namespace

std::vector<LifeRow> life_table(std::span<const AgeRate> intervals, Sex sex, Rules rules,
                                std::optional<double> infant_q) {
  std::vector<LifeRow> rows;
  for (std::size_t k = 0; k + 1 < intervals.size(); ++k) {
    LifeRow& row = rows.emplace_back(hmd_row(intervals[k], sex));
    if (rules == Rules::hmd) continue;
    if (const auto q = elt16_q(intervals, k)) adopt(*q, row);
    if (row.ages.first == 0 && infant_q) row.qx = *infant_q;
  }
  rows.push_back({intervals.back().ages, intervals.back().rate, 1, 1 / intervals.back().rate});
  complete(rows);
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
  complete(groups);
  return groups;
}

std::string_view to_string(Rules rules) { return rules == Rules::hmd ? "hmd" : "elt16"; }

}  // namespace marzipan::lifetable
