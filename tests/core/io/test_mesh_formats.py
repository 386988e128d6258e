"""Gmsh and meshio read what we write, and we read what they write."""

import base64
import gzip
import lzma
import struct
import zlib
from pathlib import Path

import gmsh
import lz4.block
import meshio
import numpy as np
import pytest

SAMPLES = Path(__file__).parent / "samples"
FORMS = pytest.mark.parametrize("flags", [[], ["--binary"]], ids=["text", "binary"])
COMPRESSORS = {
    "ZLib": zlib.compress,
    "LZ4": lambda data: lz4.block.compress(data, store_size=False),
    "LZMA": lambda data: lzma.compress(data, preset=0),
}


@pytest.fixture(autouse=True)
def quiet_gmsh():
    gmsh.initialize([], False)
    gmsh.option.setNumber("General.Terminal", 0)
    yield
    gmsh.finalize()


def write_bar(path, order=1, partitions=0, **options):
    """Two blocks, 2 by 3 by 4 in all, with overlapping groups of every dimension."""
    gmsh.model.occ.addBox(0, 0, 0, 1, 3, 4)
    gmsh.model.occ.addBox(1, 0, 0, 1, 3, 4)
    gmsh.model.occ.removeAllDuplicates()
    gmsh.model.occ.synchronize()
    groups = [(3, [1, 2], "all"), (3, [1], "left half"), (2, [1], "end"), (2, [1, 3], "sides")]
    groups += [(1, [1], "edge"), (0, [1, 2], "end"), (2, [5], "")]
    for rank, (dimension, entities, name) in enumerate(groups):
        tag = gmsh.model.addPhysicalGroup(dimension, entities, 50 - rank)
        gmsh.model.setPhysicalName(dimension, tag, name)
    gmsh.option.setNumber("Mesh.MeshSizeMin", 1.5)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(order)
    if partitions:
        gmsh.model.mesh.partition(partitions)
    for name, value in options.items():
        gmsh.option.setNumber(f"Mesh.{name}", value)
    gmsh.write(str(path))
    return path


def elements_of(dimension, entity=-1):
    """Each element as its type and the places of its nodes, in order."""
    tags, xyz, _ = gmsh.model.mesh.getNodes()
    places = dict(zip(tags, map(tuple, np.reshape(xyz, (-1, 3))), strict=True))
    found = set()
    for kind, numbers, nodes in zip(*gmsh.model.mesh.getElements(dimension, entity), strict=True):
        found |= {(kind, *map(places.get, row)) for row in np.reshape(nodes, (len(numbers), -1))}
    return found


def reopen(path):
    gmsh.clear()
    gmsh.open(str(path))


def groups_in_gmsh(path):
    reopen(path)
    return {
        (dimension, tag, gmsh.model.getPhysicalName(dimension, tag)): set().union(
            *(
                elements_of(dimension, entity)
                for entity in gmsh.model.getEntitiesForPhysicalGroup(dimension, tag)
            )
        )
        for dimension, tag in gmsh.model.getPhysicalGroups()
    }


def solid_volume(points, tetrahedra):
    corners = points[tetrahedra[:, :4]]
    return np.linalg.det(corners[:, 1:] - corners[:, :1]).sum() / 6


@pytest.mark.parametrize(
    ("version", "binary", "parametric"),
    [(2.2, 0, 0), (2.2, 1, 0), (2.2, 0, 1), (4, 0, 1), (4.1, 0, 0), (4.1, 1, 1)],
)
def test_gmsh_finds_its_groups_again(rework, tmp_path, version, binary, parametric):
    source = write_bar(
        tmp_path / "in.msh", 2, MshFileVersion=version, Binary=binary, SaveParametric=parametric
    )
    assert rework.json("convert", source, "-o", "out.msh")["lost"] == []
    expected = groups_in_gmsh(source)
    assert len(expected) == 7
    assert groups_in_gmsh(tmp_path / "out.msh") == expected
    header = (tmp_path / "out.msh").read_bytes().split()[1:3]
    assert header == [b"2.2" if version < 3 else b"4.1", b"%d" % binary]


