#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace marzipan::cli {

// From here on, nothing below prints.
void mute_console();

// To standard output, as it is. Throws if it cannot be written.
void print_result(std::string_view text);
void print_results(const std::vector<std::string>& lines);

// To standard error, made printable.
void print_line(std::string_view text = {});

// The same for each, as in "warning: ...", with any options' names spelled as flags.
void print_each(std::string_view kind, const std::vector<std::string>& messages);

}  // namespace marzipan::cli
