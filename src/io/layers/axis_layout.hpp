#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/text_file.hpp"
#include "marzipan/surface.hpp"

namespace marzipan::io {

// Works out one axis of a grid from the labels, single or grouped, that a file has along it.
class AxisLayout {
 public:
  // `name` is "age" or "year".
  AxisLayout(const TextFile& file, std::string_view name) : file_(&file), name_(name) {}
  AxisLayout(const AxisLayout&) = delete;
  AxisLayout& operator=(const AxisLayout&) = delete;
  ~AxisLayout() = default;

  void add(Range label, std::size_t line) {
    // Rows mostly repeat the label before them or move on to the next, which saves a search.
    if (at_ != marks_.end() && at_->second.label == label) return;
    if (at_ != marks_.end() && ++at_ != marks_.end() && at_->second.label == label) return;
    insert(label, line);
  }

  // Throws InputError for labels that overlap, and for one that lies far from the rest.
  void check() const;

  // As with 0, 1, 5, 10 and so on.
  bool looks_like_lower_bounds() const;

  // Each label then reaches to the next. A closed last one is as wide as the one before it.
  void widen_to_groups(bool last_is_open);

  Range range() const { return {marks_.begin()->first, marks_.rbegin()->second.label.last}; }

  // Empty if all labels are single. A stretch with no label becomes a group of its own.
  std::vector<Range> groups() const;

  // The line by which both ends of the axis have appeared.
  std::size_t line_of_ends() const;

 private:
  struct Mark {
    Range label;
    std::size_t line;  // where it first stands
  };
  using Marks = std::map<int, Mark>;

  void insert(Range label, std::size_t line);
  bool has_groups() const;
  [[noreturn]] void reject_overlap(const Mark& a, const Mark& b) const;
  [[noreturn]] void reject_stray(const Mark& stray, const Mark& nearest) const;

  const TextFile* file_;
  std::string_view name_;
  Marks marks_;
  Marks::const_iterator at_ = marks_.end();
};

// "5" or "5-9".
std::string spell(Range label);

// The number of groups along an axis, or else of its single ages or years.
inline std::size_t count_steps(Range axis, const std::vector<Range>& groups) {
  return groups.empty() ? static_cast<std::size_t>(axis.size()) : groups.size();
}

}  // namespace marzipan::io
