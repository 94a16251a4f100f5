#include "io/archives/zip.hpp"

#include <fmt/ranges.h>
#include <fnmatch.h>
#include <zip.h>

#include <algorithm>

#include "core/cancel.hpp"
#include "io/limits.hpp"
#include "io/text/text.hpp"

namespace marzipan::io {

void Allowance::spend(const TextFile& file, std::size_t bytes) {
  if (bytes > kMostUnpacked - spent_) {
    file.fail(fmt::format(
        "unpacked, it is over the limit of {} GiB in all; choose less with [[member]] or [[sheet]]",
        kMostUnpacked >> 30));
  }
  spent_ += bytes;
}

bool is_zip(const TextFile& bytes) {
  return bytes.text.starts_with("PK\x03\x04") || bytes.text.starts_with("PK\x05\x06");
}

Zip::Zip(TextFile bytes, Allowance& allowance) : bytes_(std::move(bytes)), allowance_(&allowance) {
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* source =
      zip_source_buffer_create(bytes_.text.data(), bytes_.text.size(), 0, &error);
  zip_t* archive = source == nullptr ? nullptr : zip_open_from_source(source, ZIP_RDONLY, &error);
  const std::string cause = zip_error_strerror(&error);
  zip_error_fini(&error);
  if (archive == nullptr) {
    zip_source_free(source);
    fail(cause);
  }
  archive_.reset(archive, zip_discard);
  const zip_int64_t count = zip_get_num_entries(archive, 0);
  if (count > kMostMembers)
    bytes_.fail(fmt::format("it has {} members, and the limit is {}; unpack those that you need",
                            count, kMostMembers));
  for (zip_int64_t index = 0; index < count; ++index) {
    const char* given = zip_get_name(archive, index, 0);
    std::string name = given == nullptr ? "" : given;
    std::ranges::replace(name, '\\', '/');
    std::ranges::replace_if(
        name, [](unsigned char c) { return c < ' '; }, '?');
    name.erase(0, name.find_first_not_of('/'));
    if (name.empty() || name.ends_with('/') || members_.emplace(name, index).second) continue;
    bytes_.fail(fmt::format("it has two members named {}; pack it again with one", shown(name)));
  }
}

void Zip::fail(std::string_view cause) const {
  bytes_.fail(fmt::format(
      "this zip archive or workbook cannot be read ({}); download it again, or unpack it yourself",
      cause));
}

std::vector<std::string> Zip::names() const {
  std::vector<std::string> names;
  names.reserve(members_.size());
  for (const auto& [name, index] : members_) names.push_back(name);
  return names;
}

// A member is held to the size that it claims.
Stream Zip::stream(const std::string& name) const {
  zip_stat_t status;
  if (!has(name) || zip_stat_index(archive_.get(), members_.at(name), 0, &status) != 0)
    fail("it lacks " + shown(name));
  if (status.size > kLargestFile) {
    bytes_.fail(fmt::format("unpacked, {} is over the limit of {} GiB; split it by population",
                            shown(name), kLargestFile >> 30));
  }
  allowance_->spend(bytes_, status.size);
  return [this, index = status.index, claimed = status.size](const auto& take) {
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> member(
        zip_fopen_index(archive_.get(), index, 0), zip_fclose);
    if (!member) fail(zip_strerror(archive_.get()));
    std::vector<char> block(1 << 16);
    for (std::uint64_t left = claimed;;) {
      stop_if_cancelled();
      const zip_int64_t size = zip_fread(member.get(), block.data(), block.size());
      if (size < 0) fail(zip_file_strerror(member.get()));
      if (size == 0) return;
      if (static_cast<std::uint64_t>(size) > left) fail("a member is larger than it claims");
      left -= size;
      take({block.data(), static_cast<std::size_t>(size)});
    }
  };
}

TextFile Zip::member(const std::string& name) const {
  TextFile file{.path = bytes_.path / name};
  hold_all(stream(name), file);
  return file;
}

std::vector<std::string> chosen(const TextFile& file, const std::vector<std::string>& names,
                                const std::vector<std::string>& patterns, std::string_view option) {
  constexpr std::size_t kMostShown = 12;
  const auto matches = [](const std::string& name, const std::string& pattern) {
    const std::string lowered = lower_case(name);
    const std::string wanted = lower_case(pattern);
    return lowered == wanted || fnmatch(wanted.c_str(), lowered.c_str(), 0) == 0 ||
           fnmatch(("*/" + wanted).c_str(), lowered.c_str(), 0) == 0;
  };
  for (const std::string& pattern : patterns) {
    if (std::ranges::any_of(names, [&](const auto& name) { return matches(name, pattern); }))
      continue;
    std::vector<std::string> some(std::min(names.size(), kMostShown));
    std::transform(names.begin(), names.begin() + std::ssize(some), some.begin(), shown);
    file.fail(fmt::format("it has no {0} {1}, but {2}{3}; correct [[{0}]]", option, shown(pattern),
                          fmt::join(some, ", "), names.size() > some.size() ? " and more" : ""));
  }
  std::vector<std::string> kept = names;
  std::erase_if(kept, [&](const std::string& name) {
    return !patterns.empty() && std::ranges::none_of(patterns, [&](const auto& pattern) {
      return matches(name, pattern);
    });
  });
  return kept;
}

}  // namespace marzipan::io
