"""The models of models.c, with their variables and means."""

import ctypes
import math
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from problems import ACCURACY_SUITE, WIDER_SUITE, Array
from scipy import special

FOLDER = Path(__file__).resolve().parents[2] / "build" / "few_solves"
PLUGIN = FOLDER / "models.so"
KNOWN = {problem.name: problem.exact for problem in ACCURACY_SUITE + WIDER_SUITE}

# The ends of a uniform variable, or None for a standard normal one.
Range = tuple[float, float] | None


@dataclass(frozen=True)
class Model:
    name: str
    ranges: tuple[Range, ...]
    mean: float
    smooth: bool = True
    has_modes: bool = False


def normal(dim: int) -> tuple[Range, ...]:
    return (None,) * dim


# The means without a closed form are by tensor Gauss rules; the flow's is from 16 scrambled nets
# of 2^18 points, and is good to a relative 4e-6.
# fmt: off
MODELS = [
    Model("borehole", ((0.05, 0.15), (100, 50000), (63070, 115600), (990, 1110), (63.1, 116),
                       (700, 820), (1120, 1680), (9855, 12045)), 77.6513165205249),
    Model("wing", ((150, 200), (220, 300), (6, 10), (-10, 10), (16, 45), (0.5, 1), (0.08, 0.18),
                   (2.5, 6), (1700, 2500), (0.025, 0.08)), 268.0752368317432),
    Model("piston", ((30, 60), (0.005, 0.02), (0.002, 0.01), (1000, 5000), (90000, 110000),
                     (290, 296), (340, 360)), 0.4624962362010374),
    Model("ishigami", ((-math.pi, math.pi),) * 3, 3.5),
    Model("cos-2", normal(2), math.exp(-5 / 8)),
    Model("abs3-3", normal(3), KNOWN["abs3-3"], smooth=False),
    Model("diffusion1d", normal(100), 0.14594366107, has_modes=True),
    Model("flow", normal(100), 1.160032, has_modes=True),
    Model("circuit", ((50, 150), (25, 70), (0.5, 3), (1.2, 2.5), (0.25, 1.2), (50, 300)),
          5.43405409616464),
    Model("beam", normal(5), 2.032161318356876),
    Model("genz-corner-5", ((0, 1),) * 5, KNOWN["genz-corner-5"]),
    Model("ridge-20", normal(20),
          special.ndtr(0.5 / math.sqrt(1 + sum(j**-2 for j in range(1, 21))))),
    Model("asian-10", normal(10), KNOWN["asian-10"], smooth=False),
    Model("genz-kink-8", ((0, 1),) * 8, KNOWN["genz-kink-8"], smooth=False),
    Model("genz-jump-4", ((0, 1),) * 4, KNOWN["genz-jump-4"], smooth=False),
    Model("keister-9", normal(9), KNOWN["keister-9"]),
]
# fmt: on


def build() -> None:
    """Compiles the plugin, and writes the modes of the two random fields."""
    FOLDER.mkdir(parents=True, exist_ok=True)
    source = Path(__file__).resolve().with_name("models.c")
    include = source.parents[2] / "include"
    subprocess.run(
        ["cc", "-O3", "-shared", "-fPIC", "-I", include, source, "-lm", "-o", PLUGIN], check=True
    )
    j, t = np.arange(1, 101)[:, None], (np.arange(256) + 0.5) / 64
    (np.sin(np.pi * j * t) / j**2).tofile(FOLDER / "diffusion1d")
    # Matérn's covariance of smoothness 3/2 and length 0.3, at the midpoints of the cells.
    cells = (np.indices((16, 16)).reshape(2, -1).T + 0.5) / 16
    r = math.sqrt(3) / 0.3 * np.linalg.norm(cells[:, None] - cells, axis=2)
    values, vectors = np.linalg.eigh((1 + r) * np.exp(-r))
    np.ascontiguousarray((vectors * np.sqrt(values)).T[:-101:-1]).tofile(FOLDER / "flow")


class Setup(ctypes.Structure):
    _fields_ = (
        ("dim", ctypes.c_int64),
        ("outputs", ctypes.c_int64),
        ("has_level", ctypes.c_int64),
        ("level", ctypes.c_double),
        ("config", ctypes.c_char_p),
    )


class Shuffled:
    """A model whose variables are in the random order of this seed. Use one at a time."""

    def __init__(self, model: Model, seed: int) -> None:
        self.model, self.dim = model, len(model.ranges)
        self.coordinates = np.random.default_rng(seed).permutation(self.dim)
        self.ranges = [model.ranges[j] for j in np.argsort(self.coordinates)]
        modes = FOLDER / model.name if model.has_modes else "-"
        self.config = f"{model.name} {modes} {' '.join(map(str, self.coordinates))}"
        self.plugin = ctypes.CDLL(str(PLUGIN))
        if self.plugin.mobiq_plugin_open(
            ctypes.byref(Setup(self.dim, 1, 0, 0, self.config.encode()))
        ):
            raise RuntimeError(f"the plugin cannot open {self.config}")

    def options(self) -> list[object]:
        weights = ",".join(f"uniform({r[0]!r},{r[1]!r})" if r else "normal" for r in self.ranges)
        return [
            "--plugin",
            PLUGIN,
            "--model-config",
            self.config,
            "--dim",
            self.dim,
            "--weight",
            weights,
        ]

    def __call__(self, x: Array) -> Array:
        x, values = np.ascontiguousarray(x, dtype=float), np.empty(len(x))
        sizes = map(ctypes.c_int64, x.shape)
        self.plugin.mobiq_plugin_evaluate(*sizes, x.ctypes, values.ctypes)
        return values

    function = __call__

    def quantile(self, u: Array) -> Array:
        columns = zip(self.ranges, u.T, strict=True)
        return np.column_stack(
            [r[0] + (r[1] - r[0]) * c if r else special.ndtri(c) for r, c in columns]
        )

    def error(self, estimate: float) -> float:
        return abs(estimate / self.model.mean - 1)
