"""Errors, Ctrl-C, restarts and ranks."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
import traceback
from pathlib import Path

import mobiq
import numpy as np
import pytest
from background import Background
from conftest import mobiq as program  # noqa: F401
from runs import bits, saved
from scipy import stats

pytestmark = pytest.mark.usefixtures("program")
SLOPES = 1 / np.arange(1, 21) ** 2


def growth(x):
    """BLAS rounds this differently in batches of different sizes."""
    return np.exp(np.sin(x) @ SLOPES)


@pytest.mark.parametrize("options", [{}, {"threads": 2}, {"vectorized": False}])
def test_the_models_exception_arrives_and_the_run_goes_on_from_its_file(program, options):
    class Diverged(Exception):
        pass

    def solver(x):
        calls.append(len(np.atleast_2d(x)))
        if is_broken and sum(calls) > 250:
            raise Diverged("no root")
        return growth(x)

    calls, is_broken, job = [], True, {"dim": 20, "budget": 600, **options}
    with pytest.raises(Diverged) as caught:
        mobiq.integrate(solver, **job, output="run.h5")
    assert traceback.extract_tb(caught.tb)[-1].name == "solver"
    assert "saved in 'run.h5'" in caught.value.__notes__[0]
    assert "mobiq.resume" in program.refusal("resume", "run.h5")
    resumed = mobiq.resume("run.h5", growth)
    assert resumed["f"].estimate == mobiq.integrate(growth, **job)["f"].estimate
    assert program.json("show", "run.h5")["outputs"] == resumed.to_dict()["outputs"]


def test_a_larger_budget_repeats_no_call_unless_the_function_has_changed():
    def model(scale):
        return lambda x: print(len(x), file=log) or scale * growth(x)

    with open("calls", "w") as log:
        mobiq.integrate(model(1), dim=20, budget=300, output="run.h5")
        result = mobiq.resume("run.h5", model(1), budget=900)
        log.flush()
        assert np.loadtxt("calls").sum() == result.model_calls
        with pytest.raises(mobiq.InputError, match="'f'"):
            mobiq.resume("run.h5", model(1.01), budget=2000)
    assert mobiq.load("run.h5")["f"].estimate == result["f"].estimate


@pytest.mark.parametrize(
    ("f", "options", "cause"),
    [
        (lambda x: x.sum(), {}, r"shape \(1, 3\) the function returned the shape \(\)"),
        (lambda x: x[0], {}, r"returned the shape \(3,\), and not \(1,\)"),
        (lambda x: x.T, {}, r"returned the shape \(3, 1\)"),
        (lambda x: x[:1, 0], {}, r"returned the shape \(1,\)"),
        (lambda x: x, {"outputs": 2}, r", 3\), and not \(\d+, 2\)"),
        (lambda x: np.eye(2), {"vectorized": False}, r"shape \(2, 2\)"),
        (lambda x: None, {}, "returned None"),
        (lambda x: x[:, 0] * 1j, {}, "complex"),
        (growth, {"rel_toll": 1}, "did you mean `rel_tol`"),
        (growth, {"dim": None}, "`dim`"),
        (lambda x: x[:, 0], {"budget": 100, "points": 8}, "`budget`"),
        (growth, {"model": "keister"}, "not both"),
        (growth, {"comm": 2}, "mpi4py"),
        (growth, {"retries": 2}, "another process"),
        (growth, {"weight": stats.norm}, "frozen"),
        (growth, {"weight": stats.laplace()}, "lacks SciPy's laplace"),
        (growth, {"weight": stats.gamma(2, 1)}, "drop loc"),
        (3, {}, "give a function"),
    ],
)
def test_a_mistake_is_named(f, options, cause):
    with pytest.raises(mobiq.InputError, match=cause):
        mobiq.integrate(f, **{"dim": 3} | options)


def test_a_bug_is_not_tolerated_at_a_far_node():
    with pytest.raises(KeyError):
        mobiq.integrate(
            lambda x: {}[0] if x[0] > 3.5 else x[0], vectorized=False, dim=1, budget=200
        )


def test_a_value_that_is_not_finite_names_its_node():
    with pytest.raises(mobiq.ModelError, match="NaN at x = "):
        mobiq.integrate(lambda x: np.ma.masked_less(x[:, 0], -1), dim=1, pilot=False)


SCRIPT = """
import json, os, sys, time, mobiq, numpy as np
from mpi4py import MPI
def f(x):
    if os.path.exists("slow"):
        open("inside", "w").close()
        time.sleep(100)
    if os.path.exists("broken") and MPI.COMM_WORLD.rank == 1:
        raise KeyError("mesh")
    return np.exp(np.sin(x) @ (1 / np.arange(1, 21) ** 2))
