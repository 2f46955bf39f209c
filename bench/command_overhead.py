"""The time that --command adds to a solve, beside a shell loop that only starts the solver."""

import subprocess
import sys
import tempfile
from pathlib import Path

from runner import print_heading, print_row, run, seconds

SOLVES, GOAL = 1000, 5e-3


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder, "deck")
        deck.write_text("a line of the deck\n" * 100 + "u = {{x[1]*x[2]}}\n")
        loop = f"for i in $(seq {SOLVES}); do cat deck > out; done"
        alone = seconds(lambda: subprocess.run(["sh", "-c", loop], cwd=folder, check=True)) / SOLVES
        job = ["--command", "cat deck > out", "--template", deck, "--result", "out", "--dim", 2]
        job += ["--extract", r"u=^u = (\S+)", "--model-folder", folder, "--budget", SOLVES]
        print_heading("run", "ms a solve", "the solver alone", "added")
        added = []
        for name, more in (("in memory", []), ("with checkpoints", ["--output", f"{folder}/r.h5"])):
            each = seconds(lambda more=more: run(*job, *more)) / SOLVES  # type: ignore[misc]
            added.append(each - alone)
            print_row(name, 1e3 * each, 1e3 * alone, 1e3 * added[-1])
    return int(max(added) > GOAL)


if __name__ == "__main__":
    sys.exit(main())
