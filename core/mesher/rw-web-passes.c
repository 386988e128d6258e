#include "core/mesher/rw-web-passes.h"

#include "core/remesh/rw-ranking.h"

/* In sizes. Edges past the first of each pair always go, and those past the second for as long as
 * the face has too few triangles, or too many. */
#define LONG_EDGE 1.5
#define LONGISH_EDGE 1.1
#define SHORT_EDGE 0.58
#define SHORTISH_EDGE 0.85

#define POOR_QUALITY 0.5

enum
{
  MAX_ROUNDS = 60,
  FACE_PASSES = 4,
  MEND_ROUNDS = 5
};

static gboolean
must_go (const RwWeb *web, int a, int b)
{
  const RwWebVertex *first = &web->vertices[a], *second = &web->vertices[b];
  return (first->corner != RW_NONE && first->corner == second->corner)
         || ((first->surplus || second->surplus) && rw_web_find_link (web, a, b) != NULL);
}

/* The edges under @limit, shortest first; or for a negative one, those over it, longest first. */
static GArray *
rank_edges (const RwWeb *web, double limit)
{
  GArray *edges = rw_ranking_new ();
  RW_FOREACH_TRIANGLE (web, t)
  for (int i = 0; i < 3; i++)
    {
      int a = web->triangles[t].v[i], b = web->triangles[t].v[(i + 1) % 3];
      if (a > b && rw_web_find_link (web, a, b) == NULL)
        continue;
      double key = copysign (rw_web_span (web, a, b), limit);
      if (key < limit || (limit > 0 && must_go (web, a, b)))
        rw_ranking_add (edges, key, a, b);
    }
  return rw_ranking_sort (edges);
}

/* While coarsening, the nodes that were spaced along a curve stay. */
static gboolean
thin_out (const RwRemesher *remesher, int from, int to)
{
  const RwWebVertex *vertex = &remesher->web->vertices[from];
  if (vertex->n_links > 0 && !vertex->surplus && vertex->corner == RW_NONE)
    return FALSE;
  return rw_web_collapse (remesher, from, to, (RwDemand){ 0.02, 0.05 }, 2);
}

void
rw_web_coarsen (const RwRemesher *remesher)
{
  for (int round = 0, count = 1; round < MAX_ROUNDS && count > 0; round++)
    {
      rw_web_flip_all (remesher);
      g_autoptr (GArray) edges = rank_edges (remesher->web, SHORT_EDGE);
      /* Each vertex takes in one other a round, so that none gathers a whole fan. */
      g_autofree guint8 *met = g_new0 (guint8, remesher->web->n_vertices);
      count = 0;
      for (guint i = 0; i < edges->len; i++)
        {
          int a = rw_ranked (edges, i).a, b = rw_ranked (edges, i).b;
          if (met[a] || met[b] || !(thin_out (remesher, a, b) || thin_out (remesher, b, a)))
            continue;
          met[a] = met[b] = TRUE;
          count++;
        }
    }
}

static gboolean
still_joins (const RwWeb *web, RwRanked edge)
{
  return rw_web_across (web, edge.a, edge.b, RW_NONE) != RW_NONE;
}

void
rw_web_refine_curves (const RwRemesher *remesher)
{
  for (int round = 0, count = 1; round < MAX_ROUNDS && count > 0; round++)
    {
      g_autoptr (GArray) edges = rank_edges (remesher->web, -LONG_EDGE);
      count = 0;
      for (guint i = 0; i < edges->len; i++)
        {
          RwRanked edge = rw_ranked (edges, i);
          const RwWebLink *link = rw_web_find_link (remesher->web, edge.a, edge.b);
          if (link == NULL || rw_reference_is_frozen (remesher->reference, link->curve))
            continue;
          rw_web_flip_around (remesher, rw_web_bisect (remesher, edge.a, edge.b));
          count++;
        }
    }
}

