"""Setting up, showing and reviewing conditions. CalculiX solves what the window saves."""

import base64
import io
import math
import re

import meshio
import numpy
import pytest
from PIL import Image
from support.program import calculix, printed_totals
from ui.block import SIZE, TopView, has_hue, is_top, write_block
from ui.desktop import wait_for

MATERIAL, SUPPORT, PRESSURE = range(3)  # In the Add menu.
BY_MATERIAL, BY_FIRST_FIELD = 1, 3
TOP_PRESSURE, TOP_FLUX = 5, 2
TETRAHEDRON_SIDES = (0, 1, 2), (0, 1, 3), (1, 2, 3), (0, 2, 3)


def is_arrow(pixels):
    return has_hue(pixels, (0xD0, 0x14, 0x2C))


def is_heat(pixels):
    return has_hue(pixels, (0xFF, 0x6A, 0x00))


def is_highlight(pixels):
    return has_hue(pixels, (0xFF, 0xD2, 0x1F))


def is_decks_top(pixels):
    """Its blue, since the node set takes the orange."""
    return has_hue(pixels, (0x00, 0x72, 0xB2))


def write_deck(path):
    """The block, held underneath. One step presses on TOP, and another heats it."""
    mesh = meshio.read(write_block(path.with_suffix(".msh")), "gmsh")
    cells, heights = mesh.cells_dict["tetra"], mesh.points[:, 2]
    lines = ["*NODE"]
    lines += [f"{i}, {x:.12g}, {y:.12g}, {z:.12g}" for i, (x, y, z) in enumerate(mesh.points, 1)]
    lines += ["*ELEMENT, TYPE=C3D4, ELSET=BODY"]
    lines += [", ".join(map(str, (i, *cell + 1))) for i, cell in enumerate(cells, 1)]
    lines += ["*SURFACE, NAME=TOP"]
    for side, corners in enumerate(TETRAHEDRON_SIDES, 1):
        on_top = (heights[cells[:, corners]] == SIZE[2]).all(axis=1)
        lines += [f"{i + 1}, S{side}" for i in numpy.flatnonzero(on_top)]
    lines += ["*NSET, NSET=HELD", *map(str, numpy.flatnonzero(heights == 0) + 1)]
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "210000, 0.3", "*CONDUCTIVITY", "50"]
    lines += ["*SOLID SECTION, ELSET=BODY, MATERIAL=STEEL", "*BOUNDARY", "HELD, 1, 3"]
    lines += ["*INITIAL CONDITIONS, TYPE=TEMPERATURE", "HELD, 0"]
    lines += ["*STEP", "*STATIC", "*DSLOAD", f"TOP, P, {TOP_PRESSURE}"]
    lines += ["*NODE PRINT, NSET=HELD, TOTALS=ONLY", "RF", "*END STEP"]
    lines += ["*STEP", "*HEAT TRANSFER, STEADY STATE", "*BOUNDARY", "HELD, 11, 11, 0"]
    lines += ["*DFLUX", f"TOP, S, {TOP_FLUX}"]
    lines += ["*NODE PRINT, NSET=HELD, TOTALS=ONLY", "RFL", "*END STEP"]
    path.write_text("\n".join(lines) + "\n")
    return path


def look_without_signs(editor):
    editor.keys("l")
    editor.settle(signs=False)
    return TopView(editor, is_decks_top)


def save(editor, name):
    editor.keys("ctrl+s")
    editor.wait_for_title(name)


def loaded_areas(deck):
    """Those under pressure and under heat, seen from above, as CalculiX's reactions give them."""
    dat = calculix(deck)
    force, heat = printed_totals(dat, "total force")[0], printed_totals(dat, "total heat")[0]
    return force[2] / TOP_PRESSURE, -heat[0] / TOP_FLUX


def export_report(editor, path):
    """The page's text and pictures."""
    editor.keys("ctrl+e")
    editor.answer("Export Report", "Return", text=path.name)
    wait_for(path.exists, "the report")
    page = path.read_text()
    pngs = [io.BytesIO(base64.b64decode(data)) for data in re.findall('base64,([^"]+)', page)]
    return page, [numpy.asarray(Image.open(png).convert("RGB"), dtype=int) for png in pngs]


