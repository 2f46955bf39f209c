"""What a family draws: a problem, and what the mathematics says about it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Any


@dataclass(frozen=True)
class Integral:
    """One output. Its value is NaN if it diverges.

    A plain method has an error of at most about spread / n^rate with n points. For rate 1/2 the
    spread bounds the standard deviation, and for rate 1 the variation. It is infinite exactly when
    the variance is.
    """

    value: float
    spread: float
    # A problem that names its outputs is judged on those alone.
    name: str | None = None


@dataclass(frozen=True)
class Problem:
    """A model and its weights, without any choice of points or tolerance."""

    words: tuple[str, ...]
    integrals: tuple[Integral, ...]
    dim: int = 1
    rate: float = 0.5
    # The probability of the smallest region that matters.
    share: float = 1.0
    # Nothing outside that region betrays it, so it is only fair to allow the points to find it.
    hidden: bool = False
    # The model's own error, from rounding or from its finest level, which no points can lower.
    model_error: float = 0.0
    # The time of an evaluation, in that of one variable of a formula.
    overhead: int = 4
    multilevel: bool = False
    # The relative error of the values, if that is more than rounding.
    truth_error: float = 0.0
    # The run keeps its samples, and is then resumed with these words.
    afterwards: tuple[str, ...] = ()

    @property
    def diverges(self) -> bool:
        return any(math.isnan(integral.value) for integral in self.integrals)

    @property
    def finite_variance(self) -> bool:
        return all(math.isfinite(integral.spread) for integral in self.integrals)


Draw = Callable[[Random], Problem]


@dataclass(frozen=True)
class Family:
    draw: Draw
    smooth: bool


FAMILIES: dict[str, Family] = {}


def family(draw: Draw) -> Draw:
    FAMILIES[draw.__name__] = Family(draw, smooth=False)
    return draw


def smooth_family(draw: Draw) -> Draw:
    FAMILIES[draw.__name__] = Family(draw, smooth=True)
    return draw


def formula(
    expr: str, value: float, spread: float, weight: str = "normal", dim: int = 1, **facts: Any
) -> Problem:
    words = ("--expr", expr, "--weight", weight, "--dim", str(dim))
    return Problem(words, (Integral(value, spread),), dim, **facts)


def event(
    expr: str, probability: float, weight: str = "normal", dim: int = 1, **facts: Any
) -> Problem:
    """An indicator, at the rate of Monte Carlo."""
    facts.setdefault("share", min(probability, 1 - probability))
    spread = math.sqrt(probability * (1 - probability))
    return formula(expr, probability, spread, weight, dim, **facts)


def analysis(
    words: tuple[str, ...],
    asked: tuple[str, ...],
    answers: list[Integral],
    dim: int,
    share: float,
    afterwards: bool = False,
) -> Problem:
    """A model, and the words that ask for statistics of it at the start or afterwards."""
    # An analysis does far more with each point than sum it.
    overhead = 200
    start = (*words, "--keep-samples") if afterwards else (*words, *asked)
    return Problem(start, tuple(answers), dim, share=share, overhead=overhead, truth_error=1e-12,
                   afterwards=asked if afterwards else ())  # fmt: skip


def divergent(expr: str, weight: str) -> Problem:
    return formula(expr, math.nan, math.inf, weight)
