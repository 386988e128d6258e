"""The layouts, coordinate systems, elements and sets of Nastran files."""

import gmsh
import meshio
import numpy as np
import pytest
from support.solver_files import (
    CORNERS,
    GMSH_TYPES,
    Block,
    areas,
    gmsh_cells,
    gmsh_session,
    group_counts,
    ring,
    volumes,
    with_middles,
    write_reference_cell,
)

GRIDS = "GRID,1,,0.,0.,0.\nGRID,2,,1.,0.,0.\nGRID,3,,0.,1.,0.\nGRID,4,,0.,0.,1.\n"
TET = GRIDS + "CTETRA,1,1,1,2,3,4\n"

# The edges of the mid-side nodes, in the order of the Quick Reference Guide.
CARDS = {
    "tetra": ("CTETRA", ring(0, 3) + [(i, 3) for i in range(3)]),
    "pyramid": ("CPYRAM", ring(0, 4) + [(i, 4) for i in range(4)]),
    "wedge": ("CPENTA", ring(0, 3) + [(i, i + 3) for i in range(3)] + ring(3, 3)),
    "hexahedron": ("CHEXA", ring(0, 4) + [(i, i + 4) for i in range(4)] + ring(4, 4)),
}


def card(name, *fields, layout="small"):
    """In small, large or free fields, with or without continuation marks."""
    width, star = (16, "*") if layout.startswith("large") else (8, "")
    rows = [fields[i : i + 64 // width] for i in range(0, len(fields), 64 // width)]
    mark = (star or "+") + "C" if layout.endswith("marked") else star
    lines = []
    for i, row in enumerate(rows):
        head, tail = mark if i else name + star, mark if i + 1 < len(rows) else ""
        if layout.startswith("free"):
            lines.append(",".join([head, *map(str, row), tail]).rstrip(","))
        elif layout == "tabs":
            lines.append("\t".join([head, *map(str, row)]))
        else:
            lines.append(f"{head:8}" + "".join(f"{x:>{width}}" for x in row).ljust(64) + tail)
    return "\n".join(lines) + "\n"


@pytest.fixture
def convert(rework, tmp_path):
    def run(text, name="out.bdf"):
        (tmp_path / "in.bdf").write_text(text)
        rework.json("convert", "in.bdf", "-o", name)
        return tmp_path / name

    return run


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize(
    ("shape", "layout"),
    [
        ("tetra", "small"),
        ("tetra", "free"),
        ("pyramid", "large"),
        ("wedge", "small marked"),
        ("wedge", "tabs"),
        ("hexahedron", "free marked"),
        ("hexahedron", "large marked"),
    ],
)
def test_quadratic_solids_in_each_layout_and_turn(convert, tmp_path, shape, layout, mirrored):
    name, edges = CARDS[shape]
    points = with_middles(CORNERS[shape], edges) * (-1 if mirrored else 1, 1, 1)
    text = "".join(card("GRID", i, "", *p, layout=layout) for i, p in enumerate(points, 1))
    text += card(name, 1, 1, *range(1, len(points) + 1), layout=layout)
    with gmsh_session():
        reference = write_reference_cell(tmp_path / "reference.msh", GMSH_TYPES[shape])
        found = gmsh_cells(convert(text.lower(), "out.msh"), 3)[GMSH_TYPES[shape]][0]
    # The cell is Gmsh's reference cell under a map that keeps its turn.
    reference = np.column_stack([reference, np.ones(len(reference))])
    mapping = np.linalg.lstsq(reference, found, rcond=None)[0]
    assert np.allclose(reference @ mapping, found)
    assert np.linalg.det(mapping[:3]) > 0


@pytest.mark.parametrize(
    ("gmsh_type", "dimension"), [(2, 2), (9, 2), (3, 2), (16, 2), (11, 3), (7, 3), (18, 3), (17, 3)]
)
def test_gmsh_reads_our_node_order(rework, tmp_path, gmsh_type, dimension):
    with gmsh_session():
        reference = write_reference_cell(tmp_path / "in.msh", gmsh_type)
        rework.json("convert", "in.msh", "-o", "out.bdf")
        assert np.allclose(gmsh_cells(tmp_path / "out.bdf", dimension)[gmsh_type][0], reference)


def test_coordinates_keep_ten_digits_at_any_scale(rework, tmp_path):
    block, random = Block(), np.random.default_rng(2)
    xyz = random.normal(size=block.xyz.shape) * 10.0 ** random.integers(-12, 12, block.xyz.shape)
    meshio.vtu.write(str(tmp_path / "in.vtu"), meshio.Mesh(xyz, [("tetra", block.tets)]))
    rework.json("convert", "in.vtu", "-o", "out.bdf")
    assert np.allclose(
        meshio.nastran.read(str(tmp_path / "out.bdf")).points, xyz, rtol=1e-10, atol=0
    )


def test_coordinate_systems_rest_on_one_another(convert):
    text = (
        "GRDSET,,2\nGRID,1,,2.,90.,1.\nGRID,2,3,2.,90.,180.\nGRID,3,0,1.-1,2.D0,3.+1\nGRID,4,4,0.,0.,1.\n"
        "CORD2C,2,1,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\n"
        "CORD2R,1,,10.,0.,0.,11.,0.,0.\n,10.,1.,0.\n"
        "CORD2S,3,,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\n"
        "CORD1R,4,2,5,3\nGRID,5,0,-2.,5.,0.\nCTETRA,1,1,1,2,3,4\n"
    )
    points = meshio.vtu.read(str(convert(text, "out.vtu"))).points
    assert np.allclose(points[:4], [(11, 0, 2), (-2, 0, 0), (0.1, 2, 30), (-2, 1, 0)])


def test_an_unedited_file_comes_back_to_the_letter(convert):
    text = (
        "$ head\nSOL 101\nCEND\nTITLE = a, b\nSET 5 = 1 THRU 2,\n  4\nDISP = 5\n"
        "SUBCASE 3\n  LOAD = 2\nBEGIN BULK\n"
        + TET
        + "FUTURE,1,2\n$ inside\n,3\nFORCE,2,4,,1.5,0.,0.,1. $ tip\n"
        + "CELAS2,9,1.,1,3\nRBE2,8,1,123,2,3\n"
        + "ENDDATA 1234\nnotes\n"
    )
    assert convert(text).read_text() == text


def test_includes_are_merged_and_left_alone(rework, convert, tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/nodes.blk").write_text(GRIDS)
    (tmp_path / "parts/mesh.blk").write_text("include nodes.blk\nCTETRA,1,1,1,2,3,4")
    saved = convert("BEGIN BULK\nINCLUDE 'parts\\\n   mesh.blk'\nENDDATA\n")
    assert volumes(meshio.nastran.read(str(saved)).points[None]) == pytest.approx(1 / 6)
    assert (tmp_path / "parts/nodes.blk").read_text() == GRIDS
    (tmp_path / "parts/nodes.blk").write_text(GRIDS.replace("1.,0.,0.", "x"))
    assert 'nodes.blk:2: GRID has "x"' in rework.refuses("info", "in.bdf")


def test_names_and_sets_of_preprocessors(rework, convert):
    convert(
        "CEND\nSET 1 = 1\nSTRESS(PLOT) = 1\n$ Nodes for group : tip\nSET 2 = 1\nBEGIN BULK\n"
        + TET
        + '$HMNAME PROP       1"steel part" 5\nPSOLID,1,1\nSET1,7,2,THRU,2000000000\n'
        + 'SET,8,GRID,LIST\n,1,3\n$HMSET        8        1 "pair"\n'
        + "SET3,9,ELEM,1\nBSURFS,4\n,1,1,2,3\nENDDATA\n"
    )
    assert group_counts(rework, "in.bdf") == {
        ("steel part", 3): 1,
        ("SET_1", 3): 1,
        ("tip", 0): 1,
        ("SET1_7", 0): 3,
        ("pair", 0): 2,
        ("SET_9", 3): 1,
        ("BSURFS_4", 2): 1,
    }


def test_groups_of_other_formats_survive_and_faces_add_no_stiffness(rework, tmp_path):
    Block().write_med(tmp_path / "in.med")
    rework.json("convert", "in.med", "-o", "out.bdf")
    assert group_counts(rework, "out.bdf") == group_counts(rework, "in.med")
    assert "CTRIA" not in (tmp_path / "out.bdf").read_text()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TET.replace("3,4\n", "3,9\n"), "in.bdf:5: node 9 is not defined"),
        (TET[:-3], "in.bdf:5: CTETRA lacks one of its nodes"),
        (TET.replace("2,,1.", "2,,nan"), 'in.bdf:2: GRID has "nan" where a number should be'),
        (TET + "GRID,2,,5.\n", "in.bdf:6: node 2 is defined twice"),
        (TET + "CTRIA3,1,1,1,2,3\n", "in.bdf:6: element 1 is defined twice"),
        (TET + "GRID,5,7,0.\n", "in.bdf:6: coordinate system 7 is not defined"),
        (
            TET + "GRID,5,7,0.\nCORD2R,7,7,0.,0.,0.,0.,0.,1.\n,1.\n",
            "in.bdf:7: coordinate systems rest",
        ),
        (TET + "PLOAD4,1,1,1.,,,,1,1\n", "in.bdf:6: these nodes name no face"),
        (TET + "INCLUDE 'gone.bdf'\n", "in.bdf:6: the included file gone.bdf is missing"),
        (TET + "INCLUDE 'in.bdf'\n", "in.bdf:6: includes loop"),
        ("Dear colleague,\n", "in.bdf: the file holds no mesh"),
    ],
    ids=range(11),
)
def test_bad_files(rework, tmp_path, text, message):
    (tmp_path / "in.bdf").write_text(text)
    assert message in rework.refuses("info", "in.bdf")


def test_gmshs_own_file_keeps_its_faces_and_edges_through_a_cut(rework, tmp_path):
    with gmsh_session():
        gmsh.model.occ.addBox(0, 0, 0, 2, 1, 1)
        gmsh.model.occ.synchronize()
        gmsh.option.setNumber("Mesh.MeshSizeMin", 0.5)
        gmsh.model.mesh.generate(3)
        gmsh.write(str(tmp_path / "in.bdf"))
        rework.json("cut", "in.bdf", "--at=1.3,0,0", "--normal=1,0,0", "-o", "out.bdf")
        solids, faces, lines = (gmsh_cells(tmp_path / "out.bdf", d) for d in (3, 2, 1))
    assert volumes(solids[4]).sum() == pytest.approx(1.3)
    assert areas(faces[2]).sum() == pytest.approx(1 + 4 * 1.3)
    assert np.linalg.norm(lines[1][:, 0] - lines[1][:, 1], axis=1).sum() == pytest.approx(
        4 + 4 * 1.3
    )
