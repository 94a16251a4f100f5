#include "io/text/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <utility>

#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

using namespace std::string_view_literals;

// The mark of UTF-32LE starts with that of UTF-16LE, and so comes first.
constexpr std::array<std::pair<std::string_view, const char*>, 5> kByteOrderMarks{
    {{"\xef\xbb\xbf", "UTF-8"},
     {"\xff\xfe\0\0"sv, "UTF-32LE"},
     {"\0\0\xfe\xff"sv, "UTF-32BE"},
     {"\xff\xfe", "UTF-16LE"},
     {"\xfe\xff", "UTF-16BE"}}};

const char* take_byte_order_mark(std::string_view& bytes) {
  for (const auto& [mark, encoding] : kByteOrderMarks) {
    if (!bytes.starts_with(mark)) continue;
    bytes.remove_prefix(mark.size());
    return encoding;
  }
  return nullptr;
}

// A table is mostly ASCII, which the wide encodings pad with zero bytes in fixed places.
const char* wide_encoding(std::string_view bytes) {
  bytes = bytes.substr(0, 4096);
  std::array<std::size_t, 4> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros.at(i % 4) += bytes[i] == '\0' ? 1 : 0;
  std::string pattern;
  for (const std::size_t count : zeros) pattern += count > bytes.size() / 8 ? '0' : 'x';
  if (pattern == "x0x0") return "UTF-16LE";
  if (pattern == "0x0x") return "UTF-16BE";
  if (pattern == "x000") return "UTF-32LE";
  return pattern == "000x" ? "UTF-32BE" : nullptr;
}

// Has no early exit, so that the compiler can take many bytes at a time.
bool is_ascii(std::string_view bytes) {
  unsigned char bits = 0;
  for (const char byte : bytes) bits |= static_cast<unsigned char>(byte);
  return bits < 0x80;
}

struct Conversion {
  std::string text;  // up to the first fault
  bool is_whole = false;
};

Conversion convert(const TextFile& file, const std::string& encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    file.fail(
        fmt::format("the encoding {} is not known; give [[encoding]] a name from iconv --list",
                    shown(encoding)));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  char* in = const_cast<char*>(file.text.data());  // iconv only reads it
  std::size_t in_left = file.text.size();
  std::string text;
  for (bool has_more = true; has_more;) {
    std::array<char, BUFSIZ> block{};
    char* out = block.data();
    std::size_t out_left = block.size();
    has_more = iconv(opened, &in, &in_left, &out, &out_left) == SIZE_MAX && errno == E2BIG;
    text.append(block.data(), out);
  }
  return {std::move(text), in_left == 0};
}

void decode_as(TextFile& file, const std::string& encoding) {
  Conversion conversion = convert(file, encoding);
  if (!conversion.is_whole) {
    file.fail(std::ranges::count(conversion.text, '\n') + 1,
              fmt::format("this is not {} text; name its encoding with [[encoding]], or fetch the "
                          "file again if it is cut off",
                          encoding));
  }
  file.hold(std::move(conversion.text));
}

}  // namespace

void decode(TextFile& file, const std::optional<std::string>& given) {
  const char* encoding = take_byte_order_mark(file.text);
  if (encoding == nullptr) encoding = given ? given->c_str() : wide_encoding(file.text);
  if (encoding != nullptr) return decode_as(file, encoding);

  // Zero bytes are left for the caller, which refuses them as not text.
  if (is_ascii(file.text) || file.text.find('\0') != std::string_view::npos) return;
  file.encoding_is_guessed = !convert(file, "UTF-8").is_whole;
  if (file.encoding_is_guessed) decode_as(file, "Windows-1252");
}

void note_guessed_name(const TextFile& file, std::string_view name,
                       std::vector<std::string>& notes) {
  if (!file.encoding_is_guessed || is_ascii(name)) return;
  notes.push_back(
      fmt::format("{} is not UTF-8, and is taken for Windows-1252; if the name {} looks "
                  "wrong, give [[encoding]]",
                  file.path.string(), shown(name)));
}

}  // namespace marzipan::io
