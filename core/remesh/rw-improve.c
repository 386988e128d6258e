#include "core/remesh/rw-improve.h"

#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-local.h"
#include "core/remesh/rw-mend.h"
#include "core/remesh/rw-refine.h"
#include "core/remesh/rw-topology.h"

/* Tetrahedra under these are worth a flip while refining, and afterwards. */
#define ROUGH_QUALITY 0.25
#define FAIR_QUALITY 0.42

static double
shape_of (const RwComplex *complex, int a, int b, int c)
{
  return rw_triangle_quality (rw_position (complex, a), rw_position (complex, b),
                              rw_position (complex, c));
}

/* Flips a triangle's longest edge for the sake of the surface, if the tetrahedra can bear it. */
static void
flip_surface (RwComplex *complex, int s)
{
  RwSimplex triangle = complex->simplices[s];
  double own = shape_of (complex, triangle.v[0], triangle.v[1], triangle.v[2]);
  for (int i = 0; i < 3 && own < 0.75; i++)
    {
      const int ends[] = { triangle.v[i], triangle.v[(i + 1) % 3], RW_NONE };
      int c = triangle.v[(i + 2) % 3], other = rw_find_holder (complex, 2, ends, 2, s);
      if (other == RW_NONE)
        continue;
      int d = complex->simplices[other].v[rw_simplex_opposite (&complex->simplices[other], ends)];
      double before = fmin (own, shape_of (complex, ends[0], ends[1], d)),
             after = fmin (shape_of (complex, c, d, ends[0]), shape_of (complex, c, d, ends[1]));
      if (after > 1.08 * before
          && rw_flip_edge (complex, ends[0], ends[1], (RwDemand){ 0.8, 0.35 }))
        return;
    }
}

/* Also visits the tetrahedra that it makes. Not the triangles: the two kinds of flip would take
 * turns. */
static void
flip_all (RwComplex *complex, int first, double threshold)
{
  int end = complex->n_simplices;
  RW_FOREACH_SIMPLEX (complex, first, s)
    {
      if (complex->simplices[s].dimension == 2 && s < end && rw_simplex_is_new (complex, s))
        flip_surface (complex, s);
      else if (complex->simplices[s].quality < threshold && rw_simplex_is_new (complex, s))
        rw_mend_by_flips (complex, s);
    }
}

void
rw_tidy (RwComplex *complex, int first_simplex, int first_vertex)
{
  flip_all (complex, first_simplex, ROUGH_QUALITY);
  for (int vertex = first_vertex; vertex < complex->n_vertices; vertex++)
    rw_smooth_vertex (complex, vertex, 1);
}

static gboolean
has_poor_new_body (const RwComplex *complex, int vertex)
{
  for (int dimension = 2; dimension <= 3; dimension++)
    RW_FOREACH_INCIDENT (complex, vertex, dimension, s)
      if (complex->simplices[s].quality < (dimension == 3 ? FAIR_QUALITY : 0.65)
          && rw_simplex_is_new (complex, s))
        return TRUE;
  return FALSE;
}

static void
smooth_all (RwComplex *complex, gboolean old_ones_too)
{
  for (int vertex = complex->n_vertices - 1; vertex >= 0; vertex--)
    if (rw_vertex_is_new (complex, vertex) || (old_ones_too && has_poor_new_body (complex, vertex)))
      rw_smooth_vertex (complex, vertex, 1);
}

gboolean
rw_improve (RwComplex *complex, const RwTask *task, GError **error)
{
  /* Coarsening gains about a factor of two in vertices each round. */
  for (int round = 0, busy = TRUE; round < 3 || (busy && round < 30); round++)
    {
      if (!rw_task_step (task, 0.8 - 0.6 / (round + 2), "Improving", error))
        return FALSE;
      int collapsed = rw_collapse_short_edges (complex);
      busy = complex->tool->coarsens && collapsed > 20;
      flip_all (complex, 0, round == 0 ? ROUGH_QUALITY : FAIR_QUALITY);
      smooth_all (complex, round > 0);
      rw_settle_strays (complex, round > 0);
      if (round == 1)
        rw_split_bent_edges (complex);
    }
  if (!rw_mend_worst (complex, task, error))
    return FALSE;
  return rw_split_bent_edges (complex) == 0 || rw_mend_worst (complex, task, error);
}
