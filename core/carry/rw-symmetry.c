#include "core/carry/rw-symmetry.h"

#include "core/carry/rw-regions.h"

/* Of the region's size. */
#define FLATNESS 1e-5

typedef struct
{
  RwVec3 origin, normal;
  double tolerance;
} Plane;

static gboolean
holds_still (const RwCondition *support)
{
  if (support->entries == NULL)
    return support->values[0] == 0;
  for (guint i = 0; i < support->entries->len; i++)
    if (g_array_index (support->entries, RwEntry, i).values[0] != 0)
      return FALSE;
  return TRUE;
}

/* A line or a few points stop rigid movement; they are no plane. */
static gboolean
find_plane (const RwState *state, const GArray *nodes, RwVec3 normal, Plane *plane)
{
  RwBox box = rw_box_empty ();
  RW_FOREACH_INDEX (nodes, node)
    rw_box_add (&box, rw_state_xyz (state, node));
  RwVec3 size = rw_sub (box.high, box.low);
  *plane = (Plane){ rw_box_centre (box), normal, FLATNESS * rw_box_diagonal (box) };
  int n_spanned =
      (size.x > plane->tolerance) + (size.y > plane->tolerance) + (size.z > plane->tolerance);
  return nodes->len >= 3 && n_spanned == 2 && rw_dot (size, normal) <= plane->tolerance;
}

static gboolean
is_added_in_plane (RwDelta *delta, const Plane *plane, const RwIndex *nodes, int n_nodes)
{
  RwVec3 centre = { 0 };
  for (int i = 0; i < n_nodes; i++)
    {
      RwVec3 p = rw_state_xyz (delta->after, nodes[i]);
      if (fabs (rw_dot (rw_sub (p, plane->origin), plane->normal)) > plane->tolerance)
        return FALSE;
      centre = rw_lerp (centre, p, 1.0 / (i + 1));
    }
  return !rw_locator_in_material (delta->locator, centre);
}

static void
add_faces_in_plane (RwDelta *delta, const Plane *plane, GArray *nodes)
{
  const RwMesh *added = delta->edit->added;
  g_autofree guint8 *seen = g_new0 (guint8, delta->after->n_nodes + 1);
  RW_FOREACH_CELL (added, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (added, cell);
      for (int side = 0; shape->dimension == 3 && side < shape->n_sides; side++)
        {
          RwIndex face[RW_MAX_SIDE_NODES];
          int n_nodes = rw_cell_shapes[rw_mesh_side (added, cell, side, face)].n_nodes;
          if (is_added_in_plane (delta, plane, face, n_nodes))
            for (int i = 0; i < n_nodes; i++)
              rw_indices_add_once (nodes, seen, face[i]);
        }
    }
}

static gboolean
all_among (const GArray *nodes, const GArray *others, RwIndex n_nodes)
{
  g_autofree guint8 *among = g_new0 (guint8, n_nodes + 1);
  RW_FOREACH_INDEX (others, node)
    among[node] = TRUE;
  RW_FOREACH_INDEX (nodes, node)
    if (!among[node])
      return FALSE;
  return TRUE;
}

GArray *
rw_symmetry_list_added_nodes (RwDelta *delta, const RwCondition *support)
{
  GArray *nodes = rw_indices_new ();
  RwVec3 normal = rw_freedoms_axis (support->freedoms);
  if (support->kind != RW_CONDITION_SUPPORT || support->dropped || rw_length (normal) == 0
      || !holds_still (support))
    return nodes;

  g_autoptr (GArray) held = rw_region_list_nodes (delta->after, support->group);
  Plane plane;
  if (find_plane (delta->after, held, normal, &plane))
    add_faces_in_plane (delta, &plane, nodes);
  return all_among (nodes, held, delta->after->n_nodes) ? g_array_set_size (nodes, 0) : nodes;
}
