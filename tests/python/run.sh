#!/usr/bin/env bash
# Installs the Python package with pip, and tests it against a server, away from the checkout.
# Nothing is fetched: the dependencies are those of Debian's Python, or of the one that PYTHON names.
#
# usage: tests/python/run.sh BIN [OPTION OF unittest ...]
set -euo pipefail
bin=$(realpath "$1")
root=$(realpath "$(dirname "$0")/../..")
work=$(mktemp -d)
server=
trap '[[ -z $server ]] || { kill "$server" && wait "$server"; } || true; rm -rf "$work"' EXIT
unset "${!BELVEDERE_@}" PYTHONPATH
cd "$work"

"${PYTHON:-/usr/bin/python3}" -m venv --system-site-packages --without-pip venv
python=$work/venv/bin/python
pip=("$python" -m pip --quiet --disable-pip-version-check --no-cache-dir)
offline=(--no-index --no-build-isolation)
# Debian's grpcio-tools is too old for the .proto files.
export PROTOC=${PROTOC-protoc}

# pip builds in place, so it is given a copy, without what an earlier build has left.
mkdir -p checkout/client/python
cp -R "$root/proto" checkout
cp -R "$root"/client/python/{README.md,pyproject.toml,setup.py,src} checkout/client/python
rm -rf checkout/client/python/src/{*.egg-info,belvedere/service.binpb}
(cd checkout/client/python && "$python" -W ignore -c \
  'import sys, setuptools.build_meta as backend; backend.build_sdist(sys.argv[1])' "$work/dist" >/dev/null)
"${pip[@]}" install "${offline[@]}" './checkout/client/python[sympy]'
rm -rf checkout

# On its own, the source distribution must give the same package.
"${pip[@]}" install "${offline[@]}" --no-deps --no-compile --target from-sdist dist/*.tar.gz
diff --recursive --exclude __pycache__ from-sdist/belvedere venv/lib/python*/site-packages/belvedere

mkfifo started
"$bin/belvedere-server" --listen 127.0.0.1:0 --data-dir data --quiet >started &
server=$!
read -r -t 60 announcement <started

mkdir tests
cp "$root"/tests/python/*.py "$root/docs/python.md" "$root/deploy/haproxy.cfg" tests
PATH=$bin:$PATH BELVEDERE_SERVER=${announcement##* } "$python" -m unittest discover --start-directory tests "${@:2}"
