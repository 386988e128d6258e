"""Measures Rework beside Gmsh and meshio, on one machine in one run. Exits 1 if a bar is missed."""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cubes
import peers
import slivers
import tessellation

# Plates of these widths have about 100 thousand and a million tetrahedra.
SMALL_WIDTH, LARGE_WIDTH = 50.0, 158.0
# And this one, made quadratic, has 200 thousand unknowns.
SOLVED_WIDTH = 34.0
LEAST_SCALE = 0.2


@dataclass
class Run:
    report: Any
    seconds: float
    megabytes: float


@dataclass
class Figure:
    title: str
    value: float
    detail: str
    at_least: float = 0
    at_most: float = math.inf

    def meets_bar(self) -> bool:
        return self.at_least <= self.value <= self.at_most

    def __str__(self) -> str:
        bar = f">= {self.at_least:g}" if self.at_least else f"<= {self.at_most:g}"
        if not self.at_least and math.isinf(self.at_most):
            bar = ""
        verdict = "" if self.meets_bar() else "  MISSED"
        return f"  {self.title:<34}{self.value:8.2f}  {bar:<8}{self.detail}{verdict}"


@dataclass
class Bench:
    program: Path
    folder: Path
    repeats: int

    def run(self, *words: str | Path) -> Run:
        # A child of this process would start out with its peak of memory, which is Gmsh's.
        peak = self.folder / "peak"
        command: list[str | Path] = ["/usr/bin/time", "-f", "%M", "-o", peak, self.program]
        start = time.perf_counter()
        done = subprocess.run([*command, *words, "--json"], capture_output=True, check=False)
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            sys.exit(done.stderr.decode())
        return Run(json.loads(done.stdout), seconds, int(peak.read_text()) / 1024)

    def best(self, measure: Callable[[], float]) -> float:
        return min(measure() for _ in range(self.repeats))

    def plate(self, width: float) -> Path:
        path = self.folder / f"plate-{width:.0f}.msh"
        if not path.exists():
            peers.mesh_plate(path, width)
        return path

    def heading(self, work: str, plate: Path) -> str:
        return f"{work} {self.run('info', plate).report['cells']['tet4']:,} tetrahedra"

    def drill(self, plate: Path) -> Run:
        output = self.folder / "drilled.msh"
        tool = [f"--at=0,0,{peers.THICKNESS}", "--axis=0,0,-1", f"--radius={peers.HOLE_RADIUS}"]
        run = self.run("drill", plate, "-o", output, *tool)
        body = next(group for group in run.report["groups"] if group["name"] == "PLATE")
        hole = math.pi * peers.HOLE_RADIUS**2 * peers.THICKNESS
        if not math.isclose(body["before"] - body["after"], hole, rel_tol=0.03):
            sys.exit(f"The drill did not remove the hole's volume: {body}")
        return run


def speed_up(title: str, peer: float, ours: float, bar: float) -> Figure:
    return Figure(title, peer / ours, f"{peer:.3f} s / {ours:.3f} s", at_least=bar)


def drill_figures(bench: Bench, width: float, *, barred: bool) -> tuple[list[Figure], float]:
    """The figures of one plate, and the seconds of its edit."""
    peer = bench.best(lambda: peers.mesh_plate(bench.folder / "peer.msh", width, drilled=True))
    runs = [bench.drill(bench.plate(width)) for _ in range(bench.repeats)]
    edit = min(run.report["seconds"]["edit"] for run in runs)
    megabytes = max(run.megabytes for run in runs)
    return [
        speed_up("Gmsh / command", peer, min(run.seconds for run in runs), 5 if barred else 0),
        speed_up("Gmsh / edit", peer, edit, 50 if barred else 0),
        Figure("Peak memory, MB", megabytes, "", at_most=300 if barred else math.inf),
    ], edit


def measure_drilling(bench: Bench, scale: float) -> Iterator[str | Figure]:
    small, large = SMALL_WIDTH * math.sqrt(scale), LARGE_WIDTH * math.sqrt(scale)
    yield bench.heading("Drilling", bench.plate(small))
    figures, small_edit = drill_figures(bench, small, barred=False)
    yield from figures
    yield bench.heading("Drilling", bench.plate(large))
    figures, large_edit = drill_figures(bench, large, barred=True)
    yield from figures
    detail = f"{large_edit:.3f} s / {small_edit:.3f} s"
    yield Figure("Edit in the large / in the small", large_edit / small_edit, detail, at_most=1.5)


def time_window(bench: Bench, plate: Path) -> dict[str, float]:
    program = bench.program.parent / "tests/bench/time-window"
    command: list[str | Path] = [program, plate, f"0,0,{peers.THICKNESS}", str(peers.HOLE_RADIUS)]
    runs = [json.loads(subprocess.check_output(command)) for _ in range(bench.repeats)]
    return {key: min(run[key] for run in runs) for key in runs[0]}


