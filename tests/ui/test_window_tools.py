"""Tools from the first click to the saved file, which meshio reads back."""

import math

import meshio
import numpy
import pytest
from ui.block import (
    SIZE,
    VOLUME,
    TopView,
    is_background,
    is_ghost,
    is_top,
    nodes_of,
    volume_of,
    write_block,
)
from ui.desktop import wait_for

SLIDE_KNOB = (0x1C, 0x71, 0xD8)
A_PIXEL = 0.12  # Two, in the model's units.


def take(editor, key, tool):
    editor.keys(key)
    editor.settle(tool=tool)


def apply_and_save(editor):
    editor.settle(can=["apply"])
    editor.keys("Return")
    editor.wait_for_title("• block.msh")
    editor.keys("ctrl+s")
    editor.wait_for_title("block.msh")


def test_drill_undo_redo_save(editor, top, block):
    untouched = block.read_bytes()
    take(editor, "d", "drill")
    editor.type("4")
    editor.point(top.pixel(20, 30))
    editor.see(top.shows_ghost(16, 26, 24, 34), "the ghost under the pointer")
    editor.settle(cannot=["apply"])

    hole = math.pi * 4**2
    editor.click(top.pixel(12, 15))
    editor.see(top.shows_ghost(8, 11, 16, 19), "the ghost at the click")
    editor.settle(can=["apply"])
    editor.point((0, 0))
    editor.see(lambda pixels: top.area(is_background(pixels)) > 0.85 * hole, "the preview")
    assert editor.title() == "block.msh – Rework"

    editor.keys("Return")
    editor.wait_for_title("• block.msh")
    editor.see(top.shows_hole(hole), "the hole")
    editor.keys("ctrl+z")
    editor.wait_for_title("block.msh")
    editor.see(lambda pixels: (top.crop(pixels) == top.crop(top.pixels)).all(), "the old block")
    editor.keys("ctrl+shift+z")
    editor.wait_for_title("• block.msh")
    editor.see(top.shows_hole(hole), "the hole again")
    assert block.read_bytes() == untouched

    editor.keys("ctrl+s")
    editor.wait_for_title("block.msh")
    assert VOLUME - volume_of(block) == pytest.approx(hole * SIZE[2], rel=0.02)
    _, wall = nodes_of(block, "HOLE")
    assert numpy.hypot(*(wall[:, :2] - (12, 15)).T) == pytest.approx(4, abs=A_PIXEL)
    assert numpy.ptp(wall[:, 2]) == pytest.approx(SIZE[2])


def test_preview_is_not_saved_and_edits_are_not_lost(editor, top, block):
    take(editor, "d", "drill")
    editor.click(top.pixel(12, 15))
    editor.settle(can=["apply"])
    stamp = block.stat().st_mtime_ns
    editor.keys("ctrl+s")
    wait_for(lambda: block.stat().st_mtime_ns != stamp, "the save")
    assert volume_of(block) == pytest.approx(VOLUME)

    # Enter must not apply the last good value in place of the one that is shown.
    editor.type("3x")
    editor.settle(cannot=["apply"])
    editor.keys("Return", "Escape")
    editor.settle(tool="", cannot=["undo"])
    editor.see(lambda pixels: not is_ghost(top.crop(pixels)).any(), "no ghost")

    # Enter does not wait for the preview.
    take(editor, "d", "drill")
    editor.click(top.pixel(12, 15))
    editor.keys("5", "Return")
    editor.wait_for_title("• block.msh")
    editor.keys("ctrl+q")
    editor.answer("Save Changes", "Escape")
    editor.wait_for_title("• block.msh")
    editor.keys("ctrl+q")
    editor.answer("Save Changes", "Return")
    assert editor.process.wait(timeout=90) == 0
    assert VOLUME - volume_of(block) == pytest.approx(math.pi * 5**2 * SIZE[2], rel=0.02)


