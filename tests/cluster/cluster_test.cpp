#include <doctest/doctest.h>

#include <numeric>

#include "cluster/cores.hpp"
#include "cluster/on_demand.hpp"
#include "core/share.hpp"
#include "support/world.hpp"

namespace marzipan::testing {
namespace {

using cluster::Placement;

TEST_CASE("threads follow the cores that a rank really has") {
  const Placement unbound{"a", {0, 1, 2, 3, 4, 5}};
  CHECK(fair_threads(unbound, {unbound}) == 6);
  CHECK(fair_threads(unbound, {unbound, unbound, unbound}) == 2);
  CHECK(fair_threads(unbound, {unbound, {"b", unbound.cores}}) == 6);
  const Placement bound{"a", {0}};
  CHECK(fair_threads(bound, {bound, {"a", {1}}}) == 1);
  CHECK(fair_threads(bound, {bound, bound}) == 1);
}

TEST_CASE("every rank gets the result of every job, however few they are") {
  for (const std::size_t jobs : {1, 2, 7}) {
    std::vector<double> sizes(jobs);
    std::iota(sizes.begin(), sizes.end(), 1);
    CHECK(share_out(sizes, {2, &world()},
                    [](std::size_t job, const Execution&) { return job + 1.0; }) == sizes);
  }
}

TEST_CASE("a failure on the last rank reaches them all") {
  const auto work = []() -> std::string {
    if (world().rank() == world().size() - 1) throw std::runtime_error("broken");
    return "";
  };
  CHECK_THROWS_WITH_AS(gather_outcomes(world(), work), "broken", SharedFailure);
}

TEST_CASE("tasks on demand are each done once") {
  std::size_t next = 0;
  std::vector<int> reports(50);
  const auto desk = [&](const std::string& report) {
    if (!report.empty()) ++reports.at(std::stoul(report));
    return next < reports.size() ? std::optional(next++) : std::nullopt;
  };
  cluster::work_on_demand(world(), 2, desk, [](std::size_t task) { return std::to_string(task); });
  CHECK(reports == std::vector(50, world().rank() == 0 ? 1 : 0));
}

TEST_CASE("a desk that fails, as on a full disk, leaves no rank waiting") {
  const auto desk = [](const std::string& report) -> std::optional<std::size_t> {
    if (!report.empty()) throw std::runtime_error("full");
    return 0;
  };
  CHECK_THROWS_WITH(
      cluster::work_on_demand(world(), 2, desk, [](std::size_t) { return std::string("done"); }),
      "full");
}

}  // namespace
}  // namespace marzipan::testing
