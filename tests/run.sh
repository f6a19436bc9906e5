#!/usr/bin/env bash
# Installs what is missing, builds everything, and runs the tests.
#
# usage: tests/run.sh [-DOPTION=VALUE ...]
set -euo pipefail
cd "$(dirname "$0")/.."
source deploy/packages.sh

# Some tests compare with PARI/GP or Singular, and some run replicas, check certificates or build packages.
install_packages pari-gp singular-ui singular-modules singular-data postgresql pgbouncer haproxy jq git dpkg-dev file
# One types in a terminal, and reads the manual page.
install_packages tmux groff-base
# Others call the server from Python and from Node.js.
install_packages python3-venv python3-pip python3-setuptools python3-wheel python3-grpcio python3-protobuf python3-sympy
command -v npm >/dev/null || install_packages nodejs npm
deploy/setup.sh "$@"
ctest --preset release --parallel "$(nproc)"
