#include "app/rw-commands.h"
#include "core/io/rw-colour-notes.h"
#include "core/ops/groups/rw-anatomy.h"
#include "core/ops/groups/rw-elementary.h"
#include "core/ops/groups/rw-extent-words.h"
#include "core/ops/groups/rw-group-edits.h"

static const RwParam params[] = {
  { .name = "group",
    .help = "Only this group, and the elementary groups that it is made of",
    .type = RW_PARAM_GROUP },
  { NULL },
};

const RwOperator rw_groups_flags = { .name = "groups", .params = params };

static void
print_extent (RwCall *call, JsonObject *entry, const char *name, RwExtent extent)
{
  JsonObject *figures = json_object_new ();
  json_object_set_int_member (figures, "nodes", extent.n_nodes);
  json_object_set_int_member (figures, "cells",
                              extent.n_cells[0] + extent.n_cells[1] + extent.n_cells[2]
                                  + extent.n_cells[3]);
  for (int dimension = 1; dimension < 4; dimension++)
    rw_json_set_number (figures, rw_measure_name (dimension), extent.measures[dimension]);
  json_object_set_object_member (entry, name, figures);

  g_autofree char *words = rw_extent_describe (&extent);
  g_string_append_printf (call->text, "    %-9s %s\n", name, words);
}

static void
print_group (RwCall *call, JsonObject *entry, const RwModel *model, int index)
{
  const RwGroup *group = rw_groups_get (model->groups, index);
  g_autoptr (RwSelection) members = rw_selection_of_group (model, index);
  g_autoptr (RwAnatomy) anatomy = rw_anatomy_new (model, members, index);
  g_autofree char *colour = group->colour != 0 ? rw_group_colour_format (group->colour) : NULL;
  rw_json_set_text (entry, "name", group->name);
  rw_json_set_text (entry, "sort", rw_sort_name (members->sort));
  if (colour != NULL)
    rw_json_set_text (entry, "colour", colour);
  g_string_append_printf (call->text, "  %s, of %s%s%s\n", group->name,
                          rw_sort_name (members->sort), colour != NULL ? ", coloured " : "",
                          colour != NULL ? colour : "");
  print_extent (call, entry, "members", rw_group_extent (model->groups, model->extents, index));
  print_extent (call, entry, "border", rw_anatomy_border_extent (anatomy, model->mesh));
  print_extent (call, entry, "isolated", rw_selection_extent (model->mesh, anatomy->isolated));
}

static void
print_part (RwCall *call, JsonObject *entry, const RwElementary *elementary, RwLabel part)
{
  int n_members;
  const int *members = rw_label_groups (elementary->parts, part, &n_members);
  for (int i = 0; i < n_members; i++)
    rw_json_add_text (rw_json_array (entry, "groups"),
                      rw_groups_get (elementary->groups, members[i])->name);
  g_autofree char *name = rw_elementary_dup_name (elementary, part);
  g_string_append_printf (call->text, "  %s\n", name);
  print_extent (call, entry, "members", elementary->extents[part]);
}

static void
print_elementary (RwCall *call, const RwModel *model, const GArray *groups)
{
  g_autoptr (RwElementary) elementary = rw_elementary_new (model);
  JsonArray *entries = rw_json_array (call->json, "elementary");
  g_string_append (call->text, "Elementary groups:\n");
  for (RwLabel part = 1; part <= (RwLabel) rw_elementary_count (elementary); part++)
    {
      gboolean is_wanted = FALSE;
      RW_FOREACH_INDEX (groups, group)
        is_wanted = is_wanted || rw_label_has (elementary->parts, part, group);
      if (is_wanted)
        print_part (call, rw_json_add_object (entries), elementary, part);
    }
}

gboolean
rw_command_groups (RwCall *call, GError **error)
{
  g_autoptr (RwModel) model = rw_call_open (call, error);
  if (model == NULL)
    return FALSE;
  const char *name = rw_args_text (call->args, "group");
  g_autoptr (GArray) groups = name != NULL ? rw_groups_resolve (model, name, error)
                                           : rw_groups_list_visible (model->groups);
  if (groups == NULL)
    return FALSE;

  JsonArray *entries = rw_json_array (call->json, "groups");
  g_string_append (call->text, "Groups:\n");
  RW_FOREACH_INDEX (groups, group)
    print_group (call, rw_json_add_object (entries), model, group);
  print_elementary (call, model, groups);
  return TRUE;
}
