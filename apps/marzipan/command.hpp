#pragma once

#include "core/team.hpp"
#include "options/option.hpp"

namespace marzipan::cli {

enum class Exit { done = 0, failed = 1, bad_input = 2, resumable = 75 };

inline constexpr auto kPurpose =
    "Splits death rates by age and year into a smooth surface and cohort and\nperiod ridges.";
inline constexpr auto kStatuses = "0 done, 1 failed, 2 bad usage or input, 75 stopped early.";

struct Command {
  std::string name;
  std::string purpose;
  options::Groups groups;  // an option in capitals is one or more required arguments
  std::string examples;

  // One of these is called once the options are set: on the first rank alone, or on them all.
  std::function<Exit()> run = {};
  std::function<Exit(const Team&)> run_together = {};
};

Command smooth_command();
Command cv_command();
Command forecast_command();
Command sweep_command();
Command simulate_command();
Command graduate_command();
Command lifetable_command();
Command bias_command();
Command report_command();
Command info_command();
Command import_command();
Command export_command();

inline std::vector<Command> all_commands() {
  return {smooth_command(),   cv_command(),       forecast_command(),  sweep_command(),
          simulate_command(), graduate_command(), lifetable_command(), bias_command(),
          report_command(),   info_command(),     import_command(),    export_command()};
}

// "--rates-per"; or with `short_too`, "-o,--output". An argument keeps its name.
std::string flag_of(const options::Option& option, bool short_too = false);

// Runs the command that the arguments name, or answers --help or --version.
// Throws InputError for bad usage.
Exit dispatch(const std::vector<Command>& commands, const Team& team, int argc,
              const char* const* argv);

}  // namespace marzipan::cli
