"""Fillets and chamfers, beside those that OpenCASCADE makes on the same solid."""

import gmsh
import meshio
import numpy as np
import pytest
from support.solver_files import gmsh_session

occ = gmsh.model.occ


def fuse(*solids):
    occ.fuse([(3, solids[0])], [(3, solid) for solid in solids[1:]])


def prism(corners, height):
    points = [occ.addPoint(x, y, 0) for x, y in corners]
    lines = [occ.addLine(a, b) for a, b in zip(points, points[1:] + points[:1], strict=True)]
    occ.extrude([(2, occ.addPlaneSurface([occ.addCurveLoop(lines)]))], 0, 0, height)


def brick():
    occ.addBox(0, 0, 0, 10, 10, 10)


def wedge():
    prism([(0, 0), (16, 0), (6, 10), (-5, 10)], 8)


def ell():
    prism([(0, 0), (12, 0), (12, 5), (5, 5), (5, 12), (0, 12)], 6)


def kinked():
    prism([(0, 0), (8, 1), (16, 0), (16, 8), (0, 8)], 6)


def pad():
    fuse(occ.addBox(-8, -8, -3, 16, 16, 3), occ.addBox(-3, -3, 0, 6, 6, 5))


def cone():
    fuse(occ.addCone(0, 0, 0, 0, 0, 6, 4, 2), occ.addCylinder(0, 0, -3, 0, 0, 3, 8))


def knob():
    fuse(occ.addSphere(0, 0, 0, 5), occ.addCylinder(0, 0, 0, 0, 0, 10, 2))


def tee():
    fuse(occ.addCylinder(-8, 0, 0, 16, 0, 0, 5), occ.addCylinder(0, 0, 0, 0, 0, 10, 2.5))


def flat_on_shaft():
    occ.cut([(3, occ.addCylinder(0, 0, 0, 0, 0, 6, 5))], [(3, occ.addBox(3, -9, -1, 9, 18, 9))])


def rounded_plate():
    occ.extrude([(2, occ.addRectangle(0, 0, 0, 14, 10, roundedRadius=3.5))], 0, 0, 4)


def oval():
    occ.extrude([(2, occ.addDisk(0, 0, 0, 7, 5))], 0, 0, 5)


# The solid, a point of each chain, and the radius or the chamfer's distance.
CASES = {
    "oblique ends": (wedge, [(8, 0, 8)], 2),
    "acute edge": (wedge, [(16, 0, 4)], 1.5),
    "on past a slight kink": (kinked, [(4, 0.5, 6), (12, 0.5, 6)], 2),
    "mitre": (brick, [(5, 0, 0), (0, 5, 0)], 3),
    "oblique corner": (wedge, [(8, 0, 8), (-2.5, 5, 8), (0, 0, 4)], 2.5),
    "end at an inner corner": (ell, [(9, 5, 6)], 2),
    "mitre at an inner corner": (ell, [(9, 5, 6), (5, 9, 6)], 2),
    "one foot of a pad": (pad, [(3, 0, 0)], 2),
    "all feet of a pad": (pad, [(3, 0, 0), (0, 3, 0), (-3, 0, 0), (0, -3, 0)], 3),
    "edge down to a floor": (pad, [(3, 3, 2)], 2),
    "cone on plane": (cone, [(0, 4, 0)], 3),
    "sphere and cylinder": (knob, [(0, 2, 21**0.5)], 3),
    "two cylinders": (tee, [(0, 2.5, 18.75**0.5)], 2),
    "along a cylinder": (flat_on_shaft, [(3, 4, 3)], 2),
    "lines and arcs": (rounded_plate, [(7, 0, 4)], 2.5),
    "freeform": (oval, [(0, 5, 0)], 2),
}


def distance(dimension, tag, point):
    return np.linalg.norm(gmsh.model.getClosestPoint(dimension, tag, point)[0] - point)


def make_both(folder, shape, edges, size, command, order=1):
    """Writes the sharp solid as a mesh. Gives the volume and new faces of the blended one."""
    gmsh.clear()
    shape()
    occ.synchronize()
    [(_, solid)] = gmsh.model.getEntities(3)
    gmsh.model.setPhysicalName(3, gmsh.model.addPhysicalGroup(3, [solid]), "BODY")
    gmsh.option.setNumber("Mesh.MeshSizeMax", 1.5)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(order)
    gmsh.write(str(folder / "in.msh"))

    gmsh.model.mesh.clear()
    curves = [tag for _, tag in gmsh.model.getEntities(1) if occ.getMass(1, tag) > 1e-6]
    picked = [min(curves, key=lambda tag, p=p: distance(1, tag, np.array(p))) for p in edges]
    old = [tag for _, tag in gmsh.model.getEntities(2)]
    if command == "fillet":
        [(_, blended)] = occ.fillet([solid], picked, [size], removeVolume=False)
    else:
        faces = [gmsh.model.getAdjacencies(1, tag)[0][0] for tag in picked]
        [(_, blended)] = occ.chamfer([solid], picked, faces, [size], removeVolume=False)
    occ.synchronize()

    def is_new(face):
        middle = gmsh.model.getValue(
            2, face, np.mean(gmsh.model.getParametrizationBounds(2, face), 0)
        )
        return all(distance(2, tag, middle) > 1e-3 and not on_plane(tag, middle) for tag in old)

    faces = [tag for _, tag in gmsh.model.getBoundary([(3, blended)], oriented=False)]
    return occ.getMass(3, blended), list(filter(is_new, faces))


def on_plane(face, point):
    offset = point - gmsh.model.getValue(2, face, [0, 0])
    return (
        gmsh.model.getType(2, face) == "Plane"
        and abs(offset @ gmsh.model.getNormal(face, [0, 0])) < 1e-3
    )


def blend_and_compare(rework, folder, case, command, order=1):
    shape, edges, size = CASES[case]
    with gmsh_session():
        return compare(rework, folder, shape, edges, size, command, order)


def compare(rework, folder, shape, edges, size, command, order):
    volume, faces = make_both(folder, shape, edges, size, command, order)
    flags = [f"--edge={x},{y},{z}" for x, y, z in edges[: 1 if shape is kinked else None]]
    flags.append(f"--radius={size}" if command == "fillet" else f"--distance={size}")
    report = rework.json(command, "in.msh", "-o", "out.msh", *flags)
    assert report["warnings"] == []
    assert report["quality"]["worst"] > 0.2
    assert rework.json("check", "out.msh")["faults"] == []

    mesh = meshio.read(folder / "out.msh")
    blocks = zip(mesh.cells, mesh.cell_sets[command.upper()], strict=True)
    nodes = np.unique(np.concatenate([block.data[members].ravel() for block, members in blocks]))
    points = mesh.points[nodes[:: len(nodes) // 40 + 1]]
    gap = max(min(distance(2, face, point) for face in faces) for point in points)
    # OpenCASCADE only approximates the blend of two cylinders, and the mesh only the oval.
    assert gap < {oval: 0.02, tee: 0.005}.get(shape, 1e-4) * size

    after = {group["name"]: group["after"] for group in report["groups"]}
    assert after[command.upper()] == pytest.approx(sum(occ.getMass(2, f) for f in faces), rel=0.02)
    return after["BODY"] / volume


@pytest.mark.parametrize("case", CASES)
def test_fillet(rework, tmp_path, case):
    assert blend_and_compare(rework, tmp_path, case, "fillet") == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("case", CASES)
def test_chamfer(rework, tmp_path, case):
    assert blend_and_compare(rework, tmp_path, case, "chamfer") == pytest.approx(1, abs=0.03)
