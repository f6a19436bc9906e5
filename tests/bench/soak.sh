#!/usr/bin/env bash
# A long mixed load from 64 clients, bad requests among them, on a server whose cache is too small for
# its sessions. Prints the server's memory ten times, and the report. Fails on a wrong answer or a crash.
#
# usage: tests/bench/soak.sh BIN [SECONDS]
set -euo pipefail
PATH=$(realpath "$1"):$PATH
seconds=${2:-600}
work=$(mktemp -d)
running=()
trap 'kill "${running[@]}" 2>/dev/null || true; wait; rm -rf "$work"' EXIT

mkfifo "$work/started"
belvedere-server --listen 127.0.0.1:0 --metrics 127.0.0.1:0 --data-dir "$work/data" \
  --max-cache-bytes 20000000 >"$work/started" 2>"$work/log" &
server=$!
running+=("$server")
{
  read -r -t 60 _ _ address
  read -r -t 60 _ _ metrics
} <"$work/started"

belvedere-load --server "$address" --clients 64 --sessions 32 --levels 8 --seconds "$seconds" \
  --mix multiply=50,convert=20,evaluate=10,store=10,session=2,invalid=8 >"$work/report" &
load=$!
running+=("$load")

for tenth in {1..10}; do
  sleep $((seconds / 10))
  curl --silent --noproxy '*' "http://$metrics/metrics" | awk -v time=$((tenth * seconds / 10)) '{ value[$1] = $2 } END {
    printf "%5d s: resident %.1f MB, cache %.1f MB, %d evictions\n", time, value["process_resident_memory_bytes"] / 1e6,
      value["belvedere_cache_bytes"] / 1e6, value["belvedere_cache_evictions_total"] }'
done
status=0
wait "$load" || status=$?
cat "$work/report"
kill "$server"
wait "$server"
echo "$(wc -l <"$work/log") lines in the log, $(grep -c '"error"\|"warning"' "$work/log" || true) with a fault"
exit "$status"
