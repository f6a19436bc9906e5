#!/usr/bin/env bash
# PostgreSQL, three replicas and deploy/haproxy.cfg on loopback, with TLS and tokens, under
# belvedere-load. A replica is killed in mid-call and restarted, and then the database crashes and
# restarts; last, a replica freezes. It fails if a call does, on a wrong answer, or if a write is
# lost or made twice.
#
# With SECONDS, it also prints what an operation costs each part.
#
# usage: tests/e2e/cluster.sh BIN [SECONDS OF LOAD AROUND EACH EVENT]
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
PATH=$(realpath "$1"):$PATH:/usr/sbin
pause=${2:-1}
# Only processes crash here, never the machine. So unless it measures, it need not wait for a disk that
# others keep busy.
fsync=$( (($# > 1)) && echo on || echo off)
work=$(mktemp -d)
cd "$work"

declare -A process
clean_up() {
  local status=$? name
  for name in "${!process[@]}"; do
    kill "-$([[ $name == database ]] && echo QUIT || echo KILL)" "${process[$name]}" 2>/dev/null || true
  done
  wait 2>/dev/null
  ((status == 0)) || tail -n 15 ./*.log >&2
  rm -rf "$work"
}
trap clean_up EXIT

# eventually COMMAND...: gives up after a minute.
eventually() {
  local end=$((SECONDS + 60))
  until "$@" >/dev/null 2>&1; do
    ((SECONDS < end)) || {
      echo "it never came true: $*" >&2
      return 1
    }
    sleep 0.05
  done
}

# end NAME SIGNAL: gives its exit status.
end() {
  local id=${process[$1]}
  unset "process[$1]"
  kill "-$2" "$id"
  wait "$id" 2>/dev/null
}

# An address of its own, so that the ports can be fixed.
host=127.$((RANDOM % 250 + 1)).$((RANDOM % 256)).$((RANDOM % 250 + 1))

start_database() {
  "$root/tests/support/postgres.sh" "$work/postgres" -c "listen_addresses=$host" -c "fsync=$fsync" -p 25432 \
    2>>database.log &
  process[database]=$!
  eventually pg_isready -h "$host" -p 25432 -U test -d postgres
}

start_replica() {
  belvedere-server --listen "$host:2500$1" --store "postgresql://test@$host:25432/postgres" \
    --store-timeout-seconds 60 --tokens tokens --workers 2 >/dev/null 2>>"replica$1.log" &
  process[replica$1]=$!
  eventually belvedere-server --probe --listen "$host:2500$1"
}

answered() { cat "$@" | grep -c '"code":"OK"' || true; }
# busy_since COUNT LOG...
busy_since() { (($(answered "${@:2}") > $1 + 50)); }
await_work() { eventually busy_since "$(answered "$@")" "$@"; }

# The pause is part of the load. What must have happened is waited for.
load_during() {
  belvedere-load --clients 12 --sessions 24 --seconds 100000 --retry-seconds 60 --json \
    --mix multiply=4,convert,evaluate,store=3,session,invalid >"$1.json" 2>>load.log &
  process[load]=$!
  eventually served_by_all Multiply
  sleep "$pause"
  "$1"
  sleep "$pause"
  local status=0
  end load INT || status=$?
  jq -r --arg event "$1" '"\($event): \(.kinds.all.right) right, \(.wrong) wrong, \(.failed) failed; " +
    "the longest wait was \(.longest_wait_seconds * 1000 | round) ms; \(.why_wrong + .why_failed)"' "$1.json"
  jq --exit-status '.failed == 0' "$1.json" >/dev/null
  return $status
}

# Since the logs were last emptied.
served_by_all() { (($(grep -l "\"$1\",\"code\":\"OK\"" replica?.log | wc -l) == 3)); }
empty_logs() { truncate -s 0 replica?.log; }

kill_a_replica() {
  # Stopped first, so that calls are surely in it when it dies.
  kill -STOP "${process[replica2]}"
  sleep 0.05
  end replica2 KILL || true
  await_work replica1.log replica3.log
  sleep "$pause"
  start_replica 2
  await_work replica2.log
}

restart_the_database() {
  end database QUIT || true
  eventually grep -q STORE_UNAVAILABLE replica?.log
  start_database
  for i in 1 2 3; do await_work "replica$i.log"; done
}

# ticks NAME...: the processor time of these processes and their children.
ticks() {
  local name id
  for name; do
    for id in "${process[$name]}" $(pgrep -P "${process[$name]}"); do cat "/proc/$id/stat"; done
  done | awk '{ sum += $14 + $15 + $16 + $17 } END { print sum }'
}

print_costs() {
  local before=("$(ticks replica{1,2,3})" "$(ticks proxy)" "$(ticks database)") count
  count=$(belvedere-load --clients 12 --sessions 24 --seconds "$pause" --mix "$1" --json | jq .kinds.all.right)
  local tick=$((1000000 / $(getconf CLK_TCK)))
  echo "$1, in microseconds of processor time: replicas $((($(ticks replica{1,2,3}) - before[0]) * tick / count))," \
    "proxy $((($(ticks proxy) - before[1]) * tick / count)), database $((($(ticks database) - before[2]) * tick / count))"
}

BELVEDERE_TOKEN=$(openssl rand -hex 24)
echo "test $BELVEDERE_TOKEN" >tokens
openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -noenc -subj /CN=proxy \
  -addext "subjectAltName=IP:$host" -keyout key.pem -out certificate.pem 2>/dev/null
cat certificate.pem key.pem >proxy.pem
export BELVEDERE_TOKEN BELVEDERE_SERVER=$host:25000 BELVEDERE_CA_CERT=$work/certificate.pem

start_database
for i in 1 2 3; do start_replica $i; done
BELVEDERE_PROXY_LISTEN=$BELVEDERE_SERVER BELVEDERE_PROXY_PEM=proxy.pem BELVEDERE_REPLICA_1=$host:25001 \
  BELVEDERE_REPLICA_2=$host:25002 BELVEDERE_REPLICA_3=$host:25003 \
  haproxy -db -f "$root/deploy/haproxy.cfg" 2>>proxy.log &
process[proxy]=$!
eventually belvedere session list

echo 'field GF(7681); root a: a^8 - 1; root b: b^2 - a' >wide.tower
expression='(a + b + 5)^(10^30)'
expected=$(BELVEDERE_SERVER='' belvedere calc -t wide.tower "$expression")
# Its 16 sessions have random names, and may all miss a replica.
for attempt in {1..10}; do
  [[ $("$root/docs/examples/wide.sh" wide.tower "$expression" 4) == "$expected" ]]
  served_by_all Calculate && break
  ((attempt < 10))
done
echo "a wide job, by replica: $(grep -hc '"Calculate"' replica?.log | xargs)"

belvedere session create witness -t wide.tower >/dev/null
belvedere calc --session witness --keep x "$expression" >/dev/null
in_t=$(belvedere convert --session witness --to primitive x)

if (($# > 1)); then
  print_costs multiply
  print_costs store
fi

for event in kill_a_replica restart_the_database; do
  empty_logs
  load_during $event
done

# A frozen replica is passed over.
truncate -s 0 proxy.log
kill -STOP "${process[replica3]}"
eventually grep -q 'replica3 is DOWN' proxy.log
belvedere-load --sessions 12 --count 200 --retry-seconds 60 --json | jq --exit-status '.failed == 0' >/dev/null
kill -CONT "${process[replica3]}"

for i in 1 2 3; do
  directly=(env -u BELVEDERE_CA_CERT belvedere --server "$host:2500$i")
  [[ $("${directly[@]}" calc --session witness x) == "$expected" ]]
  [[ $("${directly[@]}" convert --session witness --to primitive x) == "$in_t" ]]
  end "replica$i" TERM
done
