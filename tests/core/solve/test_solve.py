"""The solver beside closed forms and CalculiX."""

import meshio
import numpy as np
import pytest
from pytest import approx
from support.lattice import YOUNG, Lattice, printed_by_node
from support.program import calculix
from support.solver_files import Block

ROLLERS = "*BOUNDARY\nX0, 1, 1\nY0, 2, 2\nZ0, 3, 3\n"
CLAMP = "*BOUNDARY\nX0, 1, 3\n"
PULL = "*DSLOAD\nSX1, P, -10\n"
STATIC, HEAT = "*STEP\n*STATIC\n", "*STEP\n*HEAT TRANSFER, STEADY STATE\n"
END = "*END STEP\n"
TENSION = STATIC + ROLLERS + PULL + END
COLD = "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nEVERY, 20\n"
BAR = {order: Lattice((6, 2, 2), (3, 2, 2), order) for order in (1, 2)}


def write_bar(rework, analysis, order=2, law=""):
    """Of a material that contracts and expands."""
    deck = BAR[order].write(rework.folder / "bar.inp", analysis)
    deck.write_text(
        deck.read_text().replace(f"{YOUNG}, 0.\n", f"{YOUNG}, 0.3\n{law}*EXPANSION\n1e-3\n")
    )
    return deck


def solve(rework, *words):
    """The report, and the fields by node."""
    report = rework.json("solve", *words, "-o", "results.vtu")
    mesh = meshio.read(rework.folder / "results.vtu")
    return report, mesh.point_data | {"xyz": mesh.points}


@pytest.mark.parametrize("order", [1, 2])
def test_even_tension_is_exact(rework, order):
    report, fields = solve(rework, write_bar(rework, TENSION, order))
    assert fields["displacement"] == approx(fields["xyz"] * [1, -0.3, -0.3] * 10 / YOUNG, abs=1e-12)
    assert abs(fields["stress"] - [10, 0, 0, 0, 0, 0]).max() < 1e-9
    assert report["energy"] == approx(24 * 10**2 / (2 * YOUNG))
    assert report["reaction"] == approx([-40, 0, 0], abs=1e-9)
    assert report["max_von_mises"] == approx(10)
    assert report["max_displacement_at"] == [6, 2, 2]


def test_bar_hangs_under_its_weight(rework):
    deck = BAR[2].write(
        rework.folder / "bar.inp", STATIC + CLAMP + "*DLOAD\nBODY, GRAV, 5, 1, 0, 0\n" + END
    )
    report, fields = solve(rework, deck)
    x = fields["xyz"][:, 0]
    assert fields["displacement"][:, 0] == approx(2 * 5 * (6 * x - x**2 / 2) / YOUNG, abs=1e-12)
    assert report["reaction"] == approx([-2 * 5 * 24, 0, 0], abs=1e-9)


def test_bar_that_cannot_expand_is_compressed(rework):
    warm = STATIC + ROLLERS + "X1, 1, 1\n*TEMPERATURE\nEVERY, 70\n" + END
    _, fields = solve(rework, write_bar(rework, COLD + warm))
    assert abs(fields["stress"] - [-YOUNG * 1e-3 * 50, 0, 0, 0, 0, 0]).max() < 1e-9


def test_heated_wall_with_a_film(rework):
    """The source q leaves through the film h alone: T = sink + qL/h + q(L² - x²)/2k."""
    film = "".join(f"{element}, F{side}, 15, 4\n" for element, side, _ in BAR[2].faces("X1"))
    report, fields = solve(
        rework, write_bar(rework, HEAT + "*DFLUX\nBODY, BF, 10\n*FILM\n" + film + END)
    )
    x = fields["xyz"][:, 0]
    assert fields["temperature"].ravel() == approx(15 + 60 / 4 + 10 * (36 - x**2) / 100)
    assert fields["heat_flux"][:, 0] == approx(10 * x, abs=1e-8)
    assert (report["min_temperature"], report["max_temperature"]) == approx((30, 33.6))


def equations():
    """The far end stays plane, and one corner follows two others."""
    first, *others = BAR[2].nodes("X1")
    plane = "".join(f"2\n{node}, 1, 1., {first}, 1, -1.\n" for node in others)
    return f"*EQUATION\n{plane}3\n{first}, 2, 2., {others[3]}, 3, -1., {others[-1]}, 1, 0.5\n"


