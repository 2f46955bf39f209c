"""Small meshes, a writer of Gmsh's four forms, and linear elements in NumPy to compare with.

As a script, it writes seeds for the fuzzer into a folder.
"""

import itertools
import math
import struct
import sys
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

FORMS = [(2.2, False), (2.2, True), (4.1, False), (4.1, True)]
# By the dimension and the number of nodes.
TYPES = {(1, 2): 1, (2, 3): 2, (2, 4): 3, (3, 4): 4, (3, 8): 5, (2, 6): 9}


@dataclass
class Mesh:
    points: np.ndarray
    regions: dict
    boundaries: dict = field(default_factory=dict)

    @property
    def cells(self):
        return np.vstack(list(self.regions.values()))

    def outline(self, is_on):
        """The outer facets whose corners all pass a test."""
        sides = [
            side
            for cell in self.cells.tolist()
            for side in itertools.combinations(sorted(cell), len(cell) - 1)
        ]
        sides, counts = np.unique(sides, axis=0, return_counts=True)
        return sides[(counts == 1) & is_on(self.points.T)[sides].all(axis=1)]

    def write(self, path="mesh.msh", version=2.2, binary=False):
        Path(path).write_bytes(GmshWriter(self, version, binary).data)
        return ("--model", "diffusion", "--mesh-file", path)


class GmshWriter:
    """Node tags have gaps, and a boundary and a region share each physical tag."""

    def __init__(self, mesh, version, binary):
        self.binary, self.data = binary, b""
        dim = mesh.points.shape[1]
        self.points = np.pad(mesh.points, ((0, 0), (0, 3 - dim))).tolist()
        self.groups = [
            (of, tag, name, (3 * np.asarray(members) + 7).tolist())
            for of, parts in ((dim - 1, mesh.boundaries), (dim, mesh.regions))
            for tag, (name, members) in enumerate(parts.items(), 1)
        ]
        self.line(f"$MeshFormat\n{version} {int(binary)} 8")
        if binary:
            self.numbers("i", 1)
        self.end("MeshFormat")
        self.line(f"$PhysicalNames\n{len(self.groups)}")
        for of, tag, name, _ in self.groups:
            self.line(f'{of} {tag} "{name}"')
        self.line("$EndPhysicalNames")
        self.count = sum(len(members) for *_, members in self.groups)
        self.version_2() if version == 2.2 else self.version_4(dim)

    def line(self, text):
        self.data += f"{text}\n".encode()

    def numbers(self, kinds, *values):
        if self.binary:
            self.data += struct.pack(f"<{kinds}", *values)
        else:
            self.line(" ".join(map(repr, values)))

    def end(self, section):
        self.line("\n" * self.binary + f"$End{section}")

    def version_2(self):
        self.line(f"$Nodes\n{len(self.points)}")
        for k, point in enumerate(self.points):
            self.numbers("i3d", 3 * k + 7, *point)
        self.end("Nodes")
        self.line(f"$Elements\n{self.count}")
        tags = itertools.count(1)
        for of, tag, _, members in self.groups:
            kind = TYPES[of, len(members[0])]
            if self.binary:
                self.numbers("3i", kind, len(members), 2)
            for nodes in members:
                values = (next(tags), *(() if self.binary else (kind, 2)), tag, tag + 50, *nodes)
                self.numbers(f"{len(values)}i", *values)
        self.end("Elements")

    def version_4(self, dim):
        self.line("$Entities")
        self.numbers("4Q", *(sum(group[0] == of for group in self.groups) for of in range(4)))
        for _, tag, *_ in self.groups:
            self.numbers("i6dQiQ", tag + 50, *[0.0] * 6, 1, tag, 0)
        self.end("Entities")
        self.line("$Nodes")
        self.numbers("4Q", 1, len(self.points), 7, 3 * len(self.points) + 4)
        self.numbers("3iQ", dim, 51, 0, len(self.points))
        for k in range(len(self.points)):
            self.numbers("Q", 3 * k + 7)
        for point in self.points:
            self.numbers("3d", *point)
        self.end("Nodes")
        self.line("$Elements")
        self.numbers("4Q", len(self.groups), self.count, 1, self.count)
        tags = itertools.count(1)
        for of, tag, _, members in self.groups:
            self.numbers("3iQ", of, tag + 50, TYPES[of, len(members[0])], len(members))
            for nodes in members:
                self.numbers(f"{len(nodes) + 1}Q", next(tags), *nodes)
        self.end("Elements")


def box(dim=2, cells=4, shake=0.0):
    """The unit square or cube, in a west and an east half. Shaking makes many cells obtuse."""
    places = np.array(list(itertools.product(range(cells + 1), repeat=dim)))
    strides = (cells + 1) ** np.arange(dim)[::-1]
    corners = np.flatnonzero((places < cells).all(axis=1))
    paths = [np.cumsum([0, *steps]) for steps in itertools.permutations(strides)]
    simplices = np.vstack([corners[:, None] + path for path in paths])
    moves = np.random.default_rng(1).uniform(-shake, shake, places.shape)
    moves[(places == 0) | (places == cells)] = 0
    moves[2 * places[:, 0] == cells, 0] = 0
    points = (places + moves) / cells
    is_west = points[simplices, 0].mean(axis=1) < 0.5
    halves = {"west": simplices[is_west], "east": simplices[~is_west]}
    mesh = Mesh(points, {name: half for name, half in halves.items() if len(half)})
    for name, axis, at in (("left", 0, 0), ("right", 0, 1), ("top", 1, 1)):
        mesh.boundaries[name] = mesh.outline(lambda x, axis=axis, at=at: x[axis] == at)
    return mesh


def l_shape():
    square = box(2, 4)
    points = 2 * square.points - 1
    return Mesh(points, {"plate": square.cells[(points[square.cells].mean(1) < 0).any(axis=1)]})


def disc(sides):
    angles = 2 * np.pi * np.arange(sides) / sides
    points = np.vstack([np.column_stack([np.cos(angles), np.sin(angles)]), [0, 0]])
    return Mesh(points, {"disc": [(k, (k + 1) % sides, sides) for k in range(sides)]})


def assemble(mesh, coefficient, source):
    """The stiffness matrix and the load, for values on the cells."""
    cells, dim = mesh.cells, mesh.points.shape[1]
    frames = np.concatenate([np.ones((*cells.shape, 1)), mesh.points[cells]], axis=2)
    sizes = np.abs(np.linalg.det(frames)) / math.factorial(dim)
    slopes = np.linalg.inv(frames)[:, 1:]
    matrix, load = np.zeros((len(mesh.points),) * 2), np.zeros(len(mesh.points))
    local = np.einsum("c,cki,ckj->cij", coefficient * sizes, slopes, slopes)
    np.add.at(matrix, (cells[:, :, None], cells[:, None, :]), local)
    np.add.at(load, cells, (source * sizes / (dim + 1))[:, None])
    return matrix, load


if __name__ == "__main__":
    for dim, (version, binary) in itertools.product((2, 3), FORMS):
        box(dim, 1).write(f"{sys.argv[1]}/{dim}-{version}-{binary}.msh", version, binary)
