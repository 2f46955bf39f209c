"""Seconds to a relative error of 1e-6, with every tool called as a library on one core.

mobiq and the QMC peers double 16 replicates until the 95% interval is that tight. A QMC peer is
stopped after CAP seconds, and its time, marked "~", is extrapolated as if its error fell like 1/n,
which favours it. Tasmanian has no interval. It is charged for the first grid that comes that close
to the known value and for the next, which shows that it has; the smaller ones are free.
"""

import math
import time
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import mobiq
import numpy as np
import Tasmanian
from diffusion2d import diffusion2d
from peers import QMC_PEERS, qmc_sum, sparse_grids
from problems import ACCURACY_SUITE
from runner import keywords_of, print_heading, print_row
from scipy import stats
from solves import rivals, suite

TOLERANCE = 1e-6
REPLICATES = 16
CAP, OUR_CAP = 0.5, 6
MOST_GRID_POINTS = 2**18


@dataclass
class Case:
    name: str
    # It has `dim`, `function` and `quantile`, for the QMC peers.
    problem: Any
    exact: float
    keywords: dict[str, Any]
    # Each gives the estimates of ever finer grids.
    grids: list[Iterator[float]]


def refined_grids(f: suite.Shuffled, rule: str, costs: list[int]) -> Iterator[float]:
    for depth in range(1, 9 if rule == "gauss-patterson" else 40):
        grid = Tasmanian.makeGlobalGrid(f.dim, 0, depth, "level", rule, costs)
        yield f.model.mean * (1 + rivals.grid_error(f, grid))
        # The next level may have about so many times the points.
        growth = f.dim / (depth + 1) if len(set(costs)) == 1 else 1
        if grid.getNumPoints() * growth > MOST_GRID_POINTS:
            return


def cases() -> Iterator[Case]:
    for problem in [*ACCURACY_SUITE, diffusion2d()]:
        grids = [
            (estimate for _, estimate in sparse_grids(problem, anisotropic, MOST_GRID_POINTS))
            for anisotropic in (True, False)
        ]
        yield Case(problem.name, problem, problem.exact, keywords_of(problem.options()), [*grids])
    suite.build()
    for model in suite.MODELS:
        f = suite.Shuffled(model, 0)
        rules = ["gauss-legendre", "gauss-patterson"] if f.ranges[0] else ["gauss-hermite"]
        refined = [
            refined_grids(f, rule, costs) for costs in rivals.anisotropies(f) for rule in rules
        ]
        keywords = keywords_of(f.options()[4:]) | {"f": f, "outputs": 1}
        yield Case(f"{model.name}, a function", f, model.mean, keywords, refined[::-1])


def by_mobiq(case: Case, **more: Any) -> float:
    best = math.inf
    for _ in range(3):
        start = time.perf_counter()
        options: dict[str, Any] = {
            "rel_tol": TOLERANCE,
            "time_limit": OUR_CAP,
            "quiet": True,
            **more,
        }
        result = mobiq.integrate(**case.keywords, **options)
        best = min(best, time.perf_counter() - start)
        if result.status != "done":
            return math.inf
        assert abs(result.outputs[0].estimate / case.exact - 1) < 2 * TOLERANCE, case.name
        if best > CAP:
            break
    return best


def by_qmc_peer(case: Case, peer: str) -> tuple[float, bool]:
    """Seconds, and whether they are extrapolated."""
    start = time.perf_counter()
    sources = [QMC_PEERS[peer](case.problem.dim, seed) for seed in range(REPLICATES)]
    factor = stats.t.ppf(0.975, REPLICATES - 1) / math.sqrt(REPLICATES)
    sums, done, points = np.zeros(REPLICATES), 0, 64
    while True:
        sums += [qmc_sum(case.problem, source, done, points) for source in sources]
        short = factor * sums.std(ddof=1) / abs(sums.mean()) / TOLERANCE
        elapsed = time.perf_counter() - start
        # QMCPy's lattice ends at 2^20 points.
        if short <= 1 or elapsed > CAP or points == 2**20:
            return elapsed * max(short, 1), bool(short > 1)
        done, points = points, 2 * points


def by_tasmanian(case: Case) -> float:
    best = math.inf
    for estimates in case.grids:
        began = start = time.perf_counter()
        has_arrived = False
        for estimate in estimates:
            now = time.perf_counter()
            if has_arrived:
                best = min(best, now - start)
                break
            has_arrived = abs(estimate / case.exact - 1) <= TOLERANCE
            if not has_arrived:
                start = now
                if now - began > min(CAP, 10 * best):
                    break
    return best


def text(elapsed: float) -> str:
    return "not reached" if math.isinf(elapsed) else f"{float(f'{elapsed:.2g}'):g}"


def main() -> None:
    warnings.simplefilter("ignore", mobiq.RunWarning)
    print_heading("seconds to 1e-6", "mobiq", "best QMC peer", "--smooth", "Tasmanian")
    for case in cases():
        ours = by_mobiq(case, points=2**40)
        peer, is_guessed = min(by_qmc_peer(case, peer) for peer in QMC_PEERS)
        grid = by_tasmanian(case)
        smooth = text(by_mobiq(case, smooth=True)) if math.isfinite(grid) else ""
        print_row(case.name, text(ours), "~" * is_guessed + text(peer), smooth, text(grid))
