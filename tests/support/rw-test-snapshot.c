#include "tests/support/rw-test-snapshot.h"

static void
append_values (GString *text, const double *values, int n_values)
{
  for (int i = 0; i < n_values; i++)
    g_string_append_printf (text, " %a", values[i]);
}

static void
append_fields (GString *text, const RwModel *model, gboolean on_nodes, RwIndex item)
{
  for (guint i = 0; i < model->fields->len; i++)
    {
      const RwField *field = g_ptr_array_index (model->fields, i);
      if (field->on_nodes == on_nodes)
        append_values (text,
                       &g_array_index (field->values, double, (gsize) item * field->n_components),
                       field->n_components);
    }
}

static void
append_mesh (GString *text, const RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  g_string_append_printf (text, "highest %u %u", mesh->highest_node, mesh->highest_cell);
  RW_FOREACH_NODE (mesh, node)
    {
      RwVec3 p = mesh->xyz[node];
      g_string_append_printf (text, "\nnode %d: %u label %u at %a %a %a reach %a", node,
                              mesh->nodes[node].number, mesh->nodes[node].label, p.x, p.y, p.z,
                              rw_mesh_star (mesh, node)->reach);
      RW_FOREACH_AROUND (mesh, node, cell)
        g_string_append_printf (text, " %d", cell);
      append_fields (text, model, TRUE, node);
    }
  RW_FOREACH_CELL (mesh, index)
    {
      const RwCell *cell = &mesh->cells[index];
      g_string_append_printf (text, "\ncell %d: %u label %u kind %d type %u nodes", index,
                              cell->number, cell->label, cell->kind, cell->type);
      for (int i = 0; i < cell->n_nodes; i++)
        g_string_append_printf (text, " %d", rw_mesh_cell_nodes (mesh, index)[i]);
      append_fields (text, model, FALSE, index);
    }
}

static void
append_groups (GString *text, const RwModel *model)
{
  for (int i = 0; i < rw_groups_count (model->groups); i++)
    {
      const RwGroup *group = rw_groups_get (model->groups, i);
      RwExtent extent = rw_group_extent (model->groups, model->extents, i);
      g_string_append_printf (text, "\ngroup %s: kind %d dimension %d nodes %" G_GINT64_FORMAT,
                              group->name, group->kind, group->dimension, extent.n_nodes);
      append_values (text, extent.measures, 4);
    }
}

static void
append_conditions (GString *text, const GArray *conditions)
{
  for (guint i = 0; i < conditions->len; i++)
    {
      const RwCondition *condition = &g_array_index (conditions, RwCondition, i);
      g_string_append_printf (text, "\ncondition %s: kind %d on %d and %d", condition->name,
                              condition->kind, condition->group, condition->other_group);
      append_values (text, condition->values, condition->n_values);
      for (guint j = 0; condition->entries != NULL && j < condition->entries->len; j++)
        {
          const RwEntry *entry = &g_array_index (condition->entries, RwEntry, j);
          g_string_append_printf (text, "\n  entry %d:", entry->item);
          append_values (text, entry->values, condition->n_values);
        }
    }
}

char *
rw_test_snapshot (const RwModel *model)
{
  GString *text = g_string_new (NULL);
  append_mesh (text, model);
  append_groups (text, model);
  append_conditions (text, model->analysis->conditions);
  return g_string_free (text, FALSE);
}

void
rw_test_assert_snapshot (const RwModel *model, const char *snapshot)
{
  g_autofree char *now = rw_test_snapshot (model);
  gsize line = 0;
  for (gsize i = 0; now[i] == snapshot[i]; i++)
    {
      if (now[i] == '\0')
        return;
      if (now[i] == '\n')
        line = i + 1;
    }
  g_error ("The model has \"%.200s\" where the snapshot has \"%.200s\"", now + line,
           snapshot + line);
}
