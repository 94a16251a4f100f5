#include "command.hpp"

namespace marzipan::cli {

std::vector<Command> all_commands() {
  return {smooth_command(),   cv_command(),        sweep_command(), simulate_command(),
          graduate_command(), lifetable_command(), bias_command(),  report_command(),
          info_command(),     import_command(),    export_command()};
}

}  // namespace marzipan::cli
