"""Weights with heavy tails or poles, and plain integrals far from scale 1 and centre 0."""

import math
from random import Random

from .draws import between, dimension, log_between, short, signed
from .problem import Problem, divergent, family, formula, smooth_family


def student_moment(freedom: float, p: float) -> float:
    """The mean of |x|^p."""
    if p >= freedom:
        return math.inf
    gammas = math.gamma((p + 1) / 2) * math.gamma((freedom - p) / 2) / math.gamma(freedom / 2)
    return freedom ** (p / 2) * gammas / math.sqrt(math.pi)


@smooth_family
def student_squares(random: Random) -> Problem:
    dim, freedom = dimension(random, 1, 12), between(random, 4.5, 12)
    value = freedom / (freedom - 2) * math.fsum(1 / j**2 for j in range(1, dim + 1))
    spread = 1.05 * math.sqrt(student_moment(freedom, 4))
    return formula("sum(j,(x[j]/j)^2)", value, spread, f"student({freedom})", dim)


@family
def student_without_variance(random: Random) -> Problem:
    freedom = between(random, 1, 4)
    p = short(freedom * random.uniform(0.55, 0.9))
    return formula(f"abs(x)^{p}", student_moment(freedom, p), math.inf, f"student({freedom})")


@smooth_family
def cauchy_bounded(random: Random) -> Problem:
    dim, scale = dimension(random, 1, 6), log_between(random, 0.1, 10)
    value = math.prod(j / (j + scale) for j in range(1, dim + 1))
    expr, weight = "prod(j,1/(1+(x[j]/j)^2))", f"cauchy(0,{scale})"
    return formula(expr, value, math.sqrt(value), weight, dim, share=value)


@family
def divergent_tail(random: Random) -> Problem:
    freedom = between(random, 1, 3)
    p = random.choice((freedom, short(freedom * random.uniform(1.01, 1.4))))
    return random.choice(
        (
            divergent(f"abs(x)^{p}", f"student({freedom})"),
            divergent(f"exp({between(random, 0.5, 0.6)}*x^2)", "normal"),
            divergent(f"(1+abs(x))^-{random.choice((1, between(random, 0.6, 1)))}", "expr(x>0)"),
        )
    )


@family
def gamma_weight(random: Random) -> Problem:
    shape, c = log_between(random, 0.05, 0.95), between(random, 0.2, 2)
    weight = f"expr(if(x>0,x^({shape}-1)*exp(-x)/gamma({shape}),0))"
    if random.random() < 0.5:
        return formula("x", shape, math.sqrt(shape), weight)
    return formula(f"exp(-{c}*x)", (1 + c) ** -shape, 0.5, weight)


@family
def beta_weight(random: Random) -> Problem:
    a, b, power = between(random, 0.2, 1), between(random, 0.5, 2.5), random.randint(1, 3)

    def moment(k: int) -> float:
        return math.gamma(a + k) * math.gamma(b) / math.gamma(a + b + k)

    weight = f"expr(if(x>0&&x<1,x^({a}-1)*(1-x)^({b}-1),0))"
    return formula(f"x^{power}", moment(power), math.sqrt(moment(0) * moment(2 * power)), weight)


# A plain integral has no variance until a map is chosen. With one of the right centre and scale,
# each of those below has a variation of a few times its value.
def plain(expr: str, value: float, weight: str, share: float = 1) -> Problem:
    return formula(expr, value, 4 * value, f"expr({weight})", rate=1, share=share)


@smooth_family
def far_scale(random: Random) -> Problem:
    scale = log_between(random, 1e-8, 1e8)
    return random.choice(
        (
            plain(f"exp(-abs(x)/{scale})", scale, "x>0"),
            plain(f"exp(-(x/{scale})^2)", scale * math.sqrt(math.pi), "1"),
            plain(f"1/(1+(x/{scale})^2)", scale * math.pi, "1"),
            plain(f"(1+abs(x)/{scale})^-3", scale / 2, "x>0"),
        )
    )


@smooth_family
def far_centre(random: Random) -> Problem:
    scale = log_between(random, 1e-2, 1e3)
    centre = short(scale * signed(random, 3, 1000))
    z, share = f"((x-{centre})/{scale})", scale / abs(centre)
    return random.choice(
        (
            plain(f"exp(-{z}^2)", scale * math.sqrt(math.pi), "1", share),
            plain(f"1/(1+{z}^2)", scale * math.pi, "1", share),
            plain(f"exp(-abs{z})", scale, f"x>{centre}", share),
            plain(f"{z}^2", scale * math.sqrt(math.pi) / 2, f"exp(-{z}^2)"),
        )
    )


@family
def half_line_pole(random: Random) -> Problem:
    p, scale = between(random, 0.1, 0.8), log_between(random, 0.01, 100)
    value = math.gamma(1 - p) * scale ** (1 - p)
    # This bounds the deviation under the exponential weight of that scale.
    spread = math.sqrt(math.gamma(1 - 2 * p)) * scale ** (1 - p) if p < 0.5 else math.inf
    return formula(f"x^-{p}*exp(-x/{scale})", value, spread, "expr(x>0)")
