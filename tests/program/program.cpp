#include "program.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <utility>

#include "support/paths.hpp"

namespace marzipan::testing {
namespace {

namespace fs = std::filesystem;

Words split(std::string_view text, char separator) {
  Words parts(1);
  for (const char byte : text) {
    if (byte == separator) {
      parts.emplace_back();
    } else {
      parts.back() += byte;
    }
  }
  return parts;
}

pid_t start(const Words& arguments, const fs::path& out, const fs::path& err,
            const Words& launcher = {}) {
  Words command = launcher + Words{MARZIPAN_PROGRAM} + arguments;
  std::vector<char*> argv;
  for (std::string& word : command) argv.push_back(word.data());
  argv.push_back(nullptr);

  constexpr int kWrite = O_WRONLY | O_CREAT | O_NOCTTY;
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, out.c_str(), kWrite, 0600);
  posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, err.c_str(), kWrite, 0600);
  pid_t child = 0;
  const int error = posix_spawn(&child, argv[0], &streams, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  if (error != 0) throw std::system_error(error, std::generic_category(), command[0]);
  return child;
}

std::vector<pid_t> children_of(pid_t parent) {
  std::vector<pid_t> children;
  for (const auto& thread : fs::directory_iterator(fmt::format("/proc/{}/task", parent))) {
    std::ifstream list(thread.path() / "children");
    for (pid_t child = 0; list >> child;) children.push_back(child);
  }
  return children;
}

int wait_for(pid_t child) {
  int status = 0;
  if (waitpid(child, &status, 0) < 0) throw std::system_error(errno, std::generic_category());
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

}  // namespace

Outcome run_into(const fs::path& file, const Words& arguments) {
  const TempDir folder;
  const int status = wait_for(start(arguments, file, folder / "err"));
  return {status, "", read_file(folder / "err")};
}

Outcome run_capped(int kilobytes, const Words& arguments) {
  const TempDir folder;
  const Words shell{"/bin/sh", "-c",
                    fmt::format(R"(ulimit -t 20; ulimit -v {}; exec "$@")", kilobytes), "sh"};
  const int status = wait_for(start(arguments, folder / "out", folder / "err", shell));
  return {status, read_file(folder / "out"), read_file(folder / "err")};
}

Outcome run(const Words& arguments) { return Job(arguments).wait(); }

Job::Job(const Words& arguments, int ranks)
    : id_(start(arguments, folder_ / "out", folder_ / "err",
                ranks > 0 ? Words{MARZIPAN_MPIEXEC, "-n", std::to_string(ranks)} : Words{})) {}

Job::~Job() {
  if (id_ == 0) return;
  kill(id_, SIGTERM);
  waitpid(id_, nullptr, 0);
}

// MPICH's launcher starts its ranks through a proxy.
std::vector<pid_t> Job::ranks() const {
  const std::vector<pid_t> children = children_of(id_);
  return children.size() == 1 ? children_of(children.front()) : children;
}

Outcome Job::wait() {
  const int status = wait_for(std::exchange(id_, 0));
  return {status, read_file(folder_ / "out"), read_file(folder_ / "err")};
}

Outcome run_on_terminal(const Words& arguments) {
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  if (terminal < 0 || grantpt(terminal) != 0 || unlockpt(terminal) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot open a terminal");
  }
  setenv("TERM", "xterm", 1);
  const fs::path device = ptsname(terminal);
  const pid_t child = start(arguments, device, device);
  std::string shown;
  std::array<char, 4096> buffer{};
  for (ssize_t size = 0; (size = read(terminal, buffer.data(), buffer.size())) > 0;) {
    shown.append(buffer.data(), size);
  }
  const int status = wait_for(child);
  close(terminal);
  return {status, shown, ""};
}

Words words(std::string_view text) {
  Words parts = split(text, ' ');
  std::erase(parts, "");
  return parts;
}

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Words and_on_another_rank() { return {":", "-n", "1", MARZIPAN_PROGRAM}; }

std::string denmark() { return source_dir() / "data" / "denmark.csv"; }

Words on_small_window(const std::string& command, std::string_view flags) {
  return Words{command, denmark()} + words("--ages 60:71 --years 1990:1999") + words(flags);
}

std::string tidy_rows(std::string_view population, std::string_view sex) {
  std::string rows;
  for (int year = 2000; year < 2008; ++year) {
    for (int age = 50; age < 58; ++age) {
      const int deaths = 10 * age + (age * 7 + year * age) % 23;
      rows += fmt::format("{},{},{},{},{},50000\n", population, sex, year, age, deaths);
    }
  }
  return rows;
}

Words lines(std::string_view text) {
  Words parts = split(text, '\n');
  if (parts.back().empty()) parts.pop_back();
  return parts;
}

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

Words column(std::string_view table, std::string_view name) {
  const Words rows = lines(table);
  const Words header = split(rows.at(0), ',');
  const auto index = std::ranges::find(header, name) - header.begin();
  Words fields;
  for (std::size_t row = 1; row < rows.size(); ++row) {
    fields.push_back(split(rows[row], ',').at(index));
  }
  return fields;
}

std::vector<double> numbers(std::string_view table, std::string_view name) {
  std::vector<double> values;
  for (const std::string& field : column(table, name)) {
    values.push_back(field.empty() ? std::nan("") : std::strtod(field.c_str(), nullptr));
  }
  return values;
}

}  // namespace marzipan::testing
