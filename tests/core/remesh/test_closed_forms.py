"""CalculiX finds on edited meshes what elasticity gives in closed form."""

import numpy as np
from pytest import approx
from support.lattice import YOUNG, Lattice, deck_nodes, printed_by_node
from support.program import calculix

STRESS = 10
TENSION = (
    "*STEP\n*STATIC\n*BOUNDARY\nX0, 1, 1\nY0, 2, 2\nZ0, 3, 3\n"
    f"*DSLOAD\nSX1, P, {-STRESS}\n*NODE PRINT, NSET=EVERY\nU\n*END STEP\n"
)


def pull(rework, lattice, *command):
    """Places and displacements of all nodes. The lattice's material has no lateral strain."""
    source = lattice.write(rework.folder / "model.inp", TENSION)
    deck = rework.folder / "edited.inp"
    rework.json(command[0], source, "-o", deck, *command[1:])
    moves, xyz = printed_by_node(calculix(deck), "displacements"), deck_nodes(deck)
    return np.array([xyz[node] for node in moves]), np.array(list(moves.values()))


def test_buried_disc_opens_as_sneddon_found(rework):
    """A quarter of the disc, between two planes of symmetry."""
    radius = 2
    crack = ("crack", "--at=19,0,0", "--normal=1,0,0", f"--radius={radius}", "--quarter-points")
    xyz, moves = pull(rework, Lattice((40, 20, 20), (8, 4, 4), 2), *crack)

    twins = {}
    for place, move in zip(xyz, moves, strict=True):
        if abs(place[0] - 19) < 1e-9 and np.hypot(*place[1:]) < 0.8 * radius:
            twins.setdefault(tuple(place), []).append(move[0])
    assert len(twins) > 20
    for (_, y, z), (first, second) in twins.items():
        exact = 8 * STRESS / (np.pi * YOUNG) * np.sqrt(radius**2 - y**2 - z**2)
        assert abs(first - second) == approx(exact, rel=0.025)


def test_hole_in_a_plate_ovalises_as_kirsch_found(rework):
    """A quarter of it. The rim is strained three times as much as the plate, and once across."""
    radius = 1
    drill = ("drill", "--at=0,0,0", "--axis=0,0,1", f"--radius={radius}")
    xyz, moves = pull(rework, Lattice((30, 30, 1), (10, 10, 1), 2), *drill)

    rim = abs(np.hypot(xyz[:, 0], xyz[:, 1]) - radius) < 1e-9
    assert rim.sum() > 20
    exact = STRESS / YOUNG * xyz[rim] * [3, -1, 0]
    assert moves[rim] == approx(exact, abs=0.03 * STRESS / YOUNG * radius)


def test_bodies_in_one_place_are_each_drilled(rework):
    """As two instances of a part that were never moved apart."""
    lattice = Lattice((12, 8, 4), (3, 2, 1), 1)
    count = len(lattice.xyz)
    lattice.xyz |= {node + count: place for node, place in lattice.xyz.items()}
    lattice.tets += [[node + count for node in tet] for tet in lattice.tets]
    source = lattice.write(rework.folder / "twice.inp", "")
    drill = ("--at=5,4.5,4", "--axis=0,0,-1", "--radius=2")
    report = rework.json("drill", source, "-o", "out.inp", *drill)
    [body] = [group for group in report["groups"] if group["name"] == "BODY"]
    assert body["before"] - body["after"] == approx(2 * np.pi * 2**2 * 4, rel=0.02)
