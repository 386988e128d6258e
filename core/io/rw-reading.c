#include "core/io/rw-reading.h"

#define MAX_GROUPS_OF_ITEM 4096
#define MAX_FIELDS 10000

/* Fields may have this many values, and this many more for each byte of the file. */
#define FREE_FIELD_VALUES ((gsize) 1 << 24)
#define FIELD_VALUES_PER_BYTE 16

char *
rw_dup_numbered_name (int dimension, int number)
{
  static const char *const nouns[] = { "Point", "Curve", "Surface", "Volume" };
  return g_strdup_printf ("%s_%d", nouns[dimension], number);
}

GHashTable *
rw_numbered_groups_new (void)
{
  return g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
}

int
rw_numbered_groups_get (GHashTable *known, RwGroups *groups, int dimension, int number)
{
  gint64 key = 4 * (gint64) number + dimension;
  gpointer found;
  if (g_hash_table_lookup_extended (known, &key, NULL, &found))
    return GPOINTER_TO_INT (found);
  g_autofree char *name = rw_dup_numbered_name (dimension, number);
  int group =
      rw_groups_add (groups, name, dimension > 0 ? RW_GROUP_CELLS : RW_GROUP_NODES, dimension);
  rw_groups_get (groups, group)->number = number;
  g_hash_table_insert (known, g_memdup2 (&key, sizeof key), GINT_TO_POINTER (group));
  return group;
}

GHashTable *
rw_named_groups_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

int
rw_named_groups_get (GHashTable *known, RwGroups *groups, const char *name, int dimension)
{
  if (!g_hash_table_contains (known, name))
    g_hash_table_insert (known, g_strdup (name),
                         GINT_TO_POINTER (rw_groups_add (groups, name, RW_GROUP_CELLS, dimension)));
  return GPOINTER_TO_INT (g_hash_table_lookup (known, name));
}

gboolean
rw_scanner_has_room_in (RwScanner *scanner, const RwGroups *groups, RwLabel label)
{
  int n;
  rw_label_groups (groups, label, &n);
  if (n >= MAX_GROUPS_OF_ITEM)
    rw_scanner_refuse (scanner, RW_ERROR_LIMIT, "a node or cell is in more than %d groups",
                       MAX_GROUPS_OF_ITEM);
  return n < MAX_GROUPS_OF_ITEM;
}

RwLabel
rw_scanner_label_with (RwScanner *scanner, RwGroups *groups, RwLabel label, int group)
{
  return rw_scanner_has_room_in (scanner, groups, label) ? rw_label_with (groups, label, group)
                                                         : label;
}

RwField *
rw_scanner_add_field (RwScanner *scanner, RwModel *model, const char *name, gboolean on_nodes,
                      int n_components)
{
  gsize total = (gsize) n_components * (on_nodes ? model->mesh->n_nodes : model->mesh->n_cells);
  for (guint i = 0; i < model->fields->len; i++)
    total += ((RwField *) model->fields->pdata[i])->values->len;
  gsize limit =
      FREE_FIELD_VALUES + FIELD_VALUES_PER_BYTE * rw_span_length (scanner->input->content);
  if (model->fields->len >= MAX_FIELDS)
    rw_scanner_refuse (scanner, RW_ERROR_LIMIT, "there are more than %d fields", MAX_FIELDS);
  if (total > MIN (limit, G_MAXINT32))
    rw_scanner_refuse (scanner, RW_ERROR_LIMIT, "the fields have more than %zu values",
                       MIN (limit, G_MAXINT32));
  return scanner->error == NULL ? rw_model_add_field (model, name, on_nodes, n_components) : NULL;
}

void
rw_model_find_group_dimensions (RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  RwLabel n_labels = rw_groups_count_labels (model->groups);
  g_autofree int *highest = g_new0 (int, n_labels);
  RW_FOREACH_CELL (mesh, cell)
    {
      RwLabel label = mesh->cells[cell].label;
      highest[label] = MAX (highest[label], rw_mesh_cell_shape (mesh, cell)->dimension);
    }
  for (RwLabel label = 1; label < n_labels; label++)
    {
      int n;
      const int *members = rw_label_groups (model->groups, label, &n);
      for (int i = 0; i < n; i++)
        {
          RwGroup *group = rw_groups_get (model->groups, members[i]);
          group->dimension = MAX (group->dimension, highest[label]);
        }
    }
}
