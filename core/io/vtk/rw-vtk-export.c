/* From a model to the arrays of a VTK file. */

#include "core/io/rw-listing.h"
#include "core/io/vtk/rw-vtk.h"

/* The user's numbers, where there is neither a field nor a group. */
typedef struct
{
  const char *name;
  const RwField *field;
  int group;
} Column;

/* The nodes or the cells. */
typedef struct
{
  GArray *items;   /* RwIndex */
  GArray *columns; /* Column */
} Table;

struct RwVtkExport
{
  const RwWriting *writing;
  const RwMesh *mesh;
  RwNames *names;
  Table tables[2]; /* By on_nodes. */
};

static void
add_column (RwVtkExport *export, RwWriting *writing, gboolean on_nodes, Column column)
{
  const char *wanted = column.name;
  column.name = rw_names_claim (export->names, on_nodes, wanted);
  if (!g_str_equal (wanted, column.name))
    rw_writing_lose (writing, "The array %s is renamed %s", wanted, column.name);
  g_array_append_val (export->tables[on_nodes].columns, column);
}

static char *
dup_group_title (const RwGroup *group)
{
  const char *noun =
      rw_vtk_group_nouns[group->kind == RW_GROUP_NODES ? RW_VTK_NODE_GROUP : group->dimension];
  return group->number > 0 ? g_strdup_printf ("%s %d:%s", noun, group->number, group->name)
                           : g_strdup_printf ("%s:%s", noun, group->name);
}

static void
list_columns (RwVtkExport *export, RwWriting *writing)
{
  const RwModel *model = writing->model;
  add_column (export, writing, TRUE, (Column){ RW_VTK_NODE_NUMBERS, NULL, RW_NONE });
  add_column (export, writing, FALSE, (Column){ RW_VTK_CELL_NUMBERS, NULL, RW_NONE });
  for (guint i = 0; i < model->fields->len; i++)
    {
      const RwField *field = model->fields->pdata[i];
      add_column (export, writing, field->on_nodes != 0, (Column){ field->name, field, RW_NONE });
    }
  for (int i = 0; i < rw_groups_count (model->groups); i++)
    {
      const RwGroup *group = rw_groups_get (model->groups, i);
      g_autofree char *title = dup_group_title (group);
      if (!group->hidden)
        add_column (export, writing, group->kind == RW_GROUP_NODES, (Column){ title, NULL, i });
    }
}

RwVtkExport *
rw_vtk_export_new (RwWriting *writing)
{
  const RwMesh *mesh = writing->model->mesh;
  RwVtkExport *export = g_new (RwVtkExport, 1);
  *export = (RwVtkExport){ writing, mesh, .names = rw_names_new (&(RwNameRules){ 0 }) };
  for (int i = 0; i < 2; i++)
    export->tables[i] = (Table){ rw_indices_new (), g_array_new (FALSE, FALSE, sizeof (Column)) };
  RW_FOREACH_NODE (mesh, node)
    g_array_append_val (export->tables[TRUE].items, node);
  RW_FOREACH_CELL (mesh, cell)
    if (mesh->cells[cell].kind != RW_CELL_OTHER
        && (!rw_mesh_is_mark (mesh, cell)
            || rw_label_first_visible (writing->model->groups, mesh->cells[cell].label) != RW_NONE))
      g_array_append_val (export->tables[FALSE].items, cell);
  list_columns (export, writing);
  return export;
}

void
rw_vtk_export_free (RwVtkExport *export)
{
  for (int i = 0; i < 2; i++)
    {
      g_array_unref (export->tables[i].items);
      g_array_unref (export->tables[i].columns);
    }
  rw_names_free (export->names);
  g_free (export);
}

guint
rw_vtk_export_count_items (const RwVtkExport *export, gboolean nodes)
{
  return export->tables[nodes].items->len;
}

guint
rw_vtk_export_count_data (const RwVtkExport *export, gboolean on_nodes)
{
  return export->tables[on_nodes].columns->len;
}

RwVtkArray *
rw_vtk_export_points (const RwVtkExport *export)
{
  RwVtkArray *array = rw_vtk_array_new ("Points", RW_FLOAT64, 3);
  RW_FOREACH_NODE (export->mesh, node)
    for (int axis = 0; axis < 3; axis++)
      rw_vtk_array_append (array, rw_component (export->mesh->xyz[node], axis));
  return array;
}

