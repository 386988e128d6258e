"""Choosing details, their volumes in closed form, loads and materials, shells, and the store."""

import json

import gmsh
import meshio
import numpy as np
import pytest
from core.details.detailed_parts import PARTS, block, cut, measure, pin, write
from pytest import approx
from support.lattice import YOUNG, Lattice
from support.solver_files import gmsh_session

occ = gmsh.model.occ
SIDES, FACETS, ROUND, THICKNESS, DEPTH = 12, 5, 6, 4, 2.5
HOLES = [(10, 10, 2), (25, 10, 2.5), (40, 10, 3), (10, 28, 1.5), (25, 28, 3.5)]
BLIND = (40, 26, 2.2)


def polygon(points, z):
    corners = [occ.addPoint(x, y, z) for x, y in points]
    lines = [occ.addLine(a, b) for a, b in zip(corners, np.roll(corners, -1), strict=True)]
    return [(2, occ.addPlaneSurface([occ.addCurveLoop(lines)]))]


def prism(points, low):
    return [
        body for body in occ.extrude(polygon(points, low), 0, 0, THICKNESS - low) if body[0] == 3
    ]


def arc(x, y, radius, angles):
    return [(x + radius * np.cos(angle), y + radius * np.sin(angle)) for angle in angles]


def write_faceted_plate(path, dimension):
    """Its holes and its round are prisms, whose facets have no inner nodes."""
    with gmsh_session():
        corner = arc(56 - ROUND, 40 - ROUND, ROUND, np.linspace(0, np.pi / 2, FACETS + 1))
        turn = np.arange(SIDES) * 2 * np.pi / SIDES
        holes = [prism(arc(*hole, turn), 0) for hole in HOLES]
        blind = prism(arc(*BLIND, turn), THICKNESS - DEPTH)
        (body,) = cut(prism([(0, 0), (56, 0), *corner, (0, 40)], 0), *holes, blind)
        occ.synchronize()
        faces = [tag for _, tag in gmsh.model.getEntities(2)]
        places = {face: occ.getCenterOfMass(2, face) for face in faces}
        groups = {
            "TOP": (2, [face for face in faces if places[face][2] == approx(THICKNESS)]),
            "BORE": (
                2,
                [face for face in faces if np.hypot(*np.subtract(places[face][:2], 10)) < 2],
            ),
            "BODY": (dimension, faces if dimension == 2 else [body[1]]),
        }
        for name, (dim, members) in groups.items():
            gmsh.model.setPhysicalName(dim, gmsh.model.addPhysicalGroup(dim, members), name)
        for face in faces:
            if occ.getMass(2, face) < 8:
                gmsh.model.mesh.setTransfiniteSurface(face)
                for _, line in gmsh.model.getBoundary([(2, face)], oriented=False):
                    gmsh.model.mesh.setTransfiniteCurve(line, 2)
        gmsh.option.setNumber("Mesh.MeshSizeMax", 6)
        gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
        gmsh.model.mesh.generate(dimension)
        gmsh.write(str(path))


def survey(path):
    """The volume, the genus, and the areas of TOP and BORE."""
    mesh = meshio.read(path, "gmsh")
    skin = mesh.cells_dict["triangle"]
    if "tetra" in mesh.cells_dict:
        faces = mesh.cells_dict["tetra"][:, [0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2]].reshape(-1, 3)
        _, first, uses = np.unique(np.sort(faces), axis=0, return_index=True, return_counts=True)
        skin = faces[first[uses == 1]]
    with gmsh_session():
        gmsh.open(str(path))
        areas = {"TOP": 0, "BORE": 0}
        for _, group in gmsh.model.getPhysicalGroups(2):
            for entity in gmsh.model.getEntitiesForPhysicalGroup(2, group):
                if (name := gmsh.model.getPhysicalName(2, group)) in areas:
                    areas[name] += gmsh.model.mesh.getJacobians(2, [0, 0, 0], entity)[1].sum() / 2
    genus = 1 - (len(np.unique(skin)) - len(skin) / 2) / 2
    corners = mesh.points[skin]
    # Gmsh turns the triangles any way. What is level is a top, unless it is the plate's bottom.
    plans = abs(np.cross(*(corners[:, 1:, :2] - corners[:, :1, :2]).swapaxes(0, 1))) / 2
    return plans @ corners[:, :, 2].mean(axis=1), genus, areas["TOP"], areas["BORE"]


