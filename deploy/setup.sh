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

install_packages g++ cmake ninja-build \
  libflint-dev libgmp-dev libhwy-dev \
  libgrpc++-dev libprotobuf-dev protobuf-compiler protobuf-compiler-grpc grpc-proto \
  libsqlite3-dev libpq-dev libssl-dev prometheus-cpp-dev \
  libabsl-dev libcli11-dev nlohmann-json3-dev libgtest-dev libgmock-dev

cmake --preset release "${options[@]}" >/dev/null
cmake --build --preset release --target "${targets[@]:-all}"
