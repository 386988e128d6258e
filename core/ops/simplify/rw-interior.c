#include "core/ops/simplify/rw-interior.h"

#include "core/remesh/rw-local.h"
#include "core/remesh/rw-mend.h"
#include "core/remesh/rw-topology.h"

/* In wanted sizes. */
#define SHORT_EDGE 0.75
/* Of the skin's edges, over the old size: less is chance. */
#define GROWN 1.2
/* Tetrahedra under this are worth a flip or a move. */
#define FAIR_QUALITY 0.5

enum
{
  REPAIR_ROUNDS = 3,
  MOST_REPAIRS = 24
};

static gboolean
is_inside (const RwComplex *complex, int vertex)
{
  return rw_vertex_is_used (complex, vertex) && rw_vertex_carrier (complex, vertex).dimension == 3;
}

static double
mean_skin_edge (const RwComplex *complex, int vertex)
{
  double sum = 0;
  RW_FOREACH_INCIDENT (complex, vertex, 2, s)
    for (int i = 0; i < 3; i++)
      sum += rw_edge_length (complex, vertex, complex->simplices[s].v[i]);
  return sum / (2 * rw_incidence (complex, vertex, 2)->count);
}

/* Breadth first from the skin. Returns the vertices inside that are to grow. */
static GArray *
spread_sizes (RwComplex *complex)
{
  g_autoptr (GArray) queue = rw_indices_new ();
  g_autofree guint8 *seen = g_new0 (guint8, complex->n_vertices + 1);
  g_autofree float *wanted = g_new0 (float, complex->n_vertices + 1);
  GArray *growing = rw_indices_new ();
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    if (rw_incidence (complex, vertex, 2)->count > 0)
      {
        double size = mean_skin_edge (complex, vertex);
        wanted[vertex] = size > GROWN * complex->vertices[vertex].at.old_size ? (float) size : 0;
        rw_indices_add_once (queue, seen, vertex);
      }
  RW_FOREACH_INDEX (queue, vertex)
    {
      RwPlace *at = &complex->vertices[vertex].at;
      at->size = MAX (at->old_size, wanted[vertex]);
      if (at->size > at->old_size && is_inside (complex, vertex))
        g_array_append_val (growing, vertex);
      RW_FOREACH_INCIDENT (complex, vertex, 3, s)
        for (int i = 0; i < 4; i++)
          {
            int other = complex->simplices[s].v[i];
            wanted[other] = seen[other] ? wanted[other] : wanted[vertex];
            rw_indices_add_once (queue, seen, other);
          }
    }
  return growing;
}

/* Merges a vertex into one of its three nearest neighbours within @reach. */
static gboolean
collapse_vertex (RwComplex *complex, int vertex, double reach, RwDemand demand)
{
  RwList neighbours;
  rw_list_neighbours (complex, vertex, &neighbours);
  for (int round = 0; round < 3 && neighbours.count > 0; round++)
    {
      int nearest = 0;
      for (int i = 1; i < neighbours.count; i++)
        if (rw_edge_length (complex, vertex, neighbours.items[i])
            < rw_edge_length (complex, vertex, neighbours.items[nearest]))
          nearest = i;
      if (rw_edge_length (complex, vertex, neighbours.items[nearest]) > reach)
        break;
      if (rw_collapse_edge (complex, vertex, neighbours.items[nearest], demand))
        return TRUE;
      neighbours.items[nearest] = neighbours.items[--neighbours.count];
    }
  return FALSE;
}

void
rw_interior_coarsen (RwComplex *complex, double quality)
{
  g_autoptr (GArray) growing = spread_sizes (complex);
  RW_FOREACH_INDEX (growing, vertex)
    collapse_vertex (complex, vertex, SHORT_EDGE * complex->vertices[vertex].at.size,
                     (RwDemand){ 1, quality });
  rw_interior_relax (complex);
}

static gboolean
is_under (const RwComplex *complex, int s, double quality)
{
  const RwSimplex *tet = &complex->simplices[s];
  return tet->dimension == 3 && !tet->removed && tet->quality < quality;
}

void
rw_interior_relax (RwComplex *complex)
{
  g_autofree guint8 *smoothed = g_new0 (guint8, complex->n_vertices + 1);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      if (!is_under (complex, s, FAIR_QUALITY) || !rw_simplex_is_new (complex, s)
          || rw_mend_by_flips (complex, s))
        continue;
      for (int i = 0; i < 4; i++)
        {
          int vertex = complex->simplices[s].v[i];
          if (!smoothed[vertex] && is_inside (complex, vertex))
            rw_smooth_vertex (complex, vertex, 1);
          smoothed[vertex] = TRUE;
        }
    }
}

/* @moved receives the vertices that it moves, as that also changes older tetrahedra. */
static void
repair (RwComplex *complex, int s, double quality, RwList *moved)
{
  RwSimplex tet = complex->simplices[s];
  if (rw_mend_by_flips (complex, s))
    return;
  for (int i = 0; i < 4 && is_under (complex, s, quality); i++)
    if (is_inside (complex, tet.v[i]) && rw_smooth_vertex (complex, tet.v[i], 3))
      rw_list_add (moved, tet.v[i]);
  for (int i = 0; i < 4 && is_under (complex, s, quality); i++)
    if (is_inside (complex, tet.v[i]))
      collapse_vertex (complex, tet.v[i], INFINITY, RW_DEMAND_BETTER);
}

gboolean
rw_interior_repair (RwComplex *complex, RwTrial trial, double quality)
{
  G_STATIC_ASSERT (4 * MOST_REPAIRS < RW_LIST_ROOM);
  RwList moved = { 0 };
  for (int round = 0, effort = 0; round < REPAIR_ROUNDS; round++)
    RW_FOREACH_SIMPLEX (complex, trial.n_simplices, s)
      if (is_under (complex, s, quality) && effort++ < MOST_REPAIRS)
        repair (complex, s, quality, &moved);

  RW_FOREACH_SIMPLEX (complex, trial.n_simplices, s)
    if (is_under (complex, s, quality))
      return FALSE;
  for (int i = 0; i < moved.count; i++)
    if (rw_vertex_quality (complex, moved.items[i]) < quality)
      return FALSE;
  return TRUE;
}
