#include "host/jobs.hpp"

#include <memory>

#include "core/job.hpp"
#include "engine/loading.hpp"
#include "host/packing.hpp"
#include "io/formats.hpp"
#include "options/declare.hpp"
#include "report/report.hpp"

namespace marzipan::host {
namespace {

using options::Group;
using options::Groups;

// The options of all the jobs. Each job declares its own among them.
struct Choices {
  ReadOptions read;
  Settings settings;
  ValidationOptions validation;
  graduation::Options graduation;
  graduation::BiasOptions bias;
  lifetable::Options life_table;
  simulation::Recipe recipe;
  forecasting::Options forecast;
  options::PathsRequest paths;
  SweepOptions sweep;
  std::filesystem::path output;
  int threads = 0;
};

using Shared = std::shared_ptr<Choices>;

Groups reading(Choices& ask, const Groups& more = {}, bool with_exposure = false) {
  Groups groups{options::selection(ask.read), options::layout(ask.read)};
  if (with_exposure) groups.front().options.push_back(options::exposure(ask.read));
  groups.insert(groups.begin() + 1, more.begin(), more.end());
  return groups;
}

Group output(Choices& ask, const std::string& help) {
  return {"Output", {options::unstored("output", "FILE", help, ask.output, options::parse_word)}};
}

// By default, these take all that there is.
Shared filing() {
  auto ask = std::make_shared<Choices>();
  ask->read.needs_rates = false;
  return ask;
}

Dataset data_of(Errand& errand, const Choices& ask) {
  return errand.accept(engine::load(errand.sources, ask.read, errand.context));
}

Dataset result_of(Errand& errand, const Choices& ask) {
  return errand.accept(engine::load_result(errand.only_source(), ask.read, errand.context));
}

Job read_job() {
  const Shared ask = filing();
  return {"read", "Gather inputs into one dataset", reading(*ask, {}, true),
          [ask](Errand& errand) { errand.finish(data_of(errand, *ask)); }};
}

Job info_job() {
  const Shared ask = filing();
  return {"info", "Say what an input holds", reading(*ask),
          [ask](Errand& errand) { errand.finish(census(data_of(errand, *ask))); }};
}

Job smooth_job() {
  const auto ask = std::make_shared<Choices>();
  return {"smooth", "Fit a smooth surface and its ridges",
          reading(*ask, {options::model(ask->settings), options::computing(ask->settings)}),
          [ask](Errand& errand) {
            errand.finish(smooth(data_of(errand, *ask), ask->settings, errand.context));
          }};
}

Job cv_job() {
  const auto ask = std::make_shared<Choices>();
  return {"cv", "Score a method on held-out cells",
          reading(*ask, {options::validation(ask->validation), options::model(ask->settings),
                         options::computing(ask->settings)}),
          [ask](Errand& errand) {
            errand.finish(cross_validate(data_of(errand, *ask), ask->settings, ask->validation,
                                         errand.context));
          }};
}

Job forecast_job() {
  const auto ask = std::make_shared<Choices>();
  Groups groups = options::forecast(ask->forecast);
  groups.insert(groups.end(),
                {options::paths(ask->paths), {"Computing", {options::threads(ask->threads)}}});
  return {"forecast", "Carry a surface on into the years ahead", reading(*ask, groups),
          [ask](Errand& errand) {
            const options::PathsRequest& paths = ask->paths;
            errand.context.threads = ask->threads;
            supervise(errand.context, [&](const Execution&) { paths.check(); });
            const Dataset past =
                errand.accept(engine::load_past(errand.sources, ask->read, errand.context));
            if (paths.count) io::check_output(paths.output, past.files, {io::Format::csv});
            Dataset result = forecast(past, ask->forecast, errand.context);
            if (paths.count)
              write_paths(result, paths.output, {*paths.count, paths.seed}, errand.context);
            errand.finish(std::move(result));
          }};
}

Job graduate_job() {
  const auto ask = std::make_shared<Choices>();
  return {"graduate", "Graduate one table by age, and test the fit",
          reading(*ask, options::graduation(ask->graduation), true), [ask](Errand& errand) {
            Dataset data = data_of(errand, *ask);
            if (!errand.basis.empty()) {
              const Dataset standard =
                  errand.accept(engine::load_rates(errand.basis, {}, errand.context));
              ask->graduation.basis = predict(standard);
              data.files.insert(data.files.end(), standard.files.begin(), standard.files.end());
            }
            errand.finish(graduate(data, ask->graduation, errand.context));
          }};
}

Job lifetable_job() {
  const auto ask = std::make_shared<Choices>();
  Groups groups = reading(*ask, {options::life_table(ask->life_table)}, true);
  std::ranges::find(groups.front().options, "ages", &options::Option::name)->help =
      "Ends included (default: all)";
  return {"lifetable", "Life tables from observed or fitted rates", groups, [ask](Errand& errand) {
            const Dataset rates =
                errand.accept(engine::load_rates(errand.sources, ask->read, errand.context));
            errand.finish(life_tables(rates, ask->life_table, errand.context));
          }};
}

Job bias_job() {
  const auto ask = std::make_shared<Choices>();
  return {"bias",
          "The bias of a log-linear graduation",
          {options::bias(ask->bias)},
          [ask](Errand& errand) { errand.outcome.text = graduation_bias(ask->bias); }};
}

Job simulate_job() {
  const auto ask = std::make_shared<Choices>();
  return {"simulate",
          "Make a Heligman-Pollard surface, with its truth",
          {options::recipe(ask->recipe)},
          [ask](Errand& errand) { errand.finish(simulate(ask->recipe, errand.context)); }};
}

Job sweep_job() {
  const auto ask = std::make_shared<Choices>();
  Group study = options::sweep(ask->sweep);
  study.options.push_back(options::threads(ask->threads));
  return {"sweep",
          "Run a study of many populations and methods",
          {study, output(*ask, "RESULTS.h5, or FILE.csv for the scores alone")},
          [ask](Errand& errand) {
            errand.context.threads = ask->threads;
            const auto result =
                sweep(errand.only_source().path, ask->output, ask->sweep, errand.context);
            if (result) return errand.finish(errand.accept(*result));
            errand.outcome.warnings.emplace_back(
                "the study is not finished, so there is no result yet; run it again, or its other "
                "parts, to go on");
          }};
}

Job predictions_job() {
  const Shared ask = filing();
  return {"predictions",
          "The held-out cells of a study",
          {options::selection(ask->read)},
          [ask](Errand& errand) {
            errand.outcome.result = packed(predictions(result_of(errand, *ask)));
          }};
}

Job load_job() {
  const Shared ask = filing();
  return {"load",
          "Open a saved result, or take a part of one",
          {options::selection(ask->read)},
          [ask](Errand& errand) { errand.outcome.result = packed(result_of(errand, *ask)); }};
}

Job save_job() {
  const Shared ask = filing();
  return {"save",
          "Write a result to a file",
          {options::selection(ask->read), output(*ask, "FILE.csv, FILE.h5 or FILE.html")},
          [ask](Errand& errand) { write(result_of(errand, *ask), ask->output, errand.context); }};
}

Job report_job() {
  const Shared ask = filing();
  return {"report",
          "Draw a result as one web page",
          {options::selection(ask->read), output(*ask, "FILE.html")},
          [ask](Errand& errand) {
            const Dataset result = result_of(errand, *ask);
            if (!ask->output.empty()) {
              io::check_output(ask->output, result.files, {io::Format::html});
              return write(result, ask->output, errand.context);
            }
            errand.outcome.text =
                run_job(errand.context, [&](const Execution&) { return report::html_of(result); });
          }};
}

}  // namespace

Dataset Errand::accept(Dataset loaded) {
  outcome.notes.insert(outcome.notes.end(), loaded.notes.begin(), loaded.notes.end());
  outcome.warnings.insert(outcome.warnings.end(), loaded.input_warnings.begin(),
                          loaded.input_warnings.end());
  return loaded;
}

const io::Source& Errand::only_source() const {
  if (sources.size() == 1) return sources.front();
  throw InputError("this job takes one input, and was given " + std::to_string(sources.size()));
}

void Errand::finish(Dataset result) {
  for (const std::string& warning : warnings(result)) outcome.warnings.push_back(warning);
  outcome.result = packed(std::move(result));
}

std::vector<Job> all_jobs() {
  return {read_job(),      info_job(), smooth_job(),   cv_job(),      graduate_job(),
          lifetable_job(), bias_job(), simulate_job(), sweep_job(),   predictions_job(),
          load_job(),      save_job(), report_job(),   forecast_job()};
}

}  // namespace marzipan::host
