#!/usr/bin/env bash
# Runs Ruff's checks and its formatter, in the WebAssembly build that package-lock.json pins, so that
# linting needs no index of Python packages. It is installed into FOLDER.
#
# usage: client/python/lint/ruff.sh FOLDER [--write] FILE...
set -euo pipefail
here=$(dirname "$0")
folder=$(realpath -m "$1")

if ! cmp --silent "$here/package-lock.json" "$folder/installed"; then
  mkdir -p "$folder"
  cp "$here"/package{,-lock}.json "$folder"
  npm ci --prefix "$folder" --prefer-offline --ignore-scripts --no-audit --no-fund --loglevel error
  cp "$here/package-lock.json" "$folder/installed"
fi
NODE_PATH=$folder/node_modules node "$here/ruff.cjs" "${@:2}"