void
rw_web_settle_strays (const RwRemesher *remesher)
{
  const RwWeb *web = remesher->web;
  for (int i = 0; i < web->n_vertices; i++)
    if (web->vertices[i].astray && web->vertices[i].n_star > 0 && !web->vertices[i].locked
        && web->vertices[i].n_links + (web->vertices[i].corner == RW_NONE) > 0)
      rw_web_move (remesher, i, rw_web_point (web, i), (RwDemand){ 0.3, 0.3 });
}

/* How many more vertices the face needs for triangles of its sizes. Negative for fewer. */
static int
count_missing (const RwWeb *web)
{
  double missing = 0;
  RW_FOREACH_TRIANGLE (web, t)
  {
    const int *v = web->triangles[t].v;
    double size =
        (web->vertices[v[0]].size + web->vertices[v[1]].size + web->vertices[v[2]].size) / 3;
    missing += rw_length (rw_web_area (web, t)) / (sqrt (0.75) * size * size) - 1;
  }
  return (int) (missing / 2);
}

/* A vertex in the middle of this edge would be too near one that is opposite it. */
static gboolean
is_crowded (const RwWeb *web, RwRanked edge)
{
  RwVec3 middle = rw_lerp (rw_web_point (web, edge.a), rw_web_point (web, edge.b), 0.5);
  RwWings wings = rw_web_wings (web, edge.a, edge.b);
  for (int i = 0; i < wings.count; i++)
    {
      const RwWebVertex *apex =
          &web->vertices[rw_web_apex (web, wings.triangles[i], edge.a, edge.b)];
      if (rw_distance (apex->xyz, middle) < 0.5 * apex->size)
        return TRUE;
    }
  return FALSE;
}

/* Splits those over @always, and then as many more as make @wanted. Returns how many. */
static int
split_long (const RwRemesher *remesher, double always, int wanted)
{
  const RwWeb *web = remesher->web;
  g_autoptr (GArray) edges = rank_edges (web, wanted > 0 ? -LONGISH_EDGE : -always);
  int count = 0;
  for (guint i = 0; i < edges->len && (-rw_ranked (edges, i).key > always || count < wanted); i++)
    {
      RwRanked edge = rw_ranked (edges, i);
      if (!still_joins (web, edge) || rw_web_find_link (web, edge.a, edge.b) != NULL
          || (-edge.key < 2.5 && is_crowded (web, edge)))
        continue;
      rw_web_flip_around (remesher, rw_web_bisect (remesher, edge.a, edge.b));
      count++;
    }
  return count;
}

static void
collapse_short (const RwRemesher *remesher, int wanted)
{
  g_autoptr (GArray) edges = rank_edges (remesher->web, wanted > 0 ? SHORTISH_EDGE : SHORT_EDGE);
  const RwDemand demand = { 0.6, 0.3 };
  for (guint i = 0; i < edges->len && (rw_ranked (edges, i).key < SHORT_EDGE || wanted > 0); i++)
    {
      int a = rw_ranked (edges, i).a, b = rw_ranked (edges, i).b;
      wanted -= rw_web_collapse (remesher, a, b, demand, 1.75)
                || rw_web_collapse (remesher, b, a, demand, 1.75);
    }
}

/* Towards the centroid of its triangles, which weigh as in a graded Voronoi tessellation. */
static void
smooth_vertex (const RwRemesher *remesher, int index)
{
  const RwWeb *web = remesher->web;
  const RwWebVertex *vertex = &web->vertices[index];
  RwVec3 pull = { 0 };
  double total = 0;
  RW_FOREACH_IN_STAR (web, index, t)
  {
    int next = rw_web_after (web, t, index);
    const RwWebVertex *a = &web->vertices[next],
                      *b = &web->vertices[rw_web_apex (web, t, index, next)];
    RwVec3 first = rw_sub (a->xyz, vertex->xyz), second = rw_sub (b->xyz, vertex->xyz);
    double density = vertex->size / (vertex->size + a->size + b->size);
    double weight = rw_length (rw_cross (first, second)) * density * density * density;
    pull = rw_add_scaled (pull, rw_add (first, second), weight / 2);
    total += weight;
  }
  if (rw_length (pull) > 0.025 * vertex->size * total)
    rw_web_move (remesher, index, rw_add_scaled (vertex->xyz, pull, 1 / total),
                 (RwDemand){ 1, 0.55 });
}

