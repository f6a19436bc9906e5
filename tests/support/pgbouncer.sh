#!/usr/bin/env bash
# Becomes a PgBouncer in transaction mode, for the server that postgres.sh runs in FOLDER. Its socket
# is in that folder too, as port 6432. It ends with the process that started it.
#
# usage: tests/support/pgbouncer.sh FOLDER
set -euo pipefail
folder=$1
PATH=$PATH:/usr/sbin

# Two connections that take turns, so that no client has one to itself.
cat >"$folder/pgbouncer.ini" <<END
[databases]
postgres = host=$folder user=test
[pgbouncer]
unix_socket_dir = $folder
listen_port = 6432
auth_type = any
pool_mode = transaction
default_pool_size = 2
server_round_robin = 1
END

# PgBouncer refuses to run as root.
as_owner=(setpriv --pdeathsig TERM)
((EUID != 0)) || as_owner+=(--reuid postgres --regid postgres --clear-groups)
exec "${as_owner[@]}" pgbouncer "$folder/pgbouncer.ini"
