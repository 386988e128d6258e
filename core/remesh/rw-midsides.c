#include "core/remesh/rw-midsides.h"

#include "core/geom/rw-pair.h"
#include "core/mesh/rw-measure.h"
#include "core/remesh/rw-carrier.h"
#include "core/remesh/rw-seam.h"
#include "core/remesh/rw-topology.h"

/* Of the least Jacobian over the straight cell's. Under the first, nodes inside the material bend
 * to help; under the second, nodes leave their surface. */
#define FAIR_DISTORTION 0.25
#define LEAST_DISTORTION 0.03

struct RwMidsides
{
  const RwExtract *extract;
  const RwComplex *complex;
  GHashTable *places; /* An edge's ends to its place in `all`. */
  GPtrArray *all;     /* RwMidside */
};

static RwMidside *
middle_of (RwMidsides *middles, int a, int b)
{
  int place = rw_pair_table_find (middles->places, a, b);
  if (place >= 0)
    return g_ptr_array_index (middles->all, place);
  RwMidside *middle = g_new (RwMidside, 1);
  *middle = (RwMidside){ .ends = { MIN (a, b), MAX (a, b) }, .node = RW_NONE, .old_dimension = 3 };
  rw_pair_table_set (middles->places, a, b, (int) middles->all->len);
  g_ptr_array_add (middles->all, middle);
  return middle;
}

static RwVec3
chord_point (const RwComplex *complex, const RwMidside *middle, double t)
{
  return rw_lerp (rw_position (complex, middle->ends[0]), rw_position (complex, middle->ends[1]),
                  t);
}

/* How far along the edge its node belongs. */
static double
share_of (const RwComplex *complex, const RwMidside *middle)
{
  return 0.5
         + 0.25
               * (complex->vertices[middle->ends[1]].quarter
                  - complex->vertices[middle->ends[0]].quarter);
}

static RwIndex
find_old_node (const RwMidsides *middles, const RwMidside *middle)
{
  const RwZone *zone = middles->extract->zone;
  for (RwIndex a = middles->complex->vertices[middle->ends[0]].at.node; a != RW_NONE;
       a = rw_zone_next_twin (zone, a))
    for (RwIndex b = middles->complex->vertices[middle->ends[1]].at.node; b != RW_NONE;
         b = rw_zone_next_twin (zone, b))
      {
        RwIndex node = rw_mesh_find_middle (zone->mesh, a, b);
        if (node != RW_NONE)
          return node;
      }
  return RW_NONE;
}

static gboolean
may_stay (const RwMidsides *middles, const RwMidside *middle, RwCarrier carrier, RwVec3 old)
{
  const RwComplex *complex = middles->complex;
  gboolean has_seams = g_hash_table_size (middles->extract->zone->twins) > 0;
  double share = share_of (complex, middle),
         length = rw_edge_length (complex, middle->ends[0], middle->ends[1]);
  RwVec3 foot = old;
  if (carrier.dimension == 0)
    return TRUE;
  for (int end = 0; end < 2 && (share != 0.5 || has_seams); end++)
    if (rw_is_quarter_point (old, chord_point (complex, middle, end),
                             chord_point (complex, middle, !end))
        != (share == 0.25 + 0.5 * end))
      return FALSE;
  if (carrier.dimension == 3 || !rw_tag (complex, carrier.tag)->imprinted)
    return carrier.dimension == middle->old_dimension;
  return rw_carrier_project (complex, carrier, length, &foot)
         && rw_distance (foot, old) < 1e-9 * length;
}

