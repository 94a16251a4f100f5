#include "io/archives/gzip.hpp"

#include <fmt/format.h>
#define ZLIB_CONST
#include <zlib.h>

#include <vector>

#include "core/cancel.hpp"
#include "io/text/text.hpp"

namespace marzipan::io {

void hold_all(const Stream& stream, TextFile& file) {
  constexpr std::size_t kKeptAtOnce = 64 << 20;
  std::string bytes;
  std::size_t size = 0;
  stream([&](std::string_view stretch) {
    stop_if_cancelled();
    size += stretch.size();
    if (size > kLargestFile) {
      file.fail(
          fmt::format("unpacked, it is over the limit of {} GiB for text; split it by population",
                      kLargestFile >> 30));
    }
    if (size <= kKeptAtOnce) bytes += stretch;
  });
  if (size > bytes.size()) {
    bytes = std::string();
    bytes.reserve(size);
    stream([&](std::string_view stretch) { bytes += stretch; });
  }
  file.hold(std::move(bytes));
}

// R compresses its own formats so too, and they have a message of their own.
bool is_gzip(const TextFile& bytes) {
  return bytes.text.starts_with("\x1f\x8b") &&
         !is_one_of(bytes.path.extension().string(), {".rds", ".rda", ".rdata"});
}

TextFile gunzip(const TextFile& bytes) {
  constexpr int kWithGzipHeader = MAX_WBITS + 16;
  const Stream stream = [&](const auto& take) {
    z_stream state{};
    if (inflateInit2(&state, kWithGzipHeader) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, decltype(&inflateEnd)> ender(&state, inflateEnd);
    state.next_in = reinterpret_cast<const Bytef*>(bytes.text.data());
    state.avail_in = static_cast<uInt>(bytes.text.size());
    std::vector<char> block(1 << 16);
    for (int status = Z_OK; status != Z_STREAM_END || state.avail_in > 0;) {
      if (status == Z_STREAM_END) inflateReset(&state);  // files may be packed one after another
      state.next_out = reinterpret_cast<Bytef*>(block.data());
      state.avail_out = static_cast<uInt>(block.size());
      status = inflate(&state, Z_NO_FLUSH);
      if (status != Z_OK && status != Z_STREAM_END)
        bytes.fail("this gzip file is cut off or damaged; download it again");
      take({block.data(), block.size() - state.avail_out});
    }
  };
  TextFile file{.path = bytes.path};
  hold_all(stream, file);
  return file;
}

}  // namespace marzipan::io
