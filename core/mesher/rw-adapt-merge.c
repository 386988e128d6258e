/* Joins vertices that are too near for an element: along an edge, or across a face. */

#include "core/geom/rw-box-tree.h"
#include "core/mesher/rw-adapt.h"
#include "core/remesh/rw-ranking.h"

static int
face_of (const RwMct *mct, int triangle)
{
  return rw_mct_face (mct, mct->web->triangles[triangle].face);
}

/* The more, the better a vertex is kept: a locked one first, then the sharper. */
static double
worth (const RwMct *mct, int vertex)
{
  const RwWeb *web = mct->web;
  vertex = web->vertices[vertex].corner;
  RwVec3 first = rw_web_vertex_normal (web, vertex);
  double spread = 0;
  RW_FOREACH_IN_STAR (web, vertex, t)
  spread = fmax (spread, 1 - rw_dot (first, rw_web_normal (web, t)));
  for (int i = 0; i < web->vertices[vertex].n_links; i++)
    spread += rw_mct_edge_is_free (mct, web->vertices[vertex].links[i].curve) ? 0 : 2;
  return web->vertices[vertex].locked ? INFINITY : spread;
}

static gboolean
are_near (const RwAdapter *adapter, int a, int b)
{
  const RwWeb *web = adapter->mct->web;
  return rw_web_length (web, web->vertices[a].corner, web->vertices[b].corner)
         < rw_adapt_least (adapter, rw_web_point (web, a));
}

int
rw_adapt_collapse (const RwAdapter *adapter)
{
  RwMct *mct = adapter->mct;
  g_autoptr (GArray) ranking = rw_ranking_new ();
  for (int edge = 0; edge < (int) mct->edges->len; edge++)
    {
      if (!rw_mct_edge_is_free (mct, edge))
        continue;
      double share = rw_mct_edge (mct, edge)->length
                     / rw_adapt_least (adapter, rw_web_point (mct->web, rw_mct_end (mct, edge, 0)));
      if (share < 1)
        rw_ranking_add (ranking, share, edge, 0);
    }
  rw_ranking_sort (ranking);

  int count = 0;
  for (guint i = 0; i < ranking->len; i++)
    {
      int edge = rw_ranked (ranking, i).a, a = rw_mct_end (mct, edge, 0),
          b = rw_mct_end (mct, edge, 1);
      if (are_near (adapter, a, b) && !rw_web_spans_wall (mct->web, a, b, FALSE))
        count += rw_mct_collapse_edge (mct, edge, worth (mct, b) > worth (mct, a));
    }
  return count;
}

/* The search for what lies across a face from a vertex. */
typedef struct
{
  const RwMct *mct;
  const GArray *steps; /* RwRanked: the length along its edge, the edge and the step. */
  int vertex;
  double reach;
} Search;

static void
step_ends (const RwMct *mct, RwRanked step, int ends[2])
{
  for (int i = 0; i < 2; i++)
    ends[i] = rw_index_at (rw_mct_edge (mct, step.a)->vertices, step.b + i);
}

/* Whether the way from @vertex to @p leads into @face, and away from all its edges there. Along a
 * strip it would not. */
static gboolean
points_at (const RwMct *mct, int vertex, int face, RwVec3 p)
{
  const RwWeb *web = mct->web;
  RwVec3 way = rw_unit (rw_sub (p, rw_web_point (web, vertex)));
  gboolean enters = FALSE;
  RW_FOREACH_IN_STAR (web, vertex, t)
  {
    if (face_of (mct, t) != face)
      continue;
    enters |= fabs (rw_dot (rw_web_normal (web, t), way)) < 0.3;
    for (int other = rw_web_after (web, t, vertex); other != vertex;
         other = rw_web_after (web, t, other))
      if (rw_web_find_link (web, vertex, other) != NULL
          && rw_dot (way, rw_unit (rw_sub (rw_web_point (web, other), rw_web_point (web, vertex))))
                 > -0.2)
        return FALSE;
  }
  return enters;
}

static gboolean
is_incident (const RwMct *mct, int edge, int vertex)
{
  const RwWebVertex *vertices = mct->web->vertices;
  return vertices[rw_mct_end (mct, edge, 0)].corner == vertex
         || vertices[rw_mct_end (mct, edge, 1)].corner == vertex;
}

