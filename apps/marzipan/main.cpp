#include <exception>
#include <new>

#include "command.hpp"
#include "console.hpp"
#include "marzipan/error.hpp"
#include "startup.hpp"

namespace marzipan::cli {
namespace {

Exit run(int argc, const char* const* argv) {
  prepare_process();
  try {
    return dispatch(
        {smooth_command(), cv_command(), info_command(), import_command(), export_command()}, argc,
        argv);
  } catch (const InputError& error) {
    print_error(error.what());
    return Exit::bad_input;
  } catch (const std::bad_alloc&) {
    print_error("out of memory; try fewer --threads, or a smaller window with --ages and --years");
  } catch (const std::exception& error) {
    print_error(error.what());
  }
  return Exit::failed;
}

}  // namespace
}  // namespace marzipan::cli

int main(int argc, char** argv) { return static_cast<int>(marzipan::cli::run(argc, argv)); }
