#pragma once

// The prior of the adaptive model; docs/methods.md states it.
//
// A cell's log rate is a sum of terms, each linear in unknowns of its own. A term's prior is a list
// of steps: sums of its unknowns, such as the change of a slope from one age to the next, that are
// independent and normal about 0. So the whole model is one matrix R over the unknowns z. Its first
// rows give the cells' log rates, and the rest are the steps.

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
};

class Design;

// One part of the log rate. Its constructor claims its unknowns, families and ridges from a Design.
class Term {
 public:
  virtual ~Term() = default;

  // What it adds to a cell's log rate, and how much of that is a ridge.
  virtual Sum effect(std::size_t cell) const = 0;
  virtual Sum ridge_effect(RidgeKind /*kind*/, std::size_t /*cell*/) const { return {}; }

  virtual void add_steps(Design& design) const = 0;
};

class Design {
 public:
  explicit Design(const Grid& grid) : grid_(grid) {}

  // The term with the years' ridges must come before any other that has ridges.
  template <class Kind>
  void add(auto... arguments) {
    terms_.push_back(std::make_unique<Kind>(*this, arguments...));
  }

  // Makes the rows, once all the terms are in.
  void assemble();

  // For terms. The first three give the index of what is new.
  int new_unknowns(int count);
  int new_family(Family family);
  int new_ridges(RidgeSet set);
  void add_step(const Sum& row, const Step& step);

  const Grid& grid() const { return grid_; }
  const solve::Rows& rows() const { return rows_; }
  const std::vector<Step>& steps() const { return steps_; }
  const std::vector<Family>& families() const { return families_; }
  const std::vector<RidgeSet>& ridge_sets() const { return ridge_sets_; }

  Sum ridge_effect(RidgeKind kind, std::size_t cell) const;

 private:
  Grid grid_;
  std::vector<std::unique_ptr<Term>> terms_;
  solve::Rows rows_;
  std::vector<Step> steps_;
  std::vector<Family> families_;
  std::vector<RidgeSet> ridge_sets_;
  int ridges_ = 0;
};

}  // namespace marzipan::adaptive
