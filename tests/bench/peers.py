"""The programs that Rework is measured beside, and the plates that they make."""

import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import gmsh
import meshio

THICKNESS, ELEMENT_SIZE, HOLE_RADIUS = 40.0, 1.6, 8.0
HXT = 10


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


@contextmanager
def gmsh_running() -> Iterator[None]:
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Verbosity", 1)
    gmsh.option.setNumber("General.NumThreads", 2)
    try:
        yield
    finally:
        gmsh.finalize()


def mesh_plate(path: Path, width: float, *, drilled: bool = False) -> float:
    """Writes a square plate as binary .msh. Gives the seconds from the CAD solid to the file."""
    with gmsh_running():
        occ = gmsh.model.occ
        solids = [(3, occ.addBox(-width / 2, -width / 2, 0, width, width, THICKNESS))]
        if drilled:
            tool = occ.addCylinder(0, 0, 0, 0, 0, THICKNESS, HOLE_RADIUS)
            solids, _ = occ.cut(solids, [(3, tool)])
        occ.synchronize()
        group = gmsh.model.addPhysicalGroup(3, [tag for _, tag in solids])
        gmsh.model.setPhysicalName(3, group, "PLATE")
        gmsh.option.setNumber("Mesh.MeshSizeMax", ELEMENT_SIZE)
        gmsh.option.setNumber("Mesh.Algorithm3D", HXT)
        gmsh.option.setNumber("Mesh.Binary", 1)
        return timed(lambda: gmsh.model.mesh.generate(3)) + timed(lambda: gmsh.write(str(path)))


def rewrite_as_text(source: Path, target: Path) -> None:
    with gmsh_running():
        gmsh.open(str(source))
        gmsh.option.setNumber("Mesh.Binary", 0)
        gmsh.write(str(target))


def read_with_gmsh(path: Path) -> float:
    with gmsh_running():
        return timed(lambda: gmsh.open(str(path)))


def read_with_meshio(path: Path) -> float:
    return timed(lambda: meshio.read(path))


def load_deck(deck: Path) -> None:
    """Clamps a plate's underside, and pulls it sideways by its weight."""
    text = deck.read_text()
    rows = [row.split(",") for row in text.split("*NODE", 1)[1].split("\n*")[0].splitlines()[1:]]
    clamp = "".join(f"{row[0]}, 1, 3\n" for row in rows if abs(float(row[3])) < 1e-9)
    deck.write_text(
        f"{text}*MATERIAL, NAME=STEEL\n*ELASTIC\n210000, 0.3\n*DENSITY\n7.8e-9\n"
        f"*SOLID SECTION, ELSET=PLATE, MATERIAL=STEEL\n*STEP\n*STATIC\n*BOUNDARY\n{clamp}"
        "*DLOAD\nPLATE, GRAV, 1e7, 1, 0, 0\n*NODE FILE\nU\n*EL FILE\nS\n*END STEP\n"
    )


def solve_with_calculix(deck: Path) -> float:
    """On the threads of OMP_NUM_THREADS."""
    command = ["ccx", deck.stem]
    return timed(lambda: subprocess.run(command, cwd=deck.parent, capture_output=True, check=True))
