#pragma once

// The end of a life table.

#include "lifetable/schedule.hpp"

namespace marzipan::lifetable {

// Leaves a rate at every age, of which the last is open; a curve may have carried them on past the
// data, and the result is the age from which they make the table's last row. Where there is no
// honest end the result is nothing, and the rates are all closed, or there are none.
std::optional<int> close_old_ages(Schedule& schedule, OldAges rule);

}  // namespace marzipan::lifetable
