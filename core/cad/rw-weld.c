#include "core/cad/rw-weld.h"

#include "core/cad/rw-contact.h"

#define MAX_PASSES 4 /* A split may land on the edge of a third solid. */
#define MAX_SAMPLES 64

typedef struct
{
  int master;       /* Itself, unless another has replaced it. */
  gboolean opposed; /* It runs against its master. */
  RwBox box;
  GArray *faces; /* RwIndex */
} Edge;

typedef struct
{
  RwBrep *brep;
  double tolerance;
  GArray *edges;    /* Edge */
  GArray *vertices; /* RwIndex: the master of each. */
} Welder;

static Edge *
edge_at (const Welder *welder, int edge)
{
  return &g_array_index (welder->edges, Edge, edge);
}

static RwVec3
end_of (const RwBrep *brep, int edge, int end)
{
  return rw_brep_vertex (brep, rw_brep_edge (brep, edge)->vertices[end])->p;
}

/* From @p to the edge. @share receives the nearest place. */
static double
distance_to_edge (const Welder *welder, int edge, RwVec3 p, double *share)
{
  int steps = rw_brep_edge_steps (welder->brep, edge);
  double least = INFINITY, start = 0;
  for (int i = 0; i < steps; i++)
    {
      double distance =
          rw_distance (rw_brep_edge_at (welder->brep, edge, (i + 0.5) / steps, NULL), p);
      if (distance < least)
        {
          least = distance;
          start = (i + 0.5) / steps;
        }
    }
  *share = rw_brep_edge_nearest (welder->brep, edge, p, start);
  return rw_distance (rw_brep_edge_at (welder->brep, edge, *share, NULL), p);
}

static gboolean
find_on_edge (const Welder *welder, int edge, RwVec3 p, double *share)
{
  return rw_boxes_meet (edge_at (welder, edge)->box, (RwBox){ p, p })
         && distance_to_edge (welder, edge, p, share) < welder->tolerance;
}

/* Only if @p is on the edge, away from its ends. */
static gboolean
split_at (Welder *welder, int edge, RwVec3 p)
{
  RwBrep *brep = welder->brep;
  double share;
  if (rw_distance (p, end_of (brep, edge, 0)) < 2 * welder->tolerance
      || rw_distance (p, end_of (brep, edge, 1)) < 2 * welder->tolerance
      || !find_on_edge (welder, edge, p, &share) || share <= 0 || share >= 1)
    return FALSE;

  int vertex = (int) brep->vertices->len, added = (int) brep->edges->len;
  RwBrepEdge *first = rw_brep_edge (brep, edge), second = *first;
  g_array_append_vals (brep->vertices, &(RwBrepVertex){ p, first->tolerance, 0 }, 1);
  first->vertices[1] = second.vertices[0] = vertex;
  first->range[1] = second.range[0] = rw_range_at (first->range, share);
  g_array_append_val (brep->edges, second);
  Edge twin = { added, FALSE, rw_brep_edge_box (brep, added, welder->tolerance),
                g_array_ref (edge_at (welder, edge)->faces) };
  g_array_append_val (welder->edges, twin);

  RW_FOREACH_INDEX (twin.faces, index)
    {
      const RwBrepFace *face = rw_brep_face (brep, index);
      for (guint i = 0; i < face->uses->len; i++)
        {
          RwBrepUse *use = rw_brep_use (face, i), rest = *use;
          if (use->edge != edge)
            continue;
          rest.edge = added;
          use->range[1] = rest.range[0] = rw_range_at (use->range, share);
          g_array_append_val (face->uses, rest);
        }
    }
  return TRUE;
}

static double
separation (const Welder *welder, const int edges[2], double share)
{
  double unwanted;
  return distance_to_edge (welder, edges[1], rw_brep_edge_at (welder->brep, edges[0], share, NULL),
                           &unwanted);
}

/* A search by thirds, which finds a tangent point as well as a crossing. */
static double
closest_share (const Welder *welder, const int edges[2], double low, double high)
{
  while (high - low > 1e-11)
    {
      double left = (2 * low + high) / 3, right = (low + 2 * high) / 3;
      if (separation (welder, edges, left) < separation (welder, edges, right))
        high = right;
      else
        low = left;
    }
  return low;
}

