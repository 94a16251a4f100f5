#pragma once

#include <functional>

#include "marzipan/settings.hpp"

namespace marzipan {

class Team;

// How errors, warnings and notes name an option: as `--rates-per`, or as `rates_per`.
enum class Spelling { flags, arguments };

// How a job runs. None of it changes a number.
struct Context {
  int threads = 0;  // 0: OpenMP's default

  // Both are called only on the thread that called the job. `cancelled` is asked every twentieth of
  // a second; once it is true, the job ends by throwing Cancelled.
  Progress progress = {};
  std::function<bool()> cancelled = {};

  Spelling spelling = Spelling::flags;

  const Team* team = nullptr;  // for the marzipan program's own ranks; leave it null
};

}  // namespace marzipan
