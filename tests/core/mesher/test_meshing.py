"""The mesh command on solids from Gmsh's CAD kernel, judged by their geometry."""

from itertools import combinations
from math import pi, tan

import gmsh
import meshio
import numpy as np
import pytest
from pytest import approx

occ = gmsh.model.occ
DENSITIES = ("--distance=0.3", "--distance=0.1")


@pytest.fixture
def cad(rework):
    """Writes what a function builds, and gives the file's name."""

    def write(build, name="part.brep"):
        gmsh.initialize(readConfigFiles=False)
        gmsh.option.setNumber("General.Verbosity", 1)
        try:
            build()
            occ.synchronize()
            gmsh.write(str(rework.folder / name))
        finally:
            gmsh.finalize()
        return name

    return write


class Meshed:
    def __init__(self, rework, source, *flags):
        self.report = rework.json("mesh", source, "-o", "mesh.vtu", *flags)
        mesh = meshio.read(rework.folder / "mesh.vtu")
        self.xyz = mesh.points
        tets = [block.data[:, :4] for block in mesh.cells if block.type.startswith("tetra")]
        if tets:
            self.tets = np.vstack(tets)
            corners = self.xyz[self.tets]
            self.volumes = np.linalg.det(corners[:, 1:] - corners[:, :1]) / 6
            assert self.volumes.min() > 0
            faces, uses = sides_of(self.tets)
            assert uses.max() <= 2
            self.skin = faces[uses == 1]
        else:
            self.skin = np.vstack([block.data[:, :3] for block in mesh.cells])
        corners = self.xyz[self.skin]
        edges = corners - np.roll(corners, 1, axis=1)
        self.lengths = np.linalg.norm(edges, axis=2)
        self.areas = np.linalg.norm(np.cross(edges[:, 0], edges[:, 1]), axis=1) / 2
        self.shapes = 4 * 3**0.5 * self.areas / self.lengths.sum(1) / self.lengths.max(1)

    def counts(self, when):
        return tuple(self.report["topology"][when][key] for key in ("faces", "edges", "vertices"))

    def euler(self):
        edges, uses = sides_of(self.skin)
        assert (uses == 2).all()
        return len(np.unique(self.skin)) - len(edges) + len(self.skin)


def sides_of(cells):
    n = cells.shape[1]
    sides = np.vstack([cells[:, side] for side in combinations(range(n), n - 1)])
    return np.unique(np.sort(sides), axis=0, return_counts=True)


def box(*numbers):
    return [(3, occ.addBox(*numbers))]


def cylinder(*numbers):
    return [(3, occ.addCylinder(*numbers))]


@pytest.mark.parametrize("density", DENSITIES)
@pytest.mark.parametrize(("radius", "after"), [(1, (6, 12, 8)), (20, (5, 9, 6))])
def test_angles_are_those_of_elements(rework, cad, radius, after, density):
    part = cad(lambda: occ.fillet([occ.addBox(0, 0, 0, 100, 100, 100)], [1], [radius]))
    mesh = Meshed(rework, part, "--size=10", density)
    assert (mesh.counts("before"), mesh.counts("after")) == ((7, 15, 10), after)
    assert mesh.shapes.min() > 0.25
    assert mesh.volumes.sum() == approx(1e6 - 100 * (1 - pi / 4) * radius**2, rel=0.01)


def test_near_corners_pinch_a_face(rework, cad):
    cubes = ((29, 29, 20, 30, 30, 30), (60, 60, 20, 30, 30, 30))
    part = cad(lambda: occ.fuse(box(0, 0, 0, 120, 120, 20), box(*cubes[0]) + box(*cubes[1])))
    mesh = Meshed(rework, part, "--size=10")
    assert (mesh.counts("before"), mesh.counts("after")) == ((16, 36, 24), (16, 36, 23))
    assert (np.linalg.norm(mesh.xyz - (59.5, 59.5, 20), axis=1) < 2).sum() == 1
    assert mesh.shapes.min() > 0.25


def scribe(solid, *circles):
    """Cuts a solid's face along circles, each a centre's x, a radius and an axis to stand it on."""
    curves = []
    for x, radius, axis in circles:
        curves.append((1, occ.addCircle(x, 0, 0, radius)))
        occ.rotate(curves[-1:], x, 0, 0, *axis, pi / 2)
    occ.fragment([(3, solid)], curves)


