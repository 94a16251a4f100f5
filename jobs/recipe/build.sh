#!/usr/bin/env bash
# Builds and installs all that recipe.yaml then parts into three packages.
set -euo pipefail

# shellcheck disable=SC2086  # CMAKE_ARGS is a list of words
cmake -S . -B build -G Ninja ${CMAKE_ARGS:-} -DCMAKE_BUILD_TYPE=Release \
  -DCMAKE_INSTALL_PREFIX="$PREFIX" -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_CXX_SCAN_FOR_MODULES=OFF \
  -DMARZIPAN_TESTS=OFF -DMARZIPAN_WITH_MPI=OFF -DMARZIPAN_WITH_PETSC=OFF \
  -DPython_EXECUTABLE="$PREFIX/bin/python" -DMARZIPAN_RSCRIPT="$PREFIX/bin/Rscript"
cmake --build build --parallel "$CPU_COUNT" --target product marzipan_python marzipan_r
cmake --install build

cp -R build/python/marzipan "$("$PREFIX/bin/python" -c 'import sysconfig; print(sysconfig.get_path("platlib"))')"
cp -R build/r/marzipan "$PREFIX/lib/R/library"
