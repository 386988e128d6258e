"""CAD files made by Gmsh, and measures of the triangles that come of them."""

import contextlib
import re

import gmsh
import meshio
import numpy
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

occ = gmsh.model.occ


@contextlib.contextmanager
def drawing(path):
    """What is built meanwhile is saved."""
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    try:
        yield path
        occ.synchronize()
        gmsh.write(str(path))
    finally:
        gmsh.finalize()


def cut(solid, *tools):
    return occ.cut([(3, solid)], [(3, tool) for tool in tools])[0][0][1]


def holed_plate():
    holes = [occ.addCylinder(x, 30, -1, 0, 0, 7, r) for x, r in ((30, 10), (70, 0.5))]
    return cut(occ.addBox(0, 0, 0, 100, 60, 5), *holes)


def norm(vectors):
    return numpy.linalg.norm(vectors, axis=-1)


def count_bodies(cells):
    """The sets of cells that are joined by their nodes."""
    nodes = numpy.unique(cells, return_inverse=True)[1].reshape(cells.shape)
    links = numpy.repeat(nodes[:, 0], cells.shape[1]), nodes.ravel()
    return connected_components(coo_matrix((numpy.ones(nodes.size), links), [nodes.max() + 1] * 2))[
        0
    ]


class Skin:
    def __init__(self, path):
        mesh = meshio.read(path, "gmsh")
        self.points, self.cells = mesh.points, mesh.cells_dict["triangle"].astype(int)
        self.corners = self.points[self.cells]
        crosses = numpy.cross(*(self.corners[:, 1:] - self.corners[:, :1]).swapaxes(0, 1))
        self.areas = norm(crosses) / 2
        self.normals = crosses / norm(crosses)[:, None]
        self.volume = (crosses * self.corners[:, 0]).sum() / 6
        self.characteristic = len(numpy.unique(self.cells)) - len(self.cells) // 2

    def assert_closed(self, volume, distance):
        """Each side is there once each way, and the volume is as near as the distance allows."""
        starts, ends = self.cells.ravel(), numpy.roll(self.cells, 1, axis=1).ravel()
        forward = numpy.sort(starts << 32 | ends)
        assert (forward == numpy.sort(ends << 32 | starts)).all()
        assert (numpy.diff(forward) > 0).all()
        longest = norm(self.corners - numpy.roll(self.corners, 1, axis=1)).max(axis=1)
        assert (self.areas > 1e-9 * longest**2).all()
        assert abs(self.volume - volume) <= distance * self.areas.sum()

    def assert_follows(self, surfaces, distance, angle=10, stride=1):
        """At 91 samples, each triangle is near one of the surfaces, which give the signed distance
        and the normal of points. A stride skips triangles, where most are alike."""
        weights = numpy.array([(i, j, 12 - i - j) for i in range(13) for j in range(13 - i)]) / 12
        samples = weights @ self.corners[::stride]
        follows = numpy.zeros(len(samples), bool)
        for surface in surfaces:
            gaps, normals = surface(samples)
            cosines = abs((normals * self.normals[::stride, None]).sum(axis=-1))
            is_along = cosines.min(axis=1) >= numpy.cos(numpy.radians(angle))
            follows |= is_along & (abs(gaps).max(axis=1) <= distance)
        assert follows.all()


def around(core, radius):
    """The points at `radius` from their nearest points on a core."""

    def surface(points):
        arms = points - core(points)
        lengths = numpy.maximum(norm(arms), 1e-300)
        return lengths - radius, arms / lengths[..., None]

    return surface


def sphere(radius):
    return around(lambda points: 0, radius)


def cylinder(origin, axis, radius):
    along = numpy.eye(3)[axis]
    return around(lambda points: points * along + origin * (1 - along), radius)


def torus(major, minor):
    return around(lambda p: major * p * (1, 1, 0) / norm(p[..., :2])[..., None], minor)


def planes(axis, *heights):
    return [lambda p, h=h: (p[..., axis] - h, numpy.eye(3)[axis]) for h in heights]


def rename_product(step, name):
    return re.sub(r"PRODUCT\('[^']*',\s*'[^']*'", lambda _: f"PRODUCT('{name}','{name}'", step)
