"""info, check and convert, on a model small enough to work out by hand."""

import json
import math
import subprocess

import meshio
import pytest
from support.program import ROOT

# Two corners of unit cubes, back to back. Listing their load by number makes a hidden group.
DECK = """\
*NODE
1, 0, 0, 0
2, 1, 0, 0
3, 0, 1, 0
4, 0, 0, 1
50, 0, 0, -1
*ELEMENT, TYPE=C3D4, ELSET=BOTH
11, 1, 2, 3, 4
12, 1, 3, 2, 50
*ELSET, ELSET=CÔTÉ\\HAUT
11
*NSET, NSET=TIPS
4, 50
*SURFACE, NAME=SLOPE
11, S3
*STEP
*STATIC
*DLOAD
12, P2, 1.
*END STEP
"""


@pytest.fixture(autouse=True)
def deck(tmp_path):
    (tmp_path / "in.inp").write_text(DECK, encoding="utf-8")


def test_info(rework):
    info = rework.json("info", "in.inp")
    assert (info["format"], info["nodes"], info["cells"]) == ("inp", 5, {"tet4": 2})
    assert (info["low"], info["high"]) == ([0, 0, -1], [1, 1, 1])
    assert info["elementary_groups"] == 4
    assert info["quality"] == pytest.approx(dict.fromkeys(["worst", "mean"], math.sqrt(3) - 1))
    assert {group.pop("name"): group for group in info["groups"]} == {
        "BOTH": {"dimension": 3, "count": 2, "measure": 1 / 3},
        "CÔTÉ\\HAUT": {"dimension": 3, "count": 1, "measure": 1 / 6},
        "TIPS": {"dimension": 0, "count": 2},
        "SLOPE": {"dimension": 2, "count": 1, "measure": math.sqrt(3) / 2},
    }


def test_numbers_with_exponents_are_json(rework, tmp_path):
    deck = DECK.replace("0, 0, -1", "0, 0, -1e-10").replace("2, 1, 0, 0", "2, 1e20, 0, 0")
    (tmp_path / "in.inp").write_text(deck, encoding="utf-8")
    info = rework.json("info", "in.inp")
    assert (info["low"], info["high"]) == ([0, 0, -1e-10], [1e20, 1, 1])


def test_info_for_people(rework):
    lines = [" ".join(line.split()) for line in rework.run("info", "in.inp").stdout.splitlines()]
    assert "Elements: 2 tet4" in lines
    assert "Quality: worst 0.732, mean 0.732" in lines
    assert "SLOPE 1 face, area 0.866025" in lines


def test_check_passes(rework):
    assert rework.json("check", "in.inp")["faults"] == []


def test_check_names_the_element(rework, tmp_path):
    (tmp_path / "in.inp").write_text(DECK.replace("0, 0, -1", "0, 0, 0.5"), encoding="utf-8")
    assert "in.inp" in rework.refuses("check", "in.inp")
    assert "Inverted elements: 12\n" in rework.run("check", "in.inp").stdout
    faults = json.loads(rework.run("check", "in.inp", "--json").stdout)["faults"]
    assert [(fault["kind"], fault["count"], fault["numbers"]) for fault in faults] == [
        ("inverted", 1, [12])
    ]


def test_faults_come_before_the_verdict_in_one_pipe(program, tmp_path):
    (tmp_path / "in.inp").write_text(DECK.replace("0, 0, -1", "0, 0, 0.5"), encoding="utf-8")
    done = subprocess.run(
        [program, "check", "in.inp"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        check=False,
    )
    assert b"Inverted elements: 12\n" in done.stdout
    assert done.stdout.endswith(b"\nrework: in.inp: the mesh is invalid\n")


def test_what_the_reader_leaves_out_is_printed_once(rework, tmp_path):
    text = (ROOT / "tests/core/io/samples/tet-lz4.vtu").read_text()
    notes = '<CellData><Array type="String" Name="notes"/></CellData>'
    (tmp_path / "in.vtu").write_text(text.replace("</Piece>", notes + "</Piece>"))
    done = rework.run("convert", "in.vtu", "-o", "out.vtu", "--json")
    report = json.loads(done.stdout)
    (sentence,) = report["warnings"]
    assert report["lost"] == [sentence]
    assert done.stderr == f"rework: warning: {sentence}\n"


def test_convert_says_what_is_lost(rework):
    report = rework.json("convert", "in.inp", "-o", "out.msh")
    assert report["lost"]
    assert set(report["seconds"]) == {"read", "write"}
    stderr = rework.run("convert", "in.inp", "-o", "out.msh").stderr
    assert all(sentence in stderr for sentence in report["lost"])
    assert rework.json("convert", "in.inp", "-o", "out.inp")["lost"] == []


def test_binary_on_request_and_from_binary(rework, tmp_path):
    rework.json("convert", "in.inp", "-o", "text.msh")
    rework.json("convert", "text.msh", "-o", "binary.msh", "--binary")
    rework.json("convert", "binary.msh", "-o", "again.msh")
    for name, flag in [("text", b"0"), ("binary", b"1"), ("again", b"1")]:
        path = tmp_path / f"{name}.msh"
        assert path.read_bytes().split()[2] == flag
        assert len(meshio.gmsh.read(path).points) == 5


def test_convert_in_place(rework):
    rework.json("convert", "in.inp", "-o", "in.inp")
    assert rework.json("info", "in.inp")["cells"] == {"tet4": 2}
