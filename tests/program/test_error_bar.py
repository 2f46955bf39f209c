"""Intervals that hold although the replicates agree by chance or the answers are rounded."""

import math

import pytest
from own_models import python_model


def holds(output, exact, half_widths=1):
    low, high = output["interval"]
    return abs(output["estimate"] - exact) <= half_widths * (high - low) / 2


def two_tails(a):
    return math.erfc(a / math.sqrt(2))


@pytest.mark.parametrize(
    ("words", "exact"),
    [
        (["abs(x)>1.8"], two_tails(1.8)),
        (["abs(x)>1.8", "--pilot", "off"], two_tails(1.8)),
        (["abs(x)>2", "--rel-tol", 1e-4], two_tails(2)),
        (["x>0.5001", "--weight", "uniform", "--points", 64], 0.4999),
        (["x>0.5001", "--weight", "uniform", "--points", 64, "--pilot", "off"], 0.4999),
        (["cos(x) + 1e-4*(x>0.3)", "--points", 1024], math.exp(-0.5) + 5e-5 * two_tails(0.3)),
    ],
)
def test_replicates_that_agree_by_chance(mobiq, words, exact):
    outputs = [mobiq.output("--expr", *words, "--seed", seed) for seed in range(10)]
    assert all(holds(output, exact, 2) for output in outputs)
    assert sum(holds(output, exact) for output in outputs) >= 9


def test_a_tight_tolerance_is_not_met_by_chance(mobiq):
    output = mobiq.output("--expr", "abs(x)>2", "--rel-tol", 1e-6)
    assert holds(output, two_tails(2))


def test_an_exact_fit_does_not_end_the_run_before_a_ledge_is_found(mobiq):
    exact = (math.e - math.exp(0.9999) + (math.exp(4) - math.exp(2)) / 2) / 1.0001
    words = ["--expr", "if(x<1,exp(x),exp(2*x))", "--weight", "uniform(0.9999,2)"]
    output = mobiq.output(*words, "--rel-tol", 1e-8, code=None)
    assert holds(output, exact) and output["estimate"] == pytest.approx(exact, rel=1e-7)


def test_an_early_stop_claims_no_digit_that_was_not_asked_for(mobiq):
    output = mobiq.output("--expr", "cos(x)", "--rel-tol", 1e-8)
    assert output["estimate"] == pytest.approx(math.exp(-0.5), rel=1e-14)
    assert output["interval"][1] / output["estimate"] - 1 == pytest.approx(1e-8, rel=0.05)
    assert mobiq.output("--expr", "cos(x)")["std_error"] < 1e-15


@pytest.mark.parametrize(
    "words",
    [
        ["gamma(x)", "--weight", "uniform", "--rel-tol", 0.2],
        ["1/(1+x)", "--weight-expr", "x>0"],
        ["abs(x-0.3)^-0.55", "--weight", "uniform", "--rel-tol", 0.1],
        ["100+1/x", "--weight", "uniform", "--rel-tol", 0.05, "--pilot", "off"],
        ["x^-0.8", "--weight", "uniform", "--rel-tol", 0.05, "--pilot", "off"],
    ],
)
def test_a_loose_tolerance_does_not_outrun_the_checks(mobiq, words):
    for seed in range(3):
        result = mobiq.json("run", "--expr", *words, "--points", 2**14, "--seed", seed, code=3)
        assert result["status"] == "unreliable"


def test_a_polynomial_raises_no_false_alarm(mobiq):
    words = ["--expr", "x[1]^2 + 0.5*x[2]", "--variance", "--points", 1024, "--replicates", 8]
    for seed in [12345, *range(40)]:
        result = mobiq.json("run", *words, "--rel-tol", 1e-3, "--seed", seed)
        assert holds(result["outputs"][1], 2.25, 2)


@pytest.mark.parametrize(
    ("answer", "exact", "step"),
    [
        ("'%.6g' % (1234.5678 + x[0] / 1000)", 1234.5678, 0.01),
        ("'%.0f' % (20.3 + x[0] / 20)", 20.3, 1),
        ("'%g' % (100000.3 + x[0] / 20)", 100000.3, 1),
        ("'%.3f' % (0.7004 + x[0] / 1e4)", 0.7004, 0.001),
        ("'%.2e' % (117.7 + 0.15 * 1.35 ** x[0])", 117.7 + 0.15 * 1.35 ** (math.log(1.35) / 2), 1),
    ],
)
@pytest.mark.parametrize("points", [32, 256])
def test_rounded_answers_widen_the_interval(mobiq, answer, exact, step, points):
    model = python_model(f"print({answer}, flush=True)")
    output = mobiq.output("--exec", model, "--dim", 1, "--points", points)
    assert holds(output, exact) and output["std_error"] < step


def test_a_tolerance_below_the_printed_digits_says_so(mobiq):
    model = python_model("print('%.6g' % (1234.5678 + x[0] / 1000), flush=True)")
    result = mobiq.json("run", "--exec", model, "--dim", 1, "--rel-tol", 1e-8, code=3)
    assert result["status"] == "tolerance-not-met" and "more digits" in result["warnings"][-1]
