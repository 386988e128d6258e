"""`group` and `groups`. CalculiX judges that a deck still carries its loads."""

import ast
import re
import shutil

import meshio
import numpy as np
import pytest
from support.lattice import Lattice
from support.program import ROOT, calculix, printed_totals
from support.solver_files import Block, group_counts

PRESSED = """*ELSET, ELSET=WHOLE
BODY
*NSET, NSET=ENDS
X0, X1
*STEP
*STATIC
*BOUNDARY
z0, 1, 3
*DSLOAD
SZ1, P, 5.
*CLOAD
X1, 1, 0.
*NODE PRINT, NSET=Z0, TOTALS=ONLY
RF
*NODE PRINT, NSET=Y1
U
*END STEP
"""
COMMANDS = """DEBUT()
mesh = LIRE_MAILLAGE(UNITE=20)
model = AFFE_MODELE(MAILLAGE=mesh, AFFE=_F(TOUT='OUI', PHENOMENE='MECANIQUE', MODELISATION='3D'))
load = AFFE_CHAR_MECA(MODELE=model, PRES_REP=_F(GROUP_MA='top', PRES=2.))  # on 'top'
POST_RELEVE_T(ACTION=_F(INTITULE='top', GROUP_NO='corner'))
"""


@pytest.fixture
def deck(tmp_path):
    """4 by 3 by 2, in unit cubes."""
    return Lattice((4, 3, 2), (4, 3, 2), 1).write(tmp_path / "box.inp", PRESSED)


@pytest.fixture
def group(rework, deck):
    """Changes the deck in place."""
    return lambda *flags: rework.json("group", deck, "-o", deck, *flags)


def described(rework, path, name):
    [entry] = rework.json("groups", path, f"--group={name}")["groups"]
    return entry


def reaction(deck):
    return printed_totals(calculix(deck), "total force")[0][2]


@pytest.mark.parametrize(
    ("flags", "figure", "expected"),
    [
        (["--shape=1.2,1.1,2"], "area", 12),
        (["--shape=1.2,1.1,2", "--shape=0,1.2,1.1"], "area", 18),
        (["--shape=1.2,1.1,2", "--of=nodes"], "nodes", 20),
        (["--of=elements", "--box=0,0,0", "--box=1,3,2"], "volume", 6),
        (["--of=faces", "--box=4,3,2", "--box=3,0,0"], "area", 16),
        (["--of=faces", "--at=1.2,1.1,2.1"], "area", 0.5),
        (["--of=nodes", "--members=1,2,5"], "nodes", 3),
        (["--unite=SX0,SZ1"], "area", 18),
        (["--intersect=X0,Z1"], "nodes", 4),
        (["--group=Z1", "--subtract=X0,Y0"], "nodes", 12),
        (["--border=SZ1", "--of=nodes"], "nodes", 14),
        (["--group=Z1", "--of=faces"], "area", 12),
    ],
)
def test_a_new_group_is_saved(rework, deck, group, flags, figure, expected):
    group("--make=NEW", *flags)
    assert described(rework, deck, "NEW")["members"][figure] == pytest.approx(expected)


def test_meshio_finds_a_chain(rework, deck):
    rework.json("group", deck, "-o", "out.msh", "--make=RIM", "--chain=1.5,0,2")
    mesh = meshio.read(rework.folder / "out.msh", "gmsh")
    ends = mesh.points[mesh.cells_dict["line"][mesh.cell_sets_dict["RIM"]["line"]]]
    assert (ends[..., 1:] == (0, 2)).all()
    assert sorted(ends[..., 0].mean(axis=1)) == [0.5, 1.5, 2.5, 3.5]


def test_renamed_groups_keep_their_loads(rework, deck, group):
    before = reaction(deck)
    assert before == pytest.approx(5 * 12)
    for old, new in ("SZ1", "LID"), ("Z0", "my base"), ("BODY", "PART"), ("X1", "FAR"):
        group(f"--group={old}", f"--rename={new}")
        assert not re.search(rf"\b{old}\b", deck.read_text(), re.IGNORECASE)
    assert reaction(deck) == before
    counts = group_counts(rework, deck)
    assert (counts["my_base", 0], counts["ENDS", 0], counts["WHOLE", 3]) == (20, 24, 144)


def test_a_group_in_use_is_not_deleted(rework, deck):
    for name, user in ("SZ1", "Pressure"), ("BODY", "condition 1"), ("Y1", "NODE PRINT at .*box"):
        message = rework.refuses("group", deck, "-o", "out.inp", f"--group={name}", "--delete")
        assert re.search(user, message, re.IGNORECASE)


def test_deleted_groups_leave_a_deck_that_runs(rework, deck, group):
    before = group_counts(rework, deck)
    for name in "X0", "SX0", "EVERY", "WHOLE":
        group(f"--group={name}", "--delete")
        before = {key: count for key, count in before.items() if key[0] != name}
        assert group_counts(rework, deck) == before
    assert reaction(deck) == pytest.approx(5 * 12)


