#!/usr/bin/env bash
# Evaluates an expression in each field of a tower, JOBS of them at once, and recombines the results.
# Each field is a session of its own, so behind a proxy they spread over the replicas.
#
# usage: BELVEDERE_SERVER=HOST:PORT wide.sh TOWER EXPRESSION [JOBS, or 16]
set -euo pipefail
tower=$1
expression=$2
at_once=${3:-16}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

field=$(grep -iom1 '^field[^#;]*' "$tower")
belvedere factor -t "$tower" --json |
  jq -r '.cases[] | [.roots, .tower] | transpose | map("root \(.[0]): \(.[1])") | join("; ")' >"$work/fields"

images=()
jobs=()
while read -r roots; do
  if ((${#jobs[@]} == at_once)); then
    wait "${jobs[0]}"
    jobs=("${jobs[@]:1}")
  fi
  images+=("$work/${#images[@]}")
  # With -t, the command opens a session under a new name, and deletes it.
  belvedere calc -t - -- "$expression" <<<"$field; $roots" >"${images[-1]}" &
  jobs+=($!)
done <"$work/fields"
for job in "${jobs[@]}"; do wait "$job"; done

belvedere convert -t "$tower" --from factors "${images[@]/#/@}"
