"""Merged decks in CalculiX, and curved seams beside the unions that OpenCASCADE makes."""

import re

import gmsh
import meshio
import numpy as np
import pytest
from pytest import approx
from support.lattice import YOUNG, Lattice, deck_nodes, printed_by_node
from support.program import calculix, printed_totals
from support.solver_files import Block

STRESS = 10
HELD = "*STEP\n*STATIC\n*BOUNDARY\nX0, 1, 3\n"
PRINTS = "*NODE PRINT, NSET=X0, TOTALS=ONLY\nRF\n*END STEP\n"


def reaction(deck):
    return printed_totals(calculix(deck), "total force")[-1]


def groups(report):
    return {group["name"]: group["after"] for group in report["groups"]}


@pytest.mark.parametrize("orders", [(1, 2), (2, 1)])
def test_two_bars_of_two_materials_stretch_as_one(rework, orders):
    """Every name and number clashes. A seam that is not conforming would spoil the even strain."""
    first = Lattice((6, 4, 4), (3, 2, 2), orders[0]).write(
        rework.folder / "a.inp", HELD + "*NODE FILE\nU\n" + PRINTS
    )
    second = Lattice((5, 4, 4), (3, 3, 3), orders[1]).write(
        rework.folder / "b.inp", f"*STEP\n*STATIC\n*DSLOAD\nSX1, P, {-STRESS}\n*END STEP\n"
    )
    second.write_text(second.read_text().replace(f"{YOUNG}, 0.", f"{4 * YOUNG}, 0."))
    report = rework.json("merge", first, second, "--move=6,0,0", "-o", "ab.inp")
    said = "\n".join(report["warnings"])
    for words in "BODY is now BODY_2", "M differs from the first's, and is now M_2", "nodes by":
        assert words in said
    assert groups(report)["SX1"] == 0
    assert groups(report)["SX1_2"] == approx(16)

    deck = rework.folder / "ab.inp"
    prints = "*NODE PRINT, NSET=EVERY\nU\n*NODE PRINT, NSET=EVERY_2\nU\n*END STEP"
    deck.write_text(deck.read_text().replace("*END STEP", prints))
    dat = calculix(deck)
    moves = printed_by_node(dat, "set EVERY ") | printed_by_node(dat, "set EVERY_2 ")
    cards = re.findall(r"(?m)^\*NODE(?:, NSET=\w+)?\n([^*]*)", deck.read_text())
    rows = [row.split(",") for row in "".join(cards).splitlines()]
    xyz = {int(row[0]): float(row[1]) for row in rows}
    assert moves.keys() == xyz.keys()
    for node, x in xyz.items():
        exact = STRESS / YOUNG * (min(x, 6) + max(x - 6, 0) / 4)
        assert moves[node] == approx([exact, 0, 0], abs=1e-7)


def test_forces_on_the_second_part_survive_its_remeshing(rework):
    first = Lattice((8, 6, 2), (4, 3, 1), 1).write(rework.folder / "a.inp", HELD + PRINTS)
    lattice = Lattice((3, 2, 3), (2, 2, 2), 1)
    loads = f"*CLOAD\nX1, 1, 2.\n{lattice.node(0, 2, 3)}, 2, 7.\n*DLOAD\nBODY, GRAV, 1., 0, 0, -1\n"
    second = lattice.write(rework.folder / "b.inp", f"*STEP\n*STATIC\n{loads}*END STEP\n")
    rework.json("merge", first, second, "--at=5,3,2", "-o", "ab.inp")
    assert reaction(rework.folder / "ab.inp") == approx([-18, -7, 36], abs=1e-4)


def with_law(deck, law):
    deck.write_text(deck.read_text().replace("*DENSITY", law + "*DENSITY"))
    return deck


def test_plastic_part_yields_beside_an_elastic_one_of_the_same_name(rework):
    held = "*STEP\n*STATIC\n*BOUNDARY\nX0, 1, 1\nY0, 2, 2\nZ0, 3, 3\n"
    first = Lattice((1, 2, 2), (1, 1, 1), 1).write(rework.folder / "a.inp", held + PRINTS)
    pulled = "*STEP\n*STATIC\n*BOUNDARY\nX1, 1, 1, 0.5\n*END STEP\n"
    second = Lattice((12, 2, 2), (6, 1, 1), 1).write(rework.folder / "b.inp", pulled)
    with_law(second, "*PLASTIC\n3., 0.\n3.001, 1.\n")
    report = rework.json("merge", first, second, "--move=1,0,0", "-o", "ab.rework")
    assert "PLASTIC" not in str(report["warnings"])
    assert "plasticity" in rework.refuses("solve", "ab.rework", "-o", "x.vtu")
    rework.json("convert", "ab.rework", "-o", "ab.inp")
    assert reaction(rework.folder / "ab.inp")[0] == approx(-3 * 4, rel=0.01)
    assert "constants: M_2" in str(rework.json("convert", "ab.rework", "-o", "ab.bdf"))


