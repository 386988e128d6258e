#include "core/io/rw-orient.h"

#include "core/mesh/rw-measure.h"

const guint8 *
rw_cell_mirror_order (RwCellKind kind)
{
  /* clang-format off */
  static const guint8 tri[] = { 0, 2, 1, 5, 4, 3 };
  static const guint8 quad[] = { 0, 3, 2, 1, 7, 6, 5, 4, 8 };
  static const guint8 tet[] = { 0, 2, 1, 3, 6, 5, 4, 7, 9, 8 };
  static const guint8 pyr[] = { 0, 3, 2, 1, 4, 8, 7, 6, 5, 9, 12, 11, 10 };
  static const guint8 wedge[] = { 0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13 };
  static const guint8 hex[] = { 0, 3, 2, 1, 4, 7, 6, 5, 11, 10, 9, 8, 15, 14, 13, 12,
                                16, 19, 18, 17, 22, 23, 20, 21, 24, 25, 26 };
  static const guint8 *const orders[RW_N_CELL_KINDS] = {
    [RW_CELL_TRI3] = tri, [RW_CELL_QUAD4] = quad, [RW_CELL_TET4] = tet,
    [RW_CELL_PYR5] = pyr, [RW_CELL_WEDGE6] = wedge, [RW_CELL_HEX8] = hex,
  };
  /* clang-format on */
  return orders[rw_cell_shapes[kind].linear];
}

void
rw_mesh_turn_over (RwMesh *mesh, RwIndex cell)
{
  const guint8 *order = rw_cell_mirror_order (mesh->cells[cell].kind);
  RwIndex *nodes = mesh->cell_nodes + mesh->cells[cell].first, before[RW_MAX_CELL_NODES];
  memcpy (before, nodes, mesh->cells[cell].n_nodes * sizeof (RwIndex));
  for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
    nodes[i] = before[order[i]];
}

gboolean
rw_mesh_is_inside_out (const RwMesh *mesh, RwIndex cell)
{
  if (rw_mesh_cell_shape (mesh, cell)->dimension < 3)
    return FALSE;
  RwVec3 points[RW_MAX_CELL_NODES];
  rw_mesh_cell_points (mesh, cell, points);
  return rw_cell_measure (mesh->cells[cell].kind, points) < 0;
}

void
rw_model_mend_handedness (RwModel *model)
{
  RwMesh *mesh = model->mesh;
  int majority[RW_N_CELL_KINDS] = { 0 };
  RW_FOREACH_CELL (mesh, cell)
    majority[mesh->cells[cell].kind] += rw_mesh_is_inside_out (mesh, cell) ? 1 : -1;
  RW_FOREACH_CELL (mesh, cell)
    if (majority[mesh->cells[cell].kind] > 0)
      rw_mesh_turn_over (mesh, cell);
  for (RwCellKind kind = 0; kind < RW_N_CELL_KINDS; kind++)
    if (majority[kind] > 0)
      g_ptr_array_add (model->warnings,
                       g_strdup_printf ("%s: the %s cells were inside out, and are turned over",
                                        model->source.path, rw_cell_shapes[kind].name));
}
