#!/usr/bin/env bash
# Configures build/ for Release and builds the named targets, or all. Installs nothing.
#
# Usage: jobs/build.sh [TARGET...]
#   MARZIPAN_WERROR=ON              makes compiler warnings errors
#   CMAKE_BUILD_PARALLEL_LEVEL=N    sets the number of compilers at once
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

readonly bytes_per_compiler=$((1400 * 1024 * 1024))

# What the machine has free, or the limit of a container or batch job if that is less.
usable_memory() {
  local bytes group file limit
  bytes=$(($(sed -n 's/^MemAvailable: *\([0-9]*\).*/\1/p' /proc/meminfo) * 1024))
  group=$(sed -n 's/^0:://p' /proc/self/cgroup 2>/dev/null || true)
  for file in /sys/fs/cgroup{,"$group"}/memory.max /sys/fs/cgroup/memory/memory.limit_in_bytes; do
    limit=$(cat "$file" 2>/dev/null || true)
    if [[ $limit =~ ^[0-9]+$ ]] && ((limit < bytes)); then bytes=$limit; fi
  done
  echo "$bytes"
}

compilers_at_once() {
  local cores fit=1
  cores=$(env -u OMP_NUM_THREADS nproc)
  if [[ -r /proc/meminfo ]]; then fit=$(($(usable_memory) / bytes_per_compiler)); fi
  echo $((fit < 1 ? 1 : fit < cores ? fit : cores))
}

if ! command -v cmake >/dev/null; then
  echo "error: cmake was not found; install CMake 3.25 or later, or load its module" >&2
  exit 1
fi

# CMake reads this only for a new build folder, so an existing one keeps its generator.
if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi

cmake -S . -B build -DCMAKE_BUILD_TYPE=Release -DMARZIPAN_TESTS=ON \
  -DMARZIPAN_WERROR="${MARZIPAN_WERROR:-OFF}"
cmake --build build --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(compilers_at_once)}" \
  --target "${@:-all}"
