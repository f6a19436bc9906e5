#!/usr/bin/env bash
# Runs a program that was written for an earlier release, in an empty folder, and fails unless it prints
# EXPECTED. It has BIN on its PATH, and the address of a new server in SERVER. A Python program has the
# package of this checkout.
#
# usage: tests/compatibility/run.sh BIN PROGRAM EXPECTED
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
PATH=$(realpath "$1"):$PATH
program=("$(realpath "$2")")
expected=$(realpath "$3")
work=$(mktemp -d)
server=
trap '[[ -z $server ]] || { kill "$server" && wait "$server"; } || true; rm -rf "$work"' EXIT
cd "$work"
for variable in "${!BELVEDERE_@}"; do [[ $variable == BELVEDERE_ASSERTIONS ]] || unset "$variable"; done

if [[ $2 == *.py ]]; then
  # pip builds in place, so it is given a copy.
  mkdir -p checkout/client/python
  cp -R "$root/proto" checkout
  cp -R "$root"/client/python/{README.md,pyproject.toml,setup.py,src} checkout/client/python
  rm -rf checkout/client/python/src/{*.egg-info,belvedere/service.binpb}
  python=${PYTHON:-/usr/bin/python3}
  PROTOC=${PROTOC-protoc} "$python" -m pip --quiet --disable-pip-version-check --no-cache-dir install \
    --root-user-action ignore --no-index --no-build-isolation --no-deps --target packages ./checkout/client/python
  program=(env "PYTHONPATH=$work/packages" "$python" "${program[0]}")
fi

mkfifo started
belvedere-server --listen 127.0.0.1:0 --data-dir data --quiet >started &
server=$!
read -r -t 60 announcement <started

mkdir empty
(cd empty && SERVER=${announcement##* } "${program[@]}" </dev/null) | diff -u "$expected" -
