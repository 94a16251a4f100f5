// marzipan graduate, lifetable and bias

#include <algorithm>
#include <memory>

#include "console.hpp"
#include "request.hpp"

namespace marzipan::cli {
namespace {

constexpr auto kGraduateExamples = R"(  Three years pooled, with quartiles that cannot cross:
    marzipan graduate data/denmark.csv --years 2010:2012 --quantiles 0.25,0.5,0.75 -o table.csv
  A free-knot spline, closed at age 120:
    marzipan graduate data/elt16.csv --population Scotland --method geds --json
  A small portfolio, with intervals:
    marzipan graduate data/rieder.csv --method makeham)";

constexpr auto kLifetableExamples = R"(  From observed rates, for every year:
    marzipan lifetable data/denmark.csv -o tables.csv
  From a graduation or a smoothed surface, in groups of five ages:
    marzipan lifetable fit.h5 --groups 5
  With intervals, from a fit that has them:
    marzipan smooth data/denmark.csv --method adaptive -o fit.h5
    marzipan lifetable fit.h5 -o tables.csv
  Along one cohort:
    marzipan lifetable data/denmark.csv --cohort 1910
  With annuities and assurances:
    marzipan lifetable data/denmark.csv --years 2012 --interest 2.3%)";

constexpr auto kBiasExamples = R"(  All five laws, as in Rieder's figures:
    marzipan bias
  A tenth of the errors six standard deviations too high:
    marzipan bias --law da --z 6 --sigma 0.375)";

struct Graduating : Request {
  graduation::Options how;
  std::filesystem::path basis;

  Exit run() {
    Dataset data = accept(load(paths, read));
    if (!basis.empty()) {
      const Dataset standard = accept(load_rates({basis}));
      how.basis = predict(standard);
      data.files.insert(data.files.end(), standard.files.begin(), standard.files.end());
    }
    return finish(graduate(data, how));
  }
};

}  // namespace

Command graduate_command() {
  const auto ask = std::make_shared<Graduating>();
  const Option basis{"basis", "FILE", "A standard table, for lidstone or for ratios",
                     [&path = ask->basis](Text text) {
                       if (text.empty()) throw InputError("expected a file name");
                       path = text;
                     }};
  options::Groups groups = options::graduation(ask->how);
  groups.insert(groups.begin(),
                {ask->data({options::exposure(ask->read), basis}), options::layout(ask->read)});
  groups.push_back(ask->outputs(true));
  return {"graduate", "Graduate one table by age, and test the fit", groups, kGraduateExamples,
          [ask] { return ask->run(); }};
}

Command lifetable_command() {
  const auto ask = std::make_shared<Request>();
  const auto how = std::make_shared<lifetable::Options>();
  Group data = ask->data({options::exposure(ask->read)}, "Observed rates, a graduation, or a fit");
  std::ranges::find(data.options, "ages", &Option::name)->help = "Ends included (default: all)";
  return {"lifetable",
          "Life tables from observed or fitted rates",
          {data, options::layout(ask->read), options::life_table(*how), ask->outputs(true)},
          kLifetableExamples,
          [ask, how] {
            return ask->finish(life_tables(ask->accept(load_rates(ask->paths, ask->read)), *how));
          }};
}

Command bias_command() {
  const auto how = std::make_shared<graduation::BiasOptions>();
  return {"bias",
          "The bias of a log-linear graduation, as CSV",
          {options::bias(*how)},
          kBiasExamples,
          [how] {
            print_result(graduation_bias(*how));
            return Exit::done;
          }};
}

}  // namespace marzipan::cli
