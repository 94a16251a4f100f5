#pragma once

// Telling the user how a table was understood, and why it could not be.

#include <map>
#include <set>

#include "io/tables/columns.hpp"
#include "io/tables/table.hpp"

namespace marzipan::io {

enum class Skip { margin, not_chosen, other_measure };

struct RowTally {
  struct Run {
    std::size_t count = 0;
    std::size_t first_line = 0;
    std::size_t last_line = 0;
    void add(std::size_t line);
  };

  void read(std::size_t line) { rows.add(line); }
  void skip(Skip reason, std::size_t line) { skipped[reason].add(line); }
  void offer(std::size_t column, std::string_view label);  // one that `where` did not choose
  void mark_year(std::string_view label);

  Run rows;
  std::map<Skip, Run> skipped;
  std::map<std::size_t, std::set<std::string>> offered;
  std::set<std::string> marked_years;
};

// With no layers yet. `end` has been through the rows. Throws InputError if none was read.
Table account_for(const Header& header, const Rows& end, const Columns& columns,
                  const RowTally& tally);

// Throws it again, naming the columns in which the two rows differ.
[[noreturn]] void explain(const RepeatedCell& repeat, const Header& header, const Columns& columns);

}  // namespace marzipan::io
