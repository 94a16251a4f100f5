#pragma once

// An option is declared once, beside the field that it sets. Flags, help, completions, the manual
// page, a study's keys and the settings stored in a result all come from that.

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace marzipan::options {

using Text = std::string_view;

struct Option {
  std::string name;               // "rates_per", which a command line spells with dashes
  std::string value;              // how the help names the value; empty for a switch
  std::string help;               // empty for one that is only stored
  std::function<void(Text)> set;  // throws InputError, saying what it expected
  std::vector<Text> choices = {};

  // Its value as JSON, for a result to store; "null" is left out. Without it, nothing is stored.
  std::function<std::string()> get = {};

  bool is_study_key = false;
};

struct Group {
  std::string title;
  std::vector<Option> options;
  std::vector<Text> methods = {};  // those that take them; by default, all
};

using Groups = std::vector<Group>;

// A JSON object of the options' values, and the way back. An option that an older result lacks
// keeps its default.
std::string stored(const Groups& groups);
void restore(const Groups& groups, const std::string& text);

// Throws InputError for any value that its option would not take, as one set from C++ may be, or
// that differs from `defaults` and is not for this method.
void check(const Groups& groups, const Groups& defaults, Text method = {});

}  // namespace marzipan::options
