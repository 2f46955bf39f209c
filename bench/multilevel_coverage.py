"""How often multilevel intervals hold the limit, on meshes that start too coarse for the problem.

The limit is taken from a run with an eighth of the tolerance. The exit status is 1 if under 90% of
the runs that end as done hold it.
"""

import argparse
import sys

from runner import print_heading, print_row, run

MATERN = "--model diffusion2d --dim 100 --random-field matern"
FLOW = "--source 0 --left 1 --bottom no-flow --top no-flow --quantity outflow(right)"
CASES = {
    "flow cell": (f"{MATERN} {FLOW}", 1e-2),
    "flow cell, length 0.05": (f"{MATERN} {FLOW} --matern-length 0.05", 3e-3),
    "smoothness 0.5, point": (f"{MATERN} --matern-smoothness 0.5 --quantity u(0.3,0.4)", 1e-2),
    "exceedance": (f"{MATERN} --quantity probability(u(0.5,0.5)>0.1)", 5e-2),
    "variance of the energy": (f"{MATERN} --quantity variance(energy)", 5e-2),
    "1-D, slow decay": ("--model diffusion1d --dim 100 --decay 1", 3e-3),
    "3-D": ("--model diffusion3d --dim 20 --quantity mean", 3e-2),
    "cookies": ("--model cookies", 2e-2),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=40)
    parser.add_argument("--extrapolate", action="store_true", help="in all runs but the limit's")
    arguments = parser.parse_args()
    seeds, more = arguments.seeds, ["--extrapolate"] * arguments.extrapolate
    print_heading("problem", "tolerance", "done", "hold the limit", "worst error / half width")
    missed = False
    for name, (words, tolerance) in CASES.items():
        problem = [*words.split(), "--multilevel", "--rel-tol"]
        limit = run(*problem, tolerance / 8, "--seed", seeds)["outputs"][-1]["estimate"]
        results = [run(*problem, tolerance, "--seed", seed, *more) for seed in range(seeds)]
        intervals = [r["outputs"][-1]["interval"] for r in results if r["status"] == "done"]
        errors = [abs(low + high - 2 * limit) / (high - low) for low, high in intervals]
        held = sum(error <= 1 for error in errors)
        print_row(name, tolerance, len(errors), held, max(errors, default=0.0))
        missed |= held < 0.9 * len(errors)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
