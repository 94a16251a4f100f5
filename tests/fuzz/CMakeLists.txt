find_package(ZLIB REQUIRED)

# jobs/fuzz.sh builds the fuzzer itself. This keeps its target working in every ordinary build.
marzipan_test(fuzz SOURCES seeds_test.cpp read_fuzzer.cpp USES marzipan_io ZLIB::ZLIB)
