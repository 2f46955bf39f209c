"""Every kind of weight against closed forms."""

import math

import pytest
from inputs import assert_close

PI = math.pi


@pytest.mark.parametrize("transform", ["auto", "mobius", "inverse-cdf"])
@pytest.mark.parametrize(
    ("option", "weight", "expr", "exact"),
    [
        ("--weight", "normal(1, sqrt(2))", "cos(x)", math.cos(1) / math.e),
        ("--weight", "logistic(1,0.5)", "cos(x)", math.cos(1) * (PI / 2) / math.sinh(PI / 2)),
        ("--weight", "student(5)", "abs(x)", 4 * math.sqrt(5) / (3 * PI)),
        ("--weight", "student(3,2,0.5)", "1/(3 + 4*(x-2)^2)", 1 / 4),
        ("--weight", "cauchy(0,2)", "1/(1 + x^2)", 1 / 3),
        ("--weight", "uniform(-1,pi)", "exp(x)", (math.exp(PI) - math.exp(-1)) / (PI + 1)),
        ("--weight-expr", "exp(-x^4)", "x^2", math.gamma(0.75) / 2),
        ("--weight-expr", "exp(-(x-1000)^2)", "x", 1000 * math.sqrt(PI)),
        ("--weight-expr", "if(x > 0, x^2*exp(-x), 0)", "x", 6),
    ],
)
def test_one_variable(mobiq, option, weight, expr, exact, transform):
    words = [option, weight, "--expr", expr, "--transform", transform]
    assert_close(mobiq.output(*words), exact, 1e-4)


def test_one_weight_for_each_variable(mobiq):
    weights = "normal(2,3), logistic, student(9), uniform(0,6), expr(exp(-x^2))"
    words = [word for j in range(1, 6) for word in ("--expr", f"x[{j}]^2")]
    outputs = mobiq.json("run", "--weight", weights, *words)["outputs"]
    for output, square in zip(outputs, [13, PI**2 / 3, 9 / 7, 12, 0.5], strict=True):
        assert_close(output, square * math.sqrt(PI), 1e-3)


def test_weight_formula_serves_every_variable_with_its_mass(mobiq):
    output = mobiq.output("--weight-expr", "exp(-x^2)", "--expr", "cos(x[1] + x[2] + x[3])")
    assert_close(output, PI**1.5 * math.exp(-0.75), 1e-5)


def test_weight_without_finite_mass(mobiq):
    assert_close(mobiq.output("--weight-expr", "1", "--expr", "exp(-x^2)"), math.sqrt(PI), 1e-12)


def test_interval_includes_the_mass_that_hides_at_a_pole(mobiq):
    words = ["--weight-expr", "if(abs(x) < 1, 1/sqrt(1 - x^2), 0)", "--transform", "inverse-cdf"]
    low, high = mobiq.output(*words, "--expr", "1 + x/1e9")["interval"]
    assert low < PI < high < low + 1e-10


@pytest.mark.parametrize(
    ("weight", "exact"),
    [
        ("if(x > 0, x^-0.95*exp(-x)/gamma(0.05), 0)", 0.05),
        ("if(x > 0, x^-0.99*exp(-x)/gamma(0.01), 0)", 0.01),
        (
            "if(x > 0 && x < 1, x^-0.7*(1-x)^-0.8, 0)",
            math.gamma(1.3) * math.gamma(0.2) / math.gamma(1.5),
        ),
        ("abs(x-1)^-0.5*exp(-(x-1)^2)", math.gamma(0.25)),
        ("if(x > 0, exp(-x/1e12), 0)", 1e24),
        ("if(x > 0, exp(-x/1e-15), 0)", 1e-30),
        ("exp(-((x-1e6)/1e3)^2)", 1e9 * math.sqrt(PI)),
        ("x > 1000 && x < 1000.125", 1000.0625 / 8),
    ],
)
def test_first_moment_of_a_weight_with_a_pole_or_a_far_scale(mobiq, weight, exact):
    output = mobiq.output("--weight-expr", weight, "--expr", "x")
    low, high = output["interval"]
    assert abs((low + high) / 2 - exact) < 2 * (high - low) < 1e-2 * exact
