#include "core/shapes/rw-outline.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-simplex.h"
#include "core/shapes/rw-shapes-private.h"

/* A faint crease turns by at most this from one edge to the next, */
#define FAINT_TURN RW_DEGREES (40)
/* and keeps this share of the bend at which it was picked. */
#define FAINT_SHARE 0.5
/* Where nothing bends, only a straight line is followed. */
#define FLAT RW_DEGREES (0.1)

struct RwOutline
{
  const RwPartition *partition;
  const RwFacets *facets;
  GArray *borders; /* int: edges. */
  RwBoxTree *border_tree, *facet_tree;
};

typedef struct
{
  const RwOutline *outline;
  RwVec3 p;
  guint kinds;
} Query;

static gboolean
is_crease (const RwOutline *outline, int edge)
{
  int n_outer = 0, side = edge;
  gboolean creased = FALSE;
  do
    {
      if (rw_facets_get (outline->facets, side / 4)->n_solids < 2)
        {
          n_outer++;
          creased |= outline->partition->creased[side];
        }
      side = rw_facets_next_side (outline->facets, side);
    }
  while (side != edge);
  return creased || n_outer > 2;
}

/* As a bit, or 0 for an edge that is no border. */
static guint
kind_of (const RwOutline *outline, int edge)
{
  RwBorderKind kind;
  if (!rw_partition_find_border (outline->partition, edge, &kind))
    return 0;
  return kind == RW_BORDER_SHARP && !is_crease (outline, edge) ? RW_OUTLINE_INNER : 1U << kind;
}

RwSegment
rw_outline_segment (const RwOutline *outline, int edge)
{
  const RwFacet *facet = rw_facets_get (outline->facets, edge / 4);
  const RwFacetPoint *from = rw_facets_end (outline->facets, edge, 0),
                     *to = rw_facets_end (outline->facets, edge, 1);
  return (RwSegment){ { from->node, to->node },
                      from->xyz,
                      to->xyz,
                      rw_facets_middle (outline->facets, facet, edge % 4) };
}

static void
add_to_box (const RwOutline *outline, int edge, RwBox *box)
{
  RwSegment segment = rw_outline_segment (outline, edge);
  rw_box_add (box, segment.from);
  rw_box_add (box, segment.middle);
  rw_box_add (box, segment.to);
}

static RwBoxTree *
index_facets (const RwOutline *outline)
{
  int n = rw_facets_count (outline->facets);
  g_autofree RwBox *boxes = g_new (RwBox, n);
  for (int facet = 0; facet < n; facet++)
    boxes[facet] = rw_box_empty ();
  RW_FOREACH_SIDE (outline->facets, side)
    add_to_box (outline, side, &boxes[side / 4]);
  return rw_box_tree_new (boxes, n);
}

static RwBoxTree *
index_borders (const RwOutline *outline)
{
  g_autofree RwBox *boxes = g_new (RwBox, outline->borders->len);
  for (guint i = 0; i < outline->borders->len; i++)
    {
      boxes[i] = rw_box_empty ();
      add_to_box (outline, rw_index_at (outline->borders, i), &boxes[i]);
    }
  return rw_box_tree_new (boxes, (int) outline->borders->len);
}

RwOutline *
rw_outline_new (const RwShapes *shapes)
{
  RwOutline *outline = g_new (RwOutline, 1);
  *outline = (RwOutline){ shapes->partition, shapes->facets, .borders = rw_indices_new () };
  RW_FOREACH_SIDE (outline->facets, side)
    if (kind_of (outline, side) != 0 && rw_facets_edge_of (outline->facets, side) == side)
      g_array_append_val (outline->borders, side);
  outline->border_tree = index_borders (outline);
  outline->facet_tree = index_facets (outline);
  return outline;
}

void
rw_outline_free (RwOutline *outline)
{
  if (outline == NULL)
    return;
  g_array_unref (outline->borders);
  rw_box_tree_free (outline->border_tree);
  rw_box_tree_free (outline->facet_tree);
  g_free (outline);
}

