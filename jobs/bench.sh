#!/usr/bin/env bash
# Installs the peers, builds, and runs the benchmark. Give it a quiet machine.
#
# Usage: jobs/bench.sh [HMD_COUNTRY_FOLDER] [--json FILE] [--only GROUP,...]
set -euo pipefail
root=$(dirname "${BASH_SOURCE[0]}")/..

# Standard output is for the results alone.
bash "$root/jobs/setup.sh" build bench >&2
bash "$root/jobs/build.sh" marzipan marzipan_bench >&2

# Debian's SciPy is for Debian's Python, which need not be the first on the path.
python=python3
if /usr/bin/python3 -c 'import scipy' 2>/dev/null; then python=/usr/bin/python3; fi
exec "$python" "$root/apps/bench/driver/main.py" "$@"
