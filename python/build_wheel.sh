#!/usr/bin/env bash
# Builds a wheel in build/wheel that carries its libraries. MPI is left out, since only the site's
# own can reach its network; the wheel loads that when it is asked to.
set -euo pipefail
cd "$(dirname "$0")/.."

tools=build/wheel-tools
[[ -d $tools ]] || /usr/bin/python3 -m venv "$tools"
# Later releases refuse Debian 12's patchelf.
"$tools/bin/pip" install --quiet 'auditwheel==6.4.*'
rm -rf build/wheel "$tools/bare"
"$tools/bin/pip" wheel --quiet --no-deps --wheel-dir "$tools/bare" \
  --config-settings build-dir=build/wheel-objects .
"$tools/bin/auditwheel" repair --exclude 'libmpi*.so*' --wheel-dir build/wheel "$tools"/bare/*.whl
