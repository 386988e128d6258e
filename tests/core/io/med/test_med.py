"""MED files, with meshio, h5py and mdump as the other readers and writers."""

import gzip
import subprocess

import h5py
import meshio
import numpy as np
import pytest
from support.solver_files import (
    SIZE,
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

BLOCK = Block()
GROUPS = {("corner", 0): 1, ("top", 2): 32, ("bottom", 2): 32, ("body", 3): 192, ("left", 3): 96}

# From MED's reference elements: Gmsh's type, the corners of the first face, and the edges.
QUADRATIC = {
    "T10": (11, 3, ring(0, 3) + [(i, 3) for i in range(3)]),
    "P13": (19, 4, ring(0, 4) + [(i, 4) for i in range(4)]),
    "P15": (18, 3, ring(0, 3) + ring(3, 3) + [(i, i + 3) for i in range(3)]),
    "H20": (17, 4, ring(0, 4) + ring(4, 4) + [(i, i + 4) for i in range(4)]),
    "H27": (12, 4, ring(0, 4) + ring(4, 4) + [(i, i + 4) for i in range(4)]),
}
HEX_FACES = [(0, 1, 2, 3), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7), (4, 5, 6, 7)]


@pytest.fixture
def block(tmp_path):
    BLOCK.write_med(tmp_path / "in.med")
    return tmp_path / "in.med"


def state(file):
    """The HDF5 group of a file's first mesh, at its first step."""
    return next(iter(next(iter(file["ENS_MAA"].values())).values()))


def members(mesh, kind, name):
    families = [number for number, names in mesh.cell_tags.items() if name in names]
    return mesh.cells_dict[kind][np.isin(mesh.cell_data_dict["cell_tags"][kind], families)]


def test_overlapping_groups_of_every_dimension_come_back(rework, block, tmp_path):
    assert group_counts(rework, block) == GROUPS
    assert rework.json("convert", block, "-o", "out.med")["lost"] == []
    mesh = meshio.med.read(str(tmp_path / "out.med"))
    assert -volumes(mesh.points[members(mesh, "tetra", "left")]).sum() == pytest.approx(16)
    assert -volumes(mesh.points[members(mesh, "tetra", "body")]).sum() == pytest.approx(32)
    assert areas(mesh.points[members(mesh, "triangle", "top")]).sum() == pytest.approx(16)
    (corner,) = np.flatnonzero(mesh.point_data["point_tags"])
    assert (mesh.points[corner] == SIZE).all()


