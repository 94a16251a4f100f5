#pragma once

// Results that are a few named columns over ages and years: graduations and life tables.

#include <string>
#include <vector>

#include "io/columns.hpp"
#include "io/output_file.hpp"
#include "marzipan/read.hpp"

namespace marzipan::io {

struct Sheet {
  Surface surface;
  std::vector<Column> columns;
  std::string details;  // JSON
};

struct Sheets {
  std::string kind;         // "graduation" or "lifetable"
  std::vector<Sheet> each;  // all with the same columns
};

// As the other write() functions do.
void write(const std::filesystem::path& path, const Sheets& sheets);

void write_csv(OutputFile& file, const Sheets& sheets);
void write_hdf5(OutputFile& file, const Sheets& sheets);

// Throws InputError for a file that is foreign, damaged or of a newer format.
Sheets read_sheets(const std::filesystem::path& path, const ReadOptions& options = {});

// Whether the file is text, with a column of that name.
bool has_column(const std::filesystem::path& path, std::string_view name,
                const ReadOptions& options);

// If the file is a fit or a graduation, as HDF5 or CSV: its data, with the fitted rates as `rate`
// wherever it has them.
std::optional<std::vector<Surface>> read_fitted(const std::filesystem::path& path,
                                                const ReadOptions& options);

}  // namespace marzipan::io