def test_one_law_in_two_spellings_is_shared_and_lost_options_are_named(rework):
    lattice = Lattice((1, 1, 1), (1, 1, 1), 1)
    first = with_law(lattice.write(rework.folder / "a.inp", ""), "*PLASTIC\n3., 0.\n")
    step = "*STEP, NLGEOM\n*STATIC\n*CLOAD, OP=NEW\nX1, 1, 1.\n*END STEP\n"
    second = with_law(lattice.write(rework.folder / "b.inp", step), "*Plastic\n3.0,0\n")
    report = rework.json("merge", first, second, "--move=1,0,0", "-o", "ab.inp")
    assert "left out: OP=NEW, NLGEOM" in str(report["warnings"])
    assert (rework.folder / "ab.inp").read_text().upper().count("*PLASTIC") == 1


def test_nastran_law_and_its_table_get_free_numbers(rework):
    for name, limit in ("a", "3."), ("b", "4."):
        law = f"MATS1,1,1,PLASTIC,,1,1,{limit}\nTABLES1,1\n,0.,0.,.1,{limit},ENDT\n"
        (rework.folder / f"{name}.bdf").write_text(f"BEGIN BULK\n{Block().bulk()}{law}ENDDATA\n")
    report = rework.json("merge", "a.bdf", "b.bdf", "--move=4,0,0", "-o", "ab.bdf")
    assert "MATS1" not in str(report["warnings"])
    text = (rework.folder / "ab.bdf").read_text()
    material, table = re.search(r"MATS1 +(\d+) +(\d+) +PLASTIC +1 +1 +4\.", text).groups()
    assert "1" not in (material, table)
    assert re.search(rf"TABLES1 +{table} .*\n.* 0\. +0\. +\.1 +4\. +ENDT", text)
    assert re.search(rf"MAT1\*? +{material} ", text)
    assert re.search(rf"PSOLID +\d+ +{material}\n", text)


def test_forces_turn_with_the_part_in_every_step_and_gravity_does_not(rework):
    first = Lattice((8, 6, 2), (4, 3, 1), 1).write(rework.folder / "a.inp", HELD + PRINTS)
    loads = "*CLOAD\nZ1, 1, 2.\nZ1, 2, 1.\n*DLOAD\nBODY, GRAV, 1., 1, 0, 0\n"
    steps = f"*STEP\n*STATIC\n{loads}*END STEP\n*STEP\n*STATIC\n*CLOAD\nZ1, 2, -3.\n*END STEP\n"
    second = Lattice((2, 2, 3), (1, 1, 2), 1).write(rework.folder / "b.inp", steps)
    report = rework.json("merge", first, second, "--at=4,3,2", "--turn=30", "-o", "ab.inp")
    kept = [line for line in report["warnings"] if "keep their directions" in line]
    assert ["BODY" in line and "Z1" not in line for line in kept] == [True]
    turn = np.array([[3**0.5, -1, 0], [1, 3**0.5, 0], [0, 0, 2]]) / 2
    expected = [-4 * turn @ force - [24, 0, 0] for force in ([2, 1, 0], [2, -3, 0])]
    found = printed_totals(calculix(rework.folder / "ab.inp"), "total force")
    assert np.array(found) == approx(np.array(expected), abs=1e-4)


@pytest.mark.parametrize(("choice", "area"), [("none", 24 - 3), ("all", 24)])
def test_covered_skin_loses_its_pressure_and_the_rib_may_take_it(rework, choice, area):
    lattice = Lattice((2, 6, 4), (1, 3, 2), 2)
    deck = lattice.write(rework.folder / "a.inp", HELD + "*DSLOAD\nSX1, P, 5.\n" + PRINTS)
    rib = ("--at=2,3,2", "--along=0,2,1", "--length=3", "--height=2", "--thickness=1")
    report = rework.json("rib", deck, *rib, f"--propagate={choice}", "-o", "ribbed.inp")
    assert ["RIB_SKIN" in proposal["text"] for proposal in report["proposals"]] == [True]
    assert reaction(rework.folder / "ribbed.inp") == approx([5 * area, 0, 0], abs=1e-3)


def test_rib_on_shells_has_its_own_thickness_and_the_model_s_temperature(rework):
    (rework.folder / "a.inp").write_text(
        "*NODE, NSET=EVERY\n1, 0, 0, 0\n2, 8, 0, 0\n3, 8, 6, 0\n4, 0, 6, 0\n"
        "*ELEMENT, TYPE=S3, ELSET=SHEET\n1, 1, 2, 3\n2, 1, 3, 4\n"
        "*MATERIAL, NAME=M\n*ELASTIC\n1000., 0.\n*EXPANSION\n1e-3\n"
        "*SHELL SECTION, ELSET=SHEET, MATERIAL=M\n0.1\n"
        "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nEVERY, 0.\n"
        "*STEP\n*STATIC\n*BOUNDARY\n1, 1, 3\n2, 2, 3\n4, 3, 3\n"
        "*TEMPERATURE\nEVERY, 10.\n*END STEP\n"
    )
    rib = ("--at=4,3,0", "--along=1,0,0", "--length=5", "--height=2", "--thickness=0.3")
    rework.json("rib", "a.inp", *rib, "-o", "ribbed.inp")
    deck = rework.folder / "ribbed.inp"
    prints = "*NODE PRINT, NSET=EVERY\nU\n*EL PRINT, ELSET=RIB, TOTALS=ONLY\nEVOL\n*END STEP"
    deck.write_text(deck.read_text().replace("*END STEP", prints))
    dat = calculix(deck)
    assert printed_totals(dat, "total volume") == [[approx(5 * 2 * 0.3)]]
    moves, xyz = printed_by_node(dat, "displacements"), deck_nodes(deck)
    assert max(p[2] for p in xyz.values()) == 2
    for node, p in xyz.items():
        assert moves[node] == approx(0.01 * p, abs=2e-3)


