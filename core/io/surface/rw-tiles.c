#include "core/io/surface/rw-tiles.h"

#include "core/io/rw-listing.h"
#include "core/mesh/rw-skin.h"

static void
add_tile (RwTiles *tiles, RwCellKind kind, const RwIndex *nodes, RwLabel label)
{
  RwTile tile = { .n_corners = rw_cell_shapes[kind].n_corners, .label = label };
  for (int i = 0; i < tile.n_corners; i++)
    tile.corners[i] = nodes[i];
  g_array_append_val (tiles->tiles, tile);
}

static gpointer
key_of (RwSide side)
{
  return GSIZE_TO_POINTER (8 * (gsize) side.cell + (gsize) side.side);
}

/* Fills @skin_labels (by key_of) from the faces that lie on the skin. */
static void
add_cells (RwTiles *tiles, RwWriting *writing, const RwListing *listing, GHashTable *skin_labels)
{
  const RwMesh *mesh = writing->model->mesh;
  int n_inner = 0;
  RW_FOREACH_CELL (mesh, cell)
    {
      if (listing->numbers[cell] == 0)
        continue;
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      RwSide side;
      int n_owners =
          shape->dimension == 2 ? rw_mesh_find_sides (mesh, nodes, shape->n_corners, &side, 1) : 0;
      if (n_owners == 0)
        add_tile (tiles, shape->linear, nodes, listing->labels[cell]);
      else if (n_owners == 1)
        {
          RwLabel label = GPOINTER_TO_UINT (g_hash_table_lookup (skin_labels, key_of (side)));
          label = rw_label_union (tiles->groups, label, listing->labels[cell]);
          g_hash_table_insert (skin_labels, key_of (side), GUINT_TO_POINTER (label));
        }
      n_inner += n_owners > 1;
    }
  if (n_inner > 0)
    rw_writing_lose (writing, "%d faces inside the solids are left out", n_inner);
}

RwTiles *
rw_tiles_new (RwWriting *writing)
{
  const RwMesh *mesh = writing->model->mesh;
  g_autoptr (RwListing) listing = rw_listing_new (writing);
  RwTiles *tiles = g_new (RwTiles, 1);
  *tiles =
      (RwTiles){ rw_groups_ref (listing->groups), g_array_new (FALSE, FALSE, sizeof (RwTile)) };
  g_autoptr (GHashTable) skin_labels = g_hash_table_new (NULL, NULL);
  add_cells (tiles, writing, listing, skin_labels);

  g_autoptr (GArray) skin = rw_mesh_find_skin (mesh);
  for (guint i = 0; i < skin->len; i++)
    {
      RwSide side = g_array_index (skin, RwSide, i);
      RwIndex nodes[RW_MAX_SIDE_NODES];
      RwCellKind kind = rw_mesh_side (mesh, side.cell, side.side, nodes);
      add_tile (tiles, kind, nodes,
                GPOINTER_TO_UINT (g_hash_table_lookup (skin_labels, key_of (side))));
    }
  return tiles;
}

void
rw_tiles_free (RwTiles *tiles)
{
  if (tiles == NULL)
    return;
  rw_groups_unref (tiles->groups);
  g_array_unref (tiles->tiles);
  g_free (tiles);
}

void
rw_tiles_lose_absent_groups (const RwTiles *tiles, RwWriting *writing)
{
  const RwGroups *groups = tiles->groups;
  g_autofree gboolean *present = g_new0 (gboolean, rw_groups_count (groups) + 1);
  for (guint i = 0; i < tiles->tiles->len; i++)
    {
      int n;
      const int *members =
          rw_label_groups (groups, g_array_index (tiles->tiles, RwTile, i).label, &n);
      for (int k = 0; k < n; k++)
        present[members[k]] = TRUE;
    }
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  for (int i = 0; i < rw_groups_count (groups); i++)
    {
      const RwGroup *group = rw_groups_get (groups, i);
      if (!present[i] && !group->hidden && group->kind != RW_GROUP_NODES)
        g_ptr_array_add (names, group->name);
    }
  rw_writing_lose_named (writing, "Groups are left out", names);
}
