#include "io/layers/labels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

namespace marzipan::io {
namespace {

using Intervals = std::set<std::pair<int, int>>;  // the first and last of each

bool is_known(const Entry& entry) { return !std::isnan(entry.value); }

Intervals closed_ages(const std::vector<Entry>& entries) {
  Intervals labels;
  for (const Entry& entry : entries) {
    if (!entry.is_open()) labels.emplace(entry.ages().first, entry.ages().last);
  }
  return labels;
}

// In 0-1, 1-2, 2-3, each ends where the next starts, and so stops short of that age.
bool part_touching_ages(std::vector<Entry>& entries) {
  Intervals labels = closed_ages(entries);
  for (const Entry& entry : entries) {
    if (entry.is_open() && entry.age != kUnstatedAge) labels.emplace(entry.age, entry.age);
  }
  int touching = 0;
  for (auto label = labels.begin(); label != labels.end() && std::next(label) != labels.end();
       ++label) {
    const int next = std::next(label)->first;
    if (next == label->first || (label->second > label->first && label->second != next))
      return false;
    touching += label->second == next ? 1 : 0;
  }
  if (touching == 0) return false;
  for (Entry& entry : entries) {
    if (entry.age_width > 1) --entry.age_width;
  }
  return true;
}

// Those that narrower labels fill without a break.
Intervals sums_among(const Intervals& labels) {
  constexpr std::size_t kMostLabels = 2000;
  Intervals sums;
  if (labels.size() > kMostLabels) return sums;
  for (const auto& [first, last] : labels) {
    int next = first;
    for (auto part = labels.lower_bound({next, next});
         part != labels.end() && part->first == next && part->second <= last &&
         *part != std::pair(first, last);
         part = labels.lower_bound({next, next}))
      next = part->second + 1;
    if (next == last + 1) sums.emplace(first, last);
  }
  return sums;
}

// A sum is kept, and so refused, where it is all that a year or an age has. Returns whether any
// went.
bool drop_subtotals(std::vector<Entry>& entries, const Intervals& labels, bool of_ages) {
  const Intervals sums = sums_among(labels);
  if (sums.empty()) return false;
  const auto is_sum = [&](const Entry& entry) {
    const Range label = of_ages ? entry.ages() : entry.years;
    return !(of_ages && entry.is_open()) && sums.contains({label.first, label.last});
  };
  std::set<std::pair<int, int>> parts;
  for (const Entry& entry : entries) {
    if (!is_sum(entry)) parts.emplace(entry.years.first, entry.age);
  }
  return 0 < std::erase_if(entries, [&](const Entry& entry) {
           return is_sum(entry) &&
                  (!is_known(entry) || parts.contains({entry.years.first, entry.age}));
         });
}

// The entries of one year, in the order of age.
class Year {
 public:
  explicit Year(std::span<const Entry> entries) {
    for (const Entry& entry : entries) (entry.is_open() ? open_ : closed_).push_back(entry);
  }

  // Eurostat lists every age to 99, and leaves empty those that a country's open group covers.
  void number_open_group(const TextFile& file) {
    constexpr int kOld = 80;
    if (open_.empty() || open_.front().age != kUnstatedAge) return;
    if (closed_.empty())
      file.fail(open_.front().line,
                "the open group has no age, nor any ages before it; give one, as in 85+");
    const auto last = std::find_if(closed_.rbegin(), closed_.rend(), is_known);
    const int after_known = last == closed_.rend() ? 0 : last->ages().last + 1;
    const int age = after_known >= kOld ? after_known : closed_.back().ages().last + 1;
    open_.front().age = static_cast<std::int16_t>(std::min(age, kOldestAge));
    std::ranges::stable_sort(open_, {}, &Entry::age);
  }

