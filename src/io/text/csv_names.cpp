#include "io/text/csv_names.hpp"

#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

// Looking past apostrophes gives "'=A1" a second one, and so keeps it apart from "=A1".
bool needs_apostrophe(std::string_view name) {
  return trim(name, "' \n").find_first_of("=+-@\t\r") == 0;
}

bool needs_quotes(std::string_view text) {
  return text.find_first_of(",;|\"\t\r\n") != std::string_view::npos || trim_spaces(text) != text;
}

}  // namespace

std::string name_to_field(std::string_view name) {
  const bool is_guarded = needs_apostrophe(name);
  if (!is_guarded && !needs_quotes(name)) return std::string(name);
  std::string field = is_guarded ? "\"'" : "\"";
  for (const char c : name) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

std::string_view name_from_field(std::string_view field) {
  return field.starts_with('\'') && needs_apostrophe(field) ? field.substr(1) : field;
}

}  // namespace marzipan::io
