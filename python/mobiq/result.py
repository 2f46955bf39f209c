"""What a run gives. The names are those of the command's JSON."""

import html
import json
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native

Floats = NDArray[np.float64]


def floats(values: Any) -> Floats:
    """JSON has null for a number that is not finite."""
    return np.array(values, dtype=np.float64)


@dataclass(frozen=True, eq=False)
class Output:
    """One integral or statistic. `interval` is None where the run cannot give one."""

    name: str
    estimate: float
    std_error: float | None
    interval: tuple[float, float] | None
    replicates: Floats
    method: str
    discretisation_error: float | None
    grid_error: float | None

    def __float__(self) -> float:
        return self.estimate

    def __repr__(self) -> str:
        return f"Output({self.name!r}, estimate={self.estimate}, interval={self.interval})"


@dataclass(frozen=True, eq=False)
class History:
    """The run at each of its steps. The last three have a column for each output."""

    points: NDArray[np.int64]
    evaluations: NDArray[np.int64]
    seconds: Floats
    estimates: Floats
    std_errors: Floats
    intervals: Floats


@dataclass(frozen=True, eq=False)
class Level:
    """What one level of a multilevel run adds to each output."""

    name: str
    points: int
    seconds: float
    estimates: Floats
    std_errors: Floats


@dataclass(frozen=True, eq=False)
class Field:
    """Moments on a grid, indexed [z, y, x], or at the `points` of a mesh with its `cells`."""

    mean: Floats
    mean_error: Floats
    variance: Floats
    variance_error: Floats
    points: Floats | None
    cells: NDArray[np.int64] | None


@dataclass(frozen=True, eq=False)
class Samples:
    """The kept calls of the model, a row for each. Only the role "random" is a plain sample."""

    variables: list[str]
    outputs: list[str]
    nodes: Floats
    values: Floats
    weights: Floats
    levels: NDArray[np.uint64]
    roles: NDArray[np.str_]

    def __len__(self) -> int:
        return len(self.weights)


def output_from(entry: dict[str, Any]) -> Output:
    ends = floats(entry["interval"] or []).tolist()
    return Output(
        entry["name"],
        float(floats(entry["estimate"])),
        entry["std_error"],
        (ends[0], ends[1]) if ends else None,
        floats(entry["replicates"]),
        entry.get("method", ""),
        entry.get("discretisation_error"),
        entry.get("grid_error"),
    )


def field_from(entry: dict[str, Any]) -> Field:
    names = ("mean", "mean_error", "variance", "variance_error")
    moments = {name: floats(entry[name]).reshape(entry["shape"][::-1]) for name in names}
    dim = entry.get("mesh_dim")
    points = floats(entry["points"]).reshape(-1, dim) if dim else None
    cells = np.reshape(entry["cells"], (-1, dim + 1)) if dim else None
    return Field(**moments, points=points, cells=cells)


class Result:
    """A run's estimates. Use them only if `status` is "done"; `warnings` says why it is not.

    `result["name"]` is the output of that name. In a notebook, a result shows its plots.
    """

    def __init__(self, record: _native.Record) -> None:
        self._record, self._text = record, record.text()
        self._whole = whole = json.loads(record.json())
        self.job: dict[str, str | list[str]] = json.loads(record.job())
        self.status: str = whole["status"]
        self.outputs = [output_from(entry) for entry in whole["outputs"]]
        self.warnings = [_native.reworded(line) for line in whole["warnings"]]
        self.plan_summary = [_native.reworded(line) for line in whole["plan_summary"]]
        self.confidence: float = whole["confidence"]
        self.points: int = whole["points"]
        self.evaluations: int = whole["evaluations"]
        self.pilot_evaluations: int = whole["pilot_evaluations"]
        self.model_calls: int = whole["model_calls"]
        self.weight_sum: float | None = whole["weight_sum"]
        self.seconds: float = whole["seconds"]
        self.usage: dict[str, float] = whole["usage"]
        self.fields = {entry["name"]: field_from(entry) for entry in whole.get("fields", [])}
        self.levels = [
            Level(**entry | {key: floats(entry[key]) for key in ("estimates", "std_errors")})
            for entry in whole.get("levels", [])
        ]

    def __getitem__(self, name: str) -> Output:
        for output in self.outputs:
            if output.name == name:
                return output
        raise KeyError(f"{name!r} is none of {[output.name for output in self.outputs]}")

    @cached_property
    def history(self) -> History:
        steps = self._whole["history"]

        def table(key: str, *missing: Any) -> Floats:
            cells = [entry[key] for step in steps for entry in step["outputs"]]
            filled = [(missing or None) if cell is None else cell for cell in cells]
            return floats(filled).reshape(len(steps), len(self.outputs), *np.shape(missing or 0))

        return History(
            np.array([step["points"] for step in steps], dtype=np.int64),
            np.array([step["evaluations"] for step in steps], dtype=np.int64),
            floats([step["seconds"] for step in steps]),
            table("estimate"),
            table("std_error"),
            table("interval", None, None),
        )

    @cached_property
    def samples(self) -> Samples:
        """Empty without `keep_samples` or a budget, and on ranks other than 0."""
        variables, outputs, nodes, values, weights, levels, roles = self._record.samples()
        return Samples(
            variables,
            outputs,
            np.frombuffer(nodes).reshape(len(roles), len(variables)),
            np.frombuffer(values).reshape(len(roles), len(outputs)),
            np.frombuffer(weights),
            np.frombuffer(levels, np.uint64),
            np.array(["random", "pilot", "chosen"])[roles],
        )

    @cached_property
    def _page(self) -> str:
        return self._record.page()

    def report(self, path: str | os.PathLike[str] | None = None) -> str:
        """The page of `mobiq report`, which is also written to `path` if there is one."""
        if path is not None:
            Path(path).write_text(self._page, encoding="utf-8")
        return self._page

    def to_dict(self) -> dict[str, Any]:
        """What `mobiq show --json` prints, with the plan and the fields' values too."""
        return json.loads(json.dumps(self._whole))

    def __repr__(self) -> str:
        return "\n".join([self._text.rstrip(), *(f"warning: {line}" for line in self.warnings)])

    def _repr_html_(self) -> str:
        # The frame keeps the page's style out of the notebook.
        return (
            f"<pre>{html.escape(repr(self))}</pre><iframe sandbox title='plots' "
            f"style='width:100%;height:40em;border:0' srcdoc='{html.escape(self._page)}'></iframe>"
        )

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"samples": self.samples, "_page": self._page, "_record": None}
