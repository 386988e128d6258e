"""Mid-surfaces against their dimensions, and CalculiX on them against closed forms and solids."""

from collections import Counter, defaultdict

import numpy as np
import pytest
from support.bricks import Bricks, statics
from support.lattice import deck_nodes, printed_by_node
from support.program import calculix, printed_totals

POSES = pytest.mark.parametrize("seed", [0, 1])
TEE = [(0, 60, 56, 60, 0, 500), (28, 32, 0, 56, 0, 500)]
I_BEAM = [(0, 60, 0, 4, 0, 1000), (0, 60, 96, 100, 0, 1000), (28.5, 31.5, 0, 100, 0, 1000)]
PLATE = [(0, 100, 0, 40, 0, 2)]
FIN = [(-40, 0, 0, 40, 0, 40), (0, 100, 0, 40, 19, 21)]
TONNES_A_KILOGRAM = 1e-3


def near(value, share=1e-3):
    return pytest.approx(value, rel=share)


def plane(axis, level):
    return lambda *xyz: np.isclose(xyz[axis], level)


class Result:
    """The report, and the deck as read here, in the axes of the solid."""

    def __init__(self, rework, solid, *flags, analysis="", **regions):
        self.source = solid.write(rework.folder / "solid.inp", analysis, **regions)
        self.deck = rework.folder / "ideal.inp"
        self.report = rework.json("idealize", self.source, "-o", self.deck, *flags)
        self.parts = self.report["parts"]
        self.kinds = sorted(part["kind"] for part in self.parts)
        self.contacts = {interface["kind"] for interface in self.report["interfaces"]}
        self.xyz = {i: solid.back(p) for i, p in deck_nodes(self.deck).items()}
        self.triangles = []
        for card in self.deck.read_text().split("\n*"):
            if card.startswith("ELEMENT") and "TYPE=S" in card:
                rows = card.splitlines()[1:]
                self.triangles += [tuple(map(int, row.split(",")[1:4])) for row in rows]

    def points(self):
        return np.array(list(self.xyz.values()))

    def area(self):
        p = np.array([[self.xyz[i] for i in corners] for corners in self.triangles])
        return np.linalg.norm(np.cross(p[:, 1] - p[:, 0], p[:, 2] - p[:, 0]), axis=1).sum() / 2

    def edge_lengths(self):
        """By the number of triangles on an edge."""
        uses = Counter(frozenset((t[i - 1], t[i])) for t in self.triangles for i in range(3))
        lengths = defaultdict(float)
        for (a, b), count in uses.items():
            lengths[count] += np.linalg.norm(self.xyz[a] - self.xyz[b])
        return lengths

    def kilograms(self, when):
        return self.report[when]["mass"] / TONNES_A_KILOGRAM

    def totals(self, when):
        conditions = self.report["conditions"]
        return [
            np.sum([c[f"{what}_{when}"] for c in conditions], axis=0)
            for what in ("force", "moment")
        ]

    def assert_balanced(self):
        for before, after in zip(self.totals("before"), self.totals("after"), strict=True):
            assert np.linalg.norm(after - before) <= 1e-6 * np.linalg.norm(before)


def mean_displacement(deck):
    return np.mean(list(printed_by_node(calculix(deck), "displacements").values()), axis=0)


def cantilever(load):
    return statics(f"*BOUNDARY\nROOT, 1, 3\n{load}\n*NODE PRINT, NSET=TIP\nU")


def tip_force(solid, is_loaded, total):
    """Cards for equal forces on the nodes of TIP, given in the solid's axes."""
    each = np.asarray(total) @ solid.turn / is_loaded(*solid.points.T).sum()
    return "*CLOAD\n" + "\n".join(f"TIP, {i + 1}, {value:.12g}" for i, value in enumerate(each))


@POSES
def test_angle(rework, seed):
    solid = Bricks([(0, 60, 0, 4, 0, 500), (0, 4, 0, 40, 0, 500)], (20, 20, 50), seed)
    result = Result(rework, solid, "--size=25")
    assert [part["thickness"] for part in result.parts] == near([4, 4])
    assert sorted(part["area"] / 500 for part in result.parts) == near([38, 58])
    assert result.area() == near(48000)
    assert result.kilograms("before") == near(1.5072)
    assert result.kilograms("after") == near(1.5072)
    assert abs(result.points()[:, :2] - 2).min(axis=1).max() < 1e-6
    assert result.edge_lengths()[1] == near(2 * (500 + 96))
    assert result.report["interfaces"][0]["length"] == near(500)
    assert sorted(result.report["constructions"]) == [[0, 1], [1, 0]]


