"""Gmsh meshes: the reader against meshio, samples against scikit-fem, limits against known values,
and speed against CHOLMOD. Gmsh makes the meshes; further files may be named."""

import argparse
import csv
import itertools
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import h5py
import meshio
import numpy as np
import skfem
from runner import PROGRAM, output_of, print_heading, print_row, run
from skfem.helpers import dot, grad

SHAPES = {
    "disc": "Disk(1) = {0, 0, 0, 1};",
    "L-shape": "Rectangle(2) = {-1, -1, 0, 2, 2}; Rectangle(3) = {0, 0, 0, 1, 1};"
    "BooleanDifference(1) = {Surface{2}; Delete;}{Surface{3}; Delete;};",
    "ball": "Sphere(1) = {0, 0, 0, 1};",
}
CORNERS = {"triangle": 3, "triangle6": 3, "quad": 4, "tetra": 4, "tetra10": 4}
HELD = ["--model", "diffusion", "--boundary", "all = 0", "--mesh-file"]
FEW = ["--points", "2", "--replicates", "2", "--pilot", "off", "--keep-samples", "--overwrite"]


def meshed(folder: Path, shape: str, size: float, *words: str) -> Path:
    path = folder / f"{shape}-{size}{''.join(words)}.msh"
    geometry = folder / "shape.geo"
    geometry.write_text(f'SetFactory("OpenCASCADE");\n{SHAPES[shape]}\n')
    sizes = ["-clmin", str(size), "-clmax", str(size)]
    command = ["gmsh", "-3", *sizes, *words, str(geometry), "-o", str(path)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stdin=subprocess.DEVNULL)
    return path


def is_read_alike(path: Path, points: Any, cells: Any) -> bool:
    """Whether each of meshio's cells is one of ours, or two for a quadrilateral."""
    theirs, dim = meshio.read(path, "gmsh"), points.shape[1]
    number_of = {tuple(point): k for k, point in enumerate(points.tolist())}
    wanted = {
        frozenset(number_of.get(tuple(point), -1) for point in corners[: CORNERS[block.type], :dim])
        for block in theirs.cells
        if block.dim == dim
        for corners in theirs.points[block.data]
    }
    ours = {frozenset(cell) for cell in cells.tolist()}
    found = [
        sum(frozenset(part) in ours for part in itertools.combinations(cell, dim + 1))
        for cell in wanted
    ]
    return found == [len(cell) - dim for cell in wanted] and sum(found) == len(ours)


def energy_by_scikit_fem(points: Any, cells: Any, sample: dict[str, str]) -> float:
    kind = skfem.MeshTri if points.shape[1] == 2 else skfem.MeshTet
    mesh = kind(np.ascontiguousarray(points.T), np.ascontiguousarray(cells.T))
    basis = skfem.Basis(mesh, mesh.elem())
    x, y = points[cells].mean(axis=1).T[:2]
    a = np.exp(float(sample["s"]) * np.sin(3 * x) + float(sample["t"]) * np.cos(2 * y))[:, None]
    matrix = skfem.BilinearForm(lambda u, v, _: a * dot(grad(u), grad(v))).assemble(basis)
    load = skfem.LinearForm(lambda v, _: v).assemble(basis)
    u = skfem.solve(*skfem.condense(matrix, load, D=mesh.boundary_nodes()))
    return float(u @ load)


def solved(folder: Path, path: Path, parts: int) -> tuple[Any, Any, list[dict[str, str]]]:
    """The points and cells of a refinement, and four samples on it."""
    saved, table = folder / "run.h5", folder / "samples.csv"
    job = [*HELD, path, "--mesh", parts, "--variable", "s ~ normal", "--variable", "t ~ normal"]
    job += ["--mean-coefficient", "exp(s*sin(3*x) + t*cos(2*y))", "--quantity", "energy"]
    run(*job, *FEW[:-2], "--overwrite", "--quantity", "field", "--output", saved)
    with h5py.File(saved) as file:
        points, cells = file["fields/u/points"][()], file["fields/u/cells"][()].astype(int)
    run(*job, *FEW, "--output", saved)
    table.unlink(missing_ok=True)
    export = [PROGRAM, "export", str(saved), "--samples", "--output", str(table)]
    subprocess.run(export, check=True, capture_output=True)
    return points, cells, list(csv.DictReader(table.read_text().splitlines()))


