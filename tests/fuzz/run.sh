#!/usr/bin/env bash
# tests/fuzz/run.sh BUILD SECONDS runs each fuzzer of BUILD for that long. What one finds is saved
# in BUILD, and is replayed by naming it to that fuzzer.
set -euo pipefail
tests=$(cd "$(dirname "$0")/.." && pwd)
cd "$1"

for fuzzer in tests/fuzz/fuzz_*; do
  corpus=corpus/${fuzzer##*/}
  mkdir -p "$corpus"
  cp "$tests"/fuzz/seeds/* "$tests"/formats/*.{txt,csv} "$corpus"
  if [[ $fuzzer == *_mesh ]]; then /usr/bin/python3 -B "$tests/program/meshes.py" "$corpus"; fi
  echo "== $fuzzer"
  if ! "$fuzzer" "$corpus" -dict="$tests/fuzz/words.dict" -max_total_time="$2" -max_len=2048 \
    -timeout=30 >"$corpus.log" 2>&1; then
    tail -n 40 "$corpus.log"
    exit 1
  fi
  tail -n 1 "$corpus.log"
done
