#include "graduate/graduate.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/cancel.hpp"
#include "core/dataset.hpp"
#include "core/job.hpp"
#include "core/json.hpp"
#include "core/spelling.hpp"
#include "core/surface.hpp"
#include "engine/open_group.hpp"
#include "engine/parts.hpp"
#include "graduate/bias.hpp"
#include "graduate/exposures.hpp"
#include "graduate/tests_of_fit.hpp"
#include "lifetable/rates.hpp"
#include "options/declarations.hpp"

namespace marzipan {
namespace {

using namespace graduation;

// The basis of the same population and sex; failing that, the only one of that sex; or the only
// one.
std::vector<double> basis_rates(std::vector<Surface> left, const Surface& surface) {
  const auto keep = [&](const auto& matches) {
    if (std::ranges::any_of(left, matches)) std::erase_if(left, std::not_fn(matches));
  };
  keep([&](const Surface& basis) { return basis.sex == surface.sex; });
  keep([&](const Surface& basis) { return basis.population == surface.population; });
  if (left.size() > 1) {
    throw InputError(
        "the basis holds several tables, and none is plainly for this one; give it one, or one for "
        "each sex");
  }
  Surface basis = window(left.front(), surface.grid.ages);
  if (basis.grid.years.size() == 1 && !is_grouped(basis)) return basis.rate;
  // With no exposures, every year counts alike.
  if (std::ranges::all_of(basis.exposure, [](double each) { return std::isnan(each); }))
    std::ranges::fill(basis.exposure, 1);
  return table_of(basis).rate;
}

// One end of the 95% intervals.
std::vector<double> bound(const Graduation& graduation, int side) {
  constexpr double kNormal975 = 1.959964;
  std::vector<double> rates(graduation.rate.size(), kMissing);
  for (std::size_t i = 0; i < graduation.log_error.size(); ++i) {
    const double rate = graduation.rate[i] * std::exp(side * kNormal975 * graduation.log_error[i]);
    if (std::isfinite(rate)) rates[i] = rate;
  }
  return rates;
}

Json json_of(const TestsOfFit& tests) {
  Json json{{"ages", tests.ages},
            {"sparse_ages", tests.sparse_ages},
            {"degrees_of_freedom", tests.freedom},
            {"histogram", tests.histogram}};
  for (const auto& [key, title, test] : kTests)
    json[key] = {{"statistic", (tests.*test).statistic}, {"p_value", (tests.*test).p_value}};
  return json;
}

// Its ages and years are those of the source, before it was pooled or carried on.
Json attributes_of(const Surface& source, const graduation::Options& options,
                   const Graduation& graduation, const std::optional<TestsOfFit>& tests) {
  Json json = record_of({outline(source, source.grid)});
  json.update({{"method", options.method},
               {"parameters", graduation.parameters},
               {"tests", tests ? json_of(*tests) : Json()},
               {"warnings", graduation.warnings}});
  for (const auto& [lambda, fidelity, roughness, matched, sic] : graduation.path) {
    json["path"].push_back({{"lambda", lambda},
                            {"fidelity", fidelity},
                            {"roughness", roughness},
                            {"matched", matched},
                            {"sic", sic}});
  }
  if (!graduation.pieces.empty()) json["knots"] = Json::array();
  for (const auto& [from, to, coefficients] : graduation.pieces) {
    if (json.contains("pieces")) json["knots"].push_back(from);
    json["pieces"].push_back({{"from", from}, {"to", to}, {"coefficients", coefficients}});
  }
  for (const double age : options.at)
    json["at"].push_back({{"age", age}, {"fitted_rate", rate_at(graduation.pieces, age)}});
  return json;
}

Part graduate_one(const Surface& source, const graduation::Options& options, Spelling spelling) {
  Table table = table_of(source);
  if (!options.basis.empty()) table.basis = basis_rates(options.basis, source);
  Graduation graduation = graduation::graduate(table, options);
  if (std::string bias = withheld_warning(source); !bias.empty())
    graduation.warnings.push_back(bias);
  respell(graduation.warnings, spelling);
  const auto tests = test_fit(table, graduation, options.population_factor);

  // A graduation may go on past the last age of the data.
  const std::vector<double>& fitted = graduation.rate;
  const auto padded = [&](std::vector<double> values) {
    values.resize(fitted.size(), kMissing);
    return values;
  };
  Surface surface = pool_years(source);
  surface.last_age_is_open &= surface.rate.size() == fitted.size();
  surface.grid.ages.last = table.age(static_cast<int>(fitted.size()) - 1);
  surface.age_groups.clear();
  for (std::vector<double>* values : {&surface.deaths, &surface.exposure, &surface.rate})
    *values = padded(*values);

  std::vector<Column> columns{{"crude_rate", surface.rate}, {"fitted_rate", fitted}};
  for (std::size_t k = 0; k < graduation.quantiles.size(); ++k)
    columns.push_back({fmt::format("quantile_{}", options.quantiles[k]), graduation.quantiles[k]});
  if (!table.basis.empty()) {
    std::vector<double> ratio = padded(table.basis);
    for (std::size_t i = 0; i < ratio.size(); ++i)
      ratio[i] = ratio[i] > 0 ? fitted[i] / ratio[i] : kMissing;
    columns.insert(columns.end(), {{"basis_rate", padded(table.basis)}, {"ratio_to_basis", ratio}});
  }
  columns.insert(columns.end(),
                 {{"deaths", surface.deaths},
                  {"exposure", surface.exposure},
                  {"deviation", padded(tests ? tests->deviations : std::vector<double>())},
                  {"rate_lower", bound(graduation, -1)},
                  {"rate_upper", bound(graduation, 1)}});
  return {surface, columns, text_of(attributes_of(source, options, graduation, tests))};
}

}  // namespace

Dataset graduate(const Dataset& data, const graduation::Options& options, const Context& context) {
  return run_job(context, [&](const Execution&) {
    graduation::Options checked = options;
    graduation::Options defaults;
    options::check(options::graduation(checked), options::graduation(defaults), options.method);
    Dataset result = result_from(data, "graduation", options::stored(options::graduation(checked)));
    Dataset whole = data;
    for (Part& part : whole.parts) part.surface = with_one_open_age(part.surface);
    const std::vector<Surface> surfaces = engine::surfaces_to_fit(whole);
    for (std::size_t k = 0; k < surfaces.size(); ++k) {
      stop_if_cancelled();
      engine::naming_failures(surfaces[k], [&] {
        result.parts.push_back(graduate_one(surfaces[k], checked, context.spelling));
        engine::keep_open_group(pool_years(data.parts[k].surface), data.fits_open_age,
                                result.parts.back());
      });
    }
    for (const char* name : {"rate_lower", "rate_upper", lifetable::kOpenRate})
      engine::drop_if_empty(name, result);
    return result;
  });
}

std::string graduation_bias(const BiasOptions& options) {
  using enum ErrorLaw;
  std::string table = "law,sigma,z,l2_var,l1_iqr\n";
  for (const ErrorLaw law : {ds, ns, da, na, uniform}) {
    if (options.law.value_or(law) != law) continue;
    for (const double sigma : options.sigma) {
      for (const double z : options.z) {
        const auto [l2_var, l1_iqr] = back_transformation_bias(law, z, sigma, options.radius);
        table += fmt::format("{},{},{},{},{}\n", to_string(law), sigma, z, l2_var, l1_iqr);
      }
    }
  }
  return table;
}

}  // namespace marzipan
