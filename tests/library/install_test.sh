#!/usr/bin/env bash
# Installs a build, moves the prefix, and uses all that is in it.
#
# Usage: install_test.sh BUILD_FOLDER
set -euo pipefail
build=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "failed at line $LINENO" >&2' ERR
cd "$scratch"

cmake --install "$build" --prefix first >/dev/null
prefix="$scratch/another prefix"
mv first "$prefix"
PATH=$prefix/bin:$PATH
sample=$prefix/share/marzipan/data/denmark.csv
window=(--sex female --ages 60:89 --years 1993:2012)

# Nothing leads back to the build.
[[ $(find "$prefix" -type f \( -name marzipan -o -name '*.so*' \) -not -path '*/share/*' -exec readelf -d {} +) != *"$build"* ]]

marzipan smooth "$sample" "${window[@]}" -q -o report.html
grep -q 'DNK female' report.html
[[ $(marzipan smooth "$sample" "${window[@]}" --method l1 --lambda 1,1,1 --solver petsc --json -q) == *'"optimal"'* ]]
marzipan sweep "$prefix/share/marzipan/jobs/denmark.toml" --dry-run >/dev/null

# The example gives what the program does.
cmake -S "$prefix/share/marzipan/example" -B example -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build example >/dev/null
example/example "$sample" >/dev/null
marzipan smooth "$sample" --sex female --years 1993:2006 --method adaptive -q -o own.h5
marzipan report own.h5 -q -o own.html
marzipan lifetable own.h5 -q -o own.csv
grep -q ex_lower own.csv
cmp fit.h5 own.h5
cmp fit.html own.html
cmp life.csv own.csv

# shellcheck source=/dev/null
source "$prefix/share/bash-completion/completions/marzipan"
offered() {
  COMP_WORDS=(marzipan "$@") COMP_CWORD=$#
  _marzipan
  echo "${COMPREPLY[*]}"
}
[[ $(offered s) == 'smooth sweep simulate' ]]
[[ $(offered cv --tu) == --tuning ]]
[[ $(offered smooth --method a) == adaptive ]]
[[ $(offered graduate --method g) == geds ]]
[[ -z $(offered smooth -o '') ]]

# The manual page sets with no complaint, and has every flag that the help has.
groff -man -Tascii -P-cbou -ww -rLL=120n "$prefix/share/man/man1/marzipan.1" >page 2>complaints
[[ ! -s complaints ]]
for command in $(offered '' | sed 's/ --.*//'); do
  for flag in $(marzipan "$command" --help | grep -oE -- '--[a-z-]+'); do grep -qF -- "$flag" page; done
done
