// What the build is, and what an input holds.

#include <hwy/targets.h>

#include <memory>

#include "marzipan/version.hpp"
#include "probe.hpp"
#include "request.hpp"

namespace marzipan::bench {

cli::Command about_command() {
  return {"about", "Name the version, compiler and SIMD target", {}, "", [] {
            // Targets come best first.
            return answer({{"marzipan", version()},
                           {"compiler", MARZIPAN_COMPILER},
                           {"simd", hwy::TargetName(hwy::SupportedAndGeneratedTargets().front())}});
          }};
}

cli::Command extent_command() {
  const auto options = std::make_shared<cli::Request>();
  return {"extent", "List the surfaces of an input", {options->data()}, "", [options] {
            auto surfaces = nlohmann::json::array();
            for (const Surface& surface : surfaces_of(*options)) {
              const auto& [ages, years] = surface.grid;
              surfaces.push_back({{"population", surface.population},
                                  {"ages", {ages.first, ages.last}},
                                  {"years", {years.first, years.last}}});
            }
            return answer({{"surfaces", surfaces}});
          }};
}

}  // namespace marzipan::bench
