"""Reading STEP, IGES and BREP: units, names, assemblies, faults and bad files."""

import gzip
import shutil
from math import pi
from pathlib import Path

import gmsh
import meshio
import numpy
import pytest
from cad import solids
from cad.solids import Skin, cut, drawing, occ

DEMOS = Path("/usr/share/doc/gmsh-doc/doc/gmsh/demos/api")
SAMPLES = Path("/usr/share/opencascade/data")


@pytest.fixture(scope="module")
def box_text(tmp_path_factory):
    with drawing(tmp_path_factory.mktemp("box") / "box.step") as path:
        occ.addBox(0, 0, 0, 1, 2, 3)
    return path.read_text()


@pytest.fixture
def read(rework, tmp_path):
    def run(path, *flags):
        report = rework.json("tessellate", path, "-o", "skin.msh", *flags)
        return report, Skin(tmp_path / "skin.msh")

    return run


def group_counts(rework):
    return {group["name"]: group["count"] for group in rework.json("info", "skin.msh")["groups"]}


@pytest.mark.parametrize(
    ("name", "twin"),
    [("step/screw.step", "step/screw.step"), ("iges/hammer.iges", "occ/hammer.brep")],
)
def test_real_parts(read, name, twin):
    gmsh.initialize(readConfigFiles=False)
    occ.importShapes(str(SAMPLES / twin))
    if not occ.getEntities(3):
        occ.addVolume([occ.addSurfaceLoop([face for _, face in occ.getEntities(2)])])
    volume = occ.getMass(*occ.getEntities(3)[0])
    gmsh.finalize()
    report, skin = read(SAMPLES / name)
    assert (report["solids"], report["faults"]) == (1, [])
    skin.assert_closed(volume, report["distance"])


def test_metres_become_millimetres(read, box_text, tmp_path):
    (tmp_path / "box.stp").write_text(box_text.replace("SI_UNIT(.MILLI.,", "SI_UNIT($,"))
    read("box.stp")[1].assert_closed(6e9, 1e-9)


@pytest.mark.parametrize(
    ("name", "encode"),
    [
        ("Träger 1.STP", lambda text: text.replace("\n", "\r\n").encode("latin-1")),
        ("box.step.gz", lambda text: gzip.compress(text.encode("utf-8-sig"))),
    ],
)
def test_files_as_people_save_them(read, rework, box_text, tmp_path, name, encode):
    (tmp_path / name).write_bytes(encode(solids.rename_product(box_text, "Träger")))
    read(name)[1].assert_closed(6, 1e-9)
    assert group_counts(rework) == {"Träger": 12}


def test_brep_with_blanks_at_the_ends_of_lines(read, tmp_path):
    with drawing(tmp_path / "box.brep") as path:
        occ.addBox(0, 0, 0, 1, 2, 3)
    path.write_bytes(path.read_bytes().replace(b"\n", b" \t\r\n"))
    read(path)[1].assert_closed(6, 1e-9)


@pytest.mark.parametrize("share", [0.3, 0.8])
def test_brep_that_is_cut_short(rework, tmp_path, share):
    whole = (SAMPLES / "occ/face1.brep").read_bytes()
    (tmp_path / "cut.brep").write_bytes(whole[: int(share * len(whole))])
    assert "cut short" in rework.refuses("tessellate", "cut.brep", "-o", "skin.stl")


def test_assembly_has_its_names_and_colours(read, rework):
    report, skin = read(DEMOS / "as1-tu-203.stp.gz")
    counts = group_counts(rework)
    assert report["solids"] == solids.count_bodies(skin.cells) == 18
    parts = "nut", "bolt", "rod", "plate", "l-bracket"
    assert sum(counts[part] for part in parts) == counts["as1"] == len(skin.cells)
    assert counts["COLOUR_FF0000"] == counts["nut"]
    red = rework.json("groups", "skin.msh", "--group=COLOUR_FF0000")["groups"][0]
    assert red["colour"].lstrip("#") == "ff0000"


