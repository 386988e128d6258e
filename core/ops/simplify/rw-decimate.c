#include "core/ops/simplify/rw-decimate.h"

#include "core/ops/simplify/rw-folds.h"
#include "core/ops/simplify/rw-interior.h"
#include "core/ops/simplify/rw-obstacles.h"
#include "core/remesh/rw-local.h"
#include "core/remesh/rw-mend.h"
#include "core/remesh/rw-ranking.h"
#include "core/remesh/rw-topology.h"

/* A cosine: a triangle may turn by a little over 90 degrees, as a small wall does when it is laid
 * flat. */
#define OVERTURN (-0.1)

/* Triangles above this are not worth a flip. */
#define GOOD_SHAPE 0.75
/* The interior follows whenever the skin has lost this share of its vertices. */
#define STRIDE 0.15

enum
{
  LEAST_SWEEP = 32, /* Vertices. */
  MOST_TRIALS = 2   /* For one vertex. */
};

typedef enum
{
  PENDING,
  TOUCHED, /* In this sweep. */
  SETTLED, /* It cannot go, until something beside it changes. */
  BLOCKED, /* By tetrahedra alone. */
} State;

typedef struct
{
  RwComplex *complex;
  RwLoosening *loosening;
  RwEnvelope *envelope;
  RwObstacles *obstacles;
  RwDecimationLimits limits;
  guint8 *states;
  RwChange change; /* The one in hand, without its tetrahedra. */
} Decimator;

static gboolean
is_within_limits (const Decimator *self, RwFacetFigures before, RwFacetFigures after)
{
  return after.shape > 0 && after.shape >= fmin (self->limits.triangle_quality, before.shape)
         && after.longest <= fmax (self->limits.longest_edge, before.longest);
}

static gboolean
is_sound (Decimator *self)
{
  return !rw_change_folds (self->loosening, &self->change)
         && !rw_change_wrinkles (self->loosening, &self->change)
         && rw_envelope_admits (self->envelope, &self->change)
         && !rw_obstacles_block (self->obstacles, &self->change);
}

static void
add_with (Decimator *self, int like, int old_vertex, int new_vertex)
{
  RwSimplex *facet = &self->change.added[self->change.n_added++];
  *facet = self->complex->simplices[like];
  facet->v[rw_simplex_corner (facet, old_vertex)] = new_vertex;
}

/* FALSE where a triangle would be turned over. */
static gboolean
draw_up_collapse (Decimator *self, int from, int to)
{
  const RwComplex *complex = self->complex;
  rw_change_init (&self->change, RW_DEMAND_NONE);
  for (int dimension = 2; dimension >= 1; dimension--)
    RW_FOREACH_INCIDENT (complex, from, dimension, s)
      {
        const RwSimplex *old = &complex->simplices[s];
        rw_change_remove (&self->change, complex, s);
        if (rw_simplex_has (old, to))
          continue;
        add_with (self, s, from, to);
        if (dimension == 2
            && rw_dot (rw_unit_normal (complex, old),
                       rw_unit_normal (complex, &self->change.added[self->change.n_added - 1]))
                   < OVERTURN)
          return FALSE;
      }
  return self->change.n_added > 0;
}

static void
record (Decimator *self, int first, int lost)
{
  rw_envelope_follow (self->envelope, &self->change, first,
                      lost < self->loosening->n_original ? lost : RW_NONE);
  for (int i = 0; i < self->change.removed.count; i++)
    {
      const RwSimplex *old = &self->complex->simplices[self->change.removed.items[i]];
      for (int corner = 0; corner <= old->dimension; corner++)
        self->states[old->v[corner]] = TOUCHED;
    }
}

static gboolean
has_tets (const Decimator *self, int vertex)
{
  return rw_incidence (self->complex, vertex, 3)->count > 0;
}

static RwDemand
demand_at (const Decimator *self, int vertex)
{
  return has_tets (self, vertex) ? (RwDemand){ 1, self->limits.tet_quality } : RW_DEMAND_VALID;
}

