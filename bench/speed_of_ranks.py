"""Two ranks against one, and what rank 0 can serve. It needs two idle cores."""

import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from cluster import mobiq, result_of, workplace
from runner import built, output_of, print_heading, print_row, run, seconds

SMOOTH = "exp(sum(j, sin(x[j])/j^2)) + x[1]*x[2]/9"
JOBS = {
    "diffusion1d": ("--model", "diffusion1d", "--dim", 100, "--points", "2^20"),
    "diffusion2d": ("--model", "diffusion2d", "--dim", 100, "--mesh", 64, "--points", "2^13"),
    "indices, all fits": ("--dim", 10, "--expr", SMOOTH, "--budget", 10_000, "--sensitivity"),
}
# A network of a gigabyte a second.
SECONDS_PER_BYTE = 1e-9


def side_by_side(job: tuple[object, ...]) -> None:
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda _: run(*job), range(2)))


def two_ranks() -> None:
    """Two separate runs at once show what the machine's cores can give."""
    columns = "one rank, s", "two ranks, s", "ratio", "ratio of two separate runs"
    print_heading("with the pilot and mpirun", *columns)
    for name, job in JOBS.items():
        ways = [partial(result_of, mobiq(ranks, "run", *job)) for ranks in (1, 2)]
        times = [seconds(way) for way in [*ways, partial(side_by_side, job)] * 2]
        one, two, both = (min(times[k::3]) for k in range(3))
        print_row(name, *(f"{figure:.2f}" for figure in (one, two, one / two, 2 * one / both)))


def many_ranks() -> None:
    # With so short an interval the ranks report all the time. The cost includes rank 0's polling.
    program = built("sleeping_model")
    result = result_of(["mpirun", "-n", "16", str(program), "16384", "0", "", "4e-5", ""])
    per_message = float(result["plan_summary"][-1]) / result["usage"]["messages"]
    print(f"\nA message costs rank 0 {1e6 * per_message:.1f} µs.")
    print_heading("simulated ranks", "points", "seconds", "busy", "messages", "MB")
    for ranks, power in [(100, 22), (1000, 22), (10_000, 22), (10_000, 36)]:
        figures = output_of("many_ranks", ranks, power, per_message, SECONDS_PER_BYTE)
        elapsed, busy, messages, size = map(float, figures.split())
        cells = (f"{elapsed:.1f}", f"{busy:.0%}", f"{messages:.0f}", f"{size / 1e6:.0f}")
        print_row(ranks, f"16 × 2^{power}", *cells)


def main() -> None:
    before = os.sched_getaffinity(0)
    os.sched_setaffinity(0, range(os.cpu_count() or 1))
    with workplace():
        two_ranks()
        many_ranks()
    os.sched_setaffinity(0, before)
