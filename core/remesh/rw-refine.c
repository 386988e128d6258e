#include "core/remesh/rw-refine.h"

#include "core/remesh/rw-improve.h"
#include "core/remesh/rw-local.h"
#include "core/remesh/rw-ranking.h"
#include "core/remesh/rw-topology.h"

/* In wanted sizes. The halves of a long edge are not short, or the two would take turns. */
#define LONG_EDGE 1.4
#define OVERLONG_EDGE 1.9
#define SHORT_EDGE 0.62
#define CLEARANCE 0.62

enum
{
  MAX_ROUNDS = 60
};

static double
relative_length (const RwComplex *complex, int a, int b)
{
  return rw_edge_length (complex, a, b)
         / rw_tool_size_limit (complex->tool,
                               rw_lerp (rw_position (complex, a), rw_position (complex, b), 0.5));
}

/* The edges of the simplices from @first on, longest first. */
static GArray *
find_long_edges (RwComplex *complex, int first)
{
  const double finest = complex->tool->procedure != NULL
                            ? 0
                            : LONG_EDGE * fmin (complex->tool->size, complex->tool->rim_size);
  GArray *edges = rw_ranking_new ();
  for (int a = 0; a < complex->n_vertices; a++)
    {
      guint32 seen = rw_complex_new_stamp (complex);
      for (int dimension = 2; dimension <= 3; dimension++)
        RW_FOREACH_INCIDENT (complex, a, dimension, s)
          for (int i = 0; i <= dimension && s >= first; i++)
            {
              int b = complex->simplices[s].v[i];
              if (b <= a || complex->vertices[b].stamp == seen)
                continue;
              complex->vertices[b].stamp = seen;
              double length2 = rw_distance2 (rw_position (complex, a), rw_position (complex, b));
              if (length2 > finest * finest && relative_length (complex, a, b) > LONG_EDGE)
                rw_ranking_add (edges, -sqrt (length2), a, b);
            }
    }
  return rw_ranking_sort (edges);
}

static gboolean
split_long_edge (RwComplex *complex, int a, int b)
{
  if (!rw_edge_exists (complex, a, b) || rw_edge_is_frozen (complex, a, b))
    return FALSE;
  double relative = relative_length (complex, a, b), length = rw_edge_length (complex, a, b);
  if (rw_bisect_edge (complex, a, b, MIN (CLEARANCE / relative, 0.4) * length,
                      (RwDemand){ 0.4, 0.12 })
      != RW_NONE)
    return TRUE;
  if (relative < OVERLONG_EDGE)
    return FALSE;
  if (rw_bisect_edge (complex, a, b, 0, (RwDemand){ 0.2, 0.05 }) != RW_NONE)
    return TRUE;

  /* The chord's middle always has room. It moves to the surface once the cells around it are
   * smaller. */
  RwPlace at = rw_place_between (
      complex, rw_lerp (rw_position (complex, a), rw_position (complex, b), 0.5), a, b, 0.5);
  at.astray = rw_edge_carrier (complex, a, b).dimension < 3;
  return rw_split_edge (complex, a, b, at, RW_DEMAND_VALID) != RW_NONE;
}

gboolean
rw_refine (RwComplex *complex, const RwTask *task, GError **error)
{
  if (!isfinite (complex->tool->size) && !isfinite (complex->tool->rim_size)
      && complex->tool->procedure == NULL)
    return TRUE;
  for (int round = 0, first = 0; round < MAX_ROUNDS; round++)
    {
      g_autoptr (GArray) edges = find_long_edges (complex, first);
      int first_vertex = complex->n_vertices;
      first = complex->n_simplices;
      for (guint i = 0; i < edges->len; i++)
        {
          if (i % 4096 == 0 && !rw_task_step (task, 0.4 - 1.5 / (round + 5), "Refining", error))
            return FALSE;
          split_long_edge (complex, rw_ranked (edges, i).a, rw_ranked (edges, i).b);
        }
      if (complex->n_vertices == first_vertex)
        break;
      rw_tidy (complex, first, first_vertex);
      if (!complex->morphing)
        rw_settle_strays (complex, FALSE);
    }
  return TRUE;
}