typedef gboolean (*Operation) (RwComplex *complex, int a, int b, RwDemand demand);

/* Lets the tetrahedra get poor, and takes all back unless they can be repaired. */
static gboolean
try_with_repair (Decimator *self, Operation operation, int a, int b)
{
  double quality = fmin (self->limits.tet_quality, rw_vertex_quality (self->complex, a));
  RwTrial trial = rw_complex_begin_trial (self->complex);
  return rw_complex_end_trial (self->complex, trial,
                               operation (self->complex, a, b, (RwDemand){ 0.1, 0.01 })
                                   && rw_interior_repair (self->complex, trial, quality));
}

/* The neighbours that @from could merge into, by cost. A vertex never goes to one of
 * lower standing, so that details are drawn into the faces and not the faces into them. */
static GArray *
rank_targets (Decimator *self, int from)
{
  RwComplex *complex = self->complex;
  int dimension = rw_vertex_carrier (complex, from).dimension;
  GArray *targets = rw_ranking_new ();
  RwList neighbours;
  RwFacetFigures before = { 0 };
  rw_list_neighbours (complex, from, &neighbours);
  for (int i = 0; i < neighbours.count; i++)
    {
      int to = neighbours.items[i];
      if (rw_edge_carrier (complex, from, to).dimension != dimension
          || (dimension == 2 && self->loosening->standings[to] < self->loosening->standings[from])
          || !draw_up_collapse (self, from, to))
        continue;
      before =
          before.longest > 0 ? before : rw_change_measure (self->loosening, &self->change, FALSE);
      RwFacetFigures after = rw_change_measure (self->loosening, &self->change, TRUE);
      double strain = is_within_limits (self, before, after)
                          ? rw_envelope_strain (self->envelope, &self->change, from)
                          : INFINITY;
      if (strain <= 1)
        rw_ranking_add (targets, strain - after.shape - 2 * (self->loosening->standings[to] > 0),
                        to, 0);
    }
  return rw_ranking_sort (targets);
}

static gboolean
remove_vertex (Decimator *self, int from)
{
  RwComplex *complex = self->complex;
  self->states[from] = SETTLED;
  if (rw_incidence (complex, from, 1)->count + rw_incidence (complex, from, 2)->count
      >= RW_LIST_ROOM)
    return FALSE;
  g_autoptr (GArray) targets = rank_targets (self, from);
  for (guint i = 0, n_trials = 0; i < targets->len; i++)
    {
      int to = rw_ranked (targets, i).a, first = complex->n_simplices;
      if (!draw_up_collapse (self, from, to) || !is_sound (self))
        continue;
      if (rw_collapse_loose_edge (complex, from, to, demand_at (self, from))
          || (has_tets (self, from) && n_trials++ < MOST_TRIALS
              && try_with_repair (self, rw_collapse_loose_edge, from, to)))
        {
          record (self, first, from);
          return TRUE;
        }
      self->states[from] = has_tets (self, from) ? BLOCKED : SETTLED;
    }
  return FALSE;
}

/* Gives all that is at @from to @to, which has nothing yet. */
static gboolean
hand_over (RwComplex *complex, int from, int to, RwDemand demand)
{
  RwChange change;
  rw_change_init (&change, demand);
  for (int dimension = 2; dimension <= 3; dimension++)
    RW_FOREACH_INCIDENT (complex, from, dimension, s)
      rw_change_remove (&change, complex, s);
  for (int i = 0; i < MIN (change.removed.count, RW_LIST_ROOM); i++)
    if (!rw_change_add_with (&change, complex, change.removed.items[i], from, to))
      return FALSE;
  rw_change_commit (&change, complex);
  return TRUE;
}

