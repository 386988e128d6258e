"""A hole is picked and removed, the model solved, and the hole put back."""

import numpy
from support.lattice import Lattice
from ui.block import COLUMNS, SIZE, TopView, has_hue, is_background, is_model

TENSION = "*STEP\n*STATIC\n*BOUNDARY\nX0, 1, 3\n*DSLOAD\nSX1, P, -10\n*END STEP\n"
HOLE, PEAK = (0xCC, 0x33, 0x11), (0xFF, 0x1F, 0x8F)
MOST_INFLUENCE = (0xFD, 0xE7, 0x25)
RADIUS = 4


def test_remove_solve_and_restore(start, rework, tmp_path):
    Lattice(SIZE, (3, 4, 1), 1).write(tmp_path / "block.inp", TENSION)
    drill = ["--at=15,20,12", "--axis=0,0,1", f"--radius={RADIUS}", "--size=1.6"]
    rework.json("drill", "block.inp", "-o", "holed.inp", *drill)
    editor = start(tmp_path / "holed.inp")
    editor.wait_for_title("holed.inp")
    editor.keys("l", "m")
    top = TopView(editor, is_model)
    left, high = top.pixel(13, 22).astype(int)
    right, low = top.pixel(17, 18).astype(int)

    def is_open(pixels):
        return is_background(pixels[high:low, left:right]).all()

    def is_filled(pixels):
        return not is_background(pixels[high:low, left:right]).any()

    editor.keys("x", "ctrl+7")
    pixels = editor.see(lambda pixels: has_hue(pixels[:, COLUMNS], HOLE).sum() > 3000, "the hole")
    editor.settle()
    rows, columns = numpy.nonzero(has_hue(pixels[:, COLUMNS], HOLE))
    editor.click((numpy.median(columns) + COLUMNS.start, numpy.median(rows)))
    editor.settle()
    editor.keys("Return")
    editor.wait_for_title("• holed.inp")
    editor.point((0, 0))
    editor.keys("v", "Return", "ctrl+5")
    editor.see(lambda pixels: (abs(pixels - PEAK) < 3).all(axis=-1).any(), "the peak")
    editor.see(is_filled, "the solved block")
    editor.see(lambda pixels: has_hue(pixels[:, 930:], MOST_INFLUENCE).any(), "the hole's rating")
    editor.keys("alt+e", "ctrl+7")
    editor.see(lambda pixels: has_hue(top.crop(pixels), MOST_INFLUENCE).sum() > 5000, "its colour")
    editor.keys("ctrl+5")

    editor.keys("x")
    editor.see(lambda pixels: has_hue(top.crop(pixels), HOLE).sum() > 100, "the hole's outline")
    editor.settle()
    editor.click(top.pixel(15, 20))
    editor.see(is_open, "the hole again")
    editor.settle()

    editor.keys("alt+s")
    editor.type("9")
    editor.see(is_filled, "the preview without holes under 9")
    editor.keys("BackSpace", "7")
    editor.see(is_open, "the hole, which is larger than 7")