def test_mdump_reads_a_drilled_mesh(rework, block, tmp_path):
    rework.json("drill", block, "--at=2,2,2", "--axis=0,0,1", "--radius=0.6", "-o", "out.med")
    dump = subprocess.run(
        ["mdump", "out.med", "NODALE", "FULL_INTERLACE", "1"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    )
    assert all(f"gro = {name}" in dump.stdout for name in ("HOLE", "top", "left", "corner"))
    mesh = meshio.med.read(str(tmp_path / "out.med"))
    wall = areas(mesh.points[members(mesh, "triangle", "HOLE")]).sum()
    assert wall == pytest.approx(2 * np.pi * 0.6 * 2, rel=0.01)


@pytest.mark.parametrize("name", QUADRATIC)
def test_quadratic_cells_have_meds_turn_and_order(rework, tmp_path, name):
    gmsh_type, n_base, edges = QUADRATIC[name]
    with gmsh_session():
        reference = write_reference_cell(tmp_path / "in.msh", gmsh_type)
        rework.json("convert", "in.msh", "-o", "out.med")
        rework.json("convert", "out.med", "-o", "back.msh")
        assert np.array_equal(gmsh_cells(tmp_path / "back.msh", 3)[gmsh_type][0], reference)
    with h5py.File(tmp_path / "out.med") as file:
        p = state(file)["NOE/COO"][:].reshape(3, -1).T[state(file)[f"MAI/{name}/NOD"][:] - 1]
    assert np.linalg.det(p[[1, n_base - 1, n_base]] - p[0]) < 0
    expected = with_middles(p[: np.max(edges) + 1], edges)
    if name == "H27":
        expected = np.vstack([expected, p[np.array(HEX_FACES)].mean(axis=1), p[:8].mean(axis=0)])
    assert np.allclose(p, expected)


def test_a_plane_mesh_keeps_its_axes_and_fields(rework, tmp_path):
    xy = np.random.default_rng(1).random((4, 2))
    fields = {"point_data": {"U": xy * 3}, "cell_data": {"S": [np.array([5.0, 7.0])]}}
    meshio.med.write(
        str(tmp_path / "in.med"), meshio.Mesh(xy, [("triangle", [[0, 1, 2], [0, 2, 3]])], **fields)
    )
    rework.json("convert", "in.med", "-o", "out.med")
    mesh = meshio.med.read(str(tmp_path / "out.med"))
    assert np.array_equal(mesh.points, xy)
    assert np.array_equal(mesh.point_data["U"], xy * 3)
    assert list(mesh.cell_data["S"][0]) == [5, 7]


def test_numbers_long_names_and_gzip(rework, tmp_path):
    names = ["é" * 50 + end for end in "ab"]
    (tmp_path / "in.inp").write_text(
        "*NODE\n7,0,0,0\n2000000000,1,0,0\n3,0,1,0\n9,0,0,1\n*ELEMENT,TYPE=C3D4\n55,7,2000000000,3,9\n"
        + "".join(f"*ELSET,ELSET={name}\n55\n" for name in names)
    )
    lost = rework.json("convert", "in.inp", "-o", "out.med.gz")["lost"]
    assert sum("is renamed" in line for line in lost) == 2
    assert set(group_counts(rework, "out.med.gz")) == {("é" * 40, 3), ("é" * 39 + "_2", 3)}
    with h5py.File(gzip.open(tmp_path / "out.med.gz")) as file:
        assert list(state(file)["NOE/NUM"]) == [7, 2000000000, 3, 9]
        assert list(state(file)["MAI/TE4/NUM"]) == [55]


def test_one_of_several_meshes_is_chosen(rework, block):
    with h5py.File(block, "r+") as file:
        file.copy("ENS_MAA/mesh", "ENS_MAA/other")
    assert "mesh, other" in rework.refuses("info", block)
    assert "mesh, other" in rework.refuses("info", block, "--mesh=third", status=2)
    assert group_counts(rework, block, "--mesh=mesh") == GROUPS
    lost = rework.json("convert", block, "--mesh=mesh", "-o", "out.med")["lost"]
    assert lost == ["The source's other mesh other is left out"]


def test_a_later_minor_version_is_read_and_left_unchanged(rework, block):
    rework.json("convert", block, "-o", block)
    with h5py.File(block, "r+") as file:
        file["INFOS_GENERALES"].attrs.update({"MAJ": 4, "MIN": 2})
    before = block.read_bytes()
    assert group_counts(rework, block) == GROUPS
    assert block.read_bytes() == before


def test_solids_in_another_programs_turn_are_mended(rework, tmp_path):
    meshio.med.write(str(tmp_path / "in.med"), meshio.Mesh(BLOCK.xyz, [("tetra", BLOCK.tets)]))
    done = rework.run("check", "in.med")
    assert (done.returncode, "turned over" in done.stderr) == (0, True)


def set_value(path, value):
    return lambda file: state(file)[path].__setitem__(0, value)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (set_value("NOE/COO", np.nan), "node 1 is not a finite number"),
        (set_value("MAI/TE4/NOD", 999), "uses node 999 of 75"),
        (lambda file: state(file)["NOE/COO"].attrs.modify("NBR", 2**30), "its counts ask for"),
        (lambda file: file.__delitem__("INFOS_GENERALES"), "not a MED file"),
        (lambda file: file["INFOS_GENERALES"].attrs.modify("MAJ", 9), "MED 9.0 cannot be read"),
    ],
)
def test_bad_content_is_refused_in_one_line(rework, block, damage, cause):
    with h5py.File(block, "r+") as file:
        damage(file)
    (message,) = rework.refuses("info", block).splitlines()
    assert "in.med" in message
    assert cause in message


def test_damaged_bytes_never_crash_or_print_the_librarys_errors(rework, block):
    random, good = np.random.default_rng(5), np.frombuffer(block.read_bytes(), np.uint8)
    for cut in (True, False) * 4:
        bad = good[: random.integers(8, len(good))] if cut else good.copy()
        if not cut:
            bad[random.integers(8, len(good), 200)] = 255
        block.write_bytes(bad.tobytes())
        done = rework.run("info", block)
        assert done.returncode in ((1,) if cut else (0, 1))
        assert all(line.startswith("rework: ") for line in done.stderr.splitlines())
