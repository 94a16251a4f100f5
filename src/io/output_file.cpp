#include "io/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace marzipan::io {
namespace {

namespace fs = std::filesystem;

// Makes the rename outlast a power cut. Some file systems cannot, and the file is whole either way.
void try_to_sync(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

// A private file stays private when it is replaced, on file systems that have permissions.
void try_to_copy_permissions(const fs::path& from, std::FILE* to) {
  struct stat old {};
  if (stat(from.c_str(), &old) == 0) fchmod(fileno(to), old.st_mode & ACCESSPERMS);
}

}  // namespace

bool cannot_sync() { return errno == EINVAL || errno == ENOTSUP || errno == ENOSYS; }

OutputFile::OutputFile(const fs::path& path) {
  if (path.empty()) return;
  target_ = fs::weakly_canonical(fs::absolute(path));  // through a link, not over it
  open_temporary();
  try_to_copy_permissions(target_, stream_);
}

OutputFile::~OutputFile() {
  if (temporary_.empty()) return;
  if (stream_ != nullptr) static_cast<void>(std::fclose(stream_));
  unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  check(std::fwrite(bytes.data(), 1, bytes.size(), stream_) == bytes.size());
}

void OutputFile::commit() {
  check(std::fflush(stream_) == 0);
  if (target_.empty()) return;
  check(fsync(fileno(stream_)) == 0 || cannot_sync());
  check(std::fclose(std::exchange(stream_, nullptr)) == 0);
  check(std::rename(temporary_.c_str(), target_.c_str()) == 0);
  temporary_.clear();
  try_to_sync(target_.parent_path());
}

// Nodes that share a folder may also share a process id, so a taken name is passed over.
void OutputFile::open_temporary() {
  int attempt = 0;
  do {
    temporary_ = target_.parent_path() / fmt::format(".marzipan-{}-{}.tmp", getpid(), attempt++);
    stream_ = std::fopen(temporary_.c_str(), "wxe");
  } while (stream_ == nullptr && errno == EEXIST);
  check(stream_ != nullptr);
}

void OutputFile::check(bool succeeded) const {
  if (succeeded) return;
  const int cause = errno;
  throw std::system_error(
      cause, std::generic_category(),
      fmt::format("cannot write to {}", target_.empty() ? "standard output" : target_.string()));
}

}  // namespace marzipan::io
