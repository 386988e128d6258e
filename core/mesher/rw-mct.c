#include "core/mesher/rw-mct.h"

#include <string.h>

static void
clear_edge (gpointer data)
{
  RwMctEdge *edge = data;
  g_array_unref (edge->vertices);
  g_array_unref (edge->steps);
}

/* Appends an edge like @like, without vertices. */
static int
add_edge (RwMct *mct, RwMctEdge like)
{
  like.vertices = rw_indices_new ();
  like.steps = g_array_new (FALSE, FALSE, sizeof (RwMctStep));
  g_array_append_val (mct->edges, like);
  return (int) mct->edges->len - 1;
}

/* Links and measures an edge whose vertices have changed. */
static void
lay_edge (RwMct *mct, int index)
{
  RwMctEdge *edge = rw_mct_edge (mct, index);
  edge->length = 0;
  for (guint i = 0; i < edge->steps->len; i++)
    {
      int a = rw_index_at (edge->vertices, i), b = rw_index_at (edge->vertices, i + 1);
      rw_web_link (mct->web, a, b, index);
      edge->length += rw_web_length (mct->web, a, b);
    }
}

static gboolean
is_border (const RwMct *mct, int a, int b)
{
  RwWings wings = rw_web_wings (mct->web, a, b);
  if (wings.count != 2
      || (rw_web_after (mct->web, wings.triangles[0], a) == b)
             == (rw_web_after (mct->web, wings.triangles[1], a) == b))
    return TRUE;
  int first = mct->web->triangles[wings.triangles[0]].face,
      second = mct->web->triangles[wings.triangles[1]].face;
  return rw_part_tag_of (mct->part, 2, first) != rw_part_tag_of (mct->part, 2, second)
         || memcmp (rw_cad_face (mct->part->cad, first)->solids,
                    rw_cad_face (mct->part->cad, second)->solids, 2 * sizeof (int))
                != 0;
}

static void
add_cad_edge (RwMct *mct, int index)
{
  const RwIndex *nodes = rw_cad_edge_nodes (mct->part->cad, index);
  int n_nodes = rw_cad_edge (mct->part->cad, index)->n_nodes;
  add_edge (mct, (RwMctEdge){ .tag = rw_part_tag_of (mct->part, 1, index) });
  RwMctEdge *edge = rw_mct_edge (mct, index);
  edge->locked = edge->tag != RW_NONE;
  g_array_append_vals (edge->vertices, nodes, n_nodes);
  gboolean has_triangles = n_nodes > 1;
  for (int i = 0; i + 1 < n_nodes; i++)
    {
      g_array_append_vals (edge->steps, &(RwMctStep){ index, i }, 1);
      has_triangles = has_triangles && nodes[i] != nodes[i + 1]
                      && rw_web_across (mct->web, nodes[i], nodes[i + 1], RW_NONE) != RW_NONE;
      edge->locked = edge->locked || is_border (mct, nodes[i], nodes[i + 1]);
    }
  if (has_triangles)
    lay_edge (mct, index);
  else
    edge->state = RW_MCT_DELETED;
}

RwMct *
rw_mct_new (const RwPart *part)
{
  const RwCad *cad = part->cad;
  RwMct *mct = g_new (RwMct, 1);
  *mct = (RwMct){ part, rw_web_new (), g_new (int, cad->faces->len),
                  g_array_new (FALSE, FALSE, sizeof (RwMctEdge)) };
  g_array_set_clear_func (mct->edges, clear_edge);
  for (int node = 0; node < (int) cad->points->len; node++)
    rw_web_add_vertex (mct->web, rw_cad_point (cad, node), 0);
  for (int t = 0; t < (int) cad->triangles->len; t++)
    {
      const RwCadTriangle *triangle = rw_cad_triangle (cad, t);
      const RwIndex *nodes = triangle->nodes;
      rw_web_add_triangle (mct->web, (RwWebTriangle){ .v = { nodes[0], nodes[1], nodes[2] },
                                                      .face = triangle->face,
                                                      .source = t });
    }
  for (int face = 0; face < (int) cad->faces->len; face++)
    mct->parents[face] = face;
  for (int edge = 0; edge < (int) cad->edges->len; edge++)
    add_cad_edge (mct, edge);
  for (int i = 0; i < (int) cad->vertices->len; i++)
    mct->web->vertices[rw_cad_vertex (cad, i)->node].corner = rw_cad_vertex (cad, i)->node;
  for (guint i = 0; i < part->pins->len; i++)
    mct->web->vertices[g_array_index (part->pins, RwPin, i).place].locked = TRUE;
  return mct;
}

