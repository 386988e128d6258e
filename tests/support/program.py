"""Runs Rework and CalculiX as a user would."""

import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SAMPLE = ROOT / "assets/samples/bracket.inp"

# Mesa frees little at exit.
MESA = {"ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0"}


class Rework:
    def __init__(self, program, folder):
        self.program, self.folder = program, folder

    def run(self, *words, env=None, **options):
        """The finished process, which had no display. Options go to subprocess.run."""
        headless = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY")}
        return subprocess.run(
            [self.program, *map(str, words)],
            cwd=self.folder,
            env=headless | (env or {}),
            capture_output=True,
            text=True,
            errors="replace",
            timeout=300,
            check=False,
            **options,
        )

    def json(self, *words, **options):
        """The report of a command that must succeed."""
        done = self.run(*words, "--json", **options)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    def refuses(self, *words, status=1, **options):
        """The message of a command that must fail and leave no new file."""
        before = set(self.folder.iterdir())
        done = self.run(*words, **options)
        assert done.returncode == status, done.stderr
        assert set(self.folder.iterdir()) == before
        return done.stderr


def calculix(deck):
    """Solves a deck where it lies, and gives the text of its .dat file."""
    done = subprocess.run(
        ["ccx", deck.stem],
        cwd=deck.parent,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=300,
        check=False,
    )
    assert "*ERROR" not in done.stdout, done.stdout[-2000:]
    assert "Job finished" in done.stdout, done.stdout[-2000:]
    return deck.with_suffix(".dat").read_text(errors="replace")


def printed_totals(dat, title):
    """The rows of numbers under each heading such as 'total force'."""
    blocks = dat.split(title)[1:]
    return [[float(x) for x in block.split("\n\n")[1].splitlines()[0].split()] for block in blocks]
