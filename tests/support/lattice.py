"""Decks of a box of tetrahedra, for analyses whose answers are known in closed form."""

from itertools import permutations, product

import numpy as np

EDGES = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)]
FACES = [(0, 1, 2), (0, 3, 1), (1, 3, 2), (2, 3, 0)]
YOUNG = 1000.0
MATERIAL = f"""*MATERIAL, NAME=M
*ELASTIC
{YOUNG}, 0.
*DENSITY
2.
*CONDUCTIVITY
50.
*SOLID SECTION, ELSET=BODY, MATERIAL=M
"""


class Lattice:
    """From the origin to `size`. Each face is a node set (X0 to Z1) and a surface (SX0 to SZ1)."""

    def __init__(self, size, counts, order):
        self.size, self.order = np.array(size, float), order
        self.spacing = self.size / counts / order
        places = product(*(range(n * order + 1) for n in counts))
        self.numbers = {place: i + 1 for i, place in enumerate(places)}
        self.xyz = {i: place * self.spacing for place, i in self.numbers.items()}
        self.tets = [
            self.tetrahedron(brick, axes)
            for brick in product(*map(range, counts))
            for axes in permutations(range(3))
        ]

    def tetrahedron(self, brick, axes):
        steps = np.eye(3, dtype=int)[list(axes)]
        corners = self.order * np.cumsum([brick, *steps], axis=0)
        if np.linalg.det(steps) < 0:
            corners[[1, 2]] = corners[[2, 1]]
        middles = [(corners[a] + corners[b]) // 2 for a, b in EDGES if self.order == 2]
        return [self.numbers[tuple(place)] for place in [*corners, *middles]]

    def node(self, *point):
        return self.numbers[tuple(np.rint(point / self.spacing).astype(int))]

    def nodes(self, face):
        axis = "XYZ".index(face[0])
        level = int(face[1]) * self.size[axis]
        return [i for i, p in self.xyz.items() if np.isclose(p[axis], level)]

    def faces(self, face):
        """Element, side and centre of each."""
        members = set(self.nodes(face))
        return [
            (element, side, np.mean([self.xyz[tet[i]] for i in corners], axis=0))
            for element, tet in enumerate(self.tets, 1)
            for side, corners in enumerate(FACES, 1)
            if all(tet[i] in members for i in corners)
        ]

    def write(self, path, analysis):
        lines = ["*NODE, NSET=EVERY", *(f"{i}, {x}, {y}, {z}" for i, (x, y, z) in self.xyz.items())]
        lines.append(f"*ELEMENT, TYPE=C3D{len(self.tets[0])}, ELSET=BODY")
        lines += [", ".join(map(str, [i, *tet])) for i, tet in enumerate(self.tets, 1)]
        for face in ("X0", "X1", "Y0", "Y1", "Z0", "Z1"):
            lines += [f"*NSET, NSET={face}", *map(str, self.nodes(face))]
            lines += [f"*SURFACE, NAME=S{face}", *(f"{e}, S{s}" for e, s, _ in self.faces(face))]
        path.write_text("\n".join(lines) + "\n" + MATERIAL + analysis)
        return path


def deck_nodes(deck):
    """The place of each node, by number."""
    rows = deck.read_text().split("*NODE", 1)[1].split("\n*")[0].splitlines()[1:]
    return {int(row.split(",")[0]): np.array(row.split(",")[1:4], float) for row in rows}


def printed_by_node(dat, title):
    """The values by node under the last heading such as 'displacements'."""
    rows = dat.split(title)[-1].split("\n\n")[1].splitlines()
    return {int(row.split()[0]): np.array(row.split()[1:], float) for row in rows}
