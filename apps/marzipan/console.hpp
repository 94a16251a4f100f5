#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace marzipan::cli {

// Control characters and bytes that are not UTF-8 become \xNN, so that no name in a file can give
// orders to the terminal.
std::string printable(std::string_view text);

// From here on, nothing below prints.
void mute_console();

// To standard output, as it is. Throws if it cannot be written.
void print_result(std::string_view text);

// To standard output in aligned columns, made printable.
void print_table(const std::vector<std::vector<std::string>>& rows);

// Each writes one line to standard error, made printable.
void print_line(std::string_view text = {});
void print_note(std::string_view text);
void print_warning(std::string_view text);
void print_error(std::string_view text);

}  // namespace marzipan::cli
