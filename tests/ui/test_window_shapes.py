"""Colour by shape, as an edit comes and goes."""

import numpy
from ui.block import COLUMNS, has_hue, is_top

BY_SHAPE = 2
PLANE, CYLINDER = (0x77, 0xAA, 0xDD), (0xEE, 0x88, 0x66)
LEGEND = numpy.s_[50:200, : COLUMNS.start]
READOUT = numpy.s_[-60:, : COLUMNS.stop]


def readout_start(editor, top):
    """The column at which the text in the corner begins, with the pointer over the block."""
    bare = numpy.asarray(editor.picture(), dtype=int)[READOUT]
    editor.point(top.pixel(20, 30))
    pixels = editor.see(lambda pixels: (pixels[READOUT] != bare).any(), "the readout")
    editor.point((0, 0))
    editor.see(lambda pixels: (pixels[READOUT] == bare).all(), "no readout")
    return numpy.nonzero(pixels[READOUT] != bare)[1].min()


def test_shapes_follow_the_model(editor, top):
    def shows(colour, pixels, part):
        return has_hue(pixels[part], colour).sum() > 30

    editor.press("colour-by", BY_SHAPE)
    pixels = editor.see(lambda pixels: shows(PLANE, pixels, LEGEND), "planes in the legend")
    assert not shows(CYLINDER, pixels, LEGEND)
    editor.see(lambda pixels: top.area(is_top(pixels)) == 0, "no colours of groups")
    with_shape = readout_start(editor, top)

    editor.keys("d")
    editor.settle(tool="drill")
    editor.click(top.pixel(12, 15))
    editor.see(lambda pixels: shows(CYLINDER, pixels, LEGEND), "the preview's cylinder")
    editor.keys("Return", "ctrl+7")
    editor.wait_for_title("• block.msh")
    editor.see(lambda pixels: shows(CYLINDER, pixels, numpy.s_[:, COLUMNS]), "the hole's wall")
    editor.keys("ctrl+z", "Escape", "ctrl+5")
    editor.wait_for_title("block.msh")
    editor.see(lambda pixels: not shows(CYLINDER, pixels, LEGEND), "planes alone")

    editor.point((0, 0))
    editor.press("colour-by", 0)
    editor.see(lambda pixels: (top.crop(pixels) == top.crop(top.pixels)).all(), "the groups")
    assert readout_start(editor, top) > with_shape + 60, "The shape's words come before the rest"
