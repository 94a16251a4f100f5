#pragma once

#include <vector>

namespace marzipan::cli {

// Moves PETSc's options, such as `-ksp_type cg` and `-log_view`, from the arguments to the
// environment, where PETSc looks for them. They are known by their single dash and their
// underscore. Says if there were any.
bool pass_on_petsc_options(std::vector<const char*>& arguments);

}  // namespace marzipan::cli
