"""Parts whose CAD has faces far narrower than an element, and Gmsh's meshes of them."""

import math
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

import gmsh
import meshio
import numpy as np
from numpy.typing import NDArray
from peers import gmsh_running, timed

occ = gmsh.model.occ
Solids = list[tuple[int, int]]


def edges_of(solids: Solids) -> list[int]:
    occ.synchronize()
    faces = gmsh.model.getBoundary(solids, oriented=False)
    return sorted({tag for _, tag in gmsh.model.getBoundary(faces, combined=False, oriented=False)})


def rounded_block() -> None:
    """A pocketed block with every edge broken."""
    block, pocket = occ.addBox(0, 0, 0, 120, 80, 50), occ.addBox(20, 15, 25, 80, 50, 30)
    solids, _ = occ.cut([(3, block)], [(3, pocket)])
    occ.fillet([solids[0][1]], edges_of(solids), [0.3])


def stepped_shaft() -> None:
    """Shoulders of a tenth, a shallow groove and a flat that barely cuts it."""
    steps = [(0, 40, 30), (40, 0.4, 29.8), (40.4, 40, 30.1), (80.4, 50, 22), (130.4, 20, 21.9)]
    pieces = [(3, occ.addCylinder(x, 0, 0, length, 0, 0, radius)) for x, length, radius in steps]
    shaft, _ = occ.fuse(pieces[:1], pieces[1:])
    occ.cut(shaft, [(3, occ.addBox(90, -10, 21.998, 30, 20, 5))])


def misaligned_bracket() -> None:
    """Blocks that were meant to be flush, a rib that stops short, and a raised pad."""
    base = [(3, occ.addBox(0, 0, 0, 140, 90, 20))]
    wall, rib = occ.addBox(0.15, 0.1, 10, 20, 89.7, 80), occ.addWedge(0, 0, 0, 119.7, 60, 16)
    occ.rotate([(3, rib)], 0, 0, 0, 1, 0, 0, math.pi / 2)
    occ.translate([(3, rib)], 20.1, 53, 20)
    pad = occ.addCylinder(100, 18, 10, 0, 0, 10.1, 17.8)
    body, _ = occ.fuse(base, [(3, wall), (3, rib), (3, pad)])
    occ.cut(body, [(3, occ.addCylinder(100, 18, -1, 0, 0, 30, 8))])


PARTS: dict[str, Callable[[], None]] = {
    "rounded block": rounded_block,
    "stepped shaft": stepped_shaft,
    "misaligned bracket": misaligned_bracket,
}


def write_part(name: str, path: Path) -> None:
    with gmsh_running():
        PARTS[name]()
        occ.synchronize()
        gmsh.write(str(path))


def mesh_with_gmsh(source: Path, target: Path, size: float) -> float:
    """The seconds of the command. Sizes come from the limit alone, for Gmsh's fewest elements."""
    options = "Mesh.MeshSizeFromPoints=0; Mesh.MeshSizeExtendFromBoundary=0;"
    words = [*f"gmsh -3 -v 1 -bin -clmax {size}".split(), "-string", options]
    words += ["-o", str(target), str(source)]
    return timed(lambda: subprocess.run(words, check=True, capture_output=True))


@dataclass
class Grades:
    triangles: NDArray[np.float64]
    tetrahedra: NDArray[np.float64]


def areas(corners: NDArray[np.float64]) -> NDArray[np.float64]:
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    return np.asarray(np.linalg.norm(normals, axis=1) / 2)


def lengths(corners: NDArray[np.float64]) -> NDArray[np.float64]:
    pairs = combinations(range(corners.shape[1]), 2)
    return np.array([np.linalg.norm(corners[:, a] - corners[:, b], axis=1) for a, b in pairs])


def grade(path: Path) -> Grades:
    """Q of the skin's triangles and of the tetrahedra: inradius over longest edge, scaled to 1."""
    mesh = meshio.read(path, file_format="gmsh")
    tets = mesh.get_cells_type("tetra")
    sides = [tets[:, list(side)] for side in combinations(range(4), 3)]
    faces, uses = np.unique(np.sort(np.vstack(sides)), axis=0, return_counts=True)
    skin, cells = mesh.points[faces[uses == 1]], mesh.points[tets]
    volumes = abs(np.linalg.det(cells[:, 1:] - cells[:, :1])) / 6
    inradii = 3 * volumes / sum(areas(mesh.points[side]) for side in sides)
    return Grades(
        math.sqrt(12) * 2 * areas(skin) / lengths(skin).sum(axis=0) / lengths(skin).max(axis=0),
        math.sqrt(24) * inradii / lengths(cells).max(axis=0),
    )
