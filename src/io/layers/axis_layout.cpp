#include "io/layers/axis_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "io/limits.hpp"

namespace marzipan::io {

std::string spell(Range label) {
  return label.size() == 1 ? std::to_string(label.first)
                           : fmt::format("{}-{}", label.first, label.last);
}

void AxisLayout::insert(Range label, std::size_t line) {
  const Mark mark{label, line};
  at_ = marks_.try_emplace(label.first, mark).first;
  if (at_->second.label != label) reject_overlap(at_->second, mark);
}

void AxisLayout::check() const {
  std::size_t below = 0;
  const Mark* previous = nullptr;
  for (const auto& [first, mark] : marks_) {
    if (previous != nullptr && first <= previous->label.last) reject_overlap(*previous, mark);
    if (previous != nullptr && first - previous->label.last - 1 > kLongestGap) {
      if (2 * below < marks_.size()) reject_stray(*previous, mark);
      reject_stray(mark, *previous);
    }
    previous = &mark;
    ++below;
  }
}

bool AxisLayout::looks_like_lower_bounds() const {
  constexpr int kUsualWidth = 5;
  constexpr int kFewestSteps = 3;
  const Range all = range();
  const int steps = static_cast<int>(marks_.size()) - 1;
  if (has_groups() || steps + 1 == all.size()) return false;

  // The first five ages are often split in their own way.
  const bool goes_in_fives = std::ranges::all_of(marks_, [](const auto& mark) {
    return mark.first < kUsualWidth || mark.first % kUsualWidth == 0;
  });
  if (goes_in_fives && all.size() > kUsualWidth && (all.last > kUsualWidth || steps <= 2)) {
    return true;
  }
  const auto are_adjacent = [](const auto& a, const auto& b) {
    return a.first > 0 && a.first + 1 == b.first;
  };
  return steps >= kFewestSteps && std::ranges::adjacent_find(marks_, are_adjacent) == marks_.end();
}

void AxisLayout::widen_to_groups(bool last_is_open) {
  int width = 1;
  for (auto mark = marks_.begin(); mark != marks_.end(); ++mark) {
    if (const auto next = std::next(mark); next != marks_.end()) {
      width = next->first - mark->first;
    } else if (last_is_open) {
      width = 1;
    }
    mark->second.label.last = std::min(mark->first + width - 1, kOldestAge);
  }
}

std::vector<Range> AxisLayout::groups() const {
  std::vector<Range> groups;
  if (!has_groups()) return groups;
  for (const auto& [first, mark] : marks_) {
    if (!groups.empty() && groups.back().last + 1 < first) {
      groups.push_back({groups.back().last + 1, first - 1});
    }
    groups.push_back(mark.label);
  }
  return groups;
}

std::size_t AxisLayout::line_of_ends() const {
  return std::max(marks_.begin()->second.line, marks_.rbegin()->second.line);
}

bool AxisLayout::has_groups() const {
  return std::ranges::any_of(marks_, [](const auto& mark) { return mark.second.label.size() > 1; });
}

void AxisLayout::reject_overlap(const Mark& a, const Mark& b) const {
  const auto& [early, late] = std::minmax(a, b, [](auto& x, auto& y) { return x.line < y.line; });
  file_->fail(late.line, fmt::format("{0} {1} overlaps {0} {2} on line {3}; use the same groups "
                                     "throughout, and leave out subtotals",
                                     name_, spell(late.label), spell(early.label), early.line));
}

void AxisLayout::reject_stray(const Mark& stray, const Mark& nearest) const {
  file_->fail(stray.line,
              fmt::format("{0} {1} lies more than {2} from the next {0}, {3}; correct it, or "
                          "remove the row if it is a code for an unknown {0}",
                          name_, spell(stray.label), kLongestGap, spell(nearest.label)));
}

}  // namespace marzipan::io
