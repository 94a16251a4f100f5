#pragma once

#include <cstddef>
#include <cstdint>

// Reads the bytes as a text file. Anything but a sound result or an InputError ends the program.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chose the name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);
