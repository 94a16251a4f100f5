#include <map>

#include "io/hdf5/cube.hpp"
#include "io/hdf5/cube_file.hpp"
#include "io/hdf5/results_json.hpp"
#include "io/sheet.hpp"

namespace marzipan::io {

// A column of deaths or exposures is the cube's own array.
void write_hdf5(OutputFile& file, const Sheets& sheets) {
  std::map<std::string_view, std::vector<const Sheet*>> populations;
  for (const Sheet& sheet : sheets.each) populations[sheet.surface.population].push_back(&sheet);
  std::map<std::string_view, std::vector<const Surface*>> surfaces;
  std::vector<const Surface*> in_file_order;
  for (const auto& [name, sexes] : populations) {
    for (const Sheet* sheet : sexes)
      in_file_order.push_back(surfaces[name].emplace_back(&sheet->surface));
  }
  std::vector<std::string> names;
  for (const Column& column : sheets.each.front().columns) names.push_back(column.name);

  const hdf5::QuietErrors quiet;
  const hdf5::Handle cube = create_cube(sheets.kind, in_file_order);
  hdf5::write_attribute(cube, "columns", json_text(names));
  for (const auto& [population, sexes] : populations) {
    const CubeGroup group(cube, surfaces[population]);
    for (std::size_t k = 0; k < names.size(); ++k) {
      if (names[k] == "deaths" || names[k] == "exposure") continue;
      group.add_cells(
          names[k], sexes, [k](const Sheet* sheet) -> auto& { return sheet->columns[k].values; },
          kMissing);
    }
    group.add_each<std::string>("details", sexes, &Sheet::details);
  }
  file.write(hdf5::file_bytes(cube));
}

Sheets read_sheets(const std::filesystem::path& path, const ReadOptions& options) {
  Sheets sheets;
  Selection selection(options);
  with_our_file(path, [&](const hdf5::Handle& root) {
    sheets.kind = hdf5::read_attribute<std::string>(root, "kind");
    std::vector<std::string> names;
    from_json_text(hdf5::read_attribute<std::string>(root, "columns"), names);
    if (names.size() < 2) throw std::runtime_error("it lists too few columns");
    for_each_slice(root, options, selection, [&](Surface surface, const Slice& slice) {
      Sheet& sheet = sheets.each.emplace_back(
          Sheet{std::move(surface), {}, slice.own<std::string>("details")});
      for (const std::string& name : names)
        sheet.columns.push_back({name, slice.cells<double>(name)});
    });
  });
  if (sheets.each.empty()) selection.fail_as_empty();
  return sheets;
}

}  // namespace marzipan::io
