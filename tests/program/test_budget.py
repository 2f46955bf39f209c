"""--budget: every call counts, none is repeated, and all are kept."""

import csv
import json
import math
import os
import signal
from pathlib import Path

import h5py
import numpy as np
import pytest
from background import Background
from inputs import assert_close
from own_models import python_model
from runs import bits, saved

WAVE = ("--expr", "cos(x[1] + x[2]/2) / (2 + sin(x[3]))", "--dim", 3)
NODES, WEIGHTS = np.polynomial.hermite_e.hermegauss(150)
WAVE_MEAN = math.exp(-5 / 8) * (WEIGHTS @ (1 / (2 + np.sin(NODES)))) / WEIGHTS.sum()


def logging_solver(pause=0, before=""):
    """The options of a program for WAVE that notes each call."""
    body = f"""log.write(line)
{before}
time.sleep({pause})
print(math.cos(x[0] + x[1] / 2) / (2 + math.sin(x[2])), flush=True)"""
    start = "import math\nlog = open('calls.txt', 'a', buffering=1)"
    return ("--exec", python_model(body, start), "--dim", 3)


def calls():
    path = Path("calls.txt")
    return path.read_text().splitlines() if path.exists() else []


@pytest.mark.parametrize("budget", [30, 77, 300])
def test_a_program_gets_exactly_the_budget(mobiq, budget):
    result = mobiq.json("run", *logging_solver(), "--budget", budget, "--seed", 4)
    assert len(calls()) == result["model_calls"] == budget
    assert_close(result["outputs"][0], WAVE_MEAN, 1)


@pytest.mark.parametrize(
    "job",
    [
        ("--expr", "exp(-abs(x) / 1e5)", "--weight-expr", "1"),
        ("--expr", "x > 3.8"),
        ("--expr", "abs(x[1])^3 + x[2]", "--transform", "mobius"),
        ("--model", "diffusion1d", "--dim", 5, "--quantity", "field"),
    ],
    ids=["infinite mass", "rare event", "fixed map", "field"],
)
@pytest.mark.parametrize("budget", [40, 999, 5000])
def test_the_planner_keeps_to_it_too(mobiq, job, budget):
    result = mobiq.json("run", *job, "--budget", budget, code=None)
    assert 0.9 * budget <= result["evaluations"] <= budget


def test_a_small_pilot_follows_a_singular_end(mobiq):
    job = ("--expr", "x^-0.6656 * exp(-x / 19.38)", "--weight", "expr(x>0)", "--budget", 1000)
    assert_close(mobiq.output(*job), math.gamma(0.3344) * 19.38**0.3344, 1e-3)


@pytest.mark.parametrize("centre", [0.36, 0.37, 0.38])
def test_gauss_rules_that_agree_by_chance_do_not_narrow_the_interval(mobiq, centre):
    output = mobiq.output("--expr", f"exp(-4.8 * (x - {centre})^2)", "--budget", 100, "--smooth")
    low, high = output["interval"]
    assert low < math.exp(-4.8 * centre**2 / 10.6) / math.sqrt(10.6) < high


@pytest.mark.parametrize(
    ("slope", "dim", "seed"), [(0.8444, 6, 364), (1.296, 5, 798367), (0.5661, 6, 139736)]
)
def test_a_handful_of_points_does_not_undercut_the_bound_of_a_grid(mobiq, slope, dim, seed):
    job = ("--expr", f"(1 + {slope} * sum(j, x[j]))^-(d + 1)", "--weight", "uniform", "--dim", dim)
    low, high = mobiq.output(*job, "--budget", 100, "--smooth", "--seed", seed)["interval"]
    assert low < 1 / math.prod(1 + k * slope for k in range(1, dim + 1)) < high


@pytest.mark.parametrize("words", [(), ("--smooth",), ("--variance",)])
def test_ranks_and_threads_change_no_bit(mobiq, words):
    job = ("run", "--model", "diffusion1d", "--dim", 20, "--budget", 700, *words)
    assert bits(mobiq.json(*job, "--threads", 2, ranks=3)) == bits(mobiq.json(*job))


def test_a_larger_budget_repeats_no_call(mobiq):
    first = mobiq.json("run", *logging_solver(), "--budget", 100, "--output", "run.h5")
    second = mobiq.json("resume", "run.h5", "--budget", 450, ranks=2)
    assert len(calls()) == len(set(calls()[1:])) + 1 == second["model_calls"] == 450
    assert second["outputs"][0]["std_error"] < first["outputs"][0]["std_error"]
    assert bits(mobiq.json("resume", "run.h5")) == bits(second) and len(calls()) == 450
    assert "at least 450" in mobiq.refusal("resume", "run.h5", "--budget", 200)


def test_a_kill_loses_only_the_calls_under_way(mobiq):
    job = ("run", *logging_solver(0.02), "--budget", 120)
    with Background(mobiq.command(*job, "--output", "run.h5")) as running:
        running.wait_until(lambda: saved()["evaluations"] >= 50)
        os.kill(running.pid, signal.SIGKILL)
    made, kept = len(calls()), saved()["evaluations"]
    resumed = mobiq.json(*job, "--output", "run.h5", "--resume")
    assert len(calls()) == made + 120 - kept
    assert bits(resumed) == bits(mobiq.json(*job, ranks=4))


