/* Makes one complex of two parts that have the same vertices and edges along their seam. */

#include "core/remesh/join/rw-join-private.h"
#include "core/remesh/join/rw-join.h"

static gboolean
is_of_second (const RwSimplex *simplex)
{
  return simplex->taken & RW_OF_SECOND;
}

/* An edge between two vertices of the seam, but off it, must not become the other part's. */
static void
split_shortcuts (const RwJoining *joining)
{
  RwComplex *complex = joining->complex;
  RW_FOREACH_SIMPLEX (complex, 0, s)
    for (int i = 0; i < 3 && rw_is_on_hull (&complex->simplices[s], 1); i++)
      {
        int a = complex->simplices[s].v[i], b = complex->simplices[s].v[(i + 1) % 3],
            u = rw_partner (joining, a), v = rw_partner (joining, b),
            edge = rw_find_on_edge (complex, 1, a, b);
        if (u != RW_NONE && v != RW_NONE && rw_edge_exists (complex, u, v)
            && (edge == RW_NONE || !(complex->simplices[edge].taken & RW_ON_SEAM)))
          rw_split_at (complex, a, b, rw_edge_middle (complex, a, b));
      }
}

/* Across a gap, the second part's own curve is not where the seam is. Its face is then continued to
 * the first part's. */
static void
bridge_gap (const RwJoining *joining, const RwSimplex *second, const int ends[2], RwTag *tag)
{
  const RwComplex *complex = joining->complex;
  int under = rw_find_hull_triangle (complex, 0, ends[0], ends[1]),
      over = rw_find_hull_triangle (complex, 1, second->v[0], second->v[1]);
  if (under == RW_NONE || over == RW_NONE || tag->curve == RW_NONE)
    return;
  const int surfaces[] = { rw_tag_of (complex, under)->surfaces[0],
                           rw_tag_of (complex, over)->surfaces[0] };
  RwVec3 middle = rw_edge_middle (complex, second->v[0], second->v[1]), met = middle;
  double length = rw_edge_length (complex, ends[0], ends[1]);
  if (rw_surface_meet (rw_complex_surface (complex, surfaces[0]),
                       rw_complex_surface (complex, surfaces[1]), length, &met, NULL)
      && rw_distance (met, middle) < 4 * joining->gap)
    {
      tag->curve = RW_NONE;
      tag->surfaces[0] = MIN (surfaces[0], surfaces[1]);
      tag->surfaces[1] = MAX (surfaces[0], surfaces[1]);
    }
}

/* The first part's edge takes on all that lies on the second's. */
static gboolean
merge_edges (const RwJoining *joining, int first, const RwSimplex *second, GError **error)
{
  RwComplex *complex = joining->complex;
  RwSimplex edge = complex->simplices[first];
  RwTag tag = *rw_tag (complex, edge.tag), theirs = *rw_tag (complex, second->tag);
  if (tag.frozen)
    return TRUE;
  if (edge.v[0] != rw_partner (joining, second->v[0]))
    theirs = rw_tag_turned (&theirs);
  if (tag.imprinted)
    bridge_gap (joining, second, edge.v, &tag);
  for (int i = 0; i < theirs.n_riders; i++)
    if (!rw_tag_add_rider (&tag, theirs.riders[i]))
      return rw_fail (error, RW_ERROR_LIMIT,
                      "More than %d elements and sides would lie in one place", RW_MAX_RIDERS);
  for (int side = 0; side < 2; side++)
    tag.regions[side] =
        rw_label_union (joining->edit->groups, tag.regions[side], theirs.regions[side]);
  if (rw_tag_normalise (&tag))
    {
      edge.v[0] = edge.v[1];
      edge.v[1] = complex->simplices[first].v[0];
    }
  edge.tag = rw_tags_intern (&complex->tags, &tag);
  rw_complex_remove (complex, first);
  rw_complex_add (complex, &edge);
  return TRUE;
}

