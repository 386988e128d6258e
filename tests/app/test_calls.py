"""What every command shares: help, flags, exit statuses and files."""

import json
import os
import re
import resource
import shutil
import subprocess
from pathlib import Path

import pytest
from support.program import ROOT, SAMPLE


@pytest.fixture(autouse=True)
def bracket(tmp_path):
    shutil.copy(SAMPLE, tmp_path / "in.inp")


def command_names(rework):
    return re.findall(r"(?m)^  (\w+)  ", rework.run("--help").stdout)


def test_version_is_the_project_s(rework):
    version = re.search(r"  version: '(.+)'", (ROOT / "meson.build").read_text())[1]
    assert rework.run("--version").stdout == f"Rework {version}\n"


def test_manual_has_every_command_and_flag(rework):
    manual = "".join(page.read_text() for page in (ROOT / "docs").rglob("*.md"))
    names = command_names(rework)
    assert {"info", "check", "convert"} <= set(names)
    for name in names:
        done = rework.run(name, "--help")
        assert done.returncode == 0
        assert done.stdout.startswith(f"Usage: rework {name} INPUT")
        assert f"`{name}`" in manual
        assert [flag for flag in re.findall(r"--[a-z-]+", done.stdout) if flag not in manual] == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("inof in.inp", "Did you mean info?"),
        ("Check", "Did you mean check?"),
        ("--verison", "Did you mean --version?"),
        ("frobnicate in.inp", "frobnicate is not a command.\n"),
        ("info", "needs a file to read"),
        ("info in.inp --jsno", "Did you mean --json?"),
        ("info in.inp -json", "Did you mean --json?"),
        ("info in.inp --colour=red", "info takes no --colour\n"),
        ("info in.inp -o out.msh", "info takes no -o"),
        ("info in.inp --json=yes", "--json takes no value"),
        ("info in.inp --mesh --json", "--mesh needs a value"),
        ("convert in.inp", "-o OUTPUT"),
        ("convert in.inp -o", "-o needs a value"),
        ("convert in.inp out.msh", "Put -o before the output"),
        ("convert in.inp --out=out.msh", "Did you mean --output?"),
        ("convert in.inp -o a.msh --output=b.msh", "given twice"),
        ("convert missing.inp -o out.docx", "out.docx: its extension is none of"),
    ],
)
def test_wrong_call(rework, call, message):
    assert message in rework.refuses(*call.split(), status=2)


@pytest.mark.parametrize(
    ("call", "culprit"),
    [
        ("info missing.inp", "missing.inp"),
        ("check /", "/"),
        ("convert in.inp -o nowhere/out.msh", "nowhere"),
    ],
)
def test_refusal_names_the_file(rework, call, culprit):
    assert culprit in rework.refuses(*call.split())


def test_refusal_in_json(rework):
    done = rework.run("info", os.fsdecode(b"pi\xe8ce\x1f.inp"), "--json")
    assert done.returncode == 1
    assert "ce\x1f.inp" in json.loads(done.stdout)["error"]


def test_failed_write_keeps_the_old_output(rework, tmp_path):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))

    (tmp_path / "out.msh").write_text("precious")
    assert "out.msh" in rework.refuses("convert", "in.inp", "-o", "out.msh", preexec_fn=limit_files)
    assert (tmp_path / "out.msh").read_text() == "precious"


def test_unprintable_report_is_a_failure(program):
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([program, "--help"], stdout=full, stderr=subprocess.PIPE, check=False)
    assert done.returncode == 1
    assert b"Cannot print" in done.stderr


def test_flags_in_any_order_and_odd_names(rework, tmp_path):
    (tmp_path / "in.inp").rename(tmp_path / "-pièce 1.inp")
    rework.json("convert", "--output", "a=b.msh", "./-pièce 1.inp")
    done = rework.run("convert", "-o", "second.msh", "--", "-pièce 1.inp")
    assert done.returncode == 0
    assert (tmp_path / "a=b.msh").read_bytes() == (tmp_path / "second.msh").read_bytes()


def test_runs_in_two_gigabytes(rework, build_dir):
    def limit_memory():
        resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30))

    if b"__asan_init" in (build_dir / "rework").read_bytes():
        pytest.skip("ASan reserves terabytes")
    assert rework.json("check", "in.inp", preexec_fn=limit_memory)["faults"] == []


def test_decimal_comma_locale_changes_nothing(rework, tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE"], check=True)
    german = {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE"}
    assert subprocess.check_output(["/usr/bin/locale", "decimal_point"], env=german) == b",\n"
    rework.json("convert", "in.inp", "-o", "plain.msh")
    rework.json("convert", "in.inp", "-o", "german.msh", env=german)
    assert (tmp_path / "german.msh").read_bytes() == (tmp_path / "plain.msh").read_bytes()
    assert rework.run("info", "in.inp", env=german).stdout == rework.run("info", "in.inp").stdout
