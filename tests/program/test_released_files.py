"""Files of every released format version open whole, and go on. None may ever be rewritten.

A change of arithmetic makes a file compute again, which fails these tests. It costs users their
checkpoints, so make it knowingly, and then test here that the file says so and ends rightly.
"""

import json
import math
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from inputs import FORMATS, assert_close
from own_models import python_model
from runs import complete_segments, probed_streams, segments

WITH_HISTORY = ["run-1", "multilevel-1", "in-doubling-1", "in-pde-1", "in-multilevel-1", "run-2"]
PILOT_JOB = ("--expr", "exp(sum(j, sin(x[j])/j^2))", "--dim", 200, "--points", "2^11")


def mean_of_sines(dim):
    """That of exp(Σ sin(x_j) / j²), by a Gauss rule on each axis."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(80)
    powers = np.arange(1, dim + 1)[:, None] ** -2.0
    return math.prod(np.exp(powers * np.sin(nodes)) @ weights / weights.sum())


def stored_replicates(name):
    with h5py.File(FORMATS / f"{name}.h5", locking=False) as file:
        return file["history/replicates"][()].tolist()


def replicates_by_row(mobiq, path):
    rows = mobiq.json("show", path)["history"]
    return [[output["replicates"] for output in row["outputs"]] for row in rows]


@pytest.mark.parametrize("name", WITH_HISTORY)
def test_the_history_reads_as_it_was_written(mobiq, name):
    assert stored_replicates(name)
    assert replicates_by_row(mobiq, FORMATS / f"{name}.h5") == stored_replicates(name)


def resumed(mobiq, name, *words, **options):
    shutil.copy(FORMATS / f"{name}.h5", "run.h5")
    before = complete_segments()
    result = mobiq.json("resume", "run.h5", *words, **options)
    assert result["status"] == "done" and not Path("run.h5.superseded").exists()
    # Nothing that was complete is done again, under its own name or another.
    after = segments()
    assert before.items() <= after.items()
    assert result["evaluations"] == result["pilot_evaluations"] + sum(
        end - begin for *_, begin, end in after
    )
    assert {stream for stream, *_ in before} <= probed_streams()
    return result


def run_afresh(mobiq, name):
    """The job of run.h5 into fresh.h5, by the plan in a released file and with none of its sums."""
    with h5py.File("run.h5") as file:
        job = json.loads(file["job"][()])
    for unwanted in ("outputs", "rule", "scramble"):
        job.pop(unwanted, None)
    lists = {key: value if isinstance(value, list) else [value] for key, value in job.items()}
    Path("job.ini").write_text("".join(f"{k} = {v}\n" for k in lists for v in lists[k]))
    mobiq("run", "job.ini", "--plan", FORMATS / f"{name}.h5", "--output", "fresh.h5")


@pytest.mark.parametrize(
    ("name", "words", "ranks"),
    [
        ("run-1", ("--points", "2^12"), None),
        ("in-doubling-1", (), 2),
        ("in-pde-1", ("--threads", 2), None),
        ("run-2", (), None),
    ],
)
def test_old_sums_and_new_are_those_of_one_run(mobiq, name, words, ranks):
    resumed(mobiq, name, *words, ranks=ranks)
    run_afresh(mobiq, name)
    fresh, stored = replicates_by_row(mobiq, "fresh.h5"), stored_replicates(name)
    assert len(fresh) > len(stored)
    np.testing.assert_allclose(fresh[: len(stored)], stored, rtol=1e-14)
    np.testing.assert_allclose(replicates_by_row(mobiq, "run.h5"), fresh, rtol=1e-14)
    with h5py.File("run.h5") as ours, h5py.File("fresh.h5") as theirs:
        for field, values in theirs.get("fields", {}).items():
            np.testing.assert_allclose(ours["fields"][field]["mean"], values["mean"], rtol=1e-14)


def test_a_run_goes_on_to_the_exact_value(mobiq):
    output = resumed(mobiq, "run-1", "--points", "2^12")["outputs"][0]
    exact = math.exp(sum(j**-4 for j in range(1, 7)) / 2)
    assert output["estimate"] == pytest.approx(exact, rel=1e-14, abs=0)
    assert_close(output, exact, 1e-13)


def test_a_run_that_stopped_in_its_pilot_ends_as_a_fresh_one(mobiq):
    """Whichever of the stored samples today's pilot asks for, they must pass the check."""
    shutil.copy(FORMATS / "in-pilot-1.h5", "run.h5")
    result = mobiq.json("resume", "run.h5")
    fresh = mobiq.json("run", *PILOT_JOB, "--replicates", 8)
    for name in ("warnings", "plan_summary", "evaluations"):
        assert result[name] == fresh[name]
    ours, theirs = result["outputs"][0], fresh["outputs"][0]
    np.testing.assert_allclose(ours["replicates"], theirs["replicates"], rtol=1e-10)
    assert_close(ours, mean_of_sines(200), 1e-3)


