"""Code_Aster commands beside a MED file. CalculiX judges the reading, Python the writing."""

import ast

import meshio
import numpy as np
import pytest
from support.solver_files import Block, group_counts, reactions

HEAD = """from math import sqrt
DEBUT()
giga = 10**3  # in MPa
mesh = LIRE_MAILLAGE(UNITE=20)
model = AFFE_MODELE(MAILLAGE=mesh, AFFE=_F(TOUT='OUI', PHENOMENE='MECANIQUE', MODELISATION='3D'))
steel = DEFI_MATERIAU(ELAS=_F(E=200 * giga, NU=.3), THER=_F(LAMBDA=50.))
field = AFFE_MATERIAU(MODELE=model, AFFE=_F(TOUT='OUI', MATER=(steel,)))
fixed = AFFE_CHAR_MECA(MODELE=model, DDL_IMPO=_F(GROUP_MA=('bottom',), LIAISON='ENCASTRE'))
"""
PRESSURE = "PRES_REP=_F(GROUP_MA='top', PRES=sqrt(4))"
BLIND_HOLE = ("--at=2,2,2", "--axis=0,0,-1", "--radius=0.6", "--depth=0.7")


def statics(*loads):
    return HEAD + "".join(
        f"load = AFFE_CHAR_MECA(MODELE=model, {load})\n"
        "result = MECA_STATIQUE(MODELE=model, EXCIT=(_F(CHARGE=fixed), _F(CHARGE=load)))\n"
        for load in loads
    )


@pytest.fixture
def study(tmp_path):
    def write(text, encoding="utf-8"):
        Block().write_med(tmp_path / "in.med")
        (tmp_path / "in.comm").write_bytes(text.encode(encoding))
        return "in.med"

    return write


def test_each_kind_of_load_gives_its_reaction_also_when_rewritten(rework, study):
    source = study(
        statics(
            PRESSURE,
            "FORCE_FACE=_F(GROUP_MA='top', FX=1., FY=-0.5)",
            "FORCE_NODALE=_F(GROUP_NO='corner', FY=7., FZ=3.)",
        )
    )
    expected = [(0, 0, 32), (-16, 8, 0), (0, -7, -3)]
    assert np.allclose(reactions(rework, source), expected, atol=1e-4)
    rework.json("convert", source, "-o", "other.bdf")
    assert np.allclose(reactions(rework, "other.bdf"), expected, atol=1e-4)
    rework.json("convert", "other.bdf", "-o", "again.med")
    ast.parse((rework.folder / "again.comm").read_text())
    assert np.allclose(reactions(rework, "again.med"), expected, atol=1e-4)


def test_conduction(rework, study):
    source = study(
        HEAD + "heat = AFFE_CHAR_THER(MODELE=model, TEMP_IMPO=_F(GROUP_MA='bottom', TEMP=20.),\n"
        "                      ECHANGE=_F(GROUP_MA='top', COEF_H=25., TEMP_EXT=120.))\n"
        "result = THER_LINEAIRE(MODELE=model, EXCIT=_F(CHARGE=heat))\n"
    )
    flow = 16 * 100 / (1 / 25 + 2 / 50)
    assert abs(reactions(rework, source, "RFL", "total heat")) == pytest.approx(flow, rel=1e-5)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "latin-1", "utf-16"])
def test_as_editors_save_it(rework, study, encoding):
    source = study(("# pièce\n\n" + statics(PRESSURE)).replace("\n", "\r\n"), encoding)
    assert np.allclose(reactions(rework, source), [(0, 0, 32)], atol=1e-4)


def test_nothing_is_run_and_what_is_not_understood_has_its_line(rework, study, tmp_path):
    source = study(
        statics("PRES_REP=_F(GROUP_MA='top', PRES=p), LIAISON_UNIF=_F(GROUP_NO='corner')")
        + "open('proof', 'w').write('ran')\nfor i in range(3):\n    x = i\n"
        + "more = AFFE_CHAR_MECA(MODELE=model, PRES_REP=_F(GROUP_MA='lid', PRES=1.))\n"
    )
    warnings = rework.run("info", source).stderr
    for expected in (
        "in.comm:9: PRES of PRES_REP is not understood",
        "in.comm:9: LIAISON_UNIF is not understood",
        "in.comm:11: this statement is not understood",
        "in.comm:12: the 'for' block is not run",
        "in.comm:14: no step that is understood uses this load",
    ):
        assert expected in warnings
    assert not (tmp_path / "proof").exists()


