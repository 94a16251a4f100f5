#include "errand.hpp"

#include <algorithm>
#include <filesystem>

namespace marzipan::cli {

// Ranks may differ in their threads and in where the program is, and still work together.
Errand::Errand(const std::vector<Command>& commands, std::span<const char* const> arguments) {
  if (arguments.size() < 2) return;
  const auto named = std::ranges::find(commands, arguments[1], &Command::name);
  uses_ranks = named != commands.end() && named->run_together;
  std::error_code ignored;
  command = std::filesystem::current_path(ignored);
  for (std::string_view last; const std::string_view word : arguments.subspan(1)) {
    if (word == "-h" || word == "--help") uses_ranks = false;
    if (last == "-o" || last == "--output") output = word;
    if (word.starts_with("--output=")) output = word.substr(word.find('=') + 1);
    if (word.starts_with("-o") && !word.starts_with("-options_")) output = word.substr(2);
    if (last != "--threads" && !word.starts_with("--threads")) (command += '\0') += word;
    last = word;
  }
  // The parts of a study take turns with their one result.
  if (command.find(std::string(1, '\0') + "--part") != std::string::npos) output.clear();
  if (!output.empty())
    output = std::filesystem::weakly_canonical(std::filesystem::absolute(output, ignored), ignored);
}

}  // namespace marzipan::cli
