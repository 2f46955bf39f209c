"""The built-in PDEs beside the released commit, which is built for it: the best of some turns."""

import io
import subprocess
import tarfile
from pathlib import Path

from multilevel import CASES, FIELD, TOLERANCE
from runner import PROGRAM, print_heading, print_row, run

RELEASE = "7c687d1"
TURNS, SEEDS = 3, 5


def released_program() -> str:
    folder = Path(PROGRAM).parent / "release"
    if not (folder / "mobiq").exists():
        archive = subprocess.check_output(
            ["git", "archive", RELEASE], cwd=Path(__file__).parents[1]
        )
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder / "source")
        options = ["-DCMAKE_UNITY_BUILD=ON", "-DMOBIQ_TESTS=OFF", "--log-level=WARNING"]
        subprocess.run(["cmake", "-S", folder / "source", "-B", folder, *options], check=True)
        build = ["cmake", "--build", str(folder), "--target", "mobiq_program"]
        subprocess.run(build, check=True, stdout=subprocess.DEVNULL)
    return str(folder / "mobiq")


def main() -> None:
    programs = released_program(), PROGRAM
    print_heading("cells", f"solves a second, {RELEASE}", "now", "ratio")
    for cells in (16, 32, 64, 128, 256):
        job = [*FIELD, "--mesh", cells, "--pilot", "off", "--mobius-dims", 0, "--replicates", 2]
        solves = 2**24 // cells**2
        rates = [0.0, 0.0]
        for k, program in [*enumerate(programs)] * TURNS:
            usage = run(*job, "--points", solves // 2, program=program)["usage"]
            rates[k] = max(rates[k], solves / usage["busy_seconds"])
        print_row(f"{cells}²", *(f"{rate:.0f}" for rate in rates), f"{rates[1] / rates[0]:.2f}")
    columns = f"seconds, {RELEASE}", "now", "with --extrapolate", "ratios"
    print_heading(f"multilevel to {TOLERANCE}, {SEEDS} seeds", *columns)
    ways = [(programs[0], False), (PROGRAM, False), (PROGRAM, True)]
    for name, problem in CASES.items():
        times = [0.0] * len(ways)
        for seed in range(SEEDS):
            job = [*problem, "--multilevel", "--abs-tol", TOLERANCE, "--seed", seed]
            for k, (program, extrapolates) in enumerate(ways):
                words = [*job, "--extrapolate"] if extrapolates else job
                times[k] += run(*words, program=program)["usage"]["seconds"] / SEEDS
        print_row(name, *times, ", ".join(f"{times[0] / now:.2f}" for now in times[1:]))
