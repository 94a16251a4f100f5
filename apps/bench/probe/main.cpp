#include <exception>

#include "probe.hpp"
#include "solve/blas.hpp"

int main(int argc, char** argv) {
  using namespace marzipan;
  using namespace marzipan::bench;
  solve::end_blas_threads();
  try {
    return static_cast<int>(cli::dispatch(
        {about_command(), blocks_command(), extent_command(), gemm_command(), grow_command(),
         kernel_command(), method_command(), solve_command(), synthetic_command(), write_command()},
        Team::alone(), argc, argv));
  } catch (const std::exception& error) {
    cli::print_each("error", {error.what()});
    return static_cast<int>(cli::Exit::failed);
  }
}
