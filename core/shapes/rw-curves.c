#include "core/shapes/rw-curves.h"

#include "core/shapes/rw-curve.h"

struct RwCurves
{
  GPtrArray *curves; /* RwCurve */
  int *curve_of;     /* By edge. */
  RwCurveProjector project;
  gconstpointer data;
};

/* An *end* is 2 * edge + 0 or 1. */
typedef struct
{
  RwCurves *result;
  const RwVec3 *points;
  const RwCurveEdge *edges;
  int *joined; /* By end: the next edge's end, or RW_NONE where the chain stops. */
  RwRounding rounding;
} Builder;

static RwIndex
point_at (const Builder *builder, int end)
{
  return builder->edges[end / 2].ends[end % 2];
}

static gboolean
is_intersection (const Builder *builder, int edge)
{
  RwVec3 a = builder->points[point_at (builder, 2 * edge)],
         b = builder->points[point_at (builder, 2 * edge + 1)];
  return rw_length (rw_curve_crossing (builder->edges[edge].surfaces, rw_lerp (a, b, 0.5))) > 0;
}

/* Whether two edges that alone meet at a point may share a curve. */
static gboolean
may_join (const Builder *builder, int end, int other_end)
{
  const RwCurveEdge *a = &builder->edges[end / 2], *b = &builder->edges[other_end / 2];
  gboolean alike = (a->surfaces[0] == b->surfaces[0] && a->surfaces[1] == b->surfaces[1])
                   || (a->surfaces[0] == b->surfaces[1] && a->surfaces[1] == b->surfaces[0]);
  gboolean exact = is_intersection (builder, end / 2);
  if (a == b || a->kind != b->kind || !alike || exact != is_intersection (builder, other_end / 2))
    return FALSE;
  if (!exact)
    return TRUE;

  /* Where the surfaces touch, branches of the intersection cross. */
  RwVec3 here = builder->points[point_at (builder, end)],
         tangent = rw_curve_crossing (a->surfaces, here);
  return rw_dot (tangent, rw_sub (builder->points[point_at (builder, end ^ 1)], here))
             * rw_dot (tangent, rw_sub (builder->points[point_at (builder, other_end ^ 1)], here))
         < 0;
}

static int
compare_ends (gconstpointer a, gconstpointer b, gpointer builder)
{
  return point_at (builder, *(const int *) a) - point_at (builder, *(const int *) b);
}

static void
join_edges (Builder *builder, int n_ends)
{
  g_autofree int *ends = g_new (int, n_ends);
  for (int i = 0; i < n_ends; i++)
    {
      ends[i] = i;
      builder->joined[i] = RW_NONE;
    }
  g_qsort_with_data (ends, n_ends, sizeof (int), compare_ends, builder);
  for (int first = 0, next = 0; first < n_ends; first = next)
    {
      while (next < n_ends && point_at (builder, ends[next]) == point_at (builder, ends[first]))
        next++;
      if (next - first == 2 && may_join (builder, ends[first], ends[first + 1]))
        {
          builder->joined[ends[first]] = ends[first + 1];
          builder->joined[ends[first + 1]] = ends[first];
        }
    }
}

static RwChainStep
make_step (const Builder *builder, int end)
{
  const RwCurveEdge *edge = &builder->edges[end / 2];
  RwVec3 a = builder->points[point_at (builder, end)],
         b = builder->points[point_at (builder, end ^ 1)];
  return rw_chain_step_between (builder->rounding, a,
                                edge->has_middle ? edge->middle : rw_lerp (a, b, 0.5), b);
}

static void
add_curve (Builder *builder, const RwChain *chain, const GArray *starts, RwRun run)
{
  int edge = g_array_index (starts, int, 0) / 2;
  for (int i = run.first; i < run.first + run.count; i++)
    builder->result->curve_of[g_array_index (starts, int, rw_chain_wrap (chain, i)) / 2] =
        (int) builder->result->curves->len;
  g_ptr_array_add (builder->result->curves,
                   rw_curve_new (chain, &run, builder->edges[edge].surfaces));
}

