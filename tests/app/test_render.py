"""The render command, judged by the pixels of bodies whose outlines are known."""

import math

import gmsh
import numpy
import pytest
from PIL import Image
from support.program import MESA
from ui.block import SIZE, has_hue, is_top, write_block

PLANE, CYLINDER = (0x77, 0xAA, 0xDD), (0xEE, 0x88, 0x66)

# Apart, in the plane z = 0: a regular triangle of Q = 1, and a sliver of Q near 0.
TRIANGLES = f"v 0 0 0\nv 2 0 0\nv 1 {3**0.5} 0\nv 3 0 0\nv 3.2 0 0\nv 3.1 4 0\nf 1 2 3\nf 4 5 6\n"


@pytest.fixture
def render(rework, tmp_path):
    def pixels_of(model, *flags):
        rework.json("render", model, "-o", "seen.png", *flags, env=MESA)
        with Image.open(tmp_path / "seen.png", formats=["PNG"]) as picture:
            return numpy.asarray(picture.convert("RGB"), dtype=int)

    return pixels_of


@pytest.fixture
def triangles(tmp_path):
    (tmp_path / "two.obj").write_text(TRIANGLES)
    return "two.obj"


def is_drawn(pixels):
    return (pixels != 255).any(axis=-1)


def test_block_from_its_sides(render, tmp_path):
    block = write_block(tmp_path / "block.msh")
    pixels = render(block, "--view=right", "--pixels=601x300")
    assert pixels.shape == (300, 601, 3)
    rows, columns = numpy.nonzero(is_drawn(pixels))
    assert (columns.mean(), rows.mean()) == pytest.approx((300, 149.5), abs=1)
    assert numpy.ptp(columns) / numpy.ptp(rows) == pytest.approx(SIZE[1] / SIZE[2], rel=0.02)
    assert not is_top(pixels).any()

    # Each face shows its area times the cosine of its angle to the line of sight.
    pixels = render(block)
    shown = SIZE.prod() / SIZE * (0.8, 1, 0.75)
    share = is_top(pixels).sum() / is_drawn(pixels).sum()
    assert share == pytest.approx(shown[2] / shown.sum(), rel=0.02)
    assert numpy.nonzero(is_top(pixels))[0].mean() < 430, "The top is above the middle"


def test_shapes_of_a_cylinder(render, tmp_path):
    radius, height = 2, 5
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.MeshSizeMax", 0.7)
    gmsh.model.occ.addCylinder(0, 0, 0, 0, 0, height, radius)
    gmsh.model.occ.synchronize()
    gmsh.model.mesh.generate(2)
    gmsh.write(str(tmp_path / "can.stl"))
    gmsh.finalize()

    pixels = render("can.stl", "--colour=shapes")
    lid, wall = math.pi * radius**2 * 0.75, 2 * radius * height * math.hypot(0.8, 1)
    ratio = has_hue(pixels, PLANE).sum() / has_hue(pixels, CYLINDER).sum()
    assert ratio == pytest.approx(lid / wall, rel=0.04)


def test_quality_of_a_flat_model(render, triangles):
    pixels = render(triangles, "--colour=quality")
    red, green, blue = numpy.moveaxis(pixels, -1, 0)
    yellow, violet = has_hue(pixels, (0xFD, 0xE7, 0x25)), (blue > red) & (red > 1.3 * green)
    scale = numpy.ptp(numpy.nonzero(is_drawn(pixels))[0]) / 4
    assert yellow.sum() / scale**2 == pytest.approx(3**0.5, rel=0.03)
    assert numpy.nonzero(yellow)[1].max() < numpy.nonzero(violet)[1].min()


@pytest.mark.parametrize("pixels", ["0x10", "8193x10", "10", "10x10x10", "-5x5", "1.5x2"])
def test_senseless_sizes(rework, triangles, pixels):
    said = rework.refuses("render", triangles, "-o", "a.png", f"--pixels={pixels}", status=2)
    assert "from 1 to 8192" in said


def test_only_pictures_are_written(rework, triangles, tmp_path):
    assert ".png" in rework.refuses("render", triangles, "-o", triangles, status=2)
    assert "--output" in rework.refuses("render", triangles, status=2)
    assert (tmp_path / triangles).read_text() == TRIANGLES


@pytest.mark.parametrize(
    "lack", [{"__EGL_VENDOR_LIBRARY_FILENAMES": "none.json"}, {"MESA_GL_VERSION_OVERRIDE": "2.1"}]
)
def test_without_opengl_the_old_picture_stays(rework, triangles, tmp_path, lack):
    (tmp_path / "old.png").write_text("old")
    assert "OpenGL 3.3" in rework.refuses("render", triangles, "-o", "old.png", env=MESA | lack)
    assert (tmp_path / "old.png").read_text() == "old"
