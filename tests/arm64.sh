#!/usr/bin/env bash
# Builds for arm64 into build-arm64/, and runs the tests of the kernel and the fields under QEMU.
# Further targets, such as belvedere_core, are built too.
#
# The arm64 libraries are unpacked into the build folder, from package lists that are kept there as
# well. The host gets the cross compiler and QEMU, and no second architecture.
#
# usage: tests/arm64.sh [TARGET ...]
set -euo pipefail
cd "$(dirname "$0")/.."
source deploy/packages.sh

install_packages cmake ninja-build g++-aarch64-linux-gnu qemu-user

build=$PWD/build-arm64
root=$build/root
libraries=$root/usr/lib/aarch64-linux-gnu
# The C and C++ libraries that come with the cross compiler.
runtime=/usr/aarch64-linux-gnu

unpack_libraries() {
  local state=$build/apt package
  rm -rf "$state" "$root"
  mkdir -p "$state/lists/partial" "$state/packages"
  touch "$state/status"
  local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
    -o "Dir::State::Lists=$state/lists" -o "Dir::State::Status=$state/status" -o "Dir::Cache=$state")
  "${apt[@]}" update
  # Apt names what the libraries depend on, whichever release of Debian this is. Of those, the cross
  # compiler has its own C and C++ libraries.
  local needed=() flint=(libflint-dev)
  # FLINT 3 includes Arb.
  [[ $("${apt[@]}" install --simulate libflint-dev) != *"Inst libflint-dev ("2.* ]] || flint+=(libflint-arb-dev)
  mapfile -t needed < <("${apt[@]}" install --simulate --no-install-recommends \
    "${flint[@]}" libgmp-dev libhwy-dev libgtest-dev libgmock-dev libabsl-dev |
    awk '$1 == "Inst" && $2 ~ /^lib/ && $2 !~ /^lib(c6|c-|gcc|stdc)/ { print $2 }')
  wait $!
  (cd "$state/packages" && "${apt[@]}" download "${needed[@]}")
  for package in "$state"/packages/*.deb; do dpkg-deb --extract "$package" "$root"; done
  rm -rf "$state"
  touch "$root/complete"
}
[[ -f $root/complete ]] || unpack_libraries

cmake -S . -B "$build" -G Ninja -DBELVEDERE_SERVICE=OFF -DBELVEDERE_WERROR=ON \
  -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
  -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ \
  -DCMAKE_CXX_FLAGS="-isystem '$root/usr/include/aarch64-linux-gnu'" \
  -DCMAKE_EXE_LINKER_FLAGS="'-Wl,-rpath-link,$libraries'" \
  -DCMAKE_FIND_ROOT_PATH="$root" -DCMAKE_FIND_ROOT_PATH_MODE_{INCLUDE,LIBRARY,PACKAGE}=ONLY \
  -DCMAKE_FIND_ROOT_PATH_MODE_PROGRAM=NEVER >/dev/null
cmake --build "$build" --target field_test "$@"
qemu-aarch64 -L "$runtime" -E "LD_LIBRARY_PATH=$runtime/lib:$libraries" "$build/tests/field_test" --gtest_brief=1
