"""Opening, saving and closing: nothing is lost without a word."""

import meshio
from support.program import SAMPLE
from ui.block import box_of, is_top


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


def test_no_display_is_a_plain_refusal(rework):
    assert "no display" in rework.refuses()
