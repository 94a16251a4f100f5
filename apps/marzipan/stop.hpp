#pragma once

namespace marzipan::cli {

// From here on, SIGTERM, SIGUSR1 and SIGINT only ask the process to stop. A second SIGINT ends it.
void catch_stop_signals();

// Safe from any thread.
bool stop_was_asked();

}  // namespace marzipan::cli
