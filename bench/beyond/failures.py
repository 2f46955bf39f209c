"""Failure probabilities P(g < 0) of the reliability problems that otbenchmark collects."""

import math
from dataclasses import dataclass

import numpy as np
import openturns as ot
from runner import print_heading, print_row
from scipy import special

from beyond.common import count_of, covers, over_seeds, rms

CALLS = 5000


@dataclass(frozen=True)
class Limit:
    name: str
    # In x1, x2 and so on, which both programs can read.
    formula: str
    dim: int
    probability: float
    goal: float = 0.03
    # The mean and deviation of lognormal variables, or the rate of exponential ones.
    lognormal: tuple[tuple[float, float], ...] = ()
    rate: float | None = None


def total(first: int, last: int, power: str = "") -> str:
    return "(" + "+".join(f"x{j}{power}" for j in range(first, last + 1)) + ")"


BRANCHES = "min(3+0.1*(x1-x2)^2-abs(x1+x2)/sqrt(2), 7/sqrt(2)-abs(x1-x2))"
LIMITS = [
    Limit(
        "RP8",
        "x1+2*x2+2*x3+x4-5*x5-5*x6",
        6,
        7.899e-4,
        lognormal=((120, 12),) * 4 + ((50, 10), (40, 8)),
    ),
    Limit("RP22", "2.5-(x1+x2)/sqrt(2)+0.1*(x1-x2)^2", 2, 4.2073055e-3),
    Limit("RP54", f"{total(1, 20)}-8.951", 20, 9.9060307e-4, 0.1, rate=1),
    Limit("RP63", f"0.1*{total(2, 100, '^2')}-4.5-x1", 100, 3.7694361e-4, 0.1),
    Limit("RP107", f"5*sqrt(10)-{total(1, 10)}", 10, 2.8665157e-7),
    Limit("RP111", "12.5-abs(x1*x2)", 2, 8.0350860e-7),
    Limit("four branches", BRANCHES, 2, 2.2227951e-3),
    Limit("a plane at 1e-9", f"6*sqrt(10)-{total(1, 10)}", 10, special.ndtr(-6), math.inf),
    Limit(
        "two planes at 1e-9, one steep",
        "min(6-x1, 10*(6+x2))+0*x10",
        10,
        2 * special.ndtr(-6),
        math.inf,
    ),
]


def weights_of(limit: Limit) -> list[str]:
    if limit.lognormal:
        return [f"lognormal(mean={mean},sd={sd})" for mean, sd in limit.lognormal]
    return [f"exponential(rate={limit.rate})" if limit.rate else "normal"] * limit.dim


def subset_sampling(limit: Limit, seed: int) -> tuple[float, int]:
    """OpenTURNS's estimate and calls, with as many points a step as make about CALLS in all."""
    ot.RandomGenerator.SetSeed(seed)
    marginals = [ot.LogNormalMuSigma(*moments).getDistribution() for moments in limit.lognormal]
    marginals = marginals or [ot.Exponential(limit.rate) if limit.rate else ot.Normal()] * limit.dim
    model = ot.SymbolicFunction([f"x{j + 1}" for j in range(limit.dim)], [limit.formula])
    output = ot.CompositeRandomVector(model, ot.RandomVector(ot.JointDistribution(marginals)))
    method = ot.SubsetSampling(ot.ThresholdEvent(output, ot.Less(), 0))
    steps = math.ceil(-math.log10(limit.probability))
    method.setConditionalProbability(0.1)
    method.setBlockSize(10)
    method.setMaximumOuterSampling(math.ceil(CALLS / steps / 10))
    method.run()
    return method.getResult().getProbabilityEstimate(), model.getEvaluationCallsNumber()


def report(seeds: int, with_peers: bool) -> bool:
    print_heading(
        "problem",
        "probability",
        "RMSE",
        "goal",
        "half width",
        "done",
        "covered",
        "subset sampling's RMSE",
        "its calls",
    )
    met = True
    for limit in LIMITS:
        names = [f"--variable=x{j + 1}~{weight}" for j, weight in enumerate(weights_of(limit))]
        words = [*names, "--expr", limit.formula, "--probability", "f < 0", "--budget", CALLS]
        found = [outputs["probability(f < 0)"] for outputs in over_seeds(seeds, *words)]
        truth = float(limit.probability)
        error = rms(output["estimate"] / truth - 1 for output in found)
        width = float(np.median([np.diff(output["interval"]) for output in found])) / 2 / truth
        peers = [subset_sampling(limit, seed) for seed in range(seeds if with_peers else 0)]
        peer = rms(estimate / truth - 1 for estimate, _ in peers) if peers else math.inf
        met &= error <= limit.goal and error < peer
        print_row(
            limit.name,
            truth,
            error,
            limit.goal if math.isfinite(limit.goal) else "-",
            width,
            count_of(found, lambda output: output["status"] == "done"),
            count_of([covers(output, truth) for output in found], bool),
            peer,
            round(np.mean([calls for _, calls in peers] or 0)),
        )
    return met
