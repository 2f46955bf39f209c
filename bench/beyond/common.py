"""What the sections share."""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from runner import run

Outputs = dict[str, dict[str, Any]]


def outputs_of(*words: object) -> Outputs:
    """A run's outputs by name. Each gains the run's status."""
    result = run(*words)
    return {output["name"]: output | {"status": result["status"]} for output in result["outputs"]}


def over_seeds(seeds: int, *words: object) -> list[Outputs]:
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return list(pool.map(lambda seed: outputs_of(*words, "--seed", seed), range(seeds)))


def variables(weights: dict[str, str]) -> list[str]:
    return [word for name, weight in weights.items() for word in ("--variable", f"{name}~{weight}")]


def covers(output: dict[str, Any], truth: float, slack: float = 0) -> bool:
    low, high = output["interval"] or (math.nan, math.nan)
    return bool(low - slack <= truth <= high + slack)


def rms(values: Iterable[float]) -> float:
    squares = [value * value for value in values]
    return math.sqrt(sum(squares) / len(squares))


def count_of(items: Sequence[Any], holds: Callable[[Any], bool]) -> str:
    return f"{sum(map(holds, items))}/{len(items)}"
