#!/usr/bin/python3
"""Writes bracket.inp beside this script: a steel bracket in millimetres and newtons.

A base with two bolt holes is clamped underneath. A lug stands on it, with a bore and a rounded
bend, and takes a pressure on its back.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import gmsh

LENGTH, WIDTH, THICKNESS = 90.0, 60.0, 12.0
BEND_RADIUS, BOLT_RADIUS, BORE_RADIUS = 10.0, 6.0, 13.0
BORE_HEIGHT = 55.0
BOLTS = [(70.0, -16.0), (70.0, 16.0)]
LUG_START = THICKNESS + BEND_RADIUS
ELEMENT_SIZE = 9.0

GMSH_TET10 = 11
# Gmsh has the last two mid-side nodes the other way round.
DECK_ORDER = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]
FACE_CORNERS = {"S1": (0, 1, 2), "S2": (0, 1, 3), "S3": (1, 2, 3), "S4": (0, 2, 3)}
FACE_MIDDLES = {"S1": (4, 5, 6), "S2": (4, 8, 7), "S3": (5, 9, 8), "S4": (6, 9, 7)}

ANALYSIS = """\
*MATERIAL, NAME=STEEL
*ELASTIC
210000., 0.3
*DENSITY
7.85E-9
*SOLID SECTION, ELSET=BRACKET, MATERIAL=STEEL
*STEP
*STATIC
*BOUNDARY
CLAMP, 1, 3
*DSLOAD
BACK, P, 2.
*NODE PRINT, NSET=CLAMP, TOTALS=ONLY
RF
*NODE FILE
U
*EL FILE
S
*END STEP"""

Point = Sequence[float]
Region = Callable[[Point], bool]


def near(a: float, b: float) -> bool:
    return abs(a - b) < 1e-6


def on_bore(p: Point) -> bool:
    return near(math.hypot(p[1], p[2] - BORE_HEIGHT), BORE_RADIUS)


def on_bolt_hole(p: Point) -> bool:
    return any(near(math.dist(p[:2], bolt), BOLT_RADIUS) for bolt in BOLTS)


VOLUMES: dict[str, Region] = {
    "BASE": lambda p: p[2] < LUG_START + 1e-6,
    "LUG": lambda p: p[2] > LUG_START - 1e-6,
}
SURFACES: dict[str, Region] = {
    "BACK": lambda p: near(p[0], 0) and VOLUMES["LUG"](p),
    "BEND": lambda p: near(math.hypot(p[0] - LUG_START, p[2] - LUG_START), BEND_RADIUS),
    "BORE": on_bore,
    "BORES": lambda p: on_bore(p) or on_bolt_hole(p),
}


def build_solid() -> None:
    occ, side = gmsh.model.occ, -WIDTH / 2

    def solids(*tags: int) -> list[tuple[int, int]]:
        return [(3, tag) for tag in tags]

    base, _ = occ.fuse(
        solids(occ.addBox(0, side, 0, LENGTH, WIDTH, THICKNESS)),
        solids(occ.addBox(0, side, 0, LUG_START, WIDTH, LUG_START)),
    )
    bend = occ.addCylinder(LUG_START, side, LUG_START, 0, WIDTH, 0, BEND_RADIUS)
    bolts = [occ.addCylinder(x, y, 0, 0, 0, THICKNESS, BOLT_RADIUS) for x, y in BOLTS]
    base, _ = occ.cut(base, solids(bend, *bolts))

    lug, _ = occ.fuse(
        solids(occ.addBox(0, side, LUG_START, THICKNESS, WIDTH, BORE_HEIGHT - LUG_START)),
        solids(occ.addCylinder(0, 0, BORE_HEIGHT, THICKNESS, 0, 0, WIDTH / 2)),
    )
    lug, _ = occ.cut(lug, solids(occ.addCylinder(0, 0, BORE_HEIGHT, THICKNESS, 0, 0, BORE_RADIUS)))
    occ.fragment(base, lug)
    occ.synchronize()


def mesh_solid() -> tuple[dict[int, Point], list[list[int]]]:
    """Nodes by number, and the nodes of each ten-node tetrahedron."""
    options = {"MeshSizeMax": ELEMENT_SIZE, "MeshSizeFromCurvature": 10}
    for name, value in options.items():
        gmsh.option.setNumber(f"Mesh.{name}", value)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(2)

    numbers, xyz, _ = gmsh.model.mesh.getNodes()
    _, cell_nodes = gmsh.model.mesh.getElementsByType(GMSH_TET10)
    nodes = dict(zip(numbers.tolist(), xyz.reshape(-1, 3).round(10).tolist(), strict=True))
    return nodes, cell_nodes.reshape(-1, 10)[:, DECK_ORDER].tolist()


def rows(numbers: Sequence[int]) -> Iterator[str]:
    for start in range(0, len(numbers), 16):
        yield ", ".join(map(str, numbers[start : start + 16]))


def deck_lines(nodes: dict[int, Point], cells: list[list[int]]) -> Iterator[str]:
    def inside(region: Region, cell: list[int], places: Sequence[int]) -> bool:
        return all(region(nodes[cell[place]]) for place in places)

    yield "*HEADING\nA steel bracket, clamped underneath, with a pressure on its back (mm, N)"
    yield "*NODE"
    for number, point in sorted(nodes.items()):
        yield f"{number}, " + ", ".join(f"{x + 0.0:.12g}" for x in point)
    yield "*ELEMENT, TYPE=C3D10, ELSET=BRACKET"
    for number, cell in enumerate(cells, 1):
        yield from rows([number, *cell])
    for name, region in VOLUMES.items():
        yield f"*ELSET, ELSET={name}"
        yield from rows([n for n, cell in enumerate(cells, 1) if inside(region, cell, range(4))])
    yield "*NSET, NSET=CLAMP"
    yield from rows(sorted(number for number, point in nodes.items() if near(point[2], 0)))
    for name, region in SURFACES.items():
        yield f"*SURFACE, NAME={name}, TYPE=ELEMENT"
        for number, cell in enumerate(cells, 1):
            for face, corners in FACE_CORNERS.items():
                if inside(region, cell, corners + FACE_MIDDLES[face]):
                    yield f"{number}, {face}"
    yield ANALYSIS


def main() -> None:
    gmsh.initialize()
    gmsh.option.setNumber("General.Verbosity", 2)
    build_solid()
    text = "\n".join(deck_lines(*mesh_solid())) + "\n"
    gmsh.finalize()
    Path(__file__).with_name("bracket.inp").write_text(text)


if __name__ == "__main__":
    main()
