"""Gmsh judges converted geometry, and CalculiX converted analyses."""

import itertools
import math

import gmsh
import numpy as np
import pytest
from support.program import calculix, printed_totals

TET10 = 11


@pytest.fixture
def mesher():
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    yield gmsh.model
    gmsh.finalize()


def write_tube(model, path, order, complete=False, wedges=False):
    """A quarter of one with radii 2 and 3 and height 2."""
    geo = model.geo
    line = geo.addLine(geo.addPoint(2, 0, 0), geo.addPoint(3, 0, 0))
    geo.mesh.setTransfiniteCurve(line, 4)
    ring = geo.revolve([(1, line)], 0, 0, 0, 0, 0, 1, math.pi / 2, [8], recombine=not wedges)
    geo.extrude([ring[1]], 0, 0, 2, [4], recombine=True)
    geo.synchronize()
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", not complete)
    model.mesh.generate(3)
    model.mesh.setOrder(order)
    model.addPhysicalGroup(3, [1])
    model.addPhysicalGroup(2, [tag for _, tag in model.getEntities(2)])
    gmsh.write(str(path))


def curved_measure(model, dimension):
    """Integrated by Gmsh, whose Jacobians must all be positive."""
    total = 0
    for kind in model.mesh.getElementTypes(dimension):
        points, weights = model.mesh.getIntegrationPoints(kind, "Gauss4")
        jacobians = model.mesh.getJacobians(kind, points)[1].reshape(-1, len(weights))
        assert jacobians.min() > 0
        total += (jacobians @ weights).sum()
    return total


@pytest.mark.parametrize(
    ("source", "flags"),
    [
        ({"order": 1}, ["--order=2"]),
        ({"order": 1, "wedges": True}, ["--order=2"]),
        ({"order": 1}, ["--order=2", "--tets"]),
        ({"order": 2}, ["--tets"]),
        ({"order": 2, "wedges": True}, ["--tets"]),
        ({"order": 2, "complete": True}, ["--tets"]),
    ],
)
def test_tube_is_round(rework, mesher, tmp_path, source, flags):
    write_tube(mesher, tmp_path / "tube.msh", **source)
    rework.json("convert", "tube.msh", "-o", "new.msh", *flags)
    rework.json("check", "new.msh")
    gmsh.clear()
    gmsh.open(str(tmp_path / "new.msh"))

    assert (list(mesher.mesh.getElementTypes(3)) == [TET10]) == ("--tets" in flags)
    # Straight edges would be off by 6e-3.
    assert curved_measure(mesher, 3) == pytest.approx(2.5 * math.pi, rel=5e-5)
    assert curved_measure(mesher, 2) == pytest.approx(7.5 * math.pi + 4, rel=5e-5)


def bar_deck(load):
    """A 4 by 2 by 2 bar of C3D8, on rollers at x = 0, y = 0 and z = 0."""
    places = list(itertools.product(range(5), range(3), range(3)))
    number = {place: i + 1 for i, place in enumerate(places)}
    bricks = list(itertools.product(range(4), range(2), range(2)))
    turn = [(0, 0), (1, 0), (1, 1), (0, 1)]
    lines = ["*NODE, NSET=NALL", *(f"{n}, {x}, {y}, {z}" for (x, y, z), n in number.items())]
    lines.append("*ELEMENT, TYPE=C3D8, ELSET=EALL")
    for n, (x, y, z) in enumerate(bricks, 1):
        corners = [number[x + i, y + j, z + k] for k in (0, 1) for i, j in turn]
        lines.append(", ".join(map(str, [n, *corners])))
    for name, axis, at in (("X0", 0, 0), ("Y0", 1, 0), ("Z0", 2, 0), ("END", 0, 4)):
        lines += [f"*NSET, NSET={name}", *(f"{number[p]}," for p in places if p[axis] == at)]
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "1000, 0.3"]
    lines += ["*SOLID SECTION, ELSET=EALL, MATERIAL=STEEL"]
    lines += ["*BOUNDARY", "X0, 1", "Y0, 2", "Z0, 3", "*STEP", "*STATIC"]
    if load == "pressure":
        lines += ["*DLOAD", *(f"{n}, P4, -10" for n, b in enumerate(bricks, 1) if b[0] == 3)]
    else:
        share = [0.5, 1, 0.5]
        ends = [p for p in places if p[0] == 4]
        lines += ["*CLOAD", *(f"{number[p]}, 1, {10 * share[p[1]] * share[p[2]]}" for p in ends)]
    lines += ["*NODE PRINT, NSET=X0, TOTALS=ONLY", "RF", "*NODE PRINT, NSET=END", "U", "*END STEP"]
    return "\n".join(lines) + "\n"


def convert_bar(rework, folder, load, steps):
    (folder / "bar0.inp").write_text(bar_deck(load))
    for i, flags in enumerate(steps):
        rework.json("convert", f"bar{i}.inp", "-o", f"bar{i + 1}.inp", *flags.split())
    return folder / f"bar{len(steps)}.inp"


@pytest.mark.parametrize(
    ("load", "steps", "element"),
    [
        ("pressure", ["--tets"], "C3D4"),
        *(
            (load, steps, element)
            for load in ("pressure", "forces")
            for steps, element in (
                (["--order=2"], "C3D20"),
                (["--tets --order=2"], "C3D10"),
                (["--order=2", "--tets", "--order=1"], "C3D4"),
            )
        ),
    ],
)
def test_bar_stretches_evenly(rework, tmp_path, load, steps, element):
    """A stress of 10 moves every node of the end by 4 * 10 / 1000."""
    deck = convert_bar(rework, tmp_path, load, steps)
    assert f"TYPE={element}" in deck.read_text().upper()

    dat = calculix(deck)
    assert printed_totals(dat, "total force")[0][0] == pytest.approx(-40, rel=1e-6)
    moves = np.loadtxt(dat.split("displacements")[1].strip().splitlines()[1:])
    assert len(moves) == {"C3D4": 9, "C3D10": 25, "C3D20": 21}[element]
    assert moves[:, 1] == pytest.approx(0.04, rel=1e-5)


def test_forces_stay_on_unchanged_nodes(rework, tmp_path):
    deck = convert_bar(rework, tmp_path, "forces", ["--tets"])
    assert bar_deck("forces").split("*STEP")[1] == deck.read_text().split("*STEP")[1]
    assert printed_totals(calculix(deck), "total force")[0][0] == pytest.approx(-40, rel=1e-6)
