#include <string.h>

#include "core/remesh/rw-extract-private.h"
#include "core/remesh/rw-topology.h"

void
rw_drafts_init (RwDrafts *drafts, RwExtract *extract)
{
  *drafts = (RwDrafts){ .extract = extract,
                        .first = extract->complex->n_simplices,
                        .tags = g_array_sized_new (FALSE, FALSE, sizeof (RwTag),
                                                   extract->zone->cells->len) };
  RwTag frozen = rw_tag_blank (1);
  frozen.frozen = TRUE;
  drafts->frozen = rw_tags_intern (&extract->complex->tags, &frozen);
  for (int dimension = 1; dimension <= 2; dimension++)
    {
      RwTag blank = rw_tag_blank (dimension);
      drafts->blanks[dimension] = rw_tags_intern (&extract->complex->tags, &blank);
    }
}

void
rw_drafts_clear (RwDrafts *drafts)
{
  g_clear_pointer (&drafts->tags, g_array_unref);
}

int
rw_drafts_ensure (RwDrafts *drafts, const int *vertices, int n_vertices)
{
  RwComplex *complex = drafts->extract->complex;
  int found = rw_find_simplex (complex, vertices, n_vertices);
  if (found != RW_NONE)
    return found;
  RwTag blank = rw_tag_blank (n_vertices - 1);
  RwSimplex simplex = rw_complex_make (complex, drafts->blanks[n_vertices - 1], vertices);
  g_array_append_val (drafts->tags, blank);
  return rw_complex_add (complex, &simplex);
}

RwTag *
rw_draft (const RwDrafts *drafts, int simplex)
{
  return &g_array_index (drafts->tags, RwTag, simplex - drafts->first);
}

void
rw_extract_nodes (const RwExtract *extract, int body, const int *vertices, int n_vertices,
                  RwIndex *nodes)
{
  const RwIndex *corners =
      rw_mesh_cell_nodes (extract->zone->mesh, rw_index_at (extract->origins, body));
  for (int i = 0; i < n_vertices; i++)
    nodes[i] = corners[rw_simplex_corner (&extract->complex->simplices[body], vertices[i])];
}

static gboolean
body_has_nodes (const RwExtract *extract, int body, const int *vertices, const RwIndex *nodes,
                int n)
{
  RwIndex own[3];
  if (body == RW_NONE)
    return FALSE;
  rw_extract_nodes (extract, body, vertices, n, own);
  return memcmp (own, nodes, n * sizeof (RwIndex)) == 0;
}

gboolean
rw_extract_is_seam (const RwExtract *extract, const int sides[2], const int *vertices,
                    int n_vertices)
{
  RwIndex nodes[3];
  if (sides[RW_BEHIND] == RW_NONE || sides[RW_AHEAD] == RW_NONE
      || g_hash_table_size (extract->zone->twins) == 0)
    return FALSE;
  rw_extract_nodes (extract, sides[RW_BEHIND], vertices, n_vertices, nodes);
  return !body_has_nodes (extract, sides[RW_AHEAD], vertices, nodes, n_vertices);
}

static RwFacetSide
side_of (const RwExtract *extract, const RwSimplex *facet, const RwRider *rider,
         const int *vertices, const RwIndex *nodes)
{
  int sides[2], n = facet->dimension + 1;
  rw_find_sides (extract->complex, facet->v, n, sides);
  gboolean behind = body_has_nodes (extract, sides[RW_BEHIND], vertices, nodes, n),
           ahead = body_has_nodes (extract, sides[RW_AHEAD], vertices, nodes, n);
  if (behind != ahead)
    return behind ? RW_BEHIND : RW_AHEAD;
  /* A mark belongs to the cell that it points out of, and an element must not be doubled. */
  if (behind && (!rider->numbered || rider->type != 0))
    return rider->reversed ? RW_AHEAD : RW_BEHIND;
  return RW_BOTH_SIDES;
}

gboolean
rw_drafts_add_rider (RwDrafts *drafts, RwIndex cell, GError **error)
{
  const RwExtract *extract = drafts->extract;
  const RwCell *record = &extract->zone->mesh->cells[cell];
  const RwIndex *nodes = rw_mesh_cell_nodes (extract->zone->mesh, cell);
  int vertices[3] = { 0 }, n = rw_cell_shapes[record->kind].n_corners;
  for (int i = 0; i < n; i++)
    vertices[i] = rw_zone_vertex (extract->zone, nodes[i]);
  int index = rw_drafts_ensure (drafts, vertices, n);
  const RwSimplex *facet = &extract->complex->simplices[index];
  if (rw_draft (drafts, index)->frozen)
    return TRUE;

  RwRider rider = { record->label,
                    record->type,
                    record->kind,
                    record->number != 0,
                    !rw_same_turn (facet->v, vertices, n),
                    RW_BOTH_SIDES };
  rider.side = side_of (extract, facet, &rider, vertices, nodes);
  if (facet->body && !body_has_nodes (extract, index, vertices, nodes, n))
    return rw_fail (error, RW_ERROR_UNSUPPORTED,
                    "Element %u lies on another with other nodes; such layers cannot be remeshed",
                    record->number);
  if (!rw_tag_add_rider (rw_draft (drafts, index), rider))
    return rw_fail (error, RW_ERROR_LIMIT,
                    "More than %d elements and sides lie in one place, at node %u", RW_MAX_RIDERS,
                    extract->zone->mesh->nodes[nodes[0]].number);
  if (extract->zone->cell_states[cell] != RW_STATE_IN_ZONE)
    rw_zone_add_cell (extract->zone, cell);
  return TRUE;
}

void
rw_drafts_settle (RwDrafts *drafts, int simplex)
{
  RwComplex *complex = drafts->extract->complex;
  RwSimplex *facet = &complex->simplices[simplex];
  RwTag *tag = rw_draft (drafts, simplex);
  if (!tag->body && rw_tag_normalise (tag))
    {
      int first = facet->v[0];
      facet->v[0] = facet->v[1];
      facet->v[1] = first;
    }
  facet->tag = rw_tags_intern (&complex->tags, tag);
  rw_complex_rate (complex, facet);
}
