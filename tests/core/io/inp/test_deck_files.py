"""What is read from decks and how they are laid out, with meshio as the second reader."""

import meshio
import numpy as np
import pytest
from deck_text import SOLID, Block, step

NODES = "*NODE\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n"
TET = NODES + "*ELEMENT, TYPE=C3D4, ELSET=E\n1,1,2,3,4\n"


@pytest.fixture
def convert(rework, tmp_path):
    def run(text, name="out.inp"):
        (tmp_path / "in.inp").write_text(text)
        rework.json("convert", "in.inp", "-o", name)
        return tmp_path / name

    return run


def group_sizes(rework, name):
    return {group["name"]: group["count"] for group in rework.json("info", name)["groups"]}


def test_all_but_the_mesh_comes_back_to_the_letter(convert):
    rest = (
        "** closing the mesh\n*Nset, nset=Few, generate\n  1,  3,  2\n\n*Elset, elset=All\nE,\n"
        "*Future Card, with=options\n 1.50, 2\n** inside\n"
        + SOLID.replace("EALL", "All")
        + "*Step\n*Static\n*Cload, op=NEW\n4 , 3,1.000E0\n*End Step\n"
    )
    text = convert("** opening\n" + TET.replace("\n3,0", "\n** between\n3,0") + rest).read_text()
    assert text.startswith("** opening\n*NODE\n")
    assert "\n** between\n3, " in text
    assert text.endswith(rest)


def test_sets_in_all_their_forms(rework, tmp_path):
    (tmp_path / "in.inp").write_text(
        "*nset, nset=early\n1, 2\n"
        + Block().mesh()
        + "*Nset,\n nset=odd,\n generate\n1, 2000000000, 2\n"
        + '*NSET, NSET="both of them"\nEARLY, Odd,\n*NSET, NSET=Early\n4\n'
        + "*ELSET, ELSET=first\n1\n*NSET, NSET=corners, ELSET=first\n"
        + "*ELSET, ELSET=_skin_S1, INTERNAL\n1, 2\n*SURFACE, NAME=pair\n_skin_S1, S1\n"
        + "*SURFACE, NAME=skin\nEALL,\n*SURFACE, NAME=points, TYPE=NODE\nearly, 1.\n9\n"
        + "*SURFACE, NAME=again, COMBINE=UNION\nskin, skin\n"
    )
    assert group_sizes(rework, "in.inp") == {
        "NALL": 45, "EALL": 96, "early": 3, "odd": 23, "both of them": 24, "first": 1,
        "corners": 4, "pair": 2, "skin": 80, "points": 4, "again": 80,
    }  # fmt: skip


def test_includes_are_read_in_place_and_never_written(rework, tmp_path):
    files = {"sub/nodes.txt": NODES.removeprefix("*NODE\n"), "sub/Cells.inc": TET[len(NODES) :]}
    (tmp_path / "sub").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "in.inp").write_text(
        '*NODE, INPUT=sub/nodes.txt\n*include, input="sub\\cells.INC"\n'
    )
    rework.json("convert", "in.inp", "-o", "in.inp")
    assert {name: (tmp_path / name).read_text() for name in files} == files
    (tmp_path / "sub").rename(tmp_path / "gone")
    assert meshio.read(tmp_path / "in.inp").cells_dict["tetra"].tolist() == [[0, 1, 2, 3]]


