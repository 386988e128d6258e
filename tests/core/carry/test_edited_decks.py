"""Edited decks run in CalculiX as they are, and give the reactions of the loads that were meant."""

from math import pi

import numpy as np
import pytest
from pytest import approx
from support.lattice import YOUNG, Lattice, deck_nodes, printed_by_node
from support.program import calculix, printed_totals

AREA, MOUTH = 24 * 16, pi * 3**2
THROUGH = ("drill", "--at=10.3,8.4,8", "--axis=0,0,-1", "--radius=3", "--size=1.5")
BLIND = (*THROUGH, "--depth=4")
FLOOR = "*BOUNDARY\nZ0, 1, 3\n"


def block(order):
    return Lattice((24, 16, 8), (6, 4, 2), order)


def step(cards, held="Z0"):
    output = f"*NODE PRINT, NSET={held}, TOTALS=YES\nRF\n*NODE PRINT, NSET=EVERY\nU\n"
    return f"*STEP\n*STATIC\n{cards}{output}*END STEP\n"


def heat_step(cards):
    return (
        "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nEVERY, 0\n*STEP\n*HEAT TRANSFER, STEADY STATE\n"
        f"{cards}*NODE PRINT, NSET=Z0\nRFL\n*NODE PRINT, NSET=EVERY\nNT\n*END STEP\n"
    )


class Solved:
    def __init__(self, rework, lattice, analysis, command):
        source = lattice.write(rework.folder / "model.inp", analysis)
        self.deck = rework.folder / "edited.inp"
        self.report = rework.json(command[0], source, "-o", self.deck, *command[1:])
        self.dat = calculix(self.deck)
        self.xyz = deck_nodes(self.deck)
        self.reactions = np.array(printed_totals(self.dat, "total force"))

    def reaction_moment(self):
        forces = printed_by_node(self.dat, " forces (fx")
        return sum(np.cross(self.xyz[node], force) for node, force in forces.items())

    def reported(self, member):
        return sum(np.array(condition[member]) for condition in self.report["conditions"])

    def heat_out(self):
        return -sum(printed_by_node(self.dat, " heat generation (rfl)").values())[0]


@pytest.fixture
def solve(rework):
    return lambda lattice, analysis, *command: Solved(rework, lattice, analysis, command)


def test_pressure_leaves_the_hole(solve):
    solved = solve(block(2), step(FLOOR + "*DSLOAD\nSZ1, P, 2\n"), *THROUGH)
    assert solved.reactions[0] == approx([0, 0, 2 * (AREA - MOUTH)], rel=1e-4, abs=1e-6)
    assert solved.reported("force_after") == approx(-solved.reactions[0], rel=1e-6, abs=1e-6)
    assert solved.reported("moment_after") == approx(-solved.reaction_moment(), rel=1e-5, abs=1e-2)
    assert [proposal["accepted"] for proposal in solved.report["proposals"]] == [False]


def test_pressure_follows_its_steps_into_the_hole(solve):
    """It is set, raised, left on beside another load, and cleared."""
    lattice = block(1)
    listed = "".join(f"{element}, P{side}, 5\n" for element, side, _ in lattice.faces("Z1"))
    corner = lattice.node(24, 16, 8)
    analysis = (
        step(FLOOR + "*DSLOAD\nSZ1, P, 2\n")
        + step("*DLOAD, OP=NEW\n" + listed)
        + step(f"*CLOAD\n{corner}, 3, -7\n")
        + step("*DLOAD, OP=NEW\n")
    )
    solved = solve(lattice, analysis, *BLIND, "--propagate=all")
    assert len(solved.report["proposals"]) == 1
    assert solved.reactions[:, 2] == approx([2 * AREA, 5 * AREA, 5 * AREA + 7, 7], rel=1e-6)


def test_pressure_keeps_its_amplitude_in_the_hole(solve):
    load = "*DSLOAD, AMPLITUDE=HALF\nSZ1, P, 2\n"
    analysis = "*AMPLITUDE, NAME=HALF\n0, 0.5, 1, 0.5\n" + step(FLOOR + load)
    solved = solve(block(1), analysis, *BLIND, "--propagate=1")
    assert solved.reactions[0, 2] == approx(AREA, rel=1e-6)


def test_pressure_that_varies_by_face(solve):
    """Over a round hole, a linear pressure has the value at its centre."""
    lattice = block(2)
    faces = lattice.faces("Z1")
    listed = "".join(f"{e}, P{side}, {x + 0.37 * y:.12g}\n" for e, side, (x, y, _) in faces)
    solved = solve(lattice, step(FLOOR + "*DLOAD\n" + listed), *THROUGH)
    expected = AREA * (12 + 0.37 * 8) - MOUTH * (10.3 + 0.37 * 8.4)
    assert solved.reactions[0, 2] == approx(expected, rel=2e-4)


