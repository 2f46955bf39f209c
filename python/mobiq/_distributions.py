"""Frozen distributions of scipy.stats, in mobiq's words."""

import math
from collections.abc import Callable
from typing import Any

from .errors import InputError

# Each takes SciPy's loc and scale, and then its shapes.
ANYWHERE: dict[str, Callable[..., str]] = {
    "norm": lambda m, s: f"normal({m},{s})",
    "truncnorm": lambda m, s, a, b: f"normal({m},{s}{ends(m + a * s, m + b * s)})",
    "halfnorm": lambda m, s: f"normal({m},{s},low={m})",
    "uniform": lambda m, s: f"uniform({m},{m + s})",
    "logistic": lambda m, s: f"logistic({m},{s})",
    "cauchy": lambda m, s: f"cauchy({m},{s})",
    "t": lambda m, s, df: f"student({df},{m},{s})",
    "gumbel_r": lambda m, s: f"gumbel(location={m},scale={s})",
    "beta": lambda m, s, a, b: f"beta({a},{b},low={m},high={m + s})",
    "arcsine": lambda m, s: f"beta(0.5,0.5,low={m},high={m + s})",
    "triang": lambda m, s, c: f"triangular({m},{m + c * s},{m + s})",
}
# These must have loc=0.
FROM_ZERO: dict[str, Callable[..., str]] = {
    "lognorm": lambda s, shape: f"lognormal(log_mean={math.log(s)},log_sd={shape})",
    "gamma": lambda s, a: f"gamma(shape={a},scale={s})",
    "erlang": lambda s, a: f"gamma(shape={a},scale={s})",
    "chi2": lambda s, df: f"gamma(shape={df / 2},scale={2 * s})",
    "expon": lambda s: f"exponential(mean={s})",
    "truncexpon": lambda s, b: f"exponential(mean={s},high={b * s})",
    "weibull_min": lambda s, c: f"weibull(shape={c},scale={s})",
    "rayleigh": lambda s: f"weibull(shape=2,scale={s * math.sqrt(2)})",
    "loguniform": lambda s, a, b: f"loguniform({a * s},{b * s})",
    "reciprocal": lambda s, a, b: f"loguniform({a * s},{b * s})",
}


def ends(low: float, high: float) -> str:
    return "".join(f",{end}={x}" for end, x in (("low", low), ("high", high)) if math.isfinite(x))


def distribution_text(given: Any) -> str:
    if isinstance(given, str):
        return given
    if not hasattr(given, "dist") or not hasattr(given, "kwds"):
        raise InputError(
            f"{given!r} is no distribution; give text such as 'normal(0,1)', or a frozen one of "
            "scipy.stats with its parameters, such as norm(0, 1)"
        )
    name = given.dist.name
    shapes = (given.dist.shapes or "").replace(",", " ").split()
    named = {"loc": 0, "scale": 1} | dict(zip([*shapes, "loc", "scale"], given.args, strict=False))
    try:
        loc, scale, *rest = (float((named | given.kwds)[key]) for key in ["loc", "scale", *shapes])
    except TypeError:
        raise InputError(f"SciPy's {name} has arrays as parameters; give one for each") from None
    if not scale > 0:
        raise InputError(f"SciPy's {name} has the scale {scale}; make it positive")
    if name in ANYWHERE:
        return ANYWHERE[name](loc, scale, *rest)
    if name not in FROM_ZERO:
        raise InputError(
            f"mobiq lacks SciPy's {name}; take a uniform variable, and call its ppf in your "
            f"function. It has {', '.join(sorted(ANYWHERE | FROM_ZERO))}"
        )
    if loc != 0:
        raise InputError(f"mobiq's {name} starts at 0; drop loc, and add {loc} in your function")
    return FROM_ZERO[name](scale, *rest)
