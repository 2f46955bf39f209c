"""Multilevel runs of the built-in PDEs and of a user's own model, as commands."""

import math
import random
import xml.etree.ElementTree as ET

import h5py
import numpy as np
import pytest
from conftest import ROOT
from kills import FILE, Campaign
from runs import bits

# With a = exp(x / 2) everywhere, u is exp(-x / 2) sin(pi x) sin(pi y).
SOURCE = "2*pi^2*sin(pi*x)*sin(pi*y)"
MEAN = math.exp(1 / 8)
VARIANCE = math.exp(1 / 2) - math.exp(1 / 4)


@pytest.fixture
def problem(mobiq):
    with h5py.File("modes.h5", "w") as file:
        file["modes"] = np.full((1, 2, 2), 0.5)
    return [
        "run",
        "--model",
        "diffusion2d",
        "--modes",
        "modes.h5",
        "--source",
        SOURCE,
        "--multilevel",
    ]


def holds(output, value):
    return output["interval"][0] <= value <= output["interval"][1]


def test_the_interval_holds_the_limit_of_the_meshes(mobiq, problem):
    result = mobiq.json(*problem, "--variance", "--rel-tol", 2e-3)
    mean, variance = result["outputs"]
    assert holds(mean, MEAN) and holds(variance, VARIANCE)
    assert abs(mean["estimate"] - MEAN) == pytest.approx(mean["discretisation_error"], rel=0.5)
    assert len(result["levels"]) > 3


def test_extrapolation_reaches_the_limit_on_coarser_meshes(mobiq, problem):
    job = [*problem, "--variance", "--rel-tol", 2e-3]
    plain = mobiq.json(*job)
    result = mobiq.json(*job, "--extrapolate", "--keep-samples", "--output", FILE, ranks=2)
    mean, variance = result["outputs"]
    assert holds(mean, MEAN) and holds(variance, VARIANCE)
    assert len(result["levels"]) < len(plain["levels"])
    assert mobiq.json("resume", FILE)["outputs"] == result["outputs"]
    assert "--extrapolate" in mobiq.refusal("run", "--expr", "x", "--extrapolate")


@pytest.mark.parametrize(("coefficient", "warns"), [("1 + x", False), ("1 + (x > 0.3)", True)])
def test_extrapolation_warns_where_the_order_is_only_a_bound(mobiq, coefficient, warns):
    job = ["--model", "diffusion2d", "--dim", 2, "--mean-coefficient", coefficient]
    result = mobiq.json("run", *job, "--multilevel", "--extrapolate", "--rel-tol", 1e-2)
    assert any("only a lower bound" in warning for warning in result["warnings"]) == warns


@pytest.mark.parametrize("tolerance", [0.1, 0.03])
def test_extrapolation_by_a_wrong_order_keeps_the_limit(mobiq, tolerance):
    """A checkerboard is singular at its middle, and conducts as the geometric mean of its parts."""
    board = ("--mean-coefficient", "1 + 9*((x > 0.5) != (y > 0.5))", "--amplitude", 1e-6)
    flow = ("--source", 0, "--left", 1, "--bottom", "no-flow", "--top", "no-flow")
    job = ("--model", "diffusion2d", "--dim", 2, *board, *flow, "--quantity", "outflow(right)")
    result = mobiq.json("run", *job, "--multilevel", "--extrapolate", "--rel-tol", tolerance)
    assert holds(result["outputs"][0], 10**0.5)


def test_a_run_that_ran_out_of_meshes_resumes_on_finer_ones(mobiq, problem):
    first = mobiq.json(*problem, "--mesh", 16, "--rel-tol", 1e-3, "--output", FILE, code=3)
    assert "finer --mesh" in first["warnings"][0] and holds(first["outputs"][0], MEAN)
    assert "--mesh was" in mobiq.refusal("resume", FILE, "--mesh", 8)
    assert holds(mobiq.json("resume", FILE, "--mesh", 256)["outputs"][0], MEAN)
    assert "discretisation error" in mobiq("show", FILE).stdout


def test_fields_are_stored_and_exported(mobiq, problem):
    field = ["--quantity", "u(0.5,0.5)", "--quantity", "field", "--field-mesh", 4]
    mobiq(*problem, *field, "--rel-tol", 2e-3, "--output", FILE, ranks=2)
    shape = np.outer(*[np.sin(np.pi * np.arange(5) / 4)] * 2)
    with h5py.File(FILE) as file:
        stored = {name: array[()] for name, array in file["fields/u"].items()}
    assert stored["mean"] == pytest.approx(MEAN * shape, abs=5e-3)
    assert stored["variance"] == pytest.approx(VARIANCE * shape**2, abs=1e-2)
    mobiq("export", FILE, "--output", "u.vti")
    image = ET.parse("u.vti").find("ImageData")
    assert (image.get("WholeExtent"), image.get("Spacing")) == ("0 4 0 4 0 0", "0.25 0.25 1")
    exported = {array.get("Name"): array.text.split() for array in image.iter("DataArray")}
    assert exported.keys() == stored.keys()
    assert list(map(float, exported["variance"])) == stored["variance"].ravel().tolist()
    assert "file to read" in mobiq.refusal("export", FILE, "--output", FILE, "--overwrite")


