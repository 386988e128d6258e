#include "render/rw-piece.h"

RwPiece *
rw_piece_new (RwVec3 origin)
{
  RwPiece *piece = g_atomic_rc_box_new (RwPiece);
  *piece = (RwPiece){
    .nodes = rw_indices_new (),
    .drawing = rw_drawing_new (origin, RW_DEPTH_SOLID),
    .focus = rw_box_empty (),
    .seen_groups = rw_indices_new (),
    .contests = g_array_new (FALSE, FALSE, sizeof (RwContest)),
    .facets = g_array_new (FALSE, FALSE, sizeof (RwDrawnFacet)),
    .points = g_array_new (FALSE, FALSE, sizeof (RwVec3)),
    .bounds = rw_box_empty (),
  };
  return piece;
}

RwPiece *
rw_piece_ref (RwPiece *piece)
{
  return g_atomic_rc_box_acquire (piece);
}

static void
piece_clear (gpointer data)
{
  RwPiece *piece = data;
  g_array_unref (piece->nodes);
  rw_drawing_unref (piece->drawing);
  g_array_unref (piece->seen_groups);
  g_array_unref (piece->contests);
  g_array_unref (piece->facets);
  g_array_unref (piece->points);
  rw_box_tree_free (piece->tree);
}

void
rw_piece_unref (RwPiece *piece)
{
  g_atomic_rc_box_release_full (piece, piece_clear);
}

/* From the end, where the item of the last face is. */
static void
add_once (GArray *items, const void *item, gsize size)
{
  for (guint i = items->len; i-- > 0;)
    if (memcmp (items->data + i * size, item, size) == 0)
      return;
  g_array_append_vals (items, item, 1);
}

void
rw_piece_note_group (RwPiece *piece, int group)
{
  add_once (piece->seen_groups, &group, sizeof group);
}

void
rw_piece_note_contest (RwPiece *piece, RwContest contest)
{
  add_once (piece->contests, &contest, sizeof contest);
}

RwFacePatch
rw_piece_patch (const RwPiece *piece, const RwDrawnFacet *facet)
{
  RwFacePatch patch = { .kind = facet->kind };
  for (int i = 0; i < rw_cell_shapes[facet->kind].n_nodes; i++)
    patch.points[i] = g_array_index (piece->points, RwVec3, facet->first_point + i);
  return patch;
}

void
rw_piece_finish (RwPiece *piece)
{
  g_autofree RwBox *boxes = g_new (RwBox, piece->facets->len + 1);
  for (guint i = 0; i < piece->facets->len; i++)
    {
      const RwDrawnFacet *facet = &g_array_index (piece->facets, RwDrawnFacet, i);
      RwFacePatch patch = rw_piece_patch (piece, facet);
      RwPatchGrid grid;
      rw_patch_grid (patch.kind, facet->divisions, &grid);
      boxes[i] = rw_box_empty ();
      for (int j = 0; j < grid.n_places; j++)
        rw_box_add (&boxes[i], rw_patch_point (&patch, grid.places[j]));
      rw_box_add (&piece->bounds, boxes[i].low);
      rw_box_add (&piece->bounds, boxes[i].high);
    }
  piece->tree = rw_box_tree_new (boxes, (int) piece->facets->len);
}
