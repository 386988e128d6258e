#include "core/remesh/join/rw-part-skin.h"

#include "core/geom/rw-cast.h"
#include "core/geom/rw-pair.h"
#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-adjacency.h"

typedef struct
{
  const RwPartSkin *skin;
  RwVec3 origin, direction;
  gboolean of_solid;
  int n_hits;
} Query;

RwBox
rw_box_near (const RwVec3 *points, int n_points, double margin)
{
  RwBox box = rw_box_around (points, n_points);
  RwVec3 rim = { margin, margin, margin };
  return (RwBox){ rw_sub (box.low, rim), rw_add (box.high, rim) };
}

/* A shell element, and not a face of a solid. */
static gboolean
is_shell (const RwMesh *mesh, RwIndex cell)
{
  return rw_mesh_cell_shape (mesh, cell)->dimension == 2 && !rw_mesh_is_mark (mesh, cell)
         && rw_mesh_find_owner (mesh, cell).cell == RW_NONE;
}

static void
add_face (RwPartSkin *skin, const RwMesh *mesh, RwIndex cell, const RwIndex *nodes, int n_corners)
{
  for (int i = 2; i < n_corners; i++)
    {
      RwSkinFacet facet = { { mesh->xyz[nodes[0]], mesh->xyz[nodes[i - 1]], mesh->xyz[nodes[i]] },
                            cell,
                            rw_mesh_cell_shape (mesh, cell)->dimension == 3 };
      g_array_append_val (skin->facets, facet);
    }
}

static void
add_shells (RwPartSkin *skin, const RwMesh *mesh, RwIndex first, RwIndex end)
{
  g_autoptr (GHashTable) uses = rw_pair_table_new ();
  gint64 n_unpaired = 0;
  RW_FOREACH_CELL (mesh, cell)
    {
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      int n_corners = rw_mesh_cell_shape (mesh, cell)->n_corners;
      if (n_corners < 3 || nodes[0] < first || nodes[0] >= end || !is_shell (mesh, cell))
        continue;
      add_face (skin, mesh, cell, nodes, n_corners);
      for (int i = 0; i < n_corners; i++)
        {
          int count = MAX (rw_pair_table_find (uses, nodes[i], nodes[(i + 1) % n_corners]), 0) + 1;
          rw_pair_table_set (uses, nodes[i], nodes[(i + 1) % n_corners], count);
          n_unpaired += count == 2 ? -1 : 1;
        }
    }
  skin->has_closed_shells = g_hash_table_size (uses) > 0 && n_unpaired == 0;
}

RwPartSkin *
rw_part_skin_new (const RwMesh *mesh, const GArray *sides, RwIndex first, RwIndex end)
{
  RwPartSkin *skin = g_new0 (RwPartSkin, 1);
  skin->facets = g_array_new (FALSE, FALSE, sizeof (RwSkinFacet));
  for (guint i = 0; i < sides->len; i++)
    {
      RwSide side = g_array_index (sides, RwSide, i);
      RwIndex nodes[RW_MAX_SIDE_NODES];
      RwCellKind kind = rw_mesh_side (mesh, side.cell, side.side, nodes);
      if (nodes[0] >= first && nodes[0] < end)
        add_face (skin, mesh, side.cell, nodes, rw_cell_shapes[kind].n_corners);
    }
  skin->has_solids = skin->facets->len > 0;
  add_shells (skin, mesh, first, end);

  g_autofree RwBox *boxes = g_new (RwBox, skin->facets->len + 1);
  skin->bounds = rw_box_empty ();
  for (guint i = 0; i < skin->facets->len; i++)
    {
      boxes[i] = rw_box_around (rw_part_skin_facet (skin, i)->corners, 3);
      rw_box_add (&skin->bounds, boxes[i].low);
      rw_box_add (&skin->bounds, boxes[i].high);
    }
  skin->tree = rw_box_tree_new (boxes, (int) skin->facets->len);
  return skin;
}

void
rw_part_skin_free (RwPartSkin *skin)
{
  if (skin == NULL)
    return;
  g_array_unref (skin->facets);
  rw_box_tree_free (skin->tree);
  g_free (skin);
}

static double
distance_to_facet (int item, gpointer data)
{
  const Query *query = data;
  return rw_distance (
      query->origin,
      rw_triangle_closest (rw_part_skin_facet (query->skin, item)->corners, query->origin, NULL));
}

const RwSkinFacet *
rw_part_skin_nearest (const RwPartSkin *skin, RwVec3 p, double *distance)
{
  Query query = { .skin = skin, .origin = p };
  int nearest = rw_box_tree_nearest (skin->tree, p, distance_to_facet, &query);
  if (distance != NULL)
    *distance = nearest >= 0 ? distance_to_facet (nearest, &query) : INFINITY;
  return nearest >= 0 ? rw_part_skin_facet (skin, nearest) : NULL;
}

/* @slack widens the facet by that share, so that a ray cannot slip between two. */
static double
meet_facet (const Query *query, int item, double slack)
{
  double weights[3];
  return rw_cast_at_triangle (query->origin, query->direction,
                              rw_part_skin_facet (query->skin, item)->corners, slack, weights);
}

static double
distance_along_ray (int item, gpointer query)
{
  return meet_facet (query, item, 1e-9);
}

double
rw_part_skin_cast (const RwPartSkin *skin, RwVec3 origin, RwVec3 direction)
{
  Query query = { .skin = skin, .origin = origin, .direction = direction };
  int first = rw_box_tree_cast (skin->tree, origin, direction, distance_along_ray, &query);
  return first >= 0 ? distance_along_ray (first, &query) : INFINITY;
}

/* Finds nothing, so that the search goes on past each hit. */
static double
count_hit (int item, gpointer data)
{
  Query *query = data;
  query->n_hits += rw_part_skin_facet (query->skin, item)->of_solid == query->of_solid
                   && isfinite (meet_facet (query, item, 0));
  return INFINITY;
}

static gboolean
encloses (const RwPartSkin *skin, RwVec3 p, gboolean of_solid)
{
  /* A direction that no regular mesh has, so that the ray meets no edge. */
  Query query = { skin, p, { 0.5412779311, 0.3179842617, 0.7783930493 }, of_solid, 0 };
  rw_box_tree_cast (skin->tree, p, query.direction, count_hit, &query);
  return query.n_hits % 2 == 1;
}

gboolean
rw_part_skin_in_solid (const RwPartSkin *skin, RwVec3 p)
{
  return skin->has_solids && encloses (skin, p, TRUE);
}

gboolean
rw_part_skin_in_shell (const RwPartSkin *skin, RwVec3 p)
{
  return skin->has_closed_shells && encloses (skin, p, FALSE);
}
