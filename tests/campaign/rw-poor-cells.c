/* Finds an edit's poor elements, and whether the shape left any choice there. */

#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-quality.h"
#include "tests/campaign/rw-campaign.h"

/* A triangle in a wedge of 20 degrees has at most Q 0.5, and a tetrahedron has little more. */
#define WEDGE_COSINE 0.94

/* A side that must stay where it is: skin, or a border of groups. */
typedef struct
{
  RwVec3 centre, outward;
} Wall;

double
rw_edit_bar (const RwModel *model, const RwEdit *edit)
{
  const RwMesh *mesh = model->mesh;
  int dimension = rw_model_dimension (model);
  double bar = dimension == 3 ? 0.2 : 0.4;
  g_autoptr (GArray) cells = g_array_copy (edit->removed_cells);
  for (guint i = 0; i < edit->moves->len; i++)
    RW_FOREACH_AROUND (mesh, g_array_index (edit->moves, RwMove, i).node, cell)
      g_array_append_val (cells, cell);
  RW_FOREACH_INDEX (cells, cell)
    if (rw_is_element (mesh, cell, dimension))
      bar = MIN (bar, rw_mesh_cell_quality (mesh, cell));
  return bar;
}

static RwVec3
centre_of (const RwMesh *mesh, const RwIndex *nodes, int count)
{
  RwVec3 centre = { 0 };
  for (int i = 0; i < count; i++)
    centre = rw_add_scaled (centre, mesh->xyz[nodes[i]], 1.0 / count);
  return centre;
}

static void
add_walls (const RwMesh *mesh, RwIndex cell, GArray *walls)
{
  int dimension = rw_mesh_cell_shape (mesh, cell)->dimension;
  RwVec3 inside = centre_of (mesh, rw_mesh_cell_nodes (mesh, cell), dimension + 1);
  for (int side = 0; side <= dimension; side++)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES];
      RwSide both[2];
      rw_mesh_side (mesh, cell, side, nodes);
      if (rw_mesh_find_sides (mesh, nodes, dimension, both, 2) == 2
          && mesh->cells[both[0].cell].label == mesh->cells[both[1].cell].label)
        continue;
      RwVec3 a = mesh->xyz[nodes[0]], b = mesh->xyz[nodes[1]];
      Wall wall = { centre_of (mesh, nodes, dimension),
                    rw_unit (dimension == 3
                                 ? rw_triangle_normal (a, b, mesh->xyz[nodes[2]])
                                 : rw_reject (rw_sub (a, inside), rw_unit (rw_sub (b, a)))) };
      g_array_append_val (walls, wall);
    }
}

/* Whether two walls at the cell's corners face each other across its material. */
static gboolean
is_squeezed (const RwMesh *mesh, RwIndex poor)
{
  int dimension = rw_mesh_cell_shape (mesh, poor)->dimension;
  g_autoptr (GArray) walls = g_array_new (FALSE, FALSE, sizeof (Wall));
  for (int corner = 0; corner <= dimension; corner++)
    RW_FOREACH_AROUND (mesh, rw_mesh_cell_nodes (mesh, poor)[corner], cell)
      if (rw_is_element (mesh, cell, dimension)
          && mesh->cells[cell].label == mesh->cells[poor].label)
        add_walls (mesh, cell, walls);
  double longest = rw_mesh_longest_edge (mesh, poor);
  for (guint i = 0; i < walls->len; i++)
    for (guint j = 0; j < i; j++)
      {
        const Wall *a = &g_array_index (walls, Wall, i), *b = &g_array_index (walls, Wall, j);
        double thickness =
            rw_dot (rw_sub (a->centre, b->centre), rw_sub (a->outward, b->outward)) / 2;
        if (rw_dot (a->outward, b->outward) < -WEDGE_COSINE && thickness > 1e-6 * longest
            && thickness < 0.3 * longest)
          return TRUE;
      }
  return FALSE;
}

RwPoorCells
rw_find_poor_cells (const RwModel *model, const RwEdit *edit, double bar)
{
  const RwMesh *mesh = model->mesh;
  int dimension = rw_model_dimension (model);
  g_autofree guint8 *moved = g_new0 (guint8, mesh->n_cells);
  for (guint i = 0; i < edit->moves->len; i++)
    RW_FOREACH_AROUND (mesh, g_array_index (edit->moves, RwMove, i).node, cell)
      moved[cell] = TRUE;

  RwPoorCells poor = { 0 };
  RW_FOREACH_CELL (mesh, cell)
    if ((cell >= edit->first_cell || moved[cell]) && rw_is_element (mesh, cell, dimension)
        && rw_mesh_cell_quality (mesh, cell) < bar * (1 - 1e-6))
      {
        poor.n_poor++;
        if (!is_squeezed (mesh, cell))
          poor = (RwPoorCells){ poor.n_poor, poor.n_unforced + 1, cell };
      }
  return poor;
}
