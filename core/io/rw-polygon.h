#pragma once

#include "core/io/rw-scanner.h"
#include "core/mesh/rw-mesh.h"

#define RW_MAX_POLYGON_CORNERS 1024

/* Adds a triangle or quadrilateral as it is, and a larger polygon as triangles that cover it. The
 * cells are numbered after the highest. */
void rw_scanner_add_polygon (RwScanner *scanner, RwMesh *mesh, const RwIndex *corners, gsize n,
                             RwLabel label);

/* Adds a cell of a file that has no numbers. */
static inline RwIndex
rw_mesh_add_next_cell (RwMesh *mesh, RwCellKind kind, const RwIndex *nodes, RwLabel label)
{
  return rw_mesh_add_cell (
      mesh, (RwCell){ .number = mesh->highest_cell + 1, .label = label, .kind = kind }, nodes);
}
