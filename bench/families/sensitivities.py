"""Variances and Sobol' indices of products, whose factors' moments give them."""

import math
from random import Random

from .draws import between, dimension, log_between, normal_tail, short
from .problem import Integral, Problem, analysis, family, smooth_family

# A formula in X with the mean 1, and its variance.
Factor = tuple[str, float]


def indices_of(
    factors: list[Factor], weight: str, afterwards: bool = False, grouped: int = 0
) -> Problem:
    """The last `grouped` variables are one group."""
    dim = len(factors)
    expr = "*".join(text.replace("X", f"x[{j + 1}]") for j, (text, _) in enumerate(factors))
    squares = {
        f"x[{j + 1}]": 1 + variance for j, (_, variance) in enumerate(factors[: dim - grouped])
    }
    asked = ["--sensitivity", "--variance"]
    if grouped:
        squares["rest"] = math.prod(1 + variance for _, variance in factors[dim - grouped :])
        asked += ["--group", f"rest = x[{dim - grouped + 1}:{dim}]"]
    whole = math.prod(squares.values())
    spread = 6 * math.sqrt(len(squares) + 2)
    answers = [Integral(whole - 1, spread * (whole - 1), "variance(f)")]
    for name, square in squares.items():
        answers.append(Integral((square - 1) / (whole - 1), spread, f"sobol(f,{name})"))
        answers.append(
            Integral((whole - whole / square) / (whole - 1), spread, f"sobol_total(f,{name})")
        )
    words = ("--expr", expr, "--dim", str(dim), "--weight", weight)
    return analysis(words, tuple(asked), answers, dim, 0.2, afterwards)


def lognormal_factors(random: Random, dim: int) -> list[Factor]:
    size = between(random, 0.1, 0.6)
    slopes = [short(size / (j + 1) ** between(random, 0.7, 1.5)) for j in range(dim)]
    return [(f"exp({s}*X-{s}^2/2)", math.expm1(s * s)) for s in slopes]


def kinked_factors(random: Random, dim: int) -> list[Factor]:
    """Those of Sobol's g-function."""
    offsets = [short(log_between(random, 0.1, 3) * j * j) for j in range(dim)]
    return [(f"(abs(4*X-2)+{a})/(1+{a})", 1 / 3 / (1 + a) ** 2) for a in offsets]


def stepped_factors(random: Random, dim: int) -> list[Factor]:
    factors = []
    for j in range(dim):
        level, height = between(random, -1.2, 1.2), short(log_between(random, 0.5, 2) / (j + 1))
        p = normal_tail(level)
        mean = 1 + height * p
        factors.append((f"(1+{height}*(X>{level}))/{mean!r}", height**2 * p * (1 - p) / mean**2))
    return factors


def waving_factors(random: Random, dim: int) -> list[Factor]:
    """No polynomial follows these."""
    heights = [between(random, 0.2, 1) for _ in range(dim)]
    return [(f"(1+{h}*sin(2*pi*{random.randint(10, 40)}*X))", h * h / 2) for h in heights]


def skewed_factor(random: Random) -> tuple[str, float, float]:
    """A distribution that is sampled through its normal score, with its mean and variance."""
    a, b = between(random, 0.4, 1), between(random, 0.4, 4)
    shape = between(random, 0.8, 3)
    first, second = (math.gamma(1 + k / shape) for k in (1, 2))
    return random.choice(
        [
            (f"beta({a},{b})", a / (a + b), a * b / (a + b) ** 2 / (a + b + 1)),
            (f"weibull(shape={shape},scale=1)", first, second - first**2),
            (f"gamma(shape={shape},scale=1)", shape, shape),
            (f"gumbel(mean={b},sd={a})", b, a * a),
        ]
    )


@family
def indices_of_skewed_variables(random: Random) -> Problem:
    """A polynomial in the scores fits these closely at all points, and not beyond them."""
    laws = [skewed_factor(random) for _ in range(random.randint(2, 4))]
    factors = [
        (f"(1+(X-{mean!r})/{(j + 2) * variance**0.5!r})", (j + 2) ** -2)
        for j, (_, mean, variance) in enumerate(laws)
    ]
    return indices_of(factors, ",".join(law for law, *_ in laws))


@smooth_family
def indices_of_lognormal(random: Random) -> Problem:
    return indices_of(lognormal_factors(random, dimension(random, 2, 12)), "normal")


@family
def indices_of_g_function(random: Random) -> Problem:
    return indices_of(kinked_factors(random, dimension(random, 2, 12)), "uniform")


@family
def indices_of_steps(random: Random) -> Problem:
    return indices_of(stepped_factors(random, dimension(random, 2, 6)), "normal")


@family
def indices_of_waves(random: Random) -> Problem:
    return indices_of(waving_factors(random, dimension(random, 2, 5)), "uniform")


@family
def indices_of_a_group(random: Random) -> Problem:
    dim = dimension(random, 8, 50)
    factors = random.choice((lognormal_factors, stepped_factors))(random, dim)
    return indices_of(factors, "normal", grouped=dim - random.randint(1, 3))


@family
def indices_afterwards(random: Random) -> Problem:
    draw, weight = random.choice(
        ((lognormal_factors, "normal"), (kinked_factors, "uniform"), (stepped_factors, "normal"))
    )
    return indices_of(draw(random, dimension(random, 2, 8)), weight, afterwards=True)
