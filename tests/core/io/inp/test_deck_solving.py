"""CalculiX judges the decks that Rework writes."""

import gzip
from pathlib import Path

import numpy as np
import pytest
from deck_text import SOLID, STEEL, YOUNG, Block, nodal_results, printed, reissue, rows, sheet, step
from support.program import calculix, printed_totals

EXAMPLES = Path("/usr/share/doc/calculix-ccx-test/examples/test")
BLOCK = Block()
CLAMPED = BLOCK.text() + SOLID + "*BOUNDARY\nX0, 1, 3\n"
REACTION = "*NODE PRINT, NSET=X0, TOTALS=ONLY\nRF\n"
SHELL = (
    sheet("S3") + STEEL + "*SHELL SECTION, ELSET=EALL, MATERIAL=STEEL\n0.1\n*BOUNDARY\nX0, 1, 6\n"
)
PLANE = sheet("CPS3") + SOLID + "0.1\n*BOUNDARY\nX0, 1, 2\n"
REFERENCE = "*NODE, NSET=NALL\n900, 3, 0.5, 0.5\n901, 3, 0.5, 0.5\n"
TWO_BLOCKS = CLAMPED + Block((2, 0, 0), 201, "B").text()
TIP = BLOCK.nodes("X2")


def heat(cards):
    fixed = "*BOUNDARY\nX0, 11, 11, 20.\n"
    return BLOCK.text() + SOLID + step(fixed + cards, "*HEAT TRANSFER, STEADY STATE", "NT")


def by_helper_sets(plane):
    """A pressure as PrePoMax writes it: an element set for each number of a face."""
    sets, loads = "", "*DLOAD\n"
    for number in sorted({side for _, side in BLOCK.faces(plane)}):
        name = f"Internal-1_Top_S{number}"
        sets += f"*ELSET, ELSET={name}\n" + rows(c for c, s in BLOCK.faces(plane) if s == number)
        loads += f"{name}, P{number}, 2.\n"
    return CLAMPED + sets + step(loads)