static void
smooth_all (const RwRemesher *remesher)
{
  for (int i = 0; i < remesher->web->n_vertices; i++)
    if (remesher->web->vertices[i].n_star > 0 && !rw_web_is_fixed (remesher->web, i))
      smooth_vertex (remesher, i);
  rw_web_flip_all (remesher);
}

void
rw_web_remesh_face (const RwRemesher *remesher, const RwTask *task)
{
  for (int round = 0; round < MAX_ROUNDS && !rw_task_is_cancelled (task); round++)
    if (split_long (remesher, 1.2 * LONG_EDGE, 0) == 0)
      break;
  for (int pass = 0; pass < FACE_PASSES && !rw_task_is_cancelled (task); pass++)
    {
      split_long (remesher, LONG_EDGE, count_missing (remesher->web));
      smooth_all (remesher);
      collapse_short (remesher, -count_missing (remesher->web));
      smooth_all (remesher);
    }
  smooth_all (remesher);
}

/* A search in eight directions, or in the two of its curve, for the best worst triangle. */
static gboolean
polish_vertex (const RwRemesher *remesher, int index)
{
  const RwWeb *web = remesher->web;
  const RwWebVertex *vertex = &web->vertices[index];
  if (rw_web_is_fixed (web, index))
    return FALSE;
  RwVec3 normal = rw_web_vertex_normal (web, index), axes[2] = { rw_perpendicular (normal) };
  axes[1] = rw_cross (normal, axes[0]);
  if (vertex->n_links > 0)
    axes[0] = rw_unit (rw_sub (rw_web_point (web, vertex->links[0].other),
                               rw_web_point (web, vertex->links[1].other)));
  int n_directions = vertex->n_links > 0 ? 2 : 8;
  gboolean moved = FALSE;
  for (int halvings = 0; halvings < 3; halvings++)
    for (int i = 0; i < n_directions; i++)
      {
        double turn = 2 * G_PI * i / n_directions, stride = ldexp (0.2 * vertex->size, -halvings);
        RwVec3 step = rw_add_scaled (rw_scale (axes[0], cos (turn)), axes[1], sin (turn));
        moved |= rw_web_move (remesher, index, rw_add_scaled (vertex->xyz, step, stride),
                              RW_DEMAND_BETTER);
      }
  return moved;
}

static gboolean
mend_triangle (const RwRemesher *remesher, int t)
{
  const RwWeb *web = remesher->web;
  RwWebTriangle triangle = web->triangles[t];
  /* Before the vertices are moved apart. Those of curves give way before corners do. */
  for (int i = 0; i < 12 && rw_web_quality (web, t) < 0.6 * POOR_QUALITY; i++)
    {
      int from = triangle.v[i % 3], to = triangle.v[(i + 1 + i / 3 % 2) % 3];
      if ((i >= 6 || !rw_web_is_fixed (web, from)) && rw_web_pinch (remesher, from, to))
        return TRUE;
    }
  gboolean moved = FALSE;
  for (int i = 0; i < 3 && rw_web_quality (web, t) < POOR_QUALITY; i++)
    moved |= polish_vertex (remesher, triangle.v[i]);
  for (int i = 0; i < 6 && rw_web_quality (web, t) < 0.8 * POOR_QUALITY; i++)
    {
      int from = triangle.v[i % 3], to = triangle.v[(i + 1 + i / 3) % 3];
      if (rw_web_span (web, from, to) < SHORTISH_EDGE
          && rw_web_collapse (remesher, from, to, RW_DEMAND_BETTER, 2))
        return TRUE;
    }
  return moved;
}

void
rw_web_mend (const RwRemesher *remesher)
{
  for (int round = 0, mended = TRUE; round < MEND_ROUNDS && mended; round++)
    {
      mended = FALSE;
      RW_FOREACH_TRIANGLE (remesher->web, t)
      if (rw_web_quality (remesher->web, t) < POOR_QUALITY)
        mended |= mend_triangle (remesher, t);
      rw_web_flip_all (remesher);
    }
}
