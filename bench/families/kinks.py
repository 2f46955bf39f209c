"""Kinks and cusps."""

import math
from random import Random

from .draws import between, dimension, log_between, normal_excess, normal_tail, ridge
from .problem import Problem, family, formula


@family
def cusp(random: Random) -> Problem:
    a, p = between(random, 0.03, 0.97), random.choice((0.25, 0.5, 1, 1, 1.5, 3))
    value = (a ** (p + 1) + (1 - a) ** (p + 1)) / (p + 1)
    return formula(f"abs(x-{a})^{p}", value, 2, "uniform", rate=1, share=min(a, 1 - a), hidden=True)


@family
def call_option(random: Random) -> Problem:
    s, strike = between(random, 0.2, 0.8), between(random, 0.7, 1.5)
    a = math.log(strike) / s
    value = math.exp(s * s / 2) * normal_tail(a - s) - strike * normal_tail(a)
    expr = f"max(exp({s}*x)-{strike},0)"
    return formula(expr, value, math.exp(4 * s), rate=1, share=normal_tail(abs(a)))


@family
def kink_across_axes(random: Random) -> Problem:
    dim, a = dimension(random), between(random, -1.5, 2)
    expr = f"max({ridge(random, dim)}-{a},0)"
    spread = min(1, math.sqrt(normal_tail(a) - a * normal_excess(a)))
    return formula(expr, normal_excess(a), spread, dim=dim, share=normal_tail(abs(a)))


@family
def genz_continuous(random: Random) -> Problem:
    dim, c, a = dimension(random, 2, 50), log_between(random, 0.5, 6), between(random, 0.1, 0.9)

    def moment(power: int) -> float:
        slopes = (power * c / j for j in range(1, dim + 1))
        return math.prod(-(math.expm1(-s * a) + math.expm1(-s * (1 - a))) / s for s in slopes)

    spread = math.sqrt(moment(2) - moment(1) ** 2)
    return formula(f"exp(-{c}*sum(j,abs(x[j]-{a})/j))", moment(1), spread, "uniform", dim)


@family
def largest_variable(random: Random) -> Problem:
    dim, p = dimension(random, 2, 50), between(random, 0.5, 4)
    value = dim / (dim + p)
    spread = math.sqrt(dim / (dim + 2 * p) - value**2)
    return formula(f"max_over(j,x[j])^{p}", value, spread, "uniform", dim)
