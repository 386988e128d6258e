"""I-DEAS universal files, with Gmsh as the other reader and writer."""

import gmsh
import numpy as np
import pytest
from support.solver_files import (
    Block,
    areas,
    gmsh_cells,
    gmsh_session,
    group_counts,
    volumes,
    write_reference_cell,
)


def dataset(number, *rows):
    lines = [row if isinstance(row, str) else "".join(f"{x:10}" for x in row) for row in rows]
    return "\n".join(["    -1", f"{number:6}", *lines, "    -1\n"])


PLACES = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]
NODES = dataset(
    2411,
    *(
        row
        for i, place in enumerate(PLACES, 1)
        for row in ((i, 1, 1, 11), "".join(f"{x:25.16E}" for x in place).replace("E", "D"))
    ),
)
TET = NODES + dataset(2412, (7, 111, 1, 1, 7, 4), (1, 2, 3, 4))


@pytest.mark.parametrize(
    ("gmsh_type", "dimension"),
    [
        (1, 1),
        (8, 1),
        (2, 2),
        (9, 2),
        (3, 2),
        (16, 2),
        (4, 3),
        (11, 3),
        (6, 3),
        (18, 3),
        (5, 3),
        (17, 3),
    ],
)
def test_node_order_agrees_with_gmsh_both_ways(rework, tmp_path, gmsh_type, dimension):
    with gmsh_session():
        reference = write_reference_cell(tmp_path / "in.msh", gmsh_type)
        gmsh.open(str(tmp_path / "in.msh"))
        gmsh.write(str(tmp_path / "theirs.unv"))
        rework.json("convert", "theirs.unv", "-o", "back.msh")
        assert np.allclose(gmsh_cells(tmp_path / "back.msh", dimension)[gmsh_type][0], reference)
    rework.json("convert", "in.msh", "-o", "ours.unv")
    ours, theirs = (
        (tmp_path / name).read_text().split("  2412\n")[1].split("    -1")[0].split()
        for name in ("ours.unv", "theirs.unv")
    )
    assert ours[-len(reference) :] == theirs[-len(reference) :]


@pytest.mark.parametrize("gmsh_type", [7, 19])
def test_pyramids_come_back(rework, tmp_path, gmsh_type):
    with gmsh_session():
        reference = write_reference_cell(tmp_path / "in.msh", gmsh_type)
        lost = rework.json("convert", "in.msh", "-o", "out.unv")["lost"]
        assert ("other programs may not read" in "".join(lost)) == (len(reference) == 5)
        rework.json("convert", "out.unv", "-o", "back.msh")
        assert np.array_equal(gmsh_cells(tmp_path / "back.msh", 3)[gmsh_type][0], reference)


def test_gmsh_finds_the_groups_of_a_drilled_block(rework, tmp_path):
    Block().write_med(tmp_path / "in.med")
    rework.json("convert", "in.med", "-o", "in.unv")
    assert group_counts(rework, "in.unv") == group_counts(rework, "in.med")
    rework.json("drill", "in.unv", "--at=2,2,2", "--axis=0,0,1", "--radius=0.6", "-o", "out.unv")
    mesh, groups = (tmp_path / "out.unv").read_text().split("    -1\n  2467\n")
    # Gmsh's reader fails on groups of nodes, so it gets the mesh alone.
    (tmp_path / "mesh.unv").write_text(mesh)
    with gmsh_session():
        assert volumes(gmsh_cells(tmp_path / "mesh.unv", 3)[4]).sum() == pytest.approx(
            32 - np.pi * 0.72, rel=0.002
        )
        faces = gmsh_cells(tmp_path / "mesh.unv", 2)[2]
        numbers = gmsh.model.mesh.getElements(2)[1][0]
    wall = np.array(groups.split("HOLE\n")[1].split()[1:-1:4], int)
    assert areas(faces[np.isin(numbers, wall)]).sum() == pytest.approx(2.4 * np.pi, rel=0.01)


