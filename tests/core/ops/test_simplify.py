"""Details go, and what CalculiX finds on the rest is as in closed form."""

import gmsh
import meshio
import numpy as np
import pytest
from pytest import approx
from support.lattice import YOUNG, Lattice, deck_nodes, printed_by_node
from support.program import calculix

occ = gmsh.model.occ
BOX = np.array([30, 20, 10])


def write_mesh(path, build, order):
    gmsh.initialize(readConfigFiles=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        build()
        occ.synchronize()
        gmsh.model.addPhysicalGroup(3, [tag for _, tag in gmsh.model.getEntities(3)])
        options = {"MeshSizeMax": 2.5, "MeshSizeFromCurvature": 12, "ElementOrder": order}
        for name, value in (
            options | {"MeshSizeMin": 0.4, "MeshSizeExtendFromBoundary": 0}
        ).items():
            gmsh.option.setNumber(f"Mesh.{name}", value)
        gmsh.model.mesh.generate(3)
        gmsh.write(str(path))
    finally:
        gmsh.finalize()


def embossed_box():
    """A boss, a rib, a pocket and a dimple, each 0.3 high or deep."""
    box = occ.addBox(0, 0, 0, *BOX)
    raised = [occ.addCylinder(6, 6, 10, 0, 0, 0.3, 1.5), occ.addBox(4, 14, 10, 10, 0.6, 0.3)]
    sunk = [occ.addBox(20, 4, 9.7, 3, 3, 1), occ.addSphere(22, 14, 11.7, 2)]
    body, _ = occ.fuse([(3, box)], [(3, tag) for tag in raised])
    occ.cut(body, [(3, tag) for tag in sunk])


def off_the_box(path):
    """How far the highest node is above the box, and how much of its top is missing, by volume."""
    mesh = meshio.read(path, "gmsh")
    cells = np.concatenate([block.data for block in mesh.cells])
    solid = mesh.cells[0].type.startswith("tetra")
    corners = mesh.points[cells[:, : 3 + solid]]
    spans = corners[:, 1:] - corners[:, :1] if solid else corners
    return mesh.points[:, 2].max() - BOX[2], BOX.prod() - np.linalg.det(spans).sum() / 6


@pytest.mark.parametrize(("order", "file"), [(1, "skin.stl"), (1, "part.msh"), (2, "part.msh")])
def test_details_within_the_envelope_go_without_trace(rework, order, file):
    write_mesh(rework.folder / "part.msh", embossed_box, order)
    rework.json("convert", "part.msh", "-o", "skin.stl")
    report = rework.json("simplify", file, "-o", "out.msh", "--envelope=0.4", "--size=5")
    assert off_the_box(rework.folder / "out.msh") == approx((0, 0), abs=1e-9)
    assert report["deviation"] == approx(0.3, abs=0.05)
    rework.json("simplify", file, "-o", "out.msh", "--envelope=0.1", "--size=5")
    assert off_the_box(rework.folder / "out.msh")[0] == approx(0.3)


def test_new_middles_lie_on_the_true_surface(rework):
    write_mesh(rework.folder / "rod.msh", lambda: occ.addCylinder(0, 0, 0, 0, 0, 20, 10), order=2)
    report = rework.json("simplify", "rod.msh", "-o", "out.msh", "--envelope=0.5")
    assert report["triangles"] < report["triangles_before"] / 4
    assert "too coarse" in report["warnings"][0]
    [side] = [s for s in rework.json("shapes", "out.msh")["shapes"] if s["kind"] != "plane"]
    assert (side["kind"], side["radius"]) == ("cylinder", approx(10, rel=1e-9))
    assert side["area"] == approx(400 * np.pi, rel=1e-3)


def test_other_cells_are_refused_by_name(rework):
    (rework.folder / "quad.obj").write_text("v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n")
    assert "convert --tets" in rework.refuses("simplify", "quad.obj", "-o", "x.obj", "--envelope=1")


@pytest.mark.parametrize("order", [1, 2])
def test_bar_of_two_materials_stretches_as_before(rework, order):
    bar, stress = Lattice((12, 4, 4), (12, 4, 4), order), 10
    deck = bar.write(rework.folder / "bar.inp", "")
    is_left = [np.mean([bar.xyz[n][0] for n in tet]) < 5 for tet in bar.tets]
    lines = [deck.read_text().split("*MATERIAL")[0] + "*NSET, NSET=PROBE", str(bar.node(8, 1, 4))]
    for name, left, young in ("SOFT", True, YOUNG), ("HARD", False, 4 * YOUNG):
        lines += [f"*ELSET, ELSET={name}"]
        lines += [str(i) for i, side in enumerate(is_left, 1) if side == left]
        lines += [f"*MATERIAL, NAME={name}\n*ELASTIC\n{young}, 0."]
        lines += [f"*SOLID SECTION, ELSET={name}, MATERIAL={name}"]
    lines += [f"*STEP\n*STATIC\n*BOUNDARY\nX0, 1, 3\n*DSLOAD\nSX1, P, {-stress}"]
    deck.write_text("\n".join([*lines, "*NODE PRINT, NSET=EVERY\nU\n*END STEP\n"]))

    report = rework.json("simplify", deck, "-o", "out.inp", "--envelope=0.8")
    assert report["triangles"] < report["triangles_before"] / 6
    measures = {group["name"]: group["after"] for group in report["groups"]}
    assert [measures[name] for name in ("SOFT", "HARD", "SX1")] == approx([80, 112, 16], rel=1e-10)
    [load] = [entry for entry in report["conditions"] if "Pressure" in entry["text"]]
    assert load["force_after"] == approx([160, 0, 0], abs=1e-8)

    xyz = deck_nodes(rework.folder / "out.inp")
    assert xyz[bar.node(8, 1, 4)] == approx([8, 1, 4])
    moves = printed_by_node(calculix(rework.folder / "out.inp"), "displacements")
    assert moves.keys() == xyz.keys()
    for node, (x, _, _) in xyz.items():
        exact = stress / YOUNG * (min(x, 5) + max(x - 5, 0) / 4)
        # CalculiX prints seven digits.
        assert moves[node] == approx([exact, 0, 0], abs=1e-8)
