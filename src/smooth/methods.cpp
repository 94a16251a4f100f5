#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "marzipan/error.hpp"
#include "smooth/adaptive/adaptive.hpp"
#include "smooth/median/median.hpp"
#include "smooth/method.hpp"
#include "smooth/spline/splines.hpp"

namespace marzipan {
namespace {

struct Entry {
  std::string_view name;
  const Method& (*get)();
};

constexpr std::array kMethods{
    Entry{"marcip1", median::marcip1},       Entry{"l1", median::l1},
    Entry{"thin-plate", median::thin_plate}, Entry{"hyndman-ullah", spline::hyndman_ullah},
    Entry{"pspline", spline::pspline},       Entry{"adaptive", adaptive::method},
};

}  // namespace

std::vector<std::string_view> method_names() {
  std::vector<std::string_view> names(kMethods.size());
  std::ranges::transform(kMethods, names.begin(), &Entry::name);
  return names;
}

const Method& find_method(std::string_view name) {
  for (const Entry& entry : kMethods) {
    if (entry.name == name) return entry.get();
  }
  throw InputError(fmt::format("there is no method '{}'; choose from {}", name,
                               fmt::join(method_names(), ", ")));
}

}  // namespace marzipan
