"""Parts for `tessellate`, and OpenCASCADE's BRepMesh on them."""

import json
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path

import gmsh
import peers

DEFLECTION = 0.01
REAL_PARTS = Path("/usr/share/opencascade/data/step")
MANY_FACES = REAL_PARTS.parent / "occ/Bottom.brep"
occ = gmsh.model.occ


def holed_plate() -> object:
    holes = [(3, occ.addCylinder(x, 30, -1, 0, 0, 7, r)) for x, r in ((30, 10), (70, 0.5))]
    return occ.cut([(3, occ.addBox(0, 0, 0, 100, 60, 5))], holes)


def drilled_cylinder() -> object:
    rod = occ.addCylinder(0, 0, 0, 0, 0, 50, 10)
    return occ.cut([(3, rod)], [(3, occ.addCylinder(-20, 0, 25, 40, 0, 0, 4))])


SOLIDS: dict[str, Callable[[], object]] = {
    "sphere": lambda: occ.addSphere(0, 0, 0, 10),
    "cylinder": lambda: occ.addCylinder(0, 0, 0, 0, 0, 50, 10),
    "torus": lambda: occ.addTorus(0, 0, 0, 30, 10),
    "holed-plate": holed_plate,
    "drilled-cylinder": drilled_cylinder,
}


def write_parts(folder: Path) -> Iterator[Path]:
    for name, build in SOLIDS.items():
        with peers.gmsh_running():
            build()
            occ.synchronize()
            gmsh.write(str(folder / f"{name}.step"))
        yield folder / f"{name}.step"
    yield from sorted(REAL_PARTS.glob("*.step"))


def brepmesh(program: Path, part: Path) -> dict[str, float]:
    """Its seconds, its triangles, and their true distance and angle."""
    done = subprocess.run([program, part, str(DEFLECTION)], capture_output=True, check=True)
    figures: dict[str, float] = json.loads(done.stdout.splitlines()[-1])
    return figures