/* Makes at most one split: the other edge gets its own from the new vertex. */
static gboolean
split_by_edge (Welder *welder, const int edges[2])
{
  const RwBrep *brep = welder->brep;
  if (split_at (welder, edges[0], end_of (brep, edges[1], 0))
      || split_at (welder, edges[0], end_of (brep, edges[1], 1)))
    return TRUE;
  int n = CLAMP (rw_brep_edge_steps (brep, edges[0]), 8, MAX_SAMPLES);
  double gaps[MAX_SAMPLES + 1];
  for (int i = 0; i <= n; i++)
    gaps[i] = separation (welder, edges, (double) i / n);
  for (int i = 0; i <= n; i++)
    {
      int before = MAX (i - 1, 0), after = MIN (i + 1, n);
      double low = (double) before / n, high = (double) after / n;
      double stride = rw_distance (rw_brep_edge_at (brep, edges[0], low, NULL),
                                   rw_brep_edge_at (brep, edges[0], high, NULL));
      /* Edges that run together, or that meet at an end, do not cross there. */
      if (gaps[i] > MIN (stride, MIN (gaps[before], gaps[after]))
          || MIN (gaps[before], gaps[after]) < 2 * welder->tolerance)
        continue;
      double share = closest_share (welder, edges, low, high);
      if (separation (welder, edges, share) < welder->tolerance
          && split_at (welder, edges[0], rw_brep_edge_at (brep, edges[0], share, NULL)))
        return TRUE;
    }
  return FALSE;
}

static gboolean
split_repeatedly (Welder *welder, const int edges[2])
{
  gboolean any = FALSE;
  while (split_by_edge (welder, edges))
    any = TRUE;
  return any;
}

/* Calls @visit on the pairs of edges that come near each other, each way round, new ones too. */
static gboolean
visit_edge_pairs (Welder *welder, const GArray *contacts,
                  gboolean (*visit) (Welder *, const int[2]))
{
  gboolean changed = FALSE;
  for (guint k = 0; k < contacts->len; k++)
    {
      const RwBrepFace *a = rw_brep_face (welder->brep, rw_index_at (contacts, k)),
                       *b = rw_brep_face (welder->brep, rw_index_at (contacts, k ^ 1));
      for (guint i = 0; i < a->uses->len; i++)
        for (guint j = 0; j < b->uses->len; j++)
          {
            int edges[2] = { rw_brep_use (a, i)->edge, rw_brep_use (b, j)->edge };
            if (edges[0] != edges[1] && !rw_brep_edge (welder->brep, edges[0])->collapsed
                && !rw_brep_edge (welder->brep, edges[1])->collapsed
                && rw_boxes_meet (edge_at (welder, edges[0])->box, edge_at (welder, edges[1])->box))
              changed |= visit (welder, edges);
          }
    }
  return changed;
}

static int
master_vertex (const Welder *welder, int vertex)
{
  while (rw_index_at (welder->vertices, vertex) != vertex)
    vertex = rw_index_at (welder->vertices, vertex);
  return vertex;
}

static gboolean
merge_ends (Welder *welder, const int edges[2])
{
  RwBrep *brep = welder->brep;
  for (int i = 0; i < 4; i++)
    {
      int a = master_vertex (welder, rw_brep_edge (brep, edges[0])->vertices[i / 2]),
          b = master_vertex (welder, rw_brep_edge (brep, edges[1])->vertices[i % 2]);
      if (a == b
          || rw_distance (rw_brep_vertex (brep, a)->p, rw_brep_vertex (brep, b)->p)
                 >= 2 * welder->tolerance)
        continue;
      g_array_index (welder->vertices, RwIndex, MAX (a, b)) = MIN (a, b);
      rw_brep_vertex (brep, MIN (a, b))->label = rw_label_union (
          brep->groups, rw_brep_vertex (brep, a)->label, rw_brep_vertex (brep, b)->label);
    }
  return FALSE;
}

static int
master_edge (const Welder *welder, int edge, gboolean *opposed)
{
  for (*opposed = FALSE; edge_at (welder, edge)->master != edge;
       edge = edge_at (welder, edge)->master)
    *opposed ^= edge_at (welder, edge)->opposed;
  return edge;
}

static gboolean
merge_edges (Welder *welder, const int edges[2])
{
  RwBrep *brep = welder->brep;
  gboolean unwanted;
  int a = master_edge (welder, edges[0], &unwanted), b = master_edge (welder, edges[1], &unwanted);
  RwBrepEdge *kept = rw_brep_edge (brep, MIN (a, b));
  const RwBrepEdge *other = rw_brep_edge (brep, MAX (a, b));
  if (a == b
      || MIN (kept->vertices[0], kept->vertices[1]) != MIN (other->vertices[0], other->vertices[1])
      || MAX (kept->vertices[0], kept->vertices[1]) != MAX (other->vertices[0], other->vertices[1]))
    return FALSE;
  RwVec3 ways[2];
  double share;
  if (!find_on_edge (welder, b, rw_brep_edge_at (brep, a, 0.4, &ways[0]), &share))
    return FALSE;
  rw_brep_edge_at (brep, b, share, &ways[1]);
  edge_at (welder, MAX (a, b))->master = MIN (a, b);
  edge_at (welder, MAX (a, b))->opposed = rw_dot (ways[0], ways[1]) < 0;
  kept->label = rw_label_union (brep->groups, kept->label, other->label);
  return TRUE;
}