def window_figures(bench: Bench, small: Path, large: Path) -> Iterator[Figure]:
    few, many = time_window(bench, small), time_window(bench, large)
    for title, key, bar in [
        ("Scene after the edit", "scene", 1.5),
        ("Applying the edit", "apply", math.inf),
        ("A pick", "pick", math.inf),
        ("Wait for recognition", "wait", math.inf),
        ("The first scene", "whole", math.inf),
    ]:
        detail = f"{1000 * many[key]:.3g} ms / {1000 * few[key]:.3g} ms"
        yield Figure(title, many[key] / few[key], detail, at_most=bar)


def measure_window(bench: Bench, scale: float) -> Iterator[str | Figure]:
    small, large = (bench.plate(width * math.sqrt(scale)) for width in (SMALL_WIDTH, LARGE_WIDTH))
    yield "The window's work, in the large plate / in the small"
    yield from window_figures(bench, small, large)


def measure_huge(bench: Bench, scale: float) -> Iterator[str | Figure]:
    plates = bench.folder / "large.msh", bench.folder / "huge.msh"
    counts = cubes.write_plate(plates[0], 1e6 * scale), cubes.write_plate(plates[1], 1e7 * scale)
    large, huge = (
        min((bench.drill(plate) for _ in range(bench.repeats)), key=lambda run: run.seconds)
        for plate in plates
    )
    yield f"Drilling {counts[1]:,} tetrahedra / {counts[0]:,}"
    proportion = 1.5 * counts[1] / counts[0]
    edits = huge.report["seconds"]["edit"], large.report["seconds"]["edit"]
    for title, many, few in [
        ("Command, s", huge.seconds, large.seconds),
        ("Edit, s", *edits),
        ("Peak memory, MB", huge.megabytes, large.megabytes),
    ]:
        yield Figure(title, many / few, f"{many:.3g} / {few:.3g}", at_most=round(proportion))
    yield from window_figures(bench, *plates)


def measure_reading(bench: Bench, scale: float) -> Iterator[str | Figure]:
    def compare(title: str, path: Path, peer: Callable[[Path], float], bar: float) -> Figure:
        ours = bench.best(lambda: float(bench.run("info", path).report["seconds"]["read"]))
        return speed_up(title, bench.best(lambda: peer(path)), ours, bar)

    binary = bench.plate(LARGE_WIDTH * math.sqrt(scale))
    text, deck = bench.folder / "text.msh", bench.folder / "deck.inp"
    peers.rewrite_as_text(binary, text)
    peers.rewrite_as_text(binary, deck)
    yield bench.heading("Reading", binary)
    yield compare("Gmsh / Rework, binary .msh", binary, peers.read_with_gmsh, 1)
    yield compare("Gmsh / Rework, ASCII .msh", text, peers.read_with_gmsh, 1)
    yield compare("meshio / Rework, .inp", deck, peers.read_with_meshio, 5)


def measure_dragging(bench: Bench, scale: float) -> Iterator[str | Figure]:
    plate = bench.plate(SMALL_WIDTH * math.sqrt(scale))
    command: list[str | Path] = [bench.program.parent / "tests/bench/time-drag", plate]
    runs = [json.loads(subprocess.check_output(command)) for _ in range(bench.repeats)]
    scratch, frame, start = (min(run[key] for run in runs) for key in ("scratch", "frame", "start"))
    yield f"Dragging a face, with {runs[0]['free']:,} free nodes"
    detail = f"{1000 * scratch:.0f} ms / {1000 * frame:.1f} ms"
    yield Figure("Factoring and solving / a frame", scratch / frame, detail, at_least=10)
    yield Figure("Start of the drag, s", start, "with the recognition of shapes")


def sliver_figures(bench: Bench, part: Path, size: float) -> Iterator[Figure]:
    own, other = bench.folder / "own.msh", bench.folder / "other.msh"
    peer = bench.best(lambda: slivers.mesh_with_gmsh(part, other, size))
    seconds = bench.best(
        lambda: bench.run("mesh", part, "-o", own, "--binary", f"--size={size}").seconds
    )
    ours, theirs = slivers.grade(own), slivers.grade(other)
    detail = f"Gmsh {theirs.triangles.min():.3f}, with {(theirs.triangles < 0.25).sum()} under 0.25"
    yield Figure("Worst triangle", ours.triangles.min(), detail, at_least=0.25)
    worst = theirs.tetrahedra.min()
    detail = f"{ours.tetrahedra.min():.3f} / {worst:.4f}"
    yield Figure(
        "Rework / Gmsh, worst tetrahedron", ours.tetrahedra.min() / worst, detail, at_least=1
    )
    counts = len(theirs.tetrahedra), len(ours.tetrahedra)
    detail = f"{counts[0]:,} / {counts[1]:,}"
    yield Figure("Gmsh / Rework, tetrahedra", counts[0] / counts[1], detail, at_least=1)
    yield speed_up("Gmsh / Rework, seconds", peer, seconds, 1)


