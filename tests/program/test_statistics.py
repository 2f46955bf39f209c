"""Sobol' indices, quantiles, probabilities and posteriors, against closed forms."""

import math
from pathlib import Path

import numpy as np
import pytest
from own_models import python_model
from statistics_runs import NORMAL, assert_holds, assert_usually_narrow, by_name, tail

ISHIGAMI = ("--expr", "sin(x[1])*(1 + 0.1*x[3]^4) + 7*sin(x[2])^2", "--weight", "uniform(-pi,pi)")
SUM = ("--expr", "sum(j, x[j])/sqrt(d)", "--dim", 10)


def outputs(mobiq, *words, **options):
    return by_name(mobiq.json("run", *words, **options))


def test_a_wave_is_not_constant_on_all_points(mobiq):
    """With a linear scramble and this seed, all blocks share an error of ten half widths."""
    waves = "(1 + 0.6667*sin(2*pi*16*x[1])) * (1 + 0.4776*sin(2*pi*23*x[2]))"
    job = ("--expr", waves, "--weight", "uniform", "--sensitivity", "--variance")
    found = outputs(mobiq, *job, "--budget", 10_000, "--seed", 70567)
    assert_holds(found["f"], 1, 0.05)
    assert_holds(found["variance(f)"], (1 + 0.6667**2 / 2) * (1 + 0.4776**2 / 2) - 1, 0.05)


def test_ishigami(mobiq):
    found = outputs(mobiq, *ISHIGAMI, "--sensitivity", "--variance", "--budget", 1024)
    alone, together = (1 + math.pi**4 / 50) ** 2 / 2, math.pi**8 * 0.08 / 225
    variance = alone + 49 / 8 + together
    assert_holds(found["variance(f)"], variance, 1e-9)
    for j, (first, more) in enumerate([(alone, together), (49 / 8, 0), (0, together)], 1):
        assert_holds(found[f"sobol(f,x[{j}])"], first / variance, 1e-9)
        assert_holds(found[f"sobol_total(f,x[{j}])"], (first + more) / variance, 1e-9)


def test_pick_freeze_serves_where_no_polynomial_does(mobiq):
    job = ("--expr", "sin(100*pi*x[1]) + 2*(sin(90*pi*x[2]) > 0)", "--weight", "uniform")
    found = outputs(mobiq, *job, "--sensitivity", "--budget", 20000)
    assert found["sobol_total(f,x[1])"]["method"] == "pick-freeze"
    assert_holds(found["sobol_total(f,x[1])"], 1 / 3, 0.05)
    assert_holds(found["sobol(f,x[2])"], 2 / 3, 0.08)


def test_the_variance_of_steps_has_no_part_beyond_the_points(mobiq):
    """A polynomial of a high degree fits them, but has its own variance far out."""
    for seed in range(4):
        job = ("--expr", "prod(j, 1 + (x[j] > 0.3*j - 1)/j)", "--dim", 8, "--seed", seed)
        chances = np.array([tail(0.3 * j - 1) for j in range(1, 9)])
        steps = 1 / np.arange(1, 9)
        exact = np.prod(1 + chances * (2 * steps + steps**2)) - np.prod(1 + chances * steps) ** 2
        found = outputs(mobiq, *job, "--variance", "--quantile", 0.5, "--budget", 3000)
        assert_holds(found["variance(f)"], exact, 0.4 * exact)


@pytest.mark.parametrize(
    ("law", "exact"),
    [
        ("beta(0.5,0.5)", 1 / 8),
        ("weibull(shape=0.8,scale=1)", 2.039654954),
        ("gumbel(mean=0,sd=2)", 4),
    ],
)
def test_a_close_fit_is_not_trusted_beyond_its_points(mobiq, law, exact):
    job = ("--weight", law, "--expr", "x", "--variance", "--quantile", 0.9, "--budget", 500)
    for seed in range(6):
        assert_holds(outputs(mobiq, *job, "--seed", seed)["variance(f)"], exact, 0.2 * exact)


