"""Snapping, measuring, marking edges and simplifying, in one sitting."""

import math

import numpy
from ui.block import SIZE, TopView, box_of, nodes_of
from ui.desktop import wait_for

AIMED, TAKEN, SHARP = (0xE0, 0x1B, 0x9B), (0x00, 0xA0, 0x60), (0xED, 0x20, 0x20)
METHODS = (1100, 175)
FIRST_CARD = (1100, 235)


def has(pixels, colour):
    return (abs(pixels - colour) < 6).all(axis=-1)


def spans(top, colour, left, bottom, right, high):
    """A test of pixels: what has this colour fills that box, give or take a sign's size."""
    box = numpy.concatenate([top.pixel(left, high), top.pixel(right, bottom)])
    return lambda pixels: abs(box_of(has(pixels, colour)) - box).max() < 12


def enter(editor, key, **state):
    editor.keys(key)
    editor.settle(**state)


def save(editor):
    editor.wait_for_title("• block.msh")
    editor.keys("ctrl+s")
    editor.wait_for_title("block.msh")


def counterbore(editor, top, block):
    enter(editor, "d", tool="drill")
    editor.type("6")
    editor.point(top.pixel(12.3 + 4.1, 15.7))
    editor.see(top.shows_ghost(6.3, 9.7, 18.3, 21.7), "the ghost on the hole's axis")
    editor.click(top.pixel(12.3 + 4.1, 15.7))
    editor.settle(can=["apply"])
    editor.keys("Return")
    save(editor)
    _, wall = nodes_of(block, "HOLE_2")
    assert abs(numpy.hypot(*(wall[:, :2] - (12.3, 15.7)).T) - 6).max() < 1e-9


def measure(editor, top):
    enter(editor, "u", mode="measure")
    editor.point(top.pixel(12.5, 15.5))
    editor.see(spans(top, AIMED, 6.3, 9.7, 18.3, 21.7), "the circle")
    editor.point(FIRST_CARD)  # Which goes as the pointer leaves the model.
    editor.see(lambda pixels: not has(pixels, AIMED).any(), "no circle")
    editor.click(top.pixel(12.5, 15.5))
    editor.click(top.pixel(29.8, 39.8))
    editor.see(spans(top, TAKEN, 6.3, 9.7, 30, 40), "a line from its centre to the corner")


def mark(editor, top, block, rework):
    def sharp_length():
        return rework.json("shapes", block)["sharp_length"]

    before = sharp_length()
    enter(editor, "e", mode="edges")
    editor.see(spans(top, SHARP, 0, 0, 30, 40), "the sharp edges")
    editor.point(top.pixel(29.9, 22))
    editor.see(spans(top, AIMED, 30, 0, 30, 40), "one chain")
    editor.click(top.pixel(29.9, 22))
    save(editor)
    assert math.isclose(sharp_length(), before - SIZE[1])

    editor.point((0, 0))
    editor.click(METHODS)
    wait_for(lambda: editor.xdotool("search", "--onlyvisible", "--name", "^rework$"), "the list")
    editor.keys("Down", "Return")
    editor.see(lambda pixels: top.area(has(pixels, SHARP)) > 5, "the detector's edges")
    editor.keys("End")
    editor.see(lambda pixels: not has(pixels, SHARP).any(), "no edge above 120°")
    editor.keys(*["Next"] * 4)
    editor.see(spans(top, SHARP, 0, 0, 30, 40), "the edges again")
    editor.keys("Return")
    save(editor)
    assert math.isclose(sharp_length(), before)


def simplify(editor, top, block):
    """The hole keeps more nodes on the side that is clicked."""
    enter(editor, "shift+s", tool="simplify")
    editor.type("1")
    editor.click(top.pixel(25, 30))
    editor.click(top.pixel(19, 15.7))
    editor.see(spans(top, TAKEN, 19, 15.7, 25, 30), "two points")
    editor.click(top.pixel(25.2, 30))
    editor.see(spans(top, TAKEN, 19, 15.7, 19, 15.7), "one point")
    editor.settle(can=["apply"])
    before = len(nodes_of(block, "HOLE_2")[0])
    editor.keys("Return")
    save(editor)
    _, wall = nodes_of(block, "HOLE_2")
    assert len(wall) < before / 2
    assert (wall[:, 0] > 12.3).sum() > (wall[:, 0] < 12.3).sum()


def test_picking(start, block, rework):
    rework.json("drill", block, "-o", block, "--at=12.3,15.7,12", "--axis=0,0,-1", "--radius=4")
    editor = start(block)
    editor.wait_for_title("block.msh")
    top = TopView(editor)
    counterbore(editor, top, block)
    measure(editor, top)
    mark(editor, top, block, rework)
    simplify(editor, top, block)
