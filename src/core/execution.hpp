#pragma once

#include <any>
#include <map>
#include <string>

#include "core/team.hpp"
#include "marzipan/settings.hpp"

namespace marzipan {

// Work that one method leaves for the next, under a key that covers its cells and its settings.
using Memo = std::map<std::string, std::any>;

// What a piece of work runs on, and whom it tells. None of it changes a result.
struct Execution {
  int threads = 1;
  const Team* team = &Team::alone();
  Progress progress = {};
  Memo* memo = nullptr;

  void tell(std::string_view stage, double done) const {
    if (progress) progress(stage, done);
  }

  // For a step that takes the whole from `from` to `to` while it goes from 0 to 1 itself.
  Execution part(double from, double to) const {
    return reporting([whole = *this, from, to](std::string_view stage, double done) {
      whole.tell(stage, from + (to - from) * done);
    });
  }

  Execution reporting(Progress other) const { return {threads, team, std::move(other), memo}; }
};

}  // namespace marzipan
