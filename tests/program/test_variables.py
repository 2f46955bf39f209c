"""Named variables, their distributions, and the copula that joins them."""

import math
from pathlib import Path
from statistics import NormalDist

import pytest
from inputs import assert_close
from own_models import python_model

ROOT_2_PI = math.sqrt(2 * math.pi)
# Each has a weight, and the mean of its square.
SQUARES = [
    ("lognormal(mean=120, sd=12)", 120**2 + 12**2),
    ("lognormal(log_mean=1, log_sd=0.5)", math.exp(2.5)),
    ("gamma(shape=0.2, scale=3)", 0.2 * 1.2 * 9),
    ("weibull(shape=0.7, scale=2)", 4 * math.gamma(1 + 2 / 0.7)),
    ("gumbel(mean=3, sd=2)", 13),
    ("exponential(rate=4)", 2 / 16),
    ("beta(0.5, 0.5)", 3 / 8),
    ("beta(2, 5, low=-1, high=1)", 4 * 6 / 56 - 4 * 2 / 7 + 1),
    ("triangular(0, 0, 3)", 1.5),
    ("loguniform(1, 100)", 9999 / 2 / math.log(100)),
    ("normal(0, 1, low=5)", 1 + 5 * math.exp(-12.5) / ROOT_2_PI / (math.erfc(5 / 2**0.5) / 2)),
    ("flat(1, 2)", 7 / 3),
]
PAIR = ("--variable", "a ~ lognormal(log_mean=0, log_sd=0.3)", "--variable", "c ~ uniform(0, 1)",
        "--variable", "b ~ lognormal(log_mean=0, log_sd=0.4)")  # fmt: skip


@pytest.mark.parametrize(("weight", "square"), SQUARES)
def test_moments(mobiq, weight, square):
    assert_close(
        mobiq.output("--variable", f"v ~ {weight}", "--expr", "v^2", "--points", 2048), square, 1e-9
    )


@pytest.mark.parametrize(
    "method",
    [
        ("--transform", "mobius", "--points", 4096),
        ("--transform", "inverse-cdf", "--points", 4096),
        ("--rotation", "on", "--points", 4096),
        ("--control-variate", "on", "--points", 4096),
        ("--budget", 1000, "--smooth"),
    ],
)
def test_every_method_takes_them(mobiq, method):
    weights = "gamma(shape=3,rate=2), beta(2,3), triangular(0,1,4)"
    output = mobiq.output("--weight", weights, "--expr", "x[1]*x[2]^2*x[3]", *method)
    assert_close(output, 1.5 * 0.2 * 5 / 3, 1e-12 if "--smooth" in method else 1e-2)


def test_a_rotation_finds_the_direction_of_a_product_of_lognormals(mobiq):
    job = ("--weight", "lognormal(log_mean=0,log_sd=0.2)", "--dim", 20)
    result = mobiq.json("run", *job, "--expr", "prod(j, x[j]) > 1.5", "--points", 1024)
    assert any(line.startswith("rotation") for line in result["plan_summary"])
    assert_close(result["outputs"][0], NormalDist(0, 0.2 * 20**0.5).cdf(-math.log(1.5)), 1e-2)


def test_a_flat_weight_may_have_no_end(mobiq):
    assert_close(mobiq.output("--weight", "flat(2, inf)", "--expr", "x^-3"), 1 / 8, 1e-9)


def test_the_plan_shows_means_and_deviations_before_any_call(mobiq):
    variables = (
        "--variable",
        "k ~ weibull(shape=1, scale=3)",
        "--variable",
        "t ~ cauchy(0,5,low=0)",
    )
    done = mobiq("run", *variables, "--exec", "false", "--outputs", 1, "--budget", 50, code=1)
    assert "k ~ weibull(shape=1,scale=3): mean 3, deviation 3\n" in done.stderr
    assert "t ~ cauchy(0,5,low=0): no mean, median 5\n" in done.stderr


