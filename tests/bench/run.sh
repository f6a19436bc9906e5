#!/usr/bin/env bash
# Installs the peers that are missing, builds the benchmark, and runs it. Nothing else should be running.
#
# usage: tests/bench/run.sh [--quick] [--plot FILE.svg] [GROUP...]
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
# shellcheck source=deploy/packages.sh
source "$root/deploy/packages.sh"

install_packages libbenchmark-dev libntl-dev pari-gp singular-ui singular-modules >&2
"$root/deploy/setup.sh" -DBELVEDERE_BENCHMARKS=ON belvedere-bench belvedere-fit >&2
"$root/build/bin/belvedere-bench" "$@"
