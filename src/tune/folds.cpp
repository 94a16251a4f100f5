#include <fmt/format.h>

#include <boost/random/uniform_int_distribution.hpp>
#include <random>
#include <utility>

#include "marzipan/cross_validate.hpp"
#include "marzipan/error.hpp"

namespace marzipan {

Folds random_folds(const Grid& grid, int count, std::uint64_t seed) {
  if (count < 2 || std::cmp_greater(count, grid.size())) {
    throw InputError(fmt::format(
        "{} folds cannot be made: there must be at least 2, and no more than the window's {} cells",
        count, grid.size()));
  }
  Folds folds(grid.size());
  for (std::size_t cell = 0; cell < folds.size(); ++cell)
    folds[cell] = 1 + static_cast<int>(cell % count);

  // Fisher-Yates with Boost's distribution, since std::shuffle differs between standard libraries.
  std::mt19937_64 generator(seed);
  for (std::size_t last = folds.size() - 1; last > 0; --last) {
    const boost::random::uniform_int_distribution<std::uint64_t> pick(0, last);
    std::swap(folds[last], folds[pick(generator)]);
  }
  return folds;
}

Folds lattice_folds(const Grid& grid) {
  Folds folds;
  for (int i = 0; i < grid.ages.size(); ++i) {
    for (int j = 0; j < grid.years.size(); ++j) folds.push_back(1 + (i + 2 * j) % 5);
  }
  return folds;
}

}  // namespace marzipan
