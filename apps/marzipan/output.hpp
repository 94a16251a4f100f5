// Where a command's results go, and what it says of them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "command.hpp"
#include "io/results.hpp"

namespace marzipan::cli {

struct OutputOptions {
  std::filesystem::path path;
  bool json = false;
  bool quiet = false;

  // With no path the table goes to standard output, unless JSON or a terminal is there.
  bool writes_table() const;
  bool writes_report() const { return io::is_named_for(io::Format::html, path); }
};

Flag path_flag(OutputOptions& options, const std::string& help);
Flag json_flag(OutputOptions& options);
Flag quiet_flag(OutputOptions& options);
FlagGroup output_flags(OutputOptions& options,
                       const std::string& files = "FILE.csv or FILE.h5");  // all three

// For the commands that can also write a report.
inline const std::vector kTableOrReport{io::Format::csv, io::Format::hdf5, io::Format::html};
inline constexpr auto kTableOrReportHelp = "FILE.csv, FILE.h5, or FILE.html for a report";

// The summary's last lines: the time taken, and where the table went.
void print_ending(const OutputOptions& options, double seconds);

void print_warnings(const Surface& surface, const std::vector<std::string>& warnings);

// Prints a fit's warnings, with one more if it stopped short of the optimum. True if it did not.
bool report_outcome(const Surface& surface, const std::vector<std::string>& warnings, Status status,
                    double gap);

}  // namespace marzipan::cli
