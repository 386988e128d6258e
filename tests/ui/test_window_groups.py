"""Selecting, changing and inspecting groups. meshio judges what the window saves."""

import meshio
import numpy
import pytest
from support.solver_files import areas, volumes
from ui.block import SIZE, box_of, has_hue, is_top

TOP_AREA = SIZE[0] * SIZE[1]
ELEMENTARY = -1
FIRST_SWATCH = 30, 25  # Without a window manager, the dialog is in the corner.
LEGEND = numpy.s_[50:200, :160]


def is_selected(pixels):
    red, green, blue = numpy.moveaxis(pixels, -1, 0)
    return (red > green + 100) & (blue > green + 30)


def is_border(pixels):
    return (pixels == (0x10, 0x20, 0xE0)).all(axis=-1)


def is_lost(pixels):
    return has_hue(pixels, (0xE0, 0x1B, 0x24))


def is_new(pixels):
    return has_hue(pixels, (0x2E, 0xC2, 0x7E))


def corners_of(mesh, group, kind):
    return mesh.points[mesh.cells_dict[kind][mesh.cell_sets_dict[group][kind]]]


def save(editor, block):
    editor.wait_for_title("• block.msh")
    editor.keys("ctrl+s")
    editor.wait_for_title("block.msh")
    return meshio.read(block, "gmsh")


def name_it(editor, block, name):
    """Makes or renames the group, and gives the saved mesh."""
    editor.keys("alt+a")
    editor.type(name)
    editor.keys("Return")
    return save(editor, block)


def take_group(editor, name):
    editor.keys("alt+g", "ctrl+a")
    editor.type(name)
    editor.keys("Return")


def test_select_combine_and_change(editor, top, block):
    def see_selected(area):
        editor.see(
            lambda pixels: abs(top.area(is_selected(pixels)) - area) < 0.07 * TOP_AREA,
            f"a selection of {area}",
        )

    faces = corners_of(meshio.read(block, "gmsh"), "TOP", "triangle")
    editor.keys("g")
    editor.settle(mode="groups")
    editor.keys("alt+s")
    editor.click(top.pixel(12, 15))
    see_selected(TOP_AREA)

    # Of the faces in the frame, those of the sides and the bottom are out of sight.
    south = faces[(faces[..., 1] < 22.5).all(axis=1)]
    editor.keys("alt+b")
    editor.drag(top.pixel(-2, 22.5), top.pixel(32, -2))
    see_selected(areas(south).sum())
    made = corners_of(name_it(editor, block, "SOUTH"), "SOUTH", "triangle")
    assert areas(made).sum() == pytest.approx(areas(south).sum())
    pixels = editor.see(lambda pixels: is_border(pixels).sum() > 1000, "the group's border")
    north_west = top.pixel(0, south[..., 1].max())
    assert abs(box_of(is_border(pixels)) - [*north_west, *top.pixel(30, 0)]).max() < 6

    take_group(editor, "top")
    see_selected(TOP_AREA)
    editor.keys("alt+t")
    take_group(editor, "sou")
    see_selected(TOP_AREA - areas(south).sum())
    name_it(editor, block, "REST")
    mesh = name_it(editor, block, "NORTH")
    assert "REST" not in mesh.field_data
    assert len(corners_of(mesh, "NORTH", "triangle")) == len(faces) - len(south)

    editor.keys("alt+r")
    editor.focus("Colour of")
    editor.xdotool("mousemove", *FIRST_SWATCH, "click", "--repeat", 2, 1)
    editor.xdotool("windowfocus", editor.window)
    save(editor, block)
    assert "Rework colour 99c1f1 2 NORTH" in block.read_text()

    editor.keys("alt+d")
    assert "NORTH" not in save(editor, block).field_data
    editor.keys("ctrl+z")
    assert "NORTH" in save(editor, block).field_data

    editor.keys("alt+w", "alt+h")
    editor.click(top.pixel(15, 39.5))
    editor.see(lambda pixels: 0 < box_of(is_selected(pixels))[3] < top.pixel(0, 39)[1], "a chain")
    ends = corners_of(name_it(editor, block, "RIM"), "RIM", "line")
    assert (ends[..., 1:] == SIZE[1:]).all()
    assert abs(ends[:, 0, 0] - ends[:, 1, 0]).sum() == pytest.approx(SIZE[0])

    editor.keys("alt+c", "alt+n")
    editor.click(top.pixel(0.4, 0.4))
    editor.see(lambda pixels: box_of(is_selected(pixels))[1] > top.pixel(0, 1)[1], "one node")
    assert corners_of(name_it(editor, block, "PIN"), "PIN", "vertex").tolist() == [[[0, 0, 12]]]

    by_groups = editor.see(lambda pixels: True, "the legend")[LEGEND]
    editor.keys("alt+y")
    editor.settle(colour_by=ELEMENTARY)
    editor.see(lambda pixels: (pixels[LEGEND] != by_groups).any(), "elementary groups")


def quality_of(corners):
    sides = sum(areas(numpy.delete(corners, i, axis=1)) for i in range(4))
    longest = numpy.linalg.norm(corners[:, :, None] - corners[:, None], axis=-1).max(axis=(1, 2))
    return 6 * 6**0.5 * volumes(corners) / sides / longest


def test_histogram_and_changes(editor, top, block):
    editor.keys("Q")
    editor.settle(mode="quality", quality=True)
    editor.keys("Right", "shift+Right")
    editor.see(lambda pixels: top.area(is_selected(pixels)) > 0, "the poorest elements")
    mesh = name_it(editor, block, "POOR")
    bars = numpy.floor(20 * quality_of(corners_of(mesh, "BODY", "tetra")))
    expected = sorted(bars[bars <= numpy.unique(bars)[1]])
    assert sorted(numpy.floor(20 * quality_of(corners_of(mesh, "POOR", "tetra")))) == expected

    editor.keys("d")
    editor.settle(tool="drill", quality=False)
    editor.type("6")
    editor.click(top.pixel(15, 20))
    editor.settle(can=["apply"])
    editor.keys("Return")
    editor.wait_for_title("• block.msh")
    editor.keys("H")
    editor.settle(mode="changes")
    hole = numpy.pi * 6**2
    pixels = editor.see(
        lambda pixels: abs(top.area(is_lost(pixels)) - hole) < 0.1 * hole, "the lost material"
    )
    assert top.area(is_new(pixels)) > hole

    editor.press("travel", -2)
    editor.see(lambda pixels: top.area(is_top(pixels)) > 0.9 * TOP_AREA, "no change")
