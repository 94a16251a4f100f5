#include "io/archives/unpack.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "io/archives/workbook.hpp"
#include "io/hmd/hmd_folder.hpp"
#include "io/hmd/hmd_names.hpp"
#include "io/text/axes.hpp"
#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

namespace fs = std::filesystem;

// Not the shadows that macOS adds, nor what an office packs beside its table.
bool may_hold_table(const std::string& member) {
  const fs::path path(member);
  const std::string name = path.filename().string();
  return !name.starts_with('.') && !member.starts_with("__MACOSX/") &&
         !has_word(name, {"metadata", "readme", "licence", "license"}) &&
         is_one_of(path.extension().string(),
                   {".csv", ".tsv", ".txt", ".tab", ".dat", ".gz", ".xlsx", ".zip"});
}

// The years of tables such as 2017-2019 and 2016-2018 overlap, so each stands at its middle one.
bool periods_overlap(const std::vector<std::string>& names) {
  std::vector<Range> periods;
  for (const std::string& name : names) {
    if (is_calendar_year(name)) periods.push_back(*try_year(name));
  }
  std::ranges::sort(periods, {}, &Range::first);
  return std::ranges::adjacent_find(periods, [](Range a, Range b) { return a.last >= b.first; }) !=
         periods.end();
}

class Unpacker {
 public:
  Unpacker(const ReadOptions& options, const TextSink& sink) : options_(options), sink_(sink) {}

  void add(TextFile bytes, const std::string& code, bool may_be_prose, int depth) {
    if (is_gzip(bytes)) {
      bytes = gunzip(bytes);
      allowance_.spend(bytes, bytes.text.size());
      if (is_gzip(bytes))
        bytes.fail("this has been packed with gzip twice; unpack it once, with gunzip");
    }
    if (!is_zip(bytes)) return sink_.take(as_text(std::move(bytes), options_), code, may_be_prose);
    if (depth == kDeepestArchive)
      bytes.fail(
          fmt::format("archives are nested deeper than the limit of {}; unpack the outer one",
                      kDeepestArchive));
    const Zip zip(std::move(bytes), allowance_);
    is_workbook(zip) ? add_sheets(zip, code) : add_members(zip, depth);
  }

 private:
  void add_sheets(const Zip& zip, const std::string& code) {
    const Workbook book(zip);
    const bool takes_middle = periods_overlap(book.names());
    const std::vector<std::string> names =
        chosen(zip.file(), book.names(), options_.sheets, "sheet");
    for (const std::string& name : names) {
      TextFile sheet = book.sheet(name);
      sheet.decimal_mark = options_.decimal_mark;
      if (is_calendar_year(name)) sheet.years = *try_year(name);
      if (takes_middle)
        sheet.years.first = sheet.years.last = std::midpoint(sheet.years.first, sheet.years.last);
      sink_.take(std::move(sheet), code, names.size() > 1);
    }
  }

  void add_members(const Zip& zip, int depth) {
    const bool is_chosen = depth == 0 && !options_.members.empty();
    std::vector<std::string> names =
        chosen(zip.file(), zip.names(), is_chosen ? options_.members : std::vector<std::string>(),
               "member");
    if (!is_chosen || names.size() > options_.members.size())
      std::erase_if(names, std::not_fn(may_hold_table));
    if (names.empty())
      zip.file().fail("none of its members is named as a table; choose one with [[member]]");

    const fs::path folder = fs::path(zip.file().path).replace_extension();
    std::vector<fs::path> paths(names.size());
    std::ranges::transform(names, paths.begin(),
                           [&](const std::string& name) { return folder / name; });
    const std::vector<FoundFile> hmd = hmd_files_among(paths);
    if (hmd.empty() || (is_chosen && names.size() == options_.members.size())) {
      for (std::size_t k = 0; k < names.size(); ++k)
        add(zip.member(names[k]), code_from_path(paths[k], false), names.size() > 1, depth + 1);
      return;
    }
    std::vector<std::string> codes(hmd.size());
    std::ranges::transform(hmd, codes.begin(), &FoundFile::code);
    for (const auto& [path, code] : hmd) {
      if (sink_.wants(code, codes))
        add(zip.member(path.string().substr((folder / "").string().size())), code, false,
            depth + 1);
    }
  }

  const ReadOptions& options_;
  const TextSink& sink_;
  Allowance allowance_;
};

}  // namespace

void unpack(const fs::path& path, const ReadOptions& options, const TextSink& sink) {
  Unpacker(options, sink).add(load_bytes(path), code_from_path(path, false), false, 0);
}

}  // namespace marzipan::io
