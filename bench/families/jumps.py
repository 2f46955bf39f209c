"""Jumps and bands, along the axes and across them."""

import math
from fractions import Fraction
from random import Random

from .draws import between, dimension, law, log_between, normal_tail, ridge, short, signed
from .problem import Problem, event, family, formula


@family
def one_jump(random: Random) -> Problem:
    weight = law(random)
    a = weight.threshold(random.uniform(0.02, 0.98))
    p = weight.tail(a)
    return formula(f"x>{a}", p, 1, weight.weight, rate=1, share=min(p, 1 - p))


@family
def two_tails(random: Random) -> Problem:
    a = between(random, 0.2, 2.8)
    p = 2 * normal_tail(a)
    return formula(f"abs(x)>{a}", p, 2, rate=1, share=min(p, 1 - p))


@family
def band(random: Random) -> Problem:
    weight, width = law(random), log_between(random, 0.003, 0.8)
    above = random.uniform(0.01, 0.99 - width)
    a, b = weight.threshold(above + width), weight.threshold(above)
    p = weight.tail(a) - weight.tail(b)
    return formula(f"x>{a}&&x<{b}", p, 2, weight.weight, rate=1, share=min(p, 1 - p))


@family
def staircase(random: Random) -> Problem:
    end = log_between(random, 2.2, 40)
    steps = math.floor(end)
    value = steps * ((steps - 1) / 2 + (end - steps)) / end
    return formula("floor(x)", value, steps, f"uniform(0,{end})", rate=1, share=1 / end)


def step_on_exponential(random: Random, height: float) -> Problem:
    a, b = between(random, -2, 2), between(random, 0.1, 0.8)
    value = math.exp(b * b / 2) + height * normal_tail(a)
    spread = abs(height) + math.exp(4 * b)
    expr = f"exp({b}*x)+{height}*(x>{a})"
    return formula(expr, value, spread, rate=1, share=normal_tail(abs(a)), hidden=True)


@family
def jump_on_smooth(random: Random) -> Problem:
    return step_on_exponential(random, log_between(random, 0.05, 5))


@family
def small_jump(random: Random) -> Problem:
    return step_on_exponential(random, signed(random, 1e-9, 1e-2))


@family
def two_branches(random: Random) -> Problem:
    a = between(random, -1.5, 1.5)
    b, c = between(random, -0.8, 0.8), between(random, -0.8, 0.8)
    value = math.exp(b * b / 2) * normal_tail(b - a) + math.exp(c * c / 2) * normal_tail(a - c)
    spread = math.exp(4 * abs(b)) + math.exp(4 * abs(c))
    expr = f"if(x<{a},exp({b}*x),exp({c}*x))"
    return formula(expr, value, spread, rate=1, share=normal_tail(abs(a)))


@family
def orthant(random: Random) -> Problem:
    corner = [between(random, -1.5, 0.7) for _ in range(dimension(random, 2, 6))]
    expr = "&&".join(f"x[{j}]>{a}" for j, a in enumerate(corner, 1))
    return event(expr, math.prod(map(normal_tail, corner)), dim=len(corner))


@family
def sum_of_steps(random: Random) -> Problem:
    dim, a = dimension(random), between(random, -1.5, 1.5)
    p = normal_tail(a)
    value = p * math.fsum(1 / j**2 for j in range(1, dim + 1))
    return formula(f"sum(j,(x[j]>{a})/j^2)", value, 2, dim=dim, rate=1, share=min(p, 1 - p))


@family
def half_space(random: Random) -> Problem:
    dim, a = dimension(random), between(random, -2, 2)
    return event(f"{ridge(random, dim)}>{a}", normal_tail(a), dim=dim)


@family
def slab(random: Random) -> Problem:
    dim, a, width = dimension(random), between(random, -1, 1), log_between(random, 0.03, 1.5)
    p = normal_tail(a - width) - normal_tail(a + width)
    return event(f"abs({ridge(random, dim)}-{a})<{width}", p, dim=dim)


@family
def ball(random: Random) -> Problem:
    dim = random.choice((2, 4, 6, 10, 30))
    square = short(dim + random.uniform(-0.8, 2) * math.sqrt(2 * dim))
    terms = ((square / 2) ** k / math.factorial(k) for k in range(dim // 2))
    return event(f"sum(j,x[j]^2)>{square}", math.exp(-square / 2) * math.fsum(terms), dim=dim)


@family
def cut_cube(random: Random) -> Problem:
    dim = dimension(random, 2, 8)
    a = short(dim / 2 + random.uniform(-1.8, 1.8) * math.sqrt(dim / 12))
    terms = ((-1) ** k * math.comb(dim, k) * (Fraction(a) - k) ** dim for k in range(int(a) + 1))
    return event(f"sum(j,x[j])<{a}", float(sum(terms) / math.factorial(dim)), "uniform", dim)


@family
def genz_discontinuous(random: Random) -> Problem:
    dim, c = dimension(random, 2, 20), between(random, 0.3, 2)
    a, b = between(random, 0.2, 0.9), between(random, 0.2, 0.9)
    ends = [a, b] + [1] * (dim - 2)

    def moment(power: int) -> float:
        slopes = (power * c / j for j in range(1, dim + 1))
        return math.prod(math.expm1(s * end) / s for s, end in zip(slopes, ends, strict=True))

    expr = f"if(x[1]<{a}&&x[2]<{b},exp({c}*sum(j,x[j]/j)),0)"
    return formula(expr, moment(1), math.sqrt(moment(2)), "uniform", dim, share=a * b)


@family
def jump_across_smooth(random: Random) -> Problem:
    dim, a, b = dimension(random), between(random, -1.5, 1.5), between(random, 0.1, 0.7)
    height = signed(random, 1e-5, 1)
    expr = f"exp({b}*x[1])+{height}*({ridge(random, dim)}>{a})"
    value = math.exp(b * b / 2) + height * normal_tail(a)
    spread = math.exp(b * b) + abs(height)
    return formula(expr, value, spread, dim=dim, share=normal_tail(abs(a)), hidden=True)
