// marzipan sweep

#include "study/sweep.hpp"

#include <fmt/format.h>

#include <memory>

#include "console.hpp"
#include "core/share.hpp"
#include "io/results.hpp"
#include "json.hpp"
#include "model.hpp"
#include "output.hpp"
#include "progress.hpp"
#include "stop.hpp"
#include "study/pace.hpp"
#include "study/results.hpp"
#include "study_input.hpp"
#include "study_summary.hpp"
#include "summary.hpp"
#include "values.hpp"

namespace marzipan::cli {
namespace {

using study::Journal;
using study::Plan;
using Tasks = std::vector<std::size_t>;

constexpr auto kExamples = R"(  The tasks, and about what they will cost:
    marzipan sweep jobs/denmark.toml --dry-run
  On this machine; if it is stopped, the same command goes on from there:
    marzipan sweep jobs/denmark.toml -o denmark-study.h5
  On four ranks, for an hour at most:
    mpirun -n 4 marzipan sweep jobs/denmark.toml -o denmark-study.h5 --wall-time 1h)";

struct Options {
  std::filesystem::path study;
  std::filesystem::path input;
  OutputOptions output;
  int threads = 0;
  double wall_seconds = std::numeric_limits<double>::infinity();
  study::Part part;
  bool dry_run = false;
  bool restart = false;
};

study::Part parse_part(std::string_view text) {
  const std::size_t slash = std::min(text.find('/'), text.size());
  const int index = to_number<int>(text.substr(0, slash)).value_or(0);
  const int count = to_number<int>(text.substr(std::min(slash + 1, text.size()))).value_or(0);
  if (index < 1 || index > count)
    throw InputError("expected a part and the number of parts, from 1/8 to 8/8 or the like");
  return {index, count};
}

FlagGroup study_flags(Options& options) {
  const auto take_study = [&](std::string_view text) {
    if (!options.study.empty()) throw InputError("sweep takes one study file");
    options.study = text;
  };
  return {"Study",
          {{"STUDY", "FILE", "A study file, as in jobs/denmark.toml", take_study},
           {"--input", "PATH", "Data to use in place of the study's inputs",
            [&](std::string_view text) { options.input = text; }},
           {"--dry-run", "", "List the tasks and estimate the core-hours",
            [&](std::string_view) { options.dry_run = true; }},
           {"--wall-time", "TIME", "Stop in good order by then, as 30m or 1:30:00",
            [&](std::string_view text) { options.wall_seconds = parse_duration(text); }},
           {"--part", "I/N", "Do one part; the last to end writes the result",
            [&](std::string_view text) { options.part = parse_part(text); }},
           {"--restart", "", "Discard the journal of an earlier run",
            [&](std::string_view) { options.restart = true; }},
           threads_flag(options.threads)}};
}

std::string estimate(const Plan& plan, const Tasks& tasks) {
  double seconds = 0;
  for (const std::size_t task : tasks)
    seconds += plan.tasks[task].seconds * study::machine_slowness();
  return fmt::format("{}, roughly {:.2f} core-hours ({} on one core)",
                     counted(tasks.size(), "task"), seconds / 3600, duration_text(seconds));
}

void print_tasks(const Plan& plan, const Options& options) {
  const Tasks tasks = study::tasks_to_do(plan, {}, options.part);
  for (const std::size_t index : tasks) {
    const study::Task& task = plan.tasks[index];
    const double seconds = task.seconds * study::machine_slowness();
    if (options.output.json) {
      print_json({{"task", task.name}, {"methods", task.methods}, {"seconds", seconds}});
    } else {
      print_result(printable(fmt::format("{}: {}; about {}", task.name,
                                         fmt::join(task.methods, ", "), duration_text(seconds))) +
                   '\n');
    }
  }
  options.output.json ? print_line(estimate(plan, tasks))
                      : print_result(estimate(plan, tasks) + '\n');
}

Tasks open_journal(const Plan& plan, const Options& options, std::optional<Journal>& journal) {
  const study::Records records =
      journal.emplace(options.output.path, plan, options.part, options.restart).read();
  for (const std::string& note : journal->notes()) print_note(note);
  Tasks tasks = study::tasks_to_do(plan, records, options.part);
  if (!options.output.quiet) {
    print_line(fmt::format("The journal has {} of the study's {}. To do: {}.", records.size(),
                           counted(plan.tasks.size(), "task"), estimate(plan, tasks)));
  }
  return tasks;
}

bool work_through(const Plan& plan, const Tasks& tasks, std::optional<Journal>& journal,
                  const Options& options, const Stopwatch& stopwatch, const Team& team) {
  ProgressMeter meter(options.output.quiet);
  const Context context = meter.context(team, options.threads);
  if (!options.output.quiet && !tasks.empty())
    print_line(fmt::format("Running on {} of {}.", counted(team.size(), "rank"),
                           counted(context.threads, "thread")));
  const study::Limits limits{
      [&] { return stop_was_asked() || stopwatch.seconds() > options.wall_seconds; },
      options.wall_seconds - stopwatch.seconds()};
  return study::sweep(plan, tasks, journal ? &*journal : nullptr, limits, context);
}

Exit conclude(const Plan& plan, Journal& journal, bool all_done, const Options& options,
              const Stopwatch& stopwatch) {
  const study::Records records = journal.read();
  const std::string tally =
      fmt::format("{} of {} done", records.size(), counted(plan.tasks.size(), "task"));
  if (!all_done) {
    print_line(fmt::format("Stopped early, with {}. Run the same command again to go on.", tally));
    return Exit::resumable;
  }
  const std::optional<StudyResult> result = study::gather(plan, records);
  if (!result) {
    print_line(fmt::format("This part has ended, with {}. The last part to end writes the result.",
                           tally));
    return Exit::done;
  }
  io::write(options.output.path, *result);
  if (options.output.json) {
    print_scores_as_json(*result);
  } else if (!options.output.quiet) {
    print_leagues(*result);
  }
  if (!options.output.quiet) print_ending(options.output, stopwatch.seconds());
  return report_failures(*result) ? Exit::done : Exit::failed;
}

Exit run(const Options& options, const Team& team) {
  const Stopwatch stopwatch;
  catch_stop_signals();
  if (options.output.path.empty() && !options.dry_run)
    throw InputError("sweep needs a file to write; add -o RESULTS.h5");
  if (options.restart && options.part.count > 1) {
    throw InputError(
        "with --restart, each part would discard the work of the others; delete the journals "
        "before the parts start");
  }
  const Plan plan = on_first_rank(team, [&] {
    return load_plan(options.study, options.output.path, options.input, !options.restart);
  });
  if (options.dry_run) {
    print_tasks(plan, options);
    return Exit::done;
  }
  std::optional<Journal> journal;
  const Tasks tasks = on_first_rank(team, [&] { return open_journal(plan, options, journal); });
  const bool all_done = work_through(plan, tasks, journal, options, stopwatch, team);
  return journal ? conclude(plan, *journal, all_done, options, stopwatch) : Exit::done;
}

}  // namespace

Command sweep_command() {
  const auto options = std::make_shared<Options>();
  Flag json = json_flag(options->output);
  json.help = "Print one JSON object for each score";
  return {.name = "sweep",
          .purpose = "Run a study of many populations and methods",
          .groups = {study_flags(*options),
                     {"Output",
                      {path_flag(options->output, "RESULTS.h5, or FILE.csv for the scores alone"),
                       json, quiet_flag(options->output)}}},
          .examples = kExamples,
          .run_together = [options](const Team& team) { return run(*options, team); }};
}

}  // namespace marzipan::cli
