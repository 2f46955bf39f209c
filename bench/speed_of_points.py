"""Points per second for exp(sum(x_j / j^2)), beside SciPy, QMCPy and the released commit.

Each figure is the best of three runs, taken in turns. mobiq is timed as a library call, like its
peers, and also as a program with its start, like that commit.
"""

from collections.abc import Callable
from functools import partial

import mobiq
from peers import QMC_PEERS, qmc_sum
from problems import Problem, exponential
from runner import keywords_of, print_heading, print_row, run, seconds
from speed_of_pdes import RELEASE, released_program

CASES = {
    8: ("all Möbius", 2**22, ["--transform", "mobius"]),
    100: ("mixed", 2**18, ["--mobius-dims", "4", "--pilot", "off"]),
}


def by_peer(problem: Problem, peer: str, points: int) -> None:
    qmc_sum(problem, QMC_PEERS[peer](problem.dim, 0), 0, points)


def compare(dim: int) -> None:
    label, points, words = CASES[dim]
    problem = exponential(dim, 2)
    common = [*problem.options(), *words, "--points", points]
    works: dict[str, tuple[Callable[[], object], int]] = {
        peer: (partial(by_peer, problem, peer, points // 4), points // 4) for peer in QMC_PEERS
    }
    for rule in ("lattice", "net"):
        call = partial(mobiq.integrate, **keywords_of(common), rule=rule, quiet=True)
        works[f"mobiq {rule}"] = (call, 16 * points)
    works["mobiq lattice, the program"] = (partial(run, *common, "--rule", "lattice"), 16 * points)
    then = partial(run, *common, "--rule", "lattice", program=released_program())
    works[f"{RELEASE} lattice, the program"] = (then, 16 * points)
    rates = dict.fromkeys(works, 0.0)
    for _ in range(3):
        for name, (work, count) in works.items():
            rates[name] = max(rates[name], count / seconds(work))
    fastest = max(rates[peer] for peer in QMC_PEERS)
    print_heading(f"d = {dim}, {label}", "points/s", "× SciPy", "× fastest peer")
    for name, rate in rates.items():
        ratios = (f"{rate / reference:.1f}" for reference in (rates["SciPy"], fastest))
        print_row(name, f"{rate:.3g}", *ratios)


def main() -> None:
    for dim in CASES:
        compare(dim)