def compare_files(folder: Path, further: list[Path]) -> None:
    forms = itertools.product(["msh22", "msh41"], [0, 1])
    paths = [
        meshed(folder, "L-shape", 0.1, "-format", form, *["-bin"] * kind) for form, kind in forms
    ]
    paths += [meshed(folder, "ball", 0.4), meshed(folder, "disc", 0.2, "-order", "2"), *further]
    print_heading(
        "file", "cells", "as meshio reads it", "difference from scikit-fem, refined twice"
    )
    for path in paths:
        points, cells, _ = solved(folder, path, 1)
        is_alike = is_read_alike(path, points, cells)
        finer_points, finer_cells, samples = solved(folder, path, 4)
        errors = [
            abs(
                float(sample["energy"]) / energy_by_scikit_fem(finer_points, finer_cells, sample)
                - 1
            )
            for sample in samples
        ]
        print_row(path.name, len(cells), is_alike, max(errors))


def compare_limits(folder: Path) -> None:
    print_heading("shape", "tolerance", "interval", "known", "warns of curves")
    cases = [("L-shape", 0.3, 0.2140758), ("disc", 0.2, np.pi / 8), ("disc", 0.02, np.pi / 8)]
    for (shape, size, known), tolerance in itertools.product(cases, [1e-2, 1e-3]):
        job = [*HELD, meshed(folder, shape, size), "--variable", "f ~ uniform(0.9,1.1)"]
        result = run(
            *job, "--source", "f", "--quantity", "integral", "--multilevel", "--rel-tol", tolerance
        )
        interval = ", ".join(f"{end:.6f}" for end in result["outputs"][0]["interval"])
        is_told = any("curved boundary" in warning for warning in result["warnings"])
        print_row(f"{shape}, size {size}", tolerance, interval, f"{known:.6f}", is_told)


def compare_own_solver(folder: Path) -> None:
    example = [sys.executable, str(Path(__file__).parents[1] / "examples/scikit-fem/darcy.py")]
    theirs = ["--exec", " ".join(example), "--levels", "4,8,16,32,64", "--model-cost", "0.2"]
    for cells in theirs[3].split(","):
        (folder / cells).write_bytes(subprocess.check_output([*example, cells]))
        theirs += ["--field-at", str(folder / cells)]
    ours = ["--model", "diffusion2d", "--left", "1", "--source", "0", "--top", "no-flow"]
    ours += ["--bottom", "no-flow", "--quantity", "outflow(right)"]
    print_heading("solver", "status", "interval of the flow", "seconds")
    for name, job, tolerance in [("scikit-fem", theirs, 2e-2), ("built in", ours, 2e-3)]:
        result = run(*job, "--dim", "auto", "--multilevel", "--rel-tol", tolerance, "--threads", 2)
        interval = ", ".join(f"{end:.4f}" for end in result["outputs"][0]["interval"])
        print_row(name, result["status"], interval, result["seconds"])


def compare_speed(folder: Path) -> None:
    sizes = {"disc": [0.027, 0.0192, 0.0085, 0.00605], "ball": [0.0875, 0.066, 0.0305]}
    paths = [meshed(folder, shape, size) for shape in sizes for size in sizes[shape]]
    print("\n" + output_of("pde_mesh_speed", *paths, folder="bench/pde"), end="")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--only", choices=["files", "limits", "own-solver", "speed"])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if options.only in (None, "files"):
            compare_files(folder, options.files)
        if options.only in (None, "limits"):
            compare_limits(folder)
        if options.only in (None, "own-solver"):
            compare_own_solver(folder)
        if options.only in (None, "speed"):
            compare_speed(folder)


if __name__ == "__main__":
    main()
