// Runs the real program, and reads what it writes.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "support/build.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {

using Words = std::vector<std::string>;

struct Outcome {
  int status = 0;  // 128 + the signal, if one ended the program
  std::string out;
  std::string err;
};

Outcome run(const Words& arguments);

// The program at work in the background: by itself, or under mpirun with `ranks` of 1 or more.
class Job {
 public:
  explicit Job(const Words& arguments, int ranks = 0);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job();

  pid_t id() const { return id_; }
  std::vector<pid_t> ranks() const;  // if it has several
  Outcome wait();

 private:
  TempDir folder_;
  pid_t id_;
};

// With standard output going to `file`, so that `out` is empty.
Outcome run_into(const std::filesystem::path& file, const Words& arguments);

// Under `ulimit -v`. It is killed if it takes more than 20 s of processor time.
Outcome run_capped(int kilobytes, const Words& arguments);

// With both streams on one terminal, whose bytes come back in `out`.
Outcome run_on_terminal(const Words& arguments);

// Splits at spaces. A path may hold some, so add it as a word of its own.
Words words(std::string_view text);
Words operator+(Words first, const Words& second);

// Put between two commands of a Job, it gives the second to one more rank.
Words and_on_another_rank();

// The Danish sample.
std::string denmark();

// `command` on 12 ages by 10 years of the Danish sample, followed by `flags`.
Words on_small_window(const std::string& command, std::string_view flags);

// Tidy CSV rows of population,sex,year,age,deaths,exposure for 8 ages by 8 years.
inline constexpr std::string_view kTidyHeader = "population,sex,year,age,deaths,exposure\n";
std::string tidy_rows(std::string_view population, std::string_view sex);

Words lines(std::string_view text);
bool contains(std::string_view text, std::string_view part);

// One column of a CSV table with no quoted fields. An empty number is NaN.
Words column(std::string_view table, std::string_view name);
std::vector<double> numbers(std::string_view table, std::string_view name);

}  // namespace marzipan::testing
