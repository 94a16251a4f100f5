#include "smooth/adaptive/layer.hpp"

#include <fmt/format.h>

#include <set>

#include "core/surface.hpp"
#include "marzipan/error.hpp"
#include "smooth/ridges.hpp"
#include "smooth/safeguards/shocks.hpp"
#include "smooth/standard.hpp"

namespace marzipan::adaptive {
namespace {

constexpr int kFewestRounds = 6;
constexpr int kUsualRounds = 12;
constexpr int kMostRounds = 100;
constexpr double kStride = 1.5;  // the plain fixed point creeps
constexpr std::size_t kMostCells = 50'000;

}  // namespace

Layer::Layer(const Blocks& blocks, Detail detail, std::vector<Datum> data, int threads,
             const Grain& grain)
    : design(design_for(blocks, detail, grain)),
      gaussian(design.rows(), threads),
      likelihood(blocks, std::move(data)),
      point(Posterior::start(design, likelihood, standard_log_rates(blocks.grid()))),
      posterior(design, gaussian, likelihood, point) {}

void check_size(const Grid& grid) {
  if (grid.size() <= kMostCells) return;
  throw InputError(
      fmt::format("adaptive takes up to {} cells, and there are {}; choose a smaller window, "
                  "or use [[method]] marcip1",
                  kMostCells, grid.size()));
}

std::vector<bool> allowed_ridges(const Grid& grid, const Settings& settings,
                                 std::vector<std::string>& warnings) {
  std::vector<bool> allowed;
  for (const auto& [kind, ridges] :
       {std::pair{RidgeKind::period, settings.periods}, {RidgeKind::cohort, settings.cohorts}}) {
    const Range present = years_present(grid, kind);
    const std::size_t first = allowed.size();
    allowed.resize(first + present.size(), ridges.choice != Ridges::Choice::listed);
    for (const int year : given_ridges(grid, kind, ridges, warnings))
      allowed[first + year - present.first] = true;
  }
  return allowed;
}

std::vector<Safeguarded> expect_shocks(const Observations& cells, const std::vector<bool>& allowed,
                                       Variances& variances) {
  const std::vector<double> shock =
      safeguards::find_shocks(cells.completed(standard_log_rates(cells.grid)));
  for (std::size_t cell = 0; cell < shock.size(); ++cell) {
    variances.expect_shock(cells.grid.year(cell) - cells.grid.years.first,
                           shock[cell] * shock[cell] / cells.grid.ages.size());
  }
  std::vector<int> years = possible_ridges(cells.grid, RidgeKind::period);
  std::erase_if(years, [&](int year) { return !allowed[year - cells.grid.years.first]; });
  return safeguards::shocks_taken(cells.grid, shock, years);
}

std::optional<std::string> estimate(const std::function<double()>& step,
                                    const std::function<void(double)>& improve, double settled,
                                    const Execution& execution) {
  for (int steps = 0; steps < kMostRounds && step() > 1;) ++steps;
  for (int round = 1; round <= kMostRounds; ++round) {
    execution.tell("estimating the variances", round / std::max<double>(kUsualRounds, round + 2));
    improve(round > 2 && round <= 2 * kUsualRounds ? kStride : 1);
    if (step() < settled && round >= kFewestRounds) return {};
  }
  return fmt::format(
      "the variances had not settled after {} rounds; the fit is for the last of them",
      kMostRounds);
}

// An error that two ages share stands twice in a sum over ages, and so has four times its variance
// there. Where that makes up Poisson's, the model has seen all the noise.
std::optional<std::string> dispersion_warning(std::span<const Observations> populations,
                                              const Variances& variances, const Grain& grain) {
  constexpr double kMarkedlyLess = 0.6;
  std::vector<double> broad = variances.noise().dispersions;
  for (const int year : grain.years)
    broad[year] += 4 * std::pow(variances.parameters().at("sd_shared_error"), 2);
  std::set<int> years;
  for (const Observations& cells : populations) {
    const std::vector<CellKind> kinds = cells.marked_kinds();
    for (std::size_t cell = 0; cell < kinds.size(); ++cell) {
      if (kinds[cell] != CellKind::missing && broad[cell % broad.size()] < kMarkedlyLess)
        years.insert(cells.grid.year(cell));
    }
  }
  if (years.empty()) return {};
  return fmt::format(
      "the deaths vary less than chance would make them in {} within {}, as when they were split "
      "from groups of ages or shared between ages; the fit follows them closely there, and its "
      "intervals are too narrow for the true rates. Give any groups themselves, or take the counts "
      "as Poisson by smoothing with [[search]] nelder-mead",
      counted(years.size(), "year"), to_string(Range{*years.begin(), *years.rbegin()}));
}

}  // namespace marzipan::adaptive
