// Usage: marzipan_manual PAGE_FILE COMPLETIONS_FILE REFERENCE_FILE

#include <cstdio>
#include <stdexcept>

#include "io/output_file.hpp"
#include "manual.hpp"

namespace {

void save(const char* path, std::string_view text) {
  marzipan::io::OutputFile file(path);
  file.write(text);
  file.commit();
}

}  // namespace

int main(int argc, char** argv) {
  namespace cli = marzipan::cli;
  try {
    if (argc != 4) throw std::invalid_argument("give the three files to write");
    save(argv[1], cli::manual_page(cli::all_commands()));
    save(argv[2], cli::completions(cli::all_commands()));
    save(argv[3], cli::reference(cli::all_commands()));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 1;
  }
}
