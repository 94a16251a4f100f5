#include "solve/ranks/interface.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <atomic>
#include <string_view>

#include "marzipan/error.hpp"

namespace marzipan::solve {
namespace {

std::atomic<const PetscModule*> loaded = nullptr;

const PetscModule& open_module() {
  if (std::string_view(MARZIPAN_PETSC_MODULE).empty()) {
    throw InputError(
        "this marzipan was built without PETSc; use [[solver]] lanes, or build it with "
        "MARZIPAN_WITH_PETSC");
  }
  void* library = dlopen(MARZIPAN_PETSC_MODULE, RTLD_NOW);
  void* symbol = library == nullptr ? nullptr : dlsym(library, "marzipan_petsc_interface");
  if (symbol == nullptr) {
    throw std::runtime_error(fmt::format(
        "cannot load PETSc ({}); install marzipan again, or use [[solver]] lanes", dlerror()));
  }
  loaded = static_cast<const PetscModule*>(symbol);
  return *loaded;
}

}  // namespace

std::unique_ptr<Interface> make_interface(const Places& places, const Team& team) {
  static const PetscModule& module = open_module();
  return module.make(places, team);
}

bool end_petsc() {
  if (loaded == nullptr) return false;
  loaded.load()->end();
  return true;
}

}  // namespace marzipan::solve
