#include "core/ops/groups/rw-elementary.h"

static RwLabel
intern_part (RwElementary *self, RwLabel label, const RwExtent *extent)
{
  int n_members, n_visible = 0;
  const int *members = rw_label_groups (self->groups, label, &n_members);
  g_autofree int *visible = g_new (int, n_members + 1);
  for (int i = 0; i < n_members; i++)
    {
      const RwGroup *group = rw_groups_get (self->groups, members[i]);
      if (!group->hidden && rw_extent_count_members (extent, group) > 0)
        visible[n_visible++] = members[i];
    }
  return rw_label_intern (self->parts, visible, n_visible);
}

RwElementary *
rw_elementary_new (const RwModel *model)
{
  guint n_labels = model->extents->len;
  RwElementary *self = g_new (RwElementary, 1);
  *self = (RwElementary){ rw_groups_ref (model->groups), rw_groups_new (),
                          g_new0 (RwLabel, n_labels + 1), g_new0 (RwExtent, n_labels + 1) };
  for (RwLabel label = 1; label < n_labels; label++)
    {
      const RwExtent *extent = &g_array_index (model->extents, RwExtent, label);
      self->part_of[label] = intern_part (self, label, extent);
      rw_extent_add (&self->extents[self->part_of[label]], extent);
    }
  return self;
}

void
rw_elementary_free (RwElementary *elementary)
{
  if (elementary == NULL)
    return;
  rw_groups_unref (elementary->groups);
  rw_groups_unref (elementary->parts);
  g_free (elementary->part_of);
  g_free (elementary->extents);
  g_free (elementary);
}

int
rw_elementary_count (const RwElementary *elementary)
{
  return (int) rw_groups_count_labels (elementary->parts) - 1;
}

char *
rw_elementary_dup_name (const RwElementary *elementary, RwLabel part)
{
  int n_members;
  const int *members = rw_label_groups (elementary->parts, part, &n_members);
  GString *name = g_string_new (NULL);
  for (int i = 0; i < n_members; i++)
    g_string_append_printf (name, "%s%s", i > 0 ? " ∩ " : "",
                            rw_groups_get (elementary->groups, members[i])->name);
  return g_string_free (name, FALSE);
}

RwSelection *
rw_elementary_select (const RwElementary *elementary, const RwMesh *mesh, RwLabel part)
{
  if (elementary->extents[part].n_nodes > 0)
    {
      RwSelection *nodes = rw_selection_new (RW_SORT_NODES);
      RW_FOREACH_NODE (mesh, node)
        if (elementary->part_of[mesh->nodes[node].label] == part)
          rw_selection_add (nodes, (RwItem) node);
      return nodes;
    }
  const gint64 *n_cells = elementary->extents[part].n_cells;
  g_autoptr (RwSelection) elements = rw_selection_new (RW_SORT_ELEMENTS);
  g_autoptr (RwSelection) sides = rw_selection_new (n_cells[2] > 0 ? RW_SORT_FACES : RW_SORT_EDGES);
  RW_FOREACH_CELL (mesh, cell)
    {
      if (elementary->part_of[mesh->cells[cell].label] != part)
        continue;
      if (!rw_mesh_is_mark (mesh, cell)
          && (rw_mesh_is_structural (mesh, cell) || n_cells[1] + n_cells[2] == 0))
        rw_selection_add (elements, (RwItem) cell);
      else if (rw_mesh_cell_shape (mesh, cell)->dimension == (int) sides->sort)
        rw_selection_add (sides, rw_item_under (mesh, cell));
    }
  return rw_selection_count (elements) > 0 ? g_steal_pointer (&elements)
                                           : rw_selection_settle (g_steal_pointer (&sides));
}
