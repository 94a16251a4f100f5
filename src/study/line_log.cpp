#include "study/line_log.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <boost/crc.hpp>
#include <cerrno>
#include <fstream>
#include <system_error>
#include <thread>
#include <utility>

#include "io/output_file.hpp"

namespace marzipan::study {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr std::size_t kPrefixLength = 9;

// The ranks of a job that has been killed can take a moment to follow it.
constexpr auto kLockPatience = 2s;

std::string prefix_of(std::string_view line) {
  boost::crc_32_type crc;
  crc.process_bytes(line.data(), line.size());
  return fmt::format("{:08x} ", crc.checksum());
}

}  // namespace

LoggedLines read_lines(const std::filesystem::path& path) {
  LoggedLines lines;
  std::ifstream file(path, std::ios::binary);
  for (std::string line; std::getline(file, line);) {
    if (line.size() > kPrefixLength &&
        line.starts_with(prefix_of(std::string_view(line).substr(kPrefixLength)))) {
      lines.whole.push_back(line.substr(kPrefixLength));
    } else {
      ++lines.spoilt;
    }
  }
  return lines;
}

LineLog::LineLog(std::filesystem::path path)
    : path_(std::move(path)),
      descriptor_(open(path_.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) {
  check(descriptor_ >= 0);
}

LineLog::~LineLog() {
  fdatasync(descriptor_);
  close(descriptor_);
}

LineLog::Lock LineLog::lock(bool shared) const {
  const auto deadline = Clock::now() + kLockPatience;
  while (flock(descriptor_, (shared ? LOCK_SH : LOCK_EX) | LOCK_NB) != 0) {
    if (errno != EWOULDBLOCK && errno != EINTR) return Lock::unsupported;
    if (Clock::now() > deadline) return Lock::refused;
    std::this_thread::sleep_for(50ms);
  }
  return Lock::held;
}

void LineLog::append(const std::string& line) {
  const std::string bytes =
      fmt::format("{}{}{}\n", ends_in_mid_line() ? "\n" : "", prefix_of(line), line);
  for (std::string_view rest = bytes; !rest.empty();) {
    const ssize_t written = write(descriptor_, rest.data(), rest.size());
    check(written > 0 || errno == EINTR);
    if (written > 0) rest.remove_prefix(written);
  }
  if (Clock::now() - synced_at_ < 1s) return;
  check(fdatasync(descriptor_) == 0 || io::cannot_sync());
  synced_at_ = Clock::now();
}

void LineLog::clear() { check(ftruncate(descriptor_, 0) == 0); }

void LineLog::check(bool succeeded) const {
  if (!succeeded)
    throw std::system_error(errno, std::generic_category(), "cannot write to " + path_.string());
}

bool LineLog::ends_in_mid_line() const {
  const off_t size = lseek(descriptor_, 0, SEEK_END);
  char last = '\n';
  check(size == 0 || pread(descriptor_, &last, 1, size - 1) == 1);
  return last != '\n';
}

}  // namespace marzipan::study
