"""Start-up time, and how time and memory grow with the calls, variables and outputs."""

import statistics
import subprocess
import tempfile
from functools import partial

from runner import PROGRAM, print_heading, print_row, run, seconds

METHODS: dict[str, list[str]] = {
    "budget": [],
    "smooth": ["--smooth"],
    "indices": ["--sensitivity"],
    "quantile": ["--quantile", "0.99"],
    "probability": ["--probability", "f1 > 4"],
    "posterior": ["--observe", "f1 = 2 +- 0.1"],
}


def start_up() -> None:
    print_heading("command", "ms, median of 21")
    with tempfile.TemporaryDirectory() as folder:
        small = ["run", "--expr", "exp(x)", "--points", "1024"]
        file = f"{folder}/run.h5"
        subprocess.run([PROGRAM, *small, "--output", file], capture_output=True, check=True)
        for words in (["--help"], ["show", file], small):
            call = partial(subprocess.run, [PROGRAM, *words], capture_output=True, check=True)
            median = statistics.median(seconds(call) for _ in range(21))
            print_row(" ".join(words).replace(file, "run.h5"), f"{1e3 * median:.0f}")


def cost(points: int, dim: int, outputs: int) -> tuple[float, float]:
    """Seconds and peak MiB with default settings, the pilot included, by GNU time."""
    words = ["run", "--quiet", "--dim", str(dim), "--points", str(points)]
    for k in range(outputs):
        words += ["--expr", f"abs({k}/{outputs} + x[1]*x[2]) + sum(j, abs(x[j])/j^2)"]
    command = ["/usr/bin/time", "--format", "%e %M", PROGRAM, *words]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    elapsed, kibibytes = done.stderr.split()[-2:]
    return float(elapsed), int(kibibytes) / 1024


def growth() -> None:
    print_heading("points", "dimensions", "outputs", "seconds", "× the row above", "peak MiB")
    for cases in (
        [(2**m, 10, 1) for m in (16, 19, 22)],
        [(2**12, dim, 1) for dim in (100, 1000, 10_000)],
        [(2**16, 10, outputs) for outputs in (10, 100, 1000)],
    ):
        before = 0.0
        for case in cases:
            elapsed, memory = cost(*case)
            print_row(*case, elapsed, f"{elapsed / before:.1f}" if before else "", f"{memory:.0f}")
            before = elapsed


def seconds_of(method: list[str], calls: int, dim: int, outputs: int) -> float:
    words: list[object] = ["--dim", dim, "--budget", calls, *method]
    for k in range(outputs):
        words += ["--expr", f"exp(sum(j, sin(x[j] + {k}/{outputs})/j^2)) + x[1]*x[2]/9"]
    if outputs == 1:
        words += ["--outputs", "f1"]
    return float(run(*words)["usage"]["seconds"])


def growth_of_methods() -> None:
    print_heading("method", "1,000 calls, 10 variables, s", "× 10 calls", "variables", "outputs")
    for name, method in METHODS.items():
        base = seconds_of(method, 1000, 10, 1)
        larger = [(10_000, 10, 1), (1000, 100, 1), (1000, 10, 10)]
        print_row(name, base, *(f"{seconds_of(method, *size) / base:.1f}" for size in larger))


def main() -> None:
    start_up()
    growth()
    growth_of_methods()