static RwMidside *
place (RwMidsides *middles, int a, int b)
{
  const RwComplex *complex = middles->complex;
  RwMidside *middle = middle_of (middles, a, b);
  if (middle->placed)
    return middle;
  middle->placed = TRUE;

  RwCarrier carrier = rw_edge_carrier (complex, a, b);
  RwIndex old = find_old_node (middles, middle);
  if (old != RW_NONE && may_stay (middles, middle, carrier, middles->extract->zone->mesh->xyz[old]))
    {
      middle->node = old;
      middle->xyz = middles->extract->zone->mesh->xyz[old];
      return middle;
    }
  middle->xyz = chord_point (complex, middle, share_of (complex, middle));
  rw_carrier_project (complex, carrier, 0.3 * rw_edge_length (complex, a, b), &middle->xyz);
  return middle;
}

const RwMidside *
rw_midsides_get (RwMidsides *middles, int a, int b)
{
  return place (middles, a, b);
}

static RwMidside *
edge_middle (RwMidsides *middles, const RwSimplex *body, int edge)
{
  return place (middles, body->v[rw_simplex_edges[edge][0]], body->v[rw_simplex_edges[edge][1]]);
}

static gboolean
is_quadratic (const RwTag *tag)
{
  return (tag->body || (tag->dimension == 2 && tag->riders[0].numbered))
         && tag->riders[0].kind != rw_cell_shapes[tag->riders[0].kind].linear;
}

/* A quarter point makes the Jacobian zero at the front on purpose, so only its bulge is judged. */
static double
distortion_of (RwMidsides *middles, int s)
{
  const RwComplex *complex = middles->complex;
  const RwSimplex *body = &complex->simplices[s];
  RwVec3 points[10];
  if (!is_quadratic (rw_tag (complex, body->tag)))
    return 1;
  for (int i = 0; i <= body->dimension; i++)
    points[i] = rw_position (complex, body->v[i]);
  for (int i = 0; i < rw_simplex_n_edges (body); i++)
    {
      const RwMidside *middle = edge_middle (middles, body, i);
      points[body->dimension + 1 + i] =
          rw_add (middle->xyz, rw_sub (chord_point (complex, middle, 0.5),
                                       chord_point (complex, middle, share_of (complex, middle))));
    }
  return rw_cell_distortion (body->dimension == 3 ? RW_CELL_TET10 : RW_CELL_TRI6, points);
}

static double
distortion_around (RwMidsides *middles, const RwMidside *middle)
{
  double least = INFINITY;
  for (int dimension = 2; dimension <= 3; dimension++)
    {
      RwList holders;
      rw_list_holders (middles->complex, dimension, middle->ends, 2, &holders);
      for (int i = 0; i < holders.count; i++)
        least = fmin (least, distortion_of (middles, holders.items[i]));
    }
  return least;
}

/* Takes the step if it betters the worst cell around the edge. */
static gboolean
try_place (RwMidsides *middles, RwMidside *middle, RwVec3 p, double *best)
{
  RwVec3 home = middle->xyz;
  middle->xyz = p;
  double found = distortion_around (middles, middle);
  if (found > *best + 1e-3)
    {
      *best = found;
      middle->node = RW_NONE;
      return TRUE;
    }
  middle->xyz = home;
  return FALSE;
}

/* Searches within the edge's carrier. */
static void
bend (RwMidsides *middles, RwMidside *middle)
{
  const RwComplex *complex = middles->complex;
  RwCarrier carrier = rw_edge_carrier (complex, middle->ends[0], middle->ends[1]);
  double length = rw_edge_length (complex, middle->ends[0], middle->ends[1]),
         best = distortion_around (middles, middle), stride = 0.04 * length;
  RwFreedom freedom = rw_carrier_freedom (complex, carrier, length, middle->xyz);
  for (int round = 0; round < 8 && best < FAIR_DISTORTION && carrier.dimension >= 2
                      && share_of (complex, middle) == 0.5;
       round++)
    {
      gboolean moved = FALSE;
      for (int i = 0; i < 2 * freedom.n_directions; i++)
        {
          RwVec3 p =
              rw_add_scaled (middle->xyz, freedom.directions[i / 2], i % 2 ? stride : -stride);
          moved |= rw_carrier_project (complex, carrier, length, &p)
                   && try_place (middles, middle, p, &best);
        }
      stride *= moved ? 1 : 0.5;
    }
}