def test_a_changed_script_is_noticed(mobiq):
    mobiq("run", *logging_solver(), "--budget", 60, "--output", "run.h5")
    logging_solver(before="x[0] += 0.1")
    assert "the model has changed" in mobiq.refusal("resume", "run.h5", "--budget", 90)


def test_a_solver_may_fail_far_in_the_tails(mobiq):
    solver = logging_solver(before="if max(map(abs, x)) > 4: print('nan', flush=True); continue")
    result = mobiq.json("run", *solver, "--budget", 200, "--retries", 0, "--seed", 4)
    assert "They are left out" in result["warnings"][0]
    assert_close(result["outputs"][0], WAVE_MEAN, 0.1)


def test_the_samples_are_the_calls(mobiq):
    mobiq("run", *logging_solver(), "--outputs", "=y", "--budget", 150, "--output", "run.h5")
    mobiq("export", "run.h5", "--samples", "--output", "samples.csv")
    heading, *rows = csv.reader(Path("samples.csv").read_text().splitlines())
    assert heading == ["x[1]", "x[2]", "x[3]", "'=y", "weight", "role"]
    table = np.array([row[:5] for row in rows], dtype=float)
    assert sorted(table[:, :3].tolist()) == sorted(np.loadtxt("calls.txt").tolist())
    x, y, z, value, weight = table.T
    np.testing.assert_allclose(value, np.cos(x + y / 2) / (2 + np.sin(z)), atol=1e-15)
    assert weight @ value / weight.sum() == pytest.approx(WAVE_MEAN, abs=0.05)
    with h5py.File("run.h5") as file:
        assert file["samples/nodes"][()].tolist() == table[:, :3].tolist()


def test_a_run_without_samples_says_how_to_keep_them(mobiq):
    mobiq("run", *WAVE, "--points", 64, "--output", "run.h5")
    assert "--keep-samples" in mobiq.refusal("export", "run.h5", "--samples")


def test_a_tolerance_alone_lets_a_dear_model_choose(mobiq):
    job = ("--expr", "log(5 + x[1]*x[2] + x[3])", "--weight", "uniform", "--rel-tol", 1e-6)
    dear, cheap = mobiq.json("run", *job, "--model-cost", 100), mobiq.json("run", *job)
    assert dear["evaluations"] < cheap["evaluations"] / 4
    assert_close(dear["outputs"][0], mobiq.output(*job[:-2])["estimate"], 1e-6)


def test_a_tolerance_that_few_solves_cannot_meet_goes_to_the_planner(mobiq):
    result = mobiq.json("run", *WAVE, "--rel-tol", 1e-7, "--model-cost", 100)
    assert result["outputs"][0]["method"].startswith("lattice")
    assert_close(result["outputs"][0], WAVE_MEAN, 1e-7)


def test_the_diffusion_problem_gets_eight_digits(mobiq):
    output = mobiq.output("--model", "diffusion1d", "--dim", 100, "--budget", 1e4, "--smooth")
    assert output["estimate"] == pytest.approx(0.14594366107, rel=1e-8)


def test_the_summary_and_the_report_name_the_method(mobiq):
    result = mobiq.json("run", *WAVE, "--budget", 1000, "--smooth", "--output", "run.h5")
    assert result["outputs"][0]["method"] == "sparse-grid"
    assert abs(result["outputs"][0]["estimate"] - WAVE_MEAN) < result["outputs"][0]["grid_error"]
    assert mobiq.json("show", "run.h5")["history"][-1]["outputs"] == result["outputs"]
    for text in (json.dumps(result["plan_summary"]), mobiq("report", "run.h5").stdout):
        assert "estimate: the sparse grid" in text and "assumes that the model is smooth" in text


def test_dear_levels_gain_from_a_fit(mobiq):
    solver = python_model(
        "print(math.exp(x[0] / 2 + x[1] / 3) * (1 + 4 ** -level), flush=True)",
        "import math\nlevel = float(os.environ['MOBIQ_LEVEL'])",
    )
    job = ("run", "--exec", solver, "--dim", 2, "--levels", "0,1,2,3,4,5,6,7,8", "--multilevel")
    fitted = mobiq.json(*job, "--rel-tol", 1e-3)
    plain = mobiq.json(*job, "--rel-tol", 1e-3, "--control-variate", "off")
    assert_close(fitted["outputs"][0], math.exp(13 / 72), 1e-3)
    assert fitted["evaluations"] < plain["evaluations"] / 1.5


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--budget", 29), "from 30"),
        (("--budget", 100, "--points", 8), "drop it, or --points"),
        (("--budget", 100, "--plain"), "use --points"),
        (("--budget", 100, "--multilevel"), "a tolerance alone"),
        (("--points", "2^30", "--keep-samples"), "has room for"),
        (("--outputs", "a,b"), "one for each --expr"),
    ],
)
def test_refusals(mobiq, words, message):
    assert message in mobiq.refusal("run", *WAVE, *words)
