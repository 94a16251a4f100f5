#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <set>
#include <tuple>
#include <utility>

#include "core/surface.hpp"
#include "io/archives/unpack.hpp"
#include "io/archives/zip.hpp"
#include "io/formats.hpp"
#include "io/hdf5/stored.hpp"
#include "io/hmd/hmd_countries.hpp"
#include "io/hmd/hmd_folder.hpp"
#include "io/hmd/hmd_rows.hpp"
#include "io/input.hpp"
#include "io/layers/rates.hpp"
#include "io/layers/stack.hpp"
#include "io/tables/table.hpp"
#include "io/text/rows.hpp"
#include "io/text/text.hpp"
#include "io/text/words.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

namespace fs = std::filesystem;

template <class T>
void append(std::vector<T>& all, std::vector<T> more) {
  std::ranges::move(more, std::back_inserter(all));
}

// The sexes and measures of a file mostly give rise to the same note.
void drop_repeats(std::vector<std::string>& notes) {
  std::set<std::string> seen;
  std::erase_if(notes, [&](const std::string& note) { return !seen.insert(note).second; });
}

void put_in_order(std::vector<Surface>& surfaces) {
  const auto key = [](const Surface& surface) { return std::tie(surface.population, surface.sex); };
  std::ranges::sort(surfaces, {}, key);
  const auto twice = std::ranges::adjacent_find(surfaces, {}, key);
  if (twice == surfaces.end()) return;
  throw InputError(fmt::format("two of the inputs hold {}; give only one of them",
                               shown(marzipan::label(*twice))));
}

TextFile text_in(const Source& source) {
  return {.path = source.path, .text = *source.table, .storage = source.table, .decimal_mark = '.'};
}

// Sends each file to the reader of its layout, and gathers what they make. A file is let go as soon
// as it has been read.
class Reader {
 public:
  explicit Reader(const ReadOptions& options) : options_(&options), selection_(options) {}

  void add(const Source& source, std::optional<Measure> holds) {
    const fs::path& path = source.path;
    std::error_code reported_on_opening;
    if (source.dataset != nullptr) {
      add_dataset(*source.dataset, path);
    } else if (source.table != nullptr) {
      add_text(text_in(source), "", holds);
    } else if (fs::is_directory(path, reported_on_opening)) {
      add_folder(path, holds);
    } else if (is_hdf5(path)) {
      add_cube(path);
    } else {
      add_file(path, holds);
    }
  }

  Input finish() && {
    keep_wanted_countries();
    check_keys_were_found();
    if (layers_.empty() && input_.surfaces.empty()) selection_.fail_as_empty();
    std::vector<Surface> surfaces = stack(std::move(layers_), *options_, input_.notes);
    if (options_->ages || options_->years) {
      for (Surface& surface : surfaces) {
        surface = window(surface, options_->ages.value_or(surface.grid.ages), options_->years);
      }
    }
    append(input_.surfaces, std::move(surfaces));
    put_in_order(input_.surfaces);
    drop_repeats(input_.notes);
    return std::move(input_);
  }

 private:
  // Where the wanted population goes by its code, the files of others are not even opened.
  bool wants_code(const std::string& code, const std::vector<std::string>& codes) const {
    const auto is_wanted = [&](const std::string& each) {
      return options_->population && same_ignoring_case(each, *options_->population);
    };
    return std::ranges::any_of(codes, is_wanted) ? is_wanted(code)
                                                 : !unwanted_codes_.contains(code);
  }

  void add_folder(const fs::path& folder, std::optional<Measure> holds) {
    const std::vector<FoundFile> files = hmd_files_in(folder);
    std::vector<std::string> codes(files.size());
    std::ranges::transform(files, codes.begin(), &FoundFile::code);
    for (const auto& [path, code] : files) {
      if (!wants_code(code, codes)) continue;
      input_.files.push_back(path);
      add_text(load_text(path, *options_), code, holds);
    }
  }

  void add_file(const fs::path& path, std::optional<Measure> holds) {
    input_.files.push_back(path);
    std::vector<std::string> without_tables;
    bool has_table = false;
    const auto take = [&](TextFile text, const std::string& code, bool may_be_prose) {
      const std::string name = text.is_sheet ? text.sheet_name : text.path.filename().string();
      try {
        add_text(std::move(text), code, holds);
        has_table = true;
      } catch (const NoTable&) {
        if (!may_be_prose) throw;
        without_tables.push_back(shown(name));
      }
    };
    unpack(path, *options_,
           {take, [&](const auto& code, const auto& codes) { return wants_code(code, codes); }});
    if (without_tables.empty()) return;
    const std::string message = fmt::format("{}: no table by age was found in {}", path.string(),
                                            fmt::join(without_tables, ", "));
    if (!has_table)
      throw InputError(message + "; choose one with [[sheet]] or [[member]], to hear why");
    input_.notes.push_back(message);
  }

  // The reader of cubes takes the window itself.
  void add_cube(const fs::path& path) {
    input_.files.push_back(path);
    if (const std::optional<std::string> fault = fault_as_cube(path)) {
      append(layers_,
             selection_.from_one_file([&] { return read_edited_cube(path, *fault, selection_); }));
      input_.layout.push_back(fmt::format(
          "{}: a cube that another program has saved, read by its axes", path.string()));
      return;
    }
    add_surfaces(path, [&] { return read_hdf5(path, *options_, selection_, true).parts; });
  }

