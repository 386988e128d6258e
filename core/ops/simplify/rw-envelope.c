#include "core/ops/simplify/rw-envelope.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-topology.h"

typedef struct
{
  int vertex;
  int next; /* The next on the same simplex, from 1; or 0. */
} Ball;

struct RwEnvelope
{
  const RwComplex *complex;
  const double *radii;
  GArray *balls;
  GArray *firsts; /* int, by simplex: its first ball, from 1; or 0. */
  GArray *old;    /* int: triangles. */
  RwBoxTree *tree;
  int last_near; /* The old triangle that served the last probe. */
};

typedef struct
{
  const RwEnvelope *envelope;
  RwVec3 p;
} Query;

static RwVec3
closest_on (const RwComplex *complex, const RwSimplex *facet, RwVec3 p, double weights[3])
{
  RwVec3 a = rw_position (complex, facet->v[0]), b = rw_position (complex, facet->v[1]);
  return facet->dimension == 1
             ? rw_segment_closest (a, b, p)
             : rw_triangle_closest ((RwVec3[]){ a, b, rw_position (complex, facet->v[2]) }, p,
                                    weights);
}

double
rw_facet_distance (const RwComplex *complex, const RwSimplex *facet, RwVec3 p)
{
  return rw_distance (closest_on (complex, facet, p, NULL), p);
}

RwVec3
rw_unit_normal (const RwComplex *complex, const RwSimplex *triangle)
{
  return rw_unit (rw_triangle_normal (rw_position (complex, triangle->v[0]),
                                      rw_position (complex, triangle->v[1]),
                                      rw_position (complex, triangle->v[2])));
}

RwEnvelope *
rw_envelope_new (const RwComplex *complex, const double *radii)
{
  RwEnvelope *envelope = g_new (RwEnvelope, 1);
  *envelope = (RwEnvelope){ complex,
                            radii,
                            g_array_new (FALSE, FALSE, sizeof (Ball)),
                            g_array_new (FALSE, TRUE, sizeof (int)),
                            rw_indices_new (),
                            .last_near = RW_NONE };
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].dimension == 2)
      g_array_append_val (envelope->old, s);
  g_autofree RwBox *boxes = g_new (RwBox, envelope->old->len + 1);
  RW_FOREACH_INDEX (envelope->old, s)
    {
      boxes[s_rank] = rw_box_empty ();
      for (int i = 0; i < 3; i++)
        rw_box_add (&boxes[s_rank], rw_position (complex, complex->simplices[s].v[i]));
    }
  envelope->tree = rw_box_tree_new (boxes, (int) envelope->old->len);
  return envelope;
}

void
rw_envelope_free (RwEnvelope *envelope)
{
  g_array_unref (envelope->balls);
  g_array_unref (envelope->firsts);
  g_array_unref (envelope->old);
  rw_box_tree_free (envelope->tree);
  g_free (envelope);
}

static int
first_ball (const RwEnvelope *envelope, int s)
{
  return (guint) s < envelope->firsts->len ? g_array_index (envelope->firsts, int, s) : 0;
}

static Ball *
ball_at (const RwEnvelope *envelope, int rank)
{
  return &g_array_index (envelope->balls, Ball, rank - 1);
}

/* Whether no earlier simplex that @change removes has the tag of this one. */
static gboolean
leads_its_tag (const RwComplex *complex, const RwChange *change, int rank)
{
  for (int i = 0; i < rank; i++)
    if (complex->simplices[change->removed.items[i]].tag
        == complex->simplices[change->removed.items[rank]].tag)
      return FALSE;
  return TRUE;
}

double
rw_envelope_strain (const RwEnvelope *envelope, const RwChange *change, int vertex)
{
  const RwComplex *complex = envelope->complex;
  double worst = 0;
  for (int i = 0; i < change->removed.count; i++)
    {
      if (!leads_its_tag (complex, change, i))
        continue;
      double least = INFINITY;
      for (int j = 0; j < change->n_added; j++)
        if (change->added[j].tag == complex->simplices[change->removed.items[i]].tag)
          least = fmin (
              least, rw_facet_distance (complex, &change->added[j], rw_position (complex, vertex)));
      worst = MAX (worst, least);
    }
  return worst / envelope->radii[vertex];
}

/* @likely is the added simplex to try first, and receives the one that touches. */
static gboolean
is_touched (const RwEnvelope *envelope, const RwChange *change, int tag, int vertex, int *likely)
{
  for (int i = 0; i < change->n_added; i++, *likely = (*likely + 1) % change->n_added)
    if (change->added[*likely].tag == tag
        && rw_facet_distance (envelope->complex, &change->added[*likely],
                              rw_position (envelope->complex, vertex))
               <= envelope->radii[vertex])
      return TRUE;
  return FALSE;
}

static double
distance_to_old (int item, gpointer data)
{
  const Query *query = data;
  const RwComplex *complex = query->envelope->complex;
  return rw_facet_distance (complex, &complex->simplices[rw_index_at (query->envelope->old, item)],
                            query->p);
}

