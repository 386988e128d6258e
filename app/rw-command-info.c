#include "app/rw-commands.h"
#include "app/rw-print-report.h"
#include "core/carry/rw-describe.h"
#include "core/ops/groups/rw-elementary.h"

static void
print_nodes (RwCall *call, const RwMesh *mesh)
{
  int count = 0;
  RW_FOREACH_NODE (mesh, node)
    count++;
  RwBox box = rw_mesh_bounds (mesh);
  g_string_append_printf (call->text, "Nodes: %d, from %g,%g,%g to %g,%g,%g\n", count, box.low.x,
                          box.low.y, box.low.z, box.high.x, box.high.y, box.high.z);
  json_object_set_int_member (call->json, "nodes", count);
  rw_json_set_vector (call->json, "low", box.low);
  rw_json_set_vector (call->json, "high", box.high);
}

static void
print_cells (RwCall *call, const RwMesh *mesh)
{
  int counts[RW_N_CELL_KINDS] = { 0 };
  RW_FOREACH_CELL (mesh, cell)
    counts[mesh->cells[cell].kind] += !rw_mesh_is_mark (mesh, cell);

  JsonObject *cells = json_object_new ();
  g_string_append (call->text, "Elements:");
  for (int kind = RW_N_CELL_KINDS - 1; kind >= 0; kind--)
    if (counts[kind] > 0)
      {
        g_string_append_printf (call->text, "%s %d %s", json_object_get_size (cells) > 0 ? "," : "",
                                counts[kind], rw_cell_shapes[kind].name);
        json_object_set_int_member (cells, rw_cell_shapes[kind].name, counts[kind]);
      }
  g_string_append (call->text, json_object_get_size (cells) > 0 ? "\n" : " none\n");
  json_object_set_object_member (call->json, "cells", cells);
}

static const char *
member_noun (const RwGroup *group, gint64 count)
{
  if (group->kind == RW_GROUP_NODES)
    return count == 1 ? "node" : "nodes";
  if (group->kind == RW_GROUP_CELLS)
    return count == 1 ? "element" : "elements";
  if (group->dimension == 2)
    return count == 1 ? "face" : "faces";
  return count == 1 ? "edge" : "edges";
}

static void
print_group (RwCall *call, JsonObject *entry, const RwGroup *group, const RwExtent *extent)
{
  gint64 count = rw_extent_count_members (extent, group);
  rw_json_set_text (entry, "name", group->name);
  json_object_set_int_member (entry, "dimension", group->dimension);
  json_object_set_int_member (entry, "count", count);
  g_string_append_printf (call->text, "  %-24s %8" G_GINT64_FORMAT " %s", group->name, count,
                          member_noun (group, count));
  if (group->dimension > 0)
    {
      rw_json_set_number (entry, "measure", extent->measures[group->dimension]);
      g_string_append_printf (call->text, ", %s %g", rw_group_measure_name (group),
                              extent->measures[group->dimension]);
    }
  g_string_append_c (call->text, '\n');
}

static void
print_groups (RwCall *call, const RwModel *model)
{
  g_autoptr (RwElementary) elementary = rw_elementary_new (model);
  int n_visible = 0, n_elementary = rw_elementary_count (elementary);
  for (int i = 0; i < rw_groups_count (model->groups); i++)
    n_visible += !rw_groups_get (model->groups, i)->hidden;
  g_string_append_printf (call->text, "Groups: %d, which make %d elementary\n", n_visible,
                          n_elementary);
  json_object_set_int_member (call->json, "elementary_groups", n_elementary);

  JsonArray *entries = rw_json_array (call->json, "groups");
  for (int i = 0; i < rw_groups_count (model->groups); i++)
    {
      const RwGroup *group = rw_groups_get (model->groups, i);
      if (group->hidden)
        continue;
      RwExtent extent = rw_group_extent (model->groups, model->extents, i);
      print_group (call, rw_json_add_object (entries), group, &extent);
    }
}

/* Equations come by the thousand, so people get only their count. */
static void
print_conditions (RwCall *call, const RwModel *model)
{
  JsonArray *entries = rw_json_array (call->json, "conditions");
  int n_equations = 0;
  for (int i = 0; i < (int) model->analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (model->analysis, i);
      g_autofree char *text = rw_condition_describe (model->analysis, model->groups, i);
      JsonObject *entry = rw_json_add_object (entries);
      json_object_set_int_member (entry, "id", i + 1);
      rw_json_set_text (entry, "name", rw_condition_name (condition));
      rw_json_set_text (entry, "text", text);
      g_string_append (call->text, i == 0 ? "Conditions:\n" : "");
      if (condition->kind == RW_CONDITION_EQUATION)
        n_equations++;
      else
        g_string_append_printf (call->text, "  %3d  %s\n", i + 1, text);
    }
  if (n_equations > 0)
    g_string_append_printf (call->text, "       Equations: %d\n", n_equations);
}

gboolean
rw_command_info (RwCall *call, GError **error)
{
  g_autoptr (RwModel) model = rw_call_open (call, error);
  if (model == NULL)
    return FALSE;

  rw_json_set_text (call->json, "format", model->source.format);
  print_nodes (call, model->mesh);
  print_cells (call, model->mesh);
  rw_print_quality (call, rw_mesh_quality (model->mesh, rw_model_dimension (model)));
  print_groups (call, model);
  print_conditions (call, model);
  return TRUE;
}