@pytest.mark.parametrize("order", [1, 2])
def test_nodal_forces_keep_total_and_moment(solve, order):
    lattice = block(order)
    solved = solve(lattice, step(FLOOR + "*CLOAD\nZ1, 3, -10\nZ1, 1, 4\n"), *THROUGH)
    total = len(lattice.nodes("Z1")) * np.array([4, 0, -10])
    assert solved.reactions[0] == approx(-total, rel=1e-6, abs=1e-6)
    assert solved.reaction_moment() == approx(-np.cross([12, 8, 8], total), rel=1e-5)


@pytest.mark.parametrize(
    "command",
    [("remesh", "--at=24,8,4", "--radius=4", "--size=2"), ("convert", "--order=2")],
    ids=["remesh", "convert"],
)
def test_even_nodal_forces_stretch_a_bar_evenly(solve, command):
    """The patch test: any inconsistent nodal force would dent the end."""
    lattice = block(1)
    loads = dict.fromkeys(lattice.nodes("X1"), 0.0)
    for element, _, _ in lattice.faces("X1"):
        for node in loads.keys() & lattice.tets[element - 1]:
            loads[node] += 3 * 8 / 3
    listed = "".join(f"{node}, 1, {load}\n" for node, load in loads.items())
    solved = solve(lattice, step("*BOUNDARY\nX0, 1, 3\n*CLOAD\n" + listed, "X0"), *command)
    moves = printed_by_node(solved.dat, "displacements")
    assert len(moves) > len(lattice.xyz)
    for node, move in moves.items():
        assert move == approx([3 * solved.xyz[node][0] / YOUNG, 0, 0], abs=1e-7)


def test_forces_on_mid_side_nodes_alone_are_a_loaded_face(solve, rework):
    """The corners' share of an even load is zero, and is often left out."""
    lattice = block(2)
    loads = {}
    for element, _, _ in lattice.faces("X1"):
        for node in set(lattice.nodes("X1")) & set(lattice.tets[element - 1][4:]):
            loads[node] = loads.get(node, 0) + 3 * 8 / 3
    listed = "".join(f"{node}, 1, {load}\n" for node, load in loads.items())
    analysis = step("*BOUNDARY\nX0, 1, 3\n*CLOAD\n" + listed, "X0")
    solved = solve(lattice, analysis, "crack", "--at=24,7,4", "--normal=0,1,0", "--radius=3.5")
    for node, move in printed_by_node(solved.dat, "displacements").items():
        assert move == approx([3 * solved.xyz[node][0] / YOUNG, 0, 0], abs=1e-7)

    rework.json("convert", "model.inp", "-o", "same.inp")
    assert listed in (rework.folder / "same.inp").read_text()


def test_displacements_by_node_reach_new_nodes(solve):
    """A floor that is tilted node by node only turns the body."""
    lattice = block(2)
    tilt = "".join(f"{i}, 3, 3, {1e-3 * lattice.xyz[i][0]:.6g}\n" for i in lattice.nodes("Z0"))
    solved = solve(lattice, step("*BOUNDARY\nZ0, 1, 2\n" + tilt), *THROUGH)
    for node, move in printed_by_node(solved.dat, "displacements").items():
        x, _, z = solved.xyz[node]
        assert move == approx([-1e-3 * z, 0, 1e-3 * x], abs=1e-7)


def test_gravity(solve):
    solved = solve(block(2), step(FLOOR + "*DLOAD\nBODY, GRAV, 10, 1, 0, 0\n"), *BLIND)
    weight = 2 * 10 * (AREA * 8 - MOUTH * 4)
    assert solved.reported("force_after") == approx([weight, 0, 0], rel=1e-4)
    # CalculiX leaves out of the reaction the share that acts on the held nodes themselves.
    assert 0.85 * weight < -solved.reactions[0, 0] < weight


@pytest.mark.parametrize(
    ("choice", "area"), [("none", AREA - MOUTH), ("all", AREA + 2 * pi * 3 * 4)]
)
def test_heat_flux(solve, choice, area):
    lattice = block(2)
    flux = "".join(f"{element}, S{side}, 3\n" for element, side, _ in lattice.faces("Z1"))
    analysis = heat_step("*BOUNDARY\nZ0, 11, 11, 20\n*DFLUX\n" + flux)
    solved = solve(lattice, analysis, *BLIND, f"--propagate={choice}")
    assert solved.heat_out() == approx(3 * area, rel=2e-4)
    assert solved.reported("heat_after") == approx(3 * area, rel=2e-4)


