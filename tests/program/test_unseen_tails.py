"""No interval may be contradicted by calls that the run has made for another purpose."""

import math

import pytest
from statistics_runs import NORMAL, assert_holds, by_name, tail

# It is linear up to a stop, which few plain points pass.
STOP = ("--expr", "x[2] + 10 + 100*max(x[1] - 3, 0)")
EXCESS = NORMAL.pdf(3) - 3 * tail(3)
MEAN = 10 + 100 * EXCESS
VARIANCE = 1 + 100**2 * (10 * tail(3) - 3 * NORMAL.pdf(3) - EXCESS**2)
FAILURE = ("--probability", "f > 20")


@pytest.mark.parametrize("seed", range(4))
def test_the_mean_has_what_an_aim_finds_in_a_tail(mobiq, seed):
    loads = ("--variable", "F ~ exponential(mean=10)", "--variable", "G ~ normal(50, 5)")
    job = (*loads, "--expr", "G + F + 50*max(F - 65, 0)", "--probability", "f > 300")
    found = by_name(mobiq.json("run", *job, "--budget", 2000, "--seed", seed))
    assert_holds(found["f"], 60 + 50 * 10 * math.exp(-6.5), 2)


@pytest.mark.parametrize("seed", [1, 27])
def test_so_has_the_variance_whose_indices_are_then_in_doubt(mobiq, seed):
    """With these seeds no plain point goes far past the stop."""
    job = (*STOP, *FAILURE, "--variance", "--sensitivity", "--budget", 1000, "--seed", seed)
    result = mobiq.json("run", *job, code=3)
    assert_holds(by_name(result)["variance(f)"], VARIANCE, 10)
    assert_holds(by_name(result)["sobol(f,x[1])"], 1 - 1 / VARIANCE, 1)
    assert any("plain points have not reached" in warning for warning in result["warnings"])


def test_later_calls_refute_an_earlier_interval(mobiq):
    job = (*STOP, "--variance", "--budget", 300, "--seed", 1, "--output", "run.h5")
    assert by_name(mobiq.json("run", *job))["f"]["interval"][1] < MEAN
    found = by_name(mobiq.json("resume", "run.h5", *FAILURE, "--budget", 2000))
    assert_holds(found["f"], MEAN, 0.3)
    assert_holds(found["variance(f)"], VARIANCE, 10)


def test_a_ray_past_the_stop_refutes_an_exact_fit(mobiq):
    assert_holds(by_name(mobiq.json("run", *STOP, "--budget", 300))["f"], MEAN, 1)


def test_a_probability_without_a_digit_is_not_done(mobiq):
    result = mobiq.json("run", *STOP, *FAILURE, "--budget", 500, code=3)
    assert_holds(by_name(result)["probability(f > 20)"], 0.00097, 0.01)
