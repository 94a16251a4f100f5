#!/usr/bin/env bash
# Fuzzes the readers of text, archives and workbooks with libFuzzer, under AddressSanitizer and UBSan. The corpus and any
# finding are kept in the build folder; once a finding is mended, add it to tests/fuzz/seeds.
#
# Usage: jobs/fuzz.sh [SECONDS [LIBFUZZER OPTION...]]     (default: 600)
#   MARZIPAN_FUZZ_DIR=FOLDER       where to build (default: build-fuzz)
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
build=${MARZIPAN_FUZZ_DIR:-build-fuzz}

bash jobs/setup.sh build fuzz
sources=(
  tests/fuzz/read_fuzzer.cpp
  src/core/{names,platform,surface}.cpp
  src/io/{formats,hdf5/absent,output_file,read,selection}.cpp
  src/io/{archives,text,hmd,tables,layers}/*.cpp
  src/lifetable/life_table.cpp
)

# Make spares compiling the sources that have not changed.
mkdir -p "$build/corpus"
make --silent --jobs="${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --file=- <<MAKE
flags = -std=c++20 -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -Iinclude -Isrc -Itests \
  -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
objects = \$(patsubst %.cpp,$build/%.o,${sources[*]})
$build/read_fuzzer: \$(objects) ; clang++ \$(flags) \$^ -lfmt -lzip -lexpat -lz -o \$@
$build/%.o: %.cpp ; mkdir -p \$(@D) && clang++ \$(flags) -MMD -MP -c \$< -o \$@
-include \$(objects:.o=.d)
MAKE

"$build/read_fuzzer" -max_total_time="${1:-600}" -max_len=2048 -timeout=10 \
  -dict=tests/fuzz/words.dict -artifact_prefix="$build/" "${@:2}" "$build/corpus" tests/fuzz/seeds
