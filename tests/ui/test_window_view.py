"""The camera, the section and the groups' visibility, judged by the pixels."""

import numpy
from PIL import Image
from ui.block import COLUMNS, SIZE, TOP_GROUP, box_of, is_background, is_top
from ui.desktop import wait_for


def see_top_at(editor, box, what):
    editor.see(lambda pixels: abs(box_of(is_top(pixels)) - box).max() < 3, what)


def test_camera(editor, top):
    pointer = numpy.tile(top.pixel(5, 30), 2)
    editor.click(pointer[:2], button=5)
    zoomed = pointer + (top.box - pointer) / 1.2
    see_top_at(editor, zoomed, "a zoom about the pointer")

    editor.drag((400, 400), (460, 380), button=2)
    see_top_at(editor, zoomed + (60, -20, 60, -20), "a pan")
    editor.keys("f")
    see_top_at(editor, top.box, "a fit")

    # A turn about the upright axis narrows the face and keeps its height.
    middle = top.pixel(*SIZE[:2] / 2)
    editor.drag(middle, middle + (150, 0))

    def is_turned(pixels):
        left, upper, right, lower = box_of(is_top(pixels)) / top.scale
        return 5 < right - left < 20 and abs(lower - upper - SIZE[1]) < 0.5

    editor.see(is_turned, "an orbit")


def test_groups_section_and_picture(editor, top, tmp_path):
    def see_top_area(low, high, what):
        editor.see(lambda pixels: low <= top.area(is_top(pixels)) <= high, what)

    editor.press("toggle-group", TOP_GROUP)
    editor.see(lambda pixels: not is_top(pixels[:, COLUMNS]).any(), "TOP hidden")
    assert top.area(is_background(numpy.asarray(editor.picture()))) == 0
    editor.press("toggle-group", TOP_GROUP + 1)
    editor.see(top.shows_hole(SIZE[0] * SIZE[1]), "BODY hidden")
    editor.press("isolate", TOP_GROUP)
    see_top_area(1100, 1200, "TOP alone")
    editor.keys("a")
    editor.settle(isolate=-1, cannot=["show-all"])

    editor.keys("ctrl+1", "s", "ctrl+5")
    see_top_area(520, 680, "half of the block")

    editor.keys("ctrl+p")
    editor.answer("Save Picture", "Return", text="half.png")
    wait_for((tmp_path / "half.png").exists, "the picture")
    orange = is_top(numpy.asarray(Image.open(tmp_path / "half.png").convert("RGB"), dtype=int))
    assert 520 < orange.sum() / top.scale**2 < 680
    assert numpy.nonzero(orange)[0].mean() < 0.4 * len(orange), "The far half is the upper one"
