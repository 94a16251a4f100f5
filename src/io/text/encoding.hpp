#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/text_file.hpp"

namespace marzipan::io {

// Turns the bytes in `file.text` into UTF-8. A byte-order mark settles the encoding, then `given`,
// then the bytes themselves. Throws InputError if they do not fit it.
void decode(TextFile& file, const std::optional<std::string>& given);

// A guess at the encoding can change nothing but a name, so only a name calls for a note.
void note_guessed_name(const TextFile& file, std::string_view name,
                       std::vector<std::string>& notes);

}  // namespace marzipan::io
