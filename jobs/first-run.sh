#!/usr/bin/env bash
# From a fresh clone to a result: installs what is missing, builds the program, and smooths the
# Danish sample.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

bash jobs/setup.sh build
bash jobs/build.sh marzipan

mkdir -p results
command=(build/marzipan smooth data/denmark.csv -o results/denmark.csv)
printf '\n$ %s\n' "${command[*]}"
"${command[@]}"
