"""Relative errors at equal total calls, with each model's variables in random order.

The exit status is 1 if a target is missed.
"""

import argparse
import json
import math
import statistics
import subprocess
import sys
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from runner import PROGRAM, print_heading, print_row, run
from solves import rivals
from solves.suite import MODELS, Model, Shuffled, build

# By budget, how many times better than one Sobol' sequence the median model must be.
REQUIRED_GAINS = {256: 10, 1024: 30, 4096: 100}
WORST_LOSS, LEAST_NARROWING, FLOOR = 2, 3, 1e-14
QMC_SEEDS, CHAOS_SEEDS, REPLICATED_SEEDS = 64, 2, 3
# Larger budgets get fewer seeds in proportion, to keep the run short.
FULL_SEEDS_UP_TO = 1024
QMC_COLUMNS = ("SciPy", "QMCPy lattice", "QMCPy net")
MODES: dict[str, list[str]] = {"mobiq": [], "--smooth": ["--smooth"]}

Row = dict[str, float]


def rms(errors: Iterable[float]) -> float:
    return math.sqrt(statistics.fmean(error**2 for error in errors))


def half_width(f: Shuffled, output: dict) -> float:
    return (output["interval"][1] - output["interval"][0]) / 2 / abs(f.model.mean)


def own_figures(model: Model, calls: int, seeds: int) -> Row:
    row: Row = {}
    for name, flags in MODES.items():
        errors, widths = [], []
        for seed in range(seeds):
            f = Shuffled(model, seed)
            result = run(*f.options(), "--budget", calls, "--seed", seed, *flags)
            if result["model_calls"] > calls:
                raise RuntimeError(f"{model.name} took {result['model_calls']} of {calls} calls")
            errors.append(f.error(result["outputs"][0]["estimate"]))
            widths.append(half_width(f, result["outputs"][0]))
        row |= {name: rms(errors), f"{name} ±": statistics.median(widths)}
    return row


def replicated_width(model: Model, calls: int, program: Path) -> float:
    """That of 8 replicates, whose pilot is not counted."""
    widths = []
    for seed in range(REPLICATED_SEEDS):
        f = Shuffled(model, seed)
        words = [*f.options(), "--points", calls // 8, "--replicates", 8, "--model-cost", 10]
        command = [str(program), "run", *map(str, words), "--seed", str(seed), "--json", "--quiet"]
        printed = subprocess.run(command, capture_output=True, check=False).stdout
        widths.append(half_width(f, json.loads(printed)["outputs"][0]))
    return statistics.median(widths)


def peer_figures(model: Model, calls: int) -> Row:
    row = {
        peer: rms(rivals.qmc_error(peer, Shuffled(model, s), calls, s) for s in range(QMC_SEEDS))
        for peer in QMC_COLUMNS
    }
    row["Tasmanian"] = rivals.tasmanian_error(Shuffled(model, 0), calls)
    chaos = (rivals.chaos_error(Shuffled(model, s), calls, s) for s in range(CHAOS_SEEDS))
    return row | {"OpenTURNS": rms(chaos)}


def measure(model: Model, calls: int, seeds: int, earlier: Path) -> Row:
    row = own_figures(model, calls, seeds) | peer_figures(model, calls)
    return row | {"8 replicates ±": replicated_width(model, calls, earlier)}


def ratios(rows: list[Row], over: str, under: str) -> list[float]:
    return [max(row[over], FLOOR) / max(row[under], FLOOR) for row in rows]


def check_targets(tables: dict[int, list[Row]]) -> bool:
    targets: list[tuple[str, float, float]] = []
    for calls, rows in tables.items():
        gains = ratios(rows, "SciPy", "mobiq")
        on_grids = statistics.geometric_mean(ratios(rows, "Tasmanian", "--smooth"))
        targets += [
            (
                f"{calls} calls: median gain on Sobol'",
                statistics.median(gains),
                REQUIRED_GAINS[calls],
            ),
            (f"{calls} calls: least gain on Sobol'", min(gains), 1 / WORST_LOSS),
            (f"{calls} calls: mean gain of --smooth on Tasmanian", on_grids, 1),
        ]
    narrowing = statistics.median(ratios(tables[1024], "8 replicates ±", "mobiq ±"))
    targets.append(("1024 calls: median narrowing of the interval", narrowing, LEAST_NARROWING))
    print_heading("target", "measured", "required", "met")
    for name, measured, required in targets:
        print_row(name, f"{measured:.3g}", required, "yes" if measured >= required else "NO")
    return all(measured >= required for _, measured, required in targets)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=32, help="of mobiq, and of the orders")
    parser.add_argument(
        "--earlier", type=Path, default=PROGRAM, help="the mobiq that runs the 8 replicates"
    )
    arguments = parser.parse_args()
    build()
    tables = {}
    with ProcessPoolExecutor() as pool:
        for calls in REQUIRED_GAINS:
            seeds = max(arguments.seeds * FULL_SEEDS_UP_TO // max(calls, FULL_SEEDS_UP_TO), 1)
            one = partial(measure, calls=calls, seeds=seeds, earlier=arguments.earlier)
            tables[calls] = list(pool.map(one, MODELS))
            print_heading(f"{calls} calls", *tables[calls][0])
            for model, row in zip(MODELS, tables[calls], strict=True):
                print_row(model.name, *(f"{figure:.1e}" for figure in row.values()))
    return 0 if check_targets(tables) else 1


if __name__ == "__main__":
    sys.exit(main())
