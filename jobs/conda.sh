#!/usr/bin/env bash
# Builds and tests against conda-forge's current libraries, with Clang and libc++ as on a Mac. It
# makes its environment in the build folder with micromamba, and needs no root.
#
# Usage: jobs/conda.sh [CMAKE OPTION...]      MPI, PETSc and HDF5 are off, unless an option says:
#   jobs/conda.sh -DMARZIPAN_WITH_HDF5=ON
#   MARZIPAN_CONDA_MPI=mpich        in place of openmpi
#   MARZIPAN_CONDA_DIR=FOLDER       where to build (default: build-conda)
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
build=$(realpath -m "${MARZIPAN_CONDA_DIR:-build-conda}")
prefix=$build/environment

packages=(clangxx libcxx-devel llvm-openmp cmake ninja pkg-config fmt eigen libhwy suitesparse
  openblas libboost-headers cereal nlohmann_json tomlplusplus cli11 doctest libzip expat zlib)
if [[ $* == *HDF5=ON* ]]; then packages+=(hdf5 libnetcdf); fi
if [[ $* == *MPI=ON* || $* == *PETSC=ON* ]]; then packages+=("${MARZIPAN_CONDA_MPI:-openmpi}" 'petsc >=3.18 real_*'); fi

if ! command -v micromamba >/dev/null; then
  echo "error: micromamba was not found; install it, and run this again" >&2
  exit 1
fi
verb=$([[ -d $prefix/conda-meta ]] && echo install || echo create)
micromamba "$verb" --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "${packages[@]}"

# conda-forge builds fmt for libstdc++ on Linux, so here its headers do it all.
export PATH=$prefix/bin:$PATH CC=clang CXX=clang++ LDFLAGS=-Wl,-rpath,$prefix/lib
cmake -S . -B "$build" -G Ninja -DCMAKE_PREFIX_PATH="$prefix" \
  -DCMAKE_CXX_FLAGS="-stdlib=libc++ -DFMT_HEADER_ONLY" -DCMAKE_CXX_SCAN_FOR_MODULES=OFF \
  -DMARZIPAN_WITH_MPI=OFF -DMARZIPAN_WITH_PETSC=OFF -DMARZIPAN_WITH_HDF5=OFF \
  -DMARZIPAN_RSCRIPT=OFF -DCMAKE_DISABLE_FIND_PACKAGE_pybind11=ON "$@"
cmake --build "$build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}"
ctest --test-dir "$build" --output-on-failure --no-tests=error