def measure_meshing(bench: Bench, scale: float) -> Iterator[str | Figure]:
    part = bench.folder / "part.step"
    for name in slivers.PARTS:
        slivers.write_part(name, part)
        for size in (6 / scale ** (1 / 3), 3 / scale ** (1 / 3)):
            yield f"Meshing the {name} at size {size:.3g}"
            yield from sliver_figures(bench, part, size)


def measure_solving(bench: Bench, scale: float) -> Iterator[str | Figure]:
    deck = bench.folder / "solved.inp"
    bench.run("convert", bench.plate(SOLVED_WIDTH * math.sqrt(scale)), "-o", deck, "--order=2")
    peers.load_deck(deck)
    os.environ["OMP_NUM_THREADS"] = "2"
    runs = [bench.run("solve", deck, "-o", deck.with_suffix(".vtu")) for _ in range(bench.repeats)]
    peer = bench.best(lambda: peers.solve_with_calculix(deck))
    theirs = bench.run("solve", deck, f"--frd={deck.with_suffix('.frd')}").report
    for peak in "max_displacement", "max_von_mises":
        if not math.isclose(runs[0].report[peak], theirs[peak], rel_tol=1e-3):
            sys.exit(f"{peak} is {runs[0].report[peak]}, and CalculiX has {theirs[peak]}")
    yield f"Solving {runs[0].report['unknowns']:,} unknowns"
    yield speed_up("CalculiX / command", peer, min(run.seconds for run in runs), 2)
    yield Figure("Peak memory, MB", max(run.megabytes for run in runs), "")


def measure_tessellating(bench: Bench, _scale: float) -> Iterator[str | Figure]:
    """Rework is asked for the errors that BRepMesh truly has, but never a wider angle than 10."""
    peer_program = bench.program.parent / "tests/bench/brepmesh"
    for part in tessellation.write_parts(bench.folder):
        theirs = min(
            (tessellation.brepmesh(peer_program, part) for _ in range(bench.repeats)),
            key=lambda figures: figures["seconds"],
        )
        flags = f"--distance={theirs['distance']}", f"--angle={min(theirs['angle'], 10)}"
        words = "tessellate", part, "-o", bench.folder / "skin.stl", *flags
        ours = [bench.run(*words).report for _ in range(bench.repeats)]
        counts = ours[0]["triangles"], theirs["triangles"]
        seconds = min(report["seconds"]["tessellate"] for report in ours)
        yield f"Tessellating {part.stem} with {' '.join(flags)}"
        detail = f"{counts[0]} / {counts[1]}"
        yield Figure("Triangles, Rework / BRepMesh", counts[0] / counts[1], detail, at_most=2)
        yield speed_up("Time, BRepMesh / Rework", theirs["seconds"], seconds, 0)

    def mesh_faces(threads: int) -> float:
        flags = "--surface", "--size=2", f"--threads={threads}"
        words = "mesh", tessellation.MANY_FACES, "-o", bench.folder / "faces.msh", *flags
        return bench.best(lambda: float(bench.run(*words).report["seconds"]["edit"]))

    yield f"Meshing the faces of {tessellation.MANY_FACES.name} from its discrete model"
    yield speed_up("One thread / four", mesh_faces(1), mesh_faces(4), 0)


PARTS = {
    "drill": measure_drilling,
    "window": measure_window,
    "huge": measure_huge,
    "drag": measure_dragging,
    "read": measure_reading,
    "mesh": measure_meshing,
    "solve": measure_solving,
    "tessellate": measure_tessellating,
}
USUAL_PARTS = [part for part in PARTS if part != "huge"]


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("--program", type=Path, default=Path("build/rework"))
    parser.add_argument("--only", choices=PARTS, help="measure just this part")
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the best of")
    parser.add_argument(
        "--scale", type=float, default=1, help="a factor on the number of elements; bars are for 1"
    )
    options = parser.parse_args()
    if not options.scale >= LEAST_SCALE:
        parser.error(f"below a scale of {LEAST_SCALE} the hole does not fit in the plate")
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")
    return options


def main() -> int:
    options = parse_options()
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.program.resolve(), Path(folder), options.repeats)
        for part in [options.only] if options.only else USUAL_PARTS:
            for line in PARTS[part](bench, options.scale):
                print(line, flush=True)
                missed |= isinstance(line, Figure) and not line.meets_bar()
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
