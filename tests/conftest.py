"""Fixtures for the tests that drive the built program."""

import os
from pathlib import Path

import pytest
from support.program import ROOT, Rework


@pytest.fixture(scope="session")
def build_dir():
    """REWORK_BUILD names another build, such as the sanitized one."""
    return Path(os.environ.get("REWORK_BUILD", ROOT / "build")).resolve()


@pytest.fixture(scope="session")
def program(build_dir):
    return build_dir / "rework"


@pytest.fixture
def rework(program, tmp_path):
    """Runs commands in the test's own folder."""
    return Rework(program, tmp_path)