static void
add_run (Builder *builder, const RwChain *chain, const GArray *starts, RwRun run)
{
  /* Where one curve met itself, nothing would hold the kink. */
  if (!run.closed && run.count > 1
      && rw_equal (rw_chain_point (chain, run.first),
                   rw_chain_point (chain, run.first + run.count)))
    {
      RwRun half = run;
      half.count /= 2;
      add_curve (builder, chain, starts, half);
      run.first += half.count;
      run.count -= half.count;
    }
  add_curve (builder, chain, starts, run);
}

/* Makes the curves of the chain that sets out from an edge's end. */
static void
add_chain (Builder *builder, int first)
{
  g_autoptr (GArray) starts = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (GArray) steps = g_array_new (FALSE, FALSE, sizeof (RwChainStep));
  int end = first, last;
  do
    {
      RwChainStep step = make_step (builder, end);
      g_array_append_val (starts, end);
      g_array_append_val (steps, step);
      last = end ^ 1;
      end = builder->joined[last];
    }
  while (end != RW_NONE && end != first);
  g_array_append_vals (steps, &(RwChainStep){ .start = builder->points[point_at (builder, last)] },
                       1);

  RwChain chain = { (const RwChainStep *) steps->data, (int) starts->len, end == first };
  if (is_intersection (builder, first / 2))
    {
      add_run (builder, &chain, starts,
               (RwRun){ .kind = RW_RUN_SPLINE, .count = chain.n_steps, .closed = chain.closed });
      return;
    }
  g_autoptr (GArray) runs = rw_chain_split (&chain);
  for (guint i = 0; i < runs->len; i++)
    add_run (builder, &chain, starts, g_array_index (runs, RwRun, i));
}

static RwRounding
measure_rounding (const RwVec3 *points, const RwCurveEdge *edges, int n_edges)
{
  g_autofree RwVec3 *used = g_new (RwVec3, n_edges);
  for (int i = 0; i < n_edges; i++)
    used[i] = points[edges[i].ends[0]];
  return rw_rounding_measure (used, n_edges);
}

RwCurves *
rw_curves_new (const RwVec3 *points, const RwCurveEdge *edges, int n_edges)
{
  RwCurves *curves = g_new0 (RwCurves, 1);
  curves->curves = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_curve_free);
  curves->curve_of = g_new (int, n_edges);
  for (int i = 0; i < n_edges; i++)
    curves->curve_of[i] = RW_NONE;

  g_autofree int *joined = g_new (int, 2 * (gsize) n_edges);
  Builder builder = { curves, points, edges, joined, measure_rounding (points, edges, n_edges) };
  join_edges (&builder, 2 * n_edges);
  /* Open chains first, from their ends; what is left are loops. */
  for (int end = 0; end < 2 * n_edges; end++)
    if (joined[end] == RW_NONE && curves->curve_of[end / 2] == RW_NONE)
      add_chain (&builder, end);
  for (int edge = 0; edge < n_edges; edge++)
    if (curves->curve_of[edge] == RW_NONE)
      add_chain (&builder, 2 * edge);
  return curves;
}

RwCurves *
rw_curves_new_given (RwCurveProjector project, gconstpointer data)
{
  return g_memdup2 (&(RwCurves){ g_ptr_array_new (), NULL, project, data }, sizeof (RwCurves));
}

void
rw_curves_free (RwCurves *curves)
{
  if (curves == NULL)
    return;
  g_ptr_array_unref (curves->curves);
  g_free (curves->curve_of);
  g_free (curves);
}

int
rw_curves_count (const RwCurves *curves)
{
  return (int) curves->curves->len;
}

int
rw_curves_of_edge (const RwCurves *curves, int edge)
{
  return curves->curve_of[edge];
}

RwVec3
rw_curves_project (const RwCurves *curves, int curve, RwVec3 p, RwVec3 *tangent)
{
  RwVec3 unused;
  if (curves->project != NULL)
    return curves->project (curves->data, curve, p, tangent != NULL ? tangent : &unused);
  return rw_curve_project (g_ptr_array_index (curves->curves, curve), p,
                           tangent != NULL ? tangent : &unused);
}
