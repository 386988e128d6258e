"""A bare mesh from Gmsh is set up by commands, and then runs in CalculiX."""

import re
from html.parser import HTMLParser

import gmsh
import numpy as np
import pytest
from pytest import approx
from support.lattice import deck_nodes, printed_by_node
from support.program import SAMPLE, calculix

STEEL = ("--material=Steel", "--young=1000", "--poisson=0", "--density=2", "--conductivity=5")
MARKUP = "<script>&amp;"


@pytest.fixture(scope="module")
def bar(tmp_path_factory):
    """10 by 2 by 2 along x. Half of END points into the material."""
    path = tmp_path_factory.mktemp("setup") / "bar.msh"
    gmsh.initialize(readConfigFiles=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.model.occ.addBox(0, 0, 0, 10, 2, 2)
        gmsh.model.occ.synchronize()
        for dimension, tag, name in [(3, 1, "BAR"), (2, 1, "ROOT"), (2, 2, "END"), (2, 3, MARKUP)]:
            gmsh.model.addPhysicalGroup(dimension, [tag], tag)
            gmsh.model.setPhysicalName(dimension, tag, name)
        gmsh.option.setNumber("Mesh.MeshSizeMax", 2)
        gmsh.option.setNumber("Mesh.ElementOrder", 2)
        gmsh.model.mesh.generate(3)
        gmsh.option.setNumber("Mesh.MshFileVersion", 2.2)
        gmsh.write(str(path))
    finally:
        gmsh.finalize()
    # The rows of END's six-node triangles with an even number.
    row = r"(?m)^(\d*[02468] 9 2 2 2 \d+)" + r"( \d+)" * 5
    text, n_turned = re.subn(row, r"\1\3\2\6\5\4", path.read_text())
    assert n_turned > 0
    path.write_text(text)
    return path


def set_up(rework, mesh, *calls):
    deck = rework.folder / "bar.inp"
    for i, flags in enumerate(calls):
        rework.json("setup", deck if i > 0 else mesh, "-o", deck, *flags)
    return deck


def solve(deck, variable, title):
    """Each node's x, and the result there."""
    xyz = deck_nodes(deck)
    nodes = "*NSET, NSET=PRINTED\n" + "".join(f"{node}\n" for node in xyz)
    text = deck.read_text().replace("*STEP", nodes + "*STEP", 1)
    deck.write_text(text.replace("*END STEP", f"*NODE PRINT, NSET=PRINTED\n{variable}\n*END STEP"))
    results = printed_by_node(calculix(deck), title)
    return np.array([(xyz[node][0], values[0]) for node, values in results.items()]).T


@pytest.mark.parametrize(
    ("load", "stretch"),
    [
        (("--group=END", "--pressure=3"), lambda x: -3 * x / 1000),
        (("--group=end", "--total-force=20,0,0"), lambda x: 5 * x / 1000),
        (("--gravity=4,0,0",), lambda x: 8 * (10 * x - x * x / 2) / 1000),
    ],
    ids=["pressure", "force", "gravity"],
)
def test_statics(rework, bar, load, stretch):
    # Only the first call sees the faces as Gmsh turned them.
    calls = [load, STEEL] if load[0].startswith("--group") else [STEEL, load]
    deck = set_up(rework, bar, *calls, ("--group=ROOT", "--hold=x,y,z"))
    x, moves = solve(deck, "U", "displacements")
    assert moves == approx(stretch(x), abs=1e-6)


@pytest.mark.parametrize(
    ("heat", "temperature"),
    [
        (("--group=END", "--flux=10"), lambda x: 20 + 2 * x),
        (("--group=END", "--film=0.5", "--sink=120"), lambda x: 20 + 5 * x),
        (("--body-heat=10",), lambda x: 20 + 2 * (10 * x - x * x / 2)),
    ],
    ids=["flux", "film", "body"],
)
def test_heat(rework, bar, heat, temperature):
    deck = set_up(rework, bar, STEEL, ("--group=ROOT", "--temperature=20"), heat)
    x, temperatures = solve(deck, "NT", "temperatures")
    assert temperatures == approx(temperature(x), abs=1e-3)


def test_removal(rework, bar):
    loads = [("--group=END", "--pressure=3"), ("--group=END", "--total-force=20,0,0")]
    deck = set_up(rework, bar, STEEL, ("--group=ROOT", "--hold=x,y,z"), *loads)
    listed = rework.json("info", deck)["conditions"]
    (pressure,) = [entry["id"] for entry in listed if entry["text"].startswith("Pressure 3")]
    x, moves = solve(set_up(rework, deck, [f"--remove={pressure}"]), "U", "displacements")
    assert moves == approx(5 * x / 1000, abs=1e-6)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ((), "something to do"),
        (("--pressure=1", "--flux=1"), "one thing at a time"),
        (("--pressure=1,5", "--group=END"), "must be a number"),
        (("--pressure=1", "--group=TIP"), "no group TIP"),
        (("--hold=x,w", "--group=END"), "x,y,z,rx,ry,rz"),
        (("--film=1", "--group=END"), "--sink"),
        (("--material=M", "--young=-1", "--poisson=0"), "positive"),
        (("--material=M", "--young=1"), "go together"),
        (("--remove=1",), "no condition 1"),
        (("--remove=1.5",), "number"),
        (("--flux=1", "--group=END", "--report=bar.inp"), ".html"),
    ],
)
def test_wrong_calls(rework, bar, flags, cause):
    assert cause in rework.refuses("setup", bar, "-o", "bar.inp", *flags, status=2)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.texts = [], set(), []
        self.feed(path.read_text())

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes.update(attrs)

    def handle_data(self, data):
        self.texts.append(data)


def test_page_keeps_names_as_text(rework, bar):
    rework.json("setup", bar, "-o", "a.inp", f"--group={MARKUP}", "--pressure=3", "--report=a.html")
    page = Page(rework.folder / "a.html")
    assert "script" not in page.tags
    assert {f"Pressure 3 on {MARKUP}", "(0, 60, 0)"} <= set(page.texts)


def test_page_draws_the_zone(rework):
    drill = ("--at=45,0,12", "--axis=0,0,-1", "--radius=5", "--report=hole.html")
    rework.json("drill", SAMPLE, "-o", "hole.inp", *drill)
    page = Page(rework.folder / "hole.html")
    assert page.tags.count("svg") == 2 and page.tags.count("polygon") > 100
    assert not {name for name, _ in page.attributes} & {"src", "href"}
    assert "HOLE" in page.texts


def test_refusal_leaves_no_page(rework, bar):
    flags = ("--group=END", "--pressure=3")
    rework.refuses("setup", bar, "-o", "missing/a.inp", *flags, "--report=a.html")
    rework.refuses("setup", bar, "-o", "a.inp", *flags, "--report=missing/a.html")
