#!/usr/bin/env bash
# From a fresh clone to a result: installs what is missing, builds the program, smooths the Danish
# sample, and draws it.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

bash jobs/setup.sh build
bash jobs/build.sh product

show_and_run() {
  printf '\n$ %s\n' "$*"
  "$@"
}

mkdir -p results
show_and_run build/marzipan smooth data/denmark.csv -o results/denmark.h5
show_and_run build/marzipan export results/denmark.h5 -o results/denmark.csv
show_and_run build/marzipan report results/denmark.h5 -o results/denmark.html
printf '\nOpen the report in a browser: %s\n' "$PWD/results/denmark.html"
