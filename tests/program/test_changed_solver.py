"""A resumed run computes its probes again, and so notices a program that has changed."""

from pathlib import Path

import pytest
from own_models import python_model
from runs import bits

JOB = ("--dim", 2, "--outputs", "f", "--replicates", 4, "--pilot", "off", "--mobius-dims", 1)
MORE = ("resume", "run.h5", "--points", 128)


def solver(factor="1"):
    """Always the same command."""
    body = f"log.write(b'.')\nprint(math.cos(x[0] + x[1] / 2) * ({factor}), flush=True)"
    return python_model(body, "import math, random; log = open('calls', 'ab', 0)")


@pytest.fixture(autouse=True)
def first(mobiq):
    return mobiq.json("run", "--exec", solver(), *JOB, "--points", 64, "--output", "run.h5")


def test_only_a_resume_calls_the_model_for_probes(mobiq, first):
    assert Path("calls").stat().st_size == first["model_calls"]
    result = mobiq.json(*MORE)
    assert 0 < Path("calls").stat().st_size - result["model_calls"] <= 8
    assert bits(result) == bits(mobiq.json("run", "--exec", solver(), *JOB, "--points", 128))


@pytest.mark.parametrize("ranks", [None, 3])
def test_a_change_is_refused_and_nothing_is_lost(mobiq, ranks):
    before = Path("run.h5").read_bytes()
    solver("1.01")
    for words in (MORE, ("resume", "run.h5"), (*MORE, "--same-model")):
        message = mobiq.refusal(*words, ranks=ranks)
        assert "output 'f' differs by a relative 0.0099" in message
        assert "Restore the model" in message and "--same-model" not in message
    assert Path("run.h5").read_bytes() == before
    solver()
    assert mobiq.json(*MORE, ranks=ranks)["points"] == 128


@pytest.mark.parametrize("factor", ["1 + 1e-13", "1 + random.gauss(0, 1e-8)"])
def test_rounding_and_noise_are_no_change(mobiq, factor):
    solver(factor)
    result = mobiq.json(*MORE)
    assert (result["points"], result["warnings"]) == (128, [])


def test_coarser_rounding_must_be_vouched_for(mobiq):
    solver("1 + 1e-7")
    assert "add --same-model" in mobiq.refusal(*MORE)
    assert mobiq.json(*MORE, "--same-model")["points"] == 128
