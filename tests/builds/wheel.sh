#!/usr/bin/env bash
# Installs the wheel, or else what pip finds at $1, into a fresh environment outside the checkout.
# The module and the command must then give the bits of build/mobiq.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

/usr/bin/python3 -m venv fresh
fresh/bin/pip install --quiet "${1:-$(echo "$root"/build/wheel/*.whl)}"
job=(run --model diffusion1d --dim 100 --points 4096 --json --quiet)
"$root/build/mobiq" "${job[@]}" >program.json
fresh/bin/mobiq "${job[@]}" >command.json
fresh/bin/python - <<'END'
import json, pathlib, mobiq

program, command = (json.load(open(f"{name}.json"))["outputs"] for name in ("program", "command"))
module = mobiq.integrate(model="diffusion1d", dim=100, points=4096).to_dict()["outputs"]
assert module == command == program
assert "libmpi" not in pathlib.Path("/proc/self/maps").read_text()
print("the program's bits, without MPI:", module[0]["estimate"], "from", mobiq.__file__)
END
