#include "solve/petsc/session.hpp"

#include <cstdlib>
#include <exception>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

extern "C" char**
    environ;  // NOLINT(readability-redundant-declaration): not every system declares it

namespace marzipan::solve::petsc {
namespace {

struct Error {
  std::string message;
  bool is_shared = false;
};

Error first_error;
bool failing_together = false;
bool has_leaked = false;
std::recursive_mutex turns;

// In place of PETSc's own handler, which prints a stack trace on every rank.
PetscErrorCode keep_error(MPI_Comm communicator, int /*line*/, const char* /*function*/,
                          const char* /*file*/, PetscErrorCode code, PetscErrorType type,
                          const char* message, void* /*context*/) {
  if (type == PETSC_ERROR_INITIAL)
    first_error = {message == nullptr ? "" : message, communicator != PETSC_COMM_SELF};
  return code;
}

MPI_Comm communicator_of(const Team& team) {
  const std::optional<int> handle = team.mpi_handle();
  return handle ? MPI_Comm_f2c(*handle) : MPI_COMM_SELF;
}

// Inside a step of Slurm, MPI would look for ranks that srun never offered, and abort. While this
// lives, the process seems to have been started by hand.
class LauncherHidden {
 public:
  LauncherHidden() {
    if (std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr) return;  // its one rank starts as it should
    for (char** next = environ; *next != nullptr; ++next) {
      const std::string_view entry = *next;
      const std::size_t sign = entry.find('=');
      if (entry.starts_with("SLURM") || entry.starts_with("PMI_") || entry.starts_with("PMIX_"))
        hidden_.emplace_back(entry.substr(0, sign), entry.substr(sign + 1));
    }
    for (const auto& [name, value] : hidden_) unsetenv(name.c_str());
  }
  ~LauncherHidden() {
    for (const auto& [name, value] : hidden_) setenv(name.c_str(), value.c_str(), 1);
  }
  LauncherHidden(const LauncherHidden&) = delete;
  LauncherHidden& operator=(const LauncherHidden&) = delete;

 private:
  std::vector<std::pair<std::string, std::string>> hidden_;
};

// Where no launcher has started MPI, PETSc starts and ends it.
void start(const Team& team) {
  int mpi_is_running = 0;
  MPI_Initialized(&mpi_is_running);
  std::optional<LauncherHidden> hidden;
  if (mpi_is_running != 0) {
    MPI_Comm_dup(communicator_of(team), &PETSC_COMM_WORLD);
  } else {
    hidden.emplace();
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);  // or Open MPI would look for a network
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
  }
  check(PetscOptionsSetValue(nullptr, "-no_signal_handler", "true"));
  check(PetscPushErrorHandler(keep_error, nullptr));
  check(PetscInitializeNoArguments());
  if (mpi_is_running == 0) std::atexit(Session::end);
}

}  // namespace

void check(PetscErrorCode code) {
  if (code == 0) return;
  auto [message, is_shared] = std::exchange(first_error, {});
  const char* kind = "an unknown error";
  PetscErrorMessage(code, &kind, nullptr);
  message = "PETSc failed: " +
            (message.empty() ? std::string(kind) : message.substr(0, message.find('\n'))) +
            "; check any PETSc options, or use another [[solver]]";
  if (is_shared) fail_together(message);
  throw std::runtime_error(message);
}

void fail_together(const std::string& message) {
  failing_together = true;
  throw SharedFailure(message);
}

bool may_destroy(PetscObject object) {
  int ranks = 1;
  MPI_Comm_size(PetscObjectComm(object), &ranks);
  const bool is_safe = ranks == 1 || std::uncaught_exceptions() == 0 || failing_together;
  has_leaked |= !is_safe;
  return is_safe;
}

Session::Session(const Team& team) : turn_(turns) {
  failing_together = false;
  if (PetscInitializeCalled == PETSC_FALSE) start(team);
  communicator_ = communicator_of(team);
}

void Session::end() {
  if (PetscInitializeCalled == PETSC_TRUE && !has_leaked) PetscFinalize();
}

}  // namespace marzipan::solve::petsc