def test_other_datasets_attributes_and_mixed_groups_are_kept(rework, tmp_path):
    text = (
        dataset(164, "         5mm (milli newton)            2", " 1.0E+3 1.0E+3 1.0", " 273.15")
        + NODES.replace("D", "E")
        + dataset(
            2412,
            (7, 111, 3, 4, 9, 4),
            (1, 2, 3, 4),
            (8, 21, 5, 6, 7, 2),
            (4, 2, 3),
            (1, 2),
            (9, 136, 8, 0, 7, 2),
            (3, 4),
        )
        + dataset(
            2467, (12, 0, 0, 0, 0, 0, 0, 3), "both kinds", (7, 1, 0, 0, 8, 7, 0, 0), (8, 8, 0, 0)
        )
        + dataset(791, (1, 1), "RESTRAINT SET 1", (1, 11))
    )
    (tmp_path / "in.unv").write_text(text)
    assert rework.json("convert", "in.unv", "-o", "out.unv")["lost"] == []
    assert (tmp_path / "out.unv").read_text() == text
    assert set(group_counts(rework, "in.unv")) == {("both kinds", d) for d in (0, 1, 3)}
    assert "164 (units), 791" in "".join(rework.json("convert", "in.unv", "-o", "out.med")["lost"])


def test_old_datasets_touching_numbers_and_windows_text(rework, tmp_path):
    big = 2000000000
    nodes = [
        f"{n:10}{0:10}{0:10}{8:10}" + "".join(f"{x - 2:13.6E}" for x in p)
        for n, p in zip((1, 2, 3, big), PLACES, strict=True)
    ]
    text = (
        dataset(15, *nodes)
        + dataset(780, (1, 111, 1, 1, 1, 1, 7, 4), (1, 2, 3, big))
        + dataset(2430, (1, 0, 0, 0, 0, 0, 0, 2), "pièce", (7, big, 7, 1))
    )
    (tmp_path / "in.txt").write_bytes(text.replace("\n", "\r\n").encode("latin-1"))
    assert group_counts(rework, "in.txt") == {("pièce", 0): 2}
    rework.json("convert", "in.txt", "-o", "out.unv")
    rework.json("convert", "out.unv", "-o", "out.vtu")
    assert rework.run("check", "out.vtu").returncode == 0


def test_old_beams_skip_their_bins_and_local_systems_are_reported(rework, tmp_path):
    nodes = [(i, i // 3, 0, 8, *place) for i, place in enumerate(PLACES, 1)]
    beam = [(5, 21, 91, 2, 92, 3, 7, 2), (4, 93, 6, 94, 8), (1, 2)]
    (tmp_path / "in.unv").write_text(dataset(15, *nodes) + dataset(780, *beam))
    (warning,) = rework.json("convert", "in.unv", "-o", "out.unv")["warnings"]
    assert "in.unv:5: nodes that are defined in a coordinate system" in warning
    expected = dataset(2412, (5, 21, 2, 3, 7, 2), (4, 6, 8), (1, 2))
    assert expected in (tmp_path / "out.unv").read_text()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TET[:-7], "in.unv:15: the file is cut short in dataset 2412"),
        (
            TET.replace("3         4\n    -1", "3         5\n    -1"),
            "in.unv:15: node 5 is not defined",
        ),
        (TET.replace("7         4\n", "7    900000\n"), "in.unv:14: an element has 900000 nodes"),
        (TET.replace("1.0000000000000000D+00", "nan", 1), "in.unv:6: 'nan'"),
        (NODES + TET, "in.unv:14: node 1 is defined twice"),
        (
            TET + dataset(2467, (1, 0, 0, 0, 0, 0, 0, 999999999), "G"),
            "dataset 2467 ends in the middle",
        ),
    ],
    ids=["cut", "undefined", "count", "nan", "twice", "members"],
)
def test_bad_files(rework, tmp_path, text, message):
    (tmp_path / "in.unv").write_text(text)
    assert message in rework.refuses("info", "in.unv")