try:
    options = json.loads(sys.argv[1])
    result = mobiq.integrate(None if "model" in options else f, comm=MPI.COMM_WORLD, **options)
    told = json.dumps(result.to_dict())
except BaseException as error:
    told = type(error).__name__
open(f"rank-{MPI.COMM_WORLD.rank}", "w").write(told)
"""


def script(ranks=None, **options):
    launcher = ["mpirun", "-n", str(ranks)] if ranks else []
    return [*launcher, sys.executable, "-c", SCRIPT, json.dumps(options)]


@pytest.mark.parametrize("options", [{"points": 2**13}, {"budget": 3000, "sensitivity": True}])
def test_ranks_and_threads_give_the_serial_bits(options):
    serial = bits(mobiq.integrate(growth, dim=20, **options).to_dict())
    subprocess.run(script(2, dim=20, threads=2, **options), check=True, timeout=100)
    assert {bits(json.loads(Path(f"rank-{rank}").read_text())) for rank in (0, 1)} == {serial}


def test_an_exception_on_one_rank_ends_all():
    Path("broken").touch()
    subprocess.run(script(2, dim=20, points=2**40, pilot=False), check=True, timeout=100)
    assert [Path(f"rank-{rank}").read_text() for rank in (0, 1)] == ["ModelError", "KeyError"]


@pytest.mark.parametrize("options", [{}, {"threads": 2}, {"model": "diffusion2d"}])
def test_ctrl_c_saves_and_does_not_wait_for_the_model(options):
    job = {"dim": 20, "points": 2**40, "pilot": False, "output": "run.h5", "checkpoint_every": 0.1}
    with Background(script(**job, **options)) as running:
        running.wait_until(lambda: saved()["evaluations"] > 0)
        Path("slow").touch()
        running.wait_until(lambda: "model" in options or Path("inside").exists())
        os.kill(running.pid, signal.SIGINT)
        assert running.finish() == 0
    assert Path("rank-0").read_text() == "KeyboardInterrupt" and saved()["status"] == "interrupted"
    if "model" not in options:
        resumed = mobiq.resume("run.h5", growth, points=2**17)
        fresh = mobiq.integrate(growth, dim=20, points=2**17, pilot=False)
        assert resumed["f"].estimate == fresh["f"].estimate


def test_runs_may_nest_and_share_the_process():
    def outer(x):
        return mobiq.integrate(lambda y: y[:, 0] ** 2 + x[0] ** 2, dim=1, points=64)["f"].estimate

    def run():
        job = {"vectorized": False, "threads": 2, "points": 8, "replicates": 4, "pilot": False}
        found.append(mobiq.integrate(outer, dim=1, **job)["f"].estimate)

    found = []
    threads = [threading.Thread(target=run) for _ in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(100)
    assert found[0] == found[1] == pytest.approx(2, abs=0.3)


def test_only_a_long_run_shows_its_progress(capsys):
    mobiq.integrate(growth, dim=20, points=64)
    assert capsys.readouterr().err == ""
    job = {"vectorized": False, "dim": 1, "points": 16, "pilot": False}
    mobiq.integrate(lambda x: time.sleep(0.006) or x[0] ** 2, **job)
    assert "% of" in capsys.readouterr().err
    mobiq.integrate("x^2", quiet=False)
    assert "rule: " in capsys.readouterr().err
