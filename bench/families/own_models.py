"""Rounded answers and levels, from model.c. The truth is that of the exact model."""

import math
import struct
import subprocess
from dataclasses import replace
from pathlib import Path
from random import Random

from .draws import between, dimension, log_between, normal_excess, normal_tail, short, signed
from .problem import Integral, Problem, family, smooth_family

# A problem's words name the model's files by these, which are relative to the folder of its run.
PLUGIN, PROGRAM = "./calibration_model.so", "./calibration_model"
PLUGIN_OVERHEAD, PROGRAM_OVERHEAD = 16, 1000
LEVELS = [2**k for k in range(1, 11)]


def compile_model(folder: Path) -> None:
    source = Path(__file__).resolve().with_name("model.c")
    command = ["cc", "-O2", "-I", str(source.parents[2] / "include"), str(source), "-lm"]
    folder.mkdir(parents=True, exist_ok=True)
    subprocess.run([*command, "-o", PROGRAM], cwd=folder, check=True)
    subprocess.run([*command, "-shared", "-fPIC", "-o", PLUGIN], cwd=folder, check=True)


def own_model(
    shape: str,
    offset: float,
    height: float,
    parameter: float,
    dim: int,
    arithmetic: str = "double",
    printed_as: str | None = None,
    level_error: str = "0 0 1",
) -> Problem:
    """A program if it prints its answers, and otherwise a plugin."""
    mean, deviation, share = {
        "linear": (0, 1, 1),
        "exponential": (math.exp(parameter**2 / 2), math.exp(parameter**2), 1),
        "step": (normal_tail(parameter), 0.5, normal_tail(abs(parameter))),
        "kink": (normal_excess(parameter), 1, normal_tail(abs(parameter))),
    }[shape]
    config = f"{shape} {offset} {height} {parameter} {arithmetic} {printed_as or '-'} {level_error}"
    model = ("--exec", PROGRAM) if printed_as else ("--plugin", PLUGIN)
    return Problem(
        (*model, "--model-config", config, "--dim", str(dim)),
        (Integral(offset + height * mean, height * deviation),),
        dim,
        share=share,
        overhead=PROGRAM_OVERHEAD if printed_as else PLUGIN_OVERHEAD,
    )


def rounded(
    random: Random, offset: float, height: float, unit: float, arithmetic: str, form: str | None
) -> Problem:
    shape, parameter = random.choice(("linear", "exponential")), between(random, 0.2, 0.7)
    problem = own_model(shape, offset, height, parameter, dimension(random, 1, 4), arithmetic, form)
    return replace(problem, model_error=unit)


@family
def few_digits(random: Random) -> Problem:
    """The answers vary by anything from a tenth of their last digit to their whole size."""
    digits, offset = random.randint(3, 9), short(10 ** random.uniform(-3, 5), 12)
    unit = offset * 10.0 ** (1 - digits)
    height = log_between(random, unit / 30, random.choice((3 * unit, offset)))
    form = random.choice((f"%.{digits}g", f"%.{digits - 1}e"))
    return rounded(random, offset, height, unit * (1 + height / offset), "double", form)


@family
def few_decimals(random: Random) -> Problem:
    decimals, offset = random.randint(1, 6), short(10 ** random.uniform(0, 3), 12)
    unit = 10.0**-decimals
    height = log_between(random, unit / 10, 100 * unit)
    return rounded(random, offset, height, unit, "double", f"%.{decimals}f")


@family
def single_precision(random: Random) -> Problem:
    def single(number: float) -> float:
        return struct.unpack("f", struct.pack("f", number))[0]

    offset = single(10 ** random.uniform(-2, 4))
    height = single(offset * 10 ** random.uniform(-7.5, 0))
    form = random.choice((None, None, "%.17g", "%.9g"))
    return rounded(random, offset, height, (offset + height) * 2**-23, "float", form)


def with_levels(random: Random, shape: str, parameter: float, slope: float) -> Problem:
    """`slope` bounds how fast the mean changes with the error of z."""
    bias, noise, order = signed(random, 0.05, 1), signed(random, 0.05, 1), random.choice((1, 2))
    dim = dimension(random, 1, 50)
    problem = own_model(shape, 0, 1, parameter, dim, level_error=f"{bias} {noise} {order}")
    levels = ("--levels", ",".join(map(str, LEVELS)), "--level-order", str(order))
    error = slope * (abs(bias) + abs(noise)) / LEVELS[-1] ** order
    return replace(problem, words=(*problem.words, *levels), model_error=error, multilevel=True)


@smooth_family
def multilevel_smooth(random: Random) -> Problem:
    s = between(random, 0.2, 1)
    return with_levels(random, "exponential", s, s * math.exp(s * s / 2))


@family
def multilevel_kink(random: Random) -> Problem:
    return with_levels(random, "kink", between(random, -1, 1.5), 1)


@family
def multilevel_event(random: Random) -> Problem:
    return with_levels(random, "step", between(random, -1, 2), 0.4)
