// marzipan sweep

#include <fmt/ranges.h>

#include <atomic>
#include <csignal>
#include <memory>

#include "console.hpp"
#include "core/job.hpp"
#include "core/surface.hpp"
#include "progress.hpp"
#include "request.hpp"
#include "study/run.hpp"

namespace marzipan::cli {
namespace {

constexpr auto kSweepExamples = R"(  The tasks, and about what they will cost:
    marzipan sweep jobs/denmark.toml --dry-run
  On this machine; if it is stopped, the same command goes on from there:
    marzipan sweep jobs/denmark.toml -o denmark-study.h5
  On four ranks, for an hour at most:
    mpirun -n 4 marzipan sweep jobs/denmark.toml -o denmark-study.h5 --wall-time 1h)";

std::atomic<bool> stop_was_asked = false;

// From here on these only ask the process to stop. A second SIGINT ends it.
void catch_stop_signals() {
  for (const int signal : {SIGTERM, SIGUSR1, SIGINT}) {
    struct sigaction action {};
    action.sa_handler = [](int) { stop_was_asked = true; };
    action.sa_flags = SA_RESTART | (signal == SIGINT ? static_cast<int>(SA_RESETHAND) : 0);
    sigaction(signal, &action, nullptr);
  }
}

struct Sweeping : Request {
  SweepOptions how;
  int threads = 0;
  bool dry_run = false;

  Exit run(const Team& team) const {
    catch_stop_signals();
    if (paths.size() > 1) throw InputError("sweep takes one study file");
    if (output.empty() && !dry_run)
      throw InputError("sweep needs a file to write; add -o RESULTS.h5");
    study::Run run(paths.front(), output, how, team);
    print_each("note", run.take_notes());
    print_each("warning", run.warnings());
    if (dry_run) {
      json ? print_result(run.tasks_as_json()) : print_results(run.tasks_as_text());
      json ? print_line(run.estimate()) : print_results({run.estimate()});
      return Exit::done;
    }
    const std::size_t done = run.open_journal();
    print_each("note", run.take_notes());
    if (!quiet && team.rank() == 0) {
      print_line(fmt::format("The journal has {} of the study's {}. To do: {}.", done,
                             counted(run.plan().tasks.size(), "task"), run.estimate()));
    }
    const bool all_done = work(run, team);
    return team.rank() == 0 ? conclude(run, all_done) : Exit::done;
  }

  bool work(study::Run& run, const Team& team) const {
    return run_job(ProgressMeter(quiet).context(team, threads), [&](const Execution& execution) {
      if (!quiet && !run.tasks().empty()) {
        print_line(fmt::format("Running on {} of {}.", counted(team.size(), "rank"),
                               counted(execution.threads, "thread")));
      }
      const auto stops = [&] { return stop_was_asked || stopwatch.seconds() > how.wall_seconds; };
      return run.work({stops, how.wall_seconds - stopwatch.seconds()}, execution);
    });
  }

  Exit conclude(study::Run& run, bool all_done) const {
    const std::optional<Dataset> result = all_done ? run.conclude() : std::nullopt;
    if (!result) {
      const std::string tally =
          fmt::format("{} of {} done", run.tasks_done(), counted(run.plan().tasks.size(), "task"));
      print_line(all_done
                     ? "This part has ended, with " + tally +
                           ". The last part to end writes the result."
                     : "Stopped early, with " + tally + ". Run the same command again to go on.");
      return all_done ? Exit::done : Exit::resumable;
    }
    if (json) print_result(json_lines(*result));
    if (!json && !quiet) print_results(summary(*result));
    if (!quiet) print_ending();
    print_each("warning", warnings(*result));
    return is_complete(*result) ? Exit::done : Exit::failed;
  }
};

}  // namespace

Command sweep_command() {
  const auto ask = std::make_shared<Sweeping>();
  Group study = options::sweep(ask->how);
  study.options.insert(study.options.end(),
                       {{"STUDY", "FILE", "A study file, as in jobs/denmark.toml",
                         [ask](Text text) { ask->paths.emplace_back(text); }},
                        {"dry_run", "", "List the tasks and estimate the core-hours",
                         [ask](Text) { ask->dry_run = true; }},
                        options::threads(ask->threads)});
  const Group output{
      "Output",
      {ask->output_option("RESULTS.h5, or FILE.csv for the scores alone"),
       ask->json_option("Print one JSON object for each score"), ask->quiet_option()}};
  return {.name = "sweep",
          .purpose = "Run a study of many populations and methods",
          .groups = {study, output},
          .examples = kSweepExamples,
          .run_together = [ask](const Team& team) { return ask->run(team); }};
}

}  // namespace marzipan::cli