TIP = BAR[2].node(6, 2, 2)
WARM_END = "*BOUNDARY\nX0, 11, 11, 120\nX1, 11, 11, 40\n*DFLUX\nSZ1, S, 300\n*CFLUX\nY1, 11, -20\n"
DECKS = {
    "all loads": STATIC + CLAMP + "Z1, 3, 3, 0.01\n*DSLOAD\nSY1, P, 3\n*CLOAD\nX1, 2, 0.2\n"
    "*DLOAD\nBODY, GRAV, 2, 0, 1, 1\nBODY, CENTRIF, 0.5, 0, 0, 0, 0, 0, 1\n",
    "temperatures": COLD + STATIC + CLAMP + "*TEMPERATURE\nY1, 90\nX1, 50\n",
    "equations": equations() + STATIC + CLAMP + f"*CLOAD\n{TIP}, 1, 5\n{TIP}, 3, 1\n",
    "loads add up": STATIC + CLAMP + f"*CLOAD\nX1, 2, 1\n{TIP}, 2, 5\n" + PULL + PULL,
    "later loads replace": STATIC + CLAMP + "*CLOAD\nX1, 2, 0.1\nX1, 3, 0.1\n" + PULL + END
    + STATIC + f"*CLOAD\n{TIP}, 2, -3\n*DSLOAD\nSX1, P, 4\n",
    "new lists": STATIC + CLAMP + "*CLOAD\nX1, 2, 1\n" + PULL + END
    + STATIC + "*BOUNDARY, OP=NEW\nY0, 1, 3\n*CLOAD, OP=NEW\nZ1, 3, 1\n",
    "heat, then statics": COLD + HEAT + WARM_END + END + STATIC + CLAMP,
    "coupled": COLD + "*STEP\n*COUPLED TEMPERATURE-DISPLACEMENT, STEADY STATE\n" + WARM_END + CLAMP,
}  # fmt: skip


@pytest.mark.parametrize("name", DECKS)
def test_displacements_are_those_of_calculix(rework, name):
    deck = write_bar(rework, DECKS[name] + "*NODE PRINT, NSET=EVERY\nU\n" + END)
    theirs = np.array(list(printed_by_node(calculix(deck), "displacements").values()))
    assert solve(rework, deck)[1]["displacement"] == approx(theirs, abs=2e-4 * abs(theirs).max())


@pytest.mark.parametrize("cards", [("NODE FILE", "EL FILE"), ("NODE OUTPUT", "ELEMENT OUTPUT")])
def test_results_of_calculix_are_read_in_text_and_binary(rework, cards):
    outputs = "*{}\nU, NT\n*{}\nS\n".format(*cards)
    deck = write_bar(
        rework, COLD + HEAT + WARM_END + outputs + END + STATIC + CLAMP + PULL + outputs + END
    )
    calculix(deck)
    ours, theirs = solve(rework, deck)[1], solve(rework, deck, "--frd=bar.frd")[1]
    for field in "displacement", "stress", "von_mises":
        assert theirs[field] == approx(ours[field], abs=2e-4 * abs(ours[field]).max())
    first = solve(rework, deck, "--frd=bar.frd", "--step=1")[1]
    assert first["temperature"] == approx(ours["temperature"], rel=1e-4)

    whole = (rework.folder / "bar.frd").read_bytes()
    (rework.folder / "cut.frd").write_bytes(whole[: whole.rindex(b"STRESS") + 1000])
    assert "ends within a block" in rework.refuses("solve", deck, "--frd=cut.frd")
    assert "no .frd file" in rework.refuses("solve", deck, "--frd=bar.inp")
    assert "another mesh" in rework.refuses("solve", write_bar(rework, "", 1), "--frd=bar.frd")


def test_steps_can_be_chosen(rework):
    deck = write_bar(rework, TENSION + STATIC + "*DSLOAD\nSX1, P, -30\n" + END)
    assert rework.json("solve", deck)["max_von_mises"] == approx(30)
    assert rework.json("solve", deck, "--step=1")["max_von_mises"] == approx(10)
    assert "no step 3" in rework.refuses("solve", deck, "--step=3", status=2)
    assert "hold no results" in rework.refuses("solve", deck, "-o", "bar.inp", status=2)


@pytest.mark.parametrize("name", ["bar.med", "bar.bdf"])
def test_other_formats_solve_alike(rework, name):
    loads = "*DSLOAD\nSY1, P, 3\n*CLOAD\nX1, 3, 0.2\n*DLOAD\nBODY, GRAV, 2, 0, 1, 1\n"
    deck = write_bar(rework, STATIC + CLAMP + loads + END)
    rework.json("convert", deck, "-o", name)
    assert rework.json("solve", name)["energy"] == approx(rework.json("solve", deck)["energy"])


