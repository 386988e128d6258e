"""A rib and a second part, from the first click to the saved file."""

import meshio
import numpy
import pytest
from support.lattice import Lattice
from ui.block import VOLUME, box_of, volume_of

SEAM = (0xE0, 0x1B, 0x9B)


def has_colour(pixels, colour):
    return (abs(pixels - colour) < 6).all(axis=-1)


def shows_seam(top, left, bottom, right, upper):
    box = numpy.concatenate([top.pixel(left, upper), top.pixel(right, bottom)])
    return lambda pixels: abs(box_of(has_colour(pixels, SEAM)) - box).max() < 10


def test_rib_and_part_face_to_face(editor, top, block):
    editor.keys("b")
    editor.settle(tool="rib")
    editor.type("12")
    editor.keys("Tab", "5", "Tab", "2")
    editor.click(top.pixel(12, 32))
    editor.settle(can=["apply"])
    editor.point((0, 0))
    editor.see(shows_seam(top, 6, 31, 18, 33), "the rib's seam")
    editor.keys("Return")
    editor.wait_for_title("• block.msh")

    # Over the block, and seen from above: the click takes its top, so it goes upside down.
    part = Lattice((8, 6, 3), (4, 3, 2), 1)
    part.xyz = {node: p + (2, 10, 20) for node, p in part.xyz.items()}
    path = block.parent / "part.inp"
    nodes = [f"{node}, {x}, {y}, {z}" for node, (x, y, z) in part.xyz.items()]
    tets = [", ".join(map(str, [i, *tet])) for i, tet in enumerate(part.tets, 1)]
    path.write_text("\n".join(["*NODE", *nodes, "*ELEMENT, TYPE=C3D4, ELSET=PART", *tets, ""]))
    editor.keys("j")
    editor.answer("Second part", "Return", text=str(path))
    editor.see(top.shows_ghost(2, 10, 10, 16), "the part where its file has it")
    editor.settle(tool="merge", cannot=["apply"])
    editor.click(top.pixel(6, 13))
    editor.click(top.pixel(19, 12))
    editor.settle(can=["apply"])
    editor.point((0, 0))
    editor.see(shows_seam(top, 15, 9, 23, 15), "the part's seam")
    editor.keys("Return")
    editor.settle(tool="")
    editor.keys("ctrl+s")
    editor.wait_for_title("block.msh")

    assert volume_of(block) == pytest.approx(VOLUME + 12 * 5 * 2 + 8 * 6 * 3)
    mesh = meshio.read(block, "gmsh")
    placed = mesh.points[mesh.cells_dict["tetra"][mesh.cell_sets_dict["PART"]["tetra"]]]
    assert (placed[..., 2].min(), placed[..., 2].max()) == pytest.approx((12, 15))