def test_numbers_and_volumes_outside_groups_are_kept(rework, tmp_path):
    def numbers_by_volume(path):
        reopen(path)
        found = {tag: gmsh.model.mesh.getElementsByType(4, tag) for tag in (1, 2)}
        return {tag: list(map(list, tables)) for tag, tables in found.items()}

    write_bar(tmp_path / "in.msh")
    gmsh.model.removePhysicalGroups()
    gmsh.write(str(tmp_path / "in.msh"))
    lost = rework.json("convert", "in.msh", "-o", "out.msh")["lost"]
    assert numbers_by_volume(tmp_path / "out.msh") == numbers_by_volume(tmp_path / "in.msh")
    assert len(elements_of(0)) == 12
    assert any("entities" in line for line in lost)


@pytest.mark.parametrize("binary", [0, 1])
def test_partitions_are_joined(rework, tmp_path, binary):
    write_bar(tmp_path / "in.msh", partitions=3, Binary=binary)
    assert "partitions" in rework.json("convert", "in.msh", "-o", "out.vtu")["lost"][0]
    mesh = meshio.read(tmp_path / "out.vtu")
    left = mesh.cell_data_dict["volume 49:left half"]["tetra"] == 1
    assert solid_volume(mesh.points, mesh.cells_dict["tetra"][left]) == pytest.approx(12)


@FORMS
def test_gmsh_finds_the_sets_and_surfaces_of_a_deck(rework, tmp_path, flags):
    deck = (
        (SAMPLES / "loaded.inp")
        .read_text()
        .replace("*EQUATION", "*NSET,NSET=SLOPE\n2,4\n*EQUATION")
    )
    (tmp_path / "in.inp").write_text(deck)
    rework.json("convert", "in.inp", "-o", "out.msh", *flags)
    found = {(key[0], key[2]): cells for key, cells in groups_in_gmsh(tmp_path / "out.msh").items()}
    assert found[0, "SLOPE"] == {(15, (1, 0, 0)), (15, (0, 0, 1))}
    ((_, *corners),) = found[2, "SLOPE"]
    assert np.cross(*np.diff(corners, axis=0)) == pytest.approx([1, 1, 1])
    assert [len(found[key]) for key in [(0, "ALL"), (2, "BOTH"), (3, "BOTH")]] == [5, 1, 1]


@FORMS
def test_gmsh_reads_our_fields(rework, tmp_path, flags):
    rework.json("convert", SAMPLES / "repeated-22.msh", "-o", "out.vtu")
    rework.json("convert", "out.vtu", "-o", "out.msh", *flags)
    reopen(tmp_path / "out.msh")
    _, nodes, values, _, _ = gmsh.view.getModelData(gmsh.view.getTags()[0], 0)
    assert dict(zip(nodes, np.ravel(values), strict=True)) == {10: 20.5, 40: -3}


def write_reference_cells(path, kinds):
    """One of each of Gmsh's element types, with its nodes where Gmsh says they belong."""
    for kind in kinds:
        _, dimension, _, count, local, _ = gmsh.model.mesh.getElementProperties(kind)
        xyz = np.zeros((count, 3))
        xyz[:, :dimension] = np.reshape(local, (count, dimension))
        tags = range(30 * kind, 30 * kind + count)
        gmsh.model.addDiscreteEntity(dimension, kind)
        gmsh.model.mesh.addNodes(dimension, kind, tags, (xyz + [3 * kind, 0, 0]).ravel())
        gmsh.model.mesh.addElementsByType(kind, kind, [kind], tags)
    gmsh.write(str(path))


def places_by_type(mesh):
    return {name: mesh.points[cells].tolist() for name, cells in mesh.cells_dict.items()}


@FORMS
@pytest.mark.parametrize("suffix", ["msh", "vtk", "vtu"])
def test_meshio_finds_each_node_in_its_place(rework, tmp_path, suffix, flags):
    # Without 15-node wedges and 13-node pyramids, which meshio refuses.
    write_reference_cells(tmp_path / "in.msh", [*range(1, 13), 16, 17])
    rework.json("convert", "in.msh", "-o", f"out.{suffix}", *flags)
    found = meshio.read(tmp_path / f"out.{suffix}", "gmsh" if suffix == "msh" else suffix)
    assert places_by_type(found) == places_by_type(meshio.read(tmp_path / "in.msh", "gmsh"))


