#!/bin/bash
# Requeues itself until the run is done:   sbatch --ntasks=256 requeue.slurm JOB.ini RESULT.h5
# Slurm requeues it after preemption or the loss of a node; the script, when time runs out or a rank
# is killed. scancel ends it for good.
#SBATCH --job-name=mobiq
#SBATCH --ntasks=2
#SBATCH --time=01:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

# SLURM_MPI_TYPE chooses how srun starts MPI. Without it or a default of the site, one is guessed.
if [[ -z ${SLURM_MPI_TYPE:-} ]] && scontrol show config | grep -E '^MpiDefault *= *(none|.null.)' >/dev/null; then
  for type in cray_shasta pmix pmi2; do
    [[ $(srun --mpi=list 2>&1) == *$type* ]] && export SLURM_MPI_TYPE=$type && break
  done
fi

# Load the modules that mobiq was built with here. MOBIQ names the program if it is not on the PATH.
mobiq=${MOBIQ:-mobiq}
job=${1:?name a job file}
output=${2:?name the output file}
max_restarts=${MAX_RESTARTS:-100}

code=0
srun --kill-on-bad-exit "$mobiq" run "$job" --output "$output" --resume || code=$?

# Above 128 a rank was killed, perhaps by srun as another exited, so the file has the last word.
((code == 75 || code > 128)) || exit "$code"
[[ $("$mobiq" show "$output" --json) =~ \"status\":\"(interrupted|running)\" ]] || exit "$code"
# A job that is being cancelled could still be requeued.
state=$(squeue --noheader --jobs "$SLURM_JOB_ID" --format %T)
[[ $state =~ RUNNING|SIGNALING|STOPPED ]] || exit "$code"

if ((${SLURM_RESTART_COUNT:-0} >= max_restarts)); then
  echo "not done after $max_restarts restarts; submit it again, or raise MAX_RESTARTS" >&2
  exit 75
fi
scontrol requeue "$SLURM_JOB_ID"
