"""Poles of the integrand: with a finite variance, with none, and with no integral."""

import math
from random import Random

from .draws import between, dimension, log_between
from .problem import Problem, divergent, family, formula


def deviation(mean: float, square: float) -> float:
    return math.sqrt(square - mean**2)


def power_mean(p: float, length: float = 1) -> float:
    """The mean of x^-p from 0 to `length`."""
    return length**-p / (1 - p) if p < 1 else math.inf


def pole_at_an_end(random: Random, p: float) -> Problem:
    length = log_between(random, 0.1, 10)
    expr, weight = random.choice(
        ((f"x^-{p}", f"uniform(0,{length})"), (f"(-x)^-{p}", f"uniform(-{length},0)"))
    )
    value = power_mean(p, length)
    return formula(expr, value, deviation(value, power_mean(2 * p, length)), weight)


@family
def mild_end_pole(random: Random) -> Problem:
    return pole_at_an_end(random, between(random, 0.05, 0.45))


@family
def strong_end_pole(random: Random) -> Problem:
    return pole_at_an_end(random, between(random, 0.5, 0.95))


@family
def poles_at_both_ends(random: Random) -> Problem:
    p = random.choice((0.5, between(random, 0.1, 0.7), between(random, 0.1, 0.7)))

    def mean(q: float) -> float:
        return math.gamma(1 - q) ** 2 / math.gamma(2 - 2 * q) if q < 1 else math.inf

    a, b = between(random, -2, 0.5), between(random, 1, 3)
    scale = (b - a) ** (-2 * p)
    spread = scale * deviation(mean(p), mean(2 * p))
    return formula(f"((x-{a})*({b}-x))^-{p}", scale * mean(p), spread, f"uniform({a},{b})")


@family
def logarithmic_pole(random: Random) -> Problem:
    p = between(random, 0.5, 3)
    value = math.gamma(p + 1)
    expr = f"(-log({random.choice(('x', '1-x'))}))^{p}"
    return formula(expr, value, deviation(value, math.gamma(2 * p + 1)), "uniform")


def pole_inside(random: Random, p: float) -> Problem:
    a = between(random, 0.05, 0.95)

    def mean(q: float) -> float:
        return a * power_mean(q, a) + (1 - a) * power_mean(q, 1 - a)

    return formula(f"abs(x-{a})^-{p}", mean(p), deviation(mean(p), mean(2 * p)), "uniform")


@family
def mild_inner_pole(random: Random) -> Problem:
    return pole_inside(random, between(random, 0.05, 0.4))


@family
def strong_inner_pole(random: Random) -> Problem:
    return pole_inside(random, between(random, 0.5, 0.9))


@family
def poles_on_faces(random: Random) -> Problem:
    dim, p = dimension(random, 2, 8), between(random, 0.1, 0.7)
    value = math.prod(power_mean(p / j) for j in range(1, dim + 1))
    square = math.prod(power_mean(2 * p / j) for j in range(1, dim + 1))
    return formula(f"prod(j,x[j]^(-{p}/j))", value, deviation(value, square), "uniform", dim)


@family
def divergent_pole(random: Random) -> Problem:
    p, a = random.choice((1, between(random, 1, 1.5))), between(random, 0.1, 0.9)
    expr = random.choice((f"x^-{p}", f"(1-x)^-{p}", f"abs(x-{a})^-{p}", f"gamma({a}*x)"))
    return divergent(expr, "uniform")