void
rw_mct_free (RwMct *mct)
{
  if (mct == NULL)
    return;
  rw_web_free (mct->web);
  g_free (mct->parents);
  g_array_unref (mct->edges);
  g_free (mct);
}

int
rw_mct_face (const RwMct *mct, int face)
{
  while (mct->parents[face] != face)
    face = mct->parents[face];
  return face;
}

RwTopologyCount
rw_mct_count (const RwMct *mct)
{
  RwTopologyCount count = { 0 };
  g_autofree guint8 *seen = g_new0 (guint8, mct->part->cad->faces->len + 1);
  RW_FOREACH_TRIANGLE (mct->web, t)
  {
    int face = mct->web->triangles[t].face;
    count.faces += !seen[face] && mct->parents[face] == face;
    seen[face] = TRUE;
  }
  for (int edge = 0; edge < (int) mct->edges->len; edge++)
    count.edges += rw_mct_edge (mct, edge)->state == RW_MCT_ALIVE;
  for (int i = 0; i < mct->web->n_vertices; i++)
    count.vertices += mct->web->vertices[i].corner == i && mct->web->vertices[i].n_star > 0;
  return count;
}

int
rw_mct_locate (const RwMct *mct, int edge, double length, double *share)
{
  const GArray *vertices = rw_mct_edge (mct, edge)->vertices;
  for (guint step = 0;; step++)
    {
      double stride =
          rw_web_length (mct->web, rw_index_at (vertices, step), rw_index_at (vertices, step + 1));
      if (length < stride || step + 2 == vertices->len)
        {
          *share = length < stride ? MAX (length, 0) / stride : 1;
          return (int) step;
        }
      length -= stride;
    }
}

RwVec3
rw_mct_point (const RwMct *mct, int edge, double length)
{
  double share;
  int step = rw_mct_locate (mct, edge, length, &share);
  const GArray *vertices = rw_mct_edge (mct, edge)->vertices;
  return rw_lerp (rw_web_point (mct->web, rw_index_at (vertices, step)),
                  rw_web_point (mct->web, rw_index_at (vertices, step + 1)), share);
}

static void
unite_faces (RwMct *mct, int first, int second)
{
  int a = rw_mct_face (mct, first), b = rw_mct_face (mct, second);
  mct->parents[a] = mct->parents[b] = mct->parents[first] = mct->parents[second] = MIN (a, b);
}

gboolean
rw_mct_delete_edge (RwMct *mct, int edge_index)
{
  if (!rw_mct_edge_is_free (mct, edge_index))
    return FALSE;
  RwMctEdge *edge = rw_mct_edge (mct, edge_index);
  for (guint i = 0; i < edge->steps->len; i++)
    {
      int a = rw_index_at (edge->vertices, i), b = rw_index_at (edge->vertices, i + 1);
      RwWings wings = rw_web_wings (mct->web, a, b);
      if (wings.count == 2)
        unite_faces (mct, mct->web->triangles[wings.triangles[0]].face,
                     mct->web->triangles[wings.triangles[1]].face);
      rw_web_unlink (mct->web, a, b);
    }
  edge->state = RW_MCT_DELETED;
  return TRUE;
}

gboolean
rw_mct_can_delete_vertex (const RwMct *mct, int vertex_index)
{
  const RwWebVertex *vertex = &mct->web->vertices[vertex_index];
  if (vertex->corner != vertex_index || vertex->locked)
    return FALSE;
  if (vertex->n_links != 2)
    return vertex->n_links == 0;
  const RwMctEdge *first = rw_mct_edge (mct, vertex->links[0].curve),
                  *second = rw_mct_edge (mct, vertex->links[1].curve);
  return first != second && first->state == RW_MCT_ALIVE && second->state == RW_MCT_ALIVE
         && first->tag == second->tag && first->locked == second->locked
         && first->kept == second->kept
         && (first->tag == RW_NONE || !rw_part_tag_is_directed (rw_part_tag (mct->part, first->tag))
             || vertex->links[0].forward != vertex->links[1].forward);
}

static void
reverse (GArray *array)
{
  gsize size = g_array_get_element_size (array);
  for (guint i = 0, j = array->len - 1; i < j; i++, j--)
    {
      RwMctStep room;
      memcpy (&room, array->data + i * size, size);
      memcpy (array->data + i * size, array->data + j * size, size);
      memcpy (array->data + j * size, &room, size);
    }
}

