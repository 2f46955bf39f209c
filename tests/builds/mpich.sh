#!/usr/bin/env bash
# Builds with MPICH and Debian's parallel HDF5. A job that is stopped and resumed on several ranks
# must then have the bits of build/mobiq on one.
set -euo pipefail
cd "$(dirname "$0")/../.."
folder=$PWD/build/mpich

cmake -S . -B "$folder" -G Ninja --log-level=WARNING -DCMAKE_UNITY_BUILD=ON -DMOBIQ_TESTS=OFF \
  -DMPI_CXX_COMPILER=mpicxx.mpich -DMPI_C_COMPILER=mpicc.mpich \
  -DHDF5_PREFER_PARALLEL=ON -DHDF5_C_COMPILER_EXECUTABLE="$(command -v h5pcc.mpich)"
cmake --build "$folder" --parallel "$(nproc)" --target mobiq_program
ldd "$folder/mobiq" | grep -E 'libmpich|libhdf5_mpich'

outputs() { grep -o '"outputs":.*\],"pilot'; }
job=(--model diffusion1d --dim 100 --points 2^18 --quiet --json)
code=0
mpirun.mpich -n 2 "$folder/mobiq" run "${job[@]}" --output "$folder/run.h5" --overwrite \
  --time-limit 1 >/dev/null || code=$?
((code == 75))
resumed=$(mpirun.mpich -n 3 "$folder/mobiq" resume "$folder/run.h5" --quiet --json | outputs)
./dev build
[[ $resumed == "$(build/mobiq run "${job[@]}" | outputs)" ]]
echo "MPICH and parallel HDF5 give the serial bits"
