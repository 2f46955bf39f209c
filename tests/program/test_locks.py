"""One job at a time has a file, also where the file system's locks do not work."""

import os
import signal
import subprocess
from pathlib import Path

import pytest
from background import Background
from runs import ENDLESS, under_way

# Lustre's noflock refuses, and its localflock lets a job on another node through.
REFUSES, PASSES = "errno = ENOSYS; return -1;", "return 0;"


def with_flock(body):
    Path("flock.c").write_text(f"#include <errno.h>\nint flock(int file, int how) {{ {body} }}\n")
    subprocess.run(["cc", "-shared", "-fPIC", "flock.c", "-o", "flock.so"], check=True)
    return {
        "LD_PRELOAD": str(Path("flock.so").resolve()),
        "ASAN_OPTIONS": "verify_asan_link_order=0",
    }


@pytest.mark.parametrize("body", [REFUSES, PASSES])
def test_a_second_job_is_refused(mobiq, body):
    shim = with_flock(body)
    with Background(mobiq.command(*ENDLESS), **shim) as job:
        job.wait_until(under_way)
        assert "in use by another job" in mobiq.refusal("resume", "run.h5", env=os.environ | shim)


def test_a_dead_job_on_another_host_blocks_nothing(mobiq):
    Path("run.h5.lock").write_text("1 another-host 12345 67\n")
    mobiq("run", "--expr", "x^2", "--points", 64, "--output", "run.h5")
    assert not Path("run.h5.lock").exists()


def test_a_job_that_was_taken_for_dead_writes_no_more(mobiq):
    shim = with_flock(REFUSES)
    command = mobiq.command(*ENDLESS, "--resume", "--checkpoint-every", 0.2)
    with Background(command, **shim) as first:
        first.wait_until(under_way)
        os.kill(first.pid, signal.SIGSTOP)
        with Background(command, **shim) as second:
            second.wait_until(lambda: "resuming" in second.err.read_text())
            os.kill(first.pid, signal.SIGCONT)
            assert first.finish() == 1 and "taken over" in first.err.read_text()
            assert second.running() and Path("run.h5.lock").exists()
