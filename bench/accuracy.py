"""Relative RMSE at equal total calls, for mobiq's --budget and its peers, and interval coverage.

The exit status is 1 if one replicate of 2^16 points misses its required error, if mobiq is more
than twice as bad as SciPy's scrambled Sobol' at 2^10 calls, or if an interval covers less than 90%
of the time.
"""

import argparse
import math
import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from peers import QMC_PEERS, qmc_sum, sparse_grids
from problems import ACCURACY_SUITE, WIDER_SUITE, Problem
from runner import print_heading, print_row, run

FEW, MANY = 2**10, 2**18
SEEDS = {FEW: 32, MANY: 6}
PEERS = [*QMC_PEERS, "Tasmanian"]
REQUIRED = [version for problem in ACCURACY_SUITE for version in (problem, problem.reversed())]
PROBLEMS = {problem.name: problem for problem in REQUIRED + WIDER_SUITE}


def rmse(problem: Problem, estimates: list[float]) -> float:
    return float(np.sqrt(np.mean((np.array(estimates) / problem.exact - 1) ** 2)))


def errors(name: str, calls: int) -> dict[str, float]:
    """Tasmanian's is that of its largest grid of at most `calls`, the better of two shapes."""
    problem, seeds = PROBLEMS[name], range(SEEDS[calls])
    results = [run(*problem.options(), "--budget", calls, "--seed", seed) for seed in seeds]
    found = {"mobiq": rmse(problem, [result["outputs"][0]["estimate"] for result in results])}
    for peer, make in QMC_PEERS.items():
        sums = [qmc_sum(problem, make(problem.dim, seed), 0, calls) for seed in seeds]
        found[peer] = rmse(problem, [total / calls for total in sums])
    grids = [list(sparse_grids(problem, shape, calls)) for shape in (False, True)]
    found["Tasmanian"] = min((rmse(problem, [g[-1][1]]) for g in grids if g), default=math.nan)
    return found


def compare(pool: ProcessPoolExecutor, problems: list[Problem], calls: int) -> list[str]:
    print_heading(f"2^{calls.bit_length() - 1} calls", "mobiq", *PEERS, "loses to")
    failures = []
    names = [problem.name for problem in problems]
    for name, found in zip(names, pool.map(errors, names, [calls] * len(names)), strict=True):
        ours = found["mobiq"]
        losses = [peer for peer in PEERS if max(found[peer], 1e-15) < ours]
        cells = ["" if math.isnan(error) else f"{error:.1e}" for error in found.values()]
        print_row(name, *cells, ", ".join(losses))
        if calls == FEW and ours > 2 * found["SciPy"]:
            failures.append(f"{name} at {calls} calls")
    return failures


def check_required() -> list[str]:
    print_heading("one replicate of 2^16 points", "error", "required")
    failures = []
    for problem in REQUIRED:
        error = rmse(problem, run(*problem.options())["outputs"][0]["replicates"])
        print_row(problem.name, f"{error:.1e}", f"{problem.required:.1e}")
        if error > (problem.required or math.inf):
            failures.append(problem.name)
    return failures


def coverage(name: str, seeds: int) -> list[tuple[float, int]]:
    """At 2^10 points and at a tolerance: the share of intervals that hold, and the runs not done.

    The tolerance is half the median half width at 2^10 points.
    """
    problem = PROBLEMS[name]

    def tally(*words: object) -> tuple[float, int, float]:
        results = [run(*problem.options(), "--seed", seed, *words) for seed in range(seeds)]
        intervals = np.array([result["outputs"][0]["interval"] for result in results])
        holds = (intervals[:, 0] <= problem.exact) & (problem.exact <= intervals[:, 1])
        width = np.median(intervals[:, 1] - intervals[:, 0]) / 2 / abs(problem.exact)
        return holds.mean(), sum(result["status"] != "done" for result in results), width

    fixed = tally("--points", 1024)
    return [fixed[:2], tally("--rel-tol", max(fixed[2] / 2, 1e-13))[:2]]


def check_coverage(pool: ProcessPoolExecutor, seeds: int) -> list[str]:
    names = [problem.name for problem in WIDER_SUITE if problem.dim <= 20]
    print_heading(f"{seeds} seeds", "covered at 2^10", "not done", "at a tolerance", "not done")
    failures = []
    for name, tallies in zip(names, pool.map(coverage, names, [seeds] * len(names)), strict=True):
        print_row(name, *(cell for share, others in tallies for cell in (f"{share:.1%}", others)))
        failures += [f"coverage of {name}" for share, _ in tallies if share < 0.9]
    return failures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["required", "few", "many", "coverage"])
    parser.add_argument("--seeds", type=int, default=200)
    arguments = parser.parse_args()
    failures = []
    with ProcessPoolExecutor() as pool:
        if arguments.only in (None, "required"):
            failures += check_required()
        for name, calls in (("few", FEW), ("many", MANY)):
            if arguments.only in (None, name):
                failures += compare(pool, ACCURACY_SUITE + WIDER_SUITE, calls)
        if arguments.only in (None, "coverage"):
            failures += check_coverage(pool, arguments.seeds)
    print("\nmissed:", ", ".join(failures) or "nothing")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
