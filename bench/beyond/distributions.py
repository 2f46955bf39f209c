"""Each distribution's moments and far quantiles, beside SciPy's."""

import io
import subprocess
import tempfile
from typing import Any

import numpy as np
from problems import Array
from runner import PROGRAM, print_heading, print_row
from scipy import special, stats

from beyond.common import covers, outputs_of

LOG_SD = np.sqrt(np.log1p(0.5**2))
DISTRIBUTIONS = {
    "normal(3,2)": stats.norm(3, 2),
    "logistic(1,2)": stats.logistic(1, 2),
    "student(9)": stats.t(9),
    "lognormal(mean=4,sd=2)": stats.lognorm(LOG_SD, scale=4 * np.exp(-(LOG_SD**2) / 2)),
    "gamma(shape=0.3,scale=2)": stats.gamma(0.3, scale=2),
    "gamma(shape=400,rate=10)": stats.gamma(400, scale=0.1),
    "weibull(shape=0.6,scale=3)": stats.weibull_min(0.6, scale=3),
    "gumbel(location=5,scale=2)": stats.gumbel_r(5, 2),
    "exponential(rate=4)": stats.expon(scale=0.25),
    "beta(0.5,0.5)": stats.beta(0.5, 0.5),
    "beta(2,5,low=1,high=4)": stats.beta(2, 5, 1, 3),
    "triangular(1,2,5)": stats.triang(0.25, 1, 4),
    "loguniform(1e-3,10)": stats.loguniform(1e-3, 10),
    # SciPy's own upper quantiles of a truncated normal lose digits, so the far tail is the lower.
    "normal(0,1,high=-6)": stats.truncnorm(-np.inf, -6),
    "normal(10,2,low=9,high=14)": stats.truncnorm(-0.5, 2, 10, 2),
    "exponential(rate=1,high=3)": stats.truncexpon(3),
}
# A normal score of 7 leaves 1e-12 in the tail.
FARTHEST_SCORE, GOAL = 7, 1e-9


def scores_and_values(weight: str) -> Array:
    """A copula with the correlation 1 gives each value beside its normal score."""
    with tempfile.NamedTemporaryFile("w") as ones:
        print("1 1\n1 1", file=ones, flush=True)
        words = ["--variable=z~normal", f"--variable=v~{weight}", "--correlation", ones.name]
        words += ["--points=4096", "--transform=mobius", "--scale=3"]
        text = subprocess.check_output([PROGRAM, "points", *words], stderr=subprocess.DEVNULL)
    rows = np.loadtxt(io.BytesIO(text))
    return rows[np.abs(rows[:, 0]) <= FARTHEST_SCORE, :2].T


def quantile_error(weight: str, peer: Any) -> float:
    scores, values = scores_and_values(weight)
    tails = special.ndtr(-np.abs(scores))
    expected = np.where(scores < 0, peer.ppf(tails), peer.isf(tails))
    # A variable that changes its sign has no relative error near 0.
    sizes = np.maximum(np.abs(expected), peer.std() if peer.support()[0] < 0 else 0)
    return float(np.max(np.abs(values - expected) / sizes))


def report(_seeds: int, _with_peers: bool) -> bool:
    print_heading("distribution", "mean: error", "variance", "covered", "quantiles to 1e-12")
    met = True
    for weight, peer in DISTRIBUTIONS.items():
        truths = [float(peer.mean()), float(peer.var())]
        square = f"(x-{truths[0]!r})^2"
        outputs = outputs_of("--weight", weight, "--expr=x", "--expr", square, "--points=2^14")
        pairs = list(zip(outputs.values(), truths, strict=True))
        errors = [abs(found["estimate"] - truth) / (abs(truth) or 1) for found, truth in pairs]
        covered = all(covers(found, truth, 1e-11 * abs(truth)) for found, truth in pairs)
        errors.append(quantile_error(weight, peer))
        met &= max(errors) <= GOAL
        print_row(f"`{weight}`", *errors[:2], "yes" if covered else "no", errors[2])
    return met
