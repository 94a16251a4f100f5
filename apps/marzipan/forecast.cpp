// marzipan forecast

#include <memory>

#include "core/job.hpp"
#include "engine/loading.hpp"
#include "progress.hpp"
#include "request.hpp"

namespace marzipan::cli {
namespace {

constexpr auto kForecastExamples = R"(  Twenty years on, with intervals, as a page of fan charts:
    marzipan forecast data/denmark.csv --horizon 20 -o forecast.html
  Life tables and annuities for a cohort that is still alive:
    marzipan forecast data/denmark.csv --horizon 60 -o forecast.h5
    marzipan lifetable forecast.h5 --cohort 1950 --interest 2%
  From a stored fit, converging on an improvement of 1.5% a year:
    marzipan forecast fit.h5 --horizon 50 --long-term-rate 1.5% -o forecast.csv
  With a thousand sample paths:
    marzipan forecast fit.h5 --horizon 30 --paths 1000 --paths-output paths.csv --json)";

struct Forecasting : Request {
  forecasting::Options how;
  options::PathsRequest draws;
  int threads = 0;

  Exit run() const {
    supervise({}, [&](const Execution&) { draws.check(); });
    const Dataset past = accept(engine::load_past(io::sources_at(paths), read, {}));
    if (draws.count) io::check_output(draws.output, past.files, {io::Format::csv});
    if (draws.count && std::filesystem::weakly_canonical(std::filesystem::absolute(draws.output)) ==
                           std::filesystem::weakly_canonical(
                               output.empty() ? "/" : std::filesystem::absolute(output)))
      throw InputError("the forecast and its paths need a file each; change --paths-output");
    const Dataset result =
        forecast(past, how, ProgressMeter(quiet).context(Team::alone(), threads));
    if (draws.count)
      write_paths(result, draws.output, {*draws.count, draws.seed},
                  ProgressMeter(quiet).context(Team::alone(), threads));
    return finish(result);
  }
};

}  // namespace

Command forecast_command() {
  const auto ask = std::make_shared<Forecasting>();
  options::Groups groups = options::forecast(ask->how);
  groups.insert(groups.begin(),
                {ask->data({}, "Data, or a stored fit"), options::layout(ask->read)});
  groups.insert(groups.end(), {options::paths(ask->draws),
                               ask->outputs(true),
                               {"Computing", {options::threads(ask->threads)}}});
  return {"forecast", "Carry a surface on into the years ahead", groups, kForecastExamples,
          [ask] { return ask->run(); }};
}

}  // namespace marzipan::cli
