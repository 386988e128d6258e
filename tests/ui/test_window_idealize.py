"""A fin on a block is looked at by class and by step, overruled, idealised, saved and undone."""

import numpy
from support.bricks import Bricks
from ui.block import COLUMNS, has_hue

SHELL, SOLID = (0x2F, 0x9E, 0x6E), (0x5B, 0x84, 0xB8)


def test_idealize(start, rework, tmp_path):
    Bricks([(0, 40, 0, 40, 0, 40), (40, 100, 0, 40, 19, 21)], 20).write(tmp_path / "fin.inp")
    editor = start(tmp_path / "fin.inp")
    editor.wait_for_title("fin.inp")

    def find(pixels, colour):
        return has_hue(pixels[150:, COLUMNS], colour)

    def see(colour, is_there=True):
        pixels = editor.see(lambda pixels: (find(pixels, colour).sum() > 9000) == is_there, colour)
        editor.settle()
        return pixels

    editor.keys("shift+i")
    see(SOLID)
    rows, columns = numpy.nonzero(find(see(SHELL), SHELL))
    fin = (numpy.median(columns) + COLUMNS.start, numpy.median(rows) + 150)
    editor.keys("alt+t", "Home")
    see(SHELL, False)
    editor.keys("End")
    see(SHELL)

    editor.click(fin)
    editor.point((0, 0))
    see(SHELL, False)
    editor.keys("alt+w")
    see(SHELL)
    editor.keys("alt+r", "End")
    see(SHELL, False)
    editor.keys("Home")
    see(SHELL)

    editor.keys("alt+m")
    see(SOLID, False)
    editor.keys("Return")
    editor.wait_for_title("• fin.inp")
    editor.keys("ctrl+s")
    editor.settle(can=["undo"])
    editor.wait_for_title("fin.inp")
    assert set(rework.json("info", "fin.inp")["cells"]) == {"tet4", "tri3"}
    editor.keys("ctrl+z", "alt+p")
    see(SHELL)
