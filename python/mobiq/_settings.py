"""From keywords to the options of a command."""

import difflib
import json
import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any

import numpy as np

from . import _native
from ._distributions import distribution_text
from .errors import InputError

PLURALS = {
    "variables": "variable",
    "weights": "weight",
    "quantiles": "quantile",
    "probabilities": "probability",
    "quantities": "quantity",
    "groups": "group",
}
# The engine reads these from files, so an array is written to one.
TABLES = ("covariance", "correlation", "field-data", "field-at")
ONLY_FOR_THE_COMMAND = ("json", "dry-run", "at", "errors")


def is_several(value: Any) -> bool:
    is_array = isinstance(value, np.ndarray) and value.ndim > 0
    return is_array or isinstance(value, list | tuple | range)


def text_of(value: Any, is_flag: bool) -> Any:
    if isinstance(value, bool | np.bool_):
        return ("false", "true")[bool(value)] if is_flag else ("off", "on")[bool(value)]
    if isinstance(value, float | np.floating):
        return repr(float(value)).removesuffix(".0")
    return value if isinstance(value, bytes | os.PathLike) else str(value)


def table_files(name: str, value: Any, cleanup: ExitStack) -> list[str]:
    import tempfile

    folder = cleanup.enter_context(tempfile.TemporaryDirectory())
    has_levels = name == "field-at" and is_several(value) and np.ndim(value[0]) == 2
    paths = []
    for level, table in enumerate(value if has_levels else [value]):
        paths.append(os.path.join(folder, f"{name}-{level}.csv"))
        if hasattr(table, "to_csv"):
            table.to_csv(paths[-1], index=False)
        else:
            np.savetxt(paths[-1], np.asarray(table, dtype=float))
    return paths


def values_of(name: str, value: Any, cleanup: ExitStack) -> list[Any]:
    values = list(value) if is_several(value) else [value]
    if name in TABLES and not all(isinstance(item, str | os.PathLike) for item in values):
        return table_files(name, value, cleanup)
    if name == "weight":
        return [distribution_text(item) for item in values]
    if name == "outputs" and is_several(value):
        return [f'"{item}"' for item in values]
    if not isinstance(value, Mapping):
        return values
    if name == "model-config":
        return [json.dumps(value)]
    if name == "variable":
        return [f"{key} ~ {distribution_text(item)}" for key, item in value.items()]
    if name == "extract":
        return [f"{key}={item}" for key, item in value.items()]
    return [f"{key} = {text_of(item, False)}" for key, item in value.items()]


@contextmanager
def settings_of(command: str, keywords: Mapping[str, Any]) -> Iterator[dict[str, list[bytes]]]:
    """A keyword that is None counts as not given."""
    known = _native.options_of(command)
    for name in ONLY_FOR_THE_COMMAND:
        known.pop(name, None)
    settings: dict[str, list[bytes]] = {}
    with ExitStack() as cleanup:
        for keyword, value in keywords.items():
            name = PLURALS.get(keyword, keyword).replace("_", "-")
            if name not in known:
                near = difflib.get_close_matches(name, known, 1)
                hint = f"did you mean `{near[0].replace('-', '_')}`?" if near else "drop it"
                raise InputError(f"`{keyword}` is not a keyword here; {hint}")
            for item in [] if value is None else values_of(name, value, cleanup):
                settings.setdefault(name, []).append(os.fsencode(text_of(item, not known[name])))
        yield settings
