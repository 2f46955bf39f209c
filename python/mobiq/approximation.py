"""Approximation of a function on the line, in a weighted norm."""

import os
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._function import values_by_point, values_of_array
from ._settings import settings_of
from .errors import InputError, ModelError, RunWarning


class Approximation:
    """Call it with a number or an array. Outside its `range` the weight is too small for that."""

    def __init__(self, fitted: _native.Approximation) -> None:
        self._fitted = fitted
        ends = fitted.range()
        self.range = (ends[0], ends[1]) if ends else None
        self.warnings = [_native.reworded(line) for line in fitted.warnings()]

    def __call__(self, x: ArrayLike) -> Any:
        places = np.asarray(x, dtype=float)
        return np.frombuffer(self._fitted.values(places.ravel().tolist())).reshape(places.shape)[()]

    def error_at(self, x: ArrayLike) -> Any:
        """A cautious estimate of the absolute error, but no bound."""
        return np.vectorize(self._fitted.error_at, [float])(x)[()]

    def is_meaningful(self, x: ArrayLike) -> Any:
        """Whether the value has at least one correct digit, by that estimate."""
        return np.vectorize(self._fitted.is_meaningful, [bool])(x)[()]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file for `mobiq.load` and `mobiq approx`, in place of any at `path`."""
        self._fitted.save(os.fsencode(path))

    def __repr__(self) -> str:
        return f"Approximation(range={self.range})"


def approximate(
    f: Callable[[Any], Any] | str, *, vectorized: bool = True, **options: Any
) -> Approximation:
    """Interpolates a formula in x, or a real function of a one-dimensional array of places.

    The keywords are `points`, `weight`, `weight_expr`, `exponent`, `scale` and `centre`.
    """
    if unused := options.keys() & {"expr", "output", "overwrite"}:
        raise InputError(f"drop `{min(unused)}`; give a formula as f, and save the result")
    raised: list[BaseException] = []
    function: Any = f

    def evaluate(nodes: _native.Nodes) -> Any:
        values = values_of_array if vectorized else values_by_point
        try:
            return values(lambda x: function(x[..., 0][()]), np.asarray(nodes), ["f"])
        except BaseException as error:
            raised.append(error)
            raise

    with settings_of("approx", options) as settings:
        try:
            fit = Approximation(_native.Approximation(evaluate if callable(f) else f, settings))
        except ModelError:
            if not raised:
                raise
    if raised:
        raise raised[0]
    for line in fit.warnings:
        warnings.warn(line, RunWarning, stacklevel=2)
    return fit