RwVtkList
rw_vtk_export_cells (const RwVtkExport *export, gboolean counted)
{
  RwVtkList list = { rw_vtk_array_new ("connectivity", RW_INT32, 1),
                     counted ? NULL : rw_vtk_array_new ("offsets", RW_INT64, 1),
                     rw_vtk_array_new ("types", counted ? RW_INT32 : RW_UINT8, 1) };
  RwIndex n_nodes;
  g_autofree RwIndex *ranks = rw_mesh_dup_node_ranks (export->mesh, &n_nodes);
  const GArray *cells = export->tables[FALSE].items;
  for (guint i = 0; i < cells->len; i++)
    {
      RwIndex cell = g_array_index (cells, RwIndex, i), listed[RW_MAX_CELL_NODES] = { 0 };
      const RwVtkType *type = rw_vtk_type_of_kind (export->mesh->cells[cell].kind);
      for (int k = 0; k < type->n_nodes; k++)
        listed[type->order != NULL ? type->order[k] : k] =
            ranks[rw_mesh_cell_nodes (export->mesh, cell)[k]];
      if (counted)
        rw_vtk_array_append (list.connectivity, type->n_nodes);
      for (int k = 0; k < type->n_nodes; k++)
        rw_vtk_array_append (list.connectivity, listed[k]);
      if (!counted)
        rw_vtk_array_append (list.ends, (double) rw_vtk_array_length (list.connectivity));
      rw_vtk_array_append (list.types, type->code);
    }
  return list;
}

/* A field of whole numbers, such as materials, stays one unless an edit has blended its values. */
static gboolean
stays_whole (const RwVtkExport *export, const RwField *field, const GArray *items)
{
  const RwSource *source = &export->writing->model->source;
  const RwFormat *format = rw_format_named (source->format);
  if (format == NULL || (format->read != rw_vtk_read && format->read != rw_vtu_read)
      || source->data == NULL || !g_hash_table_contains (source->data, field->name))
    return FALSE;
  for (guint i = 0; i < items->len; i++)
    for (int k = 0; k < field->n_components; k++)
      {
        double value = rw_field_values (field, g_array_index (items, RwIndex, i))[k];
        if (value != floor (value) || fabs (value) > G_MAXINT32)
          return FALSE;
      }
  return TRUE;
}

static RwVtkArray *
export_field (const RwVtkExport *export, const Column *column, const GArray *items)
{
  const RwField *field = column->field;
  RwVtkArray *array =
      rw_vtk_array_new (column->name, stays_whole (export, field, items) ? RW_INT32 : RW_FLOAT64,
                        field->n_components);
  for (guint i = 0; i < items->len; i++)
    for (int k = 0; k < field->n_components; k++)
      rw_vtk_array_append (array, rw_field_values (field, g_array_index (items, RwIndex, i))[k]);
  return array;
}

static RwVtkArray *
export_group (const RwVtkExport *export, const Column *column, gboolean on_nodes)
{
  const RwGroups *groups = export->writing->model->groups;
  g_autofree guint8 *held = g_new (guint8, rw_groups_count_labels (groups));
  for (RwLabel label = 0; label < rw_groups_count_labels (groups); label++)
    held[label] = (guint8) rw_label_has (groups, label, column->group);
  const GArray *items = export->tables[on_nodes].items;
  RwVtkArray *array = rw_vtk_array_new (column->name, RW_UINT8, 1);
  for (guint i = 0; i < items->len; i++)
    {
      RwIndex item = g_array_index (items, RwIndex, i);
      rw_vtk_array_append (
          array,
          held[on_nodes ? export->mesh->nodes[item].label : export->mesh->cells[item].label]);
    }
  return array;
}

RwVtkArray *
rw_vtk_export_data (const RwVtkExport *export, gboolean on_nodes, guint rank)
{
  const GArray *items = export->tables[on_nodes].items;
  const Column *column = &g_array_index (export->tables[on_nodes].columns, Column, rank);
  if (column->field != NULL)
    return export_field (export, column, items);
  if (column->group != RW_NONE)
    return export_group (export, column, on_nodes);
  RwVtkArray *array = rw_vtk_array_new (column->name, RW_UINT32, 1);
  for (guint i = 0; i < items->len; i++)
    {
      RwIndex item = g_array_index (items, RwIndex, i);
      rw_vtk_array_append (array, on_nodes ? export->mesh->nodes[item].number
                                           : export->mesh->cells[item].number);
    }
  return array;
}
