"""Signals and the time limit stop a run with its work saved."""

import json
import os
import signal

import pytest
from background import Background, wait_until
from runs import ENDLESS, PROBLEM, assert_resumes_exactly, bits, saved, under_way

USR1, TERM, INT = signal.SIGUSR1, signal.SIGTERM, signal.SIGINT


@pytest.mark.parametrize(
    ("number", "ranks", "target", "ranks_after"),
    [
        (USR1, None, 0, None),
        (TERM, None, 0, 3),
        (INT, None, 0, None),
        (USR1, 2, "launcher", None),
        (USR1, 2, 0, None),
        (TERM, 3, 2, 2),
        (INT, 2, 1, None),
    ],
)
def test_a_signal_ends_with_75_and_a_checkpoint(mobiq, number, ranks, target, ranks_after):
    with Background(mobiq.command(*ENDLESS, "--json", ranks=ranks)) as job:
        job.wait_until(under_way)
        os.kill(job.pid if target == "launcher" else job.ranks()[target], number)
        assert job.finish() == 75
        printed = json.loads(job.out.read_text())
        assert job.err.read_text().count("mobiq resume run.h5") == 1
    assert printed["status"] == "interrupted"
    assert bits(printed) == bits(saved())
    assert_resumes_exactly(mobiq, ranks_after, threads=2)


@pytest.mark.parametrize("number", [TERM, INT])
def test_the_checkpoint_is_written_before_mpirun_kills(mobiq, number):
    # mpirun waits a second before it passes the signal on; slow points keep the resumed run short.
    slow = ("--model", "diffusion1d", "--dim", 2, "--mesh", 4096, "--pilot", "off")
    command = mobiq.command("run", *slow, "--points", "2^50", "--output", "run.h5", ranks=2)
    with Background(command, OMPI_MCA_odls_base_sigkill_timeout="1") as job:
        job.wait_until(lambda: saved()["points"] > 0)
        os.kill(job.pid, number)
        assert job.finish() != 0
    assert mobiq.json("show", "run.h5")["status"] == "interrupted"


@pytest.mark.parametrize("ranks", [None, 2])
def test_time_limit(mobiq, ranks):
    words = (*ENDLESS, "--resume", "--time-limit", 0.6 if ranks else 0.2)
    for _ in range(20):
        assert mobiq.json(*words, ranks=ranks, code=75)["status"] == "interrupted"
        if under_way():
            break
    assert_resumes_exactly(mobiq)


def test_checkpoints_by_time_fall_in_the_middle_of_a_doubling(mobiq):
    seen = {}

    def two_at_one_n():
        result = saved()
        seen.setdefault(result["points"], set()).add(result["evaluations"])
        return result["points"] > 0 and len(seen[result["points"]]) > 2

    with Background(mobiq.command(*ENDLESS, "--checkpoint-every", 0.02)) as job:
        job.wait_until(two_at_one_n)
    assert saved()["status"] == "running"
    assert_resumes_exactly(mobiq)


def test_a_requeued_command_gets_to_the_end_in_short_turns(mobiq):
    job = ("run", *PROBLEM, "--points", "2^19")
    limit, codes = 0.002, []
    while 0 not in codes:
        done = mobiq(
            *job, "--output", "run.h5", "--resume", "--time-limit", limit, "--json", code=None
        )
        assert done.returncode in (0, 75), done.stderr
        assert ("resuming" if codes else "starting a new run") in done.stderr
        codes.append(done.returncode)
        limit *= 1.5
    assert codes[0] == 75
    assert bits(json.loads(done.stdout)) == bits(mobiq.json(*job))


def test_without_a_file_there_is_nothing_to_resume(mobiq):
    done = mobiq("run", *PROBLEM, "--points", "2^50", "--time-limit", 0.05, code=75)
    assert "nothing to resume" in done.stderr
    assert not os.listdir()


def test_a_later_ctrl_c_ends_a_run_that_cannot_stop(mobiq):
    os.mkfifo("job.ini")
    with Background(mobiq.command("run", "--progress", "none", "job.ini")) as job:

        def catches_signals():
            with open(f"/proc/{job.pid}/status") as status:
                mask = next(line.split()[1] for line in status if line.startswith("SigCgt"))
            return int(mask, 16) >> (INT - 1) & 1

        job.wait_until(catches_signals)
        wait_until(lambda: job.process.send_signal(INT) or not job.running(), pause=0.1)
        assert job.finish() == -INT


@pytest.mark.parametrize(("number", "ranks"), [(TERM, None), (USR1, None), (TERM, 2)])
@pytest.mark.parametrize("words", [["pipe"], ["--expr", "x", "--covariance", "pipe"]])
def test_a_signal_ends_a_run_that_is_still_reading(mobiq, words, number, ranks):
    os.mkfifo("pipe")
    command = mobiq.command("run", *words, "--json", ranks=ranks)
    # Opening the pipe waits until the program has opened it too.
    with Background(command) as job, open("pipe", "w"):
        os.kill(job.ranks()[0], number)
        assert job.finish() == 75
        assert json.loads(job.out.read_text())["status"] == "interrupted"
        assert job.err.read_text().count("before the run began") == 1
