// marzipan smooth, cv and simulate

#include <memory>

#include "core/share.hpp"
#include "progress.hpp"
#include "request.hpp"

namespace marzipan::cli {
namespace {

constexpr auto kSmoothExamples = R"(  Both sexes, with everything chosen from the data:
    marzipan smooth data/denmark.csv -o fit.csv
  A window of an HMD country folder, to HDF5:
    marzipan smooth FRATNP --sex female --ages 0:60 --years 1950:1970 -o fit.h5
  With intervals, as a page of pictures:
    marzipan smooth data/denmark.csv --method adaptive -o fit.html
  Two penalties fixed and one tuned, with no ridges:
    marzipan smooth data/denmark.csv --method l1 --lambda 0.5,auto,2 --json
  Ridges where you know them to be:
    marzipan smooth FRATNP --years 1935:1955 --cohorts none --periods 1940,1944)";

constexpr auto kCvExamples = R"(  Twenty random folds, with everything chosen again inside each:
    marzipan cv data/denmark.csv --sex female --ages 0:60 --years 1990:2010
  A quick score for the method without ridges:
    marzipan cv data/denmark.csv --method l1 --tuning once --json
  Folds of your own, keeping the held-out predictions:
    marzipan cv FRATNP --ages 0:60 --years 1950:1970 --folds folds.csv -o cv.csv)";

constexpr auto kSimulateExamples = R"(  Ages 0-90 in 21 years, with 24 cohort and 3 period ridges:
    marzipan simulate --radix 250000 --effect-scale 2 -o simulated.csv
  Fifty years with no ridges, from another seed:
    marzipan simulate --years 1950:1999 --effect-scale 0 --seed 2 -o plain.h5)";

struct Fitting : Request {
  Settings settings;
  ValidationOptions validation;

  // The first rank reads and writes, and all of them do the job.
  Exit run(const Team& team,
           const std::function<Dataset(const Dataset&, const Context&)>& job) const {
    Dataset data;
    on_first_rank(team, [&] {
      data = accept(load(paths, read));
      if (!output.empty()) io::check_output(output, {validation.folds.file}, formats);
      return true;
    });
    const Dataset result = job(data, ProgressMeter(quiet).context(team));
    return team.rank() == 0 ? finish(result) : Exit::done;
  }
};

}  // namespace

Command smooth_command() {
  const auto ask = std::make_shared<Fitting>();
  return {.name = "smooth",
          .purpose = "Fit a smooth surface and its ridges",
          .groups = {ask->data(), options::layout(ask->read), options::model(ask->settings),
                     ask->outputs(true), options::computing(ask->settings)},
          .examples = kSmoothExamples,
          .run_together = [ask](const Team& team) {
            return ask->run(team, [&](const Dataset& data, const Context& context) {
              return smooth(data, ask->settings, context);
            });
          }};
}

Command cv_command() {
  const auto ask = std::make_shared<Fitting>();
  return {
      .name = "cv",
      .purpose = "Score a method on held-out cells",
      .groups = {ask->data(), options::layout(ask->read), options::validation(ask->validation),
                 options::model(ask->settings), ask->outputs(), options::computing(ask->settings)},
      .examples = kCvExamples,
      .run_together = [ask](const Team& team) {
        return ask->run(team, [&](const Dataset& data, const Context& context) {
          return cross_validate(data, ask->settings, ask->validation, context);
        });
      }};
}

Command simulate_command() {
  const auto ask = std::make_shared<Request>();
  const auto recipe = std::make_shared<simulation::Recipe>();
  return {"simulate",
          "Make a Heligman-Pollard surface, with its truth",
          {options::recipe(*recipe), ask->outputs()},
          kSimulateExamples,
          [ask, recipe] {
            ask->accept({});
            return ask->finish(simulate(*recipe));
          }};
}

}  // namespace marzipan::cli
