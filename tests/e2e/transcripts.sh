#!/usr/bin/env bash
# Runs each command in the `console` blocks of a page, in a copy of docs/examples, and fails unless the page
# shows what it prints.
#
# usage: tests/e2e/transcripts.sh BIN PAGE.md
set -euo pipefail
PATH=$(realpath "$1"):$PATH
page=$(realpath "$2")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "$(dirname "$0")"/../../docs/examples/*.tower "$work"
cd "$work"
unset BELVEDERE_SERVER

replay() {
  local line inside=false
  while IFS= read -r line; do
    if [[ $line == '```'* ]]; then
      if [[ $line == '```console' ]]; then inside=true; else inside=false; fi
      printf '%s\n' "$line"
    elif ! $inside; then
      printf '%s\n' "$line"
    elif [[ $line == '$ '* ]]; then
      printf '%s\n' "$line"
      bash -c "${line#\$ }" </dev/null 2>&1 || true
    fi
  done <"$page"
}

grep -q '^```console$' "$page"
replay | diff -u "$page" -
