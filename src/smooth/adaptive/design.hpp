#pragma once

// The prior of the adaptive model; docs/methods.md states it.
//
// A cell's log rate is a sum of terms, each linear in unknowns of its own. A term's prior is a list
// of steps: sums of its unknowns, such as the change of a slope from one age to the next, that are
// independent and normal about 0. So the whole model is one matrix R over the unknowns z. Its first
// rows give the levels of the blocks, which are the cells and any groups, and the rest are the
// steps.

#include <memory>
#include <string>
#include <vector>

#include "smooth/ridges.hpp"
#include "solve/problem.hpp"

namespace marzipan::adaptive {

using Sum = std::vector<solve::Term>;

// Steps that share a variance: ln variance = level - decay frequency, at the start.
struct Family {
  std::string name;  // as in sd_NAME. With none, the variance is known and is not estimated.
  double level = 0;
  double decay = 0;  // 0 for steps that have no frequency
};

// Ridges of one kind. Each has a factor of its own on the variances of these families, which is
// drawn towards 1 as if by `shrinkage` degrees of freedom.
struct RidgeSet {
  int count = 0;
  double shrinkage = 0;
  std::vector<int> families;
};

struct Step {
  int family = -1;       // with none it has no prior, and only links its unknowns in the factor
  double frequency = 0;  // of its wave, on a log scale
  int ridge = -1;        // counted through all the sets
  double scale = 1;      // a known factor of its variance
  double centre = 0;     // its mean
};

// Which model. A plain one has straight pieces in its drift, and one kind of noise at every age. It
// is what stored fits and journals that name no search were made with. A coarse one has half the
// waves, and no cohorts. A departure is from a surface that several populations share.
enum class Detail { full, plain, plain_coarse, departure, coarse_departure };

inline bool is_plain(Detail detail) {
  return detail == Detail::plain || detail == Detail::plain_coarse;
}
inline bool is_coarse(Detail detail) {
  return detail == Detail::plain_coarse || detail == Detail::coarse_departure;
}
inline bool is_departure(Detail detail) { return detail >= Detail::departure; }

// The finest parts would double the cost of a large surface, and gain it little.
inline bool is_large(const Grid& grid) { return grid.size() > 5000; }

class Design;

// One part of the log rate. Its constructor claims its unknowns, families and ridges from a Design.
class Term {
 public:
  virtual ~Term() = default;

  // What it adds to a cell's log rate, and how much of that is a ridge.
  virtual Sum effect(std::size_t cell) const = 0;
  virtual Sum ridge_effect(RidgeKind /*kind*/, std::size_t /*cell*/) const { return {}; }

  // Such a term counts among the period effects, but makes no year a ridge.
  virtual bool is_grain() const { return false; }

  // Such a term is in the counts as they were published, and not in the true rate.
  virtual bool is_noise() const { return false; }

  virtual void add_steps(Design& design) const = 0;
};

class Design {
 public:
  Design(const Grid& grid, Detail detail) : grid_(grid), detail_(detail) {}

  // The term with the years' ridges must come before any other that has ridges.
  template <class Kind>
  void add(const auto&... arguments) {
    terms_.push_back(std::make_unique<Kind>(*this, arguments...));
  }

  // Makes the rows, once all the terms are in. A group is a weighted sum of cells.
  void assemble(const std::vector<Sum>& groups);

  // For terms. The first three give the index of what is new.
  int new_unknowns(int count);
  int new_family(Family family);
  int new_ridges(RidgeSet set);
  void add_step(const Sum& row, const Step& step);

  const Grid& grid() const { return grid_; }
  Detail detail() const { return detail_; }
  int blocks() const { return rows_.size() - static_cast<int>(steps_.size()); }
  const std::vector<Sum>& groups() const { return groups_; }
  const solve::Rows& rows() const { return rows_; }
  const std::vector<Step>& steps() const { return steps_; }
  const std::vector<Family>& families() const { return families_; }
  const std::vector<RidgeSet>& ridge_sets() const { return ridge_sets_; }

  Sum ridge_effect(RidgeKind kind, std::size_t cell) const;
  Sum grain(std::size_t cell) const;
  const Sum& noise(std::size_t cell) const { return noise_[cell]; }

 private:
  Grid grid_;
  Detail detail_;
  std::vector<std::unique_ptr<Term>> terms_;
  std::vector<Sum> groups_;
  std::vector<Sum> noise_;  // by cell
  solve::Rows rows_;
  std::vector<Step> steps_;
  std::vector<Family> families_;
  std::vector<RidgeSet> ridge_sets_;
  int ridges_ = 0;
};

}  // namespace marzipan::adaptive