def test_crack(editor, top, block):
    take(editor, "k", "crack")
    editor.type("6")
    editor.click(top.pixel(14, 22))
    editor.settle(can=["apply"], section=True, look_inside=True)
    apply_and_save(editor)
    editor.settle(section=False)

    # The lips are drawn apart, but saved closed.
    def shows_gap(pixels):
        column, row = top.pixel(14, 22).round().astype(int)
        return is_top(pixels[row - 5 : row + 5, column - 4 : column + 4]).mean() < 0.1

    editor.point((0, 0))
    editor.see(shows_gap, "the open lips")
    assert volume_of(block) == pytest.approx(VOLUME)
    plus, places = nodes_of(block, "CRACK_PLUS")
    minus, twins = nodes_of(block, "CRACK_MINUS")
    assert sorted(map(tuple, places)) == sorted(map(tuple, twins))
    assert places[:, 0] == pytest.approx(14, abs=A_PIXEL)
    on_front = numpy.isin(plus, minus)
    radii = numpy.linalg.norm(places - (14, 22, SIZE[2]), axis=1)
    assert radii[on_front] == pytest.approx(6, abs=A_PIXEL)
    assert 10 < on_front.sum() < len(plus) - 10


def test_cut_moved_by_its_handle(editor, top, block):
    take(editor, "c", "cut")
    editor.click(top.pixel(20, 20))

    def find_knob(pixels):
        rows, columns = numpy.nonzero((top.crop(pixels) == SLIDE_KNOB).all(axis=-1))
        return top.box[:2] + (columns.max() - 4, rows.mean()) if rows.size > 50 else None

    knob = find_knob(editor.see(lambda pixels: find_knob(pixels) is not None, "the handle"))
    editor.drag(knob, knob + (-9 * top.scale, 40))
    editor.see(top.shows_hole((SIZE[0] - 11) * SIZE[1]), "the part cut away")
    apply_and_save(editor)
    assert volume_of(block) / SIZE[1:].prod() == pytest.approx(11, abs=A_PIXEL)


def test_frozen_cells_are_converted_on_the_way(start, tmp_path):
    block = write_block(tmp_path / "block.msh", hexahedra=True)
    editor = start(block)
    editor.wait_for_title("block.msh")
    top = TopView(editor)
    take(editor, "d", "drill")
    editor.type("4")
    editor.click(top.pixel(12, 15))
    editor.settle(can=["remedy"], cannot=["apply"])

    editor.press("remedy")
    editor.settle(tool="convert", can=["apply"])
    editor.keys("Return")
    editor.settle(tool="drill", can=["apply"])
    editor.keys("Return")
    editor.settle(tool="")
    editor.keys("ctrl+s")
    editor.wait_for_title("block.msh")
    editor.keys("ctrl+z", "ctrl+q")
    editor.answer("Save Changes", "alt+d")
    assert editor.process.wait(timeout=90) == 0
    assert "hexahedron" not in meshio.read(block, "gmsh").cells_dict
    assert VOLUME - volume_of(block) == pytest.approx(math.pi * 4**2 * SIZE[2], rel=0.02)


def test_typed_values_and_a_forced_edit(start, tmp_path):
    block = write_block(tmp_path / "block.msh", corner=True)
    editor = start(block)
    editor.wait_for_title("block.msh")
    take(editor, "d", "drill")
    editor.type("5")
    editor.keys("shift+Tab", "shift+Tab")
    editor.type("0, 0, 0\t0, 0, 1")
    editor.settle(can=["remedy"], cannot=["apply"])

    editor.press("remedy")
    apply_and_save(editor)
    assert VOLUME - volume_of(block) == pytest.approx(math.pi * 5**2 / 4 * SIZE[2], rel=0.02)


def test_fillet_takes_chains_by_clicks(editor, top, block):
    take(editor, "o", "fillet")
    editor.type("5")
    for x in 0.2, SIZE[0] - 0.2:
        editor.click(top.pixel(x, 22))
    flat = (SIZE[0] - 10) * SIZE[1]
    editor.point((0, 0))
    editor.see(lambda pixels: abs(top.area(is_top(pixels)) - flat) < 0.06 * flat, "both fillets")
    apply_and_save(editor)
    lost = 2 * SIZE[1] * 25 * (1 - math.pi / 4)
    assert VOLUME - volume_of(block) == pytest.approx(lost, rel=0.06)


def test_knife_edge_is_outlined_in_the_preview(editor, top):
    def outlined(pixels):
        return (abs(pixels - (255, 0, 255)) < 30).all(axis=-1).sum()

    take(editor, "d", "drill")
    editor.type("11.95")
    editor.click(top.pixel(11.95, 20))
    editor.see(lambda pixels: outlined(pixels) > 30, "the poor elements")
    editor.keys("Escape")
    editor.see(lambda pixels: outlined(pixels) == 0, "them gone")
