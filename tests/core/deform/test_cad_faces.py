"""Faces of parts from Gmsh are moved and rounded; the result is judged by the exact new shape."""

import gmsh
import meshio
import numpy
import pytest
from numpy.linalg import norm
from support.program import SAMPLE


def write_part(path, build, size, order=1):
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.MeshSizeMax", size)
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", 12)
    gmsh.option.setNumber("Mesh.ElementOrder", order)
    build(gmsh.model.occ)
    gmsh.model.occ.synchronize()
    gmsh.model.addPhysicalGroup(3, [tag for _, tag in gmsh.model.getEntities(3)])
    gmsh.model.mesh.generate(3)
    gmsh.write(str(path))
    gmsh.finalize()
    return path


def edited(rework, command, part, *flags):
    """The report, and the corners on the skin."""
    report = rework.json(command, part, "-o", "out.msh", *flags)
    rework.json("check", "out.msh")
    mesh = meshio.read(rework.folder / "out.msh", "gmsh")
    tets = numpy.vstack([block.data[:, :4] for block in mesh.cells if block.dim == 3])
    faces = numpy.sort(tets[:, [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]].reshape(-1, 3))
    faces, counts = numpy.unique(faces, axis=0, return_counts=True)
    return report, mesh.points[numpy.unique(faces[counts == 1])]


def from_box(points, low, high):
    beyond = numpy.maximum(numpy.subtract(low, points), points - high)
    return norm(numpy.maximum(beyond, 0), axis=1) + numpy.minimum(beyond.max(axis=1), 0)


def test_fillets_ride_with_their_face(rework, tmp_path):
    def rounded_box(occ):
        box = occ.addBox(0, 0, 0, 20, 16, 14)
        occ.fillet([box], [tag for _, tag in occ.getEntities(1)], [4])

    part = write_part(tmp_path / "box.msh", rounded_box, 3)
    for offset in 5, -2:
        _, skin = edited(rework, "deform", part, "--face=10,8,14", f"--offset={offset}")
        assert from_box(skin, (4, 4, 4), (16, 12, 10 + offset)) == pytest.approx(4, abs=1e-5)


def test_border_of_materials_rises_with_the_bend(rework):
    """The sample's lug starts where its bend ends, and the base is 90 by 60 with two holes."""
    report = rework.json("deform", SAMPLE, "-o", "out.inp", "--face=45,0,12", "--offset=8")
    gains = {group["name"]: group["after"] - group["before"] for group in report["groups"]}
    assert gains["LUG"] == pytest.approx(-8 * 12 * 60, rel=1e-3)
    # Volumes go through the corners, so the holes are polygons.
    assert 0.94 < (90 * 60 - gains["BASE"] / 8) / (2 * numpy.pi * 6**2) < 1


def test_slot_widens_all_round(rework, tmp_path):
    def slotted_plate(occ):
        slot = [(3, occ.addCylinder(x, 10, 0, 0, 0, 4, 3)) for x in (10, 20)]
        slot.append((3, occ.addBox(10, 7, 0, 10, 6, 4)))
        occ.cut([(3, occ.addBox(0, 0, 0, 30, 20, 4))], slot)

    part = write_part(tmp_path / "slot.msh", slotted_plate, 3)
    _, skin = edited(rework, "deform", part, "--face=15,7,2", "--offset=-1")
    slot = from_box(skin, (10, 10, -9), (20, 10, 9)) - 4
    assert numpy.maximum(from_box(skin, 0, (30, 20, 4)), -slot) == pytest.approx(0, abs=1e-5)


def test_hole_takes_its_floor_and_counterbore_along(rework, tmp_path):
    def bored_block(occ):
        hole = [
            occ.addCylinder(12, 12, 9, 0, 0, 3, 5),
            occ.addCylinder(12, 12, 4, 0, 0, 5, 3),
            occ.addCone(12, 12, 4, 0, 0, -1, 3, 2),
        ]
        occ.cut([(3, occ.addBox(0, 0, 0, 30, 24, 12))], [(3, tag) for tag in hole])

    part = write_part(tmp_path / "bored.msh", bored_block, 4)
    _, skin = edited(rework, "deform", part, "--face=15,12,6", "--move=4,1,0")
    lining = skin[from_box(skin, 0, (30, 24, 12)) < -1e-6]
    radius, z = norm(lining[:, :2] - (16, 13), axis=1), lining[:, 2]
    on_step, on_floor = abs(z - 9) < 1e-6, abs(z - 3) < 1e-6
    on_wall = ~on_step & ~on_floor
    wanted = numpy.where(z > 9, 5, numpy.minimum(z - 1, 3))
    assert radius[on_wall] == pytest.approx(wanted[on_wall], abs=1e-5)
    assert radius[on_floor].max() == pytest.approx(2, abs=1e-5)
    assert (radius[on_step].min(), radius[on_step].max()) == pytest.approx((3, 5), abs=1e-5)


def test_rings_fill_a_shoulder(rework, tmp_path):
    def shaft(occ):
        steps = [[(3, occ.addCylinder(0, 0, 0, 0, 0, z, r))] for z, r in ((5, 14), (14, 6))]
        occ.fuse(*steps)

    part = write_part(tmp_path / "shaft.msh", shaft, 2.5, order=2)
    report, skin = edited(rework, "fillet", part, "--edge=6,0,5", "--rings=2")
    assert report["quality"]["worst"] > 0.2
    radius, z = norm(skin[:, :2], axis=1), skin[:, 2]
    near = (z > 1) & (z < 13) & (radius < 13)
    # Material is only added, and reaches about a quarter of the rings' width from each face.
    assert radius[near].min() > 6 - 1e-3
    assert z[near].min() > 5 - 1e-3
    assert 0.7 < numpy.minimum(radius - 6, z - 5)[near].max() < 1.5
    assert numpy.hypot(radius - 6, z - 5).min() > 1
