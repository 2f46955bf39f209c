"""The Python package beside SciPy's Sobol' points with the inverse CDF, on one core."""

import os
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from functools import partial
from typing import Any

import mobiq
import numpy as np
from runner import print_heading, print_row, seconds, use_one_core
from scipy import special, stats


def by_scipy(f: Any, dim: int, points: int, batch: int) -> None:
    sobol = stats.qmc.Sobol(dim, seed=1)
    for _ in range(points // batch):
        f(special.ndtri(sobol.random(batch))).sum()


def compare_rates(dim: int, points: int) -> None:
    slopes = 1 / np.arange(1, dim + 1) ** 2

    def f(x: Any) -> Any:
        return np.exp(x @ slopes)

    batches = (2**9, 2**12, 2**15)
    theirs = points / min(seconds(partial(by_scipy, f, dim, points, size)) for size in batches)
    rates = []
    as_scipy: dict[str, Any] = {"transform": "inverse-cdf", "rule": "net", "pilot": False}
    for options in (dict[str, Any](), as_scipy):
        work = partial(mobiq.integrate, f, dim=dim, points=points // 4, quiet=True, **options)
        rates.append(4 * points / min(seconds(work) for _ in range(2)))
    print_row(dim, *(f"{rate / 1e6:.3g}" for rate in (theirs, *rates)), min(rates) / theirs)


def import_seconds() -> float:
    script = (
        "import numpy, time; t = time.perf_counter(); import mobiq; print(time.perf_counter()-t)"
    )
    command = [sys.executable, "-c", script]
    return statistics.median(float(subprocess.check_output(command)) for _ in range(9))


def seconds_to_interrupt(f: Any, **options: Any) -> float:
    delay = 1.5
    threading.Timer(delay, os.kill, [os.getpid(), signal.SIGINT]).start()
    with tempfile.TemporaryDirectory() as folder, suppress(KeyboardInterrupt):
        start = time.perf_counter()
        mobiq.integrate(f, dim=20, output=f"{folder}/run.h5", quiet=True, **options)
    return time.perf_counter() - start - delay


def main() -> None:
    use_one_core()
    print_heading("d", "SciPy, millions a second", "mobiq", "on SciPy's rule and map", "ratio")
    compare_rates(8, 2**22)
    compare_rates(100, 2**19)
    print(f"\nimport mobiq takes {import_seconds():.3f} s beyond NumPy.")
    print_heading("model", "seconds from Ctrl-C to KeyboardInterrupt")
    print_row("cheap", seconds_to_interrupt(lambda x: np.cos(x[:, 0]), points=2**40))
    print_row("asleep", seconds_to_interrupt(lambda x: time.sleep(60), outputs=1, threads=2))
    print_row("PDE", seconds_to_interrupt(None, model="diffusion2d", mesh=1024))
    print_row("fitting", seconds_to_interrupt(lambda x: abs(x).sum(axis=1), budget=10**5))


if __name__ == "__main__":
    main()
