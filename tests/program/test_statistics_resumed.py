"""Statistics that are asked for afterwards, and analyses that are stopped, raised or shared."""

import math
import signal
from pathlib import Path

import pytest
from background import Background
from own_models import python_model
from runs import bits
from statistics_runs import NORMAL, assert_holds, by_name, tail

# The output is exp(0.5 z) for a standard normal z.
FORMULA = ("--expr", "exp(0.3*x[1] + 0.4*x[2])")
ASKED = ("--variance", "--sensitivity", "--quantile", 0.99, "--probability", "f > 2")
ALL_KINDS = (*ASKED, "--probability", "f > 9", "--observe", "f = 2 +- 0.05")


def solver(pause=0):
    body = f"log.write(line)\ntime.sleep({pause})\nprint(math.exp(0.3*x[0] + 0.4*x[1]), flush=True)"
    command = python_model(body, "import math\nlog = open('calls.txt', 'a', buffering=1)")
    return ("--exec", command, "--dim", 2, "--outputs", "f")


def calls():
    return Path("calls.txt").read_text().splitlines() if Path("calls.txt").exists() else []


def assert_answers(result, width):
    found = by_name(result)
    assert_holds(found["f"], math.exp(0.125), width)
    assert_holds(found["variance(f)"], math.exp(0.5) - math.exp(0.25), width)
    assert_holds(found["sobol(f,x[1])"], math.expm1(0.09) / math.expm1(0.25), width)
    assert_holds(found["quantile(f,0.99)"], math.exp(NORMAL.inv_cdf(0.99) / 2), 5 * width)
    assert_holds(found["probability(f > 2)"], tail(2 * math.log(2)), width)


@pytest.mark.parametrize(
    "size",
    [
        ("--budget", 300),
        ("--budget", 300, "--variance"),
        ("--budget", 300, "--quantile", 0.5),
        ("--rel-tol", 0.05, "--keep-samples"),
        ("--points", 128, "--replicates", 12, "--keep-samples", "--transform", "mobius"),
    ],
    ids=["budget", "with a variance", "an analysis", "tolerance", "weighted replicates"],
)
def test_kept_samples_answer_without_a_call(mobiq, size):
    before = mobiq.json("run", *solver(), *size, "--seed", 4, "--output", "run.h5")
    made = calls()
    after = mobiq.json("resume", "run.h5", *ASKED)
    assert calls() == made and after["evaluations"] == before["evaluations"]
    assert all(by_name(after)[name] == output for name, output in by_name(before).items())
    assert_answers(after, 0.05)
    assert mobiq.json("show", "run.h5")["outputs"] == after["outputs"]
    assert "nan" not in mobiq("show", "run.h5", "--csv").stdout


def test_a_larger_budget_goes_to_a_rare_event_and_repeats_no_call(mobiq):
    mobiq("run", *solver(), "--budget", 200, "--output", "run.h5")
    before = set(calls())
    first = mobiq.json("resume", "run.h5", "--probability", "f > 20", "--budget", 1500)
    last = mobiq.json("resume", "run.h5", *ASKED, "--budget", 3000)
    made = calls()
    assert len(set(made) - before) == 2800 and len(made) == last["evaluations"] == 3000
    for result in (first, last):
        assert_holds(by_name(result)["probability(f > 20)"], tail(2 * math.log(20)), 2e-10)
    assert_answers(last, 0.01)
    assert bits(mobiq.json("resume", "run.h5")) == bits(last) and len(calls()) == 3000


def test_an_event_that_no_sample_reaches_is_unreliable(mobiq):
    mobiq("run", *FORMULA, "--budget", 200, "--output", "run.h5")
    result = mobiq.json("resume", "run.h5", "--probability", "f > 1000", code=3)
    assert result["status"] == "unreliable" and "a larger --budget" in result["warnings"][0]


def test_a_field_gets_its_statistics_from_the_samples(mobiq):
    pde = ("--model", "diffusion1d", "--dim", 3, "--quantity", "u(0.5)", "--quantile", 0.9)
    with_field = mobiq.json("run", *pde, "--quantity", "field", "--budget", 3000)
    alone = by_name(mobiq.json("run", *pde))["quantile(u(0.5),0.9)"]
    assert with_field["fields"]
    assert_holds(by_name(with_field)["quantile(u(0.5),0.9)"], alone["estimate"], 0.01)


@pytest.mark.parametrize(
    ("first", "then", "message"),
    [
        (("--points", 64), ("--sensitivity",), "has not kept its samples"),
        (("--budget", 100, "--sensitivity"), ("--sensitivity=no",), "--sensitivity was 'true'"),
        (("--budget", 100, "--sensitivity"), ("--group", "g = x[1:2]"), "--group was not set"),
    ],
)
def test_a_refusal_leaves_the_file_as_it_was(mobiq, first, then, message):
    mobiq("run", *FORMULA, *first, "--output", "run.h5")
    stored = Path("run.h5").read_bytes()
    assert message in mobiq.refusal("resume", "run.h5", *then)
    assert Path("run.h5").read_bytes() == stored


def test_ranks_and_threads_give_the_same_bits(mobiq):
    job = ("run", *FORMULA, *ALL_KINDS, "--budget", 4000)
    assert bits(mobiq.json(*job, "--threads", 2, ranks=2)) == bits(mobiq.json(*job))


def test_ranks_agree_on_a_variance_that_comes_late(mobiq):
    mobiq("run", *FORMULA, "--points", 64, "--keep-samples", "--output", "run.h5")
    result = mobiq.json("resume", "run.h5", "--variance", "--points", 256, ranks=2)
    assert_holds(by_name(result)["variance(f)"], math.exp(0.5) - math.exp(0.25), 0.02)


def test_a_stopped_analysis_ends_with_the_same_bits_and_repeats_no_call(mobiq):
    job = (*solver(0.0005), *ALL_KINDS, "--budget", 2500)
    whole = mobiq.json("run", *job, code=None)
    Path("calls.txt").unlink()
    for reached in (100, 500, 1100):
        with Background(mobiq.command("run", *job, "--output", "run.h5", "--resume")) as running:
            running.wait_until(lambda count=reached: len(calls()) > count)
            running.process.send_signal(signal.SIGTERM)
            assert running.finish() == 75
    assert bits(mobiq.json("resume", "run.h5", code=None)) == bits(whole)
    assert len(calls()) == len(set(calls())) == 2500