RwVec3
rw_segment_nearest (const RwSegment *segment, RwVec3 p)
{
  RwVec3 first = rw_segment_closest (segment->from, segment->middle, p);
  RwVec3 second = rw_segment_closest (segment->middle, segment->to, p);
  return rw_distance2 (first, p) <= rw_distance2 (second, p) ? first : second;
}

double
rw_segment_length (const RwSegment *segment)
{
  return rw_curved_length (segment->from, segment->middle, segment->to);
}

double
rw_outline_length (const RwOutline *outline, const GArray *edges)
{
  double length = 0;
  RW_FOREACH_INDEX (edges, edge)
    {
      RwSegment segment = rw_outline_segment (outline, edge);
      length += rw_segment_length (&segment);
    }
  return length;
}

double
rw_outline_distance (const RwOutline *outline, int edge, RwVec3 p)
{
  RwSegment segment = rw_outline_segment (outline, edge);
  return rw_distance (rw_segment_nearest (&segment, p), p);
}

static double
distance_to_border (int item, gpointer data)
{
  const Query *query = data;
  int edge = rw_index_at (query->outline->borders, item);
  return (kind_of (query->outline, edge) & query->kinds) != 0
             ? rw_outline_distance (query->outline, edge, query->p)
             : INFINITY;
}

/* As a fan of triangles from its centre, which follows a curved facet well enough. */
static double
distance_to_facet (int item, gpointer data)
{
  const Query *query = data;
  const RwFacets *facets = query->outline->facets;
  const RwFacet *facet = rw_facets_get (facets, item);
  RwVec3 centre = rw_facets_centre (facets, facet);
  double least = INFINITY;
  for (int half = 0; half < 2 * facet->n_corners; half++)
    {
      const RwVec3 corners[] = { centre, rw_facets_middle (facets, facet, half / 2),
                                 rw_facets_corner (facets, facet, (half + 1) / 2) };
      least = fmin (least, rw_distance (rw_triangle_closest (corners, query->p, NULL), query->p));
    }
  return least;
}

int
rw_outline_nearest_border (const RwOutline *outline, RwVec3 p, guint kinds)
{
  int item = rw_box_tree_nearest (outline->border_tree, p, distance_to_border,
                                  &(Query){ outline, p, kinds });
  return item >= 0 ? rw_index_at (outline->borders, item) : RW_NONE;
}

int
rw_outline_nearest_facet (const RwOutline *outline, RwVec3 p)
{
  return rw_box_tree_nearest (outline->facet_tree, p, distance_to_facet, &(Query){ outline, p, 0 });
}

int
rw_outline_nearest_edge (const RwOutline *outline, RwVec3 p)
{
  int facet = rw_outline_nearest_facet (outline, p), best = 4 * facet;
  if (facet == RW_NONE)
    return RW_NONE;
  for (int i = 1; i < rw_facets_get (outline->facets, facet)->n_corners; i++)
    if (rw_outline_distance (outline, 4 * facet + i, p) < rw_outline_distance (outline, best, p))
      best = 4 * facet + i;
  return rw_facets_edge_of (outline->facets, best);
}

GArray *
rw_outline_list (const RwOutline *outline, guint kinds)
{
  GArray *edges = rw_indices_new ();
  RW_FOREACH_INDEX (outline->borders, edge)
    if ((kind_of (outline, edge) & kinds) != 0)
      g_array_append_val (edges, edge);
  return edges;
}

static RwSegment
reverse (RwSegment segment)
{
  return (
      RwSegment){ { segment.ends[1], segment.ends[0] }, segment.to, segment.from, segment.middle };
}

static RwSegment
leaving (const RwOutline *outline, int edge, RwIndex node)
{
  RwSegment segment = rw_outline_segment (outline, edge);
  return segment.ends[0] == node ? segment : reverse (segment);
}

/* The other edges at the head of @last, each once. */
static GArray *
list_ways_on (const RwOutline *outline, const RwSegment *last)
{
  const RwFacets *facets = outline->facets;
  GArray *edges = rw_indices_new ();
  RW_FOREACH_USE (facets, rw_facets_find_point (facets, last->ends[1]), use)
    {
      int n = rw_facets_get (facets, use / 4)->n_corners;
      const int sides[] = { use, use / 4 * 4 + (use % 4 + n - 1) % n };
      for (int i = 0; i < 2; i++)
        if (rw_facets_edge_of (facets, sides[i]) == sides[i]
            && leaving (outline, sides[i], last->ends[1]).ends[1] != last->ends[0])
          g_array_append_val (edges, sides[i]);
    }
  return edges;
}

