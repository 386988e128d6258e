"""From a CAD file to a drilled mesh, in one sitting."""

import meshio
import numpy
import pytest
from cad.solids import cut, drawing, norm, occ
from ui.block import SIZE, VOLUME, TopView, box_of, is_background, nodes_of, volume_of

KEPT, DELETED, FAULT = (0x1C, 0x4F, 0xD8), (0xFF, 0x8C, 0x00), (0xED, 0x20, 0x20)
STEP_X, STEP_HEIGHT = 20, 0.3


def has(pixels, colour):
    return (abs(pixels - colour) < 6).all(axis=-1)


def type_into(editor, key, text):
    editor.keys(key)
    editor.type(text)
    editor.settle()


def see_step(editor, top, colour):
    """From above, the step's two edges are one line."""
    column, row = top.pixel(STEP_X, 10).round().astype(int)
    editor.see(lambda p: has(p[row, column - 4 : column + 5], colour).any(), f"a step in {colour}")


def click(editor, pixel):
    editor.click(pixel)
    editor.settle()


def is_part(pixels):
    mask = ~is_background(pixels)
    mask[:80] = mask[780:] = False
    return mask


def test_mesh_then_drill_then_find_a_hole_in_another_part(start, tmp_path):
    with drawing(tmp_path / "part.step") as part:
        cut(occ.addBox(0, 0, 0, *SIZE), occ.addBox(STEP_X, -1, SIZE[2] - STEP_HEIGHT, 20, 50, 1))
    editor = start(part)
    editor.settle(mode="mesh")
    top = TopView(editor, is_part)
    type_into(editor, "alt+s", ".5")
    see_step(editor, top, KEPT)
    editor.keys("ctrl+a")
    editor.type("6")
    see_step(editor, top, DELETED)
    editor.settle()
    for colour in KEPT, DELETED:
        editor.point((0, 0))
        click(editor, top.pixel(STEP_X - 0.2, 30))
        editor.point(top.pixel(10, 20))
        see_step(editor, top, colour)

    editor.keys("alt+l")
    type_into(editor, "alt+o", "2")
    click(editor, top.pixel(25, 20))
    editor.keys("alt+g")
    type_into(editor, "alt+n", "LID")
    for x in 10, 25:
        click(editor, top.pixel(x, 20))
    editor.keys("Return")
    editor.wait_for_title("• part.step")
    editor.settle(mode="")

    editor.keys("d")
    editor.settle(tool="drill")
    editor.type("4")
    editor.click(top.pixel(15, 20))
    editor.settle(can=["apply"])
    editor.keys("Return")
    editor.settle(can=["undo"], tool="")
    editor.keys("ctrl+s")
    editor.answer("Save As", "Return", text="out.msh")
    editor.wait_for_title("out.msh")
    saved = tmp_path / "out.msh"
    assert volume_of(saved) == pytest.approx(VOLUME - 120 - 16 * numpy.pi * 12, rel=0.01)
    assert (nodes_of(saved, "LID")[1][:, 2] > 11.6).all()
    mesh = meshio.read(saved, "gmsh")
    lid = mesh.points[mesh.cells_dict["triangle"][mesh.cell_sets_dict["LID"]["triangle"]]]
    sides = norm(lid - numpy.roll(lid, 1, axis=1))
    assert sides[lid[..., 0] > 24].mean() < 0.6 * sides[lid[..., 0] < 5].mean()

    editor.keys("shift+m")
    editor.settle(mode="mesh")
    editor.keys("Return")
    editor.wait_for_title("• out.msh")
    editor.keys("ctrl+shift+s")
    editor.answer("Save As", "Return", text="out.inp")
    editor.wait_for_title("out.inp")
    deck = (tmp_path / "out.inp").read_text()
    assert "LID" in deck
    assert "LID_2" not in deck

    with drawing(tmp_path / "tub.brep"):
        occ.remove([(3, occ.addBox(0, 0, 0, *SIZE))])
        occ.remove([max(occ.getEntities(2), key=lambda face: occ.getCenterOfMass(*face)[2])])
    editor.keys("ctrl+o")
    editor.answer("Open a Model", "Return", text=str(tmp_path / "tub.brep"))
    editor.wait_for_title("tub.brep")
    editor.keys("ctrl+5")
    editor.see(lambda p: abs(box_of(has(p, FAULT)) - top.box).max() < 12, "the open rim")
    editor.keys("Return")
    editor.settle(can=["dismiss"], mode="mesh")
