#!/usr/bin/env bash
# Installs the peers that are missing, builds the benchmark, and runs it. Nothing else should be running.
#
# It is built on FLINT 3 if pkg-config knows of one, as in /usr/local or under PKG_CONFIG_PATH, and
# otherwise on the system's FLINT. A program holds only one, so that serves Belvedere and its peers alike.
#
# usage: tests/bench/run.sh [OPTION...] [ROW...]   (--help lists them)
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
# shellcheck source=deploy/packages.sh
source "$root/deploy/packages.sh"

install_benchmark_packages >&2
install_packages pkgconf pari-gp singular-ui singular-modules >&2
options=(-DBELVEDERE_BENCHMARKS=ON)
if pkg-config --atleast-version 3 flint; then
  options+=("-DFLINT_INCLUDE_DIR=$(pkg-config --variable includedir flint)"
    "-DFLINT_LIBRARY=$(pkg-config --variable libdir flint)/libflint.so")
fi

# Rows 16 and 24 have a program of their own, which needs gRPC.
programs=(belvedere-bench)
[[ " $* " =~ \ [0-9]+\  && ! " $* " =~ \ (16|24)\  ]] || programs+=(belvedere-bench-service)
"$root/deploy/setup.sh" "${options[@]}" "${programs[@]}" belvedere-fit >&2
for program in "${programs[@]}"; do "$root/build/bin/$program" "$@"; done
