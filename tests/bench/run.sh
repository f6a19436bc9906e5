#!/usr/bin/env bash
# Installs the peers that are missing, builds the benchmark, and runs it. Nothing else should be running.
#
# usage: tests/bench/run.sh [--quick] [--plot FILE.svg] [GROUP...]
#        tests/bench/run.sh service
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
# shellcheck source=deploy/packages.sh
source "$root/deploy/packages.sh"

install_packages libbenchmark-dev libntl-dev pari-gp singular-ui singular-modules >&2
if [[ ${1:-} == service ]]; then
  "$root/deploy/setup.sh" -DBELVEDERE_BENCHMARKS=ON belvedere-bench-service >&2
  exec "$root/build/bin/belvedere-bench-service"
fi
"$root/deploy/setup.sh" -DBELVEDERE_BENCHMARKS=ON belvedere-bench belvedere-fit >&2
"$root/build/bin/belvedere-bench" "$@"
