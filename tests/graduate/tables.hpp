// The published tables in data/.
#pragma once

#include "graduate/graduate.hpp"
#include "marzipan/read.hpp"
#include "support/paths.hpp"
#include "support/surfaces.hpp"

namespace marzipan::testing {

inline std::vector<graduation::Table> tables_in(const char* file, const ReadOptions& options = {}) {
  std::vector<graduation::Table> tables;
  for (const Surface& surface : read({source_dir() / "data" / file}, options).surfaces)
    tables.push_back(graduation::table_of(surface));
  return tables;
}

// Another column of those files, for each table.
inline std::vector<std::vector<double>> published(const char* file, const char* column, double per,
                                                  std::optional<Range> ages = {}) {
  std::vector<std::vector<double>> rates;
  for (const Surface& surface :
       read({source_dir() / "data" / file}, {.columns = {{"rate", column}}, .rates_per = per})
           .surfaces) {
    rates.push_back(window(surface, ages).rate);
  }
  return rates;
}

inline graduation::Table table_from(int first_age, const std::vector<double>& deaths,
                                    double exposure) {
  graduation::Table table{first_age, deaths, std::vector(deaths.size(), exposure), deaths};
  for (double& rate : table.rate) rate /= exposure;
  return table;
}

}  // namespace marzipan::testing
