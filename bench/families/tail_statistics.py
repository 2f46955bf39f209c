"""Quantiles and probabilities of outputs whose distribution functions are known."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from statistics import NormalDist

from .draws import between, dimension, log_between, normal_density, normal_tail, ridge, short
from .problem import Integral, Problem, analysis, family


@dataclass(frozen=True)
class Output:
    """A formula, and the probability that it is above a number from `low` to `high`."""

    expr: str
    dim: int
    above: Callable[[float], float]
    low: float
    high: float
    weight: str = "normal"

    def level(self, tail: float) -> float:
        low, high = self.low, self.high
        for _ in range(200):
            middle = (low + high) / 2
            low, high = (middle, high) if self.above(middle) > tail else (low, middle)
        return high


def of_ridge(random: Random) -> Output:
    """A rising function of one direction, which may have a kink that few points pass."""
    dim, s = dimension(random, 1), between(random, 0.2, 1)
    z, bend = ridge(random, dim), between(random, 0, 3)
    shapes: list[tuple[str, Callable[[float], float], float, float]] = [
        (f"3+{z}", lambda t: t - 3, -10, 20),
        (f"exp({s}*{z})", lambda t: math.log(t) / s, 1e-9, 1e9),
        (f"2+atan({s}*{z})", lambda t: math.tan(t - 2) / s, 0.44, 3.56),
        (f"{z}+4*max({z}-{bend},0)", lambda t: min(t, (t + 4 * bend) / 5), -10, 100),
    ]
    expr, score, low, high = random.choice(shapes)
    return Output(expr, dim, lambda t: normal_tail(score(t)), low, high)


def of_maximum(random: Random) -> Output:
    """Each variable has a region of its own, with a slope of its own."""
    count = random.randint(2, 6)
    dim = count + random.choice((0, 0, 4, 14))
    parts = [(log_between(random, 0.5, 2), between(random, -0.5, 0.5)) for _ in range(count)]
    expr = "max(" + ",".join(f"{a}*x[{j + 1}]+{b}" for j, (a, b) in enumerate(parts)) + ")"

    def above(t: float) -> float:
        return -math.expm1(
            sum(math.log1p(-min(normal_tail((t - b) / a), 1 - 1e-16)) for a, b in parts)
        )

    return Output(expr, dim, above, -10, 30)


def of_minimum(random: Random) -> Output:
    count = random.randint(2, 4)
    expr = f"min_over(j,1,{count},x[j])+5"
    return Output(
        expr, count + random.choice((0, 5)), lambda t: normal_tail(t - 5) ** count, -5, 15
    )


def of_gamma_sum(random: Random) -> Output:
    """A sum of exponentials or of squares, from above or from below."""
    shape = random.choice((1, 2, 3, 5, 10, 20))

    def tail(t: float, upper: bool) -> float:
        counts = range(shape) if upper else range(shape, shape + 400)
        return math.fsum(math.exp(k * math.log(t) - t - math.lgamma(k + 1)) for k in counts)

    expr, dim, weight = random.choice(
        (("sum(j,x[j])", shape, "exponential(rate=1)"), ("sum(j,x[j]^2)/2", 2 * shape, "normal"))
    )
    if shape > 1 and random.random() < 0.5:
        return Output(f"-{expr}", dim, lambda t: tail(-t, False), -100, -1e-12, weight)
    return Output(expr, dim, lambda t: tail(t, True), 1e-9, 200, weight)


def of_parabola(random: Random) -> Output:
    bend = between(random, -0.3, 0.3)

    def above(t: float) -> float:
        nodes = (k / 16 for k in range(-240, 241))
        return math.fsum(normal_density(y) * normal_tail(t - bend * y * y) / 16 for y in nodes)

    return Output(f"(x[1]+x[2])/sqrt(2)+{bend}*(x[1]-x[2])^2/2", 2, above, -30, 60)


def of_two_sides(random: Random) -> Output:
    dim = dimension(random, 1, 20)
    return Output(f"abs({ridge(random, dim)})", dim, lambda t: 2 * normal_tail(t), 0, 20)


SHAPES = (of_ridge, of_ridge, of_maximum, of_minimum, of_gamma_sum, of_parabola, of_two_sides)


def share_of(output: Output, tail: float) -> float:
    """It takes about 200 over this many calls to find a tail by a search."""
    return 0.25 if tail >= 0.25 else 0.2 if output.dim <= 6 else 0.02


def probability_of(output: Output, tail: float, afterwards: bool = False) -> Problem:
    level = short(output.level(tail), 6)
    truth = output.above(level)
    event = f"f > {level!r}"
    words = ("--expr", output.expr, "--dim", str(output.dim), "--weight", output.weight)
    answer = Integral(truth, 3 * truth, f"probability({event})")
    share = min(tail, 0.25) if afterwards else share_of(output, tail)
    return analysis(words, ("--probability", event), [answer], output.dim, share, afterwards)


def quantile_of(output: Output, tail: float, afterwards: bool = False) -> Problem:
    probability = 1 - float(f"{tail:.1g}")
    tail = 1 - probability
    truth = output.level(tail)
    words = ("--expr", output.expr, "--dim", str(output.dim), "--weight", output.weight)
    answer = Integral(truth, 3 * (output.level(tail / 2) - truth), f"quantile(f,{probability!r})")
    share = min(tail, 0.25) if afterwards else share_of(output, tail)
    return analysis(
        words, ("--quantile", repr(probability)), [answer], output.dim, share, afterwards
    )


def rare(random: Random) -> float:
    return log_between(random, 1e-9, 1e-2)


def likely(random: Random) -> float:
    return log_between(random, 5e-3, 0.5)


@family
def failure_of_ridge(random: Random) -> Problem:
    return probability_of(of_ridge(random), rare(random))


@family
def failure_in_series(random: Random) -> Problem:
    return probability_of(
        random.choice((of_maximum, of_maximum, of_two_sides))(random), rare(random)
    )


@family
def failure_beside_a_curve(random: Random) -> Problem:
    return probability_of(
        random.choice((of_minimum, of_gamma_sum, of_parabola))(random), rare(random)
    )


@family
def failure_without_a_hint(random: Random) -> Problem:
    """The output is only 0 or 1."""
    dim, level = dimension(random, 1, 8), between(random, 1, 4.5)
    words = ("--expr", f"{ridge(random, dim)}>{level}", "--dim", str(dim))
    answer = Integral(normal_tail(level), 3 * normal_tail(level), "probability(f > 0.5)")
    return analysis(words, ("--probability", "f > 0.5"), [answer], dim, 0.02)


@family
def distribution_function(random: Random) -> Problem:
    return probability_of(random.choice(SHAPES)(random), likely(random))


@family
def probability_afterwards(random: Random) -> Problem:
    return probability_of(random.choice(SHAPES)(random), likely(random), True)


@family
def likely_quantile(random: Random) -> Problem:
    return quantile_of(random.choice(SHAPES)(random), likely(random))


@family
def far_quantile(random: Random) -> Problem:
    return quantile_of(random.choice(SHAPES)(random), log_between(random, 1e-6, 1e-2))


@family
def quantile_afterwards(random: Random) -> Problem:
    return quantile_of(random.choice(SHAPES)(random), likely(random), True)


@family
def moments_beside_a_failure(random: Random) -> Problem:
    """A linear model that gets steep past a stop, which few plain points reach but an aim does."""
    dim, stop, slope = (
        random.choice((2, 3, 6)),
        between(random, 2, 3.6),
        log_between(random, 5, 200),
    )
    beyond, density = normal_tail(stop), normal_density(stop)
    mean = density - stop * beyond
    square = (1 + stop * stop) * beyond - stop * density
    with_slope = 1 + 2 * slope * beyond + slope**2 * (square - mean * mean)
    variance = with_slope + 0.25
    spread = math.sqrt(variance)
    words = ("--expr", f"10+x[1]+x[2]/2+{slope}*max(x[1]-{stop},0)", "--dim", str(dim))
    level = short(10 + stop + (1 + slope) * between(random, 0.1, 0.8))
    asked: tuple[str, ...] = ("--probability", f"f > {level!r}", "--variance", "--sensitivity")
    answers = [
        Integral(10 + slope * mean, spread, "f"),
        Integral(variance, 10 * variance, "variance(f)"),
        Integral(with_slope / variance, 1, "sobol(f,x[1])"),
    ]
    if random.random() < 0.5:
        asked, answers = asked[:2], answers[:1]
    return analysis(words, asked, answers, dim, beyond)


@family
def quantile_of_whole_numbers(random: Random) -> Problem:
    dim, scale = dimension(random, 1, 8), between(random, 0.5, 5)
    probability = random.choice((0.3, 0.5, 0.9, 0.99))
    truth = math.floor(20.3 + scale * NormalDist().inv_cdf(probability))
    words = ("--expr", f"floor(20.3+{scale}*{ridge(random, dim)})", "--dim", str(dim))
    # An interval may have to span a step, which no number of points makes smaller.
    answer = Integral(truth, 100, f"quantile(f,{probability})")
    return analysis(words, ("--quantile", str(probability)), [answer], dim, 0.2)
