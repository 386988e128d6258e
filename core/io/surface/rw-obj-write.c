#include "core/io/rw-listing.h"
#include "core/io/rw-printer.h"
#include "core/io/surface/rw-obj.h"
#include "core/io/surface/rw-tiles.h"

static const RwNameRules name_rules = { .forbidden = " #\\", .any_case = TRUE };

/* Writes the nodes that the tiles use, and returns their numbers by node. */
static RwIndex *
write_vertices (RwOutput *output, const RwMesh *mesh, const GArray *tiles)
{
  RwIndex *numbers = g_new0 (RwIndex, mesh->n_nodes + 1), count = 0;
  for (guint i = 0; i < tiles->len; i++)
    for (int k = 0; k < g_array_index (tiles, RwTile, i).n_corners; k++)
      numbers[g_array_index (tiles, RwTile, i).corners[k]] = 1;
  RW_FOREACH_NODE (mesh, node)
    {
      if (numbers[node] == 0)
        continue;
      numbers[node] = ++count;
      rw_print_point_line (output, "v", mesh->xyz[node]);
    }
  return numbers;
}

static void
write_groups (RwOutput *output, const RwGroups *groups, RwLabel label, const char **names)
{
  int n;
  const int *members = rw_label_groups (groups, label, &n);
  rw_output_text (output,
                  rw_label_first_visible (groups, label) == RW_NONE ? "g " RW_OBJ_NO_GROUP : "g");
  for (int i = 0; i < n; i++)
    if (names[members[i]] != NULL)
      rw_output_printf (output, " %s", names[members[i]]);
  rw_output_char (output, '\n');
}

/* Groups of nodes are not written, and so take no name from those that are. */
static int
space_of (const RwGroup *group)
{
  return group->kind == RW_GROUP_NODES;
}

gboolean
rw_obj_write (RwWriting *writing, GError **error)
{
  RwOutput *output = writing->output;
  g_autoptr (RwTiles) tiles = rw_tiles_new (writing);
  if (tiles->tiles->len == 0)
    return rw_fail (error, RW_ERROR_UNSUPPORTED, "Cannot write %s: the model has no faces or lines",
                    writing->path);
  rw_tiles_lose_absent_groups (tiles, writing);
  g_autoptr (RwNames) claimed = rw_names_new (&name_rules);
  rw_names_claim (claimed, 0, RW_OBJ_NO_GROUP);
  g_autofree const char **names = rw_writing_name_groups (writing, claimed, space_of);
  g_autofree RwIndex *numbers = write_vertices (output, writing->model->mesh, tiles->tiles);

  RwLabel label = 0;
  for (guint i = 0; i < tiles->tiles->len; i++)
    {
      const RwTile *tile = &g_array_index (tiles->tiles, RwTile, i);
      if (tile->label != label)
        write_groups (output, tiles->groups, tile->label, names);
      label = tile->label;
      rw_output_char (output, tile->n_corners == 2 ? 'l' : 'f');
      for (int k = 0; k < tile->n_corners; k++)
        {
          rw_output_char (output, ' ');
          rw_output_integer (output, numbers[tile->corners[k]]);
        }
      rw_output_char (output, '\n');
    }
  return TRUE;
}
