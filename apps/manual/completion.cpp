#include <fmt/ranges.h>

#include "manual.hpp"

namespace marzipan::cli {
namespace {

// Where it offers nothing, bash offers file names.
constexpr std::string_view kScript = R"script(# Completions for marzipan.
# shellcheck shell=bash
_marzipan() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD - 1]}} words=
  if ((COMP_CWORD == 1)); then
    words='{} --help --version'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  else
    case "${{COMP_WORDS[1]}} $before" in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _marzipan marzipan
)script";

std::string branch(std::string_view key, const auto& words) {
  return fmt::format("      '{}') words='{}' ;;\n", key, fmt::join(words, " "));
}

}  // namespace

std::string completions(const std::vector<Command>& commands) {
  std::vector<std::string_view> names;
  std::string flags;
  std::string values;
  for (const Command& command : commands) {
    names.emplace_back(command.name);
    std::vector<std::string> own{"--help"};
    for (const options::Group& group : command.groups) {
      for (const options::Option& option : group.options) {
        const std::string flag = flag_of(option);
        if (flag.starts_with('-') && !option.help.empty()) own.push_back(flag);
        if (!option.choices.empty()) values += branch(command.name + " " + flag, option.choices);
      }
    }
    flags += branch(command.name, own);
  }
  return fmt::format(kScript, fmt::join(names, " "), flags, values);
}

}  // namespace marzipan::cli
