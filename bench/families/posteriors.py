"""Posteriors that are up to 100 times narrower than their priors, with known means and evidence."""

import math
from collections.abc import Callable
from random import Random

from .draws import between, dimension, log_between, normal_density, ridge
from .problem import Integral, Problem, analysis, family


def posterior(log_likelihood: str, output: str, dim: int, truths: tuple[float, float, float],
              weight: str = "normal", share: float = 0.2) -> Problem:  # fmt: skip
    """`truths` are the log evidence, and the output's posterior mean and deviation."""
    evidence, mean, deviation = truths
    words = ("--expr", log_likelihood, "--expr", output, "--dim", str(dim), "--weight", weight)
    # A relative tolerance applies to the evidence, and not to its logarithm.
    answers = [Integral(evidence, 3 * max(abs(evidence), 1), "log_evidence"),
               Integral(mean, 3 * deviation, "posterior(f2)")]  # fmt: skip
    return analysis(words, ("--log-likelihood", "f1"), answers, dim, share)


def on_a_line(
    likelihood: Callable[[float], float], output: Callable[[float], float]
) -> tuple[float, float, float]:
    """For one standard normal variable, by the trapezoidal rule."""
    step = 1 / 1024
    nodes = [k * step for k in range(-9 * 1024, 9 * 1024)]
    weights = [normal_density(x) * likelihood(x) * step for x in nodes]
    evidence = math.fsum(weights)
    mean, square = (
        math.fsum(w * output(x) ** power for w, x in zip(weights, nodes, strict=True)) / evidence
        for power in (1, 2)
    )
    return math.log(evidence), mean, math.sqrt(square - mean**2)


def measured(value: float, noise: float) -> tuple[float, float, float]:
    """Of a standard normal, by the likelihood exp(-(x - value)² / 2 noise²)."""
    total = 1 + noise**2
    return (
        math.log(noise**2 / total) / 2 - value**2 / total / 2,
        value / total,
        noise / math.sqrt(total),
    )


@family
def posterior_along_a_ridge(random: Random) -> Problem:
    dim, value, noise = (
        dimension(random, 1, 20),
        between(random, 0.5, 4),
        log_between(random, 0.01, 1),
    )
    z, offset = ridge(random, dim), random.choice((0, -2000))
    evidence, mean, deviation = measured(value, noise)
    misfit = f"{offset}-(({z}-{value})/{noise})^2/2"
    return posterior(
        misfit, z, dim, (evidence + offset, mean, deviation), share=0.2 if dim <= 6 else 0.02
    )


@family
def posterior_of_rates(random: Random) -> Problem:
    """Poisson counts, with gamma priors."""
    dim, shape, time = (
        random.randint(1, 4),
        log_between(random, 0.7, 3),
        log_between(random, 1, 3000),
    )
    counts = [round(time * log_between(random, 0.2, 4)) for _ in range(dim)]
    likelihood = "+".join(f"{k}*log(x[{j + 1}])-{time}*x[{j + 1}]" for j, k in enumerate(counts))
    evidence = sum(
        math.lgamma(shape + k) - math.lgamma(shape) - (shape + k) * math.log1p(time) for k in counts
    )
    truths = evidence, (shape + counts[0]) / (1 + time), math.sqrt(shape + counts[0]) / (1 + time)
    return posterior(likelihood, "x[1]", dim, truths, f"gamma(shape={shape},rate=1)")


@family
def posterior_with_two_modes(random: Random) -> Problem:
    dim, shift = dimension(random, 1, 5), between(random, 0.05, 0.6)
    value, noise = between(random, 0.5, 3), log_between(random, 0.03, 0.5)
    truths = on_a_line(
        lambda x: math.exp(-((((x - shift) ** 2 - value) / noise) ** 2) / 2), lambda x: 3 + x
    )
    z = ridge(random, dim)
    return posterior(f"-((({z}-{shift})^2-{value})/{noise})^2/2", f"3+{z}", dim, truths)


@family
def posterior_along_a_curve(random: Random) -> Problem:
    bend, value, noise = (
        between(random, 0.1, 1),
        between(random, -1, 2),
        log_between(random, 0.02, 0.5),
    )
    truths = on_a_line(
        lambda x: math.exp(measured(value - bend * x * x, noise)[0]), lambda x: x * x
    )
    return posterior(
        f"-((x[2]+{bend}*x[1]^2-{value})/{noise})^2/2", "x[1]^2", 2, truths, share=0.02
    )


@family
def posterior_with_outliers(random: Random) -> Problem:
    """A Student likelihood, whose posterior has a narrow peak on wide shoulders."""
    dim, value, noise = (
        dimension(random, 1, 5),
        between(random, 0.5, 3),
        log_between(random, 0.01, 0.5),
    )
    truths = on_a_line(lambda x: (1 + ((x - value) / noise) ** 2 / 3) ** -2, lambda x: x)
    return posterior(f"-2*log1p(((x[1]-{value})/{noise})^2/3)", "x[1]", dim, truths)