static double
constriction_width (int item, gpointer user_data)
{
  const Search *search = user_data;
  const RwMct *mct = search->mct;
  RwRanked step = rw_ranked (search->steps, item);
  int ends[2];
  step_ends (mct, step, ends);
  RwVec3 p = rw_web_point (mct->web, search->vertex),
         foot = rw_segment_closest (rw_web_point (mct->web, ends[0]),
                                    rw_web_point (mct->web, ends[1]), p);
  RwWings wings = rw_web_wings (mct->web, ends[0], ends[1]);
  for (int i = 0; i < wings.count && rw_distance (p, foot) < search->reach; i++)
    if (!is_incident (mct, step.a, search->vertex)
        && points_at (mct, search->vertex, face_of (mct, wings.triangles[i]), foot))
      return rw_distance (p, foot);
  return search->reach;
}

static RwBoxTree *
list_steps (const RwMct *mct, GArray *steps)
{
  g_autoptr (GArray) boxes = g_array_new (FALSE, FALSE, sizeof (RwBox));
  g_array_set_size (steps, 0);
  for (int edge = 0; edge < (int) mct->edges->len; edge++)
    {
      double along = 0;
      for (int i = 0; i < (int) rw_mct_edge (mct, edge)->steps->len
                      && rw_mct_edge (mct, edge)->state == RW_MCT_ALIVE;
           i++)
        {
          int ends[2];
          RwBox box = rw_box_empty ();
          rw_ranking_add (steps, along, edge, i);
          step_ends (mct, rw_ranked (steps, steps->len - 1), ends);
          rw_box_add (&box, rw_web_point (mct->web, ends[0]));
          rw_box_add (&box, rw_web_point (mct->web, ends[1]));
          g_array_append_val (boxes, box);
          along += rw_web_length (mct->web, ends[0], ends[1]);
        }
    }
  return rw_box_tree_new ((const RwBox *) boxes->data, (int) boxes->len);
}

/* Merges a vertex with the nearest point of a step, which becomes a vertex unless an end is near.
 */
static gboolean
pinch (const RwAdapter *adapter, int vertex, RwRanked step, double reach)
{
  RwMct *mct = adapter->mct;
  int ends[2], other = RW_NONE;
  step_ends (mct, step, ends);
  RwVec3 start = rw_web_point (mct->web, ends[0]),
         foot = rw_segment_closest (start, rw_web_point (mct->web, ends[1]),
                                    rw_web_point (mct->web, vertex));
  double along = step.key + rw_distance (start, foot), length = rw_mct_edge (mct, step.a)->length;
  if (rw_web_spans_wall (mct->web, vertex, ends[0], TRUE)
      || rw_web_spans_wall (mct->web, vertex, ends[1], TRUE))
    return FALSE;
  if (MIN (along, length - along) < reach)
    other = rw_mct_end (mct, step.a, along > length / 2);
  else if (rw_mct_edge_is_free (mct, step.a))
    other = rw_mct_end (mct, rw_mct_split_edge (mct, step.a, along), 0);
  if (other == RW_NONE || !are_near (adapter, vertex, other))
    return FALSE;
  return worth (mct, other) > worth (mct, vertex) ? rw_mct_merge_vertices (mct, vertex, other)
                                                  : rw_mct_merge_vertices (mct, other, vertex);
}

int
rw_adapt_pinch (const RwAdapter *adapter)
{
  RwMct *mct = adapter->mct;
  g_autoptr (GArray) steps = rw_ranking_new ();
  g_autoptr (RwBoxTree) tree = list_steps (mct, steps);
  int count = 0;
  for (int vertex = 0, end = mct->web->n_vertices; vertex < end; vertex++)
    {
      if (mct->web->vertices[vertex].corner != vertex || mct->web->vertices[vertex].n_star == 0)
        continue;
      RwVec3 p = rw_web_point (mct->web, vertex);
      Search search = { mct, steps, vertex, rw_adapt_least (adapter, p) };
      int nearest = rw_box_tree_nearest (tree, p, constriction_width, &search);
      if (nearest == RW_NONE || constriction_width (nearest, &search) >= search.reach)
        continue;
      guint n_edges = mct->edges->len;
      count += pinch (adapter, vertex, rw_ranked (steps, nearest), search.reach);
      if (mct->edges->len > n_edges)
        {
          rw_box_tree_free (tree);
          tree = list_steps (mct, steps);
        }
    }
  return count;
}