@pytest.mark.parametrize(
    ("solver_type", "count", "kind"),
    [
        ("C3D20R", 20, "hex20"), ("DC3D10", 10, "tet10"), ("C3D15", 15, "wedge15"),
        ("C3D27", 27, "hex27"), ("C3D5", 5, "pyr5"), ("SC8R", 8, "hex8"), ("CAX8RH", 8, "quad8"),
        ("STRI65", 6, "tri6"), ("S9R5", 9, "quad9"), ("M3D3", 3, "tri3"), ("B32R", 3, "line3"),
        ("SPRINGA", 2, "line2"), ("MASS", 1, "point"), ("U1", 18, "other"),
    ],
)  # fmt: skip
def test_element_types_keep_their_nodes_in_order(rework, convert, solver_type, count, kind):
    order = [str(n) for n in np.random.default_rng(count).permutation(count) + 1]
    nodes = "*NODE\n" + "".join(f"{n}, {n}., {int(n) ** 2}., {int(n) % 3}.\n" for n in order)
    written = ",\n".join(", ".join(["7", *order][i : i + 8]) for i in range(0, count + 1, 8))
    text = convert(f"{nodes}*Element, type={solver_type}\n{written}\n").read_text()
    lines = text.split(f"type={solver_type}\n")[1].splitlines()
    assert " ".join(lines).replace(",", "").split() == ["7", *order]
    assert max(line.rstrip(",").count(",") for line in lines) < 16
    assert rework.json("info", "in.inp")["cells"] == {kind: 1}


def test_the_middle_node_of_a_beam_stands_second(convert):
    deck = "*NODE\n1,0\n2,1\n3,2\n*ELEMENT, TYPE=B32\n1,1,2,3\n"
    mesh = meshio.read(convert(deck, "out.vtu"))
    assert mesh.points[mesh.cells_dict["line3"][0], 0].tolist() == [0, 2, 1]


def test_numbers_fit_twenty_characters_with_all_the_digits_that_can(convert):
    random = np.random.default_rng(1)
    points = random.normal(size=(300, 3)) * 10.0 ** random.integers(-12, 12, (300, 3))
    listed = "".join(
        f"{i + 1}, {x!r}, {y!r}, {z!r}\n" for i, (x, y, z) in enumerate(points.tolist())
    )
    deck = convert(f"*NODE\n{listed}*ELEMENT, TYPE=C3D4\n1,1,2,3,4\n")
    assert max(len(word.strip()) for word in deck.read_text().replace("\n", ",").split(",")) <= 20
    found = meshio.read(deck).points
    np.testing.assert_allclose(found, points, rtol=1e-13)
    plain = (abs(points) > 1) & (abs(points) < 1e9)
    np.testing.assert_array_equal(found[plain], points[plain])


def test_local_systems_are_resolved(convert):
    deck = (
        "*SYSTEM\n1, 2, 3, 1, 3, 3\n1, 2, 4\n*NODE\n1, 1, 0, 0\n2, 0, 1, 0\n*SYSTEM\n"
        "*NODE, SYSTEM=C\n3, 2, 90, 5\n*NODE, SYSTEM=S\n4, 2, 0, 30\n"
        "*ELEMENT, TYPE=C3D4\n1,1,2,3,4\n"
    )
    expected = [[1, 3, 3], [1, 2, 4], [0, 2, 5], [3**0.5, 0, 1]]
    points = meshio.read(convert(convert(deck).read_text(), "out.vtu")).points
    np.testing.assert_allclose(points, expected, atol=1e-14)


def test_an_unedited_assembly_stays_one(rework, convert):
    deck = (
        f"*Part, name=P\n{TET}*End Part\n*Assembly, name=A\n*Instance, name=P-1, part=P\n"
        "*End Instance\n*Instance, name=P-2, part=P\n1., 0., 0.\n0., 0., 0., 0., 0., 1., 90.\n"
        "*End Instance\n*Node\n1, 9., 9., 9.\n*Nset, nset=Points\n1, P-2.4\n*End Assembly\n"
    )
    assert convert(deck).read_text() == deck
    assert group_sizes(rework, "in.inp") == {"P-1.E": 1, "P-2.E": 1, "Points": 2}
    mesh = meshio.read(convert(deck, "out.vtu"))
    placed = mesh.points[mesh.cells_dict["tetra"][1]]
    assert placed.tolist() == [[0, 1, 0], [0, 2, 0], [-1, 1, 0], [0, 1, 1]]