X, Y, Z = np.eye(3)
CLOSED = {
    "sphere": (
        lambda: scribe(occ.addSphere(0, 0, 0, 50), (0, 50, X), (0, 50, Y), (0, 50, Z)),
        lambda p: np.linalg.norm(p, axis=1) - 50,
        (2, 726),
    ),
    "torus": (
        lambda: scribe(occ.addTorus(0, 0, 0, 50, 20), (0, 30, Z), (-50, 20, X)),
        lambda p: np.hypot(np.hypot(p[:, 0], p[:, 1]) - 50, p[:, 2]) - 20,
        (0, 912),
    ),
}


@pytest.mark.parametrize("density", DENSITIES)
@pytest.mark.parametrize("shape", CLOSED)
def test_closed_surfaces_become_one_face(rework, cad, shape, density):
    build, distance, (euler, triangles) = CLOSED[shape]
    mesh = Meshed(rework, cad(build), "--size=10", density)
    assert mesh.counts("before")[0] >= 4
    assert mesh.counts("after") == (1, 0, 0)
    assert mesh.euler() == euler
    assert len(mesh.skin) == approx(triangles, rel=0.15)
    assert abs(distance(mesh.xyz[np.unique(mesh.skin)])).max() < 1e-8
    assert mesh.shapes.min() > 0.25


def test_holes_are_filled_under_five_elements(rework, cad):
    holes = ((25, 25, -1, 0, 0, 22, 6), (75, 25, -1, 0, 0, 22, 6.5))
    part = cad(
        lambda: occ.cut(box(0, 0, 0, 100, 50, 20), cylinder(*holes[0]) + cylinder(*holes[1]))
    )
    filled = Meshed(rework, part, "--size=10", "--fill-holes")
    assert filled.euler() == 0
    assert filled.report["topology"]["filled_volume"] == approx(2262, rel=0.01)
    held = Meshed(rework, part, "--size=10", "--fill-holes", "--faces=BOLT@31,25,10")
    assert held.euler() == -2


@pytest.mark.parametrize("start", [0, 12])
def test_counterbored_hole_is_filled_whole(rework, cad, start):
    bores = ((20, 20, 0, 0, 0, 20, 2), (20, 20, start, 0, 0, 8, 4))
    part = cad(lambda: occ.cut(box(0, 0, 0, 40, 40, 20), cylinder(*bores[0]) + cylinder(*bores[1])))
    assert Meshed(rework, part, "--size=10", "--fill-holes").volumes.sum() == approx(32000)


def test_curvature_and_local_sizes(rework, cad):
    part = cad(lambda: cylinder(0, 0, 0, 0, 0, 60, 10))
    mesh = Meshed(rework, part, "--size=20", "--per-circle=12", "--local=1.5@0,0,60", "--surface")
    heights = mesh.xyz[mesh.skin][:, :, 2]
    assert mesh.lengths[(heights == 60).all(axis=1)].mean() == approx(1.5, rel=0.1)
    rim = mesh.xyz[(mesh.xyz[:, 2] == 0) & (np.hypot(mesh.xyz[:, 0], mesh.xyz[:, 1]) > 9.999)]
    turns = np.diff(np.sort(np.arctan2(rim[:, 1], rim[:, 0])))
    errors = (1 - np.cos(turns / 2)) / (2 * np.sin(turns / 2))
    assert errors.mean() == approx(tan(pi / 24) / 2, rel=0.03)


def test_thin_curved_wall_keeps_its_volume(rework, cad):
    part = cad(lambda: occ.cut(cylinder(0, 0, 0, 0, 0, 15, 20), cylinder(0, 0, 0, 0, 0, 15, 19.5)))
    mesh = Meshed(rework, part, "--size=12")
    exact = pi * 15 * (20**2 - 19.5**2)
    assert mesh.report["volume"]["part"] == approx(exact, rel=0.002)
    assert mesh.volumes.sum() == approx(exact, rel=0.02)
    assert mesh.report["quality"]["worst"] > 0.18


def test_bead_in_a_thin_wall(rework, cad):
    """Elements of the size would cut under the bead, and through the other side of the wall."""

    def build():
        def outline(radius):
            plate = [(2, occ.addRectangle(5, -7, 0, 7 + radius, 14))]
            return occ.fuse(plate, [(2, occ.addDisk(15, 0, 0, radius, radius))])[0]

        occ.revolve(occ.cut(outline(3), outline(2))[0], 0, 0, 0, 0, 1, 0, 2 * pi)

    mesh = Meshed(rework, cad(build), "--size=10")
    assert mesh.euler() == 0
    assert mesh.report["volume"]["mesh"] == approx(mesh.report["volume"]["part"], rel=0.1)