PORTABLE = {
    "surface": CLAMPED + step("*DSLOAD\nSZ1, P, 2.\n"),
    "faces": CLAMPED
    + step("*DLOAD\n" + BLOCK.by_face("Z1", "P", 2) + BLOCK.by_face("X2", "P", -5)),
    "helper-sets": by_helper_sets("Z1"),
    "forces": CLAMPED
    + step("*CLOAD\nX2, 3, 0.5\n" + "".join(f"{n}, 2, {n / 50}\n" for n in TIP * 2)),
    "body": CLAMPED
    + step("*DLOAD\nEALL, GRAV, 3., 0., 0.6, -0.8\nEALL, CENTRIF, 2., 0,0,0, 0,0,1\n"),
    "moved": CLAMPED + step("*BOUNDARY\n" + "".join(f"{n}, 1, 1, {n / 1e4}\n" for n in TIP)),
    "temperatures": CLAMPED
    + "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, 5.\n"
    + step("*TEMPERATURE\n" + "".join(f"{n}, {10 * p[2]}\n" for n, p in BLOCK.xyz.items())),
    "flux": heat(
        "*DFLUX\n" + BLOCK.by_face("X2", "S", 7) + f"EALL, BF, 3.\n*CFLUX\n{TIP[0]}, 11, 2.\n"
    ),
    "film": heat("*FILM\n" + BLOCK.by_face("Z1", "F", "100., 4.")),
    "coupled": CLAMPED
    + "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, 0.\n"
    + step(
        "*BOUNDARY\nX0, 11, 11, 20.\n*DFLUX\nEALL, BF, 30.\n",
        "*COUPLED TEMPERATURE-DISPLACEMENT, STEADY STATE",
    ),
    "equation": CLAMPED
    + f"*EQUATION\n2\n{TIP[0]}, 3, 1., {TIP[-1]}, 2, -2.\n"
    + step(f"*CLOAD\n{TIP[-1]}, 2, 1.\n"),
    "rigid": REFERENCE
    + CLAMPED
    + "*RIGID BODY, NSET=X2, REF NODE=900, ROT NODE=901\n"
    + step("*CLOAD\n900, 3, 1.\n"),
    "coupling": REFERENCE
    + CLAMPED
    + "*COUPLING, CONSTRAINT NAME=C, REF NODE=900, SURFACE=SX2\n*DISTRIBUTING\n1, 6\n"
    + step("*CLOAD\n900, 3, 1.\n"),
    "distributing": REFERENCE
    + CLAMPED
    + "*ELEMENT, TYPE=DCOUP3D, ELSET=D\n900, 900\n*DISTRIBUTING COUPLING, ELSET=D\nX2, 1.\n"
    + step("*CLOAD\n900, 3, 1.\n"),
    "tie": TWO_BLOCKS + "*TIE, NAME=T\nSX0B, SX2\n" + step("*DSLOAD\nSX2B, P, 2.\n"),
    "contact": TWO_BLOCKS
    + "*SURFACE INTERACTION, NAME=I\n*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=HARD\n"
    + "*CONTACT PAIR, INTERACTION=I, TYPE=SURFACE TO SURFACE\nSX0B, SX2\n"
    + step("*BOUNDARY\nX2B, 2, 3\nX2B, 1, 1, -0.01\n"),
    "shell": SHELL + step("*DLOAD\nEALL, P, 0.01\n2, P, 0.02\n"),
    "shell-faces": SHELL
    + "*SURFACE, NAME=UP\n1, SPOS\n*SURFACE, NAME=DOWN\n2, SNEG\n"
    + step("*DSLOAD\nUP, P, 0.01\nDOWN, P, 0.03\n"),
    "shell-edge": SHELL + "*SURFACE, NAME=EDGE\n2, S4\n" + step("*DSLOAD\nEDGE, P, 1.\n"),
}
DECKS = PORTABLE | {
    "two-steps": CLAMPED
    + "*AMPLITUDE, NAME=HALF\n0., 0., 1., 0.5\n"
    + step("*DLOAD, AMPLITUDE=HALF\n" + BLOCK.by_face("Z1", "P", 2))
    + step("*DLOAD, OP=NEW\n" + BLOCK.by_face("X2", "P", 1)),
    "plane": PLANE + step("*DLOAD\n2, P2, 3.\n"),
    "edge-load": SHELL + step("*DLOAD\n2, EDNOR2, 1.\n"),
    "thickness": SHELL.replace("STEEL\n0.1", "STEEL, NODAL THICKNESS\n0.1")
    + "*NODAL THICKNESS\nNALL, 0.1\n2, 0.2\n3, 0.15\n*NORMAL\n2, 2, 0.2, 0., 1.\n"
    + step("*DLOAD\nEALL, P, 0.01\n"),
    "shell-heat": sheet("S3")
    + STEEL
    + "*SHELL SECTION, ELSET=EALL, MATERIAL=STEEL\n0.1\n"
    + "*PHYSICAL CONSTANTS, ABSOLUTE ZERO=0., STEFAN BOLTZMANN=1e-6\n"
    + "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, 20.\n"
    + step(
        "*BOUNDARY\nX0, 11, 11, 20.\n*RADIATE\n1, R1CR, 90., 1.\n*DFLUX\n2, S4, 9.\n1, SPOS, 2.\n",
        "*HEAT TRANSFER, STEADY STATE",
        "NT",
    ),
    "transform": CLAMPED + "*TRANSFORM, NSET=X2\n0,1,0, 0,0,1\n" + step("*CLOAD\nX2, 1, 1.\n"),
}


def write(folder, text):
    deck = folder / "deck.inp"
    deck.write_text(text)
    return deck


def assert_close(found, expected):
    assert abs(expected).max() > 0
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-4 * abs(expected).max())


@pytest.mark.parametrize("name", DECKS)
def test_loads_follow_elements_whose_faces_are_numbered_anew(build_dir, tmp_path, name):
    deck = write(tmp_path, DECKS[name])
    turned, lost = reissue(build_dir, "turned", deck)
    assert lost == ""
    assert_close(printed(turned), printed(deck))


@pytest.mark.parametrize("name", PORTABLE)
def test_cards_made_from_the_analysis_alone_give_the_same_answer(build_dir, tmp_path, name):
    result = "NDTEMP" if "HEAT TRANSFER" in DECKS[name] else "DISP"
    asked = "*NODE FILE\nNT\n" if result == "NDTEMP" else "*NODE FILE\nU\n"
    deck = write(tmp_path, DECKS[name].replace("*END STEP", asked + "*END STEP"))
    foreign, _ = reissue(build_dir, "foreign", deck)
    assert "*NODE PRINT" not in foreign.read_text()
    expected, found = (nodal_results(each, result)[-1] for each in (deck, foreign))
    nodes = sorted(set(expected) - {900, 901})
    assert_close(np.array([found[n] for n in nodes]), np.array([expected[n] for n in nodes]))


def test_cases_of_another_format_stand_alone(build_dir, tmp_path):
    deck = write(tmp_path, CLAMPED + step("*DSLOAD\nSZ1, P, 2.\n") + step("*DSLOAD\nSX2, P, -4.\n"))
    _, second = nodal_results(reissue(build_dir, "foreign", deck)[0], "DISP")
    np.testing.assert_allclose(second[TIP[0]], [4 * 2 / YOUNG, 0, 0], atol=1e-8)


