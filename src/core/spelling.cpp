#include "core/spelling.hpp"

#include <algorithm>

namespace marzipan {

std::string spelled(std::string_view name, Spelling spelling) {
  std::string word(name);
  if (spelling == Spelling::arguments) return word;
  std::ranges::replace(word, '_', '-');
  return "--" + word;
}

std::string respelled(std::string message, Spelling spelling) {
  for (std::size_t at = 0; (at = message.find("[[", at)) != std::string::npos; ++at) {
    const std::size_t end = message.find_first_not_of("abcdefghijklmnopqrstuvwxyz_", at + 2);
    if (end == std::string::npos || end == at + 2 || message.compare(end, 2, "]]") != 0) continue;
    message.replace(at, end + 2 - at, spelled(message.substr(at + 2, end - at - 2), spelling));
  }
  return message;
}

void respell(std::vector<std::string>& messages, Spelling spelling) {
  for (std::string& message : messages) message = respelled(message, spelling);
}

}  // namespace marzipan