  // Leaves one open group, where the others are sums of it and of closed ages, or have no number.
  // Returns whether a subtotal went.
  bool choose_open_group(bool are_counts) {
    bool had_sum = false;
    if (open_.empty()) return had_sum;
    const Entry oldest = open_.back();
    std::erase_if(open_, std::not_fn(is_known));
    if (open_.empty()) open_ = {oldest};
    while (open_.size() > 1 && !std::isnan(sum(open_[0].age, open_[1].age))) {
      had_sum = true;
      open_.erase(open_.begin());
    }
    const Entry group = open_.front();
    const auto is_above = [&](const Entry& entry) { return entry.age >= group.age; };
    if (open_.size() > 1) return had_sum;
    if (std::ranges::none_of(closed_, [&](const Entry& e) { return is_above(e) && is_known(e); })) {
      std::erase_if(closed_, is_above);
    } else if (const double parts = sum(group.age, closed_.back().ages().last + 1);
               !is_known(group) || (are_counts && std::abs(parts - group.value) <= 1e-6 * parts)) {
      open_.clear();
      had_sum = is_known(group) || had_sum;
    }
    return had_sum;
  }

  const Entry* open_group() const { return open_.size() == 1 ? &open_.front() : nullptr; }
  void move_open_group(int age) { open_.front().age = static_cast<std::int16_t>(age); }

  void append_to(std::vector<Entry>& entries) const {
    entries.insert(entries.end(), closed_.begin(), closed_.end());
    entries.insert(entries.end(), open_.begin(), open_.end());
  }

 private:
  // Of the closed ages from the first to just before the second; missing unless they fill that.
  double sum(int from, int until) const {
    double total = 0;
    for (auto entry = std::ranges::lower_bound(closed_, from, {}, &Entry::age);
         entry != closed_.end() && entry->age == from && from < until; ++entry) {
      total += entry->value;
      from += entry->age_width;
    }
    return from == until ? total : kMissing;
  }

  std::vector<Entry> closed_;
  std::vector<Entry> open_;
};

}  // namespace

bool has_plain_labels(std::span<const Entry> entries) {
  int oldest_closed = -1;
  std::optional<int> open;
  for (const Entry& entry : entries) {
    if (entry.age_width > 1 || entry.years.size() > 1) return false;
    if (entry.is_open() && open.value_or(entry.age) != entry.age) return false;
    if (entry.is_open()) open = entry.age;
    if (!entry.is_open()) oldest_closed = std::max<int>(oldest_closed, entry.age);
  }
  return !open || *open > oldest_closed;
}

std::map<int, int> settle_labels(const TextFile& file, Measure measure, std::vector<Entry>& entries,
                                 std::vector<std::string>& notes) {
  const std::string name = file.path.string();
  if (part_touching_ages(entries))
    notes.push_back(
        name + ": each age interval ends where the next starts, so it stops short of that age");
  Intervals periods;
  for (const Entry& entry : entries) periods.emplace(entry.years.first, entry.years.last);
  bool had_sums = drop_subtotals(entries, periods, false);
  had_sums |= drop_subtotals(entries, closed_ages(entries), true);

  std::vector<Year> years;
  int top = 0;
  for (auto first = entries.begin(); first != entries.end();) {
    const auto end = std::find_if(first, entries.end(),
                                  [&](const Entry& entry) { return entry.years != first->years; });
    Year& year = years.emplace_back(std::span(first, end));
    year.number_open_group(file);
    had_sums |= year.choose_open_group(measure == Measure::deaths || measure == Measure::exposure);
    if (year.open_group() != nullptr) top = std::max<int>(top, year.open_group()->age);
    first = end;
  }
  if (had_sums)
    notes.push_back(name + ": subtotals of ages or years are passed over, for their parts");

  std::set<int> starts;
  entries.clear();
  for (const Year& year : years) year.append_to(entries);
  for (const auto& [first, last] : closed_ages(entries)) starts.insert(first);
  std::map<int, int> younger;
  entries.clear();
  for (Year& year : years) {
    const Entry* group = year.open_group();
    if (group != nullptr && group->age < top && starts.contains(group->age)) {
      younger[group->years.first] = group->age;
      year.move_open_group(top);
    }
    year.append_to(entries);
  }
  return younger;
}

}  // namespace marzipan::io
