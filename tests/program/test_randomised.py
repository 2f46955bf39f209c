"""The randomised rule of the paper's section 4."""

import math

import numpy as np
import pytest

PAPER = ["--randomised", "--plain"]


def moment(p):
    return math.sqrt(2**p / math.pi) * math.gamma((p + 1) / 2)


def errors_by_n(mobiq, p, points, replicates):
    """The root mean square error of one replicate of the paper's rule for |x|^p."""
    words = ["--expr", f"abs(x)^{p}", "--points", points, "--replicates", replicates]
    mobiq("run", *PAPER, *words, "--output", "run.h5")
    return {
        row["points"]: np.sqrt(
            np.mean((np.array(row["outputs"][0]["replicates"]) - moment(p)) ** 2)
        )
        for row in mobiq.json("show", "run.h5")["history"]
    }


def test_errors_are_the_reference_values(mobiq):
    errors = errors_by_n(mobiq, 1, 1024, 2000)
    # The reference values are themselves estimates, of two digits.
    assert [errors[n] for n in (64, 256, 1024)] == pytest.approx([1.5e-4, 9.3e-6, 6.0e-7], rel=0.08)


@pytest.mark.parametrize(("p", "first", "last"), [(1, 64, 4096), (3, 512, 2048)])
def test_rate_is_at_least_smoothness_and_a_half(mobiq, p, first, last):
    errors = errors_by_n(mobiq, p, last, 200)
    assert math.log(errors[first] / errors[last]) / math.log(last / first) >= p + 0.5


def test_each_replicate_is_a_shifted_trapezoidal_rule_of_a_uniform_size(mobiq):
    # With the Cauchy weight and c = 1 every weight is 1, and these are exp(2 pi i k u) in parts.
    # A rule of M nodes gives exp(2 pi i delta) for k = M, and 0 for the other k below 2 M.
    sizes = range(3, 8)
    waves = [f"{part}({2 * k}*(atan(x) + pi/2))" for k in sizes for part in ("cos", "sin")]
    words = [word for wave in waves for word in ("--expr", wave)]
    result = mobiq.json(
        "run", *PAPER, *words, "--weight", "cauchy", "--points", 7, "--replicates", 2000
    )
    parts = np.array([output["replicates"] for output in result["outputs"]])
    means = parts[0::2] + 1j * parts[1::2]
    chosen = np.argmax(abs(means) > 0.5, axis=0)
    phases = means[chosen, np.arange(2000)]
    assert abs(phases) == pytest.approx(1, abs=1e-12)
    assert result["evaluations"] == sum(sizes[k] for k in chosen)
    shifts = (np.angle(phases) / (2 * np.pi)) % 1
    counts = np.histogram2d(chosen, shifts, bins=[5, 4], range=[[0, 5], [0, 1]])[0]
    # The 99.9% point of chi-squared with 19 degrees of freedom.
    assert np.sum((counts - 100) ** 2 / 100) < 43.8


def test_intervals_cover_the_truth(mobiq):
    exact = math.erf(0.5**0.5) + math.sqrt(2 / math.pi) * math.exp(-0.5)
    words = ["--randomised", "--expr", "abs(x - 1)", "--points", 100]
    intervals = [mobiq.output(*words, "--seed", seed)["interval"] for seed in range(300)]
    assert 279 <= sum(low <= exact <= high for low, high in intervals) < 300


def test_stops_at_the_first_n_that_meets_a_tolerance(mobiq):
    # This tolerance takes more nodes than a run uses to look for narrow features.
    mobiq("run", "--randomised", "--expr", "abs(x)", "--abs-tol", 1e-9, "--output", "run.h5")
    *earlier, last = [row["outputs"][0] for row in mobiq.json("show", "run.h5")["history"]]
    assert last["estimate"] == pytest.approx(moment(1), abs=2e-9)
    assert np.ptp(last["interval"]) <= 2e-9 < min(np.ptp(row["interval"]) for row in earlier)


def test_a_pilot_aims_it_at_a_far_peak(mobiq):
    output = mobiq.output("--randomised", "--pilot", "on", "--expr", "exp(12*x)", "--points", 3000)
    assert output["estimate"] == pytest.approx(math.exp(72), rel=1e-12)


def test_same_bits_on_ranks_and_threads_and_when_extended(mobiq):
    words = ["run", "--randomised", "--expr", "abs(x)", "--weight", "logistic"]
    whole = mobiq.json(*words, "--points", 20000, "--replicates", 9)
    mobiq(*words, "--points", 5000, "--replicates", 4, "--threads", 2, "--output", "run.h5")
    resumed = mobiq.json("resume", "run.h5", "--points", 20000, "--replicates", 9, ranks=3)
    assert [resumed[key] for key in ("outputs", "evaluations", "model_calls")] == [
        whole[key] for key in ("outputs", "evaluations", "model_calls")
    ]
    assert "--randomised was" in mobiq.refusal("resume", "run.h5", "--randomised=no")


@pytest.mark.parametrize("formula", ["1/x^2", "exp(x^2/2)", "x > 50"])
def test_checks_itself(mobiq, formula):
    assert mobiq.json("run", "--randomised", "--expr", formula, code=3)["status"] == "unreliable"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--dim 2", "one variable"),
        ("--weight uniform", "whole line"),
        ("--rule net", "a rule of its own"),
        ("--transform inverse-cdf", "Möbius"),
        ("--points 1", "2 or more"),
        ("--exact-points", "drop --exact-points"),
        ("--multilevel", "levels"),
        ("--plain --pilot on", "no pilot"),
    ],
)
def test_refuses_what_the_rule_does_not_cover(mobiq, words, cause):
    assert cause in mobiq.refusal("run", "--randomised", "--expr", "x[1]", *words.split())