static gboolean
weld_simplex (const RwJoining *joining, int s, GError **error)
{
  RwComplex *complex = joining->complex;
  RwSimplex old = complex->simplices[s], welded = old;
  gboolean changes = FALSE;
  for (int i = 0; i <= old.dimension; i++)
    {
      if (rw_partner (joining, old.v[i]) == RW_NONE)
        continue;
      if (complex->vertices[old.v[i]].frozen)
        return rw_fail_at_vertex (complex, old.v[i],
                                  "The seam reaches a cell that cannot be remeshed", error);
      welded.v[i] = rw_partner (joining, old.v[i]);
      changes = TRUE;
    }
  if (!changes)
    return TRUE;

  int same = rw_find_simplex (complex, welded.v, old.dimension + 1);
  if (same != RW_NONE && old.dimension == 2)
    return rw_fail_at_vertex (complex, old.v[0], "The parts meet too flatly for a seam", error);
  if (same != RW_NONE && !merge_edges (joining, same, &old, error))
    return FALSE;
  rw_complex_remove (complex, s);
  if (same == RW_NONE)
    {
      rw_complex_rate (complex, &welded);
      rw_complex_add (complex, &welded);
    }
  return TRUE;
}

/* A pinned node of the second part becomes the vertex's own, across the gap, or an alias of the
 * first part's. */
static void
hand_over_pin (const RwJoining *joining, int second, int first, GArray *aliases)
{
  RwComplex *complex = joining->complex;
  RwPlace *theirs = &complex->vertices[second].at, *own = &complex->vertices[first].at;
  if (own->node != RW_NONE)
    g_array_append_vals (aliases, &(RwAlias){ theirs->node, own->node }, 1);
  else if (rw_distance (theirs->xyz, own->xyz) < 1e-8 * own->size)
    rw_complex_move (complex, first, *theirs);
  else
    {
      own->node = theirs->node;
      g_array_append_vals (joining->edit->moves, &(RwMove){ own->node, theirs->xyz, own->xyz }, 1);
    }
  complex->vertices[first].pinned = TRUE;
  joining->pins->data[second] = FALSE;
}

static void
restore_pins (const RwJoining *joining)
{
  RwComplex *complex = joining->complex;
  GArray *aliases = g_array_new (FALSE, FALSE, sizeof (RwAlias));
  g_datalist_set_data_full (&joining->edit->findings, RW_JOIN_ALIASES, aliases,
                            (GDestroyNotify) g_array_unref);
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    complex->vertices[vertex].pinned = (guint8) rw_was_pinned (joining, vertex);
  for (int vertex = 0; vertex < (int) joining->pins->len; vertex++)
    if (rw_was_pinned (joining, vertex) && rw_partner (joining, vertex) != RW_NONE
        && complex->vertices[vertex].at.node >= joining->contact->settings.second_part)
      hand_over_pin (joining, vertex, rw_partner (joining, vertex), aliases);
}

/* Vertices within the gap were taken to be on the seam. */
static void
bring_onto_seam (const RwJoining *joining, int vertex)
{
  RwComplex *complex = joining->complex;
  const RwPlace *at = &complex->vertices[vertex].at;
  RwCarrier carrier = rw_vertex_carrier (complex, vertex);
  RwVec3 home = at->xyz;
  if (carrier.dimension == 1 && rw_carrier_project (complex, carrier, 4 * joining->gap, &home)
      && rw_distance (home, at->xyz) > 1e-8 * at->size)
    rw_move_vertex (complex, vertex, rw_place_at (complex, home, at->old_size), RW_DEMAND_VALID);
}

gboolean
rw_join_weld (RwJoining *joining, GError **error)
{
  RwComplex *complex = joining->complex;
  split_shortcuts (joining);
  for (int dimension = 1, end = complex->n_simplices; dimension <= 2; dimension++)
    for (int s = 0; s < end; s++)
      {
        const RwSimplex *simplex = &complex->simplices[s];
        if (!simplex->removed && simplex->dimension == dimension && is_of_second (simplex)
            && !weld_simplex (joining, s, error))
          return FALSE;
      }
  restore_pins (joining);
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    if (rw_partner (joining, vertex) != RW_NONE && rw_vertex_is_used (complex, vertex))
      {
        complex->vertices[vertex].spoilt = TRUE;
        bring_onto_seam (joining, vertex);
      }
  return TRUE;
}
