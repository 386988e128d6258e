"""Decks of solids that are unions of boxes, in irregular tetrahedra with shuffled numbers."""

from itertools import pairwise, permutations, product

import numpy as np
from support.lattice import EDGES, FACES

STEEL = """*MATERIAL, NAME=STEEL
*ELASTIC
210000., 0.3
*DENSITY
7.85e-9
*SOLID SECTION, ELSET=BODY, MATERIAL=STEEL
"""


def statics(cards):
    return f"*STEP\n*STATIC\n{cards}\n*END STEP\n"


def divide(levels, size):
    """The levels, with more between them so that no gap is wider than `size`."""
    steps = [np.linspace(a, b, 1 - int((a - b) // size))[1:] for a, b in pairwise(levels)]
    return np.concatenate([levels[:1], *steps])


class Bricks:
    """Boxes are (x0, x1, y0, y1, z0, z1). A seed other than 0 turns, shifts and jitters the mesh.

    `bend` maps the points, and those that it brings together become one."""

    def __init__(self, boxes, size, seed=0, order=1, bend=None):
        self.random = np.random.default_rng(seed)
        bounds = np.reshape(boxes, (-1, 3, 2)).astype(float)
        sizes = np.broadcast_to(size, 3)
        grid = [divide(np.unique(bounds[:, axis]), sizes[axis]) for axis in range(3)]
        places = np.array(
            [
                walk
                for cell in product(*(range(len(levels) - 1) for levels in grid))
                if self.is_filled(bounds, grid, cell)
                for walk in self.walks(np.array(cell))
            ]
        )
        places, tets = np.unique(places.reshape(-1, 3), axis=0, return_inverse=True)
        self.points = np.column_stack([grid[axis][places[:, axis]] for axis in range(3)])
        for axis in range(3 if seed and bend is None else 0):
            free = ~np.isin(self.points[:, axis], bounds[:, axis])
            reach = 0.2 * np.diff(grid[axis]).min()
            self.points[free, axis] += self.random.uniform(-reach, reach, free.sum())
        if bend is not None:
            bent = bend(self.points).round(9) + 0.0
            self.points, same = np.unique(bent, axis=0, return_inverse=True)
            tets = same.ravel()[tets]
        self.tets = tets.reshape(-1, 4)
        corners = self.points[self.tets]
        inverted = np.linalg.det(corners[:, 1:] - corners[:, :1]) < 0
        self.tets[inverted] = self.tets[inverted][:, [0, 2, 1, 3]]
        if order == 2:
            self.add_middles()
        self.turn = np.linalg.qr(self.random.normal(size=(3, 3)))[0] if seed else np.eye(3)
        self.turn *= np.linalg.det(self.turn)
        self.shift = self.random.uniform(-100, 100, 3) * (seed != 0)

    @staticmethod
    def is_filled(bounds, grid, cell):
        centre = np.array([grid[axis][i : i + 2].mean() for axis, i in enumerate(cell)])
        return ((bounds[..., 0] < centre) & (centre < bounds[..., 1])).all(axis=1).any()

    @staticmethod
    def walks(cell):
        """Mirrored from cell to cell, so that the mesh leans no way."""
        steps = np.diag(1 - 2 * (cell % 2))
        return [np.cumsum([cell + cell % 2, *order], axis=0) for order in permutations(steps)]

    def add_middles(self):
        ends = np.sort(self.tets[:, EDGES].reshape(-1, 2), axis=1)
        edges, ranks = np.unique(ends, axis=0, return_inverse=True)
        self.tets = np.hstack([self.tets, len(self.points) + ranks.reshape(-1, 6)])
        self.points = np.vstack([self.points, self.points[edges].mean(axis=1)])

    def place(self, points):
        return np.asarray(points) @ self.turn + self.shift

    def back(self, points):
        return (np.asarray(points) - self.shift) @ self.turn.T

    def flag(self, *point):
        return ",".join(map(str, self.place(point)))

    def write(self, path, analysis="", **regions):
        """Each region is a test of x, y and z. It gives a node set, and a surface with S before."""
        numbers = 1 + self.random.permutation(len(self.points))
        elements = 1 + self.random.permutation(len(self.tets))
        xyz = self.place(self.points)
        lines = ["*NODE, NSET=EVERY"]
        lines += [
            f"{i}, {x:.13g}, {y:.13g}, {z:.13g}" for i, (x, y, z) in zip(numbers, xyz, strict=True)
        ]
        lines.append(f"*ELEMENT, TYPE=C3D{self.tets.shape[1]}, ELSET=BODY")
        lines += [", ".join(map(str, row)) for row in np.c_[elements, numbers[self.tets]]]
        for name, test in regions.items():
            inside = test(*self.points.T)
            lines += [f"*NSET, NSET={name}", *map(str, numbers[inside])]
            faces = np.argwhere(inside[self.tets[:, FACES]].all(axis=2))
            if len(faces) > 0:
                lines += [
                    f"*SURFACE, NAME=S{name}",
                    *(f"{elements[e]}, S{s + 1}" for e, s in faces),
                ]
        path.write_text("\n".join(lines) + "\n" + STEEL + analysis)
        return path