@POSES
def test_tee_keeps_a_pressure(rework, seed):
    def web(x, y, z):
        return np.isclose(x, 28) & (y < 56.001)

    load = statics("*DSLOAD\nSWEB, P, 0.1")
    result = Result(rework, Bricks(TEE, (20, 20, 50), seed), "--size=25", analysis=load, WEB=web)
    assert result.area() == near(59000)
    assert (result.kilograms("before"), result.kilograms("after")) == near((1.8212, 1.8526))
    assert result.edge_lengths()[3] == near(500)
    assert np.linalg.norm(result.totals("after")[0]) == near(2800, 1e-6)
    result.assert_balanced()


def test_i_beam_bends_as_timoshenko_says(rework):
    def web_end(x, y, z):
        return np.isclose(z, 1000) & (abs(x - 30) < 2)

    solid = Bricks(I_BEAM, (30, 50, 63), seed=1, order=2)
    load = cantilever(tip_force(solid, web_end, (0, 1000, 0)))
    result = Result(rework, solid, "--size=50", analysis=load, ROOT=plane(2, 0), TIP=web_end)
    assert result.area() == near(216000)
    assert (result.kilograms("before"), result.kilograms("after")) == near((5.935, 6.029))
    result.assert_balanced()
    shells, tetrahedra = (
        mean_displacement(d) @ solid.turn[1] for d in (result.deck, result.source)
    )
    assert shells == near(1.238, 0.03)
    assert tetrahedra == near(1.263, 0.03)
    assert shells == near(tetrahedra, 0.04)


@pytest.mark.parametrize("boxes", [I_BEAM, FIN])
def test_six_rigid_modes(rework, boxes):
    modes = "*STEP\n*FREQUENCY\n8\n*END STEP\n"
    result = Result(rework, Bricks(boxes, (40, 50, 200)), "--size=80", analysis=modes)
    rows = calculix(result.deck).split("(RAD/TIME)")[2].split("\n\n")[1].splitlines()
    eigenvalues = sorted(abs(float(row.split()[1])) for row in rows)
    assert eigenvalues[5] < 1e-5 * eigenvalues[6]


@POSES
def test_ribbed_plate(rework, seed):
    boxes = [(0, 200, 0, 120, 0, 3), (99, 101, 0, 120, 0, 33), (0, 200, 59, 61, 0, 33)]
    result = Result(rework, Bricks(boxes, 25, seed), "--size=15")
    assert sorted(part["thickness"] for part in result.parts) == near([2, 2, 2, 2, 3])
    assert result.area() == near(34080)
    assert sum(part["volume"] for part in result.parts) == near(92160)
    assert result.report["before"]["mass"] == near(91080 * 7.85e-9)
    lengths = result.edge_lengths()
    assert (lengths[3], lengths[4]) == near((320, 31.5))
    assert (np.linalg.norm(result.points() - (100, 60, 1.5), axis=1) < 1e-6).sum() == 1
    steps = zip(result.report["constructions"][0], result.parts, strict=True)
    assert all(step == (part["thickness"] < 2.5) for step, part in steps)


@POSES
def test_step(rework, seed):
    solid = Bricks([(0, 100, 0, 50, 0, 2), (100, 150, 0, 50, 0, 4)], 20, seed)
    result = Result(rework, solid, "--size=12")
    thin, thick = sorted(result.parts, key=lambda part: part["thickness"])
    assert result.points()[:, 2] == near(4 / 3)
    assert (abs(thin["offset"]), abs(thick["offset"])) == near((1 / 3, 2 / 3))
    assert thin["volume"] + thick["volume"] == near(20000)
    before, after = result.report["before"], result.report["after"]
    assert after["centroid"] == pytest.approx(before["centroid"], abs=1e-4)
    assert after["inertia"] == pytest.approx(before["inertia"], abs=1e-5 * max(before["inertia"]))
    assert result.contacts == {"rim on rim, parallel"}


@POSES
def test_tube_has_the_hoop_stress(rework, seed):
    def roll(points):
        radius, turn, z = points.T
        return np.c_[radius * np.cos(turn * np.pi / 32), radius * np.sin(turn * np.pi / 32), z]

    def bore(x, y, z):
        return np.isclose(np.hypot(x, y), 48)

    solid = Bricks([(48, 50, 0, 64, 0, 200)], (2, 1, 25), seed, bend=roll)
    held = "*BOUNDARY\nEND, 3, 3\nSIDE, 2, 2\nTOP, 1, 1\n" * (seed == 0)
    result = Result(
        rework,
        solid,
        "--size=24",
        "--order=2",
        analysis=statics(f"{held}*DSLOAD\nSBORE, P, 1\n*NODE PRINT, NSET=EVERY\nU"),
        BORE=bore,
        END=plane(2, 0),
        SIDE=lambda x, y, z: (abs(x) > 49.99) & (z == 0),
        TOP=lambda x, y, z: (y > 49.99) & (z == 0),
    )
    [wall] = result.parts
    assert (wall["thickness"], wall["area"]) == near((2, 61575))
    assert np.hypot(*result.points()[:, :2].T) == near(49, 1e-6)
    if held:
        moves = printed_by_node(calculix(result.deck), "displacements")
        growth = np.mean([moves[i][:2] @ p[:2] / 49 for i, p in result.xyz.items()])
        assert 210000 * growth / 49 == near(24.0, 0.005)


