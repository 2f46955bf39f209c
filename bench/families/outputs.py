"""Runs with several outputs, among them variances."""

import math
from random import Random

from .draws import between, dimension, normal_excess, normal_tail, ridge
from .problem import Integral, Problem, family, smooth_family


def with_variance(
    expr: str, dim: int, mean: float, variance: float, kurtosis: float, share: float = 1
) -> Problem:
    integrals = (
        Integral(mean, math.sqrt(variance)),
        Integral(variance, variance * math.sqrt(kurtosis)),
    )
    return Problem(("--expr", expr, "--dim", str(dim), "--variance"), integrals, dim, share=share)


@smooth_family
def variance_of_quadratic(random: Random) -> Problem:
    a, b = between(random, 0, 10), between(random, 0.1, 2)
    # The kurtosis of a normal's square is 15, and adding a normal only lowers it.
    return with_variance(f"{a}+x[1]^2+{b}*x[2]", 2, a + 1, 2 + b * b, 15)


@smooth_family
def variance_of_lognormal(random: Random) -> Problem:
    dim, s = dimension(random, 1, 20), between(random, 0.1, 0.9)
    w = math.exp(s * s)
    kurtosis = w**4 + 2 * w**3 + 3 * w**2 - 3
    expr = f"exp({s}*{ridge(random, dim)})"
    return with_variance(expr, dim, math.sqrt(w), w * math.expm1(s * s), kurtosis)


@family
def variance_of_event(random: Random) -> Problem:
    dim, a = dimension(random, 1, 8), between(random, 0.1, 2.3)
    p = 2 * normal_tail(a)
    expr = f"abs({ridge(random, dim)})>{a}"
    return with_variance(expr, dim, p, p * (1 - p), 1 / (p * (1 - p)) - 3, min(p, 1 - p))


@family
def mixed_outputs(random: Random) -> Problem:
    dim, a, s = dimension(random, 1, 20), between(random, -1, 2), between(random, 0.2, 1)
    z, p = ridge(random, dim), normal_tail(a)
    outputs = [
        (f"exp({s}*{z})", Integral(math.exp(s * s / 2), math.exp(s * s))),
        (f"{z}>{a}", Integral(p, math.sqrt(p))),
        (f"max(x[{dim}]-{a},0)", Integral(normal_excess(a), 1)),
        ("1e6*x[1]^2", Integral(1e6, 1.5e6)),
    ]
    chosen = random.sample(outputs, random.randint(2, 4))
    words = [word for expr, _ in chosen for word in ("--expr", expr)]
    integrals = tuple(integral for _, integral in chosen)
    return Problem((*words, "--dim", str(dim)), integrals, dim, share=min(p, 1 - p))