def test_an_accepted_proposal_goes_into_a_fragment(rework, study, tmp_path):
    text = statics(PRESSURE)
    rework.json("drill", study(text), *BLIND_HOLE, "--propagate=all", "-o", "in.med")
    assert (tmp_path / "in.comm").read_text() == text
    fragment = (tmp_path / "in.changes.comm").read_text()
    (assignment,) = ast.parse(fragment).body
    assert ("HOLE", 2) in group_counts(rework, "in.med")
    assert "in.changes.comm is not read" in rework.run("info", "in.med").stderr

    # Done as the fragment says, the hole's floor bears what the top has lost.
    name = assignment.targets[0].id
    assert f"Add _F(CHARGE={name}) to EXCIT in result" in fragment
    merged = text.replace("result =", fragment + "result =")
    (tmp_path / "in.comm").write_text(merged.replace("EXCIT=(", f"EXCIT=(_F(CHARGE={name}), "))
    assert np.allclose(reactions(rework, "in.med"), [(0, 0, 32)], atol=1e-3)

    rework.json("convert", "in.med", "-o", "in.med")
    assert (tmp_path / "in.changes.comm").read_text() == fragment


def test_redistributed_forces_replace_their_clause(rework, study, tmp_path):
    source = study(statics("FORCE_NODALE=_F(GROUP_NO='top', FZ=2.)"))
    rework.json("drill", source, *BLIND_HOLE, "-o", "out.med")
    assert (tmp_path / "out.comm").read_text() == (tmp_path / "in.comm").read_text()
    fragment = (tmp_path / "out.changes.comm").read_text()
    assert "Take out the FORCE_NODALE on line 9" in fragment
    counts = group_counts(rework, "out.med")
    clauses = [
        {word.arg: ast.literal_eval(word.value) for word in node.keywords}
        for node in ast.walk(ast.parse(fragment))
        if isinstance(node, ast.Call) and node.func.id == "_F"
    ]
    assert sum(c["FZ"] * counts[c["GROUP_NO"], 0] for c in clauses) == pytest.approx(2 * 25)


def test_a_users_file_under_the_new_name_is_never_overwritten(rework, study, tmp_path):
    for name in ("out.comm", "out.changes.comm"):
        (tmp_path / name).write_text("# mine\n")
    report = rework.run(
        "drill", study(statics(PRESSURE)), *BLIND_HOLE, "--propagate=all", "-o", "out.med"
    )
    assert "out.comm is left as it is" in report.stderr
    assert (
        (tmp_path / "out.comm").read_text()
        == (tmp_path / "out.changes.comm").read_text()
        == "# mine\n"
    )
    assert "PRES_REP" in (tmp_path / "out.changes-2.comm").read_text()


def test_names_stay_text(rework, tmp_path):
    name = "it's\\'); import os #"
    (tmp_path / "in.bdf").write_text(
        Block().bulk().replace("PSOLID", f"$REWORK NAME {name}\nPSOLID")
    )
    rework.json("convert", "in.bdf", "-o", "out.med")
    tree = ast.parse((tmp_path / "out.comm").read_text())
    assert name in [node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)]
    assert "no group" not in rework.run("info", "out.med").stderr


def test_a_study_that_is_set_up_in_steps_stays_one_file(rework, tmp_path):
    Block().write_med(tmp_path / "in.med")
    for flags in (
        ("--material=steel", "--young=2e5", "--poisson=0.3"),
        ("--group=bottom", "--hold=x,y,z"),
        ("--group=top", "--pressure=2"),
    ):
        rework.json("setup", "in.med", *flags, "-o", "in.med")
    assert [path.name for path in tmp_path.glob("*.comm")] == ["in.comm"]
    assert np.allclose(reactions(rework, "in.med"), [(0, 0, 32)], atol=1e-4)


@pytest.mark.parametrize(
    "link",
    [
        "AFFE_CHAR_MECA(MODELE=model, LIAISON_MAIL=_F(GROUP_MA_MAIT='body', GROUP_MA_ESCL='sole'))",
        "DEFI_CONTACT(MODELE=model, ZONE=_F(GROUP_MA_MAIT='top', GROUP_MA_ESCL='sole'))",
    ],
    ids=["tie", "contact"],
)
def test_a_second_block_rests_on_the_first(rework, tmp_path, link):
    Block().write_med(tmp_path / "in.med")
    low = meshio.med.read(str(tmp_path / "in.med"))
    stack = meshio.Mesh(
        np.vstack([low.points, low.points + (0, 0, 2)]),
        [(c.type, np.vstack([c.data, c.data + len(low.points)])) for c in low.cells],
        cell_data={"cell_tags": [np.hstack([t, t - 4]) for t in low.cell_data["cell_tags"]]},
    )
    stack.cell_tags = low.cell_tags | {-5: ["lid"], -6: ["sole"], -7: ["upper"], -8: ["upper"]}
    meshio.med.write(str(tmp_path / "in.med"), stack)
    use = "CONTACT=link, EXCIT=(" if "CONTACT" in link else "EXCIT=(_F(CHARGE=link), "
    text = statics("DDL_IMPO=_F(GROUP_MA='lid', DX=0., DY=0., DZ=-4e-4)").replace("NU=.3", "NU=0.")
    text = text.replace("result =", f"link = {link}\nresult =").replace("EXCIT=(", use)
    (tmp_path / "in.comm").write_text(text)
    assert reactions(rework, "in.med")[-1, 2] == pytest.approx(2e5 * 1e-4 * 16, rel=0.02)
