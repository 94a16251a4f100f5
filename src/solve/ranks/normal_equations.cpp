#include "solve/ranks/normal_equations.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <atomic>

#include "solve/blas.hpp"

namespace marzipan::solve {
namespace {

std::atomic<const PetscModule*> loaded = nullptr;

const PetscModule& open_module() {
  void* library = dlopen(MARZIPAN_PETSC_MODULE, RTLD_NOW);
  void* symbol = library == nullptr ? nullptr : dlsym(library, "marzipan_petsc_module");
  if (symbol == nullptr) {
    throw std::runtime_error(fmt::format(
        "cannot load PETSc ({}); install marzipan again, or use --solver lanes", dlerror()));
  }
  loaded = static_cast<const PetscModule*>(symbol);
  return *loaded;
}

}  // namespace

std::unique_ptr<NormalEquations> make_normal_equations(const LocalRows& local, const Team& team) {
  static const PetscModule& module = open_module();
  use_one_blas_thread();
  blas_turn();  // a rank makes one call at a time, so it needs only the buffer
  return module.make(local, team);
}

bool end_petsc() {
  if (loaded == nullptr) return false;
  loaded.load()->end();
  return true;
}

}  // namespace marzipan::solve
