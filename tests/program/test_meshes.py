"""--model diffusion on a user's mesh, against NumPy and closed forms."""

import csv
import re
import xml.etree.ElementTree as ET
from pathlib import Path

import h5py
import numpy as np
import pytest
from meshes import assemble, box, l_shape
from report_page import Page
from runs import bits
from statistics_runs import assert_holds, by_name

FLOW = ("--boundary", "left = 1", "--boundary", "right = 0", "--source", 0)


def repeated(option, *values):
    return [word for value in values for word in (option, value)]


def samples(mobiq, *job):
    """The variables and the outputs of a few solves."""
    few = ("--points", 4, "--replicates", 2, "--pilot", "off", "--keep-samples")
    result = mobiq.json("run", *job, *few, "--output", "few.h5", code=None)
    mobiq("export", "few.h5", "--samples", "--output", "few.csv")
    with open("few.csv") as file:
        rows = list(csv.DictReader(file))
    table = [{key: float(text) for key, text in row.items() if text != "random"} for row in rows]
    assert len(table) == 8
    return table, [output["name"] for output in result["outputs"]]


@pytest.mark.parametrize("dim", [2, 3])
def test_samples_on_obtuse_cells_agree_with_numpy(mobiq, dim):
    mesh = box(dim, 4, 0.22)
    table, names = samples(
        mobiq,
        *(*mesh.write(), "--dim", 1, "--variable", "k ~ uniform(1,9)", "--variable", "q ~ normal"),
        *repeated("--mean-coefficient", "west = k", "1 + y"),
        *repeated("--source", "east = q*x", "west = 3"),
        *repeated("--boundary", "left = q + y", "right = 100"),
        *repeated("--quantity", "outflow(right)", "energy", "integral(east)"),
    )
    centres = mesh.points[mesh.cells].mean(axis=1)
    x, y = centres.T[:2]
    left, right = mesh.points[:, 0] == 0, mesh.points[:, 0] == 1
    free = ~(left | right)
    for row in table:
        a = np.where(x < 0.5, row["k"], 1 + y)
        a *= np.exp(row["field_1"] * np.sin(np.pi * centres).prod(axis=1))
        matrix, load = assemble(mesh, a, np.where(x < 0.5, 3, row["q"] * x))
        assert (matrix - np.diag(matrix.diagonal())).max() > 1e-3
        u = left * (row["q"] + mesh.points[:, 1]) + right * 100.0
        u[free] = np.linalg.solve(matrix[free][:, free], (load - matrix @ u)[free])
        expected = (
            (load - matrix @ u)[right].sum(),
            u @ matrix @ u,
            assemble(mesh, a, x > 0.5)[1] @ u,
        )
        # The field is interpolated from a grid.
        assert [row[name] for name in names] == pytest.approx(expected, 1e-8 if dim == 2 else 1e-6)


@pytest.mark.parametrize(("dim", "parts"), [(2, 1), (2, 8), (3, 2), (3, 8)])
def test_layers_with_an_inflow_have_their_exact_solution(mobiq, dim, parts):
    rest = ",0.3" * (dim - 1)
    table, names = samples(
        mobiq,
        *(*box(dim, 2, 0.2).write(), "--mesh", parts, "--variable", "k ~ loguniform(1e-3,1e3)"),
        *("--mean-coefficient", "west = k", "--mean-coefficient", "east = 2", "--source", 0),
        *("--flux", "left = 3", "--boundary", "right = 5"),
        *repeated("--quantity", "outflow(right)", "mean(left)", "energy(west)", "mean(east)"),
        *repeated("--quantity", f"u(0.7{rest})", f"mean(0.55:0.65{',0.1:0.8' * (dim - 1)})"),
    )
    for row in table:
        expected = [3, 5.75 + 1.5 / row["k"], 4.5 / row["k"], 5.375, 5.45, 5.6]
        assert [row[name] for name in names] == pytest.approx(
            expected, 1e-6 if parts == 8 else 1e-9
        )


def test_the_l_shape_has_its_published_energy(mobiq):
    job = ("--variable", "f ~ normal(1,0.1)", "--source", "f", "--boundary", "all = 0")
    tight = ("--quantity", "energy", "--multilevel", "--rel-tol", 3e-3)
    assert_holds(mobiq.output(*l_shape().write(), *job, *tight), 1.01 * 0.2140758, 7e-4)


def test_a_meshed_square_agrees_with_the_built_in_one(mobiq):
    field = ("--random-field", "matern", "--dim", 20, "--matern-length", "0.6,0.2")
    job = (*field, "--quantity", "outflow(right)", "--multilevel", "--rel-tol", 4e-3)
    sides = ("--left", 1, "--top", "no-flow", "--bottom", "no-flow", "--source", 0)
    built_in = mobiq.output("--model", "diffusion2d", *sides, *job)
    meshed = mobiq.output(*box(2, 4, 0.2).write(), *FLOW, *job)
    assert meshed["estimate"] == pytest.approx(built_in["estimate"], 6e-3)


