#include "stop.hpp"

#include <atomic>
#include <csignal>

namespace marzipan::cli {
namespace {

std::atomic<bool> asked = false;

void ask_to_stop(int /*signal*/) { asked = true; }

}  // namespace

void catch_stop_signals() {
  for (const int signal : {SIGTERM, SIGUSR1, SIGINT}) {
    struct sigaction action {};
    action.sa_handler = ask_to_stop;
    action.sa_flags = SA_RESTART | (signal == SIGINT ? static_cast<int>(SA_RESETHAND) : 0);
    sigaction(signal, &action, nullptr);
  }
}

bool stop_was_asked() { return asked; }

}  // namespace marzipan::cli
