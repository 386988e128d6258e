#include "core/mesh/rw-mesh.h"

#include "core/base/rw-memory.h"
#include "core/mesh/rw-adjacency.h"

RwMesh *
rw_mesh_new (void)
{
  return g_new0 (RwMesh, 1);
}

void
rw_mesh_free (RwMesh *mesh)
{
  if (mesh == NULL)
    return;
  rw_adjacency_free (mesh->adjacency);
  g_free (mesh->xyz);
  g_free (mesh->nodes);
  g_free (mesh->cells);
  g_free (mesh->cell_nodes);
  g_free (mesh);
}

static gboolean
grow (gsize *capacity, gsize needed)
{
  if (needed <= *capacity)
    return FALSE;
  *capacity = MAX (needed, *capacity + *capacity / 2 + 64);
  return TRUE;
}

void
rw_mesh_reserve (RwMesh *mesh, gsize nodes, gsize cells, gsize cell_nodes)
{
  if (grow (&mesh->node_capacity, (gsize) mesh->n_nodes + nodes))
    {
      mesh->xyz = rw_renew_large (RwVec3, mesh->xyz, mesh->node_capacity);
      mesh->nodes = rw_renew_large (RwNode, mesh->nodes, mesh->node_capacity);
    }
  if (grow (&mesh->cell_capacity, (gsize) mesh->n_cells + cells))
    mesh->cells = rw_renew_large (RwCell, mesh->cells, mesh->cell_capacity);
  if (grow (&mesh->cell_node_capacity, mesh->n_cell_nodes + cell_nodes))
    mesh->cell_nodes = rw_renew_large (RwIndex, mesh->cell_nodes, mesh->cell_node_capacity);
}

RwIndex
rw_mesh_add_node (RwMesh *mesh, RwVec3 xyz, RwNumber number, RwLabel label)
{
  rw_mesh_reserve (mesh, 1, 0, 0);
  mesh->xyz[mesh->n_nodes] = xyz;
  mesh->nodes[mesh->n_nodes] = (RwNode){ .number = number, .label = label };
  mesh->highest_node = MAX (mesh->highest_node, number);
  return mesh->n_nodes++;
}

RwIndex
rw_mesh_add_cell (RwMesh *mesh, RwCell cell, const RwIndex *nodes)
{
  int n_nodes = cell.kind != RW_CELL_OTHER ? rw_cell_shapes[cell.kind].n_nodes : cell.n_nodes;
  rw_mesh_reserve (mesh, 0, 1, n_nodes);
  mesh->cells[mesh->n_cells] =
      (RwCell){ mesh->n_cell_nodes, cell.number,      cell.label, cell.type,
                cell.kind,          (guint8) n_nodes, FALSE };
  RwIndex *own = mesh->cell_nodes + mesh->n_cell_nodes;
  for (int i = 0; i < n_nodes; i++)
    own[i] = nodes[i];
  mesh->n_cell_nodes += n_nodes;
  mesh->highest_cell = MAX (mesh->highest_cell, cell.number);
  return mesh->n_cells++;
}

RwBox
rw_mesh_bounds (const RwMesh *mesh)
{
  RwBox box = rw_box_empty ();
  RW_FOREACH_NODE (mesh, node)
    rw_box_add (&box, mesh->xyz[node]);
  return box;
}

void
rw_mesh_cell_points (const RwMesh *mesh, RwIndex cell, RwVec3 *points)
{
  const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
  for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
    points[i] = mesh->xyz[nodes[i]];
}

RwCellKind
rw_mesh_side (const RwMesh *mesh, RwIndex cell, int side, RwIndex nodes[RW_MAX_SIDE_NODES])
{
  guint8 local[RW_MAX_SIDE_NODES];
  RwCellKind kind = rw_cell_side (mesh->cells[cell].kind, side, local);
  for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
    nodes[i] = rw_mesh_cell_nodes (mesh, cell)[local[i]];
  return kind;
}
