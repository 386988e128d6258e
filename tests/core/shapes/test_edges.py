"""Detectors and marks on a roof, whose one ridge is 12 long."""

import numpy as np
import pytest

DETECTORS = ["sod", "esod", "bfp", "abbfp", "curvature"]


def write_roof(rework, bend, noise=0.0):
    """Unit squares in two planes that meet along the y axis, with `bend` degrees between them."""
    across, along = np.mgrid[-6:7, 0:13].reshape(2, -1)
    half = np.radians(bend) / 2
    points = np.column_stack([across * np.cos(half), along, -abs(across) * np.sin(half)])
    points[:, 2] += np.random.default_rng(1).uniform(-noise, noise, len(points))
    lines = [f"v {x:.17g} {y:.17g} {z:.17g}" for x, y, z in points]
    for i in 1 + np.flatnonzero((across < 6) & (along < 12)):
        lines += [f"f {i} {i + 13} {i + 14}", f"f {i} {i + 14} {i + 1}"]
    (rework.folder / "roof.obj").write_text("\n".join(lines) + "\n")


def sharp_length(rework, file, *flags):
    return rework.json("shapes", file, *flags)["sharp_length"]


@pytest.mark.parametrize("detector", DETECTORS)
def test_threshold_brackets_the_bend(rework, detector):
    write_roof(rework, 50)
    flag = f"--detector={detector}"
    assert sharp_length(rework, "roof.obj", flag, "--threshold=40") == pytest.approx(12)
    assert sharp_length(rework, "roof.obj", flag, "--threshold=65") == 0


@pytest.mark.parametrize("detector", DETECTORS)
def test_ridge_stands_out_of_noise(rework, detector):
    write_roof(rework, 70, noise=0.05)
    found = rework.json("shapes", "roof.obj", f"--detector={detector}")
    assert found["sharp_edges"] == 12
    assert found["sharp_length"] == pytest.approx(12, rel=0.01)


def test_marks_are_saved_with_the_model(rework):
    write_roof(rework, 20, noise=0.01)
    assert sharp_length(rework, "roof.obj") == 0
    rework.json("edges", "roof.obj", "-o", "marked.msh", "--sharp=0,5.5,0")
    assert sharp_length(rework, "marked.msh") == pytest.approx(12, rel=1e-3)
    rework.json("edges", "marked.msh", "-o", "gap.msh", "--smooth=0,5.5,0", "--single")
    assert sharp_length(rework, "gap.msh") == pytest.approx(11, rel=1e-3)
    rework.json("edges", "gap.msh", "-o", "bare.msh", "--clear")
    assert sharp_length(rework, "bare.msh") == 0
    rework.json("edges", "gap.msh", "-o", "found.msh", "--detector=abbfp", "--threshold=12")
    assert sharp_length(rework, "found.msh") == pytest.approx(12, rel=1e-3)


def test_refusals(rework):
    write_roof(rework, 0)
    call = "edges", "roof.obj", "-o", "out.msh"
    assert "--sharp" in rework.refuses(*call, status=2)
    assert "--detector" in rework.refuses(*call, "--threshold=20", status=2)
    assert "180" in rework.refuses(*call, "--detector=sod", "--threshold=200", status=2)
    assert "no sharp edge" in rework.refuses(*call, "--smooth=0,5,0")
    assert "two faces" in rework.refuses(*call, "--sharp=-7,5.5,0")
