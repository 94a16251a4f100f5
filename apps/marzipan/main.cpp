#include <exception>
#include <new>

#include "cluster/world.hpp"
#include "command.hpp"
#include "console.hpp"
#include "marzipan/error.hpp"
#include "petsc_options.hpp"
#include "solve/ranks/normal_equations.hpp"
#include "startup.hpp"

namespace marzipan::cli {
namespace {

Exit failing(const std::string& message, Exit status = Exit::failed) {
  print_each("error", {message});
  return status;
}

Exit run(const Team& team, std::vector<const char*> arguments) {
  if (team.rank() != 0) mute_console();
  const bool has_petsc_options = pass_on_petsc_options(arguments);
  Exit status = Exit::failed;
  try {
    status = dispatch(all_commands(), team, static_cast<int>(arguments.size()), arguments.data());
  } catch (const InputError& error) {
    status = failing(error.what(), Exit::bad_input);
  } catch (const SharedFailure& error) {
    failing(error.what());
  } catch (const std::bad_alloc& error) {
    team.abort(error);
    failing("out of memory; try fewer --threads, or a smaller window with --ages and --years");
  } catch (const std::exception& error) {
    team.abort(error);
    failing(error.what());
  }
  if (!solve::end_petsc() && has_petsc_options) {
    print_each(
        "warning",
        {"options with one dash and an underscore are PETSc's, and it was not used; see --solver"});
  }
  return team.rank() == 0 ? status : Exit::done;
}

}  // namespace
}  // namespace marzipan::cli

// The first rank speaks for the job, and gives its status.
int main(int argc, char** argv) {
  namespace cli = marzipan::cli;
  cli::prepare_process();
  try {
    const marzipan::cluster::World world;
    return static_cast<int>(cli::run(world.team(), {argv, argv + argc}));
  } catch (const marzipan::InputError& error) {
    return static_cast<int>(cli::failing(error.what(), cli::Exit::bad_input));
  }
}