def test_names_hide_constants_and_head_the_samples(mobiq):
    variables = ("--variable", "d ~ uniform(1,3)", "--variable", "e ~ exponential(mean=5)")
    output = mobiq.output(*variables, "--expr", "d*e + x[1]", "--budget", 300, "--output", "r.h5")
    assert_close(output, 12, 1e-2)
    assert mobiq("export", "r.h5", "--samples").stdout.startswith("d,e,f,weight,role\n")
    assert mobiq.json("resume", "r.h5", "--budget", 400)["evaluations"] == 400


def test_a_program_is_never_called_outside_the_range(mobiq):
    command = python_model("assert 2 < x[0] < 3 and x[1] > 7\nprint(x[1], flush=True)")
    weights = "beta(0.5,2,low=2,high=3), exponential(rate=1,low=7)"
    result = mobiq.json("run", "--exec", command, "--weight", weights, "--budget", 200)
    assert not result["warnings"]
    assert_close(result["outputs"][0], 8, 1e-2)


def test_norminv(mobiq):
    assert_close(mobiq.output("--weight", "uniform", "--expr", "norminv(x)^2"), 1, 1e-6)
    far = mobiq.output("--expr", "norminv(1e-300) + 0*x", "--points", 64)["estimate"]
    assert far == pytest.approx(NormalDist().inv_cdf(1e-300), rel=1e-15)


@pytest.mark.parametrize(
    "table",
    ["1 0 0.6\n0 1 0\n0.6 0 1\n", ",b,a\nb,1,0.6\na,0.6,1\n", "\ufeff;A;B\r\nA;1\r\nB;0,6;1\r\n"],
)
def test_a_copula_joins_the_normal_scores(mobiq, table):
    Path("r.csv").write_text(table)
    output = mobiq.output(*PAIR, "--correlation", "r.csv", "--expr", "a*b*c", "--points", 4096)
    assert_close(output, math.exp((0.09 + 0.16 + 2 * 0.6 * 0.12) / 2) / 2, 1e-4)


def test_a_copula_keeps_the_marginals_and_has_spearmans_correlation(mobiq):
    Path("r.csv").write_text("1 -0.7\n-0.7 1\n")
    job = ("--weight", "uniform", "--correlation", "r.csv", "--expr", "x[1]^2")
    square, product = mobiq.json("run", *job, "--expr", "12*x[1]*x[2] - 3")["outputs"]
    assert_close(square, 1 / 3, 1e-8)
    assert_close(product, 6 / math.pi * math.asin(-0.35), 1e-8)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--variable", "R lognormal(mean=1,sd=2)"), "needs a name, ~ and a distribution"),
        (("--variable", "2R ~ normal"), "no digit first"),
        (("--variable", "R ~ normal", "--variable", "R ~ uniform"), "given twice"),
        (("--variable", "R ~ normal", "--weight", "uniform"), "drop --weight"),
        (("--variable", "R ~ normal", "--dim", 2), "drop --dim"),
        (("--variable", "R ~ gamma(2, 3)"), "'R': the weight 'gamma(2, 3)' needs the names"),
        (("--variable", "R ~ weibull(2, 3)"), "weibull(shape=,scale=), weibull(mean=,sd=)"),
        ((*PAIR, "--correlation", "unknown.csv"), "'z', which is not among the variables"),
        ((*PAIR, "--correlation", "small.csv"), "3 variables need 3 by 3"),
        (("--dim", 2, "--correlation", "covariance.csv"), "4 on its diagonal"),
        (("--dim", 3, "--correlation", "indefinite.csv"), "the correlation is indefinite"),
        (("--weight", "flat(0,2)", "--correlation", "small.csv"), "joins named distributions"),
    ],
)
def test_refusals(mobiq, words, message):
    tables = {
        "unknown": ",a,z\na,1,0.5\nz,0.5,1\n",
        "small": "1,0.5\n0.5,1\n",
        "covariance": "4,1\n1,1\n",
        "indefinite": "1,0.9,0.9\n0.9,1,-0.9\n0.9,-0.9,1\n",
    }
    for name, text in tables.items():
        Path(f"{name}.csv").write_text(text)
    assert message in mobiq.refusal("run", "--expr", "1", *words)