def test_other_solvers_of_code_aster_are_refused(rework):
    rework.json("convert", write_bar(rework, TENSION, 1), "-o", "bar.med")
    comm = rework.folder / "bar.comm"
    linear = comm.read_text()
    line = linear[: linear.index("MECA_STATIQUE")].count("\n") + 1
    for call, asked in [
        ("STAT_NON_LINE(", "nonlinear statics;"),
        ("STAT_NON_LINE(CONTACT=DEFI_CONTACT(), ", "nonlinear statics with contact"),
        ("THER_NON_LINE(", "nonlinear conduction"),
        ("THER_LINEAIRE(ETAT_INIT=_F(VALE=20.0), ", "transient conduction"),
        ("CALC_MODES(", "natural frequencies"),
        ("DYNA_VIBRA(", "dynamics"),
    ]:
        comm.write_text(linear.replace("MECA_STATIQUE(", call))
        cause = f"bar.comm:{line}: {call.partition('(')[0]} asks for {asked}"
        assert cause in rework.refuses("solve", "bar.med")


def test_nastran_subcases_stand_alone(rework):
    """The second is warmed from the material's reference temperature, and free to expand."""
    block = Block()
    rollers = "".join(
        f"SPC1,1,{k + 1},{node + 1}\n" for k in range(3) for node in block.nodes(k, 0)
    )
    bulk = (
        block.bulk().replace("1.-5\n", "1.-5,20.\n")
        + rollers
        + "GRAV,2,,3.,0.,0.,-1.\nTEMPD,3,120.\n"
    )
    control = "SOL 101\nCEND\nSPC=1\nSUBCASE 1\nLOAD=2\nSUBCASE 2\nTEMP(LOAD)=3\nBEGIN BULK\n"
    deck = rework.folder / "block.bdf"
    deck.write_text(control + bulk + "ENDDATA\n")
    assert rework.json("solve", deck, "--step=1")["reaction"] == approx(
        [0, 0, 32 * 2 * 3], abs=1e-8
    )
    fields = solve(rework, deck)[1]
    assert fields["displacement"] == approx(fields["xyz"] * 1e-3, abs=1e-12)
    deck.write_text(control + bulk + "MATS1,1,,PLASTIC,0.,1,1,200.\nENDDATA\n")
    assert "with MATS1" in rework.refuses("solve", deck)


@pytest.mark.parametrize(
    ("analysis", "law", "cause"),
    [
        (TENSION, "*PLASTIC\n5, 0\n", "*PLASTIC asks for plasticity"),
        (TENSION, "900, 0.3, 100\n", "depends on temperature"),
        ("*CONTACT PAIR, INTERACTION=I\nSY0, SY1\n" + TENSION, "", "cannot solve contact"),
        ("*TRANSFORM, NSET=X1\n0, 1, 0, 1, 0, 0\n" + TENSION, "", "*TRANSFORM"),
        ("*ELEMENT, TYPE=SPRINGA, ELSET=S\n999, 1, 99\n" + TENSION, "", "999 (in S) is a SPRINGA"),
        (TENSION.replace("*STEP", "*STEP, NLGEOM"), "", "NLGEOM"),
        (TENSION.replace("*DSLOAD", "*DSLOAD, AMPLITUDE=A"), "", "AMPLITUDE"),
        (TENSION.replace("*STATIC", "*FREQUENCY\n3"), "", "natural frequencies"),
        ("*STEP\n*HEAT TRANSFER\n" + WARM_END + END, "", "transient"),
        (HEAT + WARM_END + "*RADIATE\n1, R1, 300, 0.5\n" + END, "", "radiation"),
        (HEAT + "*DFLUX\nBODY, BF, 1\n" + END, "", "no fixed temperature"),
        (STATIC + PULL + END, "", "(in BODY) with node 1 at (0, 0, 0) has no support"),
        (STATIC + "*BOUNDARY\nX0, 1, 2\n" + END, "", "can slide along z"),
        (STATIC + "*BOUNDARY\n1, 1, 3\n2, 1, 3\n" + END, "", "can turn about"),
        (STATIC + CLAMP + "*CLOAD\nX1, 4, 1\n" + END, "", "cannot take a moment"),
        (
            "*EQUATION\n2\n1, 1, 1., 2, 1, -1.\n" + STATIC + CLAMP + "1, 1, 1, 0.1\n" + END,
            "",
            "contradicts",
        ),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_refusals_name_their_cause(rework, analysis, law, cause):
    assert cause in rework.refuses(
        "solve", write_bar(rework, analysis, law=law), "-o", "results.vtu"
    )


def test_hinge_is_refused(rework):
    hinged = (
        "*NODE\n901, 7, 2, 2\n902, 6, 3, 2\n903, 6, 2, 3\n"
        f"*ELEMENT, TYPE=C3D4, ELSET=BODY\n901, {BAR[1].node(6, 2, 2)}, 901, 902, 903\n"
    )
    deck = write_bar(rework, hinged + STATIC + CLAMP + "*CLOAD\n901, 2, 1\n" + END, 1)
    assert "Nothing holds the model near node 90" in rework.refuses("solve", deck)
