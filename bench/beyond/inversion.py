"""A Bayesian `diffusion2d`, against a long run that shares no code with mobiq."""

import itertools

import numpy as np
from problems import Array
from runner import print_heading, print_row
from scipy import linalg, special, stats

from beyond.common import count_of, covers, over_seeds, rms

CELLS, TERMS, AMPLITUDE, DECAY = 16, 12, 1, 1
# These points are vertices, so no interpolation enters.
MEASURED = {(0.25, 0.25): 0.036, (0.75, 0.25): 0.047, (0.25, 0.75): 0.041, (0.75, 0.75): 0.05}
NOISE, PREDICTED = 0.003, (0.5, 0.5)
CALLS, REPLICATES, LOG_POINTS = 5000, 16, 16


def sine_modes() -> Array:
    waves = sorted(
        itertools.product(range(1, TERMS + 1), repeat=2),
        key=lambda k: (k[0] ** 2 + k[1] ** 2, k[1]),
    )
    angles = np.pi * (np.arange(CELLS) + 0.5) / CELLS
    modes = [np.outer(np.sin(in_y * angles), np.sin(in_x * angles)) for in_x, in_y in waves[:TERMS]]
    return AMPLITUDE * np.array(modes) / np.arange(1, TERMS + 1)[:, None, None] ** DECAY


def solution(a: Array) -> Array:
    """u at the inner vertices, by y and x, for linear triangles and a coefficient on each cell."""
    along_x, along_y = (a[:-1] + a[1:]) / 2, (a[:, :-1] + a[:, 1:]) / 2
    bands = np.zeros((CELLS, CELLS - 1, CELLS - 1))
    bands[0] = along_x[:, :-1] + along_x[:, 1:] + along_y[:-1] + along_y[1:]
    bands[1, :, :-1], bands[-1, :-1] = -along_x[:, 1:-1], -along_y[1:-1]
    load = np.full((CELLS - 1) ** 2, CELLS**-2)
    u = linalg.solveh_banded(bands.reshape(CELLS, -1), load, lower=True, check_finite=False)
    return np.reshape(u, (CELLS - 1, CELLS - 1))


def from_the_prior(seed: int) -> list[float]:
    """The log evidence and the posterior mean, from SciPy's scrambled Sobol' points."""
    modes = sine_modes()
    cube = stats.qmc.Sobol(TERMS, rng=seed).random_base2(LOG_POINTS) + 2.0**-31
    columns, rows = (CELLS * np.array([*MEASURED, PREDICTED]).T - 1).astype(int)
    u = np.array(
        [solution(np.exp(np.tensordot(x, modes, 1)))[rows, columns] for x in special.ndtri(cube)]
    )
    likelihood = stats.norm.pdf(list(MEASURED.values()), u[:, :-1], NOISE).prod(axis=1)
    return [np.log(likelihood.mean()), np.average(u[:, -1], weights=likelihood)]


def report(seeds: int, _with_peers: bool) -> bool:
    words: list[object] = ["--model=diffusion2d", "--mesh", CELLS, "--dim", TERMS, "--decay", DECAY]
    words += [
        "--amplitude",
        AMPLITUDE,
        *(f"--quantity=u({x},{y})" for x, y in [*MEASURED, PREDICTED]),
    ]
    words += [f"--observe=u({x},{y}) = {u} +- {NOISE}" for (x, y), u in MEASURED.items()]
    runs = over_seeds(seeds, *words, "--budget", CALLS)
    long_runs = np.array([from_the_prior(seed) for seed in range(REPLICATES)]).T
    print_heading("diffusion2d", "the long run", "its standard error", "mobiq's mean", "RMSE",
                  "half width", "covered")  # fmt: skip
    met = True
    for name, values in zip(["log_evidence", "posterior(u(0.5,0.5))"], long_runs, strict=True):
        truth, error = float(values.mean()), float(stats.sem(values))
        found = [run[name] for run in runs]
        held = [covers(output, truth, 2 * error) and output["status"] == "done" for output in found]
        met &= sum(held) >= 0.93 * len(held)
        estimates = np.array([output["estimate"] for output in found])
        print_row(name, f"{truth:.6g}", error, f"{estimates.mean():.6g}", rms(estimates - truth),
                  float(np.median([np.diff(output["interval"]) for output in found])) / 2,
                  count_of(held, bool))  # fmt: skip
    return met
