#include "petsc_options.hpp"

#include <fmt/format.h>

#include <cctype>
#include <cstdlib>
#include <string>
#include <string_view>

namespace marzipan::cli {
namespace {

bool is_flag(std::string_view word) {
  return word.size() > 1 && word[0] == '-' && std::isdigit(word[1]) == 0;
}

// -o may have its file name joined to it.
bool is_petsc_option(std::string_view word) {
  if (!is_flag(word) || word[1] == '-' || (word[1] == 'o' && !word.starts_with("-options_")))
    return false;
  return word == "-info" || word.find('_') != std::string_view::npos;
}

}  // namespace

bool pass_on_petsc_options(std::vector<const char*>& arguments) {
  std::string options;
  std::vector<const char*> ours;
  bool after_option = false;
  for (const char* word : arguments) {
    if (is_petsc_option(word)) {
      options += fmt::format(" {}", word);
    } else if (after_option && !is_flag(word)) {
      options += fmt::format(" \"{}\"", word);
    } else {
      ours.push_back(word);
    }
    after_option = is_petsc_option(word);
  }
  if (options.empty()) return false;
  const char* earlier = std::getenv("PETSC_OPTIONS");
  setenv("PETSC_OPTIONS", fmt::format("{}{}", earlier == nullptr ? "" : earlier, options).c_str(),
         1);
  arguments = ours;
  return true;
}

}  // namespace marzipan::cli
