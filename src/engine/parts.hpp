#pragma once

// What the jobs share.

#include <functional>

#include "marzipan/fit.hpp"

namespace marzipan::engine {

// The data of each part as the method should see them, less any open age group that is not to be
// spread. The paper's problem, with no safeguards, takes one that was asked for as a single age.
// Throws InputError if there are none, or they are not well formed.
std::vector<Surface> surfaces_to_fit(const Dataset& data, const Settings& settings = {});

// The part of the same population and grid that is male for a female, or female for a male.
const Part* other_sex(const Dataset& data, const Surface& surface);

// Takes out a column in which no part has a value, with any attribute of its name.
void drop_if_empty(const std::string& column, Dataset& result);

// A population keeps female and male, each where present; with neither, it keeps what it has.
void keep_default_sexes(std::vector<Surface>& surfaces);

// A group is held out whole, and has its fold in its first cell.
Folds make_folds(const FoldSource& source, const Surface& surface, std::uint64_t seed);

// Runs `work`, and puts the surface's name before any failure.
void naming_failures(const Surface& surface, const std::function<void()>& work);

// Of the log rates of a fit with intervals. An open group has those of the age before it.
std::vector<double> standard_errors(const Part& part);

using TakeErrors = std::function<void(const std::vector<double>&)>;

// Calls `take` on each of `count` draws of a fit's log rates, less the fitted ones. The first also
// takes a forecast, which it leaves to the second, in paths.cpp.
void draw_errors(const Dataset& fit, const Part& part, int count, std::uint64_t seed,
                 const TakeErrors& take);
void draw_forecast_errors(const Dataset& forecast, const Part& part, int count, std::uint64_t seed,
                          const TakeErrors& take);

}  // namespace marzipan::engine
