#include "core/io/rw-members.h"

#include "core/io/rw-listing.h"

static void
list_under_label (GPtrArray *members, const RwGroups *groups, RwLabel label, RwIndex item)
{
  int n;
  const int *holders = rw_label_groups (groups, label, &n);
  for (int i = 0; i < n; i++)
    g_array_append_val (members->pdata[holders[i]], item);
}

GPtrArray *
rw_model_list_members (const RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  GPtrArray *members = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  for (int i = 0; i < rw_groups_count (model->groups); i++)
    g_ptr_array_add (members, rw_indices_new ());
  RW_FOREACH_NODE (mesh, node)
    list_under_label (members, model->groups, mesh->nodes[node].label, node);
  RW_FOREACH_CELL (mesh, cell)
    list_under_label (members, model->groups, mesh->cells[cell].label, cell);
  return members;
}

GArray *
rw_mesh_list_nodes_of (const RwMesh *mesh, const GArray *cells)
{
  GArray *list = rw_indices_new ();
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  for (guint i = 0; i < cells->len; i++)
    {
      RwIndex cell = g_array_index (cells, RwIndex, i);
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      for (int j = 0; j < mesh->cells[cell].n_nodes; j++)
        if (g_hash_table_add (seen, GINT_TO_POINTER (nodes[j])))
          g_array_append_val (list, nodes[j]);
    }
  return list;
}

int
rw_model_add_hidden_group (RwModel *model, const char *name, RwGroupKind kind)
{
  int group = rw_groups_add (model->groups, name, kind, 0);
  rw_groups_get (model->groups, group)->hidden = TRUE;
  return group;
}

void
rw_model_join (RwModel *model, int group, RwIndex item)
{
  RwMesh *mesh = model->mesh;
  RwGroup *holder = rw_groups_get (model->groups, group);
  RwLabel *label =
      holder->kind == RW_GROUP_NODES ? &mesh->nodes[item].label : &mesh->cells[item].label;
  *label = rw_label_with (model->groups, *label, group);
  if (holder->kind != RW_GROUP_NODES)
    holder->dimension = MAX (holder->dimension, rw_mesh_cell_shape (mesh, item)->dimension);
}

int
rw_group_part (RwGroupParts *parts, RwGroups *groups, const char *name, int dimension)
{
  int *part = dimension == RW_NONE ? &parts->of_nodes : &parts->of_cells[dimension];
  if (*part == RW_NONE)
    *part = rw_groups_add (groups, name, dimension == RW_NONE ? RW_GROUP_NODES : RW_GROUP_CELLS,
                           MAX (dimension, 0));
  return *part;
}

GHashTable *
rw_marks_new (void)
{
  return g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, NULL);
}

RwIndex
rw_mesh_mark (RwMesh *mesh, GHashTable *marks, RwCellKind kind, const RwIndex *nodes)
{
  int n = rw_cell_shapes[kind].n_corners, lowest = 0;
  for (int i = 1; n > 2 && i < n; i++)
    if (nodes[i] < nodes[lowest])
      lowest = i;
  RwIndex corners[4];
  for (int i = 0; i < n; i++)
    corners[i] = nodes[(lowest + i) % n];

  g_autoptr (GBytes) key = g_bytes_new (corners, n * sizeof (RwIndex));
  gpointer known;
  if (g_hash_table_lookup_extended (marks, key, NULL, &known))
    return GPOINTER_TO_INT (known);
  RwIndex mark = rw_mesh_add_cell (mesh, (RwCell){ .kind = kind }, nodes);
  g_hash_table_insert (marks, g_steal_pointer (&key), GINT_TO_POINTER (mark));
  return mark;
}

RwIndex
rw_mesh_mark_side (RwMesh *mesh, GHashTable *marks, RwIndex cell, int side)
{
  RwIndex nodes[RW_MAX_SIDE_NODES];
  RwCellKind kind = rw_mesh_side (mesh, cell, side, nodes);
  return rw_mesh_mark (mesh, marks, kind, nodes);
}

void
rw_model_add_unknown_card (RwModel *model, const char *name, const char *place,
                           const GArray *numbers, const RwNumberMap *nodes,
                           const RwNumberMap *elements)
{
  gboolean added = FALSE;
  for (int on_nodes = TRUE; on_nodes >= FALSE; on_nodes--)
    {
      g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (RwEntry));
      g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
      for (guint i = 0; i < numbers->len; i++)
        {
          RwEntry entry = { .item = rw_number_map_find (on_nodes ? nodes : elements,
                                                        g_array_index (numbers, gint64, i)) };
          if (entry.item != RW_NONE && g_hash_table_add (seen, GINT_TO_POINTER (entry.item)))
            g_array_append_val (entries, entry);
        }
      if (entries->len == 0 && (on_nodes || added))
        continue;
      RwCondition *card =
          rw_analysis_add_condition (model->analysis, RW_CONDITION_UNKNOWN, name, RW_NONE);
      card->entries = g_steal_pointer (&entries);
      card->entries_on_nodes = on_nodes;
      card->place = g_strdup (place);
      added = TRUE;
    }
}

GArray *
rw_condition_list_entries (const RwMesh *mesh, const RwCondition *condition, const GArray *members)
{
  GArray *entries = g_array_new (FALSE, FALSE, sizeof (RwEntry));
  for (guint i = 0; condition->entries != NULL && i < condition->entries->len; i++)
    {
      const RwEntry *entry = &g_array_index (condition->entries, RwEntry, i);
      if (!(condition->entries_on_nodes ? mesh->nodes[entry->item].removed
                                        : mesh->cells[entry->item].removed))
        g_array_append_vals (entries, entry, 1);
    }
  for (guint i = 0; condition->entries == NULL && i < members->len; i++)
    {
      RwEntry entry = { .item = g_array_index (members, RwIndex, i) };
      memcpy (entry.values, condition->values, sizeof entry.values);
      g_array_append_val (entries, entry);
    }
  return entries;
}

RwSide
rw_mesh_find_pressed (const RwMesh *mesh, RwIndex face)
{
  RwSide side = rw_mesh_find_owner (mesh, face);
  if (side.cell != RW_NONE)
    return side;
  RwIndex shell = rw_mesh_find_element_under (mesh, face);
  return (RwSide){ shell, RW_NONE, shell != RW_NONE && !rw_mesh_faces_away (mesh, face, shell) };
}

void
rw_writing_lose_inherited_loads (RwWriting *writing)
{
  if (writing->model->analysis->steps->len > 1
      && g_strcmp0 (writing->model->source.format, "inp") == 0)
    rw_writing_lose (writing, "Each step has only the loads and supports that it gives itself, not "
                              "those that it inherits from earlier steps");
}