@pytest.mark.parametrize("option", ["--correlation", "--covariance"])
def test_dependent_variables_need_a_group(mobiq, option):
    Path("r.txt").write_text("1 0 0.5\n0 1 0\n0.5 0 1\n")
    job = ("--expr", "x[1] + x[2] + x[3]", option, "r.txt", "--sensitivity", "--budget", 200)
    assert "--group 'joint = x[1], x[3]'" in mobiq.refusal("run", *job)
    found = outputs(mobiq, *job, "--group", "pair = x[1], x[3]")
    assert_holds(found["sobol(f,pair)"], 3 / 4, 1e-9)
    assert_holds(found["sobol_total(f,x[2])"], 1 / 4, 1e-9)


def test_a_fields_terms_as_one_group(mobiq):
    job = ("--expr", "exp(sum(j, x[j]/j)/4)", "--dim", 50, "--group", "field = x[2:d]")
    first, whole = math.exp(1 / 16), math.exp(sum(j**-2 for j in range(1, 51)) / 16)
    found = outputs(mobiq, *job, "--sensitivity", "--budget", 1000)
    assert len(found) == 5
    assert_holds(found["sobol(f,field)"], (whole / first - 1) / (whole - 1), 0.03)


@pytest.mark.parametrize("probability", [1e-6, 0.01, 0.5, 0.99])
def test_quantiles(mobiq, probability):
    job = ("--expr", "exp(sum(j, x[j])/2)", "--dim", 4, "--budget", 2000)
    exact = math.exp(NORMAL.inv_cdf(probability))
    runs = (outputs(mobiq, *job, "--quantile", probability, "--seed", seed) for seed in range(3))
    assert_usually_narrow([run[f"quantile(f,{probability})"] for run in runs], exact, 0.05 * exact)


def test_a_quantile_exists_where_the_mean_does_not(mobiq):
    result = mobiq.json("run", "--expr", "x", "--weight", "cauchy", "--quantile", 0.9)
    assert result["outputs"][0]["interval"] is None and "no interval" in result["warnings"][0]
    assert_holds(result["outputs"][1], math.tan(0.4 * math.pi), 0.01)


def test_the_distribution_function_tells_strict_from_weak(mobiq):
    events = [
        word for text in ("f < 0", "f <= 0", "f > 0", "f >= 1") for word in ("--probability", text)
    ]
    found = outputs(mobiq, "--expr", "floor(x)", *events, "--budget", 4000)
    exact = [0.5, 1 - tail(1), tail(1), tail(1)]
    for text, truth in zip(events[1::2], exact, strict=True):
        assert_holds(found[f"probability({text})"], truth, 0.005)


@pytest.mark.parametrize(
    ("job", "exact", "width"),
    [
        (("--expr", "6 - sum(j, x[j])/sqrt(10)", "--dim", 10), tail(6), 0.1),
        (("--expr", "12.5 - abs(x[1]*x[2])"), 8.0350860e-7, 0.15),
        (("--expr", "min(5 - x[1], 10*(5 + x[2]))", "--dim", 10), 2 * tail(5), 0.15),
        (("--expr", "0.1*sum(j, 2, 100, x[j]^2) - 4.5 - x[1]"), 3.7694361e-4, 0.5),
        (
            ("--expr", "sum(j, x[j]) - 8.951", "--dim", 20, "--weight", "exponential(rate=1)"),
            9.9060307e-4,
            0.2,
        ),
        (("--expr", "0.5 - (x[1] + x[2] > 6)"), tail(6 / 2**0.5), 0.15),
    ],
    ids=[
        "plane",
        "four regions",
        "a steep second region",
        "100 variables",
        "exponentials",
        "no hint",
    ],
)
def test_failure_probabilities(mobiq, job, exact, width):
    found = outputs(mobiq, *job, "--probability", "f < 0", "--budget", 5000)
    assert_holds(found["probability(f < 0)"], exact, width * exact)


