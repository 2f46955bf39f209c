"""A digest of a function's code and of the plain values that it uses.

A run with a budget calls its model to check stored values only on a sign of change. This is it.
"""

import functools
import types
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

# Deeper objects are more likely a library's state than a model's parameters.
DEEPEST = 8


def used_by(function: types.FunctionType) -> Iterator[Any]:
    yield from (function.__code__, function.__defaults__, function.__kwdefaults__)
    for cell in function.__closure__ or ():
        with suppress(ValueError):
            yield cell.cell_contents
    codes = [function.__code__]
    for code in codes:
        codes += [inner for inner in code.co_consts if isinstance(inner, types.CodeType)]
        yield from (function.__globals__.get(name) for name in code.co_names)


def members_of(value: Any) -> Any:
    if isinstance(value, types.FunctionType):
        return list(used_by(value))
    if isinstance(value, types.CodeType):
        return [value.co_code, value.co_names, value.co_consts]
    if isinstance(value, types.MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, functools.partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, dict):
        return list(value.items())
    if isinstance(value, list | tuple):
        return value
    if isinstance(value, types.ModuleType):
        return [value.__name__]
    methods = [item for item in vars(type(value)).values() if isinstance(item, types.FunctionType)]
    return [type(value).__qualname__, *getattr(value, "__dict__", {}).items(), *methods]


def fingerprint(function: Any) -> str:
    digest, seen = 0, {}

    def add(value: Any, depth: int) -> None:
        nonlocal digest
        if isinstance(value, np.ndarray) and not value.dtype.hasobject:
            digest = zlib.crc32(value.tobytes(), digest)
        elif value is None or isinstance(value, int | float | complex | str | bytes | np.generic):
            digest = zlib.crc32(ascii(value).encode(), digest)
        elif depth < DEEPEST and id(value) not in seen:
            # The reference keeps the id from being used again.
            seen[id(value)] = value
            for member in members_of(value):
                add(member, depth + 1)

    add(function, 0)
    return f"{digest:08x}"