static void
turn_edge (RwMctEdge *edge)
{
  reverse (edge->vertices);
  reverse (edge->steps);
}

gboolean
rw_mct_delete_vertex (RwMct *mct, int vertex_index)
{
  if (!rw_mct_can_delete_vertex (mct, vertex_index))
    return FALSE;
  RwWebVertex *vertex = &mct->web->vertices[vertex_index];
  vertex->corner = RW_NONE;
  if (vertex->n_links == 0)
    return TRUE;

  RwWebLink in = vertex->links[vertex->links[0].forward],
            out = vertex->links[!vertex->links[0].forward];
  RwMctEdge *head = rw_mct_edge (mct, in.curve), *tail = rw_mct_edge (mct, out.curve);
  if (in.forward)
    turn_edge (head);
  if (!out.forward)
    turn_edge (tail);
  g_array_append_vals (head->vertices, &g_array_index (tail->vertices, int, 1), tail->steps->len);
  g_array_append_vals (head->steps, tail->steps->data, tail->steps->len);
  g_array_set_size (tail->steps, 0);
  tail->state = RW_MCT_ABSORBED;
  lay_edge (mct, in.curve);
  return TRUE;
}

/* The place in the chain of a vertex at @length. One is made, unless one is near. */
static guint
ensure_vertex (RwMct *mct, int index, double length)
{
  RwMctEdge *edge = rw_mct_edge (mct, index);
  double share;
  int step = rw_mct_locate (mct, index, length, &share);
  int a = rw_index_at (edge->vertices, step), b = rw_index_at (edge->vertices, step + 1);
  if (MIN (share, 1 - share) * rw_web_length (mct->web, a, b)
      <= 0.01 * MIN (length, edge->length - length))
    return step + (share > 0.5);
  int middle = rw_web_split (mct->web, a, b, rw_mct_point (mct, index, length));
  mct->web->vertices[middle].astray = TRUE;
  RwMctStep origin = g_array_index (edge->steps, RwMctStep, step);
  g_array_insert_val (edge->vertices, step + 1, middle);
  g_array_insert_val (edge->steps, step, origin);
  return step + 1;
}

int
rw_mct_split_edge (RwMct *mct, int edge_index, double length)
{
  if (rw_mct_edge (mct, edge_index)->state != RW_MCT_ALIVE || length <= 0
      || length >= rw_mct_edge (mct, edge_index)->length)
    return RW_NONE;
  guint place = ensure_vertex (mct, edge_index, length);
  int rest = add_edge (mct, *rw_mct_edge (mct, edge_index));
  RwMctEdge *head = rw_mct_edge (mct, edge_index), *tail = rw_mct_edge (mct, rest);
  g_array_append_vals (tail->vertices, &g_array_index (head->vertices, int, place),
                       head->vertices->len - place);
  g_array_append_vals (tail->steps, &g_array_index (head->steps, RwMctStep, place),
                       head->steps->len - place);
  g_array_set_size (head->vertices, place + 1);
  g_array_set_size (head->steps, place);
  lay_edge (mct, edge_index);
  lay_edge (mct, rest);
  mct->web->vertices[rw_mct_end (mct, rest, 0)].corner = rw_mct_end (mct, rest, 0);
  return rest;
}

gboolean
rw_mct_merge_vertices (RwMct *mct, int from, int to)
{
  RwWebVertex *vertices = mct->web->vertices;
  from = vertices[from].corner;
  to = vertices[to].corner;
  if (from == RW_NONE || to == RW_NONE || from == to || vertices[from].locked)
    return FALSE;
  for (int i = 0; i < vertices[from].n_links; i++)
    if (rw_mct_edge (mct, vertices[from].links[i].curve)->locked)
      return FALSE;
  for (int i = 0; i < mct->web->n_vertices; i++)
    if (vertices[i].corner == from)
      vertices[i].corner = to;
  return TRUE;
}

gboolean
rw_mct_collapse_edge (RwMct *mct, int edge, int survivor)
{
  if (!rw_mct_edge_is_free (mct, edge)
      || !rw_mct_merge_vertices (mct, rw_mct_end (mct, edge, !survivor),
                                 rw_mct_end (mct, edge, survivor)))
    return FALSE;
  rw_mct_edge (mct, edge)->state = RW_MCT_COLLAPSED;
  return TRUE;
}
