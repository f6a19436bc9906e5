#!/usr/bin/env bash
# Under `ulimit -v`, a program whose allocation for a number fails must say so, and exit.
#
# usage: address_space.sh BIN
set -euo pipefail
bin=$1
folder=$(mktemp -d)
server=
trap '[[ -z $server ]] || kill "$server" 2>/dev/null || true; rm -rf "$folder"' EXIT

# Becomes the program. Each arena of malloc would take 64 MB of the address space.
limited() {
  ulimit -v 900000
  MALLOC_ARENA_MAX=1 exec timeout 60 "$@"
}

# expect NAME STATUS WANTED: the program gave that status, and its reason in the file NAME.
expect() {
  [[ $2 == "$3" ]] && grep -q "^$1: out of memory: the system refused [0-9]* bytes" "$folder/$1" && return
  echo "$1 exited with $2, and said: $(<"$folder/$1")" >&2
  exit 1
}

# It holds 2 GB, which this limit allows.
generous=(--max-memory 4000000000)
echo 'field QQ; n = 2^16000000; v = []; for i in range(1000) { v = v + [n + i] }' >"$folder/hoard"

status=0
(limited "$bin/belvedere" run "${generous[@]}" "$folder/hoard") 2>"$folder/belvedere" || status=$?
expect belvedere "$status" 3

mkfifo "$folder/announced"
(limited "$bin/belvedere-server" --listen 127.0.0.1:0 --data-dir "$folder/data" --workers 1 "${generous[@]}") \
  >"$folder/announced" 2>"$folder/belvedere-server" &
server=$!
read -r _ _ address <"$folder/announced"
BELVEDERE_SERVER=$address "$bin/belvedere" run "$folder/hoard" 2>/dev/null || true
status=0
wait "$server" || status=$?
server=
expect belvedere-server "$status" 1
