# shellcheck shell=bash
# Sourced by the scripts that need Debian packages.

# shellcheck disable=SC2034
library_packages=(g++ cmake ninja-build libflint-dev libgmp-dev libhwy-dev)
# shellcheck disable=SC2034
service_packages=(libgrpc++-dev libprotobuf-dev protobuf-compiler protobuf-compiler-grpc libabsl-dev
  libsqlite3-dev libpq-dev libssl-dev prometheus-cpp-dev libcli11-dev libedit-dev nlohmann-json3-dev)

# FLINT 3 includes Arb.
install_library_packages() {
  install_packages "${library_packages[@]}"
  [[ -f /usr/include/flint/acb.h ]] || ! command -v dpkg-query >/dev/null ||
    install_packages libflint-arb-dev
}

# The peers that the benchmark links. FLINT 3 includes Antic and Calcium.
install_benchmark_packages() {
  install_packages libbenchmark-dev libntl-dev libflint-dev
  [[ -f /usr/include/flint/nf_elem.h ]] || install_packages libantic-dev libcalcium-dev
}

# install_packages NAME...: installs those that are missing.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not a Debian system. Assuming that it has the equivalents of: $*" >&2
    return
  fi
  local name missing=() as_root=()
  for name in "$@"; do
    dpkg-query --show --showformat='${db:Status-Status}\n' "$name" 2>/dev/null |
      grep -qx installed || missing+=("$name")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --yes --no-install-recommends "${missing[@]}"
}