def test_cavity_that_touches_the_skin(rework, cad):
    part = cad(lambda: occ.cut(box(0, 0, 0, 40, 40, 40), [(3, occ.addSphere(20, 20, 30, 10))]))
    mesh = Meshed(rework, part, "--size=7", "--least-size=3")
    assert mesh.euler() == 4
    assert mesh.volumes.sum() == approx(64000 - 4000 * pi / 3, rel=0.02)
    assert any("moved apart" in warning for warning in mesh.report["warnings"])


def test_touching_solids_conform(rework, cad):
    """A pin stands in a blind hole, and a block on part of the same face."""

    def build():
        occ.cut(box(0, 0, 0, 80, 40, 20), cylinder(20, 20, 10, 0, 0, 20, 8))
        cylinder(20, 20, 10, 0, 0, 30, 8)
        box(45, 10, 20, 50, 20, 10)

    mesh = Meshed(rework, cad(build), "--size=7")
    assert mesh.euler() == 2
    assert mesh.volumes.sum() == approx(74000 + pi * 64 * 20, rel=0.01)


def test_loads_on_faces_of_a_step_file_are_solved(rework, cad):
    """Quadratic, round a hole. The support bears the whole pressure."""
    part = cad(
        lambda: occ.cut(box(0, 0, 0, 60, 30, 10), cylinder(30, 15, 0, 0, 0, 10, 4)), "p.step"
    )
    faces = "--faces=FIXED@0,15,5;PULLED@60,15,5"
    rework.json("mesh", part, "-o", "a.inp", "--size=8", "--order=2", faces)
    rework.json("check", "a.inp")
    for flags in (
        ("--material=STEEL", "--young=210000", "--poisson=0.3"),
        ("--group=FIXED", "--hold=x,y,z"),
        ("--group=PULLED", "--pressure=-2"),
    ):
        rework.json("setup", "a.inp", "-o", "a.inp", *flags)
    report = rework.json("mesh", "a.inp", "-o", "b.inp", "--size=6")
    assert report["volume"]["mesh"] == approx(18000 - 160 * pi, rel=1e-3)
    for deck in ("a.inp", "b.inp"):
        assert rework.json("solve", deck)["reaction"] == approx([-600, 0, 0], abs=1e-6)


def write_stl(path, triangles):
    points, cells = np.unique(np.reshape(triangles, (-1, 3)), axis=0, return_inverse=True)
    meshio.write_points_cells(path, points, [("triangle", cells.reshape(-1, 3))])


def octahedron(radius):
    """Half of its triangles are turned inward."""
    signs = [(x, y, z) for x in (1, -1) for y in (1, -1) for z in (1, -1)]
    return [np.diag(sign) * float(radius) for sign in signs]


def test_stl_with_a_cavity_and_an_island(rework):
    write_stl(rework.folder / "a.stl", octahedron(20) + octahedron(40) + octahedron(10))
    mesh = Meshed(rework, "a.stl", "--size=8")
    assert mesh.volumes.sum() == approx(4 / 3 * (40**3 - 20**3 + 10**3))
    assert mesh.euler() == 6


def test_solid_that_crosses_itself_is_refused(rework):
    folded = np.array(octahedron(20))
    folded[(folded == (0, 0, 20)).all(axis=2)] = (30, 4, -25)
    write_stl(rework.folder / "a.stl", folded)
    assert "Self-intersection" in rework.refuses("mesh", "a.stl", "-o", "a.msh", "--size=12")


def test_refusals_name_their_cause(rework):
    write_stl(rework.folder / "open.stl", octahedron(10)[1:])
    call = ("mesh", "open.stl", "-o", "a.msh")
    assert "Open shell" in rework.refuses(*call, "--size=3")
    assert "too small" in rework.refuses(*call, "--size=1e-5", "--surface")
    assert "SIZE@X,Y,Z" in rework.refuses(*call, "--size=3", "--local=0@1,2,3", status=2)
    assert "NAME@X,Y,Z" in rework.refuses(*call, "--size=3", "--faces=A", status=2)
    assert "--angle" in rework.refuses(*call, "--size=3", "--angle=90", status=2)
    assert Meshed(rework, "open.stl", "--size=3", "--surface").areas.sum() == approx(350 * 3**0.5)
