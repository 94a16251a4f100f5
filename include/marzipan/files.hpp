#pragma once

// Datasets from files, and to them. Bad input throws InputError, with the place and the remedy.

#include "marzipan/context.hpp"
#include "marzipan/dataset.hpp"
#include "marzipan/read.hpp"

namespace marzipan {

// The data in any inputs. Unless the options name sexes, or need no rates, a population that has
// female or male leaves out its total.
Dataset load(const std::vector<std::filesystem::path>& paths, const ReadOptions& options = {},
             const Context& context = {});

// Any HDF5 file of marzipan's, whole. Of a study, ages and years pick the windows that have just
// those.
Dataset load_result(const std::filesystem::path& path, const ReadOptions& options = {},
                    const Context& context = {});

// For a life table: a fit or a graduation, as HDF5 or CSV, if the input is one; otherwise its data.
Dataset load_rates(const std::vector<std::filesystem::path>& paths, const ReadOptions& options = {},
                   const Context& context = {});

// For each part, how many of its cells are missing or have no deaths, and which measures it has.
Dataset census(const Dataset& data);

// The extension chooses the format: .csv, .h5, or .html for a report. The file appears whole or not
// at all, and never replaces one of the dataset's own `files`.
void write(const Dataset& dataset, const std::filesystem::path& path, const Context& context = {});

}  // namespace marzipan
