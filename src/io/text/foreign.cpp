#include "io/text/foreign.hpp"

#include <array>

#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kOpening = 4096;  // the bytes that are searched for clues

constexpr std::string_view kWorkbook =
    "this kind of workbook is not read; save it as .xlsx, or the sheet as CSV";
constexpr std::string_view kRData = "this is R's own format; write the table out with write.csv";

struct Signature {
  std::string_view signature;
  std::string_view clue;  // somewhere in the opening
  std::string_view problem;
};

constexpr std::array kFormats{
    Signature{"\x89HDF", "", "this is an HDF5 file, not text; give a cube by its own path"},
    Signature{"\xd0\xcf\x11\xe0", "", kWorkbook},
    Signature{"PK\x03\x04", "",
              "this is a zip archive or a workbook, where a text file is needed; unpack it"},
    Signature{"\x1f\x8b", "", "this has been packed with gzip twice; unpack it once, with gunzip"},
    Signature{"BZh", "1AY&SY", "this is a bzip2 file; unpack it first, with bunzip2"},
    Signature{"\xfd\x37zXZ", "", "this is an xz file; unpack it first, with unxz"},
    Signature{"%PDF", "", "this is a PDF; give the table as CSV"},
    Signature{"X\n\0\0"sv, "", kRData},
    Signature{"RDX", "\nX\n", kRData},
    Signature{"PAR1", "\0"sv, "this is a Parquet file; write the table out as CSV"},
};

bool is_control(char c) { return static_cast<unsigned char>(c) < '\t'; }

}  // namespace

void refuse_binary_formats(const TextFile& undecoded) {
  // R compresses these, so their bytes tell only of gzip or xz.
  if (is_one_of(undecoded.path.extension().string(), {".rds", ".rda", ".rdata"})) {
    undecoded.fail(kRData);
  }
  const std::string_view opening = undecoded.text.substr(0, kOpening);
  for (const auto& [signature, clue, problem] : kFormats) {
    if (opening.starts_with(signature) && opening.find(clue) != kNowhere) undecoded.fail(problem);
  }
}

void refuse_other_text(const TextFile& decoded) {
  const std::size_t start = decoded.text.find_first_not_of(" \t\r\n");
  if (start == kNowhere) decoded.fail("the file is empty; download or export it again");
  const std::string opening = lower_case(decoded.text.substr(start, kOpening));
  if (decoded.text.find('\0') != kNowhere || is_control(opening.front())) {
    decoded.fail("this is not plain text; give HMD files, a CSV file or a cube");
  }
  if (opening.starts_with('<') && has_word(opening, {"html", "head", "body"})) {
    decoded.fail(
        "this is a web page, perhaps a login page saved in place of the data; log in, and "
        "download the file again as text");
  }
  if (opening.starts_with("<?xml")) decoded.fail("this is XML; give the table as CSV");
  if (opening.starts_with('{') || opening.starts_with("[{")) {
    decoded.fail("this is JSON; give the table as CSV");
  }
}

}  // namespace marzipan::io
