#include "core/mesher/rw-adapt.h"

#include "core/mesher/rw-section.h"
#include "core/remesh/rw-ranking.h"

/* The height of a regular triangle, in sizes. */
#define HEIGHT 0.8660254037844386

/* The tangent of the sharpest corner of a face that one fair triangle can fill. */
#define FAIR_CORNER 0.3

/* The cosine between two walls, past which the face that joins them is the rim of a thin wall. */
#define PARALLEL 0.9

/* In widths: the longest triangles that a narrow face can bear. */
#define LONGEST_ON_STRIP 3.5

/* A locked border loses a corner only for an edge this much shorter than others may be. */
#define LOCKED_JOG 0.2

/* What a run of stretches must score somewhere to go, and what a short one must. */
#define MARGINAL_SCORE 0.08
#define CLEAR_SCORE 0.35

enum
{
  SHORTEST_RUN = 3,
  MAX_ROUNDS = 50
};

/* The two walks from the middle of one element-sized stretch of an edge. */
typedef struct
{
  double start, end; /* Along the edge. */
  double size;
  RwSection walks[2];
} Stretch;

static double
shortfall (double value, double threshold)
{
  return value < threshold ? 1 - value / threshold : 0;
}

/* Of equal scores, that of the flatter edge or vertex wins. */
static double
favour_flat (double score, double bend)
{
  return score > 0 ? score * (1 - 0.02 * bend) : 0;
}

static void
walk_both_ways (const RwMct *mct, int edge, Stretch *stretch)
{
  double share;
  int step = rw_mct_locate (mct, edge, (stretch->start + stretch->end) / 2, &share);
  const GArray *vertices = rw_mct_edge (mct, edge)->vertices;
  int a = rw_index_at (vertices, step), b = rw_index_at (vertices, step + 1);
  RwVec3 tangent = rw_unit (rw_sub (rw_web_point (mct->web, b), rw_web_point (mct->web, a)));
  RwWings wings = rw_web_wings (mct->web, a, b);
  for (int i = 0; i < 2; i++)
    {
      stretch->walks[i] = rw_section_start (mct->web, wings.triangles[MIN (i, wings.count - 1)], a,
                                            b, CLAMP (share, 0.01, 0.99), tangent);
      rw_section_walk (&stretch->walks[i], mct->web, HEIGHT * stretch->size);
    }
}

static GArray *
survey (const RwAdapter *adapter, int edge)
{
  GArray *stretches = g_array_new (FALSE, FALSE, sizeof (Stretch));
  double length = rw_mct_edge (adapter->mct, edge)->length;
  for (double start = 0; start < length;)
    {
      double size = rw_size_map_at (adapter->sizes, rw_mct_point (adapter->mct, edge, start));
      double n_left = round ((length - start) / size);
      Stretch stretch = { .start = start,
                          .end = n_left > 1 ? start + (length - start) / n_left : length,
                          .size = size };
      walk_both_ways (adapter->mct, edge, &stretch);
      g_array_append_val (stretches, stretch);
      start = stretch.end;
    }
  return stretches;
}

/* Whether the walk was short only because it set out near a corner that is not too sharp. */
static gboolean
cuts_corner (const RwMct *mct, int edge, const RwSection *walk, double least)
{
  if (MIN (rw_mct_edge (mct, edge)->length, rw_mct_edge (mct, walk->curve)->length) < least)
    return FALSE;
  for (int end = 0; end < 2; end++)
    {
      int vertex = rw_mct_end (mct, edge, end);
      if ((vertex == rw_mct_end (mct, walk->curve, 0) || vertex == rw_mct_end (mct, walk->curve, 1))
          && walk->length
                 > FAIR_CORNER * rw_distance (walk->origin, rw_web_point (mct->web, vertex)))
        return TRUE;
    }
  return FALSE;
}

/* Without one of its edges, the rim of a thin wall would become a knife's edge. */
static gboolean
crosses_rim (const RwMct *mct, const Stretch *stretch, int side)
{
  RwSection beyond = stretch->walks[side];
  const RwSection *behind = &stretch->walks[!side];
  if (!rw_section_cross (&beyond, mct->web))
    return FALSE;
  rw_section_walk (&beyond, mct->web, HEIGHT * stretch->size);
  return rw_dot (rw_unit (rw_sub (beyond.at, stretch->walks[side].at)),
                 rw_unit (rw_sub (behind->at, behind->origin)))
         > PARALLEL;
}

static gboolean
is_narrow (const RwMct *mct, int edge, const RwSection *walk, double least)
{
  return walk->curve != RW_NONE && walk->length < least && !cuts_corner (mct, edge, walk, least);
}

