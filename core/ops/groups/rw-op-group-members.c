#include "core/ops/groups/rw-op-group-members.h"

#include "core/ops/groups/rw-anatomy.h"
#include "core/ops/groups/rw-group-edits.h"
#include "core/ops/groups/rw-member-list.h"
#include "core/ops/groups/rw-select.h"

typedef struct
{
  const RwModel *model;
  const RwArgs *args;
  RwSelector *selector;
  RwSort sort; /* RW_N_SORTS until --of or the first flag settles it. */
  RwSelection *members;
} Query;

/* Selects by one flag, in any sort. */
typedef RwSelection *(*Rule) (Query *query, const char *flag, GError **error);

/* Of several groups with one name, that of the query's sort is meant. */
static int
find_one_group (const Query *query, const char *reference, GError **error)
{
  g_autoptr (GArray) groups = rw_groups_resolve (query->model, reference, error);
  if (groups == NULL)
    return RW_NONE;
  RwSort first_sort = rw_group_sort (query->model, rw_index_at (groups, 0));
  gboolean are_alike = TRUE;
  RW_FOREACH_INDEX (groups, group)
    {
      RwSort sort = rw_group_sort (query->model, group);
      if (sort == query->sort)
        return group;
      are_alike &= sort == first_sort;
    }
  if (are_alike)
    return rw_index_at (groups, 0);
  rw_fail (error, RW_ERROR_USAGE, "Several groups are called %s: say which, as in %s:%s", reference,
           rw_sort_name (first_sort), reference);
  return RW_NONE;
}

static RwSelection *
select_group (const Query *query, const char *reference, GError **error)
{
  int group = find_one_group (query, reference, error);
  return group != RW_NONE ? rw_selection_of_group (query->model, group) : NULL;
}

static RwSelection *
by_group (Query *query, const char *flag, GError **error)
{
  return select_group (query, rw_args_text (query->args, flag), error);
}

static RwSelection *
by_anatomy (Query *query, const char *flag, GError **error)
{
  int group = find_one_group (query, rw_args_text (query->args, flag), error);
  if (group == RW_NONE)
    return NULL;
  g_autoptr (RwSelection) members = rw_selection_of_group (query->model, group);
  g_autoptr (RwAnatomy) anatomy = rw_anatomy_new (query->model, members, group);
  if (g_str_equal (flag, "isolated"))
    return g_steal_pointer (&anatomy->isolated);
  return rw_anatomy_take_border (anatomy);
}

static RwSelection *
by_shapes_or_chains (Query *query, const char *flag, GError **error G_GNUC_UNUSED)
{
  gboolean by_shape = g_str_equal (flag, "shape");
  g_autoptr (GArray) points = rw_args_points (query->args, flag);
  RwSelection *all = rw_selection_new (by_shape ? RW_SORT_FACES : RW_SORT_EDGES);
  for (guint i = 0; i < points->len; i++)
    {
      g_autoptr (RwSelection) one = (by_shape ? rw_select_shape : rw_select_chain) (
          query->selector, g_array_index (points, RwVec3, i));
      rw_selection_combine (all, RW_COMBINE_UNITE, one);
    }
  return all;
}

static RwSelection *
by_quality (Query *query, const char *flag, GError **error G_GNUC_UNUSED)
{
  return rw_select_quality (query->selector, -INFINITY, rw_args_number (query->args, flag));
}

static RwSelection *
by_nearness (Query *query, const char *flag, GError **error G_GNUC_UNUSED)
{
  g_autoptr (GArray) points = rw_args_points (query->args, flag);
  RwSelection *all = rw_selection_new (query->sort);
  for (guint i = 0; i < points->len; i++)
    {
      g_autoptr (RwSelection) one =
          rw_select_at (query->selector, query->sort, g_array_index (points, RwVec3, i), 0);
      rw_selection_combine (all, RW_COMBINE_UNITE, one);
    }
  return all;
}