static void
straighten (RwMidsides *middles, RwMidside *middle)
{
  if (rw_edge_is_frozen (middles->complex, middle->ends[0], middle->ends[1]))
    return;
  RwVec3 straight = chord_point (middles->complex, middle, share_of (middles->complex, middle));
  if (rw_distance (middle->xyz, straight)
      < 1e-9 * rw_edge_length (middles->complex, middle->ends[0], middle->ends[1]))
    return;
  middle->xyz = rw_lerp (middle->xyz, straight, 0.3);
  middle->node = RW_NONE;
}

static gboolean
has_new_node (RwMidsides *middles, const RwSimplex *body)
{
  for (int i = 0; i < rw_simplex_n_edges (body); i++)
    if (edge_middle (middles, body, i)->node == RW_NONE)
      return TRUE;
  return FALSE;
}

/* Applies @remedy to the edges of each changed cell under @threshold. Returns the last such cell,
 * or RW_NONE. */
static int
treat (RwMidsides *middles, double threshold, void (*remedy) (RwMidsides *, RwMidside *))
{
  const RwComplex *complex = middles->complex;
  int last = RW_NONE;
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      const RwSimplex *body = &complex->simplices[s];
      if (!is_quadratic (rw_tag (complex, body->tag))
          || !(rw_simplex_is_new (complex, s) || has_new_node (middles, body))
          || distortion_of (middles, s) >= threshold)
        continue;
      last = s;
      for (int i = 0; i < rw_simplex_n_edges (body) && remedy != NULL; i++)
        remedy (middles, edge_middle (middles, body, i));
    }
  return last;
}

static gboolean
untangle (RwMidsides *middles, GError **error)
{
  int poor = treat (middles, FAIR_DISTORTION, bend);
  for (int round = 0; round < 3 && poor != RW_NONE; round++)
    poor = treat (middles, FAIR_DISTORTION / 2, bend);
  for (int round = 0; round < 20 && poor != RW_NONE; round++)
    poor = treat (middles, LEAST_DISTORTION, straighten);
  if (poor == RW_NONE || (poor = treat (middles, 1e-6, NULL)) == RW_NONE)
    return TRUE;
  RwVec3 p = rw_simplex_centre (middles->complex, &middles->complex->simplices[poor]);
  return rw_fail (error, RW_ERROR_FAILED,
                  "A quadratic element at %g,%g,%g stays folded, as the curved edges around it "
                  "must stay. See whether rework check finds folds in the model there",
                  p.x, p.y, p.z);
}

RwMidsides *
rw_midsides_new (const RwExtract *extract, GError **error)
{
  const RwComplex *complex = extract->complex;
  g_autoptr (RwMidsides) middles = g_new (RwMidsides, 1);
  *middles = (RwMidsides){ extract, complex, rw_pair_table_new (),
                           g_ptr_array_new_with_free_func (g_free) };

  gboolean quadratic = FALSE;
  for (guint tag = 0; tag < complex->tags.tags->len; tag++)
    quadratic |= is_quadratic (rw_tag (complex, (int) tag));
  for (int s = 0; s < complex->n_original && quadratic; s++)
    {
      const RwSimplex *old = &complex->simplices[s];
      for (int i = 0; i < rw_simplex_n_edges (old) && old->dimension < 3; i++)
        {
          RwMidside *middle =
              middle_of (middles, old->v[rw_simplex_edges[i][0]], old->v[rw_simplex_edges[i][1]]);
          middle->old_dimension = MIN (middle->old_dimension, old->dimension);
        }
    }
  return !quadratic || untangle (middles, error) ? g_steal_pointer (&middles) : NULL;
}

void
rw_midsides_free (RwMidsides *middles)
{
  if (middles == NULL)
    return;
  g_hash_table_unref (middles->places);
  g_ptr_array_unref (middles->all);
  g_free (middles);
}