def test_an_impossible_event_is_unreliable(mobiq):
    job = ("--expr", "x[1]^2 + x[2]^2", "--probability", "f < -1", "--rel-tol", 0.1)
    result = mobiq.json("run", *job, "--model-cost", 1, code=3)
    assert result["status"] == "unreliable" and "may be impossible" in result["warnings"][0]
    assert result["evaluations"] < 2**16


def test_a_solver_may_fail_where_nothing_weighs(mobiq):
    command = python_model("print(x[0] if abs(x[1]) < 7.5 else 'nan', flush=True)")
    job = ("--exec", command, "--dim", 2, "--retries", 0, "--probability", "f > 4.5")
    found = outputs(mobiq, *job, "--budget", 1500)
    assert_holds(found["probability(f > 4.5)"], tail(4.5), 0.15 * tail(4.5))


def test_a_pde_has_rare_probabilities(mobiq):
    """With one variable the quantity is monotone, so the event is a tail of that variable."""
    pde = ("--model", "diffusion1d", "--mesh", 16, "--dim", 1)
    at_five = ("--weight", "uniform(-5.0000001,-4.9999999)", "--points", 64)
    level = mobiq.output(*pde, "--quantity", "energy", *at_five)["estimate"]
    job = (*pde, "--quantity", f"probability(energy > {level})", "--budget", 1500)
    runs = [outputs(mobiq, *job, "--seed", seed) for seed in range(9)]
    name = f"probability(energy>{level})"
    assert list(runs[0]) == [name]
    assert_usually_narrow([run[name] for run in runs], tail(5), 0.05 * tail(5))


def test_a_probability_on_levels_is_that_of_the_pdes_own_quantity(mobiq):
    pde = ("--model", "diffusion1d", "--dim", 3, "--multilevel", "--abs-tol", 0.01)
    own = mobiq.output(*pde, "--quantity", "probability(u(0.5) > 0.15)")
    found = outputs(mobiq, *pde, "--quantity", "u(0.5)", "--probability", "u(0.5) > 0.15")
    assert found["probability(u(0.5) > 0.15)"]["estimate"] == pytest.approx(
        own["estimate"], abs=0.02
    )


def test_a_narrow_posterior_far_below_underflow(mobiq):
    misfit = "-5000 - sum(j, (x[j] - 1)^2)/2e-4"
    job = ("--expr", misfit, "--expr", "x[1]", "--dim", 5, "--outputs", "ll,a")
    found = outputs(mobiq, *job, "--log-likelihood", "ll", "--budget", 3000)
    assert_holds(found["log_evidence"], -5000 + 2.5 * (math.log(1e-4 / 1.0001) - 1 / 1.0001), 0.03)
    assert_holds(found["posterior(a)"], 1 / 1.0001, 3e-4)


def test_observations_give_the_conjugate_posterior(mobiq):
    job = ("--expr", "x[1] + x[2]", "--expr", "x[1] - x[2]", "--expr", "x[1]", "--budget", 3000)
    found = outputs(mobiq, *job, "--observe", "f1 = 2 +- 0.02", "--observe", "f2 = -1 ± 0.02")
    total = 2 + 0.02**2
    assert_holds(found["log_evidence"], -5 / total / 2 - math.log(2 * math.pi * total), 0.02)
    assert_holds(found["posterior(f3)"], 1 / total, 3e-4)


@pytest.mark.parametrize("seed", range(4))
def test_both_modes_are_found(mobiq, seed):
    job = ("--expr", "-((x[1] - 0.4)^2 - 2.5)^2/0.0032", "--expr", "x[1] > 0", "--dim", 2)
    x = np.arange(-4, 4, 1e-4)
    density = np.exp(-(((x - 0.4) ** 2 - 2.5) ** 2) / 0.0032 - x * x / 2)
    found = outputs(mobiq, *job, "--log-likelihood", "f1", "--budget", 3000, "--seed", seed)
    assert_holds(found["posterior(f2)"], density @ (x > 0) / density.sum(), 0.03)


