"""`tessellate`, against surfaces and volumes in closed form."""

import shutil
from math import pi

import numpy
import pytest
from cad import solids
from cad.solids import Skin, cut, cylinder, drawing, norm, occ, planes


@pytest.fixture
def tessellate(rework, tmp_path):
    def run(build, distance=0.01, name="part.brep"):
        with drawing(tmp_path / name) as part:
            build()
        report = rework.json("tessellate", part, "-o", "skin.msh", f"--distance={distance}")
        skin = Skin(tmp_path / "skin.msh")
        assert report["warnings"] == [] and report["triangles"] == len(skin.cells)
        return skin

    return run


@pytest.mark.parametrize("distance", [0.01, 1])
def test_sphere(tessellate, distance):
    skin = tessellate(lambda: occ.addSphere(0, 0, 0, 10), distance)
    skin.assert_closed(4188.79, distance)
    skin.assert_follows([solids.sphere(10)], distance)
    assert skin.characteristic == 2 and len(skin.cells) <= 2 * 10108


def test_cylinder_is_strips(tessellate):
    skin = tessellate(lambda: occ.addCylinder(0, 0, 0, 0, 0, 50, 10))
    skin.assert_closed(5000 * pi, 0.01)
    skin.assert_follows([cylinder(0, 2, 10), *planes(2, 0, 50)], 0.01)
    assert set(skin.points[:, 2]) == {0, 50}
    assert (skin.points[:, 2] == 0).sum() >= 71 and len(skin.cells) <= 2 * 396


def test_torus(tessellate):
    coarse = tessellate(lambda: occ.addTorus(0, 0, 0, 30, 10), 0.04)
    skin = tessellate(lambda: occ.addTorus(0, 0, 0, 30, 10))
    skin.assert_closed(59217.6, 0.01)
    skin.assert_follows([solids.torus(30, 10)], 0.01, stride=7)
    assert skin.areas.sum() == pytest.approx(11843.5, rel=1e-3) and skin.characteristic == 0
    assert 3 <= len(skin.cells) / len(coarse.cells) <= 5 and len(skin.cells) <= 2 * 39800


def test_thin_ring_has_no_triangles_on_edge(tessellate):
    skin = tessellate(lambda: occ.addTorus(0, 0, 0, 40, 0.5), 0.1)
    skin.assert_closed(20 * pi**2, 0.1)
    normals = solids.torus(40, 0.5)(skin.corners)[1]
    assert (normals * skin.normals[:, None]).sum(axis=-1).min() >= numpy.cos(numpy.radians(10))
    assert len(skin.cells) < 4000


def test_cone_to_its_tip(tessellate):
    def cone(points):
        outward = points * (1, 1, 0) / numpy.maximum(norm(points[..., :2]), 1e-9)[..., None]
        normals = 0.8 * outward + (0, 0, 0.6)
        # The tip has no normal of its own.
        normals = numpy.where(points[..., 2:] > 8 - 1e-6, normals[:, 45:46], normals)
        return ((points - (0, 0, 8)) * normals).sum(axis=-1), normals

    skin = tessellate(lambda: occ.addCone(0, 0, 0, 0, 0, 8, 6, 0))
    skin.assert_closed(96 * pi, 0.01)
    skin.assert_follows([cone, *planes(2, 0)], 0.01)


def test_spline_with_poles(tessellate):
    axes = numpy.array([10, 6, 4])

    def ellipsoid(points):
        gradients = points / axes**2
        level = ((points * gradients).sum(axis=-1) - 1) / 2
        return level / norm(gradients), gradients / norm(gradients)[..., None]

    skin = tessellate(lambda: occ.dilate([(3, occ.addSphere(0, 0, 0, 1))], 0, 0, 0, *axes), 0.02)
    skin.assert_closed(320 * pi, 0.02)
    skin.assert_follows([ellipsoid], 0.02)


def test_holed_plate(tessellate):
    skin = tessellate(solids.holed_plate)
    skin.assert_closed(5 * 5685.06, 0.01)
    walls = [cylinder(numpy.array([x, 30, 0]), 2, r) for x, r in ((30, 10), (70, 0.5))]
    skin.assert_follows([*walls, *planes(0, 0, 100), *planes(1, 0, 60), *planes(2, 0, 5)], 0.01)
    assert skin.areas[skin.normals[:, 2] > 0.99].sum() == pytest.approx(5685.06, abs=0.7)
    assert (norm(skin.points - (70, 30, 5)) < 0.51).sum() >= 18
    assert skin.characteristic == -2 and len(skin.cells) <= 2 * 564


def test_cross_drilled_cylinder(tessellate):
    skin = tessellate(
        lambda: cut(
            occ.addCylinder(0, 0, 0, 0, 0, 50, 10), occ.addCylinder(-20, 0, 25, 40, 0, 0, 4)
        ),
        name="part.step",
    )
    y = (numpy.arange(4000) + 0.5) / 500 - 4
    skin.assert_closed(5000 * pi - (4 * numpy.sqrt((16 - y**2) * (100 - y**2))).sum() / 500, 0.01)
    bore = cylinder(numpy.array([0, 0, 25]), 0, 4)
    skin.assert_follows([cylinder(0, 2, 10), bore, *planes(2, 0, 50)], 0.01)
    assert skin.characteristic == 0


@pytest.mark.parametrize("seed", range(2))
def test_random_cuts_are_watertight(tessellate, seed):
    random, volumes = numpy.random.default_rng(seed), []

    def build():
        tools = [
            occ.addSphere(*random.uniform(0, 10, 3), 4),
            occ.addCylinder(*random.uniform(2, 8, 3), *random.normal(0, 20, 3), 1.5),
            occ.addTorus(*random.uniform(0, 10, 3), 6, 1),
        ]
        cut(occ.addBox(0, 0, 0, 10, 10, 10), *tools)
        volumes.extend(occ.getMass(*solid) for solid in occ.getEntities(3))

    tessellate(build, 0.03).assert_closed(sum(volumes), 0.03)


def test_saved_triangles_replace_the_kernel(rework, program, tmp_path):
    with drawing(tmp_path / "part.step") as part:
        occ.addCylinder(0, 0, 0, 0, 0, 6, 5)
    part.write_text(solids.rename_product(part.read_text(), "PIN"))
    rework.json("tessellate", part, "-o", "skin.msh", "--distance=0.01")
    part.unlink()
    # Away from its build, the program finds no helper.
    rework.program = shutil.copy(program, tmp_path)
    for threads in 1, 4:
        flags = "--size=1", "--surface", f"--threads={threads}"
        rework.json("mesh", "skin.msh", "-o", f"{threads}.msh", *flags)
    assert (tmp_path / "1.msh").read_bytes() == (tmp_path / "4.msh").read_bytes()
    mesh = Skin(tmp_path / "1.msh")
    gaps = numpy.maximum(norm(mesh.points[:, :2]) - 5, abs(mesh.points[:, 2] - 3) - 3)
    assert abs(gaps).max() <= 0.01
    groups = rework.json("info", "1.msh")["groups"]
    assert [(group["name"], group["count"]) for group in groups] == [("PIN", len(mesh.cells))]


def test_senseless_tolerances_are_refused(rework, tmp_path):
    with drawing(tmp_path / "ball.brep") as part:
        occ.addSphere(0, 0, 0, 10)
    words = "tessellate", part, "-o", "skin.msh"
    assert "angle" in rework.refuses(*words, "--angle=0", status=2)
    for flag in "--distance=1e-7", "--distance=1e-25", "--angle=0.001":
        assert "more than 20 million triangles" in rework.refuses(*words, flag)