static void
use_master (const Welder *welder, RwBrepUse *use)
{
  gboolean opposed;
  int master = master_edge (welder, use->edge, &opposed);
  use->borrowed |= master != use->edge;
  use->edge = master;
  if (!opposed)
    return;
  double start = use->range[0];
  use->range[0] = use->range[1];
  use->range[1] = start;
  if (use->sense != RW_BREP_INNER)
    use->sense = use->sense == RW_BREP_FORWARD ? RW_BREP_BACKWARD : RW_BREP_FORWARD;
}

static void
clear_edge (gpointer edge)
{
  g_array_unref (((Edge *) edge)->faces);
}

void
rw_brep_weld (RwBrep *brep, const GArray *contacts, double tolerance)
{
  g_autoptr (GArray) edges = g_array_new (FALSE, FALSE, sizeof (Edge));
  g_autoptr (GArray) vertices = rw_indices_new ();
  Welder welder = { brep, tolerance, edges, vertices };
  g_array_set_clear_func (edges, clear_edge);
  for (int i = 0; i < (int) brep->edges->len; i++)
    g_array_append_vals (
        edges, (&(Edge){ i, FALSE, rw_brep_edge_box (brep, i, tolerance), rw_indices_new () }), 1);
  for (int i = 0; i < (int) brep->faces->len; i++)
    for (guint k = 0; k < rw_brep_face (brep, i)->uses->len; k++)
      {
        GArray *faces = edge_at (&welder, rw_brep_use (rw_brep_face (brep, i), k)->edge)->faces;
        /* A face has its seam twice. */
        if (faces->len == 0 || rw_index_at (faces, faces->len - 1) != i)
          g_array_append_val (faces, i);
      }

  for (int pass = 0; pass < MAX_PASSES && visit_edge_pairs (&welder, contacts, split_repeatedly);
       pass++)
    ;
  for (int i = 0; i < (int) brep->vertices->len; i++)
    g_array_append_val (vertices, i);
  visit_edge_pairs (&welder, contacts, merge_ends);
  for (int i = 0; i < 2 * (int) brep->edges->len; i++)
    {
      int *vertex = &rw_brep_edge (brep, i / 2)->vertices[i % 2];
      *vertex = master_vertex (&welder, *vertex);
    }
  visit_edge_pairs (&welder, contacts, merge_edges);
  for (int i = 0; i < (int) brep->faces->len; i++)
    for (guint k = 0; k < rw_brep_face (brep, i)->uses->len; k++)
      use_master (&welder, rw_brep_use (rw_brep_face (brep, i), k));
}

/* Moves an item from @old to the end of @kept, the first time. @places count from 1. */
static int
keep (GArray *kept, const GArray *old, int *places, int item)
{
  if (places[item] == 0)
    places[item] = (int) g_array_append_vals (
                       kept, old->data + (gsize) item * g_array_get_element_size (kept), 1)
                       ->len;
  return places[item] - 1;
}

void
rw_brep_compact (RwBrep *brep)
{
  g_autoptr (GArray) edges = brep->edges;
  g_autoptr (GArray) vertices = brep->vertices;
  g_autofree int *edge_places = g_new0 (int, edges->len),
                 *vertex_places = g_new0 (int, vertices->len);
  brep->edges = g_array_new (FALSE, FALSE, sizeof (RwBrepEdge));
  brep->vertices = g_array_new (FALSE, FALSE, sizeof (RwBrepVertex));
  for (guint i = brep->faces->len; i-- > 0;)
    if (rw_brep_face (brep, (int) i)->uses->len == 0)
      g_array_remove_index (brep->faces, i);
  for (int i = 0; i < (int) brep->faces->len; i++)
    for (guint k = 0; k < rw_brep_face (brep, i)->uses->len; k++)
      {
        RwBrepUse *use = rw_brep_use (rw_brep_face (brep, i), k);
        use->edge = keep (brep->edges, edges, edge_places, use->edge);
      }
  for (int i = 0; i < 2 * (int) brep->edges->len; i++)
    {
      int *vertex = &rw_brep_edge (brep, i / 2)->vertices[i % 2];
      *vertex = keep (brep->vertices, vertices, vertex_places, *vertex);
    }
}
