#include "core/ops/groups/rw-op-group.h"

#include "core/io/rw-colour-notes.h"
#include "core/ops/groups/rw-group-edits.h"
#include "core/ops/groups/rw-op-group-members.h"

#define PARAM(flag, kind, text)                                                                    \
  {                                                                                                \
    .name = (flag), .title = (flag), .type = (kind), .help = (text)                                \
  }

static const RwParam params[] = {
  PARAM ("make", RW_PARAM_TEXT, "Make a group of this name, from the flags down to --subtract"),
  { .name = "of",
    .title = "of",
    .help = "What the new group holds, if not what selects it",
    .type = RW_PARAM_CHOICE,
    .choices = RW_SORT_CHOICES },
  PARAM ("group", RW_PARAM_GROUP, "The group to start from or to change; nodes:NAME picks a sort"),
  PARAM ("border", RW_PARAM_GROUP, "Select this group's border"),
  PARAM ("isolated", RW_PARAM_GROUP, "Select this group's isolated members"),
  PARAM ("at", RW_PARAM_POINTS, "Select the one that is nearest"),
  PARAM ("box", RW_PARAM_POINTS, "Select inside the box of two corners"),
  PARAM ("shape", RW_PARAM_POINTS, "Select the nearest recognised face"),
  PARAM ("chain", RW_PARAM_POINTS, "Select the nearest chain of sharp edges"),
  PARAM ("quality", RW_PARAM_NUMBER, "Select the elements whose Q is below this"),
  PARAM ("members", RW_PARAM_TEXT, "Select by number: 4,9; edges and faces by their nodes: 4-9-12"),
  PARAM ("unite", RW_PARAM_GROUP, "Add the members of these groups: A,B"),
  PARAM ("intersect", RW_PARAM_GROUP, "Then keep only what is in each of these"),
  PARAM ("subtract", RW_PARAM_GROUP, "Then take out what is in any of these"),
  PARAM ("colour", RW_PARAM_TEXT, "Give the group a colour, as in ff8800, or auto"),
  PARAM ("rename", RW_PARAM_TEXT, "Give the group this name, in its loads and cards too"),
  PARAM ("delete", RW_PARAM_FLAG, "Delete the group, but not its elements and nodes"),
  { NULL },
};

/* @allowed ends with NULL. */
static gboolean
check_flags (const RwArgs *args, const char *const *allowed, const char *action, GError **error)
{
  for (const RwParam *param = params; param->name != NULL; param++)
    if (rw_args_has (args, param->name) && !g_strv_contains (allowed, param->name))
      return rw_fail (error, RW_ERROR_USAGE, "--%s %s", param->name, action);
  return TRUE;
}

static gboolean
recolour (RwEdit *edit, const RwArgs *args, int group, GError **error)
{
  const char *text = rw_args_text (args, "colour");
  return text == NULL || rw_group_colour_parse (text, &rw_groups_get (edit->groups, group)->colour)
         || rw_fail (error, RW_ERROR_USAGE,
                     "--colour must be six hexadecimal digits, as in ff8800, or auto, not \"%s\"",
                     text);
}

static gboolean
make (RwEdit *edit, const RwModel *model, const RwArgs *args, GError **error)
{
  if (rw_args_has (args, "rename") || rw_args_flag (args, "delete"))
    return rw_fail (error, RW_ERROR_USAGE, "--make goes with neither --rename nor --delete");
  g_autoptr (RwSelection) members = rw_op_group_select (model, args, error);
  if (members == NULL)
    return FALSE;
  g_autofree char *name = g_strstrip (g_strdup (rw_args_text (args, "make")));
  if (rw_selection_count (members) == 0)
    return rw_fail (error, RW_ERROR_MISSED, "%s would be empty: no %s are selected", name,
                    rw_sort_name (members->sort));
  return recolour (edit, args, rw_edit_make_group (edit, model, name, members), error);
}

static gboolean
change (RwEdit *edit, const RwModel *model, const RwArgs *args, GError **error)
{
  if (!check_flags (args, (const char *[]){ "group", "colour", "rename", "delete", NULL },
                    "needs --make=NAME, for the new group", error))
    return FALSE;
  gboolean deletes = rw_args_flag (args, "delete");
  if (!rw_args_has (args, "group")
      || deletes == (rw_args_has (args, "colour") || rw_args_has (args, "rename")))
    return rw_fail (error, RW_ERROR_USAGE,
                    "group needs --make, or --group with either --delete or --rename and --colour");
  g_autoptr (GArray) groups = rw_groups_resolve (model, rw_args_text (args, "group"), error);
  if (groups == NULL)
    return FALSE;
  if (deletes)
    return rw_edit_delete_groups (edit, model, groups, error);

  RW_FOREACH_INDEX (groups, group)
    if (!recolour (edit, args, group, error))
      return FALSE;
  g_autofree char *name = g_strdup (rw_args_text (args, "rename"));
  return name == NULL || rw_edit_rename_groups (edit, groups, g_strstrip (name), error);
}

static RwEdit *
plan (const RwModel *model, const RwArgs *args, const RwTask *task G_GNUC_UNUSED, GError **error)
{
  g_autoptr (RwEdit) edit = rw_edit_new (model);
  gboolean done = (rw_args_has (args, "make") ? make : change) (edit, model, args, error);
  return done ? g_steal_pointer (&edit) : NULL;
}

const RwOperator rw_operator_group = {
  .name = "group",
  .title = "Group",
  .summary = "Make, combine, rename, recolour or delete a group",
  .params = params,
  .plan = plan,
};