def test_a_likelihood_may_be_zero(mobiq):
    job = ("--expr", "log(x > 1)", "--expr", "x", "--log-likelihood", "f1", "--budget", 2000)
    found = outputs(mobiq, *job)
    assert found["f1"]["estimate"] is None
    assert_holds(found["log_evidence"], math.log(tail(1)), 0.03)
    assert_holds(found["posterior(f2)"], NORMAL.pdf(1) / tail(1), 0.03)


def test_a_posterior_that_is_not_resolved_is_unreliable(mobiq):
    job = ("--expr", "-1000*sum(j, abs(x[j] - 1))", "--dim", 10, "--log-likelihood", "f")
    result = mobiq.json("run", *job, "--budget", 500, code=3)
    assert result["status"] == "unreliable" and "not resolved" in result["warnings"][0]


@pytest.mark.parametrize(
    ("asked", "name", "exact", "allowed"),
    [
        (("--probability", "f > 5"), "probability(f > 5)", tail(5), 0.01 * tail(5)),
        (("--quantile", 0.999), "quantile(f,0.999)", NORMAL.inv_cdf(0.999), 0.031),
        (("--sensitivity",), "sobol(f,x[3])", 0.1, 0.01),
        (("--observe", "f = 1 +- 0.1"), "posterior(f)", 1 / 1.01, 0.01),
    ],
)
def test_each_obeys_a_tolerance_beside_a_mean_of_zero(mobiq, asked, name, exact, allowed):
    found = outputs(mobiq, *SUM, *asked, "--rel-tol", 0.01, "--model-cost", 1)
    assert_holds(found[name], exact, allowed)


def test_a_budget_that_is_too_small_for_the_tolerance_says_so(mobiq):
    result = mobiq.json(
        "run", *SUM, "--probability", "f > 4", "--rel-tol", 1e-4, "--budget", 2000, code=3
    )
    assert result["status"] == "tolerance-not-met" and result["evaluations"] == 2000
    assert "a larger --budget" in result["warnings"][0]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--quantile", 99), "such as 0.99 for 99%"),
        (("--quantile", 0), "needs a probability"),
        (("--probability", "f"), "'OUT < T' or 'OUT > T'"),
        (("--probability", "0 < f"), "'OUT < T' or 'OUT > T'"),
        (("--probability", "g < 0"), "'g', which is no output; the outputs are 'f'"),
        (("--log-likelihood", "g"), "which is no output"),
        (("--observe", "f = 1"), "'OUT = Y +- SD'"),
        (("--observe", "f = 1 +- 0"), "positive deviation"),
        (("--group", "g = x[1]"), "needs --sensitivity"),
        (("--sensitivity", "--group", "g = x[1:11]"), "which is no variable"),
        (("--sensitivity", "--group", "g = x[1:3]", "--group", "h = x[3]"), "keep it in one"),
        (("--sensitivity", "--weight", "flat"), "weights of finite mass"),
        (("--sensitivity", "--plain"), "need replicates"),
        (("--sensitivity", "--multilevel"), "work on one level"),
    ],
)
def test_refusals(mobiq, words, message):
    assert message in mobiq.refusal("run", *SUM, *words)


def test_a_posterior_with_eight_narrow_modes_is_right_or_unreliable(mobiq):
    """A component that spans two modes has few effective points, and lags behind the others."""
    x = np.linspace(-2, 2, 40001)
    density = np.exp(-(((x * x - 1) / 0.05) ** 2) / 2 - (x - 0.3) ** 2 / 2) / (2 * math.pi) ** 0.5
    exact = 3 * math.log(density.sum() * (x[1] - x[0]))
    job = ("--expr", "-sum(j, ((x[j]^2 - 1)/0.05)^2)/2", "--dim", 3, "--weight", "normal(0.3,1)")
    done = 0
    for seed in range(10):
        words = (*job, "--log-likelihood", "f", "--budget", 5000, "--seed", seed)
        result = mobiq.json("run", *words, code=None)
        if result["status"] == "done":
            done += 1
            assert_holds(by_name(result)["log_evidence"], exact, 0.5)
    assert done >= 7