@pytest.mark.parametrize("extension", ["inp", "msh", "bdf"])
def test_a_colour_is_kept(rework, deck, extension):
    path = f"out.{extension}"
    rework.json("group", deck, "-o", path, "--group=SX0", "--colour=#FF8800")
    rework.json("group", path, "-o", path, "--group=SX0", "--rename=SIDE")
    assert described(rework, path, "SIDE")["colour"] == "ff8800"
    rework.json("group", path, "-o", path, "--group=SIDE", "--colour=auto")
    assert "colour" not in described(rework, path, "SIDE")


def test_a_lost_colour_is_reported(rework, deck):
    report = rework.json("group", deck, "-o", "out.unv", "--group=SX0", "--colour=ff8800")
    assert any("colour" in loss and "SX0" in loss for loss in report["lost"])


def test_code_aster_commands_follow(rework, tmp_path):
    Block().write_med(tmp_path / "in.med")
    (tmp_path / "in.comm").write_text(COMMANDS)
    rework.json("group", "in.med", "-o", "out.med", "--group=top", "--rename=lid")
    copy = (tmp_path / "out.comm").read_text()
    ast.parse(copy)
    assert copy == COMMANDS.replace("GROUP_MA='top'", "GROUP_MA='lid'")
    assert "in.comm:5" in rework.refuses(
        "group", "in.med", "-o", "no.med", "--group=corner", "--delete"
    )

    # The user's own file is never changed, so the mesh keeps the name that it uses.
    report = rework.json("group", "in.med", "-o", "in.med", "--group=top", "--rename=lid")
    assert (tmp_path / "in.comm").read_text() == COMMANDS
    counts = group_counts(rework, "in.med")
    assert counts["top", 2] == counts["lid", 2] == 32
    assert any("also written as top" in loss for loss in report["lost"])


def test_nastran_sets_and_properties(rework, tmp_path):
    plate = shutil.copy(ROOT / "tests/core/io/samples/plate.bdf", tmp_path)
    conditions = len(rework.json("info", plate)["conditions"])
    for old, new in ("block", "Solid part"), ("SET_1", "watched"):
        rework.json("group", plate, "-o", plate, f"--group={old}", f"--rename={new}")
        rework.refuses("group", plate, "-o", "no.bdf", f"--group={new}", "--delete")
    rework.json("group", plate, "-o", plate, "--group=SET_8", "--delete")
    report = rework.json("info", plate)
    assert {"Solid part", "watched"} <= {entry["name"] for entry in report["groups"]}
    assert len(report["conditions"]) == conditions
    assert "SET3" not in (tmp_path / "plate.bdf").read_text()


def test_a_nastran_set_in_a_post_request_stays(rework, tmp_path):
    control = "SOL 101\nCEND\nOUTPUT(POST)\nSET 7 = 150,151\nVOLUME 1 SET 7\nBEGIN BULK\n"
    (tmp_path / "in.bdf").write_text(control + Block().bulk() + "ENDDATA\n")
    assert "in.bdf:5" in rework.refuses(
        "group", "in.bdf", "-o", "no.bdf", "--group=SET_7", "--delete"
    )


def test_borders_and_elementary_groups(rework, deck):
    report = rework.json("groups", deck, "--group=Z1")
    [top] = report["groups"]
    assert np.allclose([top["border"]["length"], top["isolated"]["nodes"]], [14, 0])
    # The face's inside, four edges and four corners.
    assert sorted(part["members"]["nodes"] for part in report["elementary"]) == [
        *[1] * 4, 2, 2, 3, 3, 6,
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("flags", "status", "cause"),
    [
        ([], 2, "needs --make"),
        (["--make=A"], 2, "members to start from"),
        (["--make=A", "--box=0,0,0", "--box=1,1,1"], 2, "--of"),
        (["--make=A", "--of=nodes", "--box=0,0,0"], 2, "two corners"),
        (["--make=A", "--of=nodes", "--members=1,999"], 2, "999"),
        (["--make=A", "--intersect=X0,X1"], 1, "empty"),
        (["--make= ", "--group=X0"], 2, "must be"),
        (["--group=X0", "--rename= "], 2, "must be"),
        (["--group=X0", "--rename=A\n*STEP"], 2, "must be"),
        (["--group=X0", "--rename=x1"], 2, "X1 already"),
        (["--group=X0", "--colour=red"], 2, "hexadecimal"),
        (["--group=NONE", "--delete"], 2, "no group NONE"),
    ],
)
def test_refusals(rework, deck, flags, status, cause):
    assert cause in rework.refuses("group", deck, "-o", "out.inp", *flags, status=status)
