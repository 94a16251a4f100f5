#include "study/run.hpp"

#include <fmt/ranges.h>

#include "core/job.hpp"
#include "core/json.hpp"
#include "core/share.hpp"
#include "core/spelling.hpp"
#include "core/stopwatch.hpp"
#include "core/surface.hpp"
#include "engine/parts.hpp"
#include "io/checksum.hpp"
#include "io/formats.hpp"
#include "io/input.hpp"
#include "marzipan/error.hpp"
#include "marzipan/files.hpp"
#include "report/text.hpp"
#include "study/pace.hpp"
#include "study/results.hpp"

namespace marzipan {
namespace study {
namespace {

namespace fs = std::filesystem;

Input load_inputs(const Study& study) {
  std::vector<fs::path> paths;
  paths.reserve(study.inputs.size());
  ReadOptions options;
  for (const auto& input : study.inputs) paths.push_back(input.value);
  for (const auto& sex : study.sexes) options.sexes.push_back(sex.value);
  Input all{.surfaces = {}, .files = {study.path, study.folds.value.file}, .notes = {}};
  const auto add = [&](std::size_t line) {
    try {
      const Input input = io::read_input(io::sources_at(paths), options);
      all.surfaces.insert(all.surfaces.end(), input.surfaces.begin(), input.surfaces.end());
      all.files.insert(all.files.end(), input.files.begin(), input.files.end());
      all.notes.insert(all.notes.end(), input.notes.begin(), input.notes.end());
      all.notes.insert(all.notes.end(), input.warnings.begin(), input.warnings.end());
    } catch (const InputError& error) {
      study.fail(line, error.what());
    }
  };
  if (study.populations.empty() && !study.inputs.empty()) add(study.inputs.front().line);
  for (const auto& [population, line] : study.populations) {
    options.population = population;
    add(line);
  }
  if (study.sexes.empty()) engine::keep_default_sexes(all.surfaces);
  return all;
}

// Gives a warning for each sex that a population lacks.
std::vector<std::string> check_coverage(const Study& study, const std::vector<Surface>& surfaces) {
  std::map<std::string, std::set<Sex>> held;
  for (const Surface& surface : surfaces) {
    if (!held[surface.population].insert(surface.sex).second) {
      study.fail(study.populations.empty() ? 0 : study.populations.back().line,
                 fmt::format("it names {} twice; name it once", surface.population));
    }
  }
  std::vector<std::string> warnings;
  for (const auto& [population, sexes] : held) {
    for (const auto& [sex, line] : study.sexes) {
      if (sexes.contains(sex)) continue;
      warnings.push_back(fmt::format("{} has no data for the sex '{}', so the study goes without",
                                     population, to_string(sex)));
    }
  }
  return warnings;
}

}  // namespace

Run::Run(const fs::path& study, fs::path result, SweepOptions options, const Team& team)
    : result_(std::move(result)), options_(std::move(options)), team_(team) {
  const auto [index, count] = options_.part;
  if (index < 1 || index > count)
    throw InputError("[[part]] must be from 1 to the number of parts");
  if (options_.restart && count > 1) {
    throw InputError(
        "with [[restart]], each part would discard the work of the others; delete the journals "
        "before the parts start");
  }
  plan_ = on_first_rank(team, [&] { return load_plan(study); });
  tasks_ = tasks_to_do(plan_, {}, options_.part);
}

Plan Run::load_plan(const fs::path& file) {
  Study study = read_study(file, options_.input);
  const Input input = load_inputs(study);
  notes_ = input.notes;
  warnings_ = check_coverage(study, input.surfaces);
  if (!result_.empty()) io::check_output(result_, input.files);
  if (!result_.empty() && !options_.restart) keep_rules_of_journal(result_, study);
  Plan plan = make_plan(study, input.surfaces);
  std::vector<const Surface*> used;
  for (const Case& each : plan.cases) {
    if (each.failure.empty()) used.push_back(&each.surface);
  }
  plan.input_checksum = io::checksum(used);
  return plan;
}

std::vector<std::string> Run::tasks_as_text() const {
  std::vector<std::string> lines;
  for (const std::size_t index : tasks_) {
    const Task& task = plan_.tasks[index];
    lines.push_back(fmt::format("{}: {}; about {}", task.name, fmt::join(task.methods, ", "),
                                report::duration_text(task.seconds * machine_slowness())));
  }
  return lines;
}

std::string Run::tasks_as_json() const {
  std::string lines;
  for (const std::size_t index : tasks_) {
    const Task& task = plan_.tasks[index];
    const double seconds = task.seconds * machine_slowness();
    lines += text_of({{"task", task.name}, {"methods", task.methods}, {"seconds", seconds}}) + '\n';
  }
  return lines;
}

std::string Run::estimate() const {
  double seconds = 0;
  for (const std::size_t task : tasks_) seconds += plan_.tasks[task].seconds * machine_slowness();
  return fmt::format("{}, roughly {:.2f} core-hours ({} on one core)",
                     counted(tasks_.size(), "task"), seconds / 3600,
                     report::duration_text(seconds));
}

std::size_t Run::open_journal() {
  Records records;
  tasks_ = on_first_rank(team_, [&] {
    records = journal_.emplace(result_, plan_, options_.part, options_.restart).read();
    notes_.insert(notes_.end(), journal_->notes().begin(), journal_->notes().end());
    return tasks_to_do(plan_, records, options_.part);
  });
  return records.size();
}

std::optional<Dataset> Run::conclude() {
  std::optional<Dataset> result = gather(plan_, journal_->read());
  if (result) write(*result, result_);
  return result;
}

}  // namespace study

std::optional<Dataset> sweep(const std::filesystem::path& study,
                             const std::filesystem::path& result, const SweepOptions& options,
                             const Context& context) {
  return run_job(context, [&](const Execution& execution) -> std::optional<Dataset> {
    if (result.empty()) throw InputError("a study needs a file to write, for its journal");
    const Stopwatch stopwatch;
    study::Run run(study, result, options, Team::alone());
    run.open_journal();
    const auto is_late = [&] { return stopwatch.seconds() > options.wall_seconds; };
    if (!run.work({is_late, options.wall_seconds - stopwatch.seconds()}, execution)) return {};
    std::optional<Dataset> whole = run.conclude();
    if (whole) whole->notes = run.warnings();
    for (const std::string& note : whole ? run.take_notes() : std::vector<std::string>())
      whole->notes.push_back(respelled(note, context.spelling));
    return whole;
  });
}

Dataset predictions(Dataset study) {
  if (study.kind != "study")
    throw InputError("predictions are of a study, and this is a " + study.kind);
  study.kind = "predictions";
  for (Part& part : study.parts) {
    std::erase_if(part.columns, [](const Column& column) { return column.name == "cell"; });
    if (object_from(part.attributes).value("status", Json()) != "failed") continue;
    part.surface.grid = {};
    part.columns = {{"fold", {}, true}, {"log_observed", {}}, {"log_predicted", {}}};
  }
  return study;
}

}  // namespace marzipan
