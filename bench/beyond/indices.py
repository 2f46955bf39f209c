"""Sobol' indices at 1,024 calls, beside SciPy's, SALib's and OpenTURNS's."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import openturns as ot
from problems import Array
from runner import print_heading, print_row
from SALib.analyze import sobol as salib_analysis
from SALib.sample import sobol as salib_sample
from scipy import stats

from beyond.common import count_of, covers, over_seeds, rms

CALLS = 1024


@dataclass(frozen=True)
class Model:
    name: str
    # In x1, x2 and so on, which both programs can read.
    formula: str
    ranges: list[tuple[float, float]]
    # The first-order indices, then the total ones, and how far they may be off themselves.
    indices: list[float]
    slack: float
    goal: float

    def function(self) -> ot.Function:
        return ot.SymbolicFunction([f"x{j + 1}" for j in range(len(self.ranges))], [self.formula])


def g_function(a: list[float]) -> Model:
    parts = [1 / 3 / (1 + value) ** 2 for value in a]
    whole = math.prod(1 + part for part in parts)
    indices = [p / (whole - 1) for p in parts] + [whole * p / (1 + p) / (whole - 1) for p in parts]
    formula = "*".join(f"(abs(4*x{j + 1}-2)+{value})/{1 + value}" for j, value in enumerate(a))
    return Model(f"g-function, d = {len(a)}", formula, [(0, 1)] * len(a), indices, 0, math.inf)


ANGLE = f"cos(x4*{math.pi / 180!r})"
WING = (
    f"0.036*x1^0.758*x2^0.0035*(x3/{ANGLE}^2)^0.6*x5^0.006*x6^0.04*(100*x7/{ANGLE})^(-0.3)"
    "*(x8*x9)^0.49+x1*x10"
)
GAS, FORCE = "(x5*x3*x6/x7)", "(x5*x2+19.62*x1-x4*x3/x2)"
VOLUME = f"(x2*(sqrt({FORCE}^2+4*x4*{GAS})-{FORCE})/(2*x4))"
# The wing's and the piston's indices are by a fit to 8,192 points, and have four decimals.
MODELS = [
    Model(
        "wing",
        WING,
        [
            (150, 200),
            (220, 300),
            (6, 10),
            (-10, 10),
            (16, 45),
            (0.5, 1),
            (0.08, 0.18),
            (2.5, 6),
            (1700, 2500),
            (0.025, 0.08),
        ],
        [
            0.1245,
            0,
            0.2202,
            0.0005,
            0.0001,
            0.0018,
            0.1410,
            0.4116,
            0.0850,
            0.0033,
            0.1279,
            0,
            0.2260,
            0.0005,
            0.0001,
            0.0019,
            0.1451,
            0.4196,
            0.0876,
            0.0034,
        ],
        6e-5,
        1e-3,
    ),
    Model(
        "piston",
        f"{2 * math.pi!r}*sqrt(x1/(x4+x2^2*{GAS}/{VOLUME}^2))",
        [
            (30, 60),
            (0.005, 0.02),
            (0.002, 0.01),
            (1000, 5000),
            (90000, 110000),
            (290, 296),
            (340, 360),
        ],
        [
            0.0391,
            0.5571,
            0.3210,
            0.0206,
            0.0012,
            0,
            0,
            0.0509,
            0.5994,
            0.3528,
            0.0669,
            0.0013,
            0,
            0.0001,
        ],
        6e-5,
        1e-3,
    ),
    Model(
        "Ishigami",
        "sin(x1)*(1+0.1*x3^4)+7*sin(x2)^2",
        [(-math.pi, math.pi)] * 3,
        [0.3139051911, 0.4424111448, 0, 0.5575888552, 0.4424111448, 0.2436836641],
        1e-10,
        1e-2,
    ),
    g_function([0, 1, 4.5, 9, 99, 99, 99, 99]),
    g_function([0, 0, 0.5, 3]),
]


def base_points(model: Model) -> int:
    """The power of two whose calls are nearest to CALLS, by ratio."""
    return 2 ** round(math.log2(CALLS / (len(model.ranges) + 2)))


def by_scipy(model: Model, seed: int) -> Array:
    function = model.function()
    found = stats.sobol_indices(
        func=lambda x: np.array(function(x.T)).T,
        n=base_points(model),
        dists=[stats.uniform(low, high - low) for low, high in model.ranges],
        rng=seed,
    )
    return np.concatenate([found.first_order, found.total_order])


def by_salib(model: Model, seed: int) -> Array:
    dim = len(model.ranges)
    problem = {"num_vars": dim, "names": [f"x{j}" for j in range(dim)], "bounds": model.ranges}
    nodes = salib_sample.sample(problem, base_points(model), calc_second_order=False, seed=seed)
    values = np.ravel(model.function()(nodes))
    found = salib_analysis.analyze(problem, values, calc_second_order=False, seed=seed)
    return np.concatenate([found["S1"], found["ST"]])


def by_openturns(model: Model, seed: int) -> Array:
    """A sparse polynomial chaos by least angle regression, with at most 1,001 candidates."""
    ot.RandomGenerator.SetSeed(seed)
    dim = len(model.ranges)
    weights = ot.JointDistribution([ot.Uniform(*ends) for ends in model.ranges])
    design = ot.LowDiscrepancyExperiment(ot.SobolSequence(), weights, CALLS)
    design.setRandomize(True)
    nodes = design.generate()
    degree = max(p for p in range(1, 17) if math.comb(dim + p, p) <= 1001)
    basis = ot.OrthogonalProductPolynomialFactory([ot.LegendreFactory()] * dim)
    selection = ot.LeastSquaresMetaModelSelectionFactory(ot.LARS(), ot.CorrectedLeaveOneOut())
    chaos = ot.FunctionalChaosAlgorithm(
        nodes,
        model.function()(nodes),
        weights,
        ot.FixedStrategy(basis, math.comb(dim + degree, degree)),
        ot.LeastSquaresStrategy(selection),
    )
    chaos.run()
    found = ot.FunctionalChaosSobolIndices(chaos.getResult())
    kinds = (found.getSobolIndex, found.getSobolTotalIndex)
    return np.array([index(j) for index in kinds for j in range(dim)])


def peer_error(model: Model, peer: Callable[[Model, int], Array], seeds: int) -> float:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return rms(np.abs(peer(model, seed) - model.indices).max() for seed in range(seeds))


def report(seeds: int, with_peers: bool) -> bool:
    print_heading(
        "model",
        "worst error: RMS",
        "of all seeds",
        "goal",
        "widest half width",
        "covered",
        "SciPy",
        "SALib",
        "their calls",
        "OpenTURNS's chaos",
    )
    met = True
    for model in MODELS:
        words = [f"--variable=x{j + 1}~uniform{ends}" for j, ends in enumerate(model.ranges)]
        runs = over_seeds(
            seeds, *words, "--expr", model.formula, "--sensitivity", "--budget", CALLS
        )
        pairs = [list(zip(list(run.values())[1:], model.indices, strict=True)) for run in runs]
        worst = [max(abs(found["estimate"] - truth) for found, truth in run) for run in pairs]
        widest = [max(np.diff(found["interval"])[0] / 2 for found, _ in run) for run in pairs]
        judged = [
            covers(*pair, model.slack) and pair[0]["status"] == "done"
            for run in pairs
            for pair in run
        ]
        met &= max(worst) <= model.goal and sum(judged) >= 0.93 * len(judged)
        peers = [
            peer_error(model, peer, count) if with_peers else "-"
            for peer, count in ((by_scipy, seeds), (by_salib, seeds), (by_openturns, 2))
        ]
        print_row(
            model.name,
            rms(worst),
            max(worst),
            model.goal if math.isfinite(model.goal) else "-",
            float(np.median(widest)),
            count_of(judged, bool),
            *peers[:2],
            base_points(model) * (len(model.ranges) + 2),
            peers[2],
        )
    return met