def test_accept_one_proposal_and_reject_another(start, tmp_path):
    deck = write_deck(tmp_path / "block.inp")
    unedited = loaded_areas(deck)
    editor = start(deck)
    editor.wait_for_title("block.inp")
    top = look_without_signs(editor)
    editor.keys("l", "d")
    editor.settle(signs=True, tool="drill")
    editor.type("8\t6")
    editor.click(top.pixel(15, 20))
    editor.settle(can=["apply", "export-report"])
    editor.point((0, 0))

    rows, columns = numpy.indices(top.pixels.shape[:2])
    centre = top.pixel(15, 20)
    in_hole = numpy.hypot(columns - centre[0], rows - centre[1]) < 7 * top.scale

    def see_in_hole(pressure, heat):
        def holds(pixels):
            seen = [is_sign(pixels[in_hole]).sum() > 200 for is_sign in (is_arrow, is_heat)]
            return seen == [pressure, heat]

        editor.settle()
        editor.see(holds, "the arrows in the hole")

    see_in_hole(pressure=False, heat=False)
    editor.press("toggle-proposal", 2)
    see_in_hole(pressure=False, heat=True)
    editor.press("toggle-proposal", 1)
    editor.press("toggle-proposal", 2)
    see_in_hole(pressure=True, heat=False)

    hole, whole = math.pi * 8**2, SIZE[0] * SIZE[1]
    page, (before, after) = export_report(editor, tmp_path / "review.html")
    assert re.findall("<b>(Accepted|Rejected)", page) == ["Accepted", "Rejected"]
    lost = (is_decks_top(before).sum() - is_decks_top(after).sum()) / top.scale**2
    assert lost == pytest.approx(hole, rel=0.2)

    editor.press("apply")
    editor.wait_for_title("• block.inp")
    save(editor, "block.inp")
    # Pressure on the floor of a blind hole makes up for the skin that went.
    accepted, rejected = loaded_areas(deck)
    assert whole - rejected == pytest.approx(hole, rel=0.02)
    assert accepted == pytest.approx(whole, rel=1e-5)

    editor.keys("ctrl+z")
    editor.wait_for_title("• block.inp")
    save(editor, "block.inp")
    assert "HOLE" not in deck.read_text()
    assert loaded_areas(deck) == pytest.approx(unedited)


def test_set_up_a_bare_mesh(start, tmp_path):
    editor = start(write_block(tmp_path / "block.msh", bottom=True))
    editor.wait_for_title("block.msh")
    top = TopView(editor)

    def add(form, view=None, text=None):
        editor.press("set-up", form)
        wait_for(lambda: editor.actions()["tool"][2] != [""], "the form")
        if view is not None:
            editor.keys(view)
            editor.click(top.pixel(15, 20))
        if text is not None:
            editor.type(text)
        editor.settle(can=["apply"])
        editor.keys("Return")
        editor.settle(tool="")

    add(MATERIAL, text="1000\t0")
    add(SUPPORT, view="ctrl+6")
    add(PRESSURE, view="ctrl+5", text="70")
    editor.see(lambda pixels: top.area(is_arrow(pixels)) > 2, "the arrows")
    editor.press("remove-condition", 2)
    editor.see(lambda pixels: top.area(is_arrow(pixels)) == 0, "no arrows")
    add(PRESSURE, view="ctrl+5", text="3")

    editor.point((0, 0))
    editor.press("highlight", 3)
    editor.see(lambda pixels: top.area(is_highlight(pixels)) > 1000, "the pressure's region")
    editor.press("highlight", 1)
    editor.see(lambda pixels: top.area(is_highlight(pixels)) == 0, "none of the support's")
    editor.press("colour-by", BY_MATERIAL)
    editor.see(lambda pixels: top.area(has_hue(pixels, (0x77, 0xAA, 0xDD))) > 1000, "the material")

    editor.keys("ctrl+shift+s")
    editor.answer("Save As", "Return", text="block.inp")
    deck = tmp_path / "block.inp"
    wait_for(deck.exists, "the deck")
    n_nodes = len(meshio.read(tmp_path / "block.msh", "gmsh").points)
    text = deck.read_text().replace("*STEP", f"*NSET, NSET=SEEN, GENERATE\n1, {n_nodes}\n*STEP")
    deck.write_text(text.replace("*END STEP", "*NODE PRINT, NSET=SEEN\nU\n*END STEP"))
    table = calculix(deck).split("for set SEEN")[1].split("\n\n")[1]
    # With no Poisson effect, the block shortens as a bar does.
    assert numpy.loadtxt(io.StringIO(table))[:, 3].min() == pytest.approx(-3 * SIZE[2] / 1000)


def test_colour_by_field(start, block):
    mesh = meshio.read(block, "gmsh")
    values = "".join(f"{i} {y}\n" for i, y in enumerate(mesh.points[:, 1], 1))
    with block.open("a") as file:
        file.write(f'$NodeData\n1\n"Y"\n1\n0\n3\n0\n1\n{len(mesh.points)}\n{values}$EndNodeData\n')
    editor = start(block)
    editor.wait_for_title("block.msh")
    top = TopView(editor)
    editor.press("colour-by", BY_FIRST_FIELD)
    pixels = editor.see(lambda pixels: top.area(is_top(pixels)) == 0, "the field")

    # Viridis, at its ends and its middle.
    for y, colour in (
        (0.4, (0x44, 0x01, 0x54)),
        (20, (0x21, 0x91, 0x8C)),
        (39.6, (0xFD, 0xE7, 0x25)),
    ):
        (left, row), (right, _) = top.pixel(1, y).astype(int), top.pixel(29, y).astype(int)
        seen = numpy.median(pixels[row, left:right], axis=0)
        assert seen / seen.sum() == pytest.approx(numpy.divide(colour, sum(colour)), abs=0.05)
