"""Gmsh files as people have them, and damaged ones."""

from pathlib import Path

import numpy as np
import pytest
from meshes import FORMS, Mesh, box, disc
from runs import bits

FEW = ("--dim", 3, "--points", 8, "--pilot", "off")
HELD = (*FEW, "--boundary", "all = 0")


def flow(mobiq, model):
    sides = ("--boundary", "left = 1", "--boundary", "right = 0", "--source", "east = 2")
    return bits(mobiq.json("run", *model, *FEW, *sides, "--quantity", "outflow(right)"))


@pytest.mark.parametrize("dim", [2, 3])
def test_all_four_forms_give_the_same_bits(mobiq, dim):
    mesh = box(dim, 2, 0.2)
    assert len({flow(mobiq, mesh.write("mesh.msh", *form)) for form in FORMS}) == 1


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", " \t\n\n").rstrip().encode(),
        lambda text: (text + '$NodeData\n1\n"head"\n$EndNodeData\n').encode(),
    ],
)
def test_a_file_from_an_editor_reads_like_a_clean_one(mobiq, saved):
    model = box().write()
    clean = flow(mobiq, model)
    Path("mesh.msh").write_bytes(saved(Path("mesh.msh").read_text()))
    assert flow(mobiq, model) == clean


def test_quadrilaterals_are_split_and_curved_cells_keep_their_corners(mobiq):
    points = np.array([[0, 0], [2, 0], [2, 1], [0, 1], [1, 0], [1, 0.5], [0, 0.5]], dtype=float)
    for cells, area in (([(0, 1, 2, 3)], 2), ([(0, 1, 3, 4, 5, 6)], 1)):
        model = Mesh(points, {"cell": cells}).write()
        job = ("--boundary", "all = 1", "--source", 0, "--quantity", "integral", "--mesh", 2)
        found = mobiq.output(*model, *FEW, *job, code=None)
        assert found["estimate"] == pytest.approx(area, 1e-14)


def inverted():
    mesh = box()
    mesh.points[6] = 0.7
    return mesh


def flat():
    mesh = box()
    mesh.points[6] = mesh.points[7]
    return mesh


def in_two_pieces():
    mesh = box(2, 1)
    return Mesh(np.vstack([mesh.points, mesh.points + 2]), {"a": mesh.cells, "b": mesh.cells + 4})


def with_a_stray_boundary():
    mesh = box()
    mesh.boundaries["stray"] = [(0, 24)]
    return mesh


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (inverted, "inverted"),
        (flat, "a flat cell"),
        (in_two_pieces, "disconnected"),
        (with_a_stray_boundary, "no side of a cell"),
        (lambda: Mesh(box(3, 1).points, {"brick": [range(8)]}), "hexahedra"),
        (lambda: Mesh(box(2, 1).points, {"a": [(0, 1, 9)]}), "which $Nodes lacks"),
        (lambda: Mesh(box(2, 1).points * np.nan, {"a": [(0, 1, 2)]}), "not finite"),
    ],
)
def test_a_bad_mesh_is_refused_with_its_cause(mobiq, make, cause):
    assert cause in mobiq.refusal("run", *make().write(), *HELD)


@pytest.mark.parametrize("form", FORMS)
def test_a_file_that_is_cut_short_is_refused(mobiq, form):
    model = box().write("mesh.msh", *form)
    whole = Path("mesh.msh").read_bytes()
    for size in range(0, len(whole) - 3, len(whole) // 9):
        Path("mesh.msh").write_bytes(whole[:size])
        assert "'mesh.msh' " in mobiq.refusal("run", *model, *HELD).replace(f"{Path.cwd()}/", "")


def test_a_geometry_is_not_a_mesh_on_any_rank(mobiq):
    Path("well.geo").write_text("Point(1) = {0, 0, 0};\n")
    model = ("--model", "diffusion", "--mesh-file", "well.geo")
    assert "gmsh -2" in mobiq.refusal("run", *model, *HELD, ranks=2)


def test_only_a_curved_boundary_gets_a_warning(mobiq):
    told = mobiq("run", *disc(32).write(), *HELD).stderr
    # The 32-gon lacks 0.64% of its disc.
    assert "curved boundary" in told and "0.64%" in told
    assert "curved" not in mobiq("run", *box(3, 2, 0.2).write(), *HELD).stderr
