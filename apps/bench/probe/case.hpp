#pragma once

#include <vector>

#include "request.hpp"
#include "smooth/median/model.hpp"

namespace marzipan::bench {

// The program's own flags, so that one list of words names a problem to both.
struct CaseOptions {
  cli::Request input;
  Settings settings;
  int folds = 0;
};

options::Groups case_flags(CaseOptions& options);

// The L1 problem of one surface, with every penalty and ridge given.
class Case {
 public:
  explicit Case(const CaseOptions& options);
  Case(const Surface& surface, const Settings& settings, int folds = 0);

  const solve::Rows& rows() const { return model_.rows(); }

  // With no folds, that of all the cells. Otherwise the folds are held out in turn, as `cv` does.
  solve::Problem problem(std::size_t index = 0) const;

 private:
  std::vector<std::string> warnings_;
  Observations cells_;
  median::Model model_;
  median::Penalties penalties_{};
  Weights weights_;
  int fold_count_;
  Folds folds_;
};

}  // namespace marzipan::bench
