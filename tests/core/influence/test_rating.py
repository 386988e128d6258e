"""Removed details of a bracket, rated beside one full solution for each."""

import gmsh
import numpy as np
import pytest
from pytest import approx
from support.program import Rework
from support.solver_files import gmsh_session

HOLES = {"root": (14, 24, 2.5), "middle": (38, 9, 3), "tip": (68, 24, 2.5)}


def add_group(name, entities):
    dimension = entities[0][0]
    group = gmsh.model.addPhysicalGroup(dimension, [tag for _, tag in entities])
    gmsh.model.setPhysicalName(dimension, group, name)


def mesh_bracket(path):
    """An arm on a wall plate. It has three holes, a pocket, a boss and a rib."""
    with gmsh_session():
        occ = gmsh.model.occ
        parts = [
            occ.addBox(-6, -6, 0, 6, 42, 6),
            occ.addCylinder(26, 15, 6, 0, 0, 3, 3),
            occ.addBox(46, 20, 6, 14, 4, 4),
        ]
        body, _ = occ.fuse([(3, occ.addBox(0, 0, 0, 80, 30, 6))], [(3, part) for part in parts])
        tools = [occ.addCylinder(x, y, 0, 0, 0, 6, radius) for x, y, radius in HOLES.values()]
        occ.cut(body, [(3, tool) for tool in [*tools, occ.addBox(8, 4, 3, 8, 5, 3)]])
        occ.synchronize()
        for name, x in ("WALL", -6), ("END", 80):
            faces = gmsh.model.getEntitiesInBoundingBox(x - 0.1, -7, -1, x + 0.1, 37, 7, dim=2)
            add_group(name, faces)
        add_group("BODY", gmsh.model.getEntities(3))
        gmsh.option.setNumber("Mesh.MeshSizeMax", 4)
        gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", 10)
        gmsh.model.mesh.generate(3)
        gmsh.write(str(path))


@pytest.fixture(scope="module")
def bracket(program, tmp_path_factory):
    """In its folder, bent.inp and pulled.inp differ in their load."""
    rework = Rework(program, tmp_path_factory.mktemp("bracket"))
    mesh_bracket(rework.folder / "bare.msh")
    steel = ("--material=steel", "--young=210000", "--poisson=0.3")
    rework.json("setup", "bare.msh", "-o", "held.inp", *steel)
    rework.json("setup", "held.inp", "-o", "held.inp", "--group=WALL", "--hold=x,y,z")
    rework.json("setup", "held.inp", "-o", "bent.inp", "--group=END", "--total-force=0,1000,0")
    rework.json("setup", "held.inp", "-o", "pulled.inp", "--group=END", "--pressure=-10")
    return rework


def defeature(rework, deck, limit, *flags):
    words = ("-o", "simple.inp", "--store=details.json", f"--max-influence={limit}", *flags)
    return rework.json("defeature", deck, *words)


def hole(report, name):
    return next(d for d in report["details"] if d["at"][:2] == approx(HOLES[name][:2], abs=0.1))


def true_influences(rework, details):
    """Of each detail, from a whole solution with it put back into simple.inp."""
    simple, influences = rework.json("solve", "simple.inp")["energy"], []
    for detail in details:
        pick = "--pick=" + ",".join(map(str, detail["at"]))
        rework.json("restore", "simple.inp", "-o", "one.inp", "--store=details.json", pick)
        influences.append(np.sqrt(abs(rework.json("solve", "one.inp")["energy"] / simple - 1)))
    return np.array(influences)


def test_estimates_are_near_whole_solutions(bracket):
    report = defeature(bracket, "bent.inp", 1, "--below=7")
    removed = [detail for detail in report["details"] if detail["removed"]]
    assert {detail["kind"] for detail in removed} == {"through hole", "pocket", "boss", "rib"}
    assert len(removed) == 6
    estimates, truths = (
        np.array([d["influence"] for d in removed]),
        true_influences(bracket, removed),
    )
    assert (truths > 0.01).sum() >= 5
    assert estimates == approx(truths, rel=0.1, abs=1e-3)
    assert report["influence"] == approx(np.linalg.norm(estimates))
    assert hole(report, "root")["influence"] > hole(report, "middle")["influence"]
    assert hole(report, "middle")["influence"] > hole(report, "tip")["influence"]


def test_loop_keeps_what_matters_under_these_loads(bracket):
    """Under tension the largest hole matters most, and not the one at the root."""
    limit = 0.2
    report = defeature(bracket, "pulled.inp", limit, "--below=7", "--kinds=hole")
    assert [hole(report, name)["removed"] for name in HOLES] == [True, False, True]
    assert "too much influence" in hole(report, "middle")["reason"]
    assert report["influence"] <= limit
    simple, detailed = (
        bracket.json("solve", deck)["energy"] for deck in ("simple.inp", "pulled.inp")
    )
    assert 0.75 * report["influence"] < np.sqrt(detailed / simple - 1) < 1.25 * limit


def test_refusals(bracket):
    command = ("defeature", "held.inp", "-o", "none.inp", "--below=5.5", "--kinds=hole")
    assert "Nothing loads the model" in bracket.refuses(*command, "--max-influence=0.1")
    assert "fraction" in bracket.refuses(*command, "--max-influence=5", status=2)
