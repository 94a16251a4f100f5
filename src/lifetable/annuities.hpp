#pragma once

#include "lifetable/life_table.hpp"

namespace marzipan::lifetable {

// The present value at each age of 1 a year in advance for life, and of 1 at the end of the year of
// death. The table's last row is open.
void add_annuities(double interest, std::vector<LifeRow>& rows);

}  // namespace marzipan::lifetable