def test_film_in_the_hole_and_heat_at_nodes(solve):
    """The film is weak beside conduction, so all its faces are at the floor's temperature."""
    lattice = block(2)
    film = "".join(f"{element}, F{side}, 120, 1e-3\n" for element, side, _ in lattice.faces("Z1"))
    analysis = heat_step(f"*BOUNDARY\nZ0, 11, 11, 20\n*FILM\n{film}*CFLUX\nZ1, 11, 0.1\n")
    solved = solve(lattice, analysis, *BLIND, "--propagate=all")
    expected = 1e-3 * 100 * (AREA + 2 * pi * 3 * 4) + 0.1 * len(lattice.nodes("Z1"))
    assert solved.heat_out() == approx(expected, rel=1e-3)


@pytest.mark.parametrize(("choice", "share"), [("none", 0), ("all", 1)])
def test_contact_between_lips(solve, choice, share):
    """A bar that is cracked right through bears compression only by contact."""
    analysis = step("*BOUNDARY\nX0, 1, 3\nX1, 2, 3\nX1, 1, 1, -0.024\n", "X0")
    crack = ("crack", "--at=10.5,8,4", "--normal=1,0,0", "--size=4", f"--propagate={choice}")
    solved = solve(block(1), analysis, *crack)
    assert solved.reactions[-1, 0] == approx(share * YOUNG * 1e-3 * 16 * 8, rel=0.01, abs=1e-6)


def test_pressure_opens_a_crack(solve):
    """Each half has its own clamp, which takes the pressure on its lip."""
    analysis = step("*BOUNDARY\nX0, 1, 3\nX1, 1, 3\n*DSLOAD\nSZ1, P, 2\n", "X0")
    crack = ("crack", "--at=10.5,8,4", "--normal=1,0,0", "--size=4", "--propagate=1")
    assert solve(block(2), analysis, *crack).reactions[0, 0] == approx(2 * 16 * 8, rel=1e-5)


def equation(first, second):
    return f"*EQUATION\n2\n{first}, 3, 1, {second}, 3, -1\n"


def test_equation_outlives_a_hole_beside_it(solve):
    lattice = block(1)
    near, far = lattice.node(16, 8, 8), lattice.node(24, 16, 8)
    analysis = equation(near, far) + step(FLOOR + f"*CLOAD\n{far}, 3, -9\n")
    solved = solve(lattice, analysis, *THROUGH)
    moves = printed_by_node(solved.dat, "displacements")
    assert solved.xyz[near] == approx([16, 8, 8], abs=0)
    assert moves[near][2] == approx(moves[far][2]) and moves[near][2] < 0
    assert solved.reactions[0, 2] == approx(9, rel=1e-6)


def test_equation_that_loses_a_term(rework, solve):
    lattice = block(1)
    doomed, far = lattice.node(12, 8, 8), lattice.node(24, 16, 8)
    analysis = equation(doomed, far) + step(FLOOR + f"*CLOAD\n{far}, 3, -9\n")
    source = lattice.write(rework.folder / "model.inp", analysis)
    assert str(doomed) in rework.refuses(THROUGH[0], source, "-o", "no.inp", *THROUGH[1:])

    solved = solve(lattice, analysis, *THROUGH, "--force")
    line = source.read_text().splitlines().index("*EQUATION") + 2
    assert any(f"model.inp:{line}:" in w and "dropped" in w for w in solved.report["warnings"])
    assert printed_by_node(solved.dat, "displacements")[far][2] < 0
    assert solved.reactions[0, 2] == approx(9, rel=1e-6)


def test_cut_drops_the_loads_that_it_takes(solve):
    loads = "*DSLOAD\nSZ1, P, 2\nSX1, P, 5\n*CLOAD\nX1, 2, 1\n"
    solved = solve(block(1), step(FLOOR + loads), "cut", "--at=17,0,0", "--normal=1,0,0")
    assert solved.reactions[0] == approx([0, 0, 2 * 17 * 16], abs=1e-3)
    assert sum(condition["dropped"] for condition in solved.report["conditions"]) == 2
    assert {"X1", "SX1"} == {group["name"] for group in solved.report["groups"] if group["emptied"]}


def test_loose_piece_is_named(rework):
    source = block(1).write(rework.folder / "model.inp", step("*BOUNDARY\nX0, 1, 3\n", "X0"))
    done = rework.run("crack", source, "-o", "out.inp", "--at=17,0,0", "--normal=1,0,0")
    assert done.stderr.count("without support in x, y, z") == 1


def test_pressure_on_both_faces_is_proposed_for_their_fillet(solve):
    """With it, each face's share of the reaction is that of its projection, as before."""
    load = "*DSLOAD\nSZ1, P, 2\nSX1, P, 2\n"
    fillet = ("fillet", "--edge=24,8,8", "--radius=4", "--size=2", "--propagate=all")
    solved = solve(block(1), step("*BOUNDARY\nX0, 1, 3\n" + load, held="X0"), *fillet)
    assert solved.reported("force_after")[[0, 2]] == approx([-2 * 16 * 8, -2 * AREA])
    assert solved.reactions[0, 0] == approx(2 * 16 * 8, rel=1e-5)
