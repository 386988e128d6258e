"""Nastran's loads and supports, read, edited and written back. CalculiX judges their reactions."""

import meshio
import numpy as np
import pytest
from support.solver_files import CORNERS, Block, group_counts, reactions

BLOCK = Block()
TOP = BLOCK.nodes(2, 2) + 1
CLAMP = "".join(f"SPC1,1,123,{node + 1}\n" for node in BLOCK.nodes(2, 0))
PRESSURE = "".join(
    f"PLOAD4,2,{cell + 1},2.,,,,{face[0] + 1},{off + 1}\n" for cell, face, off in BLOCK.faces(2, 2)
)
FORCES = "".join(f"FORCE,3,{node},,4.,0.,.5,0.\n" for node in TOP)
CENTRE = np.flatnonzero((BLOCK.xyz == (2, 2, 2)).all(axis=1))[0] + 1
BLIND_HOLE = ("--at=2,2,2", "--axis=0,0,-1", "--radius=0.6", "--depth=0.7")
THROUGH_HOLE = ("--at=2,2,2", "--axis=0,0,-1", "--radius=0.6")


@pytest.fixture
def model(tmp_path):
    def write(cards, *loads, control="", mesh=None):
        subcases = "".join(f"SUBCASE {i}\n  LOAD = {load}\n" for i, load in enumerate(loads, 1))
        bulk = (mesh or BLOCK.bulk() + CLAMP) + cards
        (tmp_path / "in.bdf").write_text(
            f"SOL 101\nCEND\nSPC = 1\n{control}{subcases}BEGIN BULK\n{bulk}ENDDATA\n"
        )
        return "in.bdf"

    return write


def test_subcases_combinations_and_local_forces(rework, model):
    local = f"CORD2C,5,,0.,4.,0.,0.,4.,1.\n,1.,4.,0.\nFORCE,4,{TOP[-1]},5,3.,0.,1.,0.\n"
    source = model(PRESSURE + FORCES + local + "LOAD,9,2.,1.5,2,-1.,3\n", 2, 9, 4)
    expected = [(0, 0, 32), (0, 100, 96), (0, -3, 0)]
    assert np.allclose(reactions(rework, source), expected, atol=1e-3)


def test_a_set_in_two_subcases_is_rewritten_once_and_unscaled(rework, model):
    source = model(PRESSURE + FORCES + "LOAD,9,2.,1.5,2,-1.,3\n", 9, 2, 3)
    rework.json("drill", source, *BLIND_HOLE, "--propagate=all", "-o", "out.bdf")
    expected = [(0, 100, 96), (0, 0, 32), (0, -50, 0)]
    assert np.allclose(reactions(rework, "out.bdf"), expected, atol=1e-3)


def test_a_refused_proposal_leaves_the_hole_unloaded(rework, model):
    rework.json("drill", model(PRESSURE, 2), *BLIND_HOLE, "-o", "out.bdf")
    assert reactions(rework, "out.bdf")[0, 2] == pytest.approx(2 * (16 - np.pi * 0.36), rel=0.002)


def test_quadratic_conversion_renames_every_loaded_face(rework, model):
    rework.json("convert", model(PRESSURE + FORCES, 2, 3), "--order=2", "-o", "out.bdf")
    assert rework.json("info", "out.bdf")["cells"]["tet10"] == len(BLOCK.tets)
    assert np.allclose(reactions(rework, "out.bdf"), [(0, 0, 32), (0, -50, 0)], atol=1e-3)


def test_supports_temperatures_and_sets_reach_new_nodes(rework, model, tmp_path):
    heat = "".join(f"TEMP,6,{i},{10 + x + 2 * z}\n" for i, (x, _, z) in enumerate(BLOCK.xyz, 1))
    listed = ",\n".join(map(str, TOP))
    source = model(heat + PRESSURE, 2, control=f"TEMP(LOAD) = 6\nSET 4 = {listed}\nDISP = 4\n")
    rework.json("drill", source, *THROUGH_HOLE, "-o", "out.bdf")
    rework.json("convert", "out.bdf", "-o", "out.vtu")
    mesh = meshio.vtu.read(str(tmp_path / "out.vtu"))
    assert np.array_equal(mesh.point_data["nodes 4:SET_4"] == 1, mesh.points[:, 2] == 2)
    place = dict(zip(mesh.point_data["node_number"], mesh.points, strict=True))

    text = (tmp_path / "out.bdf").read_text()
    rows = [
        line[8:].replace("+", " ").split()
        for line in text.splitlines()
        if line.startswith(("TEMP*", "TEMP "))
    ]
    assert {int(row[1]) for row in rows} == set(place)
    assert all(float(t) == pytest.approx(10 + place[int(n)] @ (1, 0, 2)) for _, n, t, *_ in rows)
    held = text.split("SPC1")[1].split("\nTEMP")[0].replace("+", " ").split()[2:]
    assert set(map(int, held)) == {node for node, p in place.items() if p[2] == 0}


def test_gravity_reaches_the_deck_with_its_scale(rework, model):
    rework.json("convert", model("GRAV,2,,5.,0.,0.,-1.\nLOAD,9,2.,1.,2\n", 9), "-o", "out.inp")
    row = next(r for r in (rework.folder / "out.inp").read_text().splitlines() if ", GRAV," in r)
    assert [float(x) for x in row.split(",")[2:]] == [10, 0, 0, -1]