def test_a_deck_still_runs_when_an_edit_empties_sets_and_removes_linked_nodes(build_dir, tmp_path):
    far = [cell for cell, nodes in BLOCK.cells.items() if set(nodes) & set(TIP)]
    deck = write(
        tmp_path,
        REFERENCE
        + CLAMPED
        + f"*ELSET, ELSET=FAR\n{rows(far)}*NSET, NSET=ENDS\nX0, X2\n"
        + "*NSET, NSET=WIDE, GENERATE\n1, 45\n"
        + "*SOLID SECTION, ELSET=FAR, MATERIAL=STEEL\n"
        + f"*EQUATION\n2\n{TIP[0]}, 3, 1., 14, 3, -1.\n2\n23, 2, 1., 14, 2, -1.\n"
        + "*COUPLING, CONSTRAINT NAME=C, REF NODE=900, SURFACE=SX2\n*DISTRIBUTING\n1, 3\n"
        + step(
            "*DSLOAD\nSX2, P, 9.\n*CLOAD\nX2, 1, 9.\n*DLOAD\n"
            + BLOCK.by_face("Z1", "P", -2)
            + "*EL PRINT, ELSET=FAR\nS\n"
            + REACTION
        ),
    )
    trimmed, lost = reissue(build_dir, "trimmed", deck)
    # The clamp itself takes half of the load on the first row of faces.
    assert printed_totals(calculix(trimmed), "total force")[0] == pytest.approx(
        [0, 0, -1.5], abs=1e-6
    )
    for gone in ("FAR", "SX2", "*EQUATION", "*COUPLING", "*DSLOAD", "*CLOAD", "*EL PRINT"):
        assert gone in lost
    assert "\n23, 2, 1., 14, 2, -1.\n" in trimmed.read_text()


@pytest.mark.parametrize("name", ["surface", "faces", "helper-sets"])
def test_pressures_keep_their_effect_in_quadratic_elements(rework, tmp_path, name):
    text = DECKS[name].replace("X0, 1, 3", "Z0, 1, 3").replace(BLOCK.by_face("X2", "P", -5), "")
    write(tmp_path, text.replace("*END STEP", REACTION.replace("X0", "Z0") + "*END STEP"))
    rework.json("convert", "deck.inp", "-o", "fine.inp", "--order=2")
    assert "C3D4\n" not in (tmp_path / "fine.inp").read_text()
    totals = printed_totals(calculix(tmp_path / "fine.inp"), "total force")
    assert totals[0] == pytest.approx([0, 0, 2 * 2], abs=1e-5)


def test_an_assembly_is_flattened_with_its_references(build_dir, tmp_path):
    """Two bars of one part, the second turned to lie along y, each pulled at its end."""
    pulled = "*Dsload\nA.SX2, P, -3.\nAssembly.B.SX2, P, -5.\n"
    deck = write(
        tmp_path,
        f"*Part, name=Bar\n{BLOCK.text()}*Solid Section, elset=EALL, material=STEEL\n,\n*End Part\n"
        "*Assembly, name=Assembly\n*Instance, name=A, part=Bar\n*End Instance\n"
        "*Instance, name=B, part=Bar\n5., 0., 0.\n5., 0., 0., 5., 0., 1., 90.\n*End Instance\n"
        f"*Nset, nset=Tips, instance=A\n{TIP[0]}\n*Nset, nset=Tips, instance=B\n{TIP[0]}\n"
        f"*End Assembly\n{STEEL}*Boundary\nA.X0, 1, 3\n"
        + "".join(f"B.{node}, 1, 3\n" for node in BLOCK.nodes("X0"))
        + step(pulled).replace("NALL", "Tips"),
    )
    flat, lost = reissue(build_dir, "turned", deck)
    assert "flat mesh" in lost
    assert_close(printed(flat), np.array([3, 0, 0, 0, 5, 0]) * 2 / YOUNG)


@pytest.mark.parametrize("name", ["achtelg", "b31", "shell1", "pipe", "spring1", "planestress"])
def test_calculix_examples_mean_the_same(rework, tmp_path, name):
    source = next(EXAMPLES.glob(f"{name}.inp*"))
    packed = source.suffix == ".gz"
    deck = write(tmp_path, (gzip.decompress if packed else bytes)(source.read_bytes()).decode())
    assert rework.json("convert", source, "-o", "saved.inp")["lost"] == []
    np.testing.assert_array_equal(printed(tmp_path / "saved.inp"), printed(deck))
