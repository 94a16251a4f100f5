// The words that stand for each enumeration in files, flags and messages.

#include <array>

#include "marzipan/cross_validate.hpp"
#include "marzipan/read.hpp"

namespace marzipan {
namespace {

template <class Enum, class... Names>
std::string_view pick(Enum value, Names... names) {
  return std::array{names...}.at(static_cast<std::size_t>(value));
}

}  // namespace

std::string_view to_string(Sex sex) { return pick(sex, "female", "male", "total", ""); }
std::string_view to_string(Measure measure) {
  return pick(measure, "deaths", "exposure", "rate", "value", "qx", "lx", "population-jan1",
              "population-dec31");
}
std::string_view to_string(ExposureRule rule) {
  return pick(rule, "survivor-ratio", "pooled", "census");
}
std::string_view to_string(Criterion criterion) {
  return criterion == Criterion::bic ? "bic" : "aic";
}

std::string_view to_string(Weights weights) { return pick(weights, "none", "poisson"); }
std::string_view to_string(Safeguards safeguards) { return pick(safeguards, "on", "off"); }
std::string_view to_string(Search search) { return pick(search, "gradient", "nelder-mead"); }
std::string_view to_string(Basis basis) {
  return pick(basis, "data", "pooled", "interpolated", "extrapolated");
}
std::string_view to_string(Tuning tuning) { return pick(tuning, "nested", "once"); }
std::string_view to_string(CellKind kind) {
  return pick(kind, "observed", "zero_deaths", "missing", "grouped", "withheld");
}
std::string_view to_string(Status status) {
  return pick(status, "optimal", "stalled", "iteration_limit");
}

}  // namespace marzipan
