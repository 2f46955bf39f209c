"""Posterior means and the evidence: Rubin's eight schools, and posteriors that are narrow."""

import math

import numpy as np
from runner import print_heading, print_row
from scipy import special, stats

from beyond.common import count_of, covers, over_seeds, rms, variables

EFFECTS = np.array([28, 8, -3, 7, -1, 1, 18, 12])
ERRORS = np.array([15, 10, 16, 11, 9, 11, 10, 18])
# By reduction to one integral over tau.
SCHOOLS = {
    "log_evidence": -31.3113473523,
    "posterior(mu)": 4.39682071,
    "posterior(tau)": 3.59770548,
    "posterior(theta1)": 6.2118842,
}
CALLS, GOAL = 100_000, 2e-3
NARROWING = 100


def schools_words() -> list[str]:
    priors = {"mu": "normal(0,5)", "tau": "cauchy(0,5,low=0)"} | {
        f"z{j}": "normal" for j in range(1, 9)
    }
    misfit = "+".join(
        f"(({y}-mu-tau*z{j + 1})/{s})^2"
        for j, (y, s) in enumerate(zip(EFFECTS, ERRORS, strict=True))
    )
    constant = float(np.log(ERRORS * math.sqrt(2 * math.pi)).sum())
    formulas = [f"-({misfit})/2-{constant!r}", "mu", "tau", "mu+tau*z1"]
    return [
        *variables(priors),
        *(f"--expr={formula}" for formula in formulas),
        "--outputs",
        "ll,mu,tau,theta1",
        "--log-likelihood",
        "ll",
    ]


def schools_by_scipy(seed: int) -> dict[str, float]:
    """Scrambled Sobol' points of the prior, 2^17 of them."""
    cube = stats.qmc.Sobol(10, rng=seed).random_base2(17) + 2.0**-31
    mu, tau = 5 * special.ndtri(cube[:, 0]), stats.halfcauchy.ppf(cube[:, 1], scale=5)
    theta = mu[:, None] + tau[:, None] * special.ndtri(cube[:, 2:])
    likelihood = np.exp(stats.norm.logpdf(EFFECTS, theta, ERRORS).sum(axis=1))
    means = [np.average(values, weights=likelihood) for values in (mu, tau, theta[:, 0])]
    return dict(zip(SCHOOLS, [math.log(likelihood.mean()), *means], strict=True))


def report_schools(seeds: int, with_peers: bool) -> bool:
    print_heading(
        "eight schools", "RMSE", "worst", "goal", "half width", "covered", "SciPy's Sobol', 2^17"
    )
    runs = over_seeds(seeds, *schools_words(), "--budget", CALLS)
    peers = [schools_by_scipy(seed) for seed in range(seeds if with_peers else 0)]
    met = True
    for name, truth in SCHOOLS.items():
        found = [run[name] for run in runs]
        errors = [output["estimate"] - truth for output in found]
        met &= rms(errors) <= GOAL
        print_row(
            name,
            rms(errors),
            max(abs(error) for error in errors),
            GOAL,
            float(np.median([np.diff(output["interval"]) for output in found])) / 2,
            count_of([covers(o, truth) and o["status"] == "done" for o in found], bool),
            rms(peer[name] - truth for peer in peers) if peers else "-",
        )
    return met


def report_narrow(seeds: int) -> None:
    """Each of the first variables is measured as 1, so well that its posterior is narrow."""
    print_heading(
        "variables",
        "measured",
        "calls",
        "done",
        "covered",
        "RMSE of the log evidence",
        "of the mean, in posterior deviations",
    )
    noise = 1 / (NARROWING**2 - 1)
    for dim, measured, calls in (
        (2, 2, 500),
        (5, 5, 1000),
        (10, 10, 3000),
        (10, 10, 10_000),
        (100, 5, 10_000),
        (30, 30, 100_000),
    ):
        misfit = f"-sum(j, 1, {measured}, (x[j]-1)^2)/{2 * noise!r}"
        runs = over_seeds(
            seeds,
            "--expr",
            misfit,
            "--expr",
            "x[1]",
            "--dim",
            dim,
            "--log-likelihood",
            "f1",
            "--budget",
            calls,
        )
        truth = measured * (math.log(noise / (1 + noise)) - 1 / (1 + noise)) / 2
        done = [run for run in runs if run["f1"]["status"] == "done"]
        means = [NARROWING * (run["posterior(f2)"]["estimate"] - 1 / (1 + noise)) for run in done]
        print_row(
            dim,
            measured,
            calls,
            f"{len(done)}/{len(runs)}",
            count_of([covers(run["log_evidence"], truth) for run in done], bool),
            rms(run["log_evidence"]["estimate"] - truth for run in done) if done else "-",
            rms(means) if done else "-",
        )


def report(seeds: int, with_peers: bool) -> bool:
    met = report_schools(seeds, with_peers)
    report_narrow(seeds)
    return met
