"""What the tests of statistics beyond the mean share."""

import math
from statistics import NormalDist

NORMAL = NormalDist()


def tail(score):
    return math.erfc(score / math.sqrt(2)) / 2


def by_name(result):
    return {output["name"]: output for output in result["outputs"]}


def assert_holds(output, truth, widest):
    """The truth is in an interval that reaches no further than `widest` from the estimate."""
    low, high = output["interval"]
    assert low <= truth <= high, (output["name"], truth, low, high)
    assert max(high - output["estimate"], output["estimate"] - low) <= widest, (low, high)


def assert_usually_narrow(outputs, truth, widest):
    """The intervals of several seeds all hold, and most reach no further than `widest`."""
    for output in outputs:
        assert_holds(output, truth, math.inf)
    reaches = sorted(outputs, key=lambda o: max(abs(end - o["estimate"]) for end in o["interval"]))
    assert_holds(reaches[len(reaches) // 2], truth, widest)