  void add_dataset(const Dataset& dataset, const fs::path& name) {
    if (dataset.kind == "study" || dataset.kind == "predictions")
      throw InputError(name.string() + ": this is the result of a study, and holds no surfaces");
    append(input_.files, dataset.files);
    add_surfaces(name, [&] { return wanted_parts(dataset, *options_, selection_); });
  }

  void add_surfaces(const fs::path& path, const std::function<std::vector<Part>()>& read) {
    const auto read_surfaces = [&] {
      std::vector<Surface> surfaces;
      for (Part& part : read()) surfaces.push_back(std::move(part.surface));
      return surfaces;
    };
    for (Surface& surface : selection_.from_one_file(read_surfaces)) {
      if (surface.population.empty()) surface.population = options_->population.value_or("");
      if (const std::string conflict = disagreement(surface); !conflict.empty()) {
        input_.warnings.push_back(
            fmt::format("{}: {}. If you have edited the cube, delete the array that should follow "
                        "from the other two",
                        path.string(), conflict));
      }
      input_.surfaces.push_back(std::move(surface));
    }
  }

  void add_text(TextFile file, const std::string& code, std::optional<Measure> holds) {
    const std::string name = file.path.string();
    if (std::optional<HmdFile> hmd = identify_hmd(file, holds, *options_)) {
      input_.layout.push_back(
          fmt::format("{}: the HMD's layout, with its header on line {}; it gives {}", name,
                      hmd->rows.line(), to_string(measure_of(hmd->kind))));
      add_hmd(file, *hmd, code);
      return;
    }
    Table table;
    std::vector<Layer> layers = selection_.from_one_file([&] {
      table = read_table(file, *options_, holds, selection_);
      return std::move(table.layers);
    });
    for (const std::string& key : table.key_names) key_names_.insert(bare_name(key));
    append(input_.layout, std::move(table.layout));
    if (layers.empty()) {
      input_.notes.push_back(
          name + " is not used; it states none of the populations and sexes that are asked for");
      return;
    }
    if (file.is_sheet && is_calendar_year(file.sheet_name) &&
        try_year(file.sheet_name) != file.years) {
      input_.notes.push_back(
          input_.files.back().string() +
          ": its sheets' periods overlap, so each table stands at its middle year");
    }
    append(input_.notes, std::move(table.notes));
    append(input_.warnings, std::move(table.warnings));
    append(layers_, std::move(layers));
  }

  // One input may lack a key that another has, as populations have no cause of death.
  void check_keys_were_found() const {
    const auto check = [&](const std::string& name, std::string_view option) {
      if (key_names_.contains(bare_name(name))) return;
      throw InputError(
          fmt::format("no input has a column {}; correct [[{}]], with a name that 'info' shows",
                      shown(name), option));
    };
    for (const auto& [name, value] : options_->where) check(name, "where");
    for (const std::string& name : options_->sum) check(name, "sum");
  }

  // A file with no code or no title may get it from a later one, so it is read in any case.
  void add_hmd(const TextFile& file, HmdFile& hmd, const std::string& code) {
    HmdPart part{file.path, measure_of(hmd.kind), code, hmd.country};
    if (code.empty() || hmd.country.empty() || selection_.wants_population(code, hmd.country)) {
      part.layers =
          selection_.from_one_file([&] { return read_hmd(file, hmd, selection_, *options_); });
    } else {
      unwanted_codes_.insert(code);
    }
    hmd_parts_.push_back(std::move(part));
  }

  void keep_wanted_countries() {
    for (HmdCountry& country : group_by_country(std::move(hmd_parts_), input_.notes)) {
      if (!country.code.empty() && !selection_.wants_population(country.code, country.name))
        continue;
      for (HmdPart& part : country.parts) append(layers_, std::move(part.layers));
    }
  }

  const ReadOptions* options_;
  Selection selection_;
  std::set<std::string> unwanted_codes_;
  std::set<std::string> key_names_;
  std::vector<HmdPart> hmd_parts_;
  std::vector<Layer> layers_;
  Input input_;
};

}  // namespace

Input read_input(const Sources& sources, const ReadOptions& options) {
  if (sources.empty()) {
    throw InputError("there is no input; give an HMD folder, HMD files, a CSV file or a cube");
  }
  const std::vector<Measure>& holds = options.holds;
  if (holds.size() > 1 && holds.size() != sources.size()) {
    throw InputError(
        fmt::format("[[holds]] has {} words for {} input{}; give one for each, or one for all",
                    holds.size(), sources.size(), sources.size() == 1 ? "" : "s"));
  }
  Reader reader(options);
  for (std::size_t i = 0; i < sources.size(); ++i) {
    reader.add(sources[i], holds.empty() ? std::nullopt : std::optional(holds[i % holds.size()]));
  }
  return std::move(reader).finish();
}

bool has_column(const Source& source, std::string_view name, const ReadOptions& options) {
  const auto is_in = [&](const TextFile& file) {
    Rows rows(file);
    return rows.next() && std::ranges::count(rows.fields(), name) > 0;
  };
  if (!source.is_file()) return source.table != nullptr && is_in(text_in(source));
  const fs::path& path = source.path;
  std::error_code absent;
  if (!fs::exists(path, absent) || fs::is_directory(path, absent) || is_hdf5(path)) return false;
  TextFile bytes = load_bytes(path);
  return !is_zip(bytes) && is_in(as_text(std::move(bytes), options));
}

}  // namespace marzipan::io
