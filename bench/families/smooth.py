"""Smooth integrands, which must keep their digits."""

import math
from fractions import Fraction
from random import Random

from .draws import between, dimension, log_between, ridge
from .problem import Problem, formula, smooth_family


def smooth_formula(expr: str, value: float, deviation: float, weight: str, dim: int) -> Problem:
    """In few variables a net beats the rate of Monte Carlo, with a larger constant."""
    if dim > 3:
        return formula(expr, value, deviation, weight, dim)
    return formula(expr, value, 10 * deviation, weight, dim, rate=1.5 if dim == 1 else 1)


@smooth_family
def genz_oscillatory(random: Random) -> Problem:
    dim, c, phase = dimension(random, 1), log_between(random, 0.5, 9), between(random, 0, 6)
    halves = [c / (2 * j) for j in range(1, dim + 1)]
    value = math.cos(math.fsum([phase, *halves])) * math.prod(math.sin(h) / h for h in halves)
    return smooth_formula(f"cos({phase}+{c}*sum(j,x[j]/j))", value, 1, "uniform", dim)


@smooth_family
def genz_product_peak(random: Random) -> Problem:
    dim, c, a = dimension(random, 1, 20), log_between(random, 1, 15), between(random, 0.1, 0.9)
    slopes = (c / j for j in range(1, dim + 1))
    value = math.prod((math.atan(s * a) + math.atan(s * (1 - a))) / s for s in slopes)
    expr = f"prod(j,1/(1+({c}*(x[j]-{a})/j)^2))"
    return smooth_formula(expr, value, math.sqrt(value * (1 - value)), "uniform", dim)


@smooth_family
def genz_corner_peak(random: Random) -> Problem:
    dim, c = dimension(random, 1, 6), log_between(random, 0.1, 1.5)

    def mean(power: int) -> float:
        corners = (
            (-1) ** k * math.comb(dim, k) * (1 + k * Fraction(c)) ** (dim - power)
            for k in range(dim + 1)
        )
        return float(sum(corners) / (Fraction(c) ** dim * math.perm(power - 1, dim)))

    value = mean(dim + 1)
    deviation = math.sqrt(mean(2 * dim + 2) - value**2)
    return smooth_formula(f"(1+{c}*sum(j,x[j]))^-(d+1)", value, deviation, "uniform", dim)


@smooth_family
def gaussian_peak(random: Random) -> Problem:
    dim, c, a = dimension(random, 1, 20), log_between(random, 0.1, 5), between(random, -1, 1)

    def moment(power: int) -> float:
        slopes = (power * c / j**2 for j in range(1, dim + 1))
        return math.prod(math.exp(-s * a * a / (1 + 2 * s)) / math.sqrt(1 + 2 * s) for s in slopes)

    expr = f"exp(-{c}*sum(j,((x[j]-{a})/j)^2))"
    return smooth_formula(expr, moment(1), math.sqrt(moment(2) - moment(1) ** 2), "normal", dim)


@smooth_family
def polynomial(random: Random) -> Problem:
    dim = dimension(random, 2, 50)
    a, b, c = (between(random, 0.1, 2) for _ in range(3))
    power, mean, deviation = random.choice(((2, 1, 1.5), (3, 0, 3.9), (4, 3, 9.8)))
    expr = f"{a}+x[1]^{power}+{b}*x[1]*x[2]+{c}*sum(j,x[j]/j)"
    return smooth_formula(expr, a + mean, deviation + b + 1.3 * c, "normal", dim)


@smooth_family
def smooth_product(random: Random) -> Problem:
    dim, c, decay = dimension(random), between(random, 0.3, 2), random.choice((1, 2))
    square = math.prod(1 + (c / j**decay) ** 2 / 12 for j in range(1, dim + 1))
    expr = f"prod(j,1+{c}*(x[j]-0.5)/j^{decay})"
    return smooth_formula(expr, 1, math.sqrt(square - 1), "uniform", dim)


@smooth_family
def wave(random: Random) -> Problem:
    dim, c = random.choice((1, dimension(random))), between(random, 0.3, 3)
    expr = f"cos({c}*{ridge(random, dim)})"
    return smooth_formula(expr, math.exp(-c * c / 2), 1, "normal", dim)
