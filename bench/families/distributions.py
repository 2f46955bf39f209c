"""Means under the distributions that engineers state, truncated and dependent ones too."""

import math
from random import Random

from .draws import between, log_between, normal_density, normal_tail, short
from .problem import Problem, formula, smooth_family


def with_moments(random: Random) -> tuple[str, float, float]:
    """A weight, its mean and its deviation."""
    mean = log_between(random, 0.01, 1000)
    sd = short(mean * log_between(random, 0.02, 0.6))
    a, b = log_between(random, 0.3, 8), log_between(random, 0.3, 8)
    end = short(mean * (1 + a))
    mode = short(mean + (end - mean) * between(random, 0.1, 0.9))
    log_mean = (end - mean) / math.log(end / mean)
    corners = mean**2 + mode**2 + end**2 - mean * mode - mean * end - mode * end
    names = ("lognormal", "gamma", "weibull", "gumbel")
    return random.choice(
        [
            *((f"{name}(mean={mean},sd={sd})", mean, sd) for name in names),
            (f"exponential(mean={mean})", mean, mean),
            (f"gamma(shape={a},rate={b})", a / b, math.sqrt(a) / b),
            (f"beta({a},{b})", a / (a + b), math.sqrt(a * b / (a + b + 1)) / (a + b)),
            (f"triangular({mean},{mode},{end})", (mean + mode + end) / 3, math.sqrt(corners / 18)),
            (
                f"loguniform({mean},{end})",
                log_mean,
                math.sqrt(log_mean * ((mean + end) / 2 - log_mean)),
            ),
        ]
    )


@smooth_family
def product_of_named(random: Random) -> Problem:
    weights, means, deviations = zip(
        *(with_moments(random) for _ in range(random.randint(1, 4))), strict=True
    )
    value = math.prod(means)
    square = math.prod(m * m + s * s for m, s in zip(means, deviations, strict=True))
    return formula(
        "prod(j,x[j])", value, math.sqrt(square - value**2), ",".join(weights), len(weights)
    )


@smooth_family
def truncated_normal(random: Random) -> Problem:
    low, rate = between(random, -3, 4), between(random, -0.8, 0.8)
    high = random.choice((math.inf, short(low + log_between(random, 0.1, 6))))

    def mean_of_exp(t: float) -> float:
        moved = normal_tail(low - t) - normal_tail(high - t)
        return (
            moved / (normal_tail(low) - normal_tail(high)) * normal_density(0) / normal_density(t)
        )

    value = mean_of_exp(rate)
    spread = math.sqrt(max(mean_of_exp(2 * rate) - value**2, 0))
    # The differences of tails lose digits on a narrow range.
    return formula(
        f"exp({rate}*x)", value, spread, f"normal(low={low},high={high})", truth_error=1e-12
    )
