#!/usr/bin/env bash
# Installs what is missing, builds everything, and runs the tests.
#
# Usage: jobs/test.sh [CTEST OPTION...]
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

bash jobs/setup.sh build test python r
bash jobs/build.sh
ctest --test-dir build --output-on-failure --no-tests=error "$@"
