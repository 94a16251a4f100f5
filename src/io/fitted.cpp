#include <algorithm>
#include <cmath>

#include "io/hdf5/stored.hpp"
#include "io/sheet.hpp"
#include "io/text/rows.hpp"

namespace marzipan::io {
namespace {

namespace fs = std::filesystem;

Surface with_fitted(Surface surface, const std::vector<Column>& columns) {
  const auto fitted = std::ranges::find(columns, "fitted_rate", &Column::name);
  for (std::size_t cell = 0; fitted != columns.end() && cell < surface.rate.size(); ++cell) {
    if (!std::isnan(fitted->values[cell])) surface.rate[cell] = fitted->values[cell];
  }
  return surface;
}

}  // namespace

bool has_column(const fs::path& path, std::string_view name, const ReadOptions& options) {
  if (std::error_code absent; !fs::is_regular_file(path, absent) || is_hdf5(path)) return false;
  const TextFile file = load_text(path, options);
  Rows rows(file);
  return rows.next() && std::ranges::count(rows.fields(), name) > 0;
}

std::optional<std::vector<Surface>> read_fitted(const fs::path& path, const ReadOptions& options) {
  if (!is_hdf5(path)) {
    if (!has_column(path, "fitted_rate", options) || options.columns.contains("rate"))
      return std::nullopt;
    ReadOptions fitted = options;
    fitted.columns["rate"] = "fitted_rate";
    fitted.rates_per = 1;
    return read({path}, fitted).surfaces;
  }
  const std::string kind = describe(path).kind;
  std::vector<Surface> surfaces;
  if (kind == "fit") {
    for (const SmoothResult& result : read_fits(path, options))
      surfaces.push_back(with_fitted(result.surface, columns_of(result)));
  } else if (kind == "graduation") {
    for (const Sheet& sheet : read_sheets(path, options).each)
      surfaces.push_back(with_fitted(sheet.surface, sheet.columns));
  }
  return surfaces.empty() ? std::nullopt : std::optional(surfaces);
}

}  // namespace marzipan::io
