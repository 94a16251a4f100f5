#pragma once

// The jobs that a host can call. One that is added to jobs.cpp needs only a function of its name in
// each package.

#include "host/host.hpp"
#include "io/source.hpp"
#include "options/declarations.hpp"

namespace marzipan::host {

// What a job is given, and what it has to say beside its result.
struct Errand {
  io::Sources sources;
  io::Sources basis;
  Context context;
  Outcome outcome = {};

  // Keeps the notes and warnings of what has been read.
  Dataset accept(Dataset loaded);

  // Throws InputError unless there is just one.
  const io::Source& only_source() const;

  // Makes this the result, with its warnings.
  void finish(Dataset result);
};

struct Job {
  std::string name;
  std::string purpose;
  options::Groups groups;
  std::function<void(Errand&)> run;  // once the options are set
};

// With every option at its default.
std::vector<Job> all_jobs();

}  // namespace marzipan::host
