"""Changing an earlier step, projects and recipes, and recovery after a kill."""

from pathlib import Path

import pytest
from ui.block import volume_of
from ui.desktop import wait_for


def test_changed_step_outlives_a_kill(start, rework, block, tmp_path):
    rework.json("cut", block, "-o", "p.rework", "--at=0,0,0", "--sphere=6")
    rework.json("cut", "p.rework", "-o", "p.rework", "--at=0,20,0", "--normal=0,-1,0")
    kept = Path(f"{tmp_path}-state")

    editor = start("p.rework")
    editor.wait_for_title("p.rework")
    editor.press("change-step", 1)
    editor.answer("Change Step 2", "Escape")
    editor.press("change-step", 0)
    editor.answer("Change Step 1", "Return", text="8")
    editor.wait_for_title("• p.rework")
    editor.keys("ctrl+z")
    editor.settle(can=["undo", "redo"])
    editor.end()
    editor.process.returncode = 0

    editor = start()
    editor.answer("Recover Unsaved Work", "Return")
    editor.wait_for_title("• p.rework")
    editor.keys("ctrl+shift+z")
    editor.settle(cannot=["redo"])
    editor.press("export-recipe")
    editor.answer("Export Recipe", "Return")
    editor.keys("ctrl+s")
    editor.wait_for_title("p.rework")
    wait_for(lambda: not list(kept.rglob("*.rework")), "the autosave to go")

    assert "--sphere=8" in (tmp_path / "p.recipe").read_text()
    rework.json("run", "p.recipe", "-o", "replayed.msh")
    rework.json("convert", "p.rework", "-o", "saved.msh")
    assert (tmp_path / "saved.msh").read_bytes() == (tmp_path / "replayed.msh").read_bytes()
    assert volume_of(tmp_path / "saved.msh") == pytest.approx(30 * 20 * 12)
