#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "io/archives/gzip.hpp"

struct zip;

namespace marzipan::io {

// What may still be unpacked from one input, with all that is nested in it.
class Allowance {
 public:
  // Throws InputError once it is spent.
  void spend(const TextFile& file, std::size_t bytes);

 private:
  std::size_t spent_ = 0;
};

bool is_zip(const TextFile& bytes);

// An archive in memory. Everything throws InputError if it is damaged, encrypted or past the
// limits.
class Zip {
 public:
  Zip(TextFile bytes, Allowance& allowance);

  const TextFile& file() const { return bytes_; }
  Allowance& allowance() const { return *allowance_; }
  std::vector<std::string> names() const;  // of its files, in order
  bool has(const std::string& name) const { return members_.contains(name); }

  Stream stream(const std::string& name) const;
  TextFile member(const std::string& name) const;  // whose path is the archive's, and then its own

 private:
  [[noreturn]] void fail(std::string_view cause) const;

  TextFile bytes_;
  Allowance* allowance_;
  std::shared_ptr<zip> archive_;
  std::map<std::string, std::uint64_t> members_;
};

// Those that match any of the patterns, in any letter case, or all if there are none. Throws
// InputError if a pattern matches nothing. `option` is "sheet" or "member".
std::vector<std::string> chosen(const TextFile& file, const std::vector<std::string>& names,
                                const std::vector<std::string>& patterns, std::string_view option);

}  // namespace marzipan::io
