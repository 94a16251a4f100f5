#pragma once

// Files that are given in place of a table. Each function throws InputError, saying what the file
// is and what to give instead.

#include "io/text/text_file.hpp"

namespace marzipan::io {

void refuse_binary_formats(const TextFile& undecoded);
void refuse_other_text(const TextFile& decoded);

}  // namespace marzipan::io
