// marzipan graduate

#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "clock.hpp"
#include "console.hpp"
#include "core/surface.hpp"
#include "graduate/exposures.hpp"
#include "graduation_output.hpp"
#include "marzipan/version.hpp"
#include "one_table.hpp"
#include "output.hpp"
#include "report/report.hpp"
#include "summary.hpp"
#include "values.hpp"

namespace marzipan::cli {
namespace {

using namespace marzipan::graduate;
using Text = std::string_view;

constexpr auto kExamples = R"(  Three years pooled, with quartiles that cannot cross:
    marzipan graduate data/denmark.csv --years 2010:2012 --quantiles 0.25,0.5,0.75 -o table.csv
  A free-knot spline, closed at age 120:
    marzipan graduate data/elt16.csv --population Scotland --method geds --json
  A small portfolio:
    marzipan graduate data/rieder.csv --method root --curve parabola --flat-until 31)";

struct Request {
  TableInput data;
  Options options;
  std::filesystem::path basis;
  double population_factor = 1;
  std::vector<double> other_ages;
  std::vector<std::pair<std::string, std::vector<Text>>>
      given;  // flags, and the methods that each is for
  OutputOptions output;
};

// Makes a group's flags remember that they were given, so that another method can refuse them.
FlagGroup only_for(const std::vector<Text>& methods, Request& request, std::vector<Flag> flags) {
  for (Flag& flag : flags) {
    flag.take = [&request, methods, name = flag.names, take = flag.take](Text text) {
      take(text);
      request.given.emplace_back(name, methods);
    };
  }
  return {fmt::format("For {}", fmt::join(methods, ", ")), std::move(flags)};
}

std::vector<FlagGroup> method_flags(Request& request) {
  Options& options = request.options;
  return {
      {"Method",
       {{"--method", "NAME", "schuette (default), whittaker, geds,\nlog-linear, root or poisson",
         [&](Text text) { options.method = text; }, graduate::method_names()},
        exposure_flag(request.data.rules),
        {"--basis", "FILE", "A standard table, to give ratios to",
         [&](Text text) { request.basis = text; }},
        {"--population-factor", "X", "Test as if the population were X times smaller",
         [&](Text text) {
           request.population_factor = parse_number(text);
           if (request.population_factor <= 0) throw InputError("expected a number above 0");
         }}}},
      only_for(
          {"schuette", "whittaker"}, request,
          {{"--lambda", "X", "Smoothness (default: by SIC, or by GCV)",
            [&](Text text) { options.lambda = parse_number(text); }},
           {"--order", "N", "Of the differences (default: 2)",
            [&](Text text) { options.order = parse_whole_number(text, 1, 6); }},
           choice_flag("--transform", "NAME", "logit (default), log or none", options.transform,
                       {Transform::logit, Transform::log, Transform::none}),
           choice_flag("--weights", "KIND",
                       "exposure (schuette's default), uniform, or\ninverse-variance (whittaker's)",
                       options.weights,
                       {Weighting::exposure, Weighting::uniform, Weighting::inverse_variance})}),
      only_for({"schuette"}, request,
               {{"--quantiles", "P,...", "Such as 0.25,0.5,0.75",
                 [&](Text text) {
                   options.quantiles = parse_numbers(text);
                   std::ranges::sort(options.quantiles);
                   options.quantiles.erase(
                       std::unique(options.quantiles.begin(), options.quantiles.end()),
                       options.quantiles.end());
                 }},
                choice_flag("--quantile-rule", "RULE",
                            "q (default) or he, which cannot cross; or free", options.quantile_rule,
                            {QuantileRule::q, QuantileRule::he, QuantileRule::free})}),
      only_for(
          {"log-linear", "root", "poisson"}, request,
          {choice_flag("--curve", "NAME", "line, parabola, cubic or exponential", options.curve,
                       {Shape::line, Shape::parabola, Shape::cubic, Shape::exponential}),
           {"--flat-until", "AGE", "Level up to this age",
            [&](Text text) { options.flat_until = parse_whole_number(text, 0, 9999); }}}),
      only_for({"log-linear", "root"}, request,
               {choice_flag("--estimator", "NAME",
                            "l2 (root's default), l1, huber, or l1-iqr\n(log-linear's)",
                            options.estimator,
                            {Estimator::l2, Estimator::l1, Estimator::huber, Estimator::l1_iqr}),
                {"--kfac", "X", "huber clips at X median residuals (default: 2)",
                 [&](Text text) { options.kfac = parse_number(text); }}}),
      only_for({"geds"}, request,
               {{"--at", "AGE,...", "Other ages to evaluate, such as 17.5",
                 [&](Text text) { request.other_ages = parse_numbers(text); }},
                {"--no-closure", "", "Do not go on to m(120) = 2",
                 [&](Text) { options.closes = false; }}})};
}

// The basis of the same population and sex; failing that, the only one of that sex; or the only
// one.
std::vector<double> basis_rates(const std::vector<Surface>& bases, const Surface& surface) {
  std::vector<Surface> left = bases;
  const auto keep = [&](const auto& matches) {
    if (std::ranges::any_of(left, matches)) std::erase_if(left, std::not_fn(matches));
  };
  keep([&](const Surface& basis) { return basis.sex == surface.sex; });
  keep([&](const Surface& basis) { return basis.population == surface.population; });
  if (left.size() > 1)
    throw InputError(
        "the basis holds several tables, and none is plainly for this one; give it one, or one for "
        "each sex");
  const Surface basis = window(left.front(), surface.grid.ages);
  return basis.grid.years.size() == 1 && !is_grouped(basis) ? basis.rate : table_of(basis).rate;
}

Exit run(const Request& request) {
  const Stopwatch stopwatch;
  const OutputOptions& output = request.output;
  for (const auto& [flag, methods] : request.given) {
    if (std::ranges::count(methods, request.options.method) > 0) continue;
    throw InputError(
        fmt::format("{} is for {}, and the method is {}; leave it out, or change --method", flag,
                    fmt::join(methods, ", "), request.options.method));
  }
  Input input = load_observed(request.data, Default::for_fitting);
  const Input bases = request.basis.empty() ? Input() : load_rates({{{request.basis}, {}}, {}});
  input.files.insert(input.files.end(), bases.files.begin(), bases.files.end());
  if (!output.path.empty()) io::check_output(output.path, input.files, kTableOrReport);

  std::vector<Graduated> results;
  io::Sheets sheets{"graduation", {}};
  for (const Surface& surface : input.surfaces) {
    naming_failures(surface, [&] {
      Graduated& result = results.emplace_back(
          Graduated{surface, request.options, table_of(surface), {}, {}, request.other_ages});
      if (!bases.surfaces.empty()) result.options.basis = basis_rates(bases.surfaces, surface);
      result.graduation = graduate::graduate(result.table, result.options);
      result.tests = test_fit(result.table, result.graduation, request.population_factor);
      sheets.each.push_back(sheet_of(result));
    });
  }

  if (output.writes_table()) io::write(output.path, sheets);
  if (output.writes_report())
    report::write_graduations(output.path, sheets, {sheets.kind, std::string(version())});
  if (output.json) {
    for (const io::Sheet& sheet : sheets.each) print_result(sheet.details + '\n');
  }
  if (!output.quiet) {
    print_files(input.files);
    for (const Graduated& result : results) print_summary(result);
    print_ending(output, stopwatch.seconds());
  }
  for (const Graduated& result : results) print_warnings(result.source, result.graduation.warnings);
  return Exit::done;
}

}  // namespace

Command graduate_command() {
  const auto request = std::make_shared<Request>();
  std::vector<FlagGroup> groups = method_flags(*request);
  groups.insert(groups.begin(),
                {input_flags(request->data.input), layout_flags(request->data.input)});
  groups.push_back(output_flags(request->output, kTableOrReportHelp));
  return {.name = "graduate",
          .purpose = "Graduate one table by age, and test the fit",
          .groups = groups,
          .examples = kExamples,
          .run = [request] { return run(*request); }};
}

}  // namespace marzipan::cli
