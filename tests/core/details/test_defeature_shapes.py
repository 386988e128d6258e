"""Each kind of detail goes, leaves the solid that CAD has without it, and comes back."""

import pytest
from core.details.detailed_parts import PARTS, measure, write
from pytest import approx

# Only quadratic elements follow a curved plain solid closely.
QUADRATIC = {"cross hole", "groove", "pierced round", "tee", "bevelled shaft", "small only"}


@pytest.mark.parametrize("name", PARTS)
def test_remove_and_restore(rework, tmp_path, name):
    part, curved = PARTS[name], name in QUADRATIC
    plain = write(
        part, tmp_path / "part.msh", order=1 + curved, seed=len(name), per_circle=8 if curved else 9
    )
    flags = f"--below={part.below}", "--store=details.json"
    report = rework.json("defeature", "part.msh", "-o", "plain.msh", *flags)
    gone = [(detail["kind"], detail["size"]) for detail in report["details"] if detail["removed"]]
    assert sorted(gone) == [(kind, approx(size, rel=0.03)) for kind, size in sorted(part.details)]
    assert report["quality"]["worst"] > 0.2
    volumes, _ = measure(tmp_path / "plain.msh")
    assert sorted(volumes.values()) == approx(sorted(plain), rel=1e-3 if curved else 1e-9)

    report = rework.json("restore", "plain.msh", "-o", "back.msh", "--store=details.json")
    assert report["quality"]["worst"] > 0.2
    volumes, euler = measure(tmp_path / "part.msh")
    assert measure(tmp_path / "back.msh") == (approx(volumes, rel=1e-3), euler)
