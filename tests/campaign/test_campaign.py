"""The campaign itself, on a model small enough for every run."""

import subprocess
import sys
from pathlib import Path

from support.lattice import Lattice


def campaign(folder, program):
    script = Path(__file__).with_name("campaign.py")
    words = [
        sys.executable,
        script,
        folder,
        "--edits=4",
        "--steps=2",
        "--seed=2",
        f"--program={program}",
    ]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    return done.returncode, [int(count) for count in done.stdout.splitlines()[-1].split()[1:-2]]


def test_edits_are_counted(tmp_path, build_dir):
    Lattice((12, 8, 8), (3, 2, 2), 1).write(tmp_path / "block.inp", "")
    status, (good, *others) = campaign(tmp_path, build_dir / "tests/campaign/campaign-sequence")
    assert status == 0
    assert good >= 2
    assert good + sum(others) == 4


def test_a_crash_fails_it(tmp_path):
    (tmp_path / "block.inp").touch()
    assert campaign(tmp_path, "/bin/false") == (1, [0, 0, 0, 0, 0, 4, 0])
