#!/usr/bin/env bash
# Becomes a PostgreSQL server whose data and socket are in FOLDER, which is set up if it is new.
# The user `test` needs no password. It ends with the process that started it.
#
# usage: tests/support/postgres.sh FOLDER [OPTION OF postgres ...]
set -euo pipefail
folder=$1
shift
programs=$(pg_config --bindir)

# PostgreSQL refuses to run as root.
as_owner=(setpriv --pdeathsig QUIT)
mkdir -p "$folder"
if ((EUID == 0)); then
  as_owner+=(--reuid postgres --regid postgres --clear-groups)
  chown postgres "$folder"
  chmod a+x "$folder/.."
fi
cd "$folder"
[[ -d data ]] ||
  "${as_owner[@]}" "$programs/initdb" --no-sync --no-locale --auth trust --username test data >&2
exec "${as_owner[@]}" "$programs/postgres" -D data -k "$folder" -c listen_addresses= "$@"
