"""Calls the user's function, and checks the shape of what it returns."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .errors import InputError


class WrongValues(InputError):
    """The function has returned something that does not fit its nodes."""


def numbers(returned: Any) -> Any:
    try:
        array = np.asarray(returned)
    except ValueError:
        raise WrongValues("the function's outputs differ in shape; make them alike") from None
    if array.dtype.kind == "c":
        raise WrongValues("the function's values are complex; return the two parts as two outputs")
    if array.dtype.kind not in "biuf":
        raise WrongValues(f"the function returned {returned!r:.60}; it must return numbers")
    # NumPy would drop the mask, and show the values under it.
    if np.ma.is_masked(returned):
        array = returned.astype(np.float64).filled(np.nan)
    return array.astype(np.float64, copy=False)


def in_order(returned: Any, outputs: list[str]) -> Any:
    """A dict of outputs becomes a tuple. While `outputs` is empty, it gets the dict's keys."""
    if not isinstance(returned, Mapping):
        return returned
    named = {str(key): value for key, value in returned.items()}
    if not outputs:
        outputs.extend(named)
    if set(named) != set(outputs):
        raise WrongValues(f"the function returned the outputs {list(named)}, and not {outputs}")
    return tuple(named[name] for name in outputs)


def values_of_array(f: Callable[[Any], Any], x: Any, outputs: list[str]) -> Any:
    returned = in_order(f(x), outputs)
    values = numbers(returned).T if isinstance(returned, tuple) else numbers(returned)
    count = len(outputs) or (values.shape[1] if values.ndim == 2 else 1)
    wanted = (len(x), count) if values.ndim == 2 or count > 1 else (len(x),)
    if values.shape != wanted or count == 0:
        raise WrongValues(
            f"for x of shape {x.shape} the function returned the shape {values.shape}, and not "
            f"{wanted}. A row of x is a point, so write x[:, 0] and sum(axis=1). Return several "
            "outputs as a tuple. A function of one point needs vectorized=False"
        )
    return values.reshape(len(x), count)


def values_by_point(f: Callable[[Any], Any], x: Any, outputs: list[str]) -> Any:
    rows = []
    for point in np.array(x, order="C"):
        rows.append(row := numbers(in_order(f(point), outputs)).copy())
        if row.ndim > 1 or row.size != (len(outputs) or max(row.size, 1)):
            raise WrongValues(
                f"for one point the function returned the shape {row.shape}; it must return a "
                f"number for each of its {len(outputs) or ''} outputs".replace("  ", " ")
            )
    return np.array([row.reshape(-1) for row in rows])
