// Graduating one table, and life tables.

#include <fmt/ranges.h>

#include "graduate/bias.hpp"
#include "graduate/graduate.hpp"
#include "lifetable/life_table.hpp"
#include "options/declarations.hpp"
#include "options/declare.hpp"

namespace marzipan::options {
namespace {

using namespace marzipan::graduation;

Group only_for(const std::vector<Text>& methods, std::vector<Option> options) {
  return {fmt::format("For {}", fmt::join(methods, ", ")), std::move(options), methods};
}

double parse_interest(Text text) {
  const double rate = parse_rate(text);
  if (rate > -0.1 && rate < 0.5) return rate;
  throw InputError("expected a yearly rate above -10% and below 50%, such as 0.023 or 2.3%");
}

}  // namespace

Groups graduation(graduation::Options& options) {
  return {
      {"Method",
       {option("method", "NAME", listed(graduation::method_names()), options.method, parse_word,
               graduation::method_names()),
        option("population_factor", "X", "Test as if the population were X times smaller",
               options.population_factor, parse_positive)}},
      only_for({"whittaker", "geds", "makeham"},
               {toggle("least_squares", "The published form, not Poisson's likelihood",
                       options.least_squares, true)}),
      only_for(
          {"schuette", "whittaker"},
          {option("lambda", "X", "Smoothness (default: chosen from the data)", options.lambda,
                  parse_number),
           option("order", "N", "Of the differences (default: 2)", options.order,
                  whole_number(1, 6)),
           choice("transform", "NAME",
                  "logit (default), log or none; this or weights\nmakes whittaker least squares",
                  options.transform, Transform::none),
           choice("weights", "KIND",
                  "exposure (schuette's default), uniform, or\ninverse-variance (whittaker's)",
                  options.weights, Weighting::inverse_variance)}),
      only_for({"schuette"},
               {option("quantiles", "P,...", "Such as 0.25,0.5,0.75", options.quantiles,
                       [](Text text) { return distinct(parse_numbers(text)); }),
                choice("quantile_rule", "RULE", "q (default) or he, which cannot cross; or free",
                       options.quantile_rule, QuantileRule::free)}),
      only_for({"log-linear", "root", "poisson", "lidstone"},
               {choice("curve", "NAME", "line, parabola, cubic or exponential", options.curve,
                       Shape::exponential)}),
      only_for({"log-linear", "root", "poisson", "makeham", "lidstone"},
               {option("flat_until", "AGE", "Level up to this age", options.flat_until,
                       whole_number(0, 9999))}),
      only_for(
          {"log-linear", "root"},
          {choice("estimator", "NAME", "l2 (root's default), l1, huber, or l1-iqr\n(log-linear's)",
                  options.estimator, Estimator::l1_iqr),
           option("kfac", "X", "huber clips at X median residuals (default: 2)", options.kfac,
                  parse_number)}),
      only_for({"geds"},
               {option("at", "AGE,...", "Other ages to evaluate, such as 17.5", options.at,
                       parse_numbers),
                toggle("no_closure", "Do not go on to m(120) = 2", options.closes, false)})};
}

Group bias(BiasOptions& options) {
  return {"Errors",
          {choice("law", "NAME",
                  "Outliers as points at -z and z (ds), a normal\nof spread z (ns), a point at z "
                  "(da), a normal\nof mean z (na); or uniform (default: all)",
                  options.law, ErrorLaw::uniform),
           option("z", "Z,...", "Default: 1 to 6", options.z, parse_numbers),
           option("sigma", "S,...", "The errors' scale (default: 0.375,1)", options.sigma,
                  parse_numbers),
           option("radius", "SHARE", "Of outliers (default: 0.1)", options.radius, parse_number)}};
}

Group life_table(lifetable::Options& options) {
  return {
      "Life table",
      {choice("rules", "NAME", "hmd (default) or elt16", options.rules, lifetable::Rules::elt16),
       option("cohort", "FIRST:LAST", "Follow these years of birth, not periods", options.cohorts,
              parse_range),
       option("groups", "WIDTH", "Abridge: 5 gives 0, 1-4, 5-9 and so on", options.group_width,
              whole_number(1, 100)),
       option("births", "N,...", "For elt16's q(0): one for each population and sex",
              options.births, parse_numbers),
       choice("old_ages", "RULE", "kannisto (default), or observed as they are", options.old_ages,
              lifetable::OldAges::observed),
       toggle("smooth_part", "Of a fit: leave out its cohort and period effects",
              options.smooth_part, true),
       option("interest", "RATE", "Such as 0.023 or 2.3%: adds annuities, assurances",
              options.interest, parse_interest),
       seed(options.seed)}};
}

}  // namespace marzipan::options
