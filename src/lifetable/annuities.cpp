#include "lifetable/annuities.hpp"

#include <algorithm>
#include <cmath>

namespace marzipan::lifetable {

// Back from the end, a(x) = 1 + v p(x) a(x + 1), and A(x) = 1 - (1 - v) a(x). A group's years each
// have the same p, as do all those of the open group.
void add_annuities(double interest, std::vector<LifeRow>& rows) {
  const double v = 1 / (1 + interest);
  const double m = rows.back().mx;
  const double last_p = std::max((1 - m / 2) / (1 + m / 2), 0.0);
  double annuity = v * last_p < 1 ? 1 / (1 - v * last_p) : kMissing;
  for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
    const int years = row == rows.rbegin() ? 0 : row->ages.size();
    for (int year = 0; year < years; ++year)
      annuity = 1 + v * std::pow(1 - row->qx, 1.0 / years) * annuity;
    row->annuity_due = annuity;
    row->assurance = 1 - (1 - v) * annuity;
  }
}

}  // namespace marzipan::lifetable
