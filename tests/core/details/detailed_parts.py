"""Solids with details, each beside the plain solid that it must become."""

from collections.abc import Callable
from dataclasses import dataclass

import gmsh
import numpy as np
from scipy.spatial.transform import Rotation
from support.solver_files import gmsh_session

occ = gmsh.model.occ


@dataclass
class Part:
    plain: Callable
    detail: Callable  # takes the plain solid
    details: list  # (kind, size) of all that are under `below`
    below: float = 6
    size: float = 6


def box(*bounds):
    return [(3, occ.addBox(*bounds))]


def pin(x, y, z, height, radius):
    return [(3, occ.addCylinder(x, y, z, 0, 0, height, radius))]


def cut(body, *tools):
    return occ.cut(body, sum(tools, []))[0]


def fuse(body, *tools):
    return occ.fuse(body, sum(tools, []))[0]


def edges(body, where):
    occ.synchronize()
    faces = gmsh.model.getBoundary(body, oriented=False)
    curves = {tag for _, tag in gmsh.model.getBoundary(faces, combined=False, oriented=False)}
    return [tag for tag in sorted(curves) if where(*np.round(occ.getCenterOfMass(1, tag), 5))]


def fillet(body, radius, where=lambda x, y, z: True):
    return occ.fillet([body[0][1]], edges(body, where), [radius])


def chamfer(body, distance, where=lambda x, y, z: True):
    curves = edges(body, where)
    faces = [int(gmsh.model.getAdjacencies(1, curve)[0][0]) for curve in curves]
    return occ.chamfer([body[0][1]], curves, faces, [distance])


def block():
    return box(0, 0, 0, 30, 20, 10)


def angle():
    return fuse(box(0, 0, 0, 30, 20, 8), box(0, 0, 0, 8, 20, 30))


def shaft():
    return pin(0, 0, 0, 30, 8)


def halves():
    return occ.fragment(box(0, 0, 0, 15, 20, 10), box(15, 0, 0, 15, 20, 10))[0]


def joined(bodies):
    return occ.fragment(bodies, [])[0]


def across(z, radius):
    return [(3, occ.addCylinder(-20, 0, z, 40, 0, 0, radius))]


def gusset():
    wedge = [(3, occ.addWedge(0, 0, 0, 14, 14, 3))]
    occ.rotate(wedge, 0, 0, 0, 1, 0, 0, np.pi / 2)
    occ.translate(wedge, 8, 11, 8)
    return wedge


def shaving():
    """What a round of radius 3 takes off the block's upper front edge."""
    return cut(box(0, 0, 7, 30, 3, 3), [(3, occ.addCylinder(0, 3, 7, 30, 0, 0, 3))])


def tee():
    return fuse(pin(0, 0, -12, 24, 8), [(3, occ.addCylinder(0, 0, 0, 15, 0, 0, 5))])


