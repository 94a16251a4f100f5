#pragma once

namespace marzipan::cli {

// Settings for the whole process, which a library must leave to its host.
void prepare_process();

}  // namespace marzipan::cli