static gboolean
collapse_around (RwComplex *complex, int vertex)
{
  RwList neighbours;
  RwRanked shortest[3] = { { SHORT_EDGE, RW_NONE, 0 },
                           { SHORT_EDGE, RW_NONE, 0 },
                           { SHORT_EDGE, RW_NONE, 0 } };
  rw_list_neighbours (complex, vertex, &neighbours);
  for (int i = 0; i < neighbours.count; i++)
    {
      int other = neighbours.items[i];
      RwRanked edge = { (float) (2 * rw_edge_length (complex, vertex, other)
                                 / (complex->vertices[vertex].at.size
                                    + complex->vertices[other].at.size)),
                        other, 0 };
      for (guint j = 0; j < G_N_ELEMENTS (shortest); j++)
        if (edge.key < shortest[j].key)
          {
            RwRanked longer = shortest[j];
            shortest[j] = edge;
            edge = longer;
          }
    }

  const RwDemand demand = { 0.8, 0.25 };
  for (guint i = 0; i < G_N_ELEMENTS (shortest) && shortest[i].a != RW_NONE; i++)
    if (rw_collapse_edge (complex, vertex, shortest[i].a, demand)
        || rw_collapse_edge (complex, shortest[i].a, vertex, demand))
      return TRUE;
  return FALSE;
}

int
rw_collapse_short_edges (RwComplex *complex)
{
  int count = 0;
  /* Newest first: the vertices of an imprint give way to older, better placed ones. */
  for (int vertex = complex->n_vertices - 1; vertex >= 0; vertex--)
    {
      const RwPlace *at = &complex->vertices[vertex].at;
      if (rw_vertex_is_new (complex, vertex) || at->size > 1.2 * at->old_size)
        count += collapse_around (complex, vertex);
    }
  return count;
}

int
rw_split_bent_edges (RwComplex *complex)
{
  int count = 0;
  RW_FOREACH_SIMPLEX (complex, complex->n_original, s)
    {
      RwSimplex facet = complex->simplices[s];
      for (int i = 0; i < rw_simplex_n_edges (&facet) && !facet.body
                      && rw_tag (complex, facet.tag)->imprinted && !complex->simplices[s].removed;
           i++)
        {
          int a = facet.v[rw_simplex_edges[i][0]], b = facet.v[rw_simplex_edges[i][1]];
          double bend = rw_carrier_bend (complex, (RwCarrier){ facet.dimension, facet.tag },
                                         rw_position (complex, a), rw_position (complex, b));
          if (bend > complex->tool->bend
              && rw_edge_length (complex, a, b) > 0.6 * complex->vertices[a].at.size)
            count += rw_bisect_edge (complex, a, b, 0, (RwDemand){ 0.3, 0.1 }) != RW_NONE;
        }
    }
  return count;
}

/* Where the vertex has no carrier of its own, it is where a curve meets a surface: go to each in
 * turn. */
gboolean
rw_find_home (const RwComplex *complex, int vertex, RwVec3 *home)
{
  const RwPlace *at = &complex->vertices[vertex].at;
  double size = complex->morphing ? RW_LONGEST_WAY * at->size : 2 * at->old_size;
  RwCarrier carrier = rw_vertex_carrier (complex, vertex);
  *home = rw_position (complex, vertex);
  if (carrier.dimension > 0)
    return rw_carrier_project (complex, carrier, size, home);
  for (int round = 0; round < 50; round++)
    {
      RwVec3 start = *home;
      RW_FOREACH_INCIDENT (complex, vertex, 1, edge)
        rw_carrier_project (complex, (RwCarrier){ 1, complex->simplices[edge].tag }, size, home);
      if (rw_distance (start, *home) < 1e-10 * size)
        break;
    }
  return TRUE;
}

static gboolean
settle (RwComplex *complex, int vertex, gboolean with_force)
{
  RwVec3 home;
  if (!rw_find_home (complex, vertex, &home))
    return FALSE;
  RwPlace to = rw_place_at (complex, home, complex->vertices[vertex].at.old_size);
  const RwDemand demand = { 0.2, 0.05 };
  if (rw_move_vertex (complex, vertex, to, demand))
    return TRUE;
  if (!with_force)
    return FALSE;

  RwList neighbours;
  rw_list_neighbours (complex, vertex, &neighbours);
  for (int i = 0; i < neighbours.count; i++)
    if (rw_collapse_edge (complex, vertex, neighbours.items[i], demand))
      return TRUE;
  return rw_push_vertex (complex, vertex, to, demand);
}

int
rw_settle_strays (RwComplex *complex, gboolean with_force)
{
  int left = 0;
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    if (complex->vertices[vertex].at.astray && rw_vertex_is_used (complex, vertex))
      left += !settle (complex, vertex, with_force);
  return left;
}
