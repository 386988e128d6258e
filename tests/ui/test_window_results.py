"""Solving in the window: colours, the deformed shape, the probe, an edit's effect and files."""

import meshio
import numpy
from pytest import approx
from support.lattice import YOUNG, Lattice
from ui.block import SIZE, TopView, box_of, has_hue, is_model
from ui.desktop import wait_for

TENSION = "*STEP\n*STATIC\n*BOUNDARY\nX0, 1, 3\n*DSLOAD\nSX1, P, -10\n*END STEP\n"
LOW, HIGH, PEAK = (0x44, 0x01, 0x54), (0xFD, 0xE7, 0x25), (0xFF, 0x1F, 0x8F)
K1 = (0xD5, 0x5E, 0x00)
SIDEBAR = numpy.s_[:, 930:]
FIRST_GROUP = (1100, 221)


def is_colour(pixels, colour):
    return (abs(pixels - colour) < 3).all(axis=-1)


def centre_of(mask):
    box = box_of(mask)
    return (box[:2] + box[2:]) / 2


def test_solve_edit_and_solve_again(start, tmp_path):
    editor = start(Lattice(SIZE, (3, 4, 1), 1).write(tmp_path / "block.inp", TENSION))
    editor.wait_for_title("block.inp")
    editor.keys("l", "m")
    top = TopView(editor, is_model)

    def colour_at(pixels, x):
        column, row = top.pixel(x, 17).astype(int)
        return pixels[row, column]

    def runs_from_low_to_high(pixels):
        low, high = colour_at(pixels, 0.6), colour_at(pixels, 29.4)
        return low[1] < 20 < low[0] < low[2] and high[2] < 50 and high[0] > high[1] > 150

    editor.click(FIRST_GROUP)  # The focus is then on a page that goes out of sight.
    editor.keys("v", "Return")
    editor.see(lambda pixels: is_colour(pixels, PEAK).any(), "the peak")
    editor.keys("alt+i")
    pixels = editor.see(runs_from_low_to_high, "displacements")
    assert centre_of(is_colour(pixels, PEAK))[0] == approx(top.pixel(30, 0)[0], abs=4)

    editor.click(top.pixel(10, 20))
    editor.point((0, 0))
    editor.keys("alt+d")
    stretched = top.pixel(30 + 0.08 * numpy.linalg.norm(SIZE), 20)
    editor.see(
        lambda pixels: abs(box_of(has_hue(pixels, HIGH))[2] - stretched[0]) < 5, "it deformed"
    )
    probe = top.pixel(10 * (1 + 0.08 * numpy.linalg.norm(SIZE) / 30), 20).astype(int)
    editor.see(
        lambda pixels: is_colour(pixels[probe[1], probe[0]], (0x1C, 0x24, 0x30)), "the probe"
    )

    editor.keys("k")
    editor.settle(tool="crack")
    editor.see(lambda pixels: not has_hue(top.crop(pixels), LOW).any(), "no results")
    editor.click(top.pixel(15, 20))
    editor.keys("Return")
    editor.wait_for_title("• block.inp")
    editor.keys("v", "Return")
    editor.see(lambda pixels: is_colour(pixels[SIDEBAR], K1).sum() > 150, "the plot of K")

    editor.keys("ctrl+z")
    editor.wait_for_title("block.inp")
    editor.keys("alt+v")
    editor.answer("Save Results", "Return")
    saved = tmp_path / "block-results.vtu"
    wait_for(saved.exists, "the results of before the crack")
    results = meshio.read(saved)
    assert results.point_data["displacement"][:, 0] == approx(results.points[:, 0] * 10 / YOUNG)
