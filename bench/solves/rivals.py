"""The relative errors of SciPy, QMCPy, Tasmanian and OpenTURNS with at most so many calls."""

import itertools
import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import openturns as ot
import Tasmanian
from peers import QMC_PEERS
from problems import Array

from .suite import Shuffled

# A sparse polynomial chaos chooses among at most so many terms; more take minutes.
MOST_CHAOS_TERMS = 500


def qmc_error(peer: str, f: Shuffled, calls: int, seed: int) -> float:
    return f.error(float(f(f.quantile(QMC_PEERS[peer](f.dim, seed)(0, calls))).mean()))


def chaos_error(f: Shuffled, calls: int, seed: int) -> float:
    """By least-angle regression with leave-one-out selection, on scrambled Sobol' points."""
    ot.Log.Show(ot.Log.NONE)
    # The default takes ten times as long.
    ot.ResourceMap.SetAsString("LeastSquaresMetaModelSelection-DecompositionMethod", "Cholesky")
    marginals = [ot.Uniform(*r) if r else ot.Normal() for r in f.ranges]
    order = ot.HyperbolicAnisotropicEnumerateFunction(f.dim, 0.75 if f.dim > 5 else 1)
    families = [ot.LegendreFactory() if r else ot.HermiteFactory() for r in f.ranges]
    basis = ot.OrthogonalProductPolynomialFactory(families, order)
    x = f.quantile(QMC_PEERS["SciPy"](f.dim, seed)(0, calls))
    terms = ot.FixedStrategy(basis, min(MOST_CHAOS_TERMS, 20**f.dim))
    selection = ot.LeastSquaresMetaModelSelectionFactory(ot.LARS(), ot.CorrectedLeaveOneOut())
    chaos = ot.FunctionalChaosAlgorithm(
        x, f(x)[:, None], ot.JointDistribution(marginals), terms, ot.LeastSquaresStrategy(selection)
    )
    chaos.run()
    return f.error(ot.FunctionalChaosRandomVector(chaos.getResult()).getMean()[0])


def at_nodes(f: Shuffled, nodes: Array) -> Array:
    return f(f.quantile((nodes + 1) / 2) if f.ranges[0] else nodes * math.sqrt(2))


def grid_error(f: Shuffled, grid: Tasmanian.TasmanianSparseGrid) -> float:
    weights = grid.getQuadratureWeights()
    mass = 2.0**f.dim if f.ranges[0] else math.pi ** (f.dim / 2)
    return f.error(math.fsum(at_nodes(f, grid.getPoints()) * weights) / mass)


def anisotropies(f: Shuffled) -> Iterator[list[int]]:
    """Equal costs, and two that follow each variable's total effect, which is measured for free."""
    u = np.random.default_rng(0).random((2, 64, f.dim))
    base = f(f.quantile(u[0]))
    swapped = (np.where(np.arange(f.dim) == j, u[1], u[0]) for j in range(f.dim))
    effects = np.array([np.std(f(f.quantile(v)) - base) for v in swapped]) + 1e-300
    bits = np.minimum(np.log2(effects.max() / effects), 40)
    for slope in (0, 0.25, 0.5):
        yield [round(8 * (1 + slope * b)) for b in bits]


def fixed_grid_errors(f: Shuffled, calls: int) -> Iterator[float]:
    """That of the largest grid of each rule and anisotropy."""
    rules = ("gauss-legendre", "gauss-patterson")
    rules = rules if f.ranges[0] else ("gauss-hermite", "gauss-hermite-odd")
    for rule, costs in itertools.product(rules, anisotropies(f)):
        last = None
        # Tasmanian has eight levels of Patterson's rule, and its Hermite weights underflow later.
        for depth in range(1, 9 if rule == "gauss-patterson" else 40):
            # The pairs of equally weighted variables alone would be too many.
            if depth > 1 and len(set(costs)) == 1 and 2 * f.dim**2 > calls:
                break
            grid = Tasmanian.makeGlobalGrid(f.dim, 0, depth, "level", rule, costs)
            if grid.getNumPoints() > calls:
                break
            last = grid
        if last:
            yield grid_error(f, last)


def adaptive_grid_error(f: Shuffled, calls: int) -> float:
    """Patterson's rule, refined by Tasmanian's own estimate of the anisotropy."""
    grid = Tasmanian.makeGlobalGrid(f.dim, 1, 1, "level", "gauss-patterson")
    error = math.inf
    # It raises an error when it runs out of levels.
    with suppress(RuntimeError):
        while grid.getNumLoaded() + grid.getNumNeeded() <= calls:
            grid.loadNeededValues(at_nodes(f, grid.getNeededPoints())[:, None])
            error = grid_error(f, grid)
            grid.setAnisotropicRefinement(
                "iptotal", max(10, grid.getNumLoaded() // 10), 0, [7] * f.dim
            )
            if grid.getNumNeeded() == 0:
                break
    return error


def tasmanian_error(f: Shuffled, calls: int) -> float:
    """That of the best of six or seven grids, chosen with the answer in hand."""
    adaptive = adaptive_grid_error(f, calls) if f.ranges[0] else math.inf
    return min([adaptive, *fixed_grid_errors(f, calls)])