@pytest.mark.parametrize(
    "link",
    [
        "RBE2,900,999,123," + ",".join(map(str, TOP[[0, 4, 20, 24]])),
        "RBE3,900,,999,123,1.,123,{},{}\n,{},{}".format(*TOP[[0, 4, 20, 24]]),
        f"MPC,5,999,3,1.,{TOP[0]},3,-.5\n,,{TOP[24]},3,-.5\nSPC1,1,12,999",
    ],
    ids=["RBE2", "RBE3", "MPC"],
)
def test_links_carry_a_load_through_an_edit(rework, model, link):
    source = model(
        f"GRID,999,,2.,2.,3.\nFORCE,2,999,,8.,0.,0.,-1.\n{link}\n", 2, control="MPC = 5\n"
    )
    rework.json("drill", source, *BLIND_HOLE, "-o", "out.bdf")
    text = (rework.folder / "out.bdf").read_text()
    assert link.split("\nSPC1")[0] in text
    assert np.allclose(reactions(rework, "out.bdf"), [(0, 0, 8)], atol=1e-3)


def test_a_rigid_node_stops_the_tool_and_an_unknown_card_warns(rework, model):
    rigid = model(f"RBE2,900,{TOP[0]},123,{CENTRE},{TOP[1]}\n")
    assert "RBE2 900" in rework.refuses("drill", rigid, *BLIND_HOLE, "-o", "out.bdf")
    rework.json("drill", rigid, *BLIND_HOLE, "--force", "-o", "out.bdf")
    row = next(
        r for r in (rework.folder / "out.bdf").read_text().splitlines() if r.startswith("RBE2")
    )
    assert row.split() == ["RBE2", "900", str(TOP[0]), "123", str(TOP[1])]

    unknown = model(f"DAREA,7,{CENTRE},3,1.\n")
    line = len((rework.folder / unknown).read_text().splitlines()) - 1
    assert f"in.bdf:{line}" in rework.run("drill", unknown, *BLIND_HOLE, "-o", "out.bdf").stderr


@pytest.mark.parametrize(
    ("shape", "name", "nodes", "force"),
    [
        ("hexahedron", "CHEXA", "5,7", (0, 0, -1)),
        ("hexahedron", "CHEXA", "2,7", (-1, 0, 0)),
        ("wedge", "CPENTA", "5", (0, 0, -0.5)),
        ("wedge", "CPENTA", "2,6", (-1, -1, 0)),
        ("pyramid", "CPYRAM", "1,3", (0, 0, 1)),
        ("pyramid", "CPYRAM", "1,2", (0, 0.5, -0.25)),
    ],
)
def test_the_faces_of_other_solids(rework, model, shape, name, nodes, force):
    grids = "".join(
        f"GRID,{i},,{x:.1f},{y:.1f},{z:.1f}\n" for i, (x, y, z) in enumerate(CORNERS[shape], 1)
    )
    numbers = ",".join(map(str, range(1, len(CORNERS[shape]) + 1))).replace("6,", "6\n,")
    source = model(f"PLOAD4,2,1,1.,,,,{nodes}\n", 2, mesh=f"{grids}{name},1,1,{numbers}\n")
    rework.json("convert", source, "-o", "other.med")
    rework.json("convert", "other.med", "-o", "back.bdf")
    for file in (source, "back.bdf"):
        (pressure,) = rework.json("convert", file, "--tets", "-o", "out.bdf")["conditions"]
        assert np.allclose([pressure["force_before"], pressure["force_after"]], force)


def test_shells_are_pushed_along_their_normal_and_keep_their_offsets(rework, model):
    grids = "".join(f"GRID,{5 * y + x + 1},,{x}.,{y}.,0.\n" for y in range(5) for x in range(5))
    corners = [5 * y + x + 1 for y in range(4) for x in range(4)]
    triangles = [row for c in corners for row in ((c, c + 1, c + 6), (c, c + 6, c + 5))]
    shells = "".join(
        f"CTRIA3,{i},7,{a},{b},{c},0,.25\n" for i, (a, b, c) in enumerate(triangles, 1)
    )
    source = model(
        "PLOAD2,2,3.,1,THRU,32\n", 2, mesh=grids + shells + "PSHELL,7,1,.1,1\nMAT1,1,1.+5,,.3\n"
    )
    rework.json("drill", source, "--at=2,2,0", "--axis=0,0,1", "--radius=0.6", "-o", "out.bdf")
    lines = (rework.folder / "out.bdf").read_text().splitlines()
    new = [line.split() for line in lines if line.startswith("CTRIA3 ")]
    assert new
    assert all((row[2], *row[6:]) == ("7", "0", "0.25") for row in new)
    loads = [float(line.split()[3]) for line in lines if line.startswith("PLOAD4")]
    assert loads == [3] * group_counts(rework, "out.bdf")["PSHELL_7", 2]
    report = rework.json("convert", source, "--order=2", "-o", "quadratic.bdf")
    assert [0, 0, 48] in [
        pytest.approx(c.get("force_after")) for c in report["conditions"] if "force_after" in c
    ]


@pytest.mark.parametrize("in_subcase", [True, False])
def test_a_new_load_adds_to_what_the_step_selected(rework, model, in_subcase):
    cards = PRESSURE + "SET3,20,GRID," + ",".join(map(str, TOP[:3])) + "\nLOAD,9,2.,1.5,2\n"
    source = model(cards, 2, 9) if in_subcase else model(cards, control="LOAD = 9\n")
    rework.json("setup", source, "--group=SET_20", "--total-force=6,0,0", "-o", "out.bdf")
    assert (rework.folder / "out.bdf").read_text().count("LOAD =") == 1 + in_subcase
    expected = [(0, 0, 32), (-6, 0, 96)][not in_subcase :]
    assert np.allclose(reactions(rework, "out.bdf"), expected, atol=1e-3)
