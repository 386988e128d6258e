"""A face follows its knob while the button is down."""

import numpy
import pytest
from ui.block import SIZE, is_background, nodes_of, volume_of

SLIDE_KNOB = (0x1C, 0x71, 0xD8)


def extent(pixels):
    """The block's top row and height, in a column that is clear of the knobs."""
    rows = 60 + numpy.nonzero(~is_background(pixels[60:-20, 250]))[0]
    return rows.min(), numpy.ptp(rows)


def test_dragged_face_is_seen_before_the_release(editor, top, block):
    editor.keys("shift+d")
    editor.settle(tool="deform")
    editor.click(top.pixel(16, 21))
    editor.keys("ctrl+1")

    def find_knob(pixels):
        rows, columns = numpy.nonzero((pixels[:, 160:850] == SLIDE_KNOB).all(axis=-1))
        upright = rows.size > 50 and numpy.ptp(rows) > 60
        return numpy.array([160 + columns.mean(), rows.min() + 4]) if upright else None

    front = editor.see(lambda pixels: find_knob(pixels) is not None, "the knob from the front")
    knob, (upper, height) = find_knob(front), extent(front)
    scale = height / SIZE[2]
    editor.point(knob)
    editor.xdotool("mousedown", 1)
    for offset in -3, 4:
        editor.point(knob - (0, offset * scale))
        risen = upper - offset * scale
        editor.see(lambda pixels, at=risen: abs(extent(pixels)[0] - at) < 3, "the face follow")
        editor.settle(cannot=["apply"])
    editor.xdotool("mouseup", 1)

    editor.settle(can=["apply"])
    editor.keys("Return")
    editor.wait_for_title("• block.msh")
    editor.keys("ctrl+s")
    editor.wait_for_title("block.msh")
    heights = nodes_of(block, "TOP")[1][:, 2]
    assert heights == pytest.approx(SIZE[2] + 4, abs=2 / scale)
    assert volume_of(block) == pytest.approx(SIZE[:2].prod() * heights[0])
