"""Weighted integrals over R^d, with error bars that you can publish.

>>> import mobiq, numpy as np
>>> result = mobiq.integrate(lambda x: np.cos(x[:, 0] + x[:, 1] / 2), dim=2, budget=2000)
>>> round(result.outputs[0].estimate, 10)
0.5352614285
"""

from . import _native
from .approximation import Approximation, approximate
from .errors import Error, InputError, MachineError, ModelError, RunWarning
from .result import Field, History, Level, Output, Result, Samples
from .runs import integrate, load, points, resume

__version__ = _native.version()
__all__ = [
    "Approximation",
    "Error",
    "Field",
    "History",
    "InputError",
    "Level",
    "MachineError",
    "ModelError",
    "Output",
    "Result",
    "RunWarning",
    "Samples",
    "approximate",
    "integrate",
    "load",
    "points",
    "resume",
]
