"""The report of an edit, against the files before and after it."""

import pytest
from support.program import SAMPLE, calculix, printed_totals


def named(entries, word):
    [entry] = [entry for entry in entries if word in entry["name"].split()]
    return entry


def sizes(info):
    return {group["name"]: group.get("measure", group["count"]) for group in info["groups"]}


def assert_report_is_true(rework, report, output):
    old, new = rework.json("info", SAMPLE), rework.json("info", output)
    grown = sum(new["cells"].values()) - sum(old["cells"].values())
    assert report["added"] - report["removed"] == grown
    assert set(report["seconds"]) == {"read", "edit", "write"}

    before = {group["name"]: group["before"] for group in report["groups"] if not group["new"]}
    after = {group["name"]: group["after"] for group in report["groups"]}
    assert sizes(old) | before == pytest.approx(sizes(old))
    assert sizes(old) | after == pytest.approx(sizes(new))

    forces = [condition["force_after"] for condition in report["conditions"]]
    [reaction] = printed_totals(calculix(output), "total force")
    assert reaction == pytest.approx([-sum(axis) for axis in zip(*forces, strict=True)], abs=0.1)


def test_report_of_a_conversion(rework, tmp_path):
    report = rework.json("convert", SAMPLE, "-o", "out.inp", "--order=1")
    assert_report_is_true(rework, report, tmp_path / "out.inp")
    assert report["quality"] == pytest.approx(rework.json("info", "out.inp")["quality"])


def test_report_for_people(rework):
    report = rework.json("convert", SAMPLE, "-o", "out.inp", "--order=1")
    text = rework.run("convert", SAMPLE, "-o", "out.inp", "--order=1").stdout
    clamp, pressure = named(report["groups"], "CLAMP"), named(report["conditions"], "BACK")
    assert f"{report['removed']} removed, {report['added']} added\n" in text
    assert f"nodes {clamp['before']} -> {clamp['after']}\n" in text
    assert f"-> ({pressure['force_after'][0]:g}, 0, 0)\n" in text


def test_nothing_to_convert_still_writes(rework):
    report = rework.json("convert", SAMPLE, "-o", "out.vtu", "--order=2", "--tets")
    assert len(report["warnings"]) == 1
    assert (
        rework.json("info", "out.vtu")["cells"]["tet10"]
        == rework.json("info", SAMPLE)["cells"]["tet10"]
    )


def test_wrong_value(rework):
    message = rework.refuses("convert", SAMPLE, "-o", "out.inp", "--order=3", status=2)
    assert '--order must be 1|2, not "3"' in message


DRILL = ["drill", SAMPLE, "-o", "out.inp", "--at=0,18,33", "--axis=1,0,0", "--radius=4"]


def test_report_of_a_hole(rework, tmp_path):
    report = rework.json(*DRILL, "--name=bore", "--propagate=all")
    assert_report_is_true(rework, report, tmp_path / "out.inp")
    assert named(report["groups"], "bore_2")["new"]
    assert report["proposals"][0]["accepted"]


def test_tool_that_misses(rework):
    assert "miss" in rework.refuses(*DRILL[:4], "--at=0,500,33", *DRILL[5:])
