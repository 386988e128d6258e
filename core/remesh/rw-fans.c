#include "core/remesh/rw-fans.h"

#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-topology.h"

#define PARTED (-2)

struct RwFans
{
  RwIndex *nodes;    /* By vertex; or PARTED. */
  RwIndex **corners; /* By parted vertex: pairs of a body and its node, ended by RW_NONE. */
  int n_vertices;
};

static int
find_seam (const RwComplex *complex, int vertex)
{
  for (int dimension = 1; dimension <= 2; dimension++)
    RW_FOREACH_INCIDENT (complex, vertex, dimension, s)
      if (rw_tag_of (complex, s)->seam)
        return s;
  return RW_NONE;
}

static gboolean
may_part (const RwExtract *extract, int vertex)
{
  const RwComplex *complex = extract->complex;
  RwIndex node = complex->vertices[vertex].at.node;
  if (find_seam (complex, vertex) != RW_NONE)
    return TRUE;
  if (node != RW_NONE)
    return rw_zone_next_twin (extract->zone, node) != RW_NONE;
  /* Bodies that only touched along a line must not be joined by a new node on it. */
  return g_hash_table_size (extract->zone->twins) > 0
         && rw_incidence (complex, vertex, 1)->count > 0;
}

static gboolean
are_joined (const RwComplex *complex, const RwSimplex *a, const RwSimplex *b)
{
  int shared[4], n = 0;
  for (int i = 0; i <= a->dimension; i++)
    if (rw_simplex_has (b, a->v[i]))
      shared[n++] = a->v[i];
  if (n != MIN (a->dimension, b->dimension))
    return FALSE;
  int facet = rw_find_simplex (complex, shared, n);
  return facet == RW_NONE || !rw_tag_of (complex, facet)->seam;
}

/* How well @p, a point just off the cell's corner, lies in it: the more the better. */
static double
containment (const RwMesh *mesh, RwIndex cell, RwVec3 p)
{
  RwVec3 points[RW_MAX_CELL_NODES];
  double weights[4];
  RwCellKind linear = rw_mesh_cell_shape (mesh, cell)->linear;
  if (linear != RW_CELL_TET4
      && (linear != RW_CELL_TRI3 || rw_mesh_find_owner (mesh, cell).cell != RW_NONE))
    return -INFINITY;
  rw_mesh_cell_points (mesh, cell, points);
  return linear == RW_CELL_TET4 ? rw_tet_weights (points, p, weights)
                                : -rw_distance (p, rw_triangle_closest (points, p, NULL))
                                      / rw_mesh_longest_edge (mesh, cell);
}

/* Of the twins that were welded into @vertex, the one whose cells stood where these bodies stand.
 */
static RwIndex
old_node_of (const RwExtract *extract, int vertex, const RwIndex *fan, int count)
{
  const RwZone *zone = extract->zone;
  RwIndex best = extract->complex->vertices[vertex].at.node;
  if (best == RW_NONE || rw_zone_next_twin (zone, best) == RW_NONE)
    return best;

  double most = -INFINITY;
  for (RwIndex node = best; node != RW_NONE; node = rw_zone_next_twin (zone, node))
    {
      double sum = 0;
      for (int i = 0; i < count; i++)
        {
          RwVec3 p = rw_lerp (
              zone->mesh->xyz[node],
              rw_simplex_centre (extract->complex, &extract->complex->simplices[fan[2 * i]]), 1e-3);
          double found = -1;
          RW_FOREACH_AROUND (zone->mesh, node, cell)
            found = fmax (found, containment (zone->mesh, cell, p));
          sum += fmin (found, 0);
        }
      if (sum > most)
        {
          most = sum;
          best = node;
        }
    }
  return best;
}

