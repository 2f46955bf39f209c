"""A job whose plan does not depend on its budget, and what tests read from its file."""

import json
import os

import h5py

FORMULA = "exp(sum(j, x[j]/j^2))"
PROBLEM = ("--expr", FORMULA, "--dim", 6)
FIXED_PLAN = (*PROBLEM, "--pilot", "off", "--mobius-dims", 2)
# No machine ends this before a test has stopped it.
ENDLESS = ("run", *FIXED_PLAN, "--points", "2^50", "--output", "run.h5")


def bits(result):
    """What must not depend on how a run was carried out. JSON keeps every bit of a number."""
    names = ("status", "points", "evaluations", "model_calls", "weight_sum", "outputs")
    return json.dumps({name: result[name] for name in names})


def saved(path="run.h5"):
    """The result in a file, or an empty one if there is no file yet."""
    if not os.path.exists(path):
        return {"status": None, "points": 0, "evaluations": 0, "usage": {"checkpoints": 0}}
    with h5py.File(path, locking=False) as file:
        return json.loads(file["result"][()])


def segments(path="run.h5"):
    """When each (stream, replicate, begin, end) was last worked on."""
    with h5py.File(path, locking=False) as file:
        rows, times = file["checkpoint/segments"][()], file["checkpoint/segment_seconds"][()]
    return {tuple(row[:4]): time for row, time in zip(rows.tolist(), times, strict=True)}


def complete_segments(path="run.h5"):
    """Those of `segments` that lack no point."""
    with h5py.File(path, locking=False) as file:
        rows, done = file["checkpoint/segments"][()].tolist(), file["checkpoint/done"][()].tolist()
    times, ranges = segments(path), iter(done)
    whole = [row for row in rows if [next(ranges) for _ in range(row[4])] == [row[2:4]]]
    return {tuple(row[:4]): times[tuple(row[:4])] for row in whole}


def probed_streams(path="run.h5"):
    with h5py.File(path, locking=False) as file:
        return {row[0] for row in file["checkpoint/probes"][()].tolist()}


def under_way():
    return saved()["points"] >= 2**12


def assert_resumes_exactly(mobiq, ranks=None, threads=1):
    """Ends an ENDLESS run at the first n that uses all its saved work."""
    points = max(end for *_, end in segments())
    resumed = mobiq.json("resume", "run.h5", "--points", points, "--threads", threads, ranks=ranks)
    assert bits(resumed) == bits(mobiq.json("run", *FIXED_PLAN, "--points", points))
