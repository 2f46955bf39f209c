"""--dim auto on an exponential field of length 0.1: its time, and whether its intervals hold."""

import argparse
import os
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from runner import print_heading, print_row, run

JOB = ["--model", "diffusion2d", "--dim", "auto", "--multilevel"]
JOB += ["--matern-smoothness", "0.5", "--matern-length", "0.1"]


def timed(tolerance: float, *words: object) -> dict[str, Any]:
    result = run(*JOB, "--rel-tol", tolerance, "--threads", os.cpu_count(), *words)
    output = result["outputs"][0]
    half_width = (output["interval"][1] - output["interval"][0]) / 2
    seconds = result["seconds"]
    print_row(
        tolerance, result["status"], f"{output['estimate']:.7f}", half_width, f"{seconds:.0f}"
    )
    return output


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--tolerance", type=float, default=4e-3, help="of the seeds")
    parser.add_argument("--tightest", type=float, default=5e-4)
    options = parser.parse_args()
    print_heading("tolerance", "status", "estimate", "±", "seconds")
    timed(1e-3)
    tight = timed(options.tightest, "--mesh", 2048, "--seed", options.seeds + 1)["estimate"]

    def holds(seed: int) -> bool:
        result = run(*JOB, "--rel-tol", options.tolerance, "--seed", seed)
        low, high = result["outputs"][0]["interval"]
        return result["status"] == "done" and low <= tight <= high

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        held = sum(pool.map(holds, range(1, options.seeds + 1)))
    print(f"\nAt {options.tolerance}, {held} of {options.seeds} intervals hold the last estimate.")


if __name__ == "__main__":
    main()