/* Moves the bodies of the fan that starts at @first next to it, and returns where the fan ends. */
static int
gather_fan (const RwComplex *complex, RwIndex *corners, int first, int count)
{
  int end = first + 1;
  for (int i = first; i < end; i++)
    for (int j = end; j < count; j++)
      if (are_joined (complex, &complex->simplices[corners[2 * i]],
                      &complex->simplices[corners[2 * j]]))
        {
          RwIndex body = corners[2 * j];
          corners[2 * j] = corners[2 * end];
          corners[2 * end++] = body;
        }
  return end;
}

/* The first fan keeps the old node. Taking it from the same lip everywhere leaves that side's cells
 * as they were. */
static void
lead_with_one_lip (const RwComplex *complex, int vertex, RwIndex *corners)
{
  int seam = find_seam (complex, vertex), sides[2];
  if (seam == RW_NONE)
    return;
  rw_find_sides (complex, complex->simplices[seam].v, complex->simplices[seam].dimension + 1,
                 sides);
  for (RwIndex *corner = corners; *corner != RW_NONE; corner += 2)
    if (*corner == sides[RW_BEHIND])
      {
        *corner = corners[0];
        corners[0] = sides[RW_BEHIND];
      }
}

static RwIndex *
part (const RwExtract *extract, RwEdit *edit, int vertex)
{
  const RwComplex *complex = extract->complex;
  RwIndex *corners = g_new0 (
      RwIndex,
      2 * (rw_incidence (complex, vertex, 2)->count + rw_incidence (complex, vertex, 3)->count)
          + 1);
  int count = 0;
  for (int dimension = 2; dimension <= 3; dimension++)
    RW_FOREACH_INCIDENT (complex, vertex, dimension, s)
      if (complex->simplices[s].body)
        corners[2 * count++] = s;
  corners[2 * count] = RW_NONE;
  lead_with_one_lip (complex, vertex, corners);

  for (int first = 0, end; first < count; first = end)
    {
      end = gather_fan (complex, corners, first, count);
      RwIndex node = old_node_of (extract, vertex, corners + 2 * first, end - first);
      /* The fans of a frozen vertex may be joined outside the zone. */
      gboolean given = FALSE;
      for (int i = 0; i < first && !complex->vertices[vertex].frozen; i++)
        given |= corners[2 * i + 1] == node;
      if (node == RW_NONE || given)
        node = rw_edit_add_node (edit, rw_position (complex, vertex),
                                 given ? extract->zone->mesh->nodes[node].label : 0);
      for (int i = first; i < end; i++)
        corners[2 * i + 1] = node;
    }
  return corners;
}

RwFans *
rw_fans_new (const RwExtract *extract, RwEdit *edit)
{
  const RwComplex *complex = extract->complex;
  RwFans *fans = g_new (RwFans, 1);
  *fans = (RwFans){ g_new (RwIndex, complex->n_vertices + 1),
                    g_new0 (RwIndex *, complex->n_vertices + 1), complex->n_vertices };
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    {
      const RwPlace *at = &complex->vertices[vertex].at;
      fans->nodes[vertex] = at->node;
      if (!rw_vertex_is_used (complex, vertex))
        continue;
      if (may_part (extract, vertex))
        {
          fans->nodes[vertex] = PARTED;
          fans->corners[vertex] = part (extract, edit, vertex);
        }
      else if (at->node == RW_NONE)
        fans->nodes[vertex] = rw_edit_add_node (edit, at->xyz, 0);
    }
  return fans;
}

void
rw_fans_free (RwFans *fans)
{
  if (fans == NULL)
    return;
  for (int vertex = 0; vertex < fans->n_vertices; vertex++)
    g_free (fans->corners[vertex]);
  g_free (fans->corners);
  g_free (fans->nodes);
  g_free (fans);
}

RwIndex
rw_fans_node (const RwFans *fans, int body, int vertex)
{
  if (fans->nodes[vertex] != PARTED)
    return fans->nodes[vertex];
  const RwIndex *corner = fans->corners[vertex];
  while (corner[0] != body)
    corner += 2;
  return corner[1];
}
