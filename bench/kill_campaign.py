"""Kill runs with SIGKILL over 1,000 times, and compare their bits with those of uninterrupted ones.

    cmake --build build --target bench_kill_campaign

A kill strikes a random rank, the launcher, or rank 0 while a checkpoint is half written. Each
restart is on a random number of ranks and threads. The exit status is 1 if any bits differ.
"""

import collections
import functools
import itertools
import random

from cluster import mobiq, result_of, workplace
from kills import FILE, Campaign
from meshes import box
from runs import PROBLEM, bits

KILLS = 1000
SQUARE = ("--model", "diffusion2d", "--dim", 8, "--mesh", 192)
STATISTICS = ("--sensitivity", "--quantile", 0.99, "--probability", "u(0.5,0.5) > 0.3")
ON_MESH = ("--model", "diffusion", "--mesh-file", "mesh.msh", "--boundary", "all = 0")
# Each takes a few seconds.
JOBS = [
    ("--model", "diffusion1d", "--dim", 100, "--points", "2^18"),
    (*PROBLEM, "--expr", "abs(x[1] - x[2])", "--rule", "net", "--points", "2^23"),
    ("--model", "keister", "--dim", 9, "--rel-tol", 1e-6, "--points", "2^24"),
    (*SQUARE, "--budget", 1000),
    (*SQUARE, "--budget", 1000, "--smooth"),
    (*SQUARE, "--budget", 1000, *STATISTICS),
    (*SQUARE, "--budget", 1000, "--quantity", "mean", "--observe", "mean = 0.04 +- 0.001"),
    ("--model", "diffusion2d", "--dim", "auto", "--multilevel", "--rel-tol", 7e-4),
    ("--model", "diffusion2d", "--dim", 50, "--multilevel", "--extrapolate", "--rel-tol", 2e-5),
    (*ON_MESH, "--dim", 20, "--multilevel", "--rel-tol", 2e-3),
]


def main() -> None:
    chance = random.Random(2)
    box().write()

    def command(job: tuple[object, ...], ranks: int | None) -> list[str]:
        restart = ("--output", FILE, "--resume", "--checkpoint-every", 0.03)
        return mobiq(ranks, "run", *job, *restart, "--threads", chance.choice([1, 2]))

    expected = {job: bits(result_of(mobiq(None, "run", *job))) for job in JOBS}
    kills: collections.Counter[str] = collections.Counter()
    for number, job in enumerate(itertools.cycle(JOBS), start=1):
        campaign = Campaign(functools.partial(command, job), chance, 0.05, [None, 1, 2, 3, 4, 7])
        victims = chance.choices(["rank", "writer", "launcher"], [3, 2, 1], k=60)
        if campaign.run(victims) != expected[job]:
            raise SystemExit(f"run {number} ended with other bits: {job}")
        kills += campaign.kills
        print(f"{number} runs with the same bits; {kills.total()} kills: {dict(kills)}", flush=True)
        if kills.total() >= KILLS:
            return


if __name__ == "__main__":
    with workplace():
        main()
