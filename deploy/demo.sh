#!/usr/bin/env bash
# Builds the programs, starts a server on loopback, shows the main jobs on it, and stops it.
#
# usage: deploy/demo.sh [FOLDER OF PROGRAMS THAT ARE ALREADY BUILT [HOST:PORT OF A SERVER TO USE]]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
(($# > 0)) || "$root/deploy/setup.sh" belvedere belvedere-server
PATH=$(cd "${1:-$root/build/bin}" && pwd):$PATH

work=$(mktemp -d)
server=
clean_up() {
  [[ -z $server ]] || { kill "$server" 2>/dev/null && wait "$server"; } || true
  rm -rf "$work"
}
trap clean_up EXIT
cd "$work"

say() { printf '\n# %s\n' "$*"; }

# Runs a command, and shows it with the start of each line of its output, which stays in $output.
show() {
  local word line='$'
  for word in "$@"; do
    [[ $word =~ ^[-@[:alnum:]_.]+$ ]] || word="'$word'"
    line+=" $word"
  done
  echo "$line"
  output=$("$@")
  awk '{ print (length > 96 ? substr($0, 1, 72) " ... (" length " characters)" : $0) }' <<<"$output"
}

expect() {
  [[ $output == "$1" ]] || {
    echo "demo: that should have been $1" >&2
    exit 1
  }
}

export BELVEDERE_SERVER=${2:-}
if [[ -z $BELVEDERE_SERVER ]]; then
  say "Start a server."
  mkfifo started
  belvedere-server --listen 127.0.0.1:0 --data-dir data --quiet >started &
  server=$!
  read -r -t 60 announcement <started
  echo "$announcement"
  BELVEDERE_SERVER=${announcement##* }
fi

say "Twelve square roots over GF(2^61 - 1), each depending on the last: degree 4,096."
{
  echo "field GF(2^61 - 1)"
  echo "root a1: a1^2 - 3"
  for i in {2..12}; do echo "root a$i: a$i^2 - a$((i - 1)) - $i"; done
} >large.tower
show belvedere session create large -t large.tower

say "Multiply two dense elements, which stay on the server. Then divide, to check."
show belvedere calc --session large --keep x '(a12 + 1)^100000' --keep y '(a12 + a5)^100000'
show belvedere calc --session large --keep z 'x*y'
show belvedere calc --session large z
show belvedere calc --session large 'z/y - x'
expect 0

say "Convert the product to a polynomial in one primitive element, and back."
show belvedere convert --session large --to primitive z
echo "$output" >z.txt
show belvedere convert --session large --from primitive --keep back @z.txt
show belvedere calc --session large 'back - z'
expect 0

say "Run a program whose answer depends on which roots are meant."
cp "$root/docs/examples/nested.tower" .
show cat nested.tower
show belvedere run nested.tower

belvedere session delete large
if [[ -n $server ]]; then
  say "Stop the server."
  kill "$server"
  wait "$server"
  server=
fi
