#!/usr/bin/env bash
# tests/fuzz/run.sh BUILD SECONDS runs each fuzzer of BUILD for that long. What one finds is saved
# in BUILD, and is replayed by naming it to that fuzzer.
set -euo pipefail
tests=$(cd "$(dirname "$0")/.." && pwd)
cd "$1"

for fuzzer in tests/fuzz/fuzz_*; do
  corpus=corpus/${fuzzer##*/}
  mkdir -p "$corpus"
  echo -n 'exp(sum(j, x[j]/j^2))' >"$corpus/formula"
  echo -n 'expr(if(x > 0, x*exp(-x), 0))' >"$corpus/weight"
  echo -n 'student(3, 1, 0.5)' >"$corpus/family"
  echo -n '{"output": [[1.5, nan], [2e-3]]}' >"$corpus/reply"
  echo -n 'k = {{a*b:12.5e}}, {{{x[1]:8}}}' >"$corpus/deck"
  cp "$tests"/formats/*.{txt,csv} "$corpus"
  if [[ $fuzzer == *_mesh ]]; then /usr/bin/python3 -B "$tests/program/meshes.py" "$corpus"; fi
  echo "== $fuzzer"
  if ! "$fuzzer" "$corpus" -dict="$tests/fuzz/words.dict" -max_total_time="$2" -max_len=2048 \
    -timeout=30 >"$corpus.log" 2>&1; then
    tail -n 40 "$corpus.log"
    exit 1
  fi
  tail -n 1 "$corpus.log"
done
