"""Random parameters. They are short, and print as exactly the numbers that the truth uses."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from statistics import NormalDist


def short(number: float, digits: int = 4) -> float:
    return float(f"{number:.{digits}g}")


def between(random: Random, low: float, high: float) -> float:
    return short(random.uniform(low, high))


def log_between(random: Random, low: float, high: float) -> float:
    return short(low * (high / low) ** random.random())


def signed(random: Random, low: float, high: float) -> float:
    return random.choice((-1, 1)) * log_between(random, low, high)


def dimension(random: Random, low: int = 2, high: int = 100) -> int:
    return random.choice([d for d in (1, 2, 3, 4, 5, 6, 8, 12, 20, 50, 100) if low <= d <= high])


def normal_tail(x: float) -> float:
    return math.erfc(x / math.sqrt(2)) / 2


def normal_density(x: float) -> float:
    return math.exp(-x * x / 2) / math.sqrt(2 * math.pi)


def normal_excess(x: float) -> float:
    """The mean of max(Z - x, 0)."""
    return normal_density(x) - x * normal_tail(x)


def normal_threshold(tail: float) -> float:
    return short(-NormalDist().inv_cdf(tail))


@dataclass(frozen=True)
class Law:
    """A named weight: the probability above x, and an x with about a given probability above it."""

    weight: str
    tail: Callable[[float], float]
    threshold: Callable[[float], float]


def law(random: Random) -> Law:
    centre, scale = between(random, -2, 2), log_between(random, 0.3, 3)
    name = random.choice(("normal", "normal", "logistic", "cauchy", "uniform"))
    if name == "uniform":
        end = short(centre + scale)
        return Law(
            f"uniform({centre},{end})",
            lambda x: (end - x) / (end - centre),
            lambda p: short(end - p * (end - centre), 6),
        )
    standard: dict[str, tuple[Callable[[float], float], Callable[[float], float]]] = {
        "normal": (normal_tail, normal_threshold),
        "logistic": (lambda z: 1 / (1 + math.exp(z)), lambda p: math.log(1 / p - 1)),
        "cauchy": (lambda z: math.atan2(1, z) / math.pi, lambda p: 1 / math.tan(math.pi * p)),
    }
    tail, threshold = standard[name]
    return Law(
        f"{name}({centre},{scale})",
        lambda x: tail((x - centre) / scale),
        lambda p: short(centre + scale * threshold(p), 6),
    )


def ridge(random: Random, dim: int) -> str:
    """A formula for a standard normal variable that lies across the axes of `dim` others."""
    decay = random.choice((0, 0.5, 1, 2))
    norm = math.sqrt(math.fsum(j ** (-2 * decay) for j in range(1, dim + 1)))
    return f"(sum(j,x[j]/j^{decay})/{norm})"
