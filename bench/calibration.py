"""How often the intervals hold the truth, on random members of families with known integrals.

A run is eligible if its variance is finite and a plain method reaches its tolerance with the points
allowed. The exit status is 1 if a target is missed. Options after -- go to every run, and replace
drawn ones of the same name: calibration.py --only 'ledge*' -- --pilot off
"""

import argparse
import fnmatch
import json
import math
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from calibration_cases import Case, draw_cases
from families import FAMILIES, STATISTICS, Integral
from families.own_models import compile_model
from runner import PROGRAM, print_heading, print_row

LEAST_COVERED, MOST_FAR_OFF, LEAST_DONE = 0.93, 0.001, 0.9
FAR_OFF = 3
# The closed forms are evaluated in double precision, to this share of their size or spread.
TRUTH_ROUNDING = 4e-15
# The median error of an exact 95% interval from 16 replicates, in half widths.
MEDIAN_MISS = 0.32
# Below this relative half width, an interval shows rounding and not caution.
ROUNDING_WIDTH = 1e-13
TIMEOUT_SECONDS = 300
MODEL_FOLDER = Path(__file__).resolve().parents[1] / "build" / "calibration"


@dataclass(frozen=True)
class Answer:
    truth: Integral
    estimate: float
    low: float
    high: float
    truth_error: float = 0

    @property
    def half_width(self) -> float:
        return (self.high - self.low) / 2

    @property
    def miss(self) -> float:
        """How far the truth is from the middle of the interval, in half widths."""
        if math.isnan(self.truth.value):
            return math.inf
        spread = self.truth.spread if math.isfinite(self.truth.spread) else 0
        rounding = max(TRUTH_ROUNDING, self.truth_error) * max(abs(self.truth.value), spread)
        error = abs((self.low + self.high) / 2 - self.truth.value) - rounding
        if error <= 0:
            return 0
        return error / self.half_width if self.half_width > 0 else math.inf


@dataclass(frozen=True)
class Outcome:
    case: Case
    command: list[str]
    status: str
    messages: list[str]
    answers: tuple[Answer, ...] = ()
    evaluations: int = 0

    @property
    def done(self) -> bool:
        return self.status == "done"

    @property
    def judged(self) -> Answer:
        """Outputs take turns, since 95% is promised for each and not for all at once."""
        return self.answers[self.case.index % len(self.answers)]

    @property
    def covered(self) -> bool:
        return self.done and self.judged.miss <= 1

    @property
    def far_off(self) -> bool:
        return self.done and any(answer.miss > FAR_OFF for answer in self.answers)

    @property
    def broken(self) -> bool:
        """No input here is bad, but a term of infinite variance may overflow and fail the run."""
        overflowed = self.status == "exit 1" and not self.case.problem.finite_variance
        return not self.answers and not overflowed


