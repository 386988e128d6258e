"""Project files and recipes, through the command line."""

import math
import shutil
import subprocess
from pathlib import Path

import pytest
from support.lattice import Lattice
from support.program import calculix, printed_totals

SAMPLES = Path(__file__).parent / "samples"
STEP = """*AMPLITUDE, NAME=KEPT
0., 0., 1., 1.
*STEP
*STATIC
*BOUNDARY
X0, 1, 3
*DSLOAD
SZ1, P, 2.
*NODE PRINT, NSET=X0, TOTALS=ONLY
RF
*END STEP
"""
STEPS = """cut --at=3.5,0,0 --normal=1,0,0
cut --at=0,2.5,0 --normal=0,1,0 --name=FLANK
"""


def volume(rework, model):
    groups = rework.json("info", model)["groups"]
    return next(group["measure"] for group in groups if group["name"] == "BODY")


def write_recipe(folder, lines, source="in/box.inp", name="r.recipe"):
    (folder / name).write_text(f"rework recipe 1\ninput {source}\n{lines}\n")
    return name


@pytest.fixture
def box(tmp_path):
    """4 by 3 by 2, with its step in an included file that is named in another letter case."""
    (tmp_path / "in/more").mkdir(parents=True)
    (tmp_path / "in/more/step.inp").write_text(STEP)
    lattice = Lattice((4, 3, 2), (4, 3, 2), 1)
    return lattice.write(tmp_path / "in/box.inp", "*INCLUDE, INPUT=more/STEP.inp\n")


@pytest.mark.parametrize("extension", ["inp", "msh", "med", "bdf", "unv", "vtu"])
def test_reopened_project_saves_the_same_files(rework, box, tmp_path, extension):
    source = f"in/box.{extension}"
    if extension != "inp":
        rework.json("convert", box, "-o", source)
    recipe = write_recipe(tmp_path, STEPS + "group --group=FLANK --rename=SIDE", source)
    for folder in "before", "after":
        (tmp_path / folder).mkdir()
    before = rework.json("run", recipe, "-o", f"before/out.{extension}")
    rework.json("run", recipe, "-o", "p.rework")
    shutil.rmtree(tmp_path / "in")

    after = rework.json("convert", "p.rework", "-o", f"after/out.{extension}")
    assert (after["warnings"], after["lost"]) == ([], before["lost"])
    for file in (tmp_path / "before").iterdir():
        twin = tmp_path / "after" / file.name
        if file.suffix == ".med":  # HDF5 stamps the time.
            for model in file, twin:
                rework.json("convert", model, "-o", model.with_suffix(".msh"))
            assert twin.with_suffix(".msh").read_bytes() == file.with_suffix(".msh").read_bytes()
        else:
            assert twin.read_bytes() == file.read_bytes()


def test_version_1_project_opens_whole(rework, tmp_path):
    """A box of 4 by 3 by 2, drilled, defeatured, lengthened by 0.5 and merged with a unit cube."""
    project = SAMPLES / "version-1.rework"
    steps = rework.json("recipe", project)["recipe"].split("\n\n")[1].splitlines()
    assert [line.split()[0] for line in steps] == [
        *("drill", "defeature", "deform", "merge", "group", "setup")
    ]
    report = rework.json("convert", project, "-o", "out.inp")
    assert report["warnings"] == []
    assert volume(rework, "out.inp") == pytest.approx(4.5 * 3 * 2)
    assert "*AMPLITUDE, NAME=KEPT" in (tmp_path / "out.inp").read_text()
    rework.json("check", project)
    [reaction] = printed_totals(calculix(tmp_path / "out.inp"), "total force")
    assert reaction[1] == pytest.approx(-10)

    # Its own copies serve for the source and for the merged part.
    rework.json("run", project, "--set=offset=1", "-o", "longer.inp")
    assert volume(rework, "longer.inp") == pytest.approx(5 * 3 * 2)


def test_version_1_recipe_runs(rework):
    steps = rework.json("run", SAMPLES / "version-1.recipe", "-o", "out.msh")["steps"]
    assert [step["command"] for step in steps] == ["restore", "drill"]
    [wall] = [group for group in steps[1]["groups"] if group["name"] == "A $BORE"]
    assert wall["after"] == pytest.approx(2 * math.pi * 0.5 * 2, rel=0.03)
    assert 27 - volume(rework, "out.msh") == pytest.approx(
        2 * math.pi * (0.5**2 + 0.6**2), rel=0.08
    )


