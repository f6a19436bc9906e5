#!/usr/bin/env bash
# Installs the Debian packages that are missing, and builds into build/. Programs land in build/bin/.
#
# usage: deploy/setup.sh [-DOPTION=VALUE ...] [TARGET ...]
set -euo pipefail
cd "$(dirname "$0")/.."
source deploy/packages.sh

options=()
targets=()
for argument in "$@"; do
  if [[ $argument == -D* ]]; then options+=("$argument"); else targets+=("$argument"); fi
done

install_library_packages
[[ " $* " == *" -DBELVEDERE_SERVICE=OFF "* ]] || install_packages "${service_packages[@]}"
[[ " $* " == *" -DBELVEDERE_TESTS=OFF "* ]] || install_packages libgtest-dev libgmock-dev libabsl-dev curl openssl

cmake --preset release "${options[@]}" >/dev/null
cmake --build --preset release --target "${targets[@]:-all}"