static double
score_stretch (const RwAdapter *adapter, int edge, const Stretch *stretch)
{
  const RwSection *walks = stretch->walks;
  double bend =
      rw_angle (rw_sub (walks[0].origin, walks[0].at), rw_sub (walks[1].at, walks[1].origin));
  double least = stretch->size / adapter->over_density, score = shortfall (bend, adapter->angle);
  for (int side = 0; side < 2; side++)
    if (is_narrow (adapter->mct, edge, &walks[side], least)
        && !crosses_rim (adapter->mct, stretch, side))
      score = fmax (score, shortfall (walks[side].length, least));

  /* A stub can neither be collapsed nor joined to another edge. */
  const RwWebVertex *vertices = adapter->mct->web->vertices;
  if (vertices[rw_mct_end (adapter->mct, edge, 0)].n_links == 1
      || vertices[rw_mct_end (adapter->mct, edge, 1)].n_links == 1)
    score = fmax (score, shortfall (rw_mct_edge (adapter->mct, edge)->length, least));
  return favour_flat (score, bend);
}

/* The end of the run from @first on, in which all stretches score or none does. */
static int
end_run (const double *scores, int count, int first, double *peak)
{
  int end = first;
  for (*peak = 0; end < count && (scores[end] > 0) == (scores[first] > 0); end++)
    *peak = fmax (*peak, scores[end]);
  return end;
}

/* Near a threshold, the facets' noise would chop an edge to bits. So runs that barely score stay,
 * and short gaps between those that go, go too. */
static void
steady_scores (double *scores, int count)
{
  double peak;
  for (int first = 0, end; first < count; first = end)
    {
      end = end_run (scores, count, first, &peak);
      gboolean is_short = end - first < MIN (SHORTEST_RUN, count);
      for (int i = first; i < end && peak < (is_short ? CLEAR_SCORE : MARGINAL_SCORE); i++)
        scores[i] = 0;
    }
  for (int first = 0, end; first < count; first = end)
    {
      end = end_run (scores, count, first, &peak);
      for (int i = first;
           i < end && peak == 0 && first > 0 && end < count && end - first < SHORTEST_RUN; i++)
        scores[i] = MARGINAL_SCORE;
    }
}

/* The mean over an edge's length. @cuts, unless NULL, receives the start and end of each run of
 * stretches that score. */
static double
score_edge (const RwAdapter *adapter, int edge, GArray *cuts)
{
  if (!rw_mct_edge_is_free (adapter->mct, edge))
    return 0;
  double length = rw_mct_edge (adapter->mct, edge)->length, sum = 0;
  g_autoptr (GArray) stretches = survey (adapter, edge);
  g_autofree double *scores = g_new0 (double, stretches->len + 1);
  for (guint i = 0; i < stretches->len; i++)
    scores[i] = score_stretch (adapter, edge, &g_array_index (stretches, Stretch, i));
  steady_scores (scores, (int) stretches->len);
  for (guint i = 0; i < stretches->len; i++)
    {
      const Stretch *stretch = &g_array_index (stretches, Stretch, i);
      sum += scores[i] * (stretch->end - stretch->start) / length;
      if (cuts != NULL && (scores[i] > 0) != (cuts->len % 2 == 1))
        g_array_append_val (cuts, stretch->start);
    }
  if (cuts != NULL && cuts->len % 2 == 1)
    g_array_append_val (cuts, length);
  return sum;
}

/* The tip of a cone, which only a vertex can keep. */
static gboolean
is_tip (const RwMct *mct, int vertex, double size)
{
  const RwWeb *web = mct->web;
  double turn = 0, reach = 0;
  int face = RW_NONE;
  RW_FOREACH_IN_STAR (web, vertex, t)
  {
    if (face != RW_NONE && web->triangles[t].face != face)
      return FALSE;
    face = web->triangles[t].face;
    int a = rw_web_after (web, t, vertex), b = rw_web_after (web, t, a);
    turn += rw_angle (rw_sub (rw_web_point (web, a), rw_web_point (web, vertex)),
                      rw_sub (rw_web_point (web, b), rw_web_point (web, vertex)));
  }
  if (face == RW_NONE || turn > 1.8 * G_PI)
    return FALSE;
  const RwCadFace *whole = rw_cad_face (mct->part->cad, face);
  for (int t = whole->first_triangle; t < whole->first_triangle + whole->n_triangles; t++)
    reach = fmax (
        reach,
        rw_distance (rw_web_point (web, vertex),
                     rw_cad_point (mct->part->cad, rw_cad_triangle (mct->part->cad, t)->nodes[0])));
  return reach > size / 2;
}

