"""A short seeded version of bench/calibration.py, with the same targets."""

import math
import sys

import pytest
from conftest import PROGRAM, ROOT

sys.path.append(str(ROOT / "bench"))
from calibration import (
    LEAST_COVERED,
    LEAST_DONE,
    MOST_FAR_OFF,
    Answer,
    caution,
    describe,
    run_cases,
)
from calibration_cases import draw_case, draw_cases
from families import FAMILIES, STATISTICS, Integral

SEED = 1
# The scatter of the replicates says least about the error of these, so they get more runs.
TREACHEROUS = {
    "two_tails",
    "band",
    "ledge_at_an_end",
    "few_digits",
    "few_decimals",
    "strong_end_pole",
    "rare_union",
}
RUNS, TREACHEROUS_RUNS, BUDGET = 4, 24, 200
# Few tails or posteriors are within reach of the smaller budget.
STATISTICS_BUDGET = 1000
# Any change to a plan draws the errors anew. A program that just meets a target may fail its test
# with this probability.
FALSE_ALARM = 0.005
# The floors under the error bar may cost smooth problems a digit at most.
MOST_CAUTION = 10


def most_failures(runs, rate, false_alarm):
    """The count that a binomial variable exceeds with a probability of at most `false_alarm`."""
    above = 1
    for count in range(runs):
        above -= math.comb(runs, count) * rate**count * (1 - rate) ** (runs - count)
        if above <= false_alarm:
            return count
    return runs


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("calibration")


@pytest.fixture(scope="module")
def with_points(folder):
    cases = [
        draw_case(SEED, family, index)
        for family in FAMILIES
        for index in range(TREACHEROUS_RUNS if family in TREACHEROUS else RUNS)
    ]
    return list(run_cases(cases, PROGRAM, folder, jobs=1))


@pytest.fixture(scope="module")
def with_budget(folder):
    means = [family for family in FAMILIES if family not in STATISTICS]
    cases = draw_cases(SEED, means, RUNS * len(means), BUDGET)
    cases += draw_cases(SEED, STATISTICS, RUNS * len(STATISTICS), STATISTICS_BUDGET)
    return list(run_cases(cases, PROGRAM, folder, jobs=1))


@pytest.fixture(params=["with_points", "with_budget"])
def outcomes(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def check(folder):
    def check(runs, failed, rate=0, false_alarm=FALSE_ALARM):
        failures = [describe(outcome, folder) for outcome in runs if failed(outcome)]
        count, allowed = len(failures), most_failures(len(runs), rate, false_alarm)
        assert count <= allowed, "\n\n".join([f"{count} of {len(runs)} runs:", *failures])

    return check


def test_intervals_cover(outcomes, check):
    check([o for o in outcomes if o.done], lambda o: not o.covered, 1 - LEAST_COVERED)


def test_intervals_cover_in_every_family(outcomes, check):
    for family in FAMILIES:
        done = [o for o in outcomes if o.done and o.case.family == family]
        check(done, lambda o: not o.covered, 1 - LEAST_COVERED, FALSE_ALARM / len(FAMILIES))


def test_hardly_any_result_is_far_off(outcomes, check):
    check([o for o in outcomes if o.done], lambda o: o.far_off, MOST_FAR_OFF)


def test_runs_that_can_end_done_do(outcomes, check):
    eligible = [o for o in outcomes if o.case.eligible]
    assert len(eligible) > len(outcomes) / 2
    check(eligible, lambda o: not o.done, 1 - LEAST_DONE)


def test_smooth_problems_keep_their_digits(with_points):
    # A run that stops at a tolerance claims no more than that tolerance, so it is left out.
    smooth = [o for o in with_points if FAMILIES[o.case.family].smooth]
    whole = [o for o in smooth if not {"--rel-tol", "--abs-tol"} & o.case.options.keys()]
    assert len(whole) >= 20 and caution(whole) <= MOST_CAUTION


def test_no_divergent_integral_is_done(outcomes, check):
    divergent = [o for o in outcomes if o.case.problem.diverges]
    assert divergent
    check(divergent, lambda o: o.done)


def test_no_run_is_refused_crashes_or_hangs(outcomes, check):
    check(outcomes, lambda o: o.broken)


@pytest.mark.parametrize(
    ("truth", "low", "high", "miss"),
    [
        (2.5, 1, 3, 0.5),
        (-2, 1, 3, 4),
        (2, 2, 2, 0),
        (2 + 1e-12, 2, 2, math.inf),
        (2, math.nan, math.nan, math.inf),
        (math.nan, 1, 3, math.inf),
    ],
)
def test_a_miss_is_counted_in_half_widths(truth, low, high, miss):
    assert Answer(Integral(truth, 1), 2, low, high).miss == pytest.approx(miss)
