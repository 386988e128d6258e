"""The sample is what its script describes, and runs."""

import math
import shutil
import subprocess
import sys

import pytest
from support.program import SAMPLE, calculix, printed_totals

BACK_AREA = 60 * 33 + math.pi * (30**2 / 2 - 13**2)


def assert_support_bears_the_pressure(deck):
    [reaction] = printed_totals(calculix(deck), "total force")
    assert reaction == pytest.approx([-2 * BACK_AREA, 0, 0], abs=1)


def test_runs_in_calculix(tmp_path):
    shutil.copy(SAMPLE, tmp_path)
    assert_support_bears_the_pressure(tmp_path / SAMPLE.name)


def test_script_makes_it(tmp_path):
    script = shutil.copy(SAMPLE.with_name("make_bracket.py"), tmp_path)
    subprocess.run([sys.executable, script], check=True)
    assert_support_bears_the_pressure(tmp_path / SAMPLE.name)


def test_is_small_and_valid(rework):
    assert SAMPLE.stat().st_size < 400_000
    assert rework.json("check", SAMPLE) | {"seconds": 0} == {
        "faults": [],
        "warnings": [],
        "seconds": 0,
    }


def test_groups_have_their_true_sizes(rework):
    sizes = {group["name"]: group.get("measure") for group in rework.json("info", SAMPLE)["groups"]}
    assert sizes["BASE"] + sizes["LUG"] == pytest.approx(sizes["BRACKET"])
    curved = {
        "LUG": 12 * BACK_AREA,
        "BACK": BACK_AREA,
        "BEND": 60 * 10 * math.pi / 2,
        "BORE": 12 * 2 * math.pi * 13,
        "BORES": 12 * 2 * math.pi * (13 + 6 + 6),
    }
    # Sizes are measured through the corners, and a circle has about ten of them.
    assert {name: sizes[name] for name in curved} == pytest.approx(curved, rel=0.02)