/* The distance from an old triangle, and the radius at its nearest point. */
static double
measure_old (const RwEnvelope *envelope, int s, RwVec3 p, double *radius)
{
  const RwSimplex *triangle = &envelope->complex->simplices[s];
  double weights[3] = { 0 },
         distance = rw_distance (closest_on (envelope->complex, triangle, p, weights), p);
  *radius = 0;
  for (int i = 0; i < 3; i++)
    *radius += weights[i] * envelope->radii[triangle->v[i]];
  return distance;
}

static gboolean
is_near_old (RwEnvelope *envelope, RwVec3 p)
{
  double radius;
  if (envelope->last_near != RW_NONE
      && measure_old (envelope, envelope->last_near, p, &radius) <= radius)
    return TRUE;
  envelope->last_near =
      rw_index_at (envelope->old, rw_box_tree_nearest (envelope->tree, p, distance_to_old,
                                                       &(Query){ envelope, p }));
  return measure_old (envelope, envelope->last_near, p, &radius) <= radius;
}

static gboolean
has_side (const RwSimplex *simplex, int a, int b)
{
  return rw_simplex_has (simplex, a) && rw_simplex_has (simplex, b);
}

/* Whether the side was there before, or belongs to an earlier triangle of the change. */
static gboolean
was_probed (const RwComplex *complex, const RwChange *change, int rank, int a, int b)
{
  for (int i = 0; i < change->removed.count; i++)
    if (has_side (&complex->simplices[change->removed.items[i]], a, b))
      return TRUE;
  for (int i = 0; i < rank; i++)
    if (change->added[i].dimension == 2 && has_side (&change->added[i], a, b))
      return TRUE;
  return FALSE;
}

/* At the centre, and at the quarters of new sides. Corners are old vertices. */
static gboolean
probe (RwEnvelope *envelope, const RwChange *change, int rank)
{
  const RwComplex *complex = envelope->complex;
  const int *v = change->added[rank].v;
  for (int i = 0; i < 3; i++)
    {
      int a = v[i], b = v[(i + 1) % 3];
      double length = rw_edge_length (complex, a, b),
             radius = MIN (envelope->radii[a], envelope->radii[b]);
      if (length <= 2 * radius || was_probed (complex, change, rank, a, b))
        continue;
      for (int quarter = 1; quarter < 4; quarter++)
        if (!is_near_old (envelope, rw_lerp (rw_position (complex, a), rw_position (complex, b),
                                             quarter / 4.0)))
          return FALSE;
    }
  return is_near_old (envelope, rw_simplex_centre (complex, &change->added[rank]));
}

gboolean
rw_envelope_admits (RwEnvelope *envelope, const RwChange *change)
{
  int likely = 0;
  for (int i = 0; i < change->removed.count; i++)
    {
      int s = change->removed.items[i];
      for (int ball = first_ball (envelope, s); ball != 0; ball = ball_at (envelope, ball)->next)
        if (!is_touched (envelope, change, envelope->complex->simplices[s].tag,
                         ball_at (envelope, ball)->vertex, &likely))
          return FALSE;
    }
  for (int i = 0; i < change->n_added; i++)
    if (change->added[i].dimension == 2 && !probe (envelope, change, i))
      return FALSE;
  return TRUE;
}

static void
attach (RwEnvelope *envelope, const RwList *facets, int tag, int rank)
{
  const RwComplex *complex = envelope->complex;
  Ball *ball = ball_at (envelope, rank);
  int best = RW_NONE;
  double least = INFINITY;
  for (int i = 0; i < facets->count; i++)
    {
      const RwSimplex *facet = &complex->simplices[facets->items[i]];
      double distance = facet->tag == tag ? rw_facet_distance (complex, facet,
                                                               rw_position (complex, ball->vertex))
                                          : INFINITY;
      if (distance < least)
        {
          least = distance;
          best = facets->items[i];
        }
    }
  g_assert (best != RW_NONE);
  ball->next = first_ball (envelope, best);
  g_array_index (envelope->firsts, int, best) = rank;
}

void
rw_envelope_follow (RwEnvelope *envelope, const RwChange *change, int first, int lost)
{
  const RwComplex *complex = envelope->complex;
  RwList facets;
  facets.count = 0;
  RW_FOREACH_SIMPLEX (complex, first, s)
    if (complex->simplices[s].dimension < 3)
      rw_list_add (&facets, s);
  g_array_set_size (envelope->firsts, complex->n_simplices);
  for (int i = 0; i < change->removed.count; i++)
    {
      int s = change->removed.items[i], tag = complex->simplices[s].tag;
      for (int ball = first_ball (envelope, s), next; ball != 0; ball = next)
        {
          next = ball_at (envelope, ball)->next;
          attach (envelope, &facets, tag, ball);
        }
      if (lost != RW_NONE && leads_its_tag (complex, change, i))
        attach (envelope, &facets, tag,
                (int) g_array_append_vals (envelope->balls, &(Ball){ lost, 0 }, 1)->len);
    }
}

double
rw_envelope_deviation (const RwEnvelope *envelope)
{
  const RwComplex *complex = envelope->complex;
  double worst = 0;
  RW_FOREACH_SIMPLEX (complex, 0, s)
    for (int ball = first_ball (envelope, s); ball != 0; ball = ball_at (envelope, ball)->next)
      worst =
          fmax (worst, rw_facet_distance (complex, &complex->simplices[s],
                                          rw_position (complex, ball_at (envelope, ball)->vertex)));
  return worst;
}
