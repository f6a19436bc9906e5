#!/usr/bin/env bash
# Uses Belvedere as others do, away from the checkout.
#
# usage: tests/package/check.sh installed|debian BUILD
#        tests/package/check.sh fetched
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
work=$(mktemp -d)
server=
trap '[[ -z $server ]] || { kill "$server" && wait "$server"; } || true; rm -rf "$work"' EXIT
cp -R "$root/tests/package/consumer" "$work"

# consume FOLDER OPTION...
consume() {
  cmake -G Ninja -S "$work/consumer" -B "$work/$1" "${@:2}" >/dev/null
  cmake --build "$work/$1" | tail -n 20
  [[ $("$work/$1/local") == 'T^4 - 10*T^2 + 1' ]]
}
without_grpc=(-DCMAKE_DISABLE_FIND_PACKAGE_gRPC=ON -DCMAKE_DISABLE_FIND_PACKAGE_Protobuf=ON --no-warn-unused-cli)

installed() {
  cmake --install "$1" --prefix "$work/first" >/dev/null
  mv "$work/first" "$work/usr"
  if grep -rF "$root" "$work"/usr/lib*/cmake; then return 1; fi
  consume core "-DCMAKE_PREFIX_PATH=$work/usr" -DCOMPONENTS=core "${without_grpc[@]}"
  consume both "-DCMAKE_PREFIX_PATH=$work/usr"
  protoc -I "$work/usr/include" --descriptor_set_out=/dev/null belvedere/v1/service.proto

  mkfifo "$work/started"
  "$work/usr/bin/belvedere-server" --listen 127.0.0.1:0 --data-dir "$work/data" --quiet >"$work/started" &
  server=$!
  read -r -t 60 announcement <"$work/started"
  [[ $("$work/both/remote" "${announcement##* }") == 3 ]]
  "$root/deploy/demo.sh" "$work/usr/bin" "${announcement##* }"
}

debian() {
  cpack --config "$1/CPackConfig.cmake" -B "$work/packages"
  for package in "$work"/packages/*.deb; do dpkg-deb --extract "$package" "$work"; done
  depends=$(dpkg-deb --field "$work"/packages/belvedere_*.deb Depends)
  [[ $depends == *libflint* && $depends != *-dev* ]]
  [[ -f $work/usr/lib/systemd/system/belvedere.service ]]
  consume core "-DCMAKE_PREFIX_PATH=$work/usr" -DCOMPONENTS=core
  "$root/deploy/demo.sh" "$work/usr/bin"
}

# From a repository of the files as they are now, committed or not.
fetched() {
  mkdir "$work/repository"
  cp -R "$root"/{CMakeLists.txt,cmake,core} "$work/repository"
  git -C "$work/repository" init --quiet --initial-branch main
  git -C "$work/repository" add .
  git -C "$work/repository" -c user.name=test -c user.email=test@example.invalid commit --quiet --message Snapshot
  consume fetched "-DREPOSITORY=file://$work/repository" "${without_grpc[@]}"
}

case $1 in
  installed) installed "$2" ;;
  debian) debian "$2" ;;
  fetched) fetched ;;
  *) exit 2 ;;
esac
