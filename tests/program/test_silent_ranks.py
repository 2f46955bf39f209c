"""Ranks that are stopped, and steps that cannot stop, on one host."""

import json
import os
import signal
from pathlib import Path

import pytest
from background import Background
from runs import bits

SIZE = ("--dim", 1, "--points", 16, "--replicates", 4, "--pilot", "off")


def solver(seconds):
    return ("--command", f"touch {Path('ran').resolve()}$PPID; sleep {seconds}; echo {{{{x^2}}}}")


def solves():
    return len(list(Path().glob("ran*")))


@pytest.mark.parametrize("comes_back", [False, True])
def test_the_others_take_over_from_a_stopped_rank(mobiq, comes_back):
    words = ("run", *solver(0.1), *SIZE, "--rank-timeout", 1, "--json")
    with Background(mobiq.command(*words, ranks=3)) as job:
        job.wait_until(lambda: solves() > 8)
        rank = job.ranks()[2]
        os.kill(rank, signal.SIGSTOP)
        job.wait_until(lambda: f"rank 2 on {os.uname().nodename} " in job.err.read_text())
        if comes_back:
            os.kill(rank, signal.SIGCONT)
        assert job.finish() == 0
        result = json.loads(job.out.read_text())
    assert ("answers again" in result["warnings"][-1]) == comes_back
    assert bits(result) == bits(mobiq.json("run", *solver(0), *SIZE))


def test_a_long_solve_is_no_silence(mobiq):
    job = (*solver(2.5), "--dim", 1, "--points", 1, "--replicates", 4, "--pilot", "off")
    done = mobiq("run", *job, "--rank-timeout", 1, "--threads", 2, ranks=2, code=None)
    assert "no word" not in done.stderr and solves() == 4


def test_the_time_limit_ends_a_trial_call(mobiq):
    Path("job.ini").write_text("exec = sleep 600\ndim = 1\ntime-limit = 0.1\n")
    with Background(mobiq.command("run", "job.ini", "--json")) as job:
        assert job.finish() == 75
        assert json.loads(job.out.read_text())["status"] == "interrupted"


def test_the_time_limit_ends_the_wait_for_a_rank_that_never_starts(mobiq):
    script = '[ "$OMPI_COMM_WORLD_RANK" = 1 ] && exec sleep 600; exec "$@"'
    run = mobiq.command("run", "--expr", "x", "--time-limit", 1)
    with Background(["mpirun", "-n", "2", "sh", "-c", script, "sh", *run]) as job:
        assert job.finish() == 75
        assert "before the run began" in job.err.read_text()