@POSES
@pytest.mark.parametrize(
    ("sides", "flags", "kind", "words"),
    [
        ((100, 100, 2), [], "shell", "50 times as wide"),
        ((100, 20, 4), [], "shell", "stout"),
        ((100, 20, 4), ["--ratio=10"], "solid", "a ratio of 5, not above 10"),
        ((200, 10, 10), [], "beam", "20 times as long"),
        ((40, 40, 40), [], "solid", "a ratio of 1"),
    ],
)
def test_classes(rework, seed, sides, flags, kind, words):
    solid = Bricks([(0, sides[0], 0, sides[1], 0, sides[2])], 25, seed)
    result = Result(rework, solid, "--size=20", *flags)
    [part] = result.parts
    assert part["kind"] == kind
    assert words in part["reason"]
    assert part["volume"] == near(np.prod(sides))
    assert ("Nothing is thin" in str(result.report.get("warnings"))) == (kind == "solid")


def test_fin_on_a_cube(rework):
    grading = [(-4, 0, 0, 40, 16, 24), (-1, 4, 0, 40, 19, 21)]
    solid = Bricks(FIN + grading, (20, 14, 20), seed=1, order=2)
    load = cantilever(tip_force(solid, plane(0, 100), (0, 0, 10)))
    result = Result(
        rework, solid, "--size=14", analysis=load, ROOT=plane(0, -40), TIP=plane(0, 100)
    )
    assert result.kinds == ["shell", "solid"]
    assert result.kilograms("after") == near(result.kilograms("before"))
    mixed, whole = (mean_displacement(d) @ solid.turn[2] for d in (result.deck, result.source))
    assert mixed == near(whole, 0.05)


def test_beam_on_a_block(rework):
    solid = Bricks([(-20, 0, 0, 20, 0, 20), (0, 200, 6, 14, 8, 12)], 25, seed=1)
    load = cantilever(tip_force(solid, plane(0, 200), (0, 1, 1)))
    regions = {"ROOT": plane(0, -20), "TIP": plane(0, 200)}
    result = Result(rework, solid, "--size=20", "--order=2", analysis=load, **regions)
    assert result.kinds == ["beam", "solid"]
    inertias = np.array([4 * 8**3, 8 * 4**3]) / 12
    assert result.parts[0]["inertias"] == near(inertias)
    assert solid.turn[1:] @ mean_displacement(result.deck) == near(200**3 / 630000 / inertias, 0.04)


def test_lap_has_its_offsets(rework):
    """A pull on a lap bends it, by its lever of one thickness."""
    solid = Bricks([(0, 60, 0, 16, 0, 2), (40, 100, 0, 16, 2, 4)], (7, 16, 2), order=2)
    load = cantilever(tip_force(solid, plane(0, 100), (100, 0, 0)))
    result = Result(rework, solid, "--size=8", analysis=load, ROOT=plane(0, 0), TIP=plane(0, 100))
    assert result.contacts == {"skin on skin"}
    assert mean_displacement(result.deck)[2] == near(mean_displacement(result.source)[2], 0.04)


def test_crossed_plates_are_joined_by_a_solid(rework):
    result = Result(
        rework, Bricks([(0, 50, 0, 40, 19, 21), (50, 99, 19, 21, 0, 40)], 10), "--size=10"
    )
    assert result.kinds == ["shell", "shell", "solid"]
    assert result.contacts == {"rim on rim, crossed"}


def test_a_stair_of_walls_stays_in_its_material(rework):
    boxes = [(30 * i, 30 * i + 40, 0, 30, 2 * i, 2 * i + 2) for i in range(4)]
    points = Result(rework, Bricks(boxes, 15), "--size=10").points()
    low, high = np.reshape(boxes, (-1, 3, 2)).T
    assert (
        ((points[..., None] > low - 0.05) & (points[..., None] < high + 0.05)).all(1).any(1).all()
    )