def test_a_run_has_the_same_bits_on_ranks_and_after_a_restart(mobiq):
    Path("wells.csv").write_text("x,y,value,sd\n0.2,0.3,0.5,0.1\n")
    job = (*box().write(), *FLOW, "--dim", "auto", "--field-data", "wells.csv", "--multilevel")
    job += ("--variable", "k ~ uniform(1,2)", "--mean-coefficient", "west = k", "--rel-tol", 0.02)
    whole = bits(mobiq.json("run", *job))
    assert bits(mobiq.json("run", *job, "--threads", 2, ranks=2)) == whole
    # On a slow machine, the first limit may pass in the set-up, before there is a file.
    for limit in (0.02, 60):
        if not Path("run.h5").exists():
            mobiq("run", *job, "--time-limit", limit, "--output", "run.h5", code=None)
    Path("wells.csv").unlink()
    Path("elsewhere").mkdir()
    assert bits(mobiq.json("resume", "../run.h5", cwd="elsewhere")) == whole
    box(shake=0.1).write()
    assert "--mesh-file" in mobiq.refusal("resume", "run.h5", "--rel-tol", 0.01)


def test_a_budget_gives_indices_of_named_variables(mobiq):
    job = (*box().write(), "--boundary", "all = 0", "--source", "a + 2*b", "--sensitivity")
    found = by_name(
        mobiq.json(
            "run", *job, *repeated("--variable", "a ~ normal", "b ~ normal"), "--budget", 200
        )
    )
    assert found["sobol(mean,b)"]["estimate"] == pytest.approx(0.8, 1e-6)


def test_the_fields_reach_the_file_the_report_and_paraview(mobiq):
    mesh = box(2, 4, 0.2)
    job = ("--variable", "h ~ normal(2,3)", "--boundary", "left = h", "--boundary", "right = 0")
    quantities = repeated("--quantity", "mean", "field")
    mobiq(
        "run",
        *mesh.write(),
        *job,
        "--source",
        0,
        *quantities,
        "--points",
        2**12,
        "--output",
        "run.h5",
    )
    with h5py.File("run.h5") as file:
        field = {name: values[()] for name, values in file["fields/u"].items()}
    assert np.array_equal(field["points"], mesh.points)
    assert sorted(field["cells"].tolist()) == sorted(mesh.cells.tolist())
    assert field["mean"] == pytest.approx(2 * (1 - mesh.points[:, 0]), abs=1e-2)
    assert field["variance"] == pytest.approx(9 * (1 - mesh.points[:, 0]) ** 2, abs=5e-2)
    mobiq("report", "run.h5", "--output", "run.html")
    assert Page("run.html").plots("field-mean") and Page("run.html").plots("field-variance")
    mobiq("export", "run.h5", "--field", "u", "--output", "u.vtu")
    piece = ET.parse("u.vtu").find("UnstructuredGrid/Piece")
    assert (piece.get("NumberOfPoints"), piece.get("NumberOfCells")) == ("25", "32")
    mean = piece.find("PointData/DataArray[@Name='mean']").text.split()
    assert np.array_equal(np.array(mean, dtype=float), field["mean"])


def test_a_forgotten_region_gets_a_warning(mobiq):
    mesh = box()
    mesh.regions["well"] = mesh.regions["west"][:1]
    job = (*mesh.write(), *FLOW, "--dim", 1, "--points", 8, "--mean-coefficient", "west = 2")
    assert re.search("16 cells have no .* 'east'", mobiq("run", *job).stderr)
    assert "cells have no" not in mobiq("run", *job, "--mean-coefficient", "east = 3").stderr


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ((), "with no given u"),
        (("--boundary", "inlet = 1"), "'all', 'left', 'right', 'top'"),
        (("--boundary", "1"), "NAME = formula"),
        ((*FLOW, "--mean-coefficient", "clay = 2"), "'east', 'west'"),
        ((*FLOW, "--mean-coefficient", "x - 0.5"), "must be positive"),
        ((*FLOW, "--flux", "top = rain"), "names of --variable"),
        ((*FLOW, "--flux", "left = 1"), "overlap"),
        ((*FLOW, "--quantity", "outflow(sink)"), "names no boundary"),
        ((*FLOW, "--quantity", "u(2,2)"), "outside the mesh"),
        ((*FLOW, "--boundary", "top = 0", "--quantity", "energy"), "infinite"),
        ((*FLOW, "--mesh", 3), "1, 2, 4"),
        ((*FLOW, "--mesh", 4096), "past the limit"),
        ((*FLOW, "--left", 1), "--boundary"),
    ],
)
def test_a_bad_problem_is_refused_with_its_cause(mobiq, words, cause):
    assert cause in mobiq.refusal("run", *box().write(), "--dim", 2, *words)
