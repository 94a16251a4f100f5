#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "marzipan/surface.hpp"

namespace marzipan {

// The last four are only what a file may hold: a life table's q(x) or l(x), which give rates, and
// the people alive on the first or the last day of each year, which give exposures.
enum class Measure { deaths, exposure, rate, value, qx, lx, population_jan1, population_dec31 };

// Ways to arrive at the exposed to risk; docs/graduation.md defines them.
enum class ExposureRule { survivor_ratio, pooled, census };

struct ReadOptions {
  // Which part to read. Where the input names no population or sex, these name it.
  std::optional<std::string> population = {};  // a code or a name; by default, all
  std::vector<Sex> sexes = {};                 // by default, all that the input has
  std::optional<Range> ages = {};              // by default all, with the open group
  std::optional<Range> years = {};
  bool needs_rates = true;  // if not, deaths or exposures may stand alone

  // What a file may leave in doubt. Where one of these is needed and not given, an error says so.
  std::map<std::string, std::string> columns = {};  // our name for a column, and the file's
  std::vector<Measure> holds = {};                  // for each file in turn, or one for all of them
  std::optional<double> rates_per = {};             // such as 1000
  bool log_rates = false;
  bool by_cohort = false;                    // the years are years of birth
  std::optional<bool> ages_in_rows = {};     // of a matrix
  std::optional<char> decimal_mark = {};     // '.' or ','
  std::optional<std::string> encoding = {};  // a name that iconv knows

  std::vector<ExposureRule> exposure = {};

  // Keys beyond population, sex, year and age, such as a cause of death, by their columns' names.
  std::map<std::string, std::string> where = {};  // the one value of each to read
  std::vector<std::string> sum = {};              // those to sum over

  // The names to read, in which * and ? match as in a shell. By default, all that hold a table.
  std::vector<std::string> sheets = {};   // of a workbook
  std::vector<std::string> members = {};  // of a zip archive

  bool age_at_year_end = false;  // deaths are by the age that they would have reached by then

  Range suppressed = {1, 9};  // the deaths that the word Suppressed stands for
};

struct Input {
  std::vector<Surface> surfaces;             // by population, then female, male, total
  std::vector<std::filesystem::path> files;  // those that were read
  std::vector<std::string> notes;            // what the user should know, such as years left out
  std::vector<std::string> warnings = {};    // what will bias a result
  std::vector<std::string> layout = {};      // how each table was understood, in lines of text
};

// Reads folders, text files, archives, workbooks and cubes, in any of the layouts of docs/data.md.
// Throws InputError, naming the file, line, value and remedy.
Input read(const std::vector<std::filesystem::path>& paths, const ReadOptions& options = {});

// Also the name of its CSV column and of its HDF5 array.
std::string_view to_string(Measure measure);
std::string_view to_string(ExposureRule rule);

}  // namespace marzipan
