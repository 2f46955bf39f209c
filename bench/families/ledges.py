"""A step that holds a tiny share of the range, on a background that is easy to integrate."""

import math
from random import Random

from .draws import (
    between,
    dimension,
    log_between,
    normal_tail,
    normal_threshold,
    ridge,
    short,
    signed,
)
from .problem import Problem, family, formula


@family
def ledge_at_an_end(random: Random) -> Problem:
    b, c = between(random, 0.2, 1), between(random, 1.3, 2)
    share = log_between(random, 4e-5, 1e-2)
    inner, outer = short(1 - share, 8), between(random, 1.7, 2.3)
    value = math.exp(b) * -math.expm1(b * (inner - 1)) / b
    value += math.exp(c) * math.expm1(c * (outer - 1)) / c
    width, spread = outer - inner, math.exp(c * outer)
    if random.random() < 0.5:
        expr, weight = f"if(x<1,exp({b}*x),exp({c}*x))", f"uniform({inner},{outer})"
    else:
        expr, weight = f"if(x>-1,exp(-{b}*x),exp(-{c}*x))", f"uniform({-outer},{-inner})"
    return formula(expr, value / width, spread, weight, rate=1, share=share / width, hidden=True)


@family
def ledge_in_a_tail(random: Random) -> Problem:
    a, height = normal_threshold(log_between(random, 4e-5, 1e-2)), signed(random, 0.1, 10)
    background, mean = random.choice((("1+x", 1), ("x^2", 1), ("cos(x)", math.exp(-0.5))))
    expr = f"{background}+{height}*({random.choice(('x', '-x'))}>{a})"
    share = normal_tail(a)
    return formula(expr, mean + height * share, 30 + abs(height), rate=1, share=share, hidden=True)


@family
def ledge_inside(random: Random) -> Problem:
    a, height = between(random, 0.1, 0.85), signed(random, 0.1, 10)
    b = short(a + log_between(random, 1e-3, 3e-2), 6)
    expr, value = f"exp(x)+{height}*(x>{a}&&x<{b})", math.e - 1 + height * (b - a)
    return formula(expr, value, 2 + 2 * abs(height), "uniform", rate=1, share=b - a, hidden=True)


@family
def ledge_across_axes(random: Random) -> Problem:
    dim, height = dimension(random, 2, 20), signed(random, 0.1, 10)
    a = normal_threshold(log_between(random, 3e-4, 2e-2))
    share = normal_tail(a)
    expr = f"2+sum(j,x[j]/j^2)+{height}*({ridge(random, dim)}>{a})"
    spread = 1.1 + abs(height) * math.sqrt(share)
    return formula(expr, 2 + height * share, spread, dim=dim, share=share, hidden=True)
