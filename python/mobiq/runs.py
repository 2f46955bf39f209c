"""Starting, resuming and reading runs, and the nodes of a rule."""

import os
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from . import _native
from ._fingerprint import fingerprint
from ._serving import Server
from ._settings import settings_of
from .approximation import Approximation
from .errors import InputError, RunWarning
from .result import Result

Function = Callable[..., Any]
FileName = str | os.PathLike[str]

# A run's file has these as the kind of its function.
KINDS = {True: "Python, on arrays", False: "Python, point by point"}
FOR_OTHER_PROCESSES = {"model_config", "model_folder", "model_timeout", "retries"}


def handle_of(comm: Any) -> tuple[int, bool] | None:
    if comm is None:
        return None
    mpi: Any = sys.modules.get("mpi4py.MPI")
    if mpi is None or not isinstance(comm, mpi.Intracomm) or comm == mpi.COMM_NULL:
        raise InputError("`comm` must be a communicator of mpi4py, such as MPI.COMM_WORLD")
    if mpi.Query_thread() < mpi.THREAD_SERIALIZED:
        raise InputError("mobiq calls MPI from a thread; leave mpi4py.rc.thread_level as it was")
    return comm.py2f(), mpi.get_vendor()[0] == "Open MPI"


def with_display(options: dict[str, Any]) -> dict[str, Any]:
    """A long run shows its progress, and only quiet=False shows the plan too."""
    is_live = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    progress = options.get("progress")
    if progress is False or (progress is None and options.get("quiet")):
        progress = "none"
    elif progress in (None, True, "auto"):
        progress = "bar" if is_live else "lines"
    return {"quiet": True} | options | {"progress": progress}


def carry_out(
    f: Function | None,
    files: list[FileName],
    resumes: bool,
    vectorized: bool,
    comm: Any,
    options: dict[str, Any],
) -> Result:
    if f is not None and (unused := FOR_OTHER_PROCESSES & options.keys()):
        raise InputError(f"`{min(unused)}` is for a model in another process; drop it")
    with settings_of("run", with_display(options)) as settings:
        if f is not None:
            settings["function"] = [KINDS[vectorized].encode()]
            settings["solver-files"] = [fingerprint(f).encode()]
        paths = [os.fsencode(path) for path in files]
        takes_arrays = None if f is None else vectorized
        run = _native.Run(settings, paths, resumes, takes_arrays, handle_of(comm))
        result = Result(Server(run, f, vectorized).outcome(is_alone=comm is None))
    if comm is None or comm.rank == 0:
        ending = [] if result.status == "done" else [f"the run's status is {result.status}"]
        for line in [*result.warnings, *ending]:
            warnings.warn(line, RunWarning, stacklevel=3)
    return result


def integrate(
    f: Function | FileName | list[str] | None = None,
    *,
    job: FileName | None = None,
    vectorized: bool = True,
    comm: Any = None,
    **options: Any,
) -> Result:
    """Integrates a model against the distribution of its variables.

    f: a function, a formula, a list of formulas, or the path of a job file. Leave it out to name
        the model by `model`, `command`, `exec`, `plugin` or `umbridge`. A function gets a read-only
        array of shape (points, variables). It returns one of shape (points,) or (points, outputs),
        or a tuple or dict of outputs. With `levels`, it gets the keyword `level` too.
    job: a job file, over which the keywords win.
    vectorized: if False, f gets one point at a time, and returns a number for each output.
    comm: an mpi4py communicator, all of whose ranks make this call and share the work.
    options: those of `mobiq run`, with underscores. The usual ones are `dim` or `variables`, which
        is a dict of names and distributions; `budget` or `rel_tol`; `sensitivity`, `quantile` and
        `probability`; and `output`, the file for checkpoints.

    Ctrl-C and the function's own exceptions are raised after a checkpoint. A result whose status
    is not "done" comes with a RunWarning.
    """
    if job is None and (isinstance(f, os.PathLike) or (isinstance(f, str) and f.endswith(".ini"))):
        f, job = None, f
    if isinstance(f, str | list | tuple):
        f, options = None, options | {"expr": f}
    if f is not None and not callable(f):
        raise InputError(f"f is {f!r:.60}; give a function, a formula or a job file")
    return carry_out(f, [] if job is None else [job], False, bool(vectorized), comm, options)


def resume(
    path: FileName,
    f: Function | None = None,
    *,
    vectorized: bool | None = None,
    comm: Any = None,
    **options: Any,
) -> Result:
    """Goes on with the run in a file, also to a larger budget or to further statistics.

    If its model is a function, give that again as f. One whose values have changed is refused.
    """
    if f is not None and not callable(f):
        raise InputError(f"f is {f!r:.60}; give the run's function, or nothing if it has none")
    if f is not None and vectorized is None:
        stored = None
        if comm is None or comm.rank == 0:
            # The run itself says what is wrong with the file, on every rank.
            with suppress(InputError):
                stored = Result(_native.Record(os.fsencode(path))).job.get("function")
        vectorized = (stored if comm is None else comm.bcast(stored)) != KINDS[False]
    return carry_out(f, [path], True, bool(vectorized), comm, options)


def load(path: FileName) -> Any:
    """The Result in a run's file, which may still be going, or a saved Approximation."""
    try:
        return Result(_native.Record(os.fsencode(path)))
    except InputError:
        with suppress(InputError):
            return Approximation(_native.Approximation.load(os.fsencode(path)))
        raise


def points(points: int | None = None, **options: Any) -> Any:
    """The nodes x and weights w of a rule, such that w @ f(x) estimates the integral.

    The keywords are those of `mobiq points`. With cube=True it returns just points of [0, 1)^d.
    """
    with settings_of("points", options | {"points": points}) as settings:
        numbers, width, remarks = _native.points(settings)
    for line in remarks:
        warnings.warn(_native.reworded(line), RunWarning, stacklevel=2)
    rows = np.frombuffer(numbers).reshape(-1, width)
    return rows if options.get("cube") else (rows[:, :-1], rows[:, -1])