@pytest.mark.parametrize("dimension", [2, 3])
def test_round_trip_through_decimation(rework, tmp_path, dimension):
    write_faceted_plate(tmp_path / "plate.msh", dimension)
    before = survey(tmp_path / "plate.msh")
    assert before[1] == 5

    flags = "--below=8", "--store=details.json"
    details = rework.json("defeature", "plate.msh", "-o", "plain.msh", *flags)["details"]
    section = SIDES / 2 * np.sin(2 * np.pi / SIDES)
    sliver = ROUND**2 * THICKNESS * (1 - FACETS / 2 * np.sin(np.pi / (2 * FACETS)))
    radii = sorted(radius for _, _, radius in HOLES)
    assert [(detail["kind"], detail["size"], detail["volume"]) for detail in details] == [
        *(
            ("through hole", approx(2 * r), approx(section * r**2 * THICKNESS, rel=1e-9))
            for r in radii
        ),
        ("blind hole", approx(2 * BLIND[2]), approx(section * BLIND[2] ** 2 * DEPTH, rel=1e-9)),
        ("fillet", approx(ROUND), approx(sliver, rel=1e-9)),
    ]
    assert survey(tmp_path / "plain.msh") == approx((56 * 40 * THICKNESS, 0, 56 * 40, 0), rel=1e-9)

    report = rework.json("simplify", "plain.msh", "-o", "coarse.msh", "--envelope=0.1")
    assert report["added"] < report["removed"] / 3
    rework.json("restore", "coarse.msh", "-o", "back.msh", "--store=details.json")
    assert survey(tmp_path / "back.msh") == approx(before, rel=1e-9)


@pytest.fixture
def bar(rework, tmp_path):
    """Two materials meet at x = 20, where a hole is; a second hole is at x = 8."""
    lattice = Lattice((40, 10, 4), (8, 2, 1), 1)
    right = [
        i for i, tet in enumerate(lattice.tets, 1) if min(lattice.xyz[n][0] for n in tet) >= 20
    ]
    left = sorted(set(range(1, len(lattice.tets) + 1)) - set(right))
    sets = "".join(
        f"*ELSET, ELSET={name}\n" + "".join(f"{i}\n" for i in members)
        for name, members in (("LEFT", left), ("RIGHT", right))
    )
    deck = lattice.write(
        tmp_path / "bar.inp",
        f"*MATERIAL, NAME=SOFT\n*ELASTIC\n{YOUNG / 4}, 0.\n"
        "*SOLID SECTION, ELSET=RIGHT, MATERIAL=SOFT\n"
        f"*NSET, NSET=PROBE\n{lattice.node(25, 5, 4)}\n"
        "*STEP\n*STATIC\n*BOUNDARY\nX0, 1, 3\nZ0, 3, 3\n*DSLOAD\nSX1, P, -10\n*END STEP\n",
    )
    text = deck.read_text().replace("SECTION, ELSET=BODY", "SECTION, ELSET=LEFT")
    deck.write_text(text.replace("*MATERIAL", sets + "*MATERIAL", 1))
    for x, name in (20, "HOLE"), (8, "BORE"):
        drill = f"--at={x},5,4", "--axis=0,0,1", "--radius=2", "--size=1.2", f"--name={name}"
        rework.json("drill", deck, "-o", deck, *drill)
    return deck


def test_materials_supports_and_points_are_kept(rework, bar):
    report = rework.json("defeature", bar, "-o", "plain.inp", "--below=5")
    after = {group["name"]: group["after"] for group in report["groups"]}
    expected = {"LEFT": 800, "RIGHT": 800, "SZ1": 400, "HOLE": 0}
    assert {name: after[name] for name in expected} == approx(expected, rel=1e-10)
    mesh = meshio.read(bar.with_name("plain.inp"))
    assert mesh.points[mesh.point_sets["PROBE"]].tolist() == [[25, 5, 4]]
    assert sorted(mesh.point_sets["Z0"]) == np.flatnonzero(abs(mesh.points[:, 2]) < 1e-9).tolist()
    results = rework.json("solve", "plain.inp")
    assert results["reaction"] == approx([-400, 0, 0], abs=1e-7)
    assert results["max_displacement"] == approx(10 * (20 / YOUNG + 20 / (YOUNG / 4)), rel=1e-8)

    bar.write_text(bar.read_text().replace("*END STEP", "*DSLOAD\nBORE, P, 3\n*END STEP"))
    assert "It carries Pressure 3 on BORE" in rework.refuses(
        "defeature", bar, "-o", "none.inp", "--pick=8,5,2", "--store=none.json"
    )
    loaded, free = rework.json("defeature", bar, "-o", "one.inp", "--below=5")["details"]
    assert (loaded["removed"], free["removed"]) == (False, True)
    assert loaded["reason"].startswith("It carries Pressure 3 on BORE")