@pytest.mark.parametrize("name", ["run-3.h5", "run-5.h5"])
def test_a_budget_goes_on_with_all_its_samples(mobiq, name):
    shutil.copy(FORMATS / name, "run.h5")
    # The first resumption rewrites the file in the newest version.
    mobiq("resume", "run.h5", "--budget", 400)
    result = mobiq.json("resume", "run.h5", "--budget", 1000)
    assert result["evaluations"] == 1000 and not Path("run.h5.superseded").exists()
    with h5py.File("run.h5") as new, h5py.File(FORMATS / name, locking=False) as old:
        kept, stored = (set(map(tuple, file["samples/nodes"][()])) for file in (new, old))
        last = old["history/estimate"][-1, 0]
    assert len(stored) == 200 and stored <= kept
    assert mobiq.json("show", FORMATS / name)["outputs"][0]["estimate"] == last
    assert_close(result["outputs"][0], mean_of_sines(8), 1e-2)


def test_an_analysis_goes_on_with_all_its_calls(mobiq):
    shutil.copy(FORMATS / "run-4.h5", "run.h5")
    result = mobiq.json("resume", "run.h5", "--budget", 1500)
    assert not result["warnings"] and not Path("run.h5.superseded").exists()
    with h5py.File("run.h5") as new, h5py.File(FORMATS / "run-4.h5", locking=False) as old:
        kept, stored = (set(map(tuple, file["samples/nodes"][()])) for file in (new, old))
    assert len(stored) == 500 and len(kept) == 1500 and stored <= kept
    # The logarithm of the output is normal, with the deviation 0.5.
    assert_close(result["outputs"][-1], math.erfc(math.log(6) * 2**0.5) / 2, 0.2)


def test_a_released_run_with_samples_takes_further_statistics(mobiq):
    shutil.copy(FORMATS / "run-3.h5", "run.h5")
    result = mobiq.json("resume", "run.h5", "--quantile", 0.5)
    assert result["evaluations"] == 200
    assert_close(result["outputs"][1], 1, 0.3)


def test_a_multilevel_run_goes_on(mobiq):
    result = resumed(mobiq, "multilevel-1", "--rel-tol", 1e-4)
    assert result["fields"] == [{"name": "u", "shape": [5]}]
    fresh = mobiq.output("--model", "diffusion1d", "--dim", 3, "--mesh", 1024, "--points", "2^13")
    low, high = result["outputs"][0]["interval"]
    assert low < fresh["estimate"] < high


def test_a_multilevel_run_that_was_stopped_goes_on(mobiq):
    output = resumed(mobiq, "in-multilevel-1")["outputs"][0]
    problem = ("--model", "diffusion2d", "--dim", 4, "--source", "exp(x*y)", "--points", 512)
    coarse, fine = (mobiq.output(*problem, "--mesh", cells) for cells in (16, 32))
    # Richardson's extrapolation, for an error of order h².
    limit = (4 * fine["estimate"] - coarse["estimate"]) / 3
    assert output["estimate"] == pytest.approx(limit, rel=3e-4)


def test_sums_from_multigrid_join_those_of_the_direct_solver(mobiq):
    ours = resumed(mobiq, "multigrid-1", "--points", 128)["outputs"][0]
    fresh = mobiq.output(
        *("--model", "diffusion2d", "--dim", 8, "--amplitude", 6, "--mesh", 100, "--source", 0),
        *("--left", 1, "--bottom", "no-flow", "--top", "no-flow", "--quantity", "u(0.9,0.1)"),
        *("--pilot", "off", "--mobius-dims", 0, "--points", 128, "--replicates", 2),
    )
    np.testing.assert_allclose(ours["replicates"], fresh["replicates"], rtol=1e-8)


def test_a_solver_goes_on_unless_it_has_changed(mobiq, monkeypatch):
    def use_solver(formula):
        command = python_model(f"print({formula}, flush=True)", "from math import cos")
        monkeypatch.setenv("SOLVER", command.replace("model.py", str(Path("model.py").resolve())))

    use_solver("cos(x[0] + x[1] / 2.0001)")
    shutil.copy(FORMATS / "solver-1.h5", "run.h5")
    assert "the model has changed" in mobiq.refusal("resume", "run.h5")
    assert Path("run.h5").read_bytes() == (FORMATS / "solver-1.h5").read_bytes()
    use_solver("cos(x[0] + x[1] / 2)")
    assert_close(resumed(mobiq, "solver-1")["outputs"][0], math.exp(-5 / 8), 1e-2)
