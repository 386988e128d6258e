"""The build, installed under another root and used from there."""

import configparser
import json
import os
import re
import subprocess
from pathlib import Path

import meshio
import pytest
from support.program import MESA, ROOT, Rework

CYLINDER = ROOT / "tests/core/cad/drilled-cylinder.brep"


def run(*words, env=None, **options):
    done = subprocess.run(
        words, env=os.environ | (env or {}), capture_output=True, text=True, check=False, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done


@pytest.fixture(scope="module")
def options(build_dir):
    listed = json.loads((build_dir / "meson-info/intro-buildoptions.json").read_text())
    return {option["name"]: option["value"] for option in listed}


@pytest.fixture(scope="module")
def prefix(build_dir, options, tmp_path_factory):
    root = tmp_path_factory.mktemp("root")
    run("meson", "install", "-C", build_dir, "--no-rebuild", "--destdir", root)
    return root / Path(options["prefix"]).relative_to("/")


@pytest.fixture
def installed(prefix, tmp_path):
    return Rework(prefix / "bin/rework", tmp_path)


def test_helpers_and_shaders_are_found(installed, tmp_path):
    installed.json("mesh", CYLINDER, "-o", "part.med", "--size=20", "--order=1")
    installed.json("render", "part.med", "-o", "part.png", "--pixels=64x64", env=MESA)
    assert (tmp_path / "part.png").read_bytes().startswith(b"\x89PNG")


def test_example_builds_with_pkg_config_and_runs(prefix, options, tmp_path):
    libraries, examples = prefix / options["libdir"], prefix / "share/doc/rework/examples"
    query = ["pkg-config", f"--define-variable=prefix={prefix}", "--cflags", "--libs", "rework"]
    flags = run(*query, env={"PKG_CONFIG_LIBDIR": str(libraries / "pkgconfig")}).stdout.split()
    if options["b_sanitize"] != "none":
        flags.append(f"-fsanitize={options['b_sanitize']}")
    run("cc", "-std=c99", "-pedantic-errors", examples / "example.c", *flags, cwd=tmp_path)

    # MED is written by a helper, which the library must find from its own place.
    words = ["./a.out", examples / "bracket.inp", "drilled.med"]
    done = run(*words, cwd=tmp_path, env={"LD_LIBRARY_PATH": str(libraries)})
    points = meshio.read(tmp_path / "drilled.med").points
    assert ((points[:, 0] - 45) ** 2 + points[:, 1] ** 2).min() == pytest.approx(25, rel=0.02)
    assert f"CLAMP: {(abs(points[:, 2]) < 1e-9).sum()} nodes, 0 cells" in done.stdout


def test_library_exports_just_its_header(prefix, options):
    table = run("nm", "-D", "--defined-only", prefix / options["libdir"] / "librework.so").stdout
    exported = set(re.findall(r" [^A] (\w+)", table))
    assert exported == set(
        re.findall(r"(rework_\w+) \(", (prefix / "include/rework.h").read_text())
    )


def test_man_page_has_every_command_and_flag(installed, prefix):
    page = prefix / "share/man/man1/rework.1"
    done = run("man", "--warnings", "-l", page, env={"MANWIDTH": "400", "LC_ALL": "C.UTF-8"})
    assert done.stderr == ""
    text = " ".join(done.stdout.split())
    commands = re.findall(r"^  (\w+) +(.*)", installed.run("--help").stdout, re.MULTILINE)
    assert len(commands) > 20
    for name, summary in commands:
        assert f"{name} {summary} rework {name} " in text
    for line in installed.run("crack", "--help").stdout.splitlines()[1:]:
        assert " ".join(line.split()) in text


@pytest.mark.parametrize(
    ("line", "offers"),
    [
        ("dri", ["drill"]),
        ("drill in.inp --ra", ["--radius="]),
        ("drill in.inp --for", ["--force"]),
        ("render in.inp --view=b", ["back", "bottom"]),
        ("render in.inp --view f", ["front"]),
        ("drill ", []),
    ],
)
def test_bash_completes(prefix, line, offers):
    script = """source "$1"; compopt() { :; }; COMP_LINE="rework $2"; COMP_POINT=${#COMP_LINE}
        _rework "$3"; echo "${COMPREPLY[@]}" """
    completion = prefix / "share/bash-completion/completions/rework"
    done = run("bash", "-c", script, "bash", completion, line, prefix / "bin/rework")
    assert done.stdout.split() == offers


def test_desktop_offers_rework_for_what_it_writes(installed, prefix, tmp_path):
    share = prefix / "share"
    entry = share / "applications/app.rework.Rework.desktop"
    assert run("desktop-file-validate", entry).stdout == ""
    (metainfo,) = (share / "metainfo").iterdir()
    run("appstreamcli", "validate", "--no-net", metainfo)
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(entry)
    fields = parser["Desktop Entry"]
    assert (share / f"icons/hicolor/scalable/apps/{fields['Icon']}.svg").exists()

    (tmp_path / "in.inp").write_text(
        "*NODE\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n*ELEMENT,TYPE=C3D4\n1,1,2,3,4\n"
    )
    formats = re.search(r"Formats: (.*)", installed.run("--help").stdout)[1].split(", ")
    names = [f"model{extension}" for extension in [*formats, ".rework"]]
    for name in names:
        installed.json("convert", "in.inp", "-o", name)
    run("update-mime-database", share / "mime")
    env = {"XDG_DATA_HOME": str(tmp_path), "XDG_DATA_DIRS": f"{share}:/usr/share"}
    listing = run("gio", "info", "-a", "standard::content-type", *names, env=env, cwd=tmp_path)
    types = dict(zip(names, re.findall(r"content-type: (\S+)", listing.stdout), strict=True))
    assert {n: t for n, t in types.items() if t not in fields["MimeType"].split(";")} == {}
