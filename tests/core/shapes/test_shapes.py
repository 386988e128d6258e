"""Meshes that Gmsh made from known solids, stripped of all trace of their faces."""

from collections import Counter

import gmsh
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

occ = gmsh.model.occ


def mesh_of(build, size, order=1, dimension=3, **options):
    """Coordinates by node number, and the highest cells as (Gmsh type, body, nodes)."""
    gmsh.initialize(readConfigFiles=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        build()
        occ.synchronize()
        for name, value in ({"MeshSizeMax": size, "ElementOrder": order} | options).items():
            gmsh.option.setNumber(f"Mesh.{name}", value)
        gmsh.model.mesh.generate(dimension)
        numbers, xyz, _ = gmsh.model.mesh.getNodes()
        points = np.zeros((int(numbers.max()), 3))
        points[numbers - 1] = xyz.reshape(-1, 3)
        cells = [
            (kind, body, row)
            for _, body in gmsh.model.getEntities(dimension)
            for kind, tags, nodes in zip(*gmsh.model.mesh.getElements(dimension, body), strict=True)
            for row in nodes.reshape(len(tags), -1).tolist()
        ]
        return points, cells
    finally:
        gmsh.finalize()


def recognise(rework, mesh, digits="%.17g", scale=1, shift=0, seed=1):
    """The report on a turned, shifted and scaled copy."""
    points, cells = mesh
    points = (Rotation.random(random_state=seed).apply(points) + shift) * scale
    lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", str(len(points))]
    lines += [f"{i} " + " ".join(digits % x for x in p) for i, p in enumerate(points, 1)]
    lines += ["$EndNodes", "$Elements", str(len(cells))]
    lines += [
        f"{i} {kind} 2 {group} 1 " + " ".join(map(str, nodes))
        for i, (kind, group, nodes) in enumerate(cells, 1)
    ]
    (rework.folder / "part.msh").write_text("\n".join([*lines, "$EndElements", ""]))
    return rework.json("shapes", "part.msh")


def kinds(report):
    return Counter(shape["kind"] for shape in report["shapes"])


def values(report, kind, name="radius"):
    return sorted(shape[name] for shape in report["shapes"] if shape["kind"] == kind)


def die():
    box = occ.addBox(0, 0, 0, 60, 50, 40)
    occ.fillet([box], [tag for _, tag in occ.getEntities(1)], [10])


def revolve(*profile):
    """A solid around z, from curves that start and end on the axis."""
    face = occ.addPlaneSurface([occ.addCurveLoop(profile)])
    occ.revolve([(2, face)], 0, 0, 0, 0, 0, 1, 2 * np.pi)
    occ.remove([(2, face)])


def shaft():
    """A shoulder with a fillet of radius 3, and a tip of 45 degrees."""
    places = [(0, 0), (16, 0), (16, 12), (13, 12), (10, 15), (10, 30), (6, 34), (0, 34)]
    p = [occ.addPoint(r, 0, z) for r, z in places]
    fillet = occ.addCircleArc(p[3], occ.addPoint(13, 0, 15), p[4])
    revolve(*[fillet if i == 3 else occ.addLine(p[i], p[(i + 1) % 8]) for i in range(8)])


def plate(radius, depth):
    hole = occ.addCylinder(30, 20, 0, 0, 0, depth, radius)
    occ.cut([(3, occ.addBox(0, 0, 0, 60, 40, depth))], [(3, hole)])


def egg():
    occ.dilate([(3, occ.addSphere(0, 0, 0, 1))], 0, 0, 0, 30, 22, 17)


@pytest.fixture(scope="module")
def die_mesh():
    return mesh_of(die, 4)


@pytest.mark.parametrize(
    ("digits", "scale", "shift", "accuracy"),
    [
        ("%.17g", 1, 0, 1e-10),
        ("%.13g", 1e-6, 1e5, 1e-7),
        ("%.6g", 1, 0, 1e-4),
        ("%.6g", 1e-3, 300, 2e-3),
        ("%.6f", 1e-3, 0, 2e-3),
        ("%.17g", 1e6, 1e6, 1e-8),
    ],
)
def test_tangent_faces_at_any_precision(rework, die_mesh, digits, scale, shift, accuracy):
    report = recognise(rework, die_mesh, digits, scale, shift)
    assert kinds(report) == {"plane": 6, "cylinder": 12, "sphere": 8}
    radii = values(report, "cylinder") + values(report, "sphere")
    assert radii == pytest.approx([10 * scale] * 20, rel=accuracy)
    assert report["sharp_length"] == 0


@pytest.mark.parametrize(("size", "order"), [(1.5, 1), (2.5, 1), (3, 2), (7, 2)])
def test_turned_part(rework, size, order):
    report = recognise(rework, mesh_of(shaft, size, order, 2), "%.13g")
    assert kinds(report) == {"plane": 3, "cylinder": 2, "torus": 1, "cone": 1}
    assert values(report, "cylinder") == pytest.approx([10, 16], rel=1e-8)
    assert values(report, "torus") == pytest.approx([3], rel=1e-8)
    assert values(report, "torus", "major_radius") == pytest.approx([13], rel=1e-8)
    assert values(report, "cone", "half_angle") == pytest.approx([45], rel=1e-8)
    assert report["sharp_length"] == pytest.approx(2 * np.pi * (16 + 16 + 10 + 6), rel=0.01)


def test_quadratic_areas_and_lengths_are_the_curved_ones(rework):
    report = recognise(rework, mesh_of(lambda: plate(7, 10), 5, 2, MeshSizeMin=5))
    assert values(report, "cylinder", "area") == pytest.approx([140 * np.pi], rel=2e-3)
    assert report["sharp_length"] == pytest.approx(440 + 28 * np.pi, rel=1e-4)


@pytest.mark.parametrize(("radius", "depth"), [(7, 20), (7, 1), (5.5, 8)])
def test_coarse_hole_is_one_cylinder(rework, radius, depth):
    report = recognise(rework, mesh_of(lambda: plate(radius, depth), 5, MeshSizeMin=5), "%.7g")
    assert kinds(report) == {"plane": 6, "cylinder": 1}
    assert values(report, "cylinder") == pytest.approx([radius], rel=1e-5)


def test_hexagonal_bar_is_no_cylinder(rework):
    def bar():
        p = [occ.addPoint(np.cos(a), np.sin(a), 0) for a in np.arange(6) * np.pi / 3]
        loop = occ.addCurveLoop([occ.addLine(p[i - 1], p[i]) for i in range(6)])
        occ.extrude([(2, occ.addPlaneSurface([loop]))], 0, 0, 1, [4])

    assert kinds(recognise(rework, mesh_of(bar, 2, MeshSizeMin=2))) == {"plane": 8}


@pytest.mark.parametrize("order", [1, 2])
def test_quadrilaterals(rework, order):
    report = recognise(rework, mesh_of(shaft, 2, order, 2, RecombineAll=1))
    assert kinds(report) == {"plane": 3, "cylinder": 2, "torus": 1, "cone": 1}


@pytest.mark.parametrize("size", [1.5, 3])
def test_torus_without_neighbours(rework, size):
    report = recognise(rework, mesh_of(lambda: occ.addTorus(0, 0, 0, 20, 6), size, 1, 2), "%.7g")
    assert values(report, "torus") == pytest.approx([6], rel=1e-5)
    assert len(report["shapes"]) == 1


def test_shells_that_are_turned_at_random(rework):
    points, cells = mesh_of(die, 4, 1, 2)
    turns = np.random.default_rng(1).choice([-1, 1], len(cells))
    cells = [(kind, 1, nodes[::turn]) for (kind, _, nodes), turn in zip(cells, turns, strict=True)]
    report = recognise(rework, (points, cells))
    assert kinds(report) == {"plane": 6, "cylinder": 12, "sphere": 8}
    assert report["sharp_length"] == 0


def test_ball_in_a_drilled_cube(rework):
    def inclusion():
        bodies = [(3, occ.addBox(0, 0, 0, 100, 100, 100)), (3, occ.addSphere(50, 50, 45, 25))]
        occ.cut(occ.fragment(bodies, [])[0], [(3, occ.addCylinder(60, 50, 0, 0, 0, 100, 10))])
        occ.removeAllDuplicates()

    report = recognise(rework, mesh_of(inclusion, 7))
    assert kinds(report) == {"plane": 6, "cylinder": 1, "sphere": 1}
    assert values(report, "sphere") == pytest.approx([25], rel=1e-6)


def test_jagged_border_stays_planes(rework):
    points, cells = mesh_of(lambda: occ.addBox(0, 0, 0, 10, 10, 10), 0.8)
    inside = [np.linalg.norm(points[np.array(n) - 1].mean(0) - 5) < 3.7 for _, _, n in cells]
    cells = [(kind, 1 + flag, nodes) for (kind, _, nodes), flag in zip(cells, inside, strict=True)]
    report = recognise(rework, (points, cells), "%.6g")
    assert set(kinds(report)) == {"plane"}
    assert sum(values(report, "plane", "area")) > 600 + 4 * np.pi * 3.7**2


@pytest.mark.parametrize(
    ("size", "order", "digits"),
    [(3, 1, "%.17g"), (0.7, 1, "%.17g"), (0.7, 1, "%.6g"), (2, 2, "%.6g")],
)
def test_ellipsoid_is_one_freeform_patch(rework, size, order, digits):
    report = recognise(rework, mesh_of(egg, size, order, 2), digits)
    assert kinds(report) == {"freeform": 1}
    assert report["sharp_length"] == 0


def test_strips_of_an_extruded_ellipse_are_no_planes(rework):
    def bar():
        occ.extrude([(2, occ.addDisk(0, 0, 0, 20, 12))], 0, 0, 10, [4])

    assert kinds(recognise(rework, mesh_of(bar, 2))) == {"plane": 2, "freeform": 1}


def test_thin_plate_with_rounded_corners(rework):
    """Its sides are one element wide, and each corner has three facets."""

    def sheet():
        occ.extrude([(2, occ.addRectangle(0, 0, 0, 60, 40, roundedRadius=6))], 0, 0, 2, [1])

    report = recognise(rework, mesh_of(sheet, 4, MeshSizeMin=4))
    assert kinds(report) == {"plane": 6, "cylinder": 4}
    assert values(report, "cylinder") == pytest.approx([6] * 4, rel=1e-9)


def test_countersink_is_a_cone_and_no_sphere(rework):
    def countersunk():
        plate(5, 10)
        occ.cut(occ.getEntities(3), [(3, occ.addCone(30, 20, 8, 0, 0, 2, 5, 7))])

    report = recognise(rework, mesh_of(countersunk, 3, MeshSizeMin=3))
    assert kinds(report) == {"plane": 6, "cylinder": 1, "cone": 1}


def test_text_lists_the_largest_first(rework, die_mesh):
    recognise(rework, die_mesh)
    lines = rework.run("shapes", "part.msh").stdout.splitlines()
    assert lines[0].startswith("plane     area 1200 ")
    assert lines[-3:] == ["Shapes: 26", "Sharp edges: 0", "Length of sharp edges: 0"]