def test_quadratic_wedges_and_pyramids_are_as_gmsh_exports_them(rework, tmp_path):
    write_reference_cells(tmp_path / "in.msh", [18, 19])
    rework.json("convert", "in.msh", "-o", "out.vtk")
    words = (tmp_path / "out.vtk").read_text().split()
    xyz = np.array(words[words.index("POINTS") + 3 : words.index("CELLS")], float).reshape(-1, 3)
    cells = np.array(words[words.index("CELLS") + 3 : words.index("CELL_TYPES")], int)
    # The edges that VTK's manual lists for the two cells.
    for nodes, edges in [
        (cells[1:16], "01 12 20 34 45 53 03 14 25"),
        (cells[17:], "01 12 23 30 04 14 24 34"),
    ]:
        middles = [xyz[nodes[[int(a), int(b)]]].mean(axis=0) for a, b in edges.split()]
        assert xyz[nodes[-len(middles) :]] == pytest.approx(np.array(middles))


def test_face_centres_that_we_cannot_hold_are_reported(rework, tmp_path):
    write_reference_cells(tmp_path / "in.msh", [13, 14])
    assert "centres" in rework.json("convert", "in.msh", "-o", "out.msh")["lost"][0]
    assert rework.json("info", "out.msh")["cells"] == {"wedge15": 1, "pyr13": 1}


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("in.vtu", {"file_format": "vtu", "binary": False}),
        ("in.vtu", {"file_format": "vtu", "compression": None}),
        ("in.vtu", {"file_format": "vtu", "compression": "zlib", "header_type": "UInt64"}),
        ("in.vtu", {"file_format": "vtu", "compression": "lzma"}),
        ("in.vtk", {"file_format": "vtk", "binary": False}),
        ("in.vtk", {"file_format": "vtk", "binary": True}),
        ("in.vtk", {"file_format": "vtk42", "binary": True}),
    ],
)
def test_fields_travel_from_meshio_and_back(rework, tmp_path, name, options):
    bar = meshio.read(write_bar(tmp_path / "bar.msh"), "gmsh")
    cells = bar.cells_dict["tetra"]
    parts = np.arange(len(cells), dtype=np.int16) - 7
    moves = np.random.default_rng(1).integers(-99, 99, bar.points.shape).astype(np.float32) / 8
    mesh = meshio.Mesh(bar.points, [("tetra", cells)], {"move": moves}, {"part": [parts]})
    mesh.write(tmp_path / name, **options)
    rework.json("convert", name, "-o", f"out{name[2:]}")
    found = meshio.read(tmp_path / f"out{name[2:]}")
    assert solid_volume(found.points, found.cells_dict["tetra"]) == pytest.approx(24)
    assert np.array_equal(found.point_data["move"], moves)
    assert np.array_equal(found.cell_data["part"][0].ravel(), parts)
    assert found.cell_data["part"][0].dtype.kind == "i"


@pytest.mark.parametrize("encoding", ["raw", "base64"])
@pytest.mark.parametrize("compressor", [None, *COMPRESSORS])
@pytest.mark.parametrize(("order", "header"), [("<", "I"), (">", "Q")])
def test_appended_data(rework, tmp_path, encoding, compressor, order, header):
    encode = base64.b64encode if encoding == "base64" else bytes

    def pack(code, values):
        data = struct.pack(f"{order}{len(values)}{code}", *values)
        if compressor is None:
            return encode(struct.pack(order + header, len(data)) + data)
        blocks = [COMPRESSORS[compressor](data[i : i + 16]) for i in range(0, len(data), 16)]
        sizes = [len(blocks), 16, len(data) % 16, *map(len, blocks)]
        return encode(struct.pack(f"{order}{len(sizes)}{header}", *sizes)) + encode(
            b"".join(blocks)
        )

    arrays = [pack("f", [0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3]), pack("q", [0, 1, 2, 3])]
    arrays += [pack("h", [4]), pack("B", [10])]
    at = [f'format="appended" offset="{n}"' for n in np.cumsum([0, *map(len, arrays)])]
    head = f"""<VTKFile type="UnstructuredGrid" header_type="UInt{32 if header == "I" else 64}"
      byte_order="{"Little" if order == "<" else "Big"}Endian"
      {f'compressor="vtk{compressor}DataCompressor"' if compressor else ""}>
      <UnstructuredGrid><Piece NumberOfPoints="4" NumberOfCells="1">
      <Points><DataArray type="Float32" NumberOfComponents="3" {at[0]}/></Points>
      <Cells><DataArray type="Int64" Name="connectivity" {at[1]}/>
      <DataArray type="Int16" Name="offsets" {at[2]}/>
      <DataArray type="UInt8" Name="types" {at[3]}/></Cells>
      </Piece></UnstructuredGrid><AppendedData encoding="{encoding}"> _"""
    tail = b"\n</AppendedData></VTKFile>"
    (tmp_path / "in.vtu").write_bytes(head.encode() + b"".join(arrays) + tail)
    rework.json("convert", "in.vtu", "-o", "out.vtu")
    found = meshio.read(tmp_path / "out.vtu")
    assert solid_volume(found.points, found.cells_dict["tetra"]) == pytest.approx(1)


