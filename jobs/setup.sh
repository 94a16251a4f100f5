#!/usr/bin/env bash
# Installs whichever Debian 12 packages of the named groups are missing, as root or with sudo.
# Where it cannot, it says so and succeeds: a cluster may supply them some other way, and CMake
# names whatever is really absent. Debian has no ruff, so `lint` takes it from conda-forge with micromamba.
#
# Usage: jobs/setup.sh [build] [test] [python] [r] [package] [lint] [bench] [fuzz] [slurm]      (default: build)
set -euo pipefail

declare -A packages=(
  [build]="g++ cmake make ninja-build pkgconf libhwy-dev libsuitesparse-dev libopenblas-dev
           libhdf5-openmpi-dev libopenmpi-dev libpetsc-real-dev libboost-dev libeigen3-dev libcli11-dev libfmt-dev
           libcereal-dev libtomlplusplus-dev nlohmann-json3-dev doctest-dev openmpi-bin
           libzip-dev libexpat1-dev zlib1g-dev"
  [test]="netcdf-bin groff-base chromium chromium-driver python3-selenium"  # what the tests run
  [python]="python3-dev pybind11-dev python3-numpy python3-pandas python3-xarray python3-matplotlib
            python3-pytest python3-h5py python3-netcdf4"
  [r]="r-base-core r-base-dev r-cran-cpp11 r-cran-jsonlite r-cran-ggplot2 r-cran-tibble r-cran-testthat r-cran-knitr"
  [package]="dpkg-dev file"
  [lint]="clang-format clang-tidy libomp-dev shellcheck mypy python3 python3-numpy r-cran-lintr"
  [bench]="python3 python3-scipy r-cran-quantreg r-cran-mgcv"
  [slurm]="slurmctld slurmd slurm-client munge iproute2"
  [fuzz]="clang libclang-rt-14-dev"
)

is_installed() {
  [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
}

# One request for a password covers both steps. The package lists may be empty or stale, and one
# unreachable source need not stop the rest.
install_packages() {
  local as_root=()
  if ((EUID != 0)); then
    command -v sudo >/dev/null && sudo true || return 1
    as_root=(sudo)
  fi
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=120)
  "${apt[@]}" update || true
  "${apt[@]}" install --yes --no-install-recommends "$@"
}

# Each release of ruff may format differently, so one series is kept.
install_ruff() {
  local prefix=${XDG_CACHE_HOME:-$HOME/.cache}/marzipan/ruff series=0.16
  [[ $("$prefix/bin/ruff" --version 2>/dev/null) == "ruff $series."* ]] && return
  echo "Installing: ruff $series, in $prefix" >&2
  micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "ruff=$series" >&2 ||
    echo "warning: could not install ruff; install micromamba, or put ruff $series on the path" >&2
}

wanted=()
for group in "${@:-build}"; do
  if [[ -z ${packages[$group]+known} ]]; then
    echo "error: there is no package group '$group'; the groups are build, test, python, r, package, lint, bench, fuzz and slurm" >&2
    exit 2
  fi
  read -r -d '' -a members <<<"${packages[$group]}" || true
  wanted+=("${members[@]}")
done

if [[ " $* " == *" lint "* ]]; then install_ruff; fi

if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
  echo "This is not Debian, so nothing is installed. On Debian 12 the packages are: ${wanted[*]}" >&2
  exit 0
fi

missing=()
for package in "${wanted[@]}"; do
  is_installed "$package" || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

echo "Installing: ${missing[*]}" >&2
if ! install_packages "${missing[@]}"; then
  echo "warning: could not install them; going on without. If the build fails, have root run:" >&2
  echo "  apt-get update && apt-get install ${missing[*]}" >&2
fi
