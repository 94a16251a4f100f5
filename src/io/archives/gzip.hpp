#pragma once

#include <functional>

#include "io/text/text_file.hpp"

namespace marzipan::io {

// Calls its argument on each stretch of some unpacked bytes, in turn.
using Stream = std::function<void(const std::function<void(std::string_view)>&)>;

// The whole of a stream, as the file's bytes. A large one is measured before it is kept, so that
// one past the limit costs no memory.
void hold_all(const Stream& stream, TextFile& file);

bool is_gzip(const TextFile& bytes);

// Throws InputError if it is damaged, or past the limit.
TextFile gunzip(const TextFile& bytes);

}  // namespace marzipan::io
