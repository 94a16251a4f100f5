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

Exit run(const Team& team, int argc, const char* const* argv) {
  try {
    return dispatch(all_commands(), team, argc, argv);
  } catch (const InputError& error) {
    print_error(error.what());
    return Exit::bad_input;
  } catch (const SharedFailure& error) {
    print_error(error.what());
  } catch (const std::bad_alloc& error) {
    team.abort(error);
    print_error("out of memory; try fewer --threads, or a smaller window with --ages and --years");
  } catch (const std::exception& error) {
    team.abort(error);
    print_error(error.what());
  }
  return Exit::failed;
}

}  // namespace
}  // namespace marzipan::cli

// The first rank speaks for the job, and gives its status.
int main(int argc, char** argv) {
  namespace cli = marzipan::cli;
  cli::prepare_process();
  const marzipan::cluster::World world;
  const bool is_first = world.team().rank() == 0;
  if (!is_first) cli::mute_console();
  std::vector<const char*> arguments(argv, argv + argc);
  const bool has_petsc_options = cli::pass_on_petsc_options(arguments);
  const cli::Exit status =
      cli::run(world.team(), static_cast<int>(arguments.size()), arguments.data());
  if (!marzipan::solve::end_petsc() && has_petsc_options) {
    cli::print_warning(
        "options with one dash and an underscore are PETSc's, and it was not used; see --solver");
  }
  return is_first ? static_cast<int>(status) : 0;
}
