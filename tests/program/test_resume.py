"""Extending a finished run, and what may not change on the way."""

from pathlib import Path

import pytest
from runs import FIXED_PLAN, FORMULA, PROBLEM, bits, saved, segments

SMALL = ("--points", "2^10", "--replicates", 8)


def history(mobiq, path):
    rows = mobiq.json("show", path)["history"]
    return [{name: value for name, value in row.items() if name != "seconds"} for row in rows]


@pytest.mark.parametrize(
    ("first", "more", "whole", "ranks"),
    [
        (SMALL, ("--points", "2^13"), ("--points", "2^13", "--replicates", 8), 3),
        (SMALL, ("--replicates", 13), ("--points", "2^10", "--replicates", 13), None),
        (("--rel-tol", 1e-3), ("--rel-tol", 2e-5), ("--rel-tol", 2e-5), 2),
        (("--points", 1009), ("--replicates", 20), ("--points", 1009, "--replicates", 20), None),
    ],
    ids=["points", "replicates", "tolerance", "replicates of a prime n"],
)
def test_extending_keeps_the_work_and_equals_one_run(mobiq, first, more, whole, ranks):
    mobiq("run", *FIXED_PLAN, *first, "--output", "run.h5")
    before = segments()
    extended = mobiq.json("resume", "run.h5", *more, ranks=ranks)
    assert before.items() < segments().items()
    assert bits(extended) == bits(mobiq.json("run", *FIXED_PLAN, *whole, "--output", "whole.h5"))
    assert history(mobiq, "run.h5") == history(mobiq, "whole.h5")


def test_extending_keeps_the_plan(mobiq):
    first = mobiq.json("run", *PROBLEM, "--points", "2^12", "--output", "run.h5")
    whole = mobiq.json("run", *PROBLEM, "--points", "2^14", "--plan", "run.h5")
    extended = mobiq.json("resume", "run.h5", "--points", "2^14")
    assert extended["outputs"] == whole["outputs"]
    assert extended["pilot_evaluations"] == first["pilot_evaluations"]


def test_a_finished_run_computes_nothing_new(mobiq):
    job = ("run", *PROBLEM, "--points", "2^12", "--output", "run.h5", "--resume")
    first = mobiq.json(*job)
    for again in (mobiq.json(*job), mobiq.json("resume", "run.h5")):
        assert bits(again) == bits(first)
        assert again["usage"]["busy_seconds"] == 0


def test_a_smaller_budget_throws_nothing_away(mobiq):
    first = mobiq.json("run", *FIXED_PLAN, *SMALL, "--output", "run.h5")
    less = ("--points", "2^9", "--replicates", 5)
    assert bits(mobiq.json("resume", "run.h5", *less)) == bits(
        mobiq.json("run", *FIXED_PLAN, *less)
    )
    again = mobiq.json("resume", "run.h5", *SMALL)
    assert (bits(again), again["usage"]["busy_seconds"]) == (bits(first), 0)


def test_an_extension_is_on_file_before_it_computes(mobiq):
    """Otherwise a job killed before its first checkpoint would resume as done."""
    mobiq("run", *FIXED_PLAN, *SMALL, "--output", "run.h5")
    mobiq("resume", "run.h5", "--points", "2^50", "--time-limit", 1e-6, code=75)
    assert saved("run.h5.prev")["status"] == "running"
    assert mobiq.json("resume", "run.h5", "--time-limit", 1e-6, code=75)["points"] == 2**10


def test_an_old_interval_is_not_given_a_new_confidence(mobiq):
    mobiq("run", *FIXED_PLAN, *SMALL, "--output", "run.h5")
    more = ("--replicates", 9, "--confidence", 0.999, "--time-limit", 1e-6)
    assert mobiq.json("resume", "run.h5", *more, code=75)["outputs"][0]["interval"] is None


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"--expr": "x[1]^2"}, "--expr was"),
        ({"--dim": 7}, "--dim was '6' and is now '7'"),
        ({"--seed": 5}, "--seed was '0' and is now '5'"),
        ({"--weight": "normal(0,1.0000000000000002)"}, "--weight was"),
        ({"--rule": "net"}, "--rule was"),
        ({"--scale": 2}, "--scale was not set"),
        ({"--points": 1009}, "from 1024 to 1009 points"),
    ],
)
def test_a_changed_problem_is_refused(mobiq, change, named):
    def words(options):
        return ["run", "--resume", *(word for pair in options.items() for word in pair)]

    job = {"--expr": FORMULA, "--dim": 6, "--points": 1024, "--output": "run.h5"}
    mobiq(*words(job))
    before = Path("run.h5").read_bytes()
    assert named in mobiq.refusal(*words(job | change))
    assert Path("run.h5").read_bytes() == before


def test_a_run_does_not_need_its_input_files_but_notices_their_change(mobiq):
    job = ("run", "--expr", "cos(x[1] + x[2])", "--covariance", "c.txt", *SMALL)
    Path("c.txt").write_text("1 0.5\n0.5 1\n")
    first = mobiq.json(*job, "--output", "run.h5")
    Path("c.txt").write_text("1 0.25\n0.25 1\n")
    assert "--covariance file differ" in mobiq.refusal(*job, "--output", "run.h5", "--resume")
    Path("c.txt").unlink()
    assert bits(mobiq.json("resume", "run.h5")) == bits(first)