static double
score_vertex (const RwAdapter *adapter, int index)
{
  const RwMct *mct = adapter->mct;
  const RwWebVertex *vertex = &mct->web->vertices[index];
  if (!rw_mct_can_delete_vertex (mct, index))
    return 0;
  double size = rw_size_map_at (adapter->sizes, vertex->xyz), shortest = INFINITY;
  if (vertex->n_links == 0)
    return !is_tip (mct, index, size);

  RwVec3 away[2];
  for (int i = 0; i < 2; i++)
    {
      const RwWebLink *link = &vertex->links[i];
      double length = rw_mct_edge (mct, link->curve)->length;
      away[i] = rw_sub (rw_mct_point (mct, link->curve, link->forward ? size : length - size),
                        vertex->xyz);
      shortest = fmin (shortest, length);
    }
  double turn = G_PI - rw_angle (away[0], away[1]), least = size / adapter->over_density;
  if (rw_mct_edge (mct, vertex->links[0].curve)->locked)
    least *= LOCKED_JOG;
  return favour_flat (fmax (shortfall (shortest, least), shortfall (turn, adapter->angle)), turn);
}

/* Highest score first. Deleting one only lowers the scores of others. */
static void
delete_vertices (const RwAdapter *adapter, const int *vertices, int count)
{
  g_autoptr (GArray) ranking = rw_ranking_new ();
  for (int i = 0; i < count; i++)
    {
      int vertex = vertices != NULL ? vertices[i] : i;
      double score = score_vertex (adapter, vertex);
      if (score > 0)
        rw_ranking_add (ranking, -score, vertex, 0);
    }
  rw_ranking_sort (ranking);
  for (guint i = 0; i < ranking->len; i++)
    if (score_vertex (adapter, rw_ranked (ranking, i).a) > 0)
      rw_mct_delete_vertex (adapter->mct, rw_ranked (ranking, i).a);
}

/* From the far end, so that the lengths in @cuts stay true. */
static void
delete_runs (const RwAdapter *adapter, int edge, const GArray *cuts)
{
  RwMct *mct = adapter->mct;
  g_autoptr (GArray) ends = rw_indices_new ();
  for (guint i = cuts->len; i > 0; i -= 2)
    {
      rw_mct_split_edge (mct, edge, g_array_index (cuts, double, i - 1));
      int run = rw_mct_split_edge (mct, edge, g_array_index (cuts, double, i - 2));
      if (run == RW_NONE)
        run = edge;
      g_array_append_vals (ends, (int[]){ rw_mct_end (mct, run, 0), rw_mct_end (mct, run, 1) }, 2);
      rw_mct_delete_edge (mct, run);
    }
  delete_vertices (adapter, (const int *) ends->data, (int) ends->len);
}

/* An edge whose score has fallen since it was ranked waits for the next round. */
static gboolean
delete_edges (const RwAdapter *adapter)
{
  g_autoptr (GArray) ranking = rw_ranking_new ();
  for (int edge = 0; edge < (int) adapter->mct->edges->len; edge++)
    {
      double score = score_edge (adapter, edge, NULL);
      if (score > 0)
        rw_ranking_add (ranking, -score, edge, 0);
    }
  rw_ranking_sort (ranking);
  for (guint i = 0; i < ranking->len; i++)
    {
      RwRanked ranked = rw_ranked (ranking, i);
      g_autoptr (GArray) cuts = g_array_new (FALSE, FALSE, sizeof (double));
      if (score_edge (adapter, ranked.a, cuts) > -0.9 * ranked.key)
        delete_runs (adapter, ranked.a, cuts);
    }
  return ranking->len > 0;
}

void
rw_adapt_delete (const RwAdapter *adapter)
{
  int round = 0;
  do
    delete_vertices (adapter, NULL, adapter->mct->web->n_vertices);
  while (round++ < MAX_ROUNDS && delete_edges (adapter));
}

void
rw_adapt_refine_leftovers (const RwAdapter *adapter)
{
  const RwMct *mct = adapter->mct;
  for (int edge = 0; edge < (int) mct->edges->len; edge++)
    {
      if (rw_mct_edge (mct, edge)->state != RW_MCT_ALIVE)
        continue;
      rw_size_map_add_segment (adapter->sizes, rw_web_point (mct->web, rw_mct_end (mct, edge, 0)),
                               rw_web_point (mct->web, rw_mct_end (mct, edge, 1)),
                               LONGEST_ON_STRIP * rw_mct_edge (mct, edge)->length);
      g_autoptr (GArray) stretches = survey (adapter, edge);
      for (guint i = 0; i < 2 * stretches->len; i++)
        {
          const Stretch *stretch = &g_array_index (stretches, Stretch, i / 2);
          const RwSection *walk = &stretch->walks[i % 2];
          if (is_narrow (mct, edge, walk, stretch->size / LONGEST_ON_STRIP))
            rw_size_map_add_segment (adapter->sizes, rw_mct_point (mct, edge, stretch->start),
                                     rw_mct_point (mct, edge, stretch->end),
                                     LONGEST_ON_STRIP * walk->length);
        }
    }
  rw_size_map_update (adapter->sizes);
}
