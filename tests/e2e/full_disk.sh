#!/usr/bin/env bash
# A server on a file system of its own that is really full, and then really read-only. It exits with
# status 77 where a mount namespace is not allowed; tests/server/disk_test.cc runs there too.
#
# usage: tests/e2e/full_disk.sh BIN
set -euo pipefail
if [[ ${2:-} != inside ]]; then
  unshare --map-root-user --mount mount -t tmpfs none /tmp || exit 77
  exec unshare --map-root-user --mount "$0" "$1" inside
fi
root=$(realpath "$(dirname "$0")/../..")
PATH=$(realpath "$1"):$PATH
unset "${!BELVEDERE_@}"
work=$(mktemp -d)
cd "$work"
mkdir disk
mkfifo started
mount -t tmpfs -o size=8m none disk
server=
trap 'stop KILL; umount disk; rm -rf "$work"' EXIT
trap 'echo "line $LINENO failed" >&2; tail -n 5 errors server.log >&2' ERR

start() {
  belvedere-server --listen 127.0.0.1:0 --data-dir "disk/$1" --quiet >started 2>>server.log &
  server=$!
  read -r -t 60 announcement <started
  export BELVEDERE_SERVER=${announcement##* }
}
stop() {
  [[ -n $server ]] || return 0
  kill "-$1" "$server"
  wait "$server" 2>/dev/null || true
  server=
}
# As another program would, it takes every block that is free.
fill() { ! cat /dev/zero >>disk/junk 2>/dev/null; }
# refused MESSAGE COMMAND...
refused() { ! "${@:2}" >/dev/null 2>errors && grep -q "$1" errors; }
create() { belvedere session create "$1" -t - <<<'field QQ' >/dev/null; }
# save SESSION NAME BITS
save() { belvedere calc --session "$1" --keep "$2" "2^$3" >/dev/null; }
# holds SESSION NAME BITS
holds() { [[ $(belvedere calc --session "$1" "$2 - 2^$3") == 0 ]]; }

# The store fills the disk, with large values and then with small ones. A deletion makes room again.
start own
create kept
create filler
save kept x 100
count=0
for bits in 4000000 400000 40000; do
  while save filler "v$((++count))" $bits 2>errors; do ((count < 100)); done
  grep -q 'disk is full' errors
done
belvedere session delete filler
save kept large 8000000

# Another program fills it, and takes whatever comes free. Two sessions have their rows interleaved.
create many
for round in {1..40}; do
  keeps=()
  for i in {1..8}; do keeps+=(--keep "v${round}_$i" 2^1000); done
  for session in kept many; do belvedere calc --session $session "${keeps[@]}" >/dev/null; done
done
round=0
for signal in TERM KILL; do
  round=$((round + 1))
  stop $signal
  fill
  start own
  holds kept large 8000000
  refused 'disk is full' save kept y 400000
  for i in {1..8}; do
    fill
    belvedere session forget kept "v${round}_$i"
  done
done
fill
belvedere session delete many
[[ $(belvedere session list | cut -d: -f1) == kept ]]
holds kept x 100
stop TERM

# A store of format 2 has no reserve. It is read at once, and is upgraded when there is room.
mkdir disk/old
rm disk/junk
cp "$root/tests/server/fixtures/format-2.sqlite" disk/old/store.sqlite
fill
start old
[[ $(belvedere calc --session word x) == 'a*b + 7' ]]
refused 'disk is full' belvedere session delete big
truncate --size=-128K disk/junk
belvedere session delete big
stop TERM

mount -o remount,ro disk
refused 'the store is read-only' belvedere-server --listen 127.0.0.1:0 --data-dir disk/own
