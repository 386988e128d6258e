"""Stress intensity factors beside closed forms. The lattice's material has no lateral strain."""

import numpy as np
from pytest import approx
from support.lattice import Lattice

STRESS, RADIUS = 10, 2
ROLLERS = "*STEP\n*STATIC\n*BOUNDARY\nX0, 1, 1\nY0, 2, 2\nZ0, 3, 3\n"
TENSION = ROLLERS + f"*DSLOAD\nSX1, P, {-STRESS}\n*END STEP\n"
DISC = 2 * STRESS * np.sqrt(RADIUS / np.pi)


def crack(rework, lattice, *flags):
    source, deck = (
        lattice.write(rework.folder / "model.inp", TENSION),
        rework.folder / "cracked.inp",
    )
    rework.json("crack", source, "-o", deck, "--quarter-points", *flags)
    return deck


def factors(report):
    """Places and factors along the front."""
    points = report["crack"]
    return np.array([p["at"] for p in points]), np.array(
        [[p["k1"], p["k2"], p["k3"]] for p in points]
    )


def test_buried_disc_under_tension_and_under_suction(rework):
    """A quarter of it. Suction on the lips is the same load as compression far away."""
    flags = ("--at=19,0,0", "--normal=1,0,0", f"--radius={RADIUS}", "--size=0.4")
    deck = crack(rework, Lattice((40, 20, 20), (4, 2, 2), 2), *flags)
    report = rework.json("solve", deck)
    assert report["crack"][-1]["along"] == approx(np.pi * RADIUS / 2, rel=0.01)
    assert abs(factors(report)[1] / DISC - [1, 0, 0]).max() < 0.02

    lips = f"CRACK_PLUS, P, {-STRESS}\nCRACK_MINUS, P, {-STRESS}"
    deck.write_text(deck.read_text().replace(f"SX1, P, {-STRESS}", lips))
    sucked = rework.json("solve", deck)
    assert abs(factors(sucked)[1] / DISC + [1, 0, 0]).max() < 0.02
    assert "K1 is negative" in sucked["warnings"][0]


def test_slanted_disc_has_all_three_modes(rework):
    """Half of it, at 45 degrees. With Poisson's ratio 0, shear acts as pressure does."""
    centre, slope = np.array([19, 19, 0]), np.array([1, -1, 0]) / np.sqrt(2)
    flags = ("--at=19,19,0", "--normal=1,1,0", f"--radius={RADIUS}", "--size=0.6")
    deck = crack(rework, Lattice((40, 40, 20), (3, 3, 2), 2), *flags)
    at, k = factors(rework.json("solve", deck))
    ahead = (at - centre) / RADIUS
    along = np.cross(ahead, np.array([1, 1, 0]) / np.sqrt(2))
    exact = DISC / 2 * np.c_[np.ones(len(at)), ahead @ slope, along @ slope]
    assert abs(k - exact).max() < 0.03 * DISC / 2