def test_commands_add_steps_and_the_recipe_outlives_its_files(rework, box, tmp_path):
    Lattice((1, 1, 1), (1, 1, 1), 1).write(tmp_path / "in/it's.inp", "")
    rework.json("cut", box, "-o", "p.rework", "--at=3.5,0,0", "--normal=1,0,0", "--name=R&D; $x")
    rework.json("merge", "p.rework", "in/it's.inp", "--move=1,1,2", "-o", "p.rework")
    rework.json("convert", "p.rework", "-o", "saved.inp")
    rework.json("recipe", "p.rework", "-o", "early.recipe")
    assert "input in/box.inp\n" in (tmp_path / "early.recipe").read_text()
    assert not (tmp_path / "early.recipe.files").exists()
    rework.json("run", "early.recipe", "-o", "early.inp")

    shutil.copy(tmp_path / "saved.inp", box)
    (tmp_path / "in/it's.inp").unlink()
    (tmp_path / "away").mkdir()
    rework.json("recipe", "p.rework", "-o", "away/late.recipe")
    (tmp_path / "away").rename(tmp_path / "moved")
    rework.json("run", "moved/late.recipe", "-o", "late.inp")
    for name in "early.inp", "late.inp":
        assert (tmp_path / name).read_bytes() == (tmp_path / "saved.inp").read_bytes()


@pytest.mark.usefixtures("box")
def test_settings_and_another_mesh(rework, tmp_path):
    recipe = write_recipe(tmp_path, "let a = 1.5\ncut --at=0,0,$a --normal=0,0,1\n" + STEPS)
    rework.json("run", recipe, "--set=a=1.25", "--set=2.at.x=2.5", "-o", "set.msh")
    assert volume(rework, "set.msh") == pytest.approx(2.5 * 2.5 * 1.25)
    Lattice((5, 4, 1.75), (3, 3, 2), 2).write(tmp_path / "other.inp", "")
    assert len(rework.json("run", recipe, "other.inp", "-o", "out.msh")["steps"]) == 3
    assert volume(rework, "out.msh") == pytest.approx(3.5 * 2.5 * 1.5)

    for setting, cause in [
        ("at.x=1", "1.at or 2.at or 3.at"),
        ("b=1", "no variable"),
        ("a=wide", "three numbers"),
        ("a", "NAME=VALUE"),
    ]:
        assert cause in rework.refuses("run", recipe, f"--set={setting}", "-o", "no.msh", status=2)
    assert "Step 2 (cut)" in rework.refuses("run", recipe, "--set=2.at.x=9", "-o", "no.msh")


@pytest.mark.usefixtures("box")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_recipe_as_windows_saves_it(rework, tmp_path, encoding):
    text = "Rework Recipe 1\n\nINPUT in/box.inp\n"
    text += "\tCut\t--at=3.5,0,0 \\ \n --normal=1,0,0 --name=Süd\t# x"
    (tmp_path / "r.recipe").write_text(text, encoding=encoding, newline="\r\n")
    [step] = rework.json("run", "r.recipe")["steps"]
    assert {"Süd": 6}.items() <= {g["name"]: round(g["after"], 9) for g in step["groups"]}.items()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("drill --radius=1", ":1: a recipe starts with"),
        ("rework recipe 2\nwhatever", "version 2"),
        ("rework recipe 1\n\ndril", ':3: "dril"'),
        ("rework recipe 1\ncut --at=$x,0,0", ":2: $x has no value"),
        ("rework recipe 1\ncut --name='open", ":2: a quote"),
        ("rework recipe 1\ncut --at=1, 2, 3", ':2: "2," is not'),
        ("rework recipe 1\ndrill --at=0,0,0", ":2: drill needs"),
    ],
)
def test_bad_recipe(rework, tmp_path, text, cause):
    (tmp_path / "r.recipe").write_text(text)
    assert cause in rework.refuses("run", "r.recipe", "-o", "out.inp")


def test_full_disk(program, box, tmp_path):
    """On a file system of its own."""
    (tmp_path / "disk").mkdir()
    script = """mount -t tmpfs -o size=64k none disk || exit 77
    "$0" convert "$1" -o disk/p.rework && cp disk/p.rework good.rework
    head -c 99999 /dev/zero >disk/filler
    "$0" convert disk/p.rework --order=2 -o disk/p.rework || echo refused
    rm disk/filler && cmp good.rework disk/p.rework && ls -A disk"""
    command = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, program, box]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    if done.returncode == 77 or done.stderr.startswith("unshare"):
        pytest.skip("No file system can be mounted here; test-project has a failing write")
    assert "Cannot write disk/p.rework: No space left on device" in done.stderr
    assert done.stdout.splitlines()[-2:] == ["refused", "p.rework"]