static RwSelection *
by_box (Query *query, const char *flag, GError **error)
{
  g_autoptr (GArray) corners = rw_args_points (query->args, flag);
  if (corners->len != 2)
    {
      rw_fail (error, RW_ERROR_USAGE, "--box needs two corners: --box=0,0,0 --box=10,5,2");
      return NULL;
    }
  RwBox box = rw_box_empty ();
  rw_box_add (&box, g_array_index (corners, RwVec3, 0));
  rw_box_add (&box, g_array_index (corners, RwVec3, 1));
  return rw_select_box (query->selector, query->sort, box);
}

static RwSelection *
by_numbers (Query *query, const char *flag, GError **error)
{
  return rw_member_list_parse (query->model->mesh, query->sort, rw_args_text (query->args, flag),
                               error);
}

static const struct
{
  const char *flag;
  Rule rule;
  gboolean needs_sort;
} rules[] = {
  { "group", by_group, FALSE },
  { "border", by_anatomy, FALSE },
  { "isolated", by_anatomy, FALSE },
  { "shape", by_shapes_or_chains, FALSE },
  { "chain", by_shapes_or_chains, FALSE },
  { "quality", by_quality, FALSE },
  { "at", by_nearness, TRUE },
  { "box", by_box, TRUE },
  { "members", by_numbers, TRUE },
};

/* Takes @operand. FALSE where that is NULL. */
static gboolean
combine (Query *query, RwCombine how, RwSelection *operand)
{
  if (operand == NULL)
    return FALSE;
  if (query->sort == RW_N_SORTS)
    query->sort = operand->sort;
  g_autoptr (RwSelection) converted = rw_select_as (query->selector, operand, query->sort);
  rw_selection_free (operand);
  if (query->members == NULL)
    query->members = g_steal_pointer (&converted);
  else
    rw_selection_combine (query->members, how, converted);
  return TRUE;
}

static gboolean
apply_rules (Query *query, GError **error)
{
  for (gsize i = 0; i < G_N_ELEMENTS (rules); i++)
    {
      if (!rw_args_has (query->args, rules[i].flag))
        continue;
      if (rules[i].needs_sort && query->sort == RW_N_SORTS)
        return rw_fail (error, RW_ERROR_USAGE, "--%s needs --of=" RW_SORT_CHOICES, rules[i].flag);
      if (!combine (query, RW_COMBINE_INTERSECT, rules[i].rule (query, rules[i].flag, error)))
        return FALSE;
    }
  return TRUE;
}

static gboolean
combine_groups (Query *query, const char *flag, RwCombine how, GError **error)
{
  const char *list = rw_args_text (query->args, flag);
  if (list == NULL)
    return TRUE;
  /* A name may have a comma of its own. */
  g_autoptr (GArray) whole = rw_groups_resolve (query->model, list, NULL);
  g_auto (GStrv) references = g_strsplit (list, ",", whole != NULL ? 1 : 0);
  for (char **reference = references; *reference != NULL; reference++)
    if (!combine (query, how, select_group (query, g_strstrip (*reference), error)))
      return FALSE;
  return TRUE;
}

static gboolean
check_start (const Query *query, GError **error)
{
  return query->members != NULL
         || rw_fail (error, RW_ERROR_USAGE,
                     "--make needs members to start from, such as --group, --shape or --box");
}

RwSelection *
rw_op_group_select (const RwModel *model, const RwArgs *args, GError **error)
{
  g_autoptr (RwSelector) selector = rw_selector_new (model);
  Query query = { model, args, selector, rw_sort_named (rw_args_text (args, "of")), NULL };
  if (apply_rules (&query, error) && combine_groups (&query, "unite", RW_COMBINE_UNITE, error)
      && combine_groups (&query, "intersect", RW_COMBINE_INTERSECT, error)
      && check_start (&query, error)
      && combine_groups (&query, "subtract", RW_COMBINE_SUBTRACT, error))
    return query.members;
  rw_selection_free (query.members);
  return NULL;
}
