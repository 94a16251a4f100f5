#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "marzipan/error.hpp"
#include "smooth/adaptive/adaptive.hpp"
#include "smooth/median/median.hpp"
#include "smooth/method.hpp"
#include "smooth/safeguards/guarded.hpp"
#include "smooth/spline/splines.hpp"

namespace marzipan {
namespace {

struct Entry {
  std::string_view name;
  const Method& (*get)();
};

template <const Method& (*kMethod)(), safeguards::Reach kReach>
const Method& guarded() {
  static const safeguards::Guarded method(kMethod(), kReach);
  return method;
}

using enum safeguards::Reach;

// The comparison methods stay as published wherever there are data. `adaptive` pools by itself.
constexpr std::array kMethods{
    Entry{"marcip1", guarded<median::marcip1, all_ages>},
    Entry{"l1", guarded<median::l1, all_ages>},
    Entry{"thin-plate", guarded<median::thin_plate, oldest_ages>},
    Entry{"hyndman-ullah", guarded<spline::hyndman_ullah, oldest_ages>},
    Entry{"pspline", guarded<spline::pspline, oldest_ages>},
    Entry{"adaptive", guarded<adaptive::method, none>},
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

void check_method(const Settings& settings) {
  if (find_method(settings.method).takes_groups() || !(settings.joint || settings.ungroup_to))
    return;
  throw InputError(
      fmt::format("[[{}]] is for adaptive, and the method is {}; add [[method]] adaptive",
                  settings.joint ? "joint" : "ungroup_to", settings.method));
}

}  // namespace marzipan
