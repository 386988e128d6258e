"""Plates of six tetrahedra to a cube, written directly: Gmsh takes too long over ten million."""

import struct
from itertools import permutations
from pathlib import Path

import numpy as np
from peers import THICKNESS

LAYERS = 20
TETRAHEDRON = 4


def write_plate(path: Path, n_tetrahedra: float) -> int:
    """As binary .msh, about the z axis, with the group PLATE. Gives the true count."""
    across = round((n_tetrahedra / 6 / LAYERS) ** 0.5)
    shape = across + 1, across + 1, LAYERS + 1
    places = np.indices(shape).reshape(3, -1).T
    xyz = (places - [across / 2, across / 2, 0]) * (THICKNESS / LAYERS)
    numbers = np.arange(1, len(xyz) + 1, dtype="<u8")

    strides = np.array([shape[1] * shape[2], shape[2], 1])
    steps = []
    for axes in permutations(range(3)):
        corners = np.cumsum([0, *strides[list(axes)]])
        is_upright = np.linalg.det(np.eye(3)[list(axes)]) > 0
        steps.append(corners if is_upright else corners[[0, 2, 1, 3]])
    cubes = numbers.reshape(shape)[:-1, :-1, :-1].reshape(-1, 1, 1)
    count = 6 * len(cubes)
    rows = np.empty((count, 5), "<u8")
    rows[:, 0] = np.arange(1, count + 1)
    rows[:, 1:] = (cubes + np.array(steps, "<u8")).reshape(-1, 4)

    with path.open("wb") as file:
        file.write(b"$MeshFormat\n4.1 1 8\n" + struct.pack("<i", 1) + b"\n$EndMeshFormat\n")
        file.write(b'$PhysicalNames\n1\n3 1 "PLATE"\n$EndPhysicalNames\n$Entities\n')
        file.write(struct.pack("<4Qi6dQiQ", 0, 0, 0, 1, 1, *xyz[0], *xyz[-1], 1, 1, 0))
        file.write(b"\n$EndEntities\n$Nodes\n")
        file.write(struct.pack("<4Q3iQ", 1, len(xyz), 1, len(xyz), 3, 1, 0, len(xyz)))
        numbers.tofile(file)
        file.write(xyz.astype("<f8").tobytes())
        file.write(b"\n$EndNodes\n$Elements\n")
        file.write(struct.pack("<4Q3iQ", 1, count, 1, count, 3, 1, TETRAHEDRON, count))
        rows.tofile(file)
        file.write(b"\n$EndElements\n")
    return count