def test_a_spacer_between_walls_is_not_dropped(rework):
    boxes = [
        (0, 99, 0, 2, 0, 30),
        (0, 99, 4, 6, 0, 30),
        (0, 20, 0, 6, 0, 30),
        (80, 82, 0, 6, 14, 16),
    ]
    solid = Bricks(boxes, 10)
    result = Result(rework, solid, "--size=10", f"--solid={solid.flag(10, 0, 15)}")
    assert (abs(result.points() - (81, 3, 15)) < (3, 1.5, 3)).all(axis=1).any()


def test_rulings(rework):
    solid = Bricks(I_BEAM, (30, 50, 200), seed=1)
    beam = Result(rework, solid, "--size=100", f"--beam={solid.flag(10, 100, 500)}")
    assert beam.kinds == ["beam"]
    assert beam.parts[0]["inertias"][0] == near((60 * 100**3 - 57 * 92**3) / 12)
    assert beam.report["after"]["inertia"] == near(beam.report["before"]["inertia"])
    solid = Bricks([(0, 30, 0, 30, 0, 12)], 15)
    assert Result(rework, solid, "--size=15", "--shell=15,15,12").kinds == ["shell"]
    assert Result(rework, Bricks(PLATE, 50), "--size=15", "--solid=15,0,1").kinds == ["solid"]


def test_loads_on_skins_rims_and_nodes(rework):
    cards = """*BOUNDARY
ROOT, 1, 3
*DSLOAD
SPAD, P, 0.5
SRIM, P, 2
*CLOAD
POINT, 1, 70
*DLOAD
BODY, GRAV, 1e6, 0, 0, -1
*NODE PRINT, NSET=ROOT, TOTALS=ONLY
RF"""
    result = Result(
        rework,
        Bricks([*PLATE, (50, 70, 10, 30, 0, 2)], 10),
        "--size=7",
        analysis=statics(cards),
        ROOT=plane(0, 0),
        RIM=lambda x, y, z: np.isclose(y, 40) & (x >= 50),
        PAD=lambda x, y, z: (z == 2) & (abs(x - 60) < 11) & (abs(y - 20) < 11),
        POINT=lambda x, y, z: (x == 100) & (y == 10) & (z == 2),
    )
    result.assert_balanced()
    groups = {group["name"]: group["after"] for group in result.report["groups"]}
    assert [groups[name] for name in ("SPAD", "SRIM", "POINT")] == near([400, 50, 1])
    [reaction] = printed_totals(calculix(result.deck), "total force")
    assert reaction == near([-70, 200, 200 + 62.8], 0.02)


def test_keep_mass(rework):
    result = Result(rework, Bricks(TEE, (30, 30, 250)), "--size=60", "--keep-mass")
    assert result.kilograms("after") == near(1.8212, 1e-6)
    assert "MATERIAL=STEEL_SHELL" in result.deck.read_text()


def test_result_is_an_ordinary_model(rework):
    result = Result(rework, Bricks(FIN, 20), "--size=10")
    drill = ["--at=50,20,20", "--axis=0,0,1", "--radius=8"]
    holed = rework.json("drill", result.deck, "-o", "holed.inp", *drill)
    [shell] = (group for group in holed["groups"] if group["name"] == "SHELL_1")
    assert shell["before"] - shell["after"] == near(np.pi * 64, 0.02)
    disc = ["--at=50,20,20", "--normal=1,0,0", "--radius=8"]
    cracked = rework.json("crack", result.deck, "-o", "cracked.inp", *disc)
    [lip] = (group for group in cracked["groups"] if group["name"] == "CRACK_PLUS")
    assert lip["after"] == near(16, 0.02)
    rib = ["--at=50,20,20", "--axis=0,0,1", "--along=1,0,0", "--length=30", "--height=8"]
    ribbed = rework.json("rib", result.deck, "-o", "ribbed.inp", *rib, "--thickness=2")
    [seam] = (group for group in ribbed["groups"] if group["name"] == "RIB_SEAM")
    assert seam["after"] == near(30, 1e-6)
    for name in ("mixed.msh", "mixed.vtu", "mixed.bdf"):
        rework.json("idealize", result.source, "-o", name, "--size=10")
        assert rework.json("info", name)["cells"]["tri3"] == len(result.triangles)


def test_refusals(rework):
    Bricks(FIN, 50).write(rework.folder / "fin.inp")
    words = ["idealize", "fin.inp", "-o", "out.inp", "--size=10"]
    assert "at least 1" in rework.refuses(*words, "--ratio=0.5", status=2)
    Result(rework, Bricks(PLATE, 50), "--size=20")
    assert "no solid" in rework.refuses("idealize", "ideal.inp", *words[2:])
