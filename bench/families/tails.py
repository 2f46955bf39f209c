"""Integrals that rest on a tail: skewed integrands and rare events."""

import math
from random import Random

from .draws import (
    between,
    dimension,
    law,
    log_between,
    normal_excess,
    normal_tail,
    normal_threshold,
    ridge,
    short,
)
from .problem import Problem, event, family, formula, smooth_family


def lognormal_deviation(s: float) -> float:
    return math.exp(s * s / 2) * math.sqrt(math.expm1(s * s))


@smooth_family
def lognormal_product(random: Random) -> Problem:
    dim, s = dimension(random, 1), between(random, 0.5, 3)
    expr = f"exp({s}*{ridge(random, dim)})"
    # Half of the mean comes from beyond s.
    return formula(expr, math.exp(s * s / 2), lognormal_deviation(s), dim=dim, share=normal_tail(s))


@smooth_family
def lognormal_sum(random: Random) -> Problem:
    dim, s = dimension(random), between(random, 0.5, 2.5)
    spread = lognormal_deviation(s) / math.sqrt(dim)
    expr = f"sum(j,exp({s}*x[j]))/d"
    return formula(expr, math.exp(s * s / 2), spread, dim=dim, share=normal_tail(s))


@smooth_family
def skewed_product(random: Random) -> Problem:
    dim = dimension(random, 3, 50)
    c = short(random.uniform(0.4, 1.4) / math.sqrt(dim))
    square = (1 + 2 * c * c) ** dim
    expr = f"prod(j,1+{c}*(x[j]^2-1))"
    return formula(expr, 1, math.sqrt(square - 1), dim=dim, share=square**-2)


@family
def rare_tail(random: Random) -> Problem:
    weight = law(random)
    a = weight.threshold(log_between(random, 1e-4 if "uniform" in weight.weight else 1e-9, 1e-2))
    return event(f"x>{a}", weight.tail(a), weight.weight)


@family
def rare_half_space(random: Random) -> Problem:
    dim, a = dimension(random), normal_threshold(log_between(random, 1e-8, 1e-2))
    return event(f"{ridge(random, dim)}>{a}", normal_tail(a), dim=dim)


@family
def rare_union(random: Random) -> Problem:
    """Two separate ways to fail, of which finding one is not enough."""
    dim, a = dimension(random, 1, 12), between(random, 2.3, 5)
    b = short(a + random.uniform(0, 0.5))
    p, q = normal_tail(a), normal_tail(b)
    if dim == 1 or random.random() < 0.4:
        z = ridge(random, dim)
        return event(f"{z}>{a}||{z}<-{b}", p + q, dim=dim, share=q)
    expr = f"x[1]>{a}||{random.choice(('', '-'))}x[{dim}]>{b}"
    return event(expr, p + q - p * q, dim=dim, share=q)


@family
def rare_excess(random: Random) -> Problem:
    dim, a = dimension(random, 1, 20), between(random, 2.3, 5)
    spread = math.sqrt(normal_tail(a) - a * normal_excess(a))
    expr = f"max({ridge(random, dim)}-{a},0)"
    return formula(expr, normal_excess(a), spread, dim=dim, share=normal_tail(a))


@family
def rare_on_a_constant(random: Random) -> Problem:
    dim, a = dimension(random, 1, 12), normal_threshold(log_between(random, 1e-4, 1e-2))
    p, height = normal_tail(a), log_between(random, 1, 1000)
    expr = f"1+{height}*({ridge(random, dim)}>{a})"
    return formula(expr, 1 + height * p, height * math.sqrt(p), dim=dim, share=p, hidden=True)
