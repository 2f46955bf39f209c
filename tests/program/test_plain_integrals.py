"""Singular ends, weights with poles, and far scales and centres, which the pilot must find."""

import math

import pytest
from own_models import python_model

UNIFORM = ["--weight", "uniform"]
LINE, HALF_LINE = ["--weight-expr", "1"], ["--weight-expr", "x>0"]
ROOT_PI = math.sqrt(math.pi)
EULER = 0.5772156649015329


@pytest.mark.parametrize(
    ("words", "exact", "accuracy"),
    [
        (["1/sqrt(1-x^2)", *UNIFORM], math.pi / 2, 1e-8),
        (["1/sqrt((x-2)*(5-x))", "--weight", "uniform(2,5)"], math.pi / 3, 2e-8),
        (["x^-0.8", *UNIFORM, "--rel-tol", 0.05], 5, 1e-13),
        (["log(x)*log(1-x)", *UNIFORM], 2 - math.pi**2 / 6, 1e-14),
        (["1/log(x) + 1/(1-x)", *UNIFORM], EULER, 1e-13),
        # Si(1) + cos(1) - 1. The formula is noise below x = 1e-7, and 0 below 1e-8.
        (["(1-cos(x))/x^2", *UNIFORM], 0.946083070367183 + math.cos(1) - 1, 1e-7),
        (["1/sqrt(x[1]*x[2])", *UNIFORM], 4, 1e-13),
        (["log(x[1])*(x[2]+x[3]+x[4]+x[5])", *UNIFORM], -2, 1e-5),
        (["log(x)", "--weight-expr", "if(x>0, exp(-x), 0)"], -EULER, 1e-13),
        (["x", "--weight-expr", "if(x>0, x^-0.95*exp(-x)/gamma(0.05), 0)"], 0.05, 1e-13),
        (["exp(-x/1e6)", *HALF_LINE], 1e6, 1e-14),
        (["exp(-x/1e6)", *HALF_LINE, "--points", 256], 1e6, 1e-13),
        (["exp(-x)", "--weight", "uniform(0,1e9)"], 1e-9, 1e-13),
        (["exp(x*1e9)", "--weight-expr", "x<0"], 1e-9, 1e-14),
        (["x^3/(exp(x)-1)", *HALF_LINE], math.pi**4 / 15, 1e-14),
        (["1/((1+x)*sqrt(x))", *HALF_LINE], math.pi, 1e-14),
        (["x^-1.1", "--weight-expr", "x>1"], 10, 1e-13),
        (["exp(-x[1]/1e4 - x[2]*1e3)", *HALF_LINE], 10, 1e-13),
        (["exp(-(x*1e7)^2)", *LINE], ROOT_PI / 1e7, 1e-14),
        (["exp(-(x-1e6)^2)", *LINE], ROOT_PI, 1e-11),
        (["exp(-(x[1]-1000)^2 - (x[2]+500)^2)", *LINE], math.pi, 1e-13),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_the_pilot_finds_the_change_of_variable(mobiq, words, exact, accuracy):
    output = mobiq.output("--expr", *words)
    assert output["estimate"] == pytest.approx(exact, rel=accuracy, abs=0)
    assert abs(output["estimate"] - exact) <= 3 * output["std_error"]


@pytest.mark.parametrize(
    ("answer", "weight", "exact"),
    [("x[0] ** -0.7", UNIFORM, 1 / 0.3), ("2.0 ** (-x[0] / 1e5)", HALF_LINE, 1e5 / math.log(2))],
)
def test_a_program_gets_it_too(mobiq, answer, weight, exact):
    model = python_model(f"print({answer}, flush=True)")
    output = mobiq.output("--exec", model, "--dim", 1, *weight, "--points", 256)
    assert output["estimate"] == pytest.approx(exact, rel=1e-10)


@pytest.mark.parametrize(
    ("words", "exact"),
    [
        (["log(1+1/x^2)", *HALF_LINE], math.pi),
        (["log(1+x)/x^1.9", *HALF_LINE], math.pi / (0.9 * math.sin(0.9 * math.pi))),
        (["(1-exp(-x))/x^1.75", *HALF_LINE], -math.gamma(-0.75)),
        (["1 - x/sqrt(1+x^2)", *HALF_LINE], 1),
        (["log(1+1/x)", *HALF_LINE], None),
        (["log(1+x)/x^2", *HALF_LINE], None),
        (["sqrt(x+1)-sqrt(x)", *HALF_LINE], None),
        (["(1-cos(x))/x^3", *UNIFORM], None),
    ],
)
def test_cancellation_near_an_end_is_not_taken_for_decay(mobiq, words, exact):
    result = mobiq.json("run", "--expr", *words, code=3 if exact is None else 0)
    low, high = result["outputs"][0]["interval"]
    assert result["status"] == "unreliable" if exact is None else low <= exact <= high


def test_a_pilot_that_runs_out_of_calls_still_sees_divergence(mobiq):
    words = ["--expr", "1/(1+x)", *HALF_LINE, "--points", 32, "--replicates", 8, "--seed", 994780]
    assert mobiq.json("run", *words, code=3)["status"] == "unreliable"


def test_a_smooth_solver_is_spared_extreme_inputs(mobiq):
    model = python_model("assert 1e-9 < x[0] < 1 - 1e-9\nprint(x[0] ** 3, flush=True)")
    words = ["--exec", model, "--dim", 1, *UNIFORM, "--points", 128, "--retries", 0]
    result = mobiq.json("run", *words)
    assert result["outputs"][0]["estimate"] == pytest.approx(0.25, rel=1e-4)
    assert not result["warnings"]


def test_no_node_lands_on_a_singular_diagonal(mobiq):
    output = mobiq.output("--expr", "abs(x[1]-x[2])^-0.25", *UNIFORM)
    assert abs(output["estimate"] - 2 / (0.75 * 1.75)) < 4 * output["std_error"]


def test_rounding_at_an_end_is_named_as_the_limit(mobiq):
    result = mobiq.json("run", "--expr", "(1-x)^-0.7", *UNIFORM, "--rel-tol", 1e-8, code=3)
    low, high = result["outputs"][0]["interval"]
    assert low < 1 / 0.3 < high and "this end is at 0" in result["warnings"][-1]


def test_a_logarithmic_plan_resumes_on_other_ranks_with_the_same_bits(mobiq):
    words = ["run", "--expr", "log(x[1]) * exp(-x[2]/1e3)", "--points", 1024]
    words += ["--weight-expr", "x>0 && x<1", *HALF_LINE]
    whole = mobiq.json(*words, "--output", "run.h5", ranks=3)
    assert any("logarithmic" in line for line in whole["plan_summary"])
    assert mobiq.json(*words)["outputs"] == whole["outputs"]
    assert mobiq.json("resume", "run.h5")["outputs"] == whole["outputs"]
    assert whole["outputs"][0]["estimate"] == pytest.approx(-1000, rel=1e-6)