def test_a_part_without_an_instance_keeps_its_names(rework, tmp_path):
    (tmp_path / "in.inp").write_text(f"*part, name=cat\n{TET}*end part\n*BOUNDARY\n1, 1, 3\n")
    assert group_sizes(rework, "in.inp") == {"E": 1}


def test_groups_of_a_mesher_become_surfaces_and_sets(rework, tmp_path):
    (tmp_path / "in.msh").write_text(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n3\n"
        f'1 1 "rim"\n2 2 "1st, é*"\n3 3 "{"v" * 100}"\n$EndPhysicalNames\n'
        "$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n$EndNodes\n"
        "$Elements\n3\n1 1 2 1 1 1 2\n2 2 2 2 1 1 2 4\n3 4 2 3 1 1 2 3 4\n$EndElements\n"
    )
    lost = " ".join(rework.json("convert", "in.msh", "-o", "out.inp")["lost"])
    assert "*SURFACE, NAME=G_1st__e_\n3, S2\n" in (tmp_path / "out.inp").read_text()
    assert group_sizes(rework, "out.inp") == {"rim": 2, "G_1st__e_": 1, "v" * 80: 1}
    assert rework.json("info", "out.inp")["cells"] == {"tet4": 1}
    assert all(word in lost for word in ("rim", "G_1st__e_", "v" * 80))


def test_another_format_is_told_what_it_loses(rework, tmp_path):
    cards = Block().text() + SOLID + "*PLASTIC\n1., 0.\n*FUTURE\n" + step("*CLOAD\nX2, 1, 1.\n")
    (tmp_path / "in.inp").write_text(cards)
    lost = " ".join(rework.json("convert", "in.inp", "-o", "out.msh")["lost"])
    assert all(word in lost for word in ("STEEL", "*PLASTIC", "*FUTURE", "*CLOAD", "*NODE PRINT"))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (TET.replace("2,3,4", "2,3,9"), 7, "node 9"),
        (TET.replace("2,3,4", "2,3"), 7, "ends after 3"),
        (TET.replace("2,3,4", "2,3") + "2,1,2,3,4\n", 8, "too few"),
        (TET.replace("2,1,0", "2,nan,0"), 3, "nan"),
        (TET.replace("\n3,0", "\n2,0"), 4, "node 2"),
        (TET + "1,4,3,2,1\n", 8, "element 1"),
        (NODES + "*ELEMENT\n1,1,2\n", 6, "TYPE"),
        (TET + "*ELSET, ELSET=A\nB\n", 9, '"B"'),
        (TET + "*NSET, NSET=A, GENERATE\n1, 4, 0\n", 9, "GENERATE"),
        (TET + "*SURFACE, NAME=S\nE, S5\n", 9, '"S5"'),
        (TET + "*NGEN\n1, 4\n", 8, "*NGEN"),
        (TET + "*INCLUDE, INPUT=gone.inp\n", 8, "gone.inp"),
        ("*INCLUDE, INPUT=in.inp\n", 1, "includes itself"),
        ("*RESTART, READ\n", 1, "earlier run"),
        ("*PART, NAME=P\n" + TET, 1, "*END PART"),
        (TET + "*INSTANCE, NAME=I, PART=Q\n*END INSTANCE\n", 8, '"Q"'),
    ],
    ids=lambda value: str(value)[-12:],
)
def test_bad_decks_are_refused_with_line_and_cause(rework, tmp_path, text, line, cause):
    (tmp_path / "in.inp").write_text(text)
    message = rework.refuses("convert", "in.inp", "-o", "out.inp")
    assert f"in.inp:{line}:" in message
    assert cause in message


def test_includes_that_multiply_are_refused(rework, tmp_path):
    for level in range(20):
        (tmp_path / f"{level}.inp").write_text(f"*INCLUDE, INPUT={level + 1}.inp\n" * 4)
    (tmp_path / "20.inp").write_text("** nothing\n")
    assert "may include" in rework.refuses("info", "0.inp")
