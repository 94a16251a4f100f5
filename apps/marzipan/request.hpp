#pragma once

// What every command has: the paths that it reads, and where its result goes.

#include "command.hpp"
#include "core/stopwatch.hpp"
#include "io/formats.hpp"
#include "options/declarations.hpp"

namespace marzipan::cli {

using options::Group;
using options::Option;
using options::Text;

struct Request {
  std::vector<std::filesystem::path> paths;
  ReadOptions read;
  std::filesystem::path output;
  io::Formats formats{io::Format::csv, io::Format::hdf5};
  bool json = false;
  bool quiet = false;
  Stopwatch stopwatch;

  // The inputs, and which part of them to read.
  Group data(const std::vector<Option>& more = {},
             const std::string& help = "Folders, tables, workbooks, archives or cubes");

  Option output_option(const std::string& help);
  Option json_option(const std::string& help = "Print one JSON object a population and sex");
  Option quiet_option();
  Group outputs(bool takes_report = false);  // all three

  // Prints the notes of what has been read, and makes sure that a result can be written.
  Dataset accept(Dataset loaded) const;

  // To the output; with none, as CSV to standard output.
  void save(const Dataset& result) const;

  // Saves the result, and prints its JSON, its summary and its warnings.
  Exit finish(const Dataset& result) const;

  // The time taken, and where the table went.
  void print_ending() const;

 private:
  bool prints_table() const;
};

}  // namespace marzipan::cli
