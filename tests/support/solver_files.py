"""Meshes of known shape for the tests of solvers' formats, and measures that need no Rework."""

import itertools
import re
from contextlib import contextmanager

import gmsh
import meshio
import numpy as np
from support.program import calculix, printed_totals

SIZE = np.array([4.0, 4.0, 2.0])
CORNERS = {
    "tetra": [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)],
    "pyramid": [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0.5, 0.5, 1)],
    "wedge": [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (0, 1, 1)],
    "hexahedron": [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))],
}
GMSH_TYPES = {"tetra": 11, "pyramid": 19, "wedge": 18, "hexahedron": 17}


@contextmanager
def gmsh_session():
    gmsh.initialize([], False)
    gmsh.option.setNumber("General.Terminal", 0)
    try:
        yield
    finally:
        gmsh.finalize()


def ring(first, count):
    return [(first + i, first + (i + 1) % count) for i in range(count)]


def with_middles(corners, edges):
    corners = np.array(corners, float)
    return np.vstack([corners, [(corners[a] + corners[b]) / 2 for a, b in edges]])


def write_reference_cell(path, gmsh_type):
    """One straight cell, with its nodes where Gmsh's own definition puts them."""
    _, _, _, count, flat, _ = gmsh.model.mesh.getElementProperties(gmsh_type)
    points = np.reshape(flat, (count, -1))
    points = np.pad(points, ((0, 0), (0, 3 - points.shape[1])))
    nodes = "".join(f"{i} {x} {y} {z}\n" for i, (x, y, z) in enumerate(points, 1))
    numbers = " ".join(map(str, range(1, count + 1)))
    path.write_text(
        f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{count}\n{nodes}$EndNodes\n"
        f"$Elements\n1\n1 {gmsh_type} 0 {numbers}\n$EndElements\n"
    )
    return points


def gmsh_cells(path, dimension):
    """By Gmsh's element type, the places of each cell's nodes."""
    gmsh.clear()
    gmsh.open(str(path))
    tags, xyz, _ = gmsh.model.mesh.getNodes()
    place = dict(zip(tags, np.reshape(xyz, (-1, 3)), strict=True))
    return {
        kind: np.array([place[node] for node in nodes]).reshape(len(numbers), -1, 3)
        for kind, numbers, nodes in zip(*gmsh.model.mesh.getElements(dimension), strict=True)
    }


def volumes(points):
    return np.linalg.det(points[:, 1:4] - points[:, :1]) / 6


def areas(points):
    normals = np.cross(points[:, 1] - points[:, 0], points[:, 2] - points[:, 0])
    return np.linalg.norm(normals, axis=1) / 2


class Block:
    """Unit cubes of six tetrahedra each, from the origin to SIZE. Indices start at 0."""

    def __init__(self):
        lattice = list(itertools.product(*(range(int(n) + 1) for n in SIZE)))
        index = {point: i for i, point in enumerate(lattice)}
        self.xyz = np.array(lattice, float)
        walks = [
            np.cumsum([corner, *np.eye(3, dtype=int)[list(order)]], axis=0)
            for corner in itertools.product(*(range(int(n)) for n in SIZE))
            for order in itertools.permutations(range(3))
        ]
        self.tets = np.array([[index[tuple(point)] for point in walk] for walk in walks])
        inverted = volumes(self.xyz[self.tets]) < 0
        self.tets[inverted] = self.tets[inverted][:, [0, 2, 1, 3]]

    def nodes(self, axis, value):
        return np.flatnonzero(self.xyz[:, axis] == value)

    def faces(self, axis, value):
        """Each face in a plane: its tetrahedron, its corners, and the corner off it."""
        on = self.xyz[self.tets][:, :, axis] == value
        return [
            (cell, self.tets[cell][on[cell]], self.tets[cell][~on[cell]][0])
            for cell in np.flatnonzero(on.sum(axis=1) == 3)
        ]

    def bulk(self):
        """GRID and CTETRA cards, in steel."""
        grids = [f"GRID,{i},,{x},{y},{z}\n" for i, (x, y, z) in enumerate(self.xyz, 1)]
        tets = [
            f"CTETRA,{i},1,{a},{b},{c},{d}\n" for i, (a, b, c, d) in enumerate(self.tets + 1, 1)
        ]
        return "".join([*grids, *tets, "PSOLID,1,1\nMAT1,1,200000.,,.3,2.,1.-5\n"])

    def write_med(self, path):
        """Through meshio. Groups: top and bottom (faces in either turn), body, left, corner."""
        faces = [[corners for _, corners, _ in self.faces(2, z)] for z in (SIZE[2], 0)]
        in_left = self.xyz[self.tets].mean(axis=1)[:, 0] < 2
        mesh = meshio.Mesh(
            self.xyz,
            [("triangle", np.vstack(faces)), ("tetra", self.tets[:, [0, 2, 1, 3]])],
            point_data={"point_tags": (self.xyz == SIZE).all(axis=1).astype(np.int32)},
            cell_data={
                "cell_tags": [np.repeat([-1, -2], len(faces[0])), np.where(in_left, -3, -4)]
            },
        )
        mesh.point_tags = {1: ["corner"]}
        mesh.cell_tags = {-1: ["top"], -2: ["bottom"], -3: ["body", "left"], -4: ["body"]}
        meshio.med.write(str(path), mesh)


def group_counts(rework, *words):
    return {(g["name"], g["dimension"]): g["count"] for g in rework.json("info", *words)["groups"]}


def reactions(rework, source, result="RF", title="total force"):
    """CalculiX's total over the nodes at z = 0 in each step of the model, exported as a deck."""
    deck = rework.folder / "solved.inp"
    rework.json("convert", source, "-o", deck)
    text = deck.read_text()
    rows = re.search(r"\*NODE\b.*\n([^*]*)", text)[1].splitlines()
    base = "".join(f"{row.split(',')[0]}\n" for row in rows if float(row.split(",")[3]) == 0)
    text = text.replace("*STEP\n", f"*NSET, NSET=BASE\n{base}*STEP\n", 1)
    deck.write_text(
        text.replace("*END STEP", f"*NODE PRINT, NSET=BASE, TOTALS=ONLY\n{result}\n*END STEP")
    )
    return np.array(printed_totals(calculix(deck), title))
