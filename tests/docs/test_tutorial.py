"""Runs the tutorial's commands, and holds what it prints and says to them."""

import math
import re
import shlex
import shutil

import pytest
from support.program import ROOT, SAMPLE

PAGE = ROOT / "docs/tutorial.md"
NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?"


def numbers(line):
    return [float(number) for number in re.findall(NUMBER, line)]


def is_shown(shown, line):
    """An ellipsis ends a line early. Figures may move a little with the mesh."""
    pattern = re.sub(NUMBER, "#", shown.removesuffix("…"))
    quoted = numbers(shown)
    return re.sub(NUMBER, "#", line).startswith(pattern) and (
        numbers(line)[: len(quoted)] == pytest.approx(quoted, rel=0.05, abs=1e-3)
    )


def test_tutorial(rework, tmp_path):
    shutil.copy(SAMPLE, tmp_path)
    text = PAGE.read_text()
    printed = {}
    for block in re.findall(r"```console\n(.*?)```", text, re.DOTALL):
        for step in block.split("$ rework ")[1:]:
            command, *excerpt = step.splitlines()
            done = rework.run(*shlex.split(command))
            assert done.returncode == 0, done.stderr
            lines = done.stdout.splitlines()
            for shown in excerpt:
                assert any(is_shown(shown, line) for line in lines), (shown, done.stdout)
            printed[" ".join(command.split()[:2])] = done.stdout

    def reaction(deck):
        return numbers(re.search("Reaction: .*", printed[f"solve {deck}"])[0])[0]

    lost = reaction("drilled.inp") - reaction("bracket.inp")
    assert lost == pytest.approx(2 * math.pi * 5**2, rel=0.002)
    assert reaction("cracked.inp") == pytest.approx(reaction("bracket.inp"), rel=1e-5)
    front = printed["solve cracked.inp"].partition(" K3 ")[2].splitlines()[1:]
    openings = [numbers(row)[1] for row in front if row.strip()]
    assert openings[0] > 1.5 * openings[len(openings) // 2] > 0

    for picture in re.findall(r"\]\((images/.*?)\)", text):
        assert (PAGE.parent / picture).exists()
