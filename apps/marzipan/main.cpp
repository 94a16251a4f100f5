#include <exception>
#include <new>
#include <optional>

#include "cluster/launcher.hpp"
#include "cluster/world.hpp"
#include "command.hpp"
#include "console.hpp"
#include "errand.hpp"
#include "marzipan/error.hpp"
#include "petsc_options.hpp"
#include "solve/ranks/interface.hpp"
#include "startup.hpp"

namespace marzipan::cli {
namespace {

Exit failing(const std::string& message, Exit status = Exit::failed) {
  print_each("error", {message});
  return status;
}

Exit run(const std::vector<Command>& commands, const Team& team,
         std::vector<const char*> arguments) {
  if (team.rank() != 0) mute_console();
  const bool has_petsc_options = pass_on_petsc_options(arguments);
  Exit status = Exit::failed;
  try {
    status = dispatch(commands, team, static_cast<int>(arguments.size()), arguments.data());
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

// MPI starts only for a command that uses ranks. The first rank with each command speaks for it.
Exit launch(const std::vector<const char*>& arguments) {
  const std::vector<Command> commands = all_commands();
  const Errand errand(commands, arguments);
  if (!errand.uses_ranks)
    return cluster::is_spare_copy(arguments) ? Exit::done : run(commands, Team::alone(), arguments);
  if (cluster::leads_tasks_without_mpi()) {
    print_each("warning", {"srun has started several tasks without MPI, so each works alone; to "
                           "share the work, add its --mpi=pmix or --mpi=pmi2"});
  }
  std::optional<cluster::World> world;
  try {
    world.emplace().divide(errand.command, errand.output);
  } catch (const InputError& error) {
    return world && world->team().rank() != 0 ? Exit::done : failing(error.what(), Exit::bad_input);
  }
  return run(commands, world->team(), arguments);
}

}  // namespace
}  // namespace marzipan::cli

int main(int argc, char** argv) {
  marzipan::cli::prepare_process();
  return static_cast<int>(marzipan::cli::launch({argv, argv + argc}));
}
