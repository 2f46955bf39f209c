"""Tasks that MPI does not connect are refused; a lone process in a batch script is not."""

import os
import subprocess

import pytest

JOB = ("run", "--expr", "x^2", "--points", "2^10", "--output", "run.h5")
SRUN = {"SLURM_STEP_ID": "0", "SLURM_STEP_NUM_TASKS": "4", "SLURM_NTASKS": "4", "SLURM_PROCID": "0"}


@pytest.mark.parametrize(
    "launcher", [SRUN, {"PMI_RANK": "0", "PMI_SIZE": "4"}], ids=["srun without MPI", "another MPI"]
)
def test_separate_tasks_are_refused(mobiq, launcher):
    assert "4 tasks, but as separate" in mobiq.refusal(*JOB, env=os.environ | launcher)
    assert not os.listdir()


def test_only_the_first_task_explains(mobiq):
    assert mobiq(*JOB, env=os.environ | SRUN | {"SLURM_PROCID": "3"}, code=2).stderr == ""
    assert not os.listdir()


@pytest.mark.parametrize(
    "launcher",
    [
        {"SLURM_NTASKS": "4", "SLURM_PROCID": "0"},
        {"SLURM_NTASKS": "4", "SLURM_PROCID": "0", "SLURM_STEP_ID": "4294967290"},
        SRUN | {"MOBIQ_MPI": "never"},
        SRUN | {"SLURM_PTY_PORT": "40000"},
    ],
    ids=["batch script", "shell of salloc", "meant to be separate", "terminal of srun"],
)
def test_a_lone_process_runs(mobiq, launcher):
    assert mobiq.json(*JOB, env=os.environ | launcher)["usage"]["ranks"] == 1


def test_a_misspelt_override_is_refused(mobiq):
    assert "always or never" in mobiq.refusal(*JOB, env=os.environ | {"MOBIQ_MPI": "off"})


def test_show_within_one_task_starts_no_mpi(mobiq):
    script = '"$0" "$@" && if [ "$PMIX_RANK" = 0 ]; then "$0" show run.h5 --csv; fi'
    command = ["mpirun", "-n", "2", "sh", "-c", script, *mobiq.command(*JOB, "--quiet")]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True)
    assert done.stdout.endswith(mobiq("show", "run.h5", "--csv").stdout)


def test_show_under_a_launcher_prints_once(mobiq):
    mobiq(*JOB)
    assert mobiq("show", "run.h5", ranks=2).stdout == mobiq("show", "run.h5").stdout


def test_mpirun_works_from_the_terminal_of_srun(mobiq):
    result = mobiq.json(*JOB, ranks=2, env=os.environ | {"SLURM_PTY_PORT": "40000"})
    assert result["usage"]["ranks"] == 2