def test_touching_solids_conform(rework, tmp_path):
    """A flush block, an overhanging one, a pin in a hole with another seam, and a tangent disc."""
    with drawing(tmp_path / "stack.brep") as path:
        cut(occ.addBox(0, 0, 0, 30, 20, 5), occ.addCylinder(20, 12, -1, 0, 0, 7, 3))
        occ.addBox(0, 0, 5, 8, 6, 4)
        occ.addBox(-3, 12, 5, 9, 11, 4)
        occ.rotate([(3, occ.addCylinder(20, 12, 2, 0, 0, 8, 3))], 20, 12, 0, 0, 0, 1, 1)
        occ.addCylinder(14, 3, 5, 0, 0, 3, 3)
    report = rework.json("mesh", path, "-o", "mesh.msh", "--size=2.5")
    mesh = meshio.read(tmp_path / "mesh.msh", "gmsh")
    cells = mesh.cells_dict["tetra"]
    assert report["warnings"] == [] and solids.count_bodies(cells) == 1

    sides = numpy.sort(cells[:, [(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 3)]].reshape(-1, 3))
    sides, uses = numpy.unique(sides, axis=0, return_counts=True)
    outer = mesh.points[sides[uses == 1]]
    area = solids.norm(numpy.cross(outer[:, 1] - outer[:, 0], outer[:, 2] - outer[:, 0])).sum() / 2
    apart = (1700 + 12 * pi) + 208 + 358 + 66 * pi + 36 * pi
    assert area == pytest.approx(apart - 2 * (48 + 48 + 18 * pi + 9 * pi), rel=0.01)


def open_box():
    """Leaves the faces of a box, and gives the top one."""
    occ.remove([(3, occ.addBox(0, 0, 0, 10, 20, 30))])
    return [max(occ.getEntities(2), key=lambda face: occ.getCenterOfMass(*face)[2])]


def dented_box():
    """The top is a funnel that goes on through the bottom."""
    occ.remove(open_box())
    rim = [occ.addPoint(x, y, 30) for x, y in ((0, 0), (10, 0), (10, 20), (0, 20))]
    tip = occ.addPoint(5, 10, -30)
    for ends in zip(rim, rim[1:] + rim[:1], strict=True):
        lines = [occ.addLine(*ends), occ.addLine(ends[1], tip), occ.addLine(tip, ends[0])]
        occ.addPlaneSurface([occ.addCurveLoop(lines)])


@pytest.mark.parametrize(
    ("build", "kind", "size", "place", "words"),
    [
        (lambda: occ.remove(open_box()), "open", 60, (5, 10, 30), "Open shell"),
        (lambda: occ.translate(open_box(), 0, 0, 0.2), "gap", 0.2, (5, 10, 30), "Gap of 0.2"),
        (dented_box, "crossing", 30, (5, 10, 0), "Self-intersection"),
    ],
)
def test_faults_are_located_and_named(read, rework, tmp_path, build, kind, size, place, words):
    with drawing(tmp_path / "part.brep") as path:
        build()
    faults = read(path)[0]["faults"]
    assert {fault["kind"] for fault in faults} == {kind}
    assert solids.norm(numpy.subtract(faults[0]["at"], place)) < 10.1
    assert sum(fault["size"] for fault in faults) == pytest.approx(size)
    assert words in rework.refuses("mesh", path, "-o", "mesh.msh", "--size=4")


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda text: "", "Not a STEP, IGES or BREP file"),
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: text[: text.index("DATA;")] + "DATA;ENDSEC;END-ISO-10303-21;", "STEP"),
    ],
)
def test_bad_files_are_named(rework, box_text, tmp_path, spoil, words):
    (tmp_path / "bad.step").write_text(spoil(box_text))
    message = rework.refuses("tessellate", "bad.step", "-o", "skin.msh")
    assert "bad.step" in message and words in message


def test_a_crash_of_the_kernel_is_a_message(rework, program, box_text, tmp_path):
    (tmp_path / "box.step").write_text(box_text)
    rework.program = shutil.copy(program, tmp_path)
    helper = tmp_path / "rework-cad"
    helper.write_text("#!/bin/sh\nulimit -c 0\nkill -SEGV $$\n")
    helper.chmod(0o755)
    message = rework.refuses("tessellate", "box.step", "-o", "skin.msh")
    assert "box.step" in message and "OpenCASCADE crashed" in message
