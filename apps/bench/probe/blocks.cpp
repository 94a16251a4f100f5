// What the busiest rank has to do, when one problem is split among those of the launch.

#include <cmath>
#include <memory>

#include "case.hpp"
#include "cluster/world.hpp"
#include "probe.hpp"
#include "solve/engine.hpp"
#include "solve/ranks/split.hpp"

namespace marzipan::bench {
namespace {

solve::Rows own_rows(const solve::Rows& whole, const Team& team) {
  solve::Rows own{.unknowns = whole.unknowns, .sites = whole.sites, .rank = team.rank()};
  own.owners = assign_owners(whole, team.size());
  for (int row = 0; row < whole.size(); ++row) own.add(whole[row]);
  return own;
}

cli::Exit run(const CaseOptions& options) {
  const cluster::World world;
  const Team& team = world.team();
  const solve::Block block(own_rows(Case(options).rows(), team), team);
  const auto shared = static_cast<int>(block.places[team.rank()].size());
  const solve::Analysis analysis(block.rows,
                                 {.padding = simd_lanes(solve::Precision::full), .kept = shared});
  double flops = 0;
  for (const solve::Panel& panel : analysis.panels) {
    for (int column = 0; column < panel.width && !panel.is_kept; ++column)
      flops += std::pow(panel.height() - column, 2);
  }
  const nlohmann::json most{{"flops", team.most(flops)},
                            {"entries", team.most(static_cast<double>(analysis.entries))},
                            {"shared", team.most(shared)}};
  return team.rank() == 0 ? answer(most) : cli::Exit::done;
}

}  // namespace

cli::Command blocks_command() {
  const auto options = std::make_shared<CaseOptions>();
  return {"blocks", "Count the work of the busiest rank on its own block", case_flags(*options), "",
          [options] { return run(*options); }};
}

}  // namespace marzipan::bench