static gboolean
try_stand_in (Decimator *self, int from, int like, RwVec3 p)
{
  RwComplex *complex = self->complex;
  int to = rw_loosening_add_stand_in (self->loosening, from, like, p), first = complex->n_simplices;
  if (draw_up_collapse (self, from, to)
      && is_within_limits (self, rw_change_measure (self->loosening, &self->change, FALSE),
                           rw_change_measure (self->loosening, &self->change, TRUE))
      && rw_envelope_strain (self->envelope, &self->change, from) <= 1 && is_sound (self)
      && (hand_over (complex, from, to, demand_at (self, from))
          || (has_tets (self, from) && try_with_repair (self, hand_over, from, to))))
    {
      record (self, first, from);
      return TRUE;
    }
  rw_loosening_drop_stand_in (self->loosening);
  return FALSE;
}

/* A vertex of a detail that cannot go, as its place needs one, is replaced by one on the host. */
static gboolean
lay_flat (Decimator *self, int vertex)
{
  const RwLoosening *loosening = self->loosening;
  RwComplex *complex = self->complex;
  int host = RW_NONE, like = RW_NONE, n = rw_incidence (complex, vertex, 2)->count;
  if (loosening->standings[vertex] > 0 || rw_vertex_carrier (complex, vertex).dimension != 2
      || n >= RW_LIST_ROOM)
    return FALSE;
  RW_FOREACH_OLD_TRIANGLE (loosening, vertex, s)
  host = MAX (host, loosening->faces[loosening->old_surfaces[s]].host);
  RwVec3 middle = { 0 };
  RW_FOREACH_INCIDENT (complex, vertex, 2, s)
    {
      int next =
          complex->simplices[s].v[(rw_simplex_corner (&complex->simplices[s], vertex) + 1) % 3];
      middle = rw_add_scaled (middle, rw_position (complex, next), 1.0 / n);
      like = rw_loosening_was_on (loosening, next, host) ? next : like;
    }
  for (int step = 2; step >= 0 && like != RW_NONE; step--)
    if (try_stand_in (
            self, vertex, like,
            rw_surface_project (rw_complex_surface (complex, host),
                                rw_lerp (rw_position (complex, vertex), middle, step / 2.0))))
      return TRUE;
  return FALSE;
}

static gboolean
may_flip (const Decimator *self, int a, int b, int c, int d)
{
  const float *standings = self->loosening->standings;
  return (self->loosening->radii[a] > 0 || self->loosening->radii[b] > 0)
         && MIN (standings[c], standings[d]) >= MIN (standings[a], standings[b])
         && rw_flatness (self->complex, c, d, a, b)
                >= fmin (RW_GENTLE, rw_flatness (self->complex, a, b, c, d));
}

static gboolean
flip_side (Decimator *self, int s, int side)
{
  RwComplex *complex = self->complex;
  int a = complex->simplices[s].v[side], b = complex->simplices[s].v[(side + 1) % 3],
      first = complex->n_simplices;
  if (rw_edge_carrier (complex, a, b).dimension != 2)
    return FALSE;
  int other = rw_find_holder (complex, 2, (const int[]){ a, b }, 2, s);
  if (other == RW_NONE)
    return FALSE;
  int c = rw_far_corner (&complex->simplices[s], a, b),
      d = rw_far_corner (&complex->simplices[other], a, b);
  rw_change_init (&self->change, RW_DEMAND_NONE);
  rw_change_remove (&self->change, complex, s);
  rw_change_remove (&self->change, complex, other);
  add_with (self, s, a, d);
  add_with (self, s, b, d);
  RwFacetFigures before = rw_change_measure (self->loosening, &self->change, FALSE),
                 after = rw_change_measure (self->loosening, &self->change, TRUE);
  if (after.shape <= 1.05 * before.shape || !is_within_limits (self, before, after)
      || !may_flip (self, a, b, c, d) || !is_sound (self))
    return FALSE;
  if (!rw_flip_loose_edge (complex, a, b, demand_at (self, a))
      && !(has_tets (self, a) && try_with_repair (self, rw_flip_loose_edge, a, b)))
    return FALSE;
  record (self, first, RW_NONE);
  return TRUE;
}

