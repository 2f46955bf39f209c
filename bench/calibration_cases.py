"""Gives each problem of the calibration campaign its points, replicates and tolerance."""

import math
from dataclasses import dataclass
from random import Random

from families import FAMILIES, Integral, Problem
from families.draws import log_between

# Student's 97.5% quantile for each count of replicates, and how often that count is drawn. Even an
# exact interval from fewer than 4 is over three half widths off far more than once in 1,000 runs.
QUANTILES = {4: 3.18, 8: 2.36, 16: 2.13, 32: 2.04}
FREQUENCIES = (1, 3, 12, 2)
# Evaluations times their cost, at most; this keeps the mean run near a twentieth of a second.
WORK = 6e6
# A multilevel run refuses fewer than the second.
LEAST_POINTS, LEAST_MULTILEVEL_POINTS = 2**5, 2**8
PRIMES = (101, 251, 1009, 4001)
# A tolerance counts as reachable if it is so many times the half width of a plain method.
MARGIN = 3
# So many nodes in a region are enough to find it, and so many to measure it.
NODES_TO_FIND, NODES_TO_MEASURE = 30, 200
LOOSEST, TIGHTEST = 0.2, 1e-12
MOST_REDRAWS = 100


@dataclass(frozen=True)
class Case:
    family: str
    index: int
    problem: Problem
    options: dict[str, str]
    # It has a finite variance, and the points allowed reach its tolerance.
    eligible: bool


def reachable_width(problem: Problem, integral: Integral, points: int, replicates: int) -> float:
    error = integral.spread / points**problem.rate / math.sqrt(replicates)
    return MARGIN * (QUANTILES[replicates] * error + problem.model_error)


def draw_points(random: Random, problem: Problem, replicates: int) -> int:
    least = LEAST_MULTILEVEL_POINTS if problem.multilevel else LEAST_POINTS
    if problem.hidden:
        least = max(least, math.ceil(NODES_TO_FIND / problem.share / replicates))
    low = math.ceil(math.log2(least))
    high = max(low, int(math.log2(WORK / (problem.dim + problem.overhead) / replicates)))
    # The larger of two draws, since small budgets are the rarer ones in use.
    points = 2 ** max(random.randint(low, high), random.randint(low, high))
    primes = [prime for prime in PRIMES if least <= prime <= points]
    if primes and not problem.multilevel and random.random() < 0.05:
        return primes[-1]
    return points


def draw_tolerance(random: Random, reachable: float) -> float:
    """A relative tolerance. A quarter are tighter than a plain method can reach."""
    if reachable >= LOOSEST:
        return log_between(random, 1e-4 if random.random() < 0.25 else 1e-2, LOOSEST)
    if random.random() < 0.25:
        return log_between(random, max(TIGHTEST, 1e-5 * reachable), reachable)
    return log_between(random, reachable, min(LOOSEST, 300 * reachable))


def draw_case(seed: int, family: str, index: int) -> Case:
    problem = FAMILIES[family].draw(Random(f"problem {seed} {family} {index}"))
    random = Random(f"options {seed} {family} {index}")
    (replicates,) = random.choices(list(QUANTILES), FREQUENCIES)
    points = draw_points(random, problem, replicates)
    options = {
        "--seed": str(random.randrange(10**6)),
        "--points": str(points),
        "--replicates": str(replicates),
    }
    eligible = problem.finite_variance and points * replicates * problem.share >= NODES_TO_MEASURE
    if problem.multilevel:
        options |= {"--multilevel": "", "--pilot": "on"}
    elif random.random() < 0.4:
        return Case(family, index, problem, options, eligible)

    widths = [reachable_width(problem, i, points, replicates) for i in problem.integrals]
    sizes = [1.0 if problem.diverges else abs(i.value) for i in problem.integrals]
    reachable = max(width / size for width, size in zip(widths, sizes, strict=True))
    tolerance = draw_tolerance(random, reachable)
    if len(sizes) == 1 and random.random() < 0.25:
        options["--abs-tol"] = f"{tolerance * sizes[0]:.4g}"
    else:
        options["--rel-tol"] = str(tolerance)
    eligible &= tolerance >= reachable
    # Most users leave the points open. That is affordable only where a run should stop early.
    if eligible and problem.dim == 1 and "--expr" in problem.words and random.random() < 0.15:
        del options["--points"]
    return Case(family, index, problem, options, eligible)


def draw_budget_case(seed: int, family: str, index: int, budget: int) -> Case | None:
    """None if the family has levels, or only hidden features that so few points cannot find."""
    random = Random(f"problem {seed} {family} {index}")
    for _ in range(MOST_REDRAWS):
        problem = FAMILIES[family].draw(random)
        if problem.multilevel or (problem.hidden and budget * problem.share < NODES_TO_FIND):
            continue
        options = {"--seed": str(random.randrange(10**6)), "--budget": str(budget)}
        eligible = problem.finite_variance and budget * problem.share >= min(
            NODES_TO_MEASURE, budget / 4
        )
        return Case(family, index, problem, options, eligible)
    return None


def draw_cases(seed: int, families: list[str], runs: int, budget: int | None = None) -> list[Case]:
    """About `runs` cases, equally many of each family."""
    places = [(name, i) for name in families for i in range(math.ceil(runs / len(families)))]
    if budget is None:
        return [draw_case(seed, *place) for place in places]
    return [case for place in places if (case := draw_budget_case(seed, *place, budget))]
