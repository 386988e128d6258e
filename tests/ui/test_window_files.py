"""Opening, saving and closing: nothing is lost without a word."""

import subprocess
import sys
from pathlib import Path

import h5py
import meshio
import pytest
from support.program import SAMPLE
from ui.block import VOLUME, box_of, is_top, volume_of
from ui.desktop import wait_for


def test_sample_is_saved_under_a_new_name(start, rework, tmp_path):
    editor = start()
    editor.settle(cannot=["save", "tool"])
    editor.keys("alt+s")
    editor.wait_for_title("bracket.inp")

    # A skin cannot stand for the model, so this is only a copy, and the losses are shown.
    editor.keys("ctrl+s")
    editor.answer("Save As", "Return", text="skin.stl")
    editor.settle(can=["dismiss"])
    assert len(meshio.read(tmp_path / "skin.stl").cells_dict["triangle"]) > 100
    assert editor.title() == "bracket.inp – Rework"

    editor.keys("ctrl+s")
    editor.answer("Save As", "Return", text="R&D <b>.inp")
    editor.wait_for_title("R&D <b>.inp")
    editor.settle(cannot=["dismiss"])
    assert rework.json("info", "R&D <b>.inp")["groups"] == rework.json("info", SAMPLE)["groups"]


def test_bad_file_leaves_the_open_model(editor, top, block, tmp_path):
    (tmp_path / "short.msh").write_bytes(block.read_bytes()[:3000])
    editor.keys("ctrl+o")
    editor.answer("Open a Model", "Return", text=str(tmp_path / "short.msh"))
    editor.settle(can=["dismiss"])
    assert editor.title() == "block.msh – Rework"
    editor.keys("Escape")
    editor.settle(cannot=["dismiss"])
    editor.see(lambda pixels: abs(box_of(is_top(pixels)) - top.box).max() < 3, "the block")


def test_one_mesh_of_several_is_chosen(start, rework, block, tmp_path):
    rework.json("convert", block, "-o", "both.med")
    with h5py.File(tmp_path / "both.med", "r+") as med:
        [name] = med["ENS_MAA"]
        for folder in "ENS_MAA", "FAS":
            med.copy(f"{folder}/{name}", f"{folder}/twice")
        [step] = med["ENS_MAA/twice"].values()
        step["NOE/COO"][...] *= 2

    editor = start("both.med")
    editor.focus("Choose a Mesh")
    editor.keys("space", "Down", "Return")
    editor.answer("Choose a Mesh", "alt+o")
    editor.wait_for_title("both.med")

    # Saving over the file would lose the other mesh.
    editor.keys("ctrl+s")
    editor.answer("Save As", "Return", text="one.msh")
    wait_for((tmp_path / "one.msh").exists, "the file")
    assert volume_of(tmp_path / "one.msh") == pytest.approx(8 * VOLUME)


def test_dropped_file_is_opened(start, desktop, block):
    editor = start()
    script = Path(__file__).with_name("drag_source.py")
    with subprocess.Popen([sys.executable, script, block], env=desktop.env) as source:
        try:
            editor.focus("Drag source")

            # Nothing outside the two programs shows when a drag has begun, so it is tried anew.
            def drop():
                editor.xdotool("mousemove", 20, 20, "mousedown", 1)
                for step in range(30, 400, 20):
                    editor.xdotool("mousemove", step, step, "sleep", 0.02)
                editor.xdotool("mouseup", 1)
                return editor.title() == "block.msh – Rework"

            wait_for(drop, "the dropped file")
        finally:
            source.kill()


def test_no_display_is_a_plain_refusal(rework):
    assert "no display" in rework.refuses()
