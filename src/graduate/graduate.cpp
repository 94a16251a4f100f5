#include "graduate/graduate.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "graduate/warnings.hpp"
#include "marzipan/error.hpp"

namespace marzipan::graduation {
namespace {

struct Entry {
  std::string_view name;
  Graduation (*fit)(const Table&, const Options&);
};

constexpr std::array kMethods{Entry{"schuette", schuette}, Entry{"whittaker", whittaker},
                              Entry{"geds", geds},         Entry{"log-linear", log_linear},
                              Entry{"root", root},         Entry{"poisson", poisson},
                              Entry{"makeham", makeham},   Entry{"lidstone", lidstone}};

template <class Enum>
std::string_view name_of(Enum value, std::initializer_list<std::string_view> names) {
  return names.begin()[static_cast<std::size_t>(value)];
}

// A curve may pass below zero, or overflow, far from the data.
void drop_impossible_rates(const Table& table, Graduation& graduation) {
  std::vector<int> ages;
  for (int i = 0; i < std::ssize(graduation.rate); ++i) {
    double& rate = graduation.rate[i];
    if (!(rate < 0 || std::isinf(rate))) continue;
    rate = kMissing;
    ages.push_back(table.age(i));
  }
  if (!ages.empty())
    graduation.warnings.push_back(
        fmt::format("the curve is below zero or infinite at ages {}, which get no fitted rate",
                    fmt::join(ages, ", ")));
}

}  // namespace

std::vector<std::string_view> method_names() {
  std::vector<std::string_view> names(kMethods.size());
  std::ranges::transform(kMethods, names.begin(), &Entry::name);
  return names;
}

Graduation graduate(const Table& table, const Options& options) {
  for (const Entry& entry : kMethods) {
    if (entry.name != options.method) continue;
    Graduation graduation = entry.fit(table, options);
    drop_impossible_rates(table, graduation);
    add_warnings(table, options.method, graduation);
    return graduation;
  }
  throw InputError(fmt::format("there is no method '{}'; choose from {}", options.method,
                               fmt::join(method_names(), ", ")));
}

std::string_view to_string(Transform transform) {
  return name_of(transform, {"logit", "log", "none"});
}
std::string_view to_string(Weighting weighting) {
  return name_of(weighting, {"exposure", "uniform", "inverse-variance"});
}
std::string_view to_string(QuantileRule rule) { return name_of(rule, {"q", "he", "free"}); }
std::string_view to_string(Shape shape) {
  return name_of(shape, {"line", "parabola", "cubic", "exponential"});
}
std::string_view to_string(Estimator estimator) {
  return name_of(estimator, {"l2", "l1", "huber", "l1-iqr"});
}

}  // namespace marzipan::graduation