def run_commands(commands: list[list[str]], folder: Path) -> subprocess.CompletedProcess[str]:
    """The last one's process, or the first that fails."""
    for command in commands:
        process = subprocess.run(
            [*command, "--json", "--quiet"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=TIMEOUT_SECONDS,
        )
        if process.returncode not in (0, 3):
            break
    return process


def without_options_of(extra: Sequence[str], words: list[str]) -> Iterator[str]:
    replaced, keeps = {word.split("=")[0] for word in extra}, True
    for word in words:
        if word.startswith("--"):
            keeps = word.split("=")[0] not in replaced
        if keeps:
            yield word


def run_case(case: Case, program: Path, folder: Path, extra: Sequence[str] = ()) -> Outcome:
    drawn = [*case.problem.words, *(word for pair in case.options.items() for word in pair if word)]
    command = [str(program), "run", *without_options_of(extra, drawn), *extra]
    try:
        if case.problem.afterwards:
            with tempfile.TemporaryDirectory() as scratch:
                file = str(Path(scratch) / "run.h5")
                resume = [str(program), "resume", file, *case.problem.afterwards]
                process = run_commands([[*command, "--output", file], resume], folder)
        else:
            process = run_commands([command], folder)
    except subprocess.TimeoutExpired:
        return Outcome(case, command, "timed out", [])
    if process.returncode not in (0, 3, 75):
        return Outcome(case, command, f"exit {process.returncode}", [process.stderr.strip()])
    result = json.loads(process.stdout)
    answers = []
    outputs = result["outputs"]
    if case.problem.integrals[0].name:
        by_name = {output["name"]: output for output in outputs}
        outputs = [by_name[truth.name] for truth in case.problem.integrals]
    for truth, output in zip(case.problem.integrals, outputs, strict=True):
        # JSON has null for what is not finite. Such an interval must not pass for one that covers.
        numbers = [output["estimate"], *(output["interval"] or (None, None))]
        estimate, low, high = (math.nan if x is None else x for x in numbers)
        answers.append(Answer(truth, estimate, low, high, case.problem.truth_error))
    status, warnings = result["status"], result["warnings"]
    return Outcome(case, command, status, warnings, tuple(answers), result["evaluations"])


def run_cases(
    cases: list[Case], program: Path, folder: Path, jobs: int, extra: Sequence[str] = ()
) -> Iterator[Outcome]:
    compile_model(folder)
    with ThreadPoolExecutor(jobs) as pool:
        yield from pool.map(lambda case: run_case(case, program, folder, extra), cases)


@dataclass(frozen=True)
class Tally:
    runs: int
    done: int
    covered: int
    far_off: int
    eligible: int
    eligible_done: int


def tally(outcomes: list[Outcome]) -> Tally:
    return Tally(
        len(outcomes),
        sum(o.done for o in outcomes),
        sum(o.covered for o in outcomes),
        sum(o.far_off for o in outcomes),
        sum(o.case.eligible for o in outcomes),
        sum(o.case.eligible and o.done for o in outcomes),
    )


def caution(outcomes: list[Outcome]) -> float:
    """How many times wider the intervals are than exact ones would be, in the median."""
    answers = [o.judged for o in outcomes if o.done]
    misses = [a.miss for a in answers if a.half_width > ROUNDING_WIDTH * abs(a.truth.value)]
    if not misses:
        return math.nan
    median = statistics.median(misses)
    return MEDIAN_MISS / median if median > 0 else math.inf


def share(part: int, whole: int) -> str:
    return f"{part}/{whole} = {part / whole:.1%}" if whole else "-"


def print_family(name: str, outcomes: list[Outcome]) -> None:
    count, too_wide = tally(outcomes), caution(outcomes)
    print_row(
        name,
        count.runs,
        count.done,
        share(count.covered, count.done),
        count.far_off,
        share(count.eligible_done, count.eligible),
        "-" if math.isnan(too_wide) else too_wide,
        statistics.median_low(o.evaluations for o in outcomes),
    )


def print_targets(by_family: dict[str, list[Outcome]]) -> bool:
    """Whether all are met."""
    outcomes = [o for members in by_family.values() for o in members]
    total, counts = tally(outcomes), {name: tally(members) for name, members in by_family.items()}
    short = [name for name, count in counts.items() if count.covered < LEAST_COVERED * count.done]
    divergent = sum(o.done and o.case.problem.diverges for o in outcomes)
    broken = sum(o.broken for o in outcomes)
    targets = (
        (
            f"at least {LEAST_COVERED:.0%} of the done cover, in every family",
            f"{len(short)} of {len(counts)} fall short {', '.join(short)}".strip(),
            not short,
        ),
        (
            f"at most {MOST_FAR_OFF:.1%} of the done are over {FAR_OFF} half widths off",
            f"{total.far_off}/{total.done} = {total.far_off / max(total.done, 1):.2%}",
            total.far_off <= MOST_FAR_OFF * total.done,
        ),
        (
            f"at least {LEAST_DONE:.0%} of the eligible are done",
            share(total.eligible_done, total.eligible),
            total.eligible_done >= LEAST_DONE * total.eligible,
        ),
        ("no divergent integral is done", str(divergent), divergent == 0),
        ("no run is refused, crashes or hangs", str(broken), broken == 0),
    )
    print_heading("target", "measured", "met")
    for target, measured, met in targets:
        print_row(target, measured, "yes" if met else "NO")
    return all(met for *_, met in targets)


def describe(outcome: Outcome, folder: Path) -> str:
    """A command that repeats the run, and its result as comments."""
    case, command = outcome.case, shlex.join(outcome.command)
    if case.problem.afterwards:
        resume = [outcome.command[0], "resume", "run.h5", *case.problem.afterwards]
        command += f" --output run.h5 --overwrite; {shlex.join(resume)}"
    if "--expr" not in case.problem.words:
        command = f"(cd {shlex.quote(str(folder))} && {command})"
    lines = [
        f"# {case.family} {case.index}: {outcome.status}, {outcome.evaluations} evaluations",
        command,
    ]
    lines += [
        f"#   truth {a.truth.value!r}, result {a.estimate!r} ± {a.half_width:.2g}, "
        f"{a.miss:.3g} half widths off"
        for a in outcome.answers
        if a.miss > 1 or a is outcome.judged
    ]
    lines += [f"#   {line}" for message in outcome.messages for line in message.splitlines()]
    return "\n".join(lines)


FAILURES = {
    "far": lambda o: o.far_off,
    "uncovered": lambda o: o.far_off or (o.done and not o.covered),
    "undone": lambda o: o.case.eligible and not o.done,
    "broken": lambda o: o.broken,
    "every-run": lambda o: True,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=PROGRAM, help="the mobiq to judge")
    parser.add_argument("--runs", type=int, default=10000, help="in all, shared among the families")
    parser.add_argument("--only", nargs="+", default=["*"], metavar="PATTERN", help="families")
    parser.add_argument("--smooth", action="store_true", help="only the smooth families")
    parser.add_argument(
        "--statistics",
        action="store_true",
        help="only the named distributions, and the statistics beyond the variance",
    )
    parser.add_argument("--budget", type=int, help="of each run, in place of points and tolerances")
    parser.add_argument("--seed", type=int, default=0, help="of the parameters and the options")
    parser.add_argument(
        "--jobs", type=int, default=len(os.sched_getaffinity(0)), help="runs at a time"
    )
    parser.add_argument(
        "--failures",
        nargs="*",
        choices=FAILURES,
        default=["far", "undone", "broken"],
        help="the kinds of run whose commands are printed; by default far, undone and broken",
    )
    words = sys.argv[1:]
    split = words.index("--") if "--" in words else len(words)
    arguments, extra = parser.parse_args(words[:split]), words[split + 1 :]
    if arguments.runs < 1 or arguments.jobs < 1:
        parser.error("--runs and --jobs must be at least 1")
    program = arguments.program.resolve()
    if not (program.is_file() and os.access(program, os.X_OK)):
        parser.error(f"{program} is not a program; build it, or name another with --program")
    names = [name for name, family in FAMILIES.items() if family.smooth or not arguments.smooth]
    if arguments.statistics:
        names = [name for name in names if name in STATISTICS]
    for pattern in arguments.only:
        if not fnmatch.filter(names, pattern):
            parser.error(f"no family matches {pattern}; there are {', '.join(names)}")
    names = [name for name in names if any(fnmatch.fnmatch(name, p) for p in arguments.only)]

    cases = draw_cases(arguments.seed, names, arguments.runs, arguments.budget)
    stream = run_cases(cases, program, MODEL_FOLDER, arguments.jobs, extra)
    counts = ("runs", "done", "covered", "far off", "done of the eligible")
    print_heading("family", *counts, "times too wide", "median evaluations")
    by_family = {}
    for name, members in groupby(stream, lambda outcome: outcome.case.family):
        by_family[name] = list(members)
        print_family(name, by_family[name])
    outcomes = [o for members in by_family.values() for o in members]
    print_family("**all**", outcomes)
    met = print_targets(by_family)
    for outcome in outcomes:
        if any(FAILURES[kind](outcome) for kind in arguments.failures):
            print(f"\n{describe(outcome, MODEL_FOLDER)}")
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
