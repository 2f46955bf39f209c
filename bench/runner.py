"""Runs the built program for the benchmarks. MOBIQ names it; the default is build/mobiq."""

import json
import os
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

PROGRAM = os.environ.get("MOBIQ", str(Path(__file__).resolve().parents[1] / "build" / "mobiq"))


def run(*words: object, program: str = PROGRAM) -> dict[str, Any]:
    """The JSON result of `mobiq run`, whatever its status."""
    command = [program, "run", *map(str, words), "--json", "--quiet"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 3, 75):
        raise RuntimeError(f"{' '.join(command)}: {done.stderr}")
    return json.loads(done.stdout)


def keywords_of(words: list[Any]) -> dict[str, Any]:
    """Options that each have a value, as the keywords of `mobiq.integrate`."""
    pairs = zip(words[::2], words[1::2], strict=True)
    return {name[2:].replace("-", "_"): value for name, value in pairs}


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def built(target: str, folder: str = "bench") -> Path:
    """Builds one of the C++ benchmarks beside the program."""
    build = Path(PROGRAM).parent
    subprocess.run(
        ["cmake", "--build", build, "--target", target], check=True, stdout=subprocess.PIPE
    )
    return build / folder / target


def output_of(target: str, *words: object, folder: str = "bench") -> str:
    return subprocess.check_output([built(target, folder), *map(str, words)], text=True)


def use_one_core() -> None:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def print_row(*cells: object) -> None:
    """One row of a Markdown table; numbers get two digits."""
    texts = [f"{cell:.2g}" if isinstance(cell, float) else str(cell) for cell in cells]
    print("|", " | ".join(texts), "|", flush=True)


def print_heading(*titles: str) -> None:
    print()
    print_row(*titles)
    print("|---" * len(titles) + "|")