def test_killed_and_resumed_ends_with_the_same_bits(mobiq):
    job = ["run", "--model", "diffusion2d", "--dim", 30, "--random-field", "matern", "--multilevel"]
    job += ["--quantity", "energy", "--quantity", "field", "--field-mesh", 4, "--rel-tol", 1.5e-3]
    restart = ["--output", FILE, "--resume", "--checkpoint-every", 0.03, "--json"]

    def command(ranks):
        return mobiq.command(*job, *restart, ranks=ranks)

    campaign = Campaign(command, random.Random(1), 0.1, [None, 2, 3])
    for victim in ("rank", "writer", "launcher"):
        campaign.kill_once(victim)
    assert campaign.kills.total() > 0
    assert bits(mobiq.json("resume", FILE)) == bits(mobiq.json(*job, "--output", "whole.h5"))
    with h5py.File(FILE) as killed, h5py.File("whole.h5") as whole:
        assert np.array_equal(killed["fields/u/variance"], whole["fields/u/variance"])


def test_a_program_with_levels(mobiq):
    """The example steps y' = -k y to t = 1, with k = exp(x / 2)."""
    command = f"python3 {ROOT / 'examples' / 'exec' / 'model.py'}"
    words = ["--exec", command, "--dim", 1, "--levels", "1,2,4,8,16,32,64", "--multilevel"]
    nodes, weights = np.polynomial.hermite_e.hermegauss(80)
    exact = weights @ np.exp(-np.exp(nodes / 2)) / weights.sum()
    output = mobiq.output(*words, "--abs-tol", 1e-3)
    assert holds(output, exact) and 0 < output["discretisation_error"] < 1e-3


def test_levels_that_do_not_refine_by_a_factor_are_refused(mobiq):
    words = ["run", "--exec", "cat", "--dim", 1, "--multilevel", "--rel-tol", 1e-2]
    for levels in ("10,20,30,40", "100,110,120"):
        assert "same factor" in mobiq.refusal(*words, "--levels", levels)


@pytest.mark.parametrize(
    ("source", "total"),
    [("abs(x-0.5)<0.05 && abs(y-0.5)<0.05", 0.01), ("(x-0.43)^2+(y-0.5)^2<0.01", math.pi / 100)],
)
def test_all_of_a_source_with_jumps_flows_out(mobiq, source, total):
    words = ["--model", "diffusion2d", "--dim", 2, "--source", source, "--points", 256]
    words += ["--left", "no-flow", "--bottom", "no-flow", "--top", "no-flow"]
    output = mobiq.output(*words, "--quantity", "outflow(right)", "--multilevel", "--rel-tol", 1e-3)
    assert holds(output, total) and output["estimate"] == pytest.approx(total, rel=2e-5)


@pytest.mark.parametrize("jump", [1 / 3, 0.77])
@pytest.mark.parametrize("space", [1, 2])
def test_layers_that_no_mesh_fits(mobiq, space, jump):
    words = ["--model", f"diffusion{space}d", "--dim", 1, "--amplitude", 0, "--points", 256]
    words += ["--source", 0, "--left", 1, "--mean-coefficient", f"if(x<{jump},1,10)"]
    words += ["--bottom", "no-flow", "--top", "no-flow"] * (space - 1)
    output = mobiq.output(*words, "--quantity", "outflow(right)", "--multilevel", "--rel-tol", 0.05)
    assert holds(output, 1 / (jump + (1 - jump) / 10))


def test_a_threshold_that_coarse_meshes_never_reach(mobiq):
    """The energy is 1 / (12 + 6 x), and 1/16 less on 4 cells."""
    with h5py.File("modes.h5", "w") as file:
        file["modes"] = np.full((1, 2), 0.5)
    words = ["--model", "diffusion1d", "--modes", "modes.h5", "--coefficient", "affine"]
    words += ["--quantity", "probability(energy<0.165)", "--multilevel", "--rel-tol", 1e-3]
    assert "--coarsest-mesh" in mobiq.json("run", *words, code=3)["warnings"][0]
    assert holds(mobiq.output(*words, "--coarsest-mesh", 32), (3 - 1 / 0.99) / 2)
