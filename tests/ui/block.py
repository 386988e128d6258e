"""The block that the window's tests edit, and its geometry on screen and in saved files."""

import gmsh
import meshio
import numpy

SIZE = numpy.array([30.0, 40.0, 12.0])
VOLUME = SIZE.prod()
TOP_GROUP = 0  # Gmsh lists faces before volumes.

# Clear of the legend, the buttons and the sidebar.
COLUMNS = slice(160, 850)


def write_block(path, hexahedra=False, corner=False, bottom=False):
    """With the volume BODY, the face TOP, and perhaps BOTTOM or the node CORNER at the origin."""
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.MeshSizeMax", 5)
    volume = gmsh.model.occ.addBox(0, 0, 0, *SIZE)
    gmsh.model.occ.synchronize()
    [(_, top)] = gmsh.model.getEntitiesInBoundingBox(-1, -1, SIZE[2] - 1, *(SIZE + 1), dim=2)
    for dimension, tag, name in (2, top, "TOP"), (3, volume, "BODY"):
        gmsh.model.setPhysicalName(dimension, gmsh.model.addPhysicalGroup(dimension, [tag]), name)
    if corner:
        [(_, origin)] = gmsh.model.getEntitiesInBoundingBox(-1, -1, -1, 1, 1, 1, dim=0)
        gmsh.model.setPhysicalName(0, gmsh.model.addPhysicalGroup(0, [origin]), "CORNER")
    if bottom:
        [(_, face)] = gmsh.model.getEntitiesInBoundingBox(-1, -1, -1, *(SIZE[:2] + 1), 1, dim=2)
        gmsh.model.setPhysicalName(2, gmsh.model.addPhysicalGroup(2, [face]), "BOTTOM")
    if hexahedra:
        gmsh.model.mesh.setTransfiniteAutomatic()
    gmsh.model.mesh.generate(3)
    gmsh.write(str(path))
    gmsh.finalize()
    return path


def volume_of(path):
    mesh = meshio.read(path, "gmsh")
    corners = mesh.points[mesh.cells_dict["tetra"]]
    return numpy.linalg.det(corners[:, 1:] - corners[:, :1]).sum() / 6


def nodes_of(path, group):
    """The indices of a face group's nodes, and their places."""
    mesh = meshio.read(path, "gmsh")
    nodes = numpy.unique(mesh.cells_dict["triangle"][mesh.cell_sets_dict[group]["triangle"]])
    return nodes, mesh.points[nodes]


def is_top(pixels):
    """The orange of TOP, in any light and under mesh edges."""
    red, green, blue = numpy.moveaxis(pixels, -1, 0)
    return (blue < 12) & (red > 100) & (abs(green - 0.69 * red) < 8)


def has_hue(pixels, colour):
    """The colour in any light, and under mesh edges."""
    brightness = pixels.sum(axis=-1, keepdims=True)
    same = abs(pixels - brightness * numpy.divide(colour, sum(colour))) < 4
    return same.all(axis=-1) & (brightness[..., 0] > 0.45 * sum(colour))


def is_ghost(pixels):
    return (abs(pixels - (0xE0, 0x40, 0x1B)) < 6).all(axis=-1)


def is_background(pixels):
    return (pixels == (0xEE, 0xF1, 0xF5)).all(axis=-1)


def is_model(pixels):
    """Whatever is drawn between the header and the readout."""
    found = ~is_background(pixels)
    found[:60] = found[-40:] = False
    return found


def box_of(mask):
    """The left, top, right and bottom of what is set in the clear part of the viewport."""
    rows, columns = numpy.nonzero(mask[:, COLUMNS])
    if rows.size == 0:
        return numpy.zeros(4)
    columns += COLUMNS.start
    return numpy.array([columns.min(), rows.min(), columns.max() + 1, rows.max() + 1])


class TopView:
    """Turns the editor to look down z, and finds the block from the pixels alone."""

    def __init__(self, editor, is_face=is_top):
        def is_upright(pixels):
            left, top, right, bottom = box_of(is_face(pixels))
            filled = is_face(pixels[:, COLUMNS]).sum() > 0.9 * (right - left) * (bottom - top)
            return filled and abs((right - left) / (bottom - top) - SIZE[0] / SIZE[1]) < 0.01

        editor.keys("ctrl+5")
        self.pixels = editor.see(is_upright, "the block from above")
        # The black outline covers a pixel of each side.
        self.box = box_of(is_face(self.pixels)) + (-1, -1, 1, 1)
        self.scale = (self.box[3] - self.box[1]) / SIZE[1]

    def pixel(self, x, y):
        return numpy.array([self.box[0] + x * self.scale, self.box[3] - y * self.scale])

    def crop(self, pixels):
        left, top, right, bottom = self.box
        return pixels[top:bottom, left:right]

    def area(self, mask):
        """Of what is set within the block's outline, in the model's units."""
        return self.crop(mask)[2:-2, 2:-2].sum() / self.scale**2

    def shows_hole(self, area):
        """A test of pixels: the background shows through so much of the block."""
        return lambda pixels: abs(self.area(is_background(pixels)) - area) <= 0.06 * area

    def shows_ghost(self, left, bottom, right, top):
        box = numpy.concatenate([self.pixel(left, top), self.pixel(right, bottom)])
        return lambda pixels: abs(box_of(is_ghost(pixels)) - box).max() < 10