def test_choosing_and_restoring_some(rework, tmp_path):
    part = PARTS["bored boss"]
    holes = type(part)(block, lambda b: cut(part.detail(b), pin(5, 10, 0, 10, 2)), [])
    write(holes, tmp_path / "part.msh", order=1, per_circle=9)
    bore, hole, boss = rework.json("details", "part.msh")["details"]

    def at(point):
        return ",".join(map(repr, point))

    def removed(*flags):
        report = rework.json("defeature", "part.msh", "-o", "plain.msh", *flags)
        return [detail["removed"] for detail in report["details"]]

    assert removed("--below=4") == [True, False, False]
    assert removed("--below=9", "--kinds=hole", f"--spare={at(bore['on'])}") == [False, True, False]
    assert (
        removed(f"--pick={at(boss['on'])}", f"--pick={at(hole['at'])}", "--store=s") == [True] * 3
    )
    rework.json("restore", "plain.msh", "-o", "back.msh", "--store=s", f"--pick={at(hole['at'])}")
    assert [found["size"] for found in rework.json("details", "back.msh")["details"]] == [approx(4)]

    report = rework.json("restore", "back.msh", "-o", "all.msh", "--store=s")
    assert "cannot be put back. It is there already" in report["warnings"][0]
    volumes, euler = measure(tmp_path / "part.msh")
    assert measure(tmp_path / "all.msh") == (approx(volumes, rel=1e-4), euler)

    refused = "defeature", "part.msh", "-o", "none.msh"
    assert "needs --below" in rework.refuses(*refused, status=2)
    assert 'not "holes"' in rework.refuses(*refused, "--below=1", "--kinds=holes", status=2)


def test_a_hole_in_a_shell(rework, tmp_path):
    with gmsh_session():
        occ.cut([(2, occ.addRectangle(0, 0, 0, 30, 20))], [(2, occ.addDisk(12, 9, 0, 3, 3))])
        occ.synchronize()
        gmsh.model.setPhysicalName(2, gmsh.model.addPhysicalGroup(2, [1]), "SHEET")
        gmsh.option.setNumber("Mesh.MeshSizeMax", 2)
        gmsh.option.setNumber("Mesh.ElementOrder", 2)
        gmsh.model.mesh.generate(2)
        gmsh.write(str(tmp_path / "sheet.msh"))
    report = rework.json("defeature", "sheet.msh", "-o", "plain.msh", "--below=7", "--store=s")
    assert [(found["size"], found["at"]) for found in report["details"]] == [
        (approx(6), approx([12, 9, 0]))
    ]
    assert report["groups"][0]["after"] == approx(600, rel=1e-10)
    rework.json("restore", "plain.msh", "-o", "back.msh", "--store=s")
    old, new = (
        np.linalg.norm(meshio.read(tmp_path / name, "gmsh").points - (12, 9, 0), axis=1)
        for name in ("sheet.msh", "back.msh")
    )
    assert sorted(new[new < 3.01]) == approx([3] * (old < 3.01).sum())


def test_a_damaged_store_is_refused(rework, tmp_path):
    write(PARTS["rib"], tmp_path / "part.msh", order=1)
    rework.json("defeature", "part.msh", "-o", "plain.msh", "--below=3", "--store=s")
    whole = (tmp_path / "s").read_text()

    def changed(member, value):
        store = json.loads(whole)
        store["details"][0][member] = value
        return json.dumps(store)

    for text, message in [
        (whole[:200], "s is no store of details"),
        ("[" * 100_000, "s is no store of details"),
        (whole.replace('"version":1', '"version":2'), "later version"),
        (changed("points", [[0, 0, 0]]), '"triangles" is missing or wrong, in detail 1'),
        (changed("surfaces", []), '"sort" is missing or wrong'),
        (changed("hosts", "none"), '"hosts" is missing or wrong'),
    ]:
        (tmp_path / "s").write_text(text)
        assert message in rework.refuses("restore", "plain.msh", "-o", "back.msh", "--store=s")


def test_a_hole_in_hexahedra_names_the_way_out(rework, tmp_path):
    with gmsh_session():
        plan = occ.cut([(2, occ.addRectangle(0, 0, 0, 20, 20))], [(2, occ.addDisk(9, 9, 0, 3, 3))])
        occ.extrude(plan[0], 0, 0, 4, numElements=[2], recombine=True)
        occ.synchronize()
        gmsh.model.addPhysicalGroup(3, [1])
        gmsh.option.setNumber("Mesh.RecombineAll", 1)
        gmsh.option.setNumber("Mesh.MeshSizeMax", 2)
        gmsh.model.mesh.generate(3)
        gmsh.write(str(tmp_path / "bricks.msh"))
    assert "convert --tets" in rework.refuses(
        "defeature", "bricks.msh", "-o", "no.msh", "--pick=9,9,2"
    )