PARTS = {
    "counterbore": Part(
        block,
        lambda b: cut(b, pin(15, 10, 0, 10, 1.5), pin(15, 10, 7, 3, 2.5)),
        [("through hole", 3), ("through hole", 5)],
    ),
    "countersink": Part(
        block,
        lambda b: chamfer(cut(b, pin(15, 10, 0, 10, 2)), 1, lambda *p: p == (15, 10, 10)),
        [("through hole", 4), ("chamfer", 1)],
    ),
    "crossing holes": Part(
        block,
        lambda b: cut(b, pin(15, 10, 0, 10, 2.5), [(3, occ.addCylinder(15, 0, 5, 0, 20, 0, 1.5))]),
        [("through hole", 3), ("through hole", 3), ("through hole", 5)],
    ),
    "cross hole": Part(shaft, lambda b: cut(b, across(15, 2)), [("through hole", 4)]),
    "hole on a step": Part(
        lambda: fuse(block(), box(0, 0, 0, 15, 20, 16)),
        lambda b: cut(b, pin(15, 10, 0, 16, 2.5)),
        [("through hole", 5)],
    ),
    "window": Part(block, lambda b: cut(b, box(8, 8, 0, 12, 4, 10)), [("through hole", 4)]),
    "pocket": Part(
        block,
        lambda b: cut(b, fillet(box(7, 7, 7, 15, 5, 5), 1.5, lambda x, y, z: z == 9.5)),
        [("pocket", 5)] + [("fillet", 1.5)] * 4,
    ),
    "slot": Part(block, lambda b: cut(b, box(14, 0, 6, 3, 20, 4)), [("pocket", 3)]),
    "notch": Part(block, lambda b: cut(b, box(14, 0, 6, 3, 6, 4)), [("pocket", 3)]),
    "groove": Part(
        shaft, lambda b: cut(b, cut(pin(0, 0, 12, 2, 9), pin(0, 0, 12, 2, 6.5))), [("pocket", 2)]
    ),
    "rooted boss": Part(
        block,
        lambda b: fillet(fuse(b, pin(15, 10, 10, 5, 2.5)), 1, lambda *p: p == (15, 10, 10)),
        [("boss", 5), ("fillet", 1)],
    ),
    "bored boss": Part(
        block,
        lambda b: cut(fuse(b, pin(15, 10, 10, 4, 2.8)), pin(15, 10, 0, 14, 1.2)),
        [("through hole", 2.4), ("boss", 5.6)],
    ),
    "own boss": Part(block, lambda b: joined(b + pin(15, 10, 10, 4, 2.5)), [("boss", 5)]),
    "rib": Part(block, lambda b: fuse(b, box(5, 9, 10, 20, 2, 5)), [("rib", 2)]),
    "fin": Part(block, lambda b: fuse(b, box(14, 0, 10, 2, 20, 9)), [("rib", 2)]),
    "gusset": Part(angle, lambda b: fuse(b, gusset()), [("rib", 3)]),
    "plate corners": Part(
        lambda: box(0, 0, 0, 30, 20, 2),
        lambda b: fillet(b, 5, lambda x, y, z: z == 1),
        [("fillet", 5)] * 4,
        size=3,
    ),
    "inner fillet": Part(
        angle, lambda b: fillet(b, 3, lambda x, y, z: (x, z) == (8, 8)), [("fillet", 3)]
    ),
    "die": Part(lambda: box(0, 0, 0, 14, 13, 12), lambda b: fillet(b, 4), [("fillet", 4)]),
    "mitres": Part(block, lambda b: fillet(b, 4, lambda x, y, z: z == 10), [("fillet", 4)]),
    "small over large": Part(
        block,
        lambda b: fillet(fillet(b, 5, lambda x, y, z: z == 5), 3, lambda x, y, z: z == 10),
        [("fillet", 3)] + [("fillet", 5)] * 4,
    ),
    "small only": Part(
        lambda: fillet(block(), 5, lambda x, y, z: z == 5),
        lambda b: fillet(b, 3, lambda x, y, z: z == 10),
        [("fillet", 3)],
        below=4,
    ),
    "pierced round": Part(
        lambda: cut(block(), pin(15, 6, 0, 10, 4.5)),
        lambda b: cut(b, shaving()),
        [("fillet", 3)],
    ),
    "tee": Part(
        tee,
        lambda b: fillet(b, 2.5, lambda x, y, z: 5 < x < 9 and abs(z) < 6 and abs(y) < 6),
        [("fillet", 2.5)],
        below=3,
    ),
    "bevelled box": Part(block, lambda b: chamfer(b, 1.5), [("chamfer", 1.5)]),
    "bevelled shaft": Part(
        shaft, lambda b: chamfer(b, 1, lambda x, y, z: z == 30), [("chamfer", 1)]
    ),
    "hole in two": Part(
        halves, lambda b: joined(cut(b, pin(15, 10, 0, 10, 2.5))), [("through hole", 5)]
    ),
    "round on layers": Part(
        lambda: joined(box(0, 0, 0, 30, 20, 7) + box(0, 0, 7, 30, 20, 3)),
        lambda b: joined(cut(b, shaving())),
        [("fillet", 3)],
    ),
    "round on two": Part(
        halves,
        lambda b: joined(cut(b, shaving())),
        [("fillet", 3)],
    ),
}


def write(part, path, order, seed=1, per_circle=10):
    """Meshes the detailed solid, turned at random. Gives the volumes of the plain one's bodies."""
    with gmsh_session():
        plain = part.plain()
        volumes = [occ.getMass(*body) for body in plain]
        bodies = part.detail(plain)
        turn = Rotation.random(random_state=seed).as_rotvec()
        occ.rotate(bodies, 0, 0, 0, *turn, np.linalg.norm(turn))
        occ.synchronize()
        for i, (_, body) in enumerate(bodies, 1):
            gmsh.model.setPhysicalName(3, gmsh.model.addPhysicalGroup(3, [body]), f"BODY{i}")
        gmsh.option.setNumber("Mesh.MeshSizeMax", part.size)
        gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", per_circle)
        gmsh.option.setNumber("Mesh.ElementOrder", order)
        gmsh.model.mesh.generate(3)
        gmsh.write(str(path))
    return volumes


def measure(path):
    """The volume of each group that has any, by Gmsh's integration, and the skin's Euler number."""
    with gmsh_session():
        gmsh.open(str(path))
        mesh, volumes = gmsh.model.mesh, {}
        (kind,) = mesh.getElementTypes(3)
        places, weights = mesh.getIntegrationPoints(kind, "Gauss3")
        for _, group in gmsh.model.getPhysicalGroups(3):
            for entity in gmsh.model.getEntitiesForPhysicalGroup(3, group):
                jacobians = mesh.getJacobians(kind, places, entity)[1].reshape(-1, len(weights))
                name = gmsh.model.getPhysicalName(3, group)
                volumes[name] = volumes.get(name, 0) + (jacobians @ weights).sum()
        faces = mesh.getElementFaceNodes(kind, 3, primary=True).reshape(-1, 3)
    faces, uses = np.unique(np.sort(faces), axis=0, return_counts=True)
    assert uses.max() == 2
    return volumes, len(np.unique(faces[uses == 1])) - (uses == 1).sum() // 2
