#!/usr/bin/env bash
# Builds the fuzz targets with clang, and runs them. A finding is saved in build-fuzz/. Once it is
# fixed, it belongs in tests/fuzz/corpus, which the tests replay.
#
# usage: tests/fuzz/run.sh SECONDS [parser|interpreter|decoder|readers ...]
set -euo pipefail
cd "$(dirname "$0")/../.."
source deploy/packages.sh
seconds=${1:?the seconds for each target}
shift
(($# > 0)) || set -- parser interpreter decoder readers

install_library_packages
install_packages clang-19 libclang-rt-19-dev libgtest-dev libgmock-dev libabsl-dev
cmake --preset fuzz >/dev/null
cmake --build build-fuzz --target "${@/#/fuzz_}"
for name in "$@"; do
  seeds=("tests/fuzz/corpus/$name")
  [[ $name == decoder ]] || seeds+=(tests/core/lang/scripts docs/examples -dict=tests/fuzz/words.dict)
  mkdir -p "build-fuzz/corpus/$name"
  "build-fuzz/tests/fuzz_$name" "build-fuzz/corpus/$name" "${seeds[@]}" -artifact_prefix="build-fuzz/$name-" \
    -max_total_time="$seconds" -max_len=700 -timeout=20
done
