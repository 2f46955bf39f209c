"""A job on two hosts, of which one stops answering."""

import json
import time

import pytest
from background import Background
from conftest import mobiq  # noqa: F401
from network import TwoHosts
from runs import bits, saved

LIMIT = 20


def job_of(points, seconds):
    size = ("--dim", 1, "--points", points, "--replicates", 8, "--pilot", "off")
    return ("run", "--command", f"sleep {seconds}; echo {{{{x^2}}}}", *size)


def run_with_fault(mobiq, points, fault):
    """The exit code, the result and the messages. The job, with its mpirun, must end in time."""
    words = (*job_of(points, 0.05), "--output", "run.h5", "--checkpoint-every", 0.5, "--json")
    limits = ("--time-limit", LIMIT, "--rank-timeout", 3)
    start = time.monotonic()
    with TwoHosts() as hosts, Background(hosts.launcher() + mobiq.command(*words, *limits)) as job:
        job.wait_until(lambda: saved()["evaluations"] > 0)
        fault(hosts)
        code = job.process.wait(2 * LIMIT)
        seconds = time.monotonic() - start
        print(f"mpirun ended with {code} after {seconds:.1f} s")
        assert seconds < LIMIT and not hosts.ranks(hosts.first)
        return code, job.out.read_text(), job.err.read_text()


def assert_resumes_to_the_serial_bits(mobiq, points):
    quick = job_of(points, 0)
    resumed = mobiq.json(*quick, "--output", "run.h5", "--resume", "--same-model")
    assert bits(resumed) == bits(mobiq.json(*quick))


def stop_second(hosts):
    hosts.stop_rank(hosts.second)


@pytest.mark.parametrize("fault", [stop_second, TwoHosts.cut_link])
def test_a_short_job_finishes(mobiq, fault):
    code, printed, messages = run_with_fault(mobiq, 16, fault)
    assert "no word from rank 1 on second" in messages and (code == 0 or fault != stop_second)
    assert bits(json.loads(printed)) == bits(saved()) == bits(mobiq.json(*job_of(16, 0)))


@pytest.mark.parametrize("fault", [stop_second, TwoHosts.cut_link])
def test_a_long_job_saves_in_time(mobiq, fault):
    code, printed, _ = run_with_fault(mobiq, 128, fault)
    assert json.loads(printed)["status"] == "interrupted" and (code == 75 or fault != stop_second)
    assert_resumes_to_the_serial_bits(mobiq, 128)


def test_a_job_ends_in_time_without_rank_0(mobiq):
    code, _, messages = run_with_fault(mobiq, 128, lambda hosts: hosts.stop_rank(hosts.first))
    assert code == 75 and "rank 0 is silent" in messages
    assert_resumes_to_the_serial_bits(mobiq, 128)