/* Of the triangles from @first on, and of those that this makes. */
static void
flip_all (Decimator *self, int first)
{
  const RwComplex *complex = self->complex;
  RW_FOREACH_SIMPLEX (complex, first, s)
    if (complex->simplices[s].dimension == 2
        && rw_facet_shape (complex, &complex->simplices[s]) < GOOD_SHAPE)
      for (int side = 0; side < 3 && !flip_side (self, s, side); side++)
        continue;
}

static gboolean
is_removable (const Decimator *self, int vertex)
{
  int dimension = rw_vertex_carrier (self->complex, vertex).dimension;
  return (dimension == 1 || dimension == 2) && rw_incidence (self->complex, vertex, 2)->count > 0;
}

/* By their shortest edge. */
static GArray *
rank_pending (Decimator *self)
{
  const RwComplex *complex = self->complex;
  GArray *pending = rw_ranking_new ();
  for (int vertex = 0; vertex < self->complex->n_vertices; vertex++)
    {
      if (self->states[vertex] > TOUCHED)
        continue;
      self->states[vertex] = is_removable (self, vertex) ? PENDING : SETTLED;
      double shortest = INFINITY;
      RW_FOREACH_INCIDENT (complex, vertex, 2, s)
        for (int i = 0; i < 3; i++)
          if (complex->simplices[s].v[i] != vertex)
            shortest =
                fmin (shortest, rw_edge_length (complex, vertex, complex->simplices[s].v[i]));
      if (self->states[vertex] == PENDING)
        rw_ranking_add (pending, shortest, vertex, 0);
    }
  return rw_ranking_sort (pending);
}

/* Tries the finer half of @pending, but no two neighbours, so that the mesh coarsens evenly.
 * Returns how many went. */
static int
sweep (Decimator *self, const GArray *pending, const RwTask *task)
{
  int first = self->complex->n_simplices, n_removed = 0;
  for (guint i = 0;
       i < MIN (pending->len, pending->len / 2 + LEAST_SWEEP) && !rw_task_is_cancelled (task); i++)
    {
      int vertex = rw_ranked (pending, i).a;
      if (self->states[vertex] != PENDING)
        continue;
      if (remove_vertex (self, vertex))
        n_removed++;
      else
        lay_flat (self, vertex);
    }
  flip_all (self, first);
  return n_removed;
}

static void
let_interior_follow (Decimator *self)
{
  rw_interior_coarsen (self->complex, self->limits.tet_quality);
  for (int vertex = 0; vertex < self->complex->n_vertices; vertex++)
    if (self->states[vertex] == BLOCKED)
      self->states[vertex] = PENDING;
}

static gboolean
run (Decimator *self, const RwTask *task, GError **error)
{
  int n_first = 0;
  gboolean solid = FALSE;
  for (int vertex = 0; vertex < self->complex->n_vertices; vertex++)
    {
      n_first += is_removable (self, vertex);
      solid |= has_tets (self, vertex);
    }
  for (int n_left = n_first, n_followed = n_first;;)
    {
      g_autoptr (GArray) pending = rank_pending (self);
      if (!rw_task_step (task, 0.85 - 0.75 * n_left / MAX (n_first, 1), "Removing vertices", error))
        return FALSE;
      n_left -= sweep (self, pending, task);
      /* When nothing is pending, another round is worth its cost only if the last one gained. */
      if (solid && n_left < (1 - (pending->len > 0 ? STRIDE : STRIDE / 10)) * n_followed)
        {
          let_interior_follow (self);
          n_followed = n_left;
        }
      else if (pending->len == 0)
        break;
    }
  for (int round = 0; round < 2 && solid; round++)
    rw_interior_relax (self->complex);
  return !solid || rw_mend_worst (self->complex, task, error);
}

gboolean
rw_decimate (RwLoosening *loosening, RwEnvelope *envelope, RwDecimationLimits limits,
             const RwTask *task, GError **error)
{
  RwComplex *complex = loosening->complex;
  g_autoptr (RwObstacles) obstacles = rw_obstacles_new (complex);
  g_autofree guint8 *states = g_new0 (guint8, loosening->vertex_room);
  Decimator self = { complex, loosening, envelope, obstacles, limits, .states = states };
  return run (&self, task, error);
}
