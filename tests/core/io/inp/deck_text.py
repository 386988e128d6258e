"""Small decks of known geometry, and CalculiX's answers to them."""

import itertools
import re
import subprocess

import numpy as np
from support.program import calculix

YOUNG = 1000.0
STEEL = (
    f"*MATERIAL, NAME=STEEL\n*ELASTIC\n{YOUNG}, 0.\n"
    "*DENSITY\n2.\n*CONDUCTIVITY\n5.\n*EXPANSION\n1e-3\n"
)
SOLID = STEEL + "*SOLID SECTION, ELSET=EALL, MATERIAL=STEEL\n"
TET_FACES = [(0, 1, 2), (0, 1, 3), (1, 2, 3), (0, 2, 3)]


def rows(items):
    return "".join(", ".join(map(str, np.ravel(item))) + "\n" for item in items)


class Block:
    """Linear tetrahedra from `origin`, 2 by 1 by 1, with surfaces and node sets on four faces."""

    PLANES = {"X0": (0, 0), "X2": (0, 2), "Z0": (2, 0), "Z1": (2, 1)}

    def __init__(self, origin=(0, 0, 0), first=1, tag=""):
        grid = list(itertools.product(range(5), range(3), range(3)))
        number = {point: first + i for i, point in enumerate(grid)}
        self.origin, self.tag = np.array(origin), tag
        self.xyz = {number[point]: np.array(point) / 2 for point in grid}
        self.cells = {}
        for corner in itertools.product(range(4), range(2), range(2)):
            for order in itertools.permutations(np.eye(3, dtype=int)):
                path = np.cumsum([corner, *order], axis=0)
                if np.linalg.det(order) < 0:
                    path = path[[0, 2, 1, 3]]
                self.cells[first + len(self.cells)] = [number[tuple(p)] for p in path]

    def nodes(self, plane):
        axis, value = self.PLANES[plane]
        return [node for node, point in self.xyz.items() if point[axis] == value]

    def faces(self, plane):
        on_plane = set(self.nodes(plane))
        return [
            (cell, side + 1)
            for cell, nodes in self.cells.items()
            for side, face in enumerate(TET_FACES)
            if {nodes[i] for i in face} <= on_plane
        ]

    def by_face(self, plane, label, values):
        return "".join(f"{cell}, {label}{side}, {values}\n" for cell, side in self.faces(plane))

    def mesh(self):
        text = "*NODE, NSET=NALL\n"
        text += rows([node, *map(str, point + self.origin)] for node, point in self.xyz.items())
        text += "*ELEMENT, TYPE=C3D4, ELSET=EALL\n"
        return text + rows([cell, *nodes] for cell, nodes in self.cells.items())

    def text(self):
        text = self.mesh()
        for plane in self.PLANES:
            text += f"*NSET, NSET={plane}{self.tag}\n" + rows(self.nodes(plane))
            text += f"*SURFACE, NAME=S{plane}{self.tag}\n"
            text += "".join(f"{cell}, S{side}\n" for cell, side in self.faces(plane))
        return text


def sheet(element_type):
    """Triangles on the unit square in z = 0, facing +z. Element 2 has the edge at x = 1 second."""
    return (
        "*NODE, NSET=NALL\n1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n"
        f"*ELEMENT, TYPE={element_type}, ELSET=EALL\n1,1,3,4\n2,1,2,3\n*NSET, NSET=X0\n1,4\n"
    )


def step(cards, procedure="*STATIC", shown="U"):
    return f"*STEP\n{procedure}\n{cards}*NODE PRINT, NSET=NALL\n{shown}\n*END STEP\n"


def printed(deck):
    """Every number that the deck prints."""
    values = np.array(re.findall(r"-?\d\.\d{6}E[-+]\d+", calculix(deck)), float)
    assert len(values) > 0
    return values


def nodal_results(deck, name):
    """By step, a result of the .frd file as {node: values}."""
    calculix(deck)
    blocks = deck.with_suffix(".frd").read_text().split(f" -4  {name}")[1:]
    return [
        {
            int(line[3:13]): np.array([line[i : i + 12] for i in range(13, len(line), 12)], float)
            for line in block.split("\n -3")[0].splitlines()
            if line.startswith(" -1")
        }
        for block in blocks
    ]


def reissue(build_dir, way, deck):
    """The deck saved by reissue-deck.c, and what is said to be lost."""
    result = deck.with_stem(way)
    helper = build_dir / "tests/core/io/inp/reissue-deck"
    done = subprocess.run([helper, way, deck, result], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return result, done.stdout