static int
follow_border (const RwOutline *outline, const GArray *ways, guint kind)
{
  int next = RW_NONE;
  RW_FOREACH_INDEX (ways, edge)
    if (kind_of (outline, edge) == kind)
      {
        if (next != RW_NONE)
          return RW_NONE;
        next = edge;
      }
  return next;
}

static int
follow_bend (const RwOutline *outline, const GArray *ways, const RwSegment *last, double bend)
{
  int next = RW_NONE;
  double straightest = cos (bend > FLAT ? FAINT_TURN : FLAT);
  RW_FOREACH_INDEX (ways, edge)
    {
      if ((kind_of (outline, edge) & RW_OUTLINE_RIMS) != 0)
        return RW_NONE;
      RwSegment way = leaving (outline, edge, last->ends[1]);
      double cosine =
          rw_dot (rw_unit (rw_sub (last->to, last->from)), rw_unit (rw_sub (way.to, way.from)));
      if (cosine > straightest
          && rw_facets_dihedral (outline->facets, edge) + FLAT >= FAINT_SHARE * bend)
        {
          straightest = cosine;
          next = edge;
        }
    }
  return next;
}

/* Goes on from the chain's head, until it would pass a node that it has seen. */
static void
extend (const RwOutline *outline, int seed, GArray *chain, GHashTable *seen)
{
  guint kind = kind_of (outline, seed);
  double bend = rw_facets_dihedral (outline->facets, seed);
  RwSegment last = g_array_index (chain, RwSegment, chain->len - 1);
  while (g_hash_table_add (seen, GINT_TO_POINTER (last.ends[1])) && !rw_segments_are_closed (chain))
    {
      g_autoptr (GArray) ways = list_ways_on (outline, &last);
      int next = kind != 0 ? follow_border (outline, ways, kind)
                           : follow_bend (outline, ways, &last, bend);
      if (next == RW_NONE)
        return;
      last = leaving (outline, next, last.ends[1]);
      g_array_append_val (chain, last);
    }
}

GArray *
rw_outline_chain (const RwOutline *outline, int edge)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) backwards = g_array_new (FALSE, FALSE, sizeof (RwSegment));
  RwSegment seed = reverse (rw_outline_segment (outline, edge));
  g_array_append_val (backwards, seed);
  extend (outline, edge, backwards, seen);

  GArray *chain = g_array_new (FALSE, FALSE, sizeof (RwSegment));
  for (guint i = backwards->len; i-- > 0;)
    {
      RwSegment segment = reverse (g_array_index (backwards, RwSegment, i));
      g_array_append_val (chain, segment);
    }
  extend (outline, edge, chain, seen);
  return chain;
}

GArray *
rw_outline_pick (const RwOutline *outline, int edge, gboolean single)
{
  RwSegment segment = rw_outline_segment (outline, edge);
  return single ? g_array_append_vals (g_array_new (FALSE, FALSE, sizeof segment), &segment, 1)
                : rw_outline_chain (outline, edge);
}

gboolean
rw_outline_can_rule (const RwOutline *outline, int edge)
{
  const RwLink *link = rw_facets_link_at (outline->facets, edge);
  return link->facet != RW_NONE && !link->junction;
}

gboolean
rw_segments_are_closed (const GArray *chain)
{
  return g_array_index (chain, RwSegment, 0).ends[0]
         == g_array_index (chain, RwSegment, chain->len - 1).ends[1];
}

gboolean
rw_segments_have (const GArray *segments, RwIndex a, RwIndex b)
{
  for (guint i = 0; i < segments->len; i++)
    {
      const RwIndex *ends = g_array_index (segments, RwSegment, i).ends;
      if ((ends[0] == a && ends[1] == b) || (ends[0] == b && ends[1] == a))
        return TRUE;
    }
  return FALSE;
}
