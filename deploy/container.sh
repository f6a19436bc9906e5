#!/usr/bin/env bash
# Builds the image `belvedere` with Docker, or else with buildah, and tries it on loopback: the main
# jobs, the health check, a clean stop, and a session that outlives the container.
#
# usage: deploy/container.sh [BASE IMAGE]
#
# Where no registry can be reached, give `bootstrap`: with buildah, the base is then made from this
# machine's own Debian sources.
set -euo pipefail
cd "$(dirname "$0")/.."
source deploy/packages.sh
base=${1:-debian:12-slim}

name=belvedere-trial-$$
work=$(mktemp -d)
runner=

if docker info >/dev/null 2>&1; then
  build() { docker build --build-arg "BASE=$base" --tag belvedere .; }
  # The server's own loopback is enough, since the commands run in its container.
  serve() {
    docker run --rm --name "$name" --network none --volume "$name:/var/lib/belvedere" \
      --volume "$work/source:/source:ro" belvedere --listen 127.0.0.1:0 --quiet
  }
  inside() { docker exec --env BELVEDERE_LISTEN --env BELVEDERE_SERVER "$name" "$@"; }
  signal() { docker kill --signal TERM "$name" >/dev/null; }
  discard() { docker rm --force "$name" && docker volume rm "$name"; }
else
  install_packages buildah
  export BUILDAH_ISOLATION=chroot BUILDAH_FORMAT=docker STORAGE_DRIVER=${STORAGE_DRIVER:-vfs}
  build() {
    [[ $base != bootstrap ]] || bootstrap
    buildah bud --build-arg "BASE=$base" --tag belvedere .
    buildah from --pull-never --name "$name" localhost/belvedere
    install -d -m 777 "$work/run"
  }
  bootstrap() {
    base=localhost/belvedere-base
    ! buildah inspect --type image "$base" >/dev/null 2>&1 || return 0
    install_packages mmdebstrap
    local sources scratch
    mapfile -t sources < <(find /etc/apt -name sources.list -o -name debian.sources)
    mmdebstrap --variant=apt "" "$work/base.tar" "${sources[@]}"
    scratch=$(buildah from scratch)
    buildah add "$scratch" "$work/base.tar" /
    buildah commit --rm "$scratch" "$base"
  }
  inside() {
    buildah run --volume "$work/run:/run/trial" --volume "$work/source:/source:ro" \
      ${BELVEDERE_LISTEN:+"--env=BELVEDERE_LISTEN=$BELVEDERE_LISTEN"} --env "BELVEDERE_SERVER=${BELVEDERE_SERVER:-}" \
      "$name" -- "$@"
  }
  # buildah would pass on no signal, so the server says who it is.
  # shellcheck disable=SC2016
  serve() {
    inside sh -c 'echo $$ >/run/trial/pid && exec belvedere-server --listen 127.0.0.1:0 --quiet'
  }
  signal() { kill "$(<"$work/run/pid")"; }
  discard() { buildah rm "$name"; }
fi

start() {
  serve >"$work/started" &
  runner=$!
  read -r -t 120 announcement <"$work/started"
  export BELVEDERE_SERVER=${announcement##* } BELVEDERE_LISTEN=${announcement##* }
}
stop() {
  signal
  wait "$runner"
  runner=
}
clean_up() {
  [[ -z $runner ]] || signal || true
  discard >/dev/null 2>&1 || true
  rm -rf "$work"
}
trap clean_up EXIT

build
mkfifo "$work/started"
mkdir "$work/source"
cp -R deploy docs "$work/source"
chmod -R a+rX "$work"

start
inside belvedere-server --probe
[[ $(inside id -u) != 0 ]]
[[ -z $(inside sh -c 'command -v g++ cmake || true') ]]
inside /source/deploy/demo.sh /usr/bin "$BELVEDERE_SERVER"
inside belvedere session create kept -t /source/docs/examples/bls12-381.tower
inside belvedere calc --session kept --keep x '6*7'
stop
start
[[ $(inside belvedere calc --session kept x) == 42 ]]
stop
echo "The image works."
