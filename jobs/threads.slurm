#!/bin/bash
# A few ranks on each node, with a thread on each of their cores:
#   sbatch --nodes=8 --ntasks-per-node=2 --cpus-per-task=32 threads.slurm JOB.ini RESULT.h5
# If time runs out the job ends with 75, and the same command goes on from the checkpoint.
#SBATCH --job-name=mobiq
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=2
#SBATCH --time=01:00:00
#SBATCH --signal=USR1@120
set -euo pipefail

# SLURM_MPI_TYPE chooses how srun starts MPI. Without it or a default of the site, one is guessed.
if [[ -z ${SLURM_MPI_TYPE:-} ]] && scontrol show config | grep -E '^MpiDefault *= *(none|.null.)' >/dev/null; then
  for type in cray_shasta pmix pmi2; do
    [[ $(srun --mpi=list 2>&1) == *$type* ]] && export SLURM_MPI_TYPE=$type && break
  done
fi

# Load the modules that mobiq was built with here. MOBIQ names the program if it is not on the PATH.
# Some versions of srun do not inherit --cpus-per-task.
srun --kill-on-bad-exit --cpus-per-task="$SLURM_CPUS_PER_TASK" \
  "${MOBIQ:-mobiq}" run "${1:?name a job file}" --output "${2:?name the output file}" --resume \
  --threads "$SLURM_CPUS_PER_TASK"
