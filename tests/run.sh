#!/usr/bin/env bash
# Installs what is missing, builds everything, and runs the tests.
#
# usage: tests/run.sh [-DOPTION=VALUE ...]
set -euo pipefail
cd "$(dirname "$0")/.."

deploy/setup.sh "$@"
ctest --preset release --parallel "$(nproc)"
