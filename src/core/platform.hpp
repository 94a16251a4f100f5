#pragma once

// All that is particular to Linux. Elsewhere each has a plain fallback.

#include <cstddef>
#include <vector>

namespace marzipan::platform {

// The cores on which this process may run.
std::vector<int> allowed_cores();

// Spares memory that is not yet touched most of its page faults and TLB misses.
void ask_for_huge_pages(void* start, std::size_t bytes);

// Maps a file to be read whole; null if that cannot be done. munmap() ends it.
void* map_file(int descriptor, std::size_t bytes);

// Whether a limit on this process's memory, as by `ulimit -v`, can make an allocation fail.
bool memory_is_capped();

// These two are for a program, never for the library.

// Makes the heap keep what is freed, and start on huge pages.
void prepare_heap();

// Runs this program again from its start, with one more NAME=value in the environment. It returns
// if that is there already, or if it cannot be done.
void restart_with(const char* setting, char** arguments, char** environment);

}  // namespace marzipan::platform

// Calls function(count, arguments, environment) before any library has started, where that can be.
#ifdef __GLIBC__
#define MARZIPAN_FIRST_OF_ALL(function) \
  [[gnu::used, gnu::section(".preinit_array")]] const auto kFirstOfAll = &function
#else
#define MARZIPAN_FIRST_OF_ALL(function) [[maybe_unused]] const auto kFirstOfAll = &function
#endif
