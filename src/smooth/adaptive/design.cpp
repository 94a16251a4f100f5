#include "smooth/adaptive/design.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

namespace marzipan::adaptive {

void Design::assemble(const std::vector<Sum>& groups) {
  groups_ = groups;
  for (std::size_t cell = 0; cell < grid_.size(); ++cell) {
    Sum row;
    Sum& noise = noise_.emplace_back();
    for (const auto& term : terms_) {
      const Sum effect = term->effect(cell);
      std::ranges::copy(effect, std::back_inserter(row));
      if (term->is_noise()) std::ranges::copy(effect, std::back_inserter(noise));
    }
    rows_.add(row);
  }
  for (const Sum& group : groups) {
    std::map<int, double> values;
    for (const auto& [cell, weight] : group) {
      for (const auto& [unknown, value] : rows_[cell]) values[unknown] += weight * value;
    }
    Sum row;
    for (const auto& [unknown, value] : values) row.push_back({unknown, value});
    rows_.add(row);
  }
  for (const auto& term : terms_) term->add_steps(*this);
}

int Design::new_unknowns(int count) {
  return std::exchange(rows_.unknowns, rows_.unknowns + count);
}

int Design::new_family(Family family) {
  families_.push_back(std::move(family));
  return static_cast<int>(families_.size()) - 1;
}

int Design::new_ridges(RidgeSet set) {
  return std::exchange(ridges_, ridges_ + ridge_sets_.emplace_back(std::move(set)).count);
}

void Design::add_step(const Sum& row, const Step& step) {
  rows_.add(row);
  steps_.push_back(step);
}

Sum Design::ridge_effect(RidgeKind kind, std::size_t cell) const {
  Sum sum;
  for (const auto& term : terms_)
    std::ranges::copy(term->ridge_effect(kind, cell), std::back_inserter(sum));
  return sum;
}

Sum Design::grain(std::size_t cell) const {
  Sum sum;
  for (const auto& term : terms_) {
    if (term->is_grain()) std::ranges::copy(term->effect(cell), std::back_inserter(sum));
  }
  return sum;
}

}  // namespace marzipan::adaptive
