#!/usr/bin/env bash
# Calls a server from Node.js, in a folder that has nothing of Belvedere but the .proto files.
#
# usage: tests/other_language/run.sh BIN
set -euo pipefail
bin=$(realpath "$1")
here=$(realpath "$(dirname "$0")")
work=$(mktemp -d)
server=
trap '[[ -z $server ]] || { kill "$server" && wait "$server"; } || true; rm -rf "$work"' EXIT
unset "${!BELVEDERE_@}"

cp -R "$here"/{multiply.cjs,package.json,package-lock.json} "$here/../../proto" "$work"
cd "$work"
npm ci --prefer-offline --ignore-scripts --no-audit --no-fund --loglevel error

mkfifo started
"$bin/belvedere-server" --listen 127.0.0.1:0 --data-dir data --quiet >started &
server=$!
read -r -t 60 announcement <started
node multiply.cjs proto "${announcement##* }"