def test_part_goes_face_to_face(rework):
    first = Lattice((8, 6, 2), (4, 3, 1), 1).write(rework.folder / "a.inp", "")
    second = Lattice((3, 2, 1), (3, 2, 1), 1).write(rework.folder / "b.inp", "")
    place = ("--at=4,3,2", "--from=3,1,0.5", "--turn=90")
    rework.json("merge", first, second, *place, "-o", "ab.vtu")
    points = meshio.read(rework.folder / "ab.vtu").points
    raised = points[points[:, 2] > 2 + 1e-9]
    assert raised.max(axis=0) == approx([5, 3.5, 5])
    assert raised.min(axis=0)[:2] == approx([3, 2.5])


def test_wrong_calls(rework):
    deck = Lattice((1, 1, 1), (1, 1, 1), 1).write(rework.folder / "a.inp", "")
    assert "--with" in rework.refuses("merge", deck, "-o", "x.inp", status=2)
    assert "two files" in rework.refuses("merge", deck, deck, deck, "-o", "x.inp", status=2)
    assert "--at" in rework.refuses("merge", deck, deck, "--turn=3", "-o", "x.inp", status=2)
    assert "none.msh" in rework.refuses("merge", deck, "none.msh", "-o", "x.inp")


occ = gmsh.model.occ


def holed_block():
    block, hole = occ.addBox(-9, -8, 0, 18, 16, 6), occ.addCylinder(0, 0, -1, 0, 0, 8, 4)
    return occ.cut([(3, block)], [(3, hole)])[0]


def cylinder(*numbers):
    return lambda: [(3, occ.addCylinder(*numbers))]


def mesh_part(path, build, size, as_shell):
    gmsh.clear()
    build()
    occ.synchronize()
    for option, value in ("MeshSizeMin", size), ("MeshSizeMax", size), ("SaveAll", 0):
        gmsh.option.setNumber(f"Mesh.{option}", value)
    dimension = 2 if as_shell else 3
    gmsh.model.addPhysicalGroup(dimension, [tag for _, tag in gmsh.model.getEntities(dimension)])
    gmsh.model.mesh.generate(dimension)
    gmsh.write(str(path))


def skin_of(mesh):
    if "tetra" not in mesh.cells_dict:
        return mesh.cells_dict["triangle"]
    faces = mesh.cells_dict["tetra"][:, [0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3]].reshape(-1, 3)
    faces, counts = np.unique(np.sort(faces), axis=0, return_counts=True)
    return faces[counts == 1]


@pytest.mark.parametrize("as_shell", [False, True])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        pytest.param(holed_block, cylinder(0, 0, 2, 0, 0, 9, 4), id="pin"),
        pytest.param(cylinder(-9, 0, 0, 18, 0, 0, 6), cylinder(0, 0, 0, 0, 0, 11, 4), id="tee"),
    ],
)
def test_curved_seam_is_that_of_the_true_shapes(rework, first, second, as_shell):
    gmsh.initialize([], False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        mesh_part(rework.folder / "a.msh", first, 2.1, as_shell)
        mesh_part(rework.folder / "b.msh", second, 1.5, as_shell)
        rework.json("merge", "a.msh", "b.msh", "--trim", "-o", "ab.vtu")
        rework.json("check", "ab.vtu")
        gmsh.clear()
        union = occ.fuse(first(), second())[0]
        occ.synchronize()
        area = sum(occ.getMass(*face) for face in gmsh.model.getBoundary(union, oriented=False))
    finally:
        gmsh.finalize()

    mesh = meshio.read(rework.folder / "ab.vtu")
    p = mesh.points[skin_of(mesh)]
    normals = np.cross(p[:, 1] - p[:, 0], p[:, 2] - p[:, 0])
    assert np.linalg.norm(normals, axis=1).sum() / 2 == approx(area, rel=0.012)
    x, y, z = mesh.points[np.unique(mesh.cells_dict["line"])].T
    assert np.hypot(x, y) == approx(4, abs=1e-6)
    if first is holed_block:
        assert np.minimum(abs(z - 2), abs(z - 6)) == approx(0, abs=1e-6)
    else:
        assert np.hypot(y, z) == approx(6, abs=1e-6)
