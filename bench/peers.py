"""The same integrals by SciPy, QMCPy and Tasmanian."""

import warnings
from collections.abc import Callable, Iterator

import numpy as np
import qmcpy
import Tasmanian
from problems import Array, Problem
from scipy.stats import qmc

# Gives the points from one index up to another.
Points = Callable[[int, int], Array]


def scipy_sobol(dim: int, seed: int) -> Points:
    """Scrambled. The ranges must follow one another."""
    engine = qmc.Sobol(dim, bits=52, rng=seed)
    return lambda first, end: engine.random(end - first)


def qmcpy_lattice(dim: int, seed: int) -> Points:
    """Shifted, and folded by the tent map, as QMCPy's lattice cubature does by default."""
    lattice = qmcpy.Lattice(dim, seed=seed, order="GRAY")
    return lambda first, end: 1 - np.abs(2 * lattice(n_min=first, n_max=end, warn=False) - 1)


def qmcpy_net(dim: int, seed: int) -> Points:
    net = qmcpy.DigitalNetB2(dim, seed=seed, order="GRAY")
    return lambda first, end: net(n_min=first, n_max=end, warn=False)


QMC_PEERS = {"SciPy": scipy_sobol, "QMCPy lattice": qmcpy_lattice, "QMCPy net": qmcpy_net}


def qmc_sum(problem: Problem, points: Points, first: int, end: int) -> float:
    """By the inverse CDF, in blocks that fit the cache."""
    block = max(256, 2 ** int(np.log2(2**18 / problem.dim)))
    total = 0.0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        for start in range(first, end, block):
            cube = points(start, min(start + block, end))
            total += float(problem.function(problem.quantile(cube)).sum())
    return total


def sparse_grids(problem: Problem, anisotropic: bool, most: int) -> Iterator[tuple[int, float]]:
    """The points and the estimate of ever deeper Gauss grids. The anisotropy is that of 1/j^2."""
    # In more variables, the first grid that is too large may not fit in memory.
    if problem.weight not in ("normal", "uniform") or problem.dim > 100:
        return
    normal = problem.weight == "normal"
    unit = 8
    costs = [round(unit * (1 + anisotropic * np.log2(j))) for j in range(1, problem.dim + 1)]
    rule = "gauss-hermite" if normal else "gauss-legendre"
    # Beyond about this level, Tasmanian's Hermite weights underflow.
    for depth in range(1, 100):
        grid = Tasmanian.makeGlobalGrid(problem.dim, 0, depth, "level", rule, costs)
        if grid.getNumPoints() > most:
            return
        nodes, weights = grid.getPoints(), grid.getQuadratureWeights()
        values = problem.function(nodes * np.sqrt(2) if normal else (nodes + 1) / 2)
        mass = np.sqrt(np.pi) if normal else 2.0
        yield len(weights), float(values @ weights / mass**problem.dim)
        # The next level has at least this many times the points.
        if not anisotropic and len(weights) * problem.dim / (depth + 1) > most:
            return