@pytest.mark.parametrize("suffix", ["mesh", "meshb"])
def test_medit_with_meshio(rework, tmp_path, suffix):
    write_bar(tmp_path / "in.msh")
    lost = rework.json("convert", "in.msh", "-o", f"out.{suffix}")["lost"]
    (left,) = (int(line.split()[-1]) for line in lost if "left half" in line)
    meshio.read(tmp_path / f"out.{suffix}").write(tmp_path / f"theirs.{suffix}")
    rework.json("convert", f"theirs.{suffix}", "-o", "back.mesh")
    mesh = meshio.read(tmp_path / "back.mesh")
    references, cells = mesh.cell_data_dict["medit:ref"]["tetra"], mesh.cells_dict["tetra"]
    assert solid_volume(mesh.points, cells) == pytest.approx(24)
    assert mesh.points[cells[references == left]][..., 0].max() == pytest.approx(1)


def test_quadratic_medit_is_as_gmsh_writes_it(rework, tmp_path):
    gmsh.option.setNumber("Mesh.ElementOrder", 2)
    write_reference_cells(tmp_path / "in.mesh", [8, 9, 11])
    expected = [elements_of(dimension) for dimension in (1, 2, 3)]
    rework.json("convert", "in.mesh", "-o", "out.mesh")
    rework.json("convert", "out.mesh", "-o", "out.msh")
    reopen(tmp_path / "out.msh")
    assert [elements_of(dimension) for dimension in (1, 2, 3)] == expected


@pytest.mark.parametrize("words", [["out.stl"], ["out.stl", "--binary"], ["out.obj"]])
def test_a_skin_encloses_the_volume(rework, tmp_path, words):
    write_bar(tmp_path / "in.msh", 2)
    lost = " ".join(rework.json("convert", "in.msh", "-o", *words)["lost"])
    assert "tet10" in lost
    assert "left half" in lost
    mesh = meshio.read(tmp_path / words[0])
    triangles = mesh.points[mesh.cells_dict["triangle"]]
    assert np.linalg.det(triangles + 5.0).sum() / 6 == pytest.approx(24)
    # Euler's formula holds only if equal points are one node.
    assert rework.json("info", words[0])["nodes"] == len(triangles) / 2 + 2


SAVED_FORMS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16be": lambda text: text.encode("utf-16-be"),
    "latin1": lambda text: text.encode("latin-1"),
    "padded": lambda text: ("\n" + text.replace("\n", " \t\n").rstrip()).encode(),
    "gzip": lambda text: gzip.compress(text[:50].encode()) + gzip.compress(text[50:].encode()),
}


@pytest.mark.parametrize(
    ("sample", "word"),
    [
        ("repeated-22.msh", "steel"),
        ("voxel-51.vtk", "manual"),
        ("two-pieces.vtu", "&amp;"),
        ("flat.mesh", "square"),
        ("two-solids.stl", "wall"),
        ("grouped.obj", "door"),
    ],
)
def test_files_as_people_save_them(rework, tmp_path, sample, word):
    """All get a misleading extension, too."""
    text = (SAMPLES / sample).read_text().replace(word, "pièce")
    (tmp_path / sample).write_text(text, encoding="utf-8")
    expected = rework.json("info", sample)
    for form, encode in SAVED_FORMS.items():
        (tmp_path / "Copy 2.INP").write_bytes(encode(text))
        found = rework.json("info", "Copy 2.INP")
        assert all(found[key] == expected[key] for key in ("nodes", "cells", "groups")), form
