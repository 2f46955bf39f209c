"""Hard integrals end with the right answer, or with a warning that names the cause."""

import itertools
import math

import pytest

# Its integral against the normal weight is 1.
PEAK = "prod(j, 10*exp(x[j]^2/2 - 50*(x[j] - 5)^2))"


@pytest.mark.parametrize(
    ("words", "exact", "accuracy"),
    [
        (["--expr", PEAK, "--dim", 1], 1, 1e-13),
        (["--expr", PEAK, "--dim", 2], 1, 1e-13),
        (["--expr", PEAK, "--dim", 5], 1, 1e-4),
        (["--expr", f"1 + {PEAK}", "--dim", 2], 2, 1e-12),
        (["--expr", f"x^2 + {PEAK}", "--dim", 1, "--rel-tol", 1e-6], 2, 1e-6),
        (["--expr", "exp(10*x - 50)"], 1, 1e-13),
        (["--expr", "exp(sum(j, x[j]) - d/2)", "--dim", 100, "--points", 1024], 1, 1e-12),
        (["--expr", "exp(0.3*x^2)"], 1 / math.sqrt(0.4), 1e-13),
        (["--expr", "x^2", "--weight", "student(3)"], 3, 1e-5),
        (["--expr", "x > 6"], math.erfc(6 / math.sqrt(2)) / 2, 1e-3),
        (["--expr", "exp(x[1] + x[2]/4)"], math.exp(17 / 32), 1e-14),
    ],
)
def test_right_answer_within_a_tight_interval(mobiq, words, exact, accuracy):
    output = mobiq.output(*words)
    assert abs(output["estimate"] - exact) < 3.5 * output["std_error"] < 2 * accuracy * exact


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--expr", "exp(x^2/2)"], "diverge"),
        (["--expr", "exp(0.6*x[9]^2) + sum(j, x[j]^2)", "--dim", 20], "diverge"),
        (["--expr", "1/abs(x)"], "diverge"),
        (["--expr", "1/(x[1]^2 + x[2]^2)"], "diverge"),
        (["--expr", "abs(x)", "--weight", "cauchy"], "diverge"),
        (["--expr", "abs(x)^-0.7"], "variance may be infinite"),
        (["--expr", "x > 45"], "no point hit"),
        (["--expr", "prod(j, exp(-x[j]^2))", "--dim", 2000, "--points", 256], "underflow"),
        (["--expr", "prod(j, 1 + x[j]/2)", "--dim", 100, "--points", 4096], "heavy tails"),
    ],
)
def test_unreliable_with_the_cause(mobiq, words, cause):
    result = mobiq.json("run", *words, code=3)
    assert result["status"] == "unreliable"
    assert cause in result["warnings"][0]


def test_zero_integral_asks_for_an_absolute_tolerance(mobiq):
    words = ["run", "--expr", "sin(x[1]) * abs(x[2])", "--points", "2^14", "--rel-tol", 1e-6]
    result = mobiq.json(*words, code=3)
    assert result["status"] == "tolerance-not-met" and "--abs-tol" in result["warnings"][0]
    assert abs(mobiq.json(*words, "--abs-tol", 1e-6)["outputs"][0]["estimate"]) < 1e-6


def test_tolerance_below_rounding_stops_early_and_says_so(mobiq):
    result = mobiq.json("run", "--expr", "exp(x)", "--rel-tol", 1e-17, code=3)
    assert "rounding" in result["warnings"][0] and result["points"] < 2**16


@pytest.mark.parametrize("stop", [["--points", 256], ["--rel-tol", 2e-4]])
def test_intervals_cover_over_many_seeds(mobiq, stop):
    words = ["--expr", "prod(j, 1 + abs(x[j])/j)", "--dim", 4, *stop]
    exact = math.prod(1 + math.sqrt(2 / math.pi) / j for j in range(1, 5))
    intervals = [mobiq.output(*words, "--seed", seed)["interval"] for seed in range(200)]
    assert sum(low <= exact <= high for low, high in intervals) >= 180


def normal_tail(a):
    return math.erfc(a / 2**0.5) / 2


@pytest.mark.parametrize(
    ("words", "exact", "too_few"),
    [
        (["max_over(j,x[j]) > 4.5", "--dim", 4], 4 * normal_tail(4.5), 2**10),
        (["sum(j,x[j])/sqrt(d) < 4", "--dim", 10], normal_tail(-4), 2**12),
        (["x[1] > 3.4 || -x[8] > 3.6", "--dim", 8], normal_tail(3.4) + normal_tail(3.6), 2**9),
    ],
)
def test_no_part_of_a_rare_event_is_missed_in_silence(mobiq, words, exact, too_few):
    """With enough points every run must end done, and right. With too few it may doubt instead."""
    for seed, points in itertools.product(range(6), (too_few, 2**17)):
        result = mobiq.json("run", "--expr", *words, "--points", points, "--seed", seed, code=None)
        output = result["outputs"][0]
        if points == too_few and result["status"] == "unreliable":
            continue
        assert result["status"] == "done"
        assert abs(output["estimate"] - exact) < 4 * output["std_error"]
        assert points == too_few or output["std_error"] < min(exact, 1 - exact) / 4
