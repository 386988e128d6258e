"""Sweeps of a bar under pressure on its end, whose strain energy is p² V / 2E."""

import csv
import os
import subprocess
from xml.etree import ElementTree

import pytest
from support.lattice import YOUNG, Lattice

STEP = "*STEP\n*STATIC\n*BOUNDARY\nX0, 1, 3\n*END STEP\n"
RECIPE = """rework recipe 1
input bar.inp
let length = 3.5
cut --at=$length,0,0 --normal=1,0,0
setup --group=CUT --pressure=2
"""
SVG = "{http://www.w3.org/2000/svg}"

# Runs a job's script at once, for each index of its array.
SBATCH = """#!/bin/sh
echo "$@" >>calls
for script; do :; done
indices=$(sed -n 's/^#SBATCH --array=\\([^%]*\\).*/\\1/p' "$script" | tr , ' ')
for range in ${indices:-0}; do
  for task in $(seq "${range%-*}" "${range#*-}"); do
    SLURM_ARRAY_TASK_ID=$task sh "$script" >&2 || exit
  done
done
echo "$(wc -l <calls);cluster"
"""


@pytest.fixture(autouse=True)
def bar(tmp_path):
    (tmp_path / "r.recipe").write_text(RECIPE)
    return Lattice((4, 1, 1), (4, 1, 1), 1).write(tmp_path / "bar.inp", STEP)


def table(folder):
    with (folder / "table.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def test_grid_is_solved_tabulated_and_plotted(rework, tmp_path):
    report = rework.json(
        "sweep", "r.recipe", "--vary=length=2.5:4.5:3", "--vary=pressure=-1,3", "--solve", "-o", "s"
    )
    rows = table(tmp_path / "s")
    assert [(row["length"], row["pressure"]) for row in rows] == [
        (length, pressure) for length in ("2.5", "3.5", "4.5") for pressure in ("-1", "3")
    ]
    for row, entry in zip(rows[:4], report["variants"], strict=False):
        length, pressure = entry["values"].values()
        assert float(row["energy"]) == pytest.approx(pressure**2 * length / 2 / YOUNG)
        assert float(row["max_displacement"]) == pytest.approx(abs(pressure) * length / YOUNG)
        assert float(row["measure"]) == entry["measure"] == pytest.approx(length)
    assert rework.json("solve", f"s/{rows[3]['file']}")["max_von_mises"] == pytest.approx(3)
    assert report["failed"] == 2
    assert (rows[5]["status"], rows[5]["energy"]) == ("failed", "")
    assert "Step 1" in rows[5]["message"]

    panel = ElementTree.parse(tmp_path / "s/plot.svg").find(f"{SVG}g[@id='energy']")
    heights = [-int(dot.get("cy")) for dot in panel.iter(f"{SVG}circle")]
    shares = [(height - heights[0]) / (heights[3] - heights[0]) for height in heights]
    assert shares == pytest.approx([(x - 2.5) / 29 for x in (2.5, 3.5, 22.5, 31.5)], abs=0.01)


def test_resumes_after_a_kill_and_notices_changes(rework, program, tmp_path, bar):
    words = ["sweep", "r.recipe", "--vary=length=1.3:3.7:7", "--jobs=1", "-o", "s"]
    with subprocess.Popen([program, *words], cwd=tmp_path, stderr=subprocess.PIPE) as sweep:
        assert b"variant 1: done" in sweep.stderr.readline()
        sweep.kill()
    stamp = (tmp_path / "s/variant-0001.inp").stat().st_mtime_ns
    assert rework.json(*words)["resumed"] >= 1
    assert (tmp_path / "s/variant-0001.inp").stat().st_mtime_ns == stamp
    assert [float(row["measure"]) for row in table(tmp_path / "s")] == pytest.approx(
        [1.3 + 0.4 * i for i in range(7)]
    )

    def count_pending(*more):
        rows = rework.json(*words, *more, "--collect")["variants"]
        return sum(row["status"] == "pending" for row in rows)

    (tmp_path / "s/variant-0002.inp").unlink()
    assert count_pending() == 1
    assert count_pending("--set=pressure=5") == count_pending("--solve") == 7
    Lattice((4, 2, 1), (4, 1, 1), 1).write(bar, STEP)
    assert count_pending() == 7


def test_text_stays_text(rework, tmp_path):
    (tmp_path / "r.recipe").write_text(RECIPE.split("setup")[0])
    names = ['=1+"2"', "<b>&"]
    rework.json("sweep", "r.recipe", f"--vary=name={','.join(names)}", "--format=none")
    folder = tmp_path / "r.recipe.sweep"
    assert [row["name"] for row in table(folder)] == ["'" + names[0], names[1]]
    assert set(names) <= set(ElementTree.parse(folder / "plot.svg").getroot().itertext())
    assert not list(folder.glob("variant*"))


@pytest.mark.parametrize(
    ("flag", "cause"),
    [
        ("--vary=length=1:2", "FROM:TO:COUNT"),
        ("--vary=length=1:2:0", "FROM:TO:COUNT"),
        ("--vary=girth=1:2:2", "no variable"),
        ("--vary=cut.size=-1:1:3", "positive"),
    ],
)
def test_wrong_call_makes_nothing(rework, flag, cause):
    assert cause in rework.refuses("sweep", "r.recipe", flag, status=2)


def test_slurm_scripts_do_what_is_left(rework, tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/sbatch").write_text(SBATCH)
    (tmp_path / "bin/sbatch").chmod(0o755)
    folder = tmp_path / "it's $(a) folder"
    words = ["sweep", "r.recipe", "--vary=length=1.3:3.7:4", "-o", folder.name]
    rework.json(*words, "--share=2/4")
    assert "cannot submit" in rework.run(*words, "--slurm", env={"PATH": "/nowhere"}).stderr

    path = {"PATH": f"{tmp_path}/bin:{os.environ['PATH']}"}
    report = rework.json(*words, "--slurm", "--jobs=2", "--sbatch=--time=5", env=path)
    assert (report["resumed"], report["job"], report["collecting_job"]) == (1, 1, 2)
    assert "#SBATCH --array=1,3-4%2\n" in (folder / "array.sh").read_text()
    assert (folder / "calls").read_text().splitlines() == [
        "--parsable --time=5 array.sh",
        "--parsable --dependency=afterany:1 --time=5 collect.sh",
    ]
    assert [float(row["measure"]) for row in table(folder)] == pytest.approx([1.3, 2.1, 2.9, 3.7])
