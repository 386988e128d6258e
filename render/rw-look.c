#include "render/rw-look.h"

int
rw_group_on_top (const RwModel *model, const GArray *swatches, int a, int b)
{
  if (a == RW_NONE || b == RW_NONE)
    return a == RW_NONE ? b : a;
  int rise =
      rw_groups_get (model->groups, b)->dimension - rw_groups_get (model->groups, a)->dimension;
  if (rise != 0)
    return rise > 0 ? a : b;
  gint64 growth =
      g_array_index (swatches, RwSwatch, b).count - g_array_index (swatches, RwSwatch, a).count;
  if (growth != 0)
    return growth > 0 ? a : b;
  /* A CAD part's name and its colour are often groups of the same members. */
  return rw_groups_get (model->groups, a)->colour == 0
                 && rw_groups_get (model->groups, b)->colour != 0
             ? b
             : a;
}

static RwLabelLook
resolve_label (const RwModel *model, const GArray *swatches, const guint8 *hidden, RwLabel label)
{
  RwLabelLook result = { TRUE, RW_NONE };
  int n_members;
  const int *members = rw_label_groups (model->groups, label, &n_members);
  for (int i = 0; i < n_members; i++)
    {
      const RwGroup *group = rw_groups_get (model->groups, members[i]);
      if (hidden[members[i]])
        result.shown &= group->kind != RW_GROUP_CELLS;
      else if (!group->hidden && !g_array_index (swatches, RwSwatch, members[i]).everywhere)
        result.group = rw_group_on_top (model, swatches, result.group, members[i]);
    }
  return result;
}

static int
highlighted_group (const RwGroups *groups, const RwCondition *condition, RwLabel label)
{
  if (rw_label_has (groups, label, condition->group))
    return condition->group;
  return rw_label_has (groups, label, condition->other_group) ? condition->other_group : RW_NONE;
}

RwLabelLook *
rw_look_resolve (const RwLook *look, const RwModel *model, const GArray *swatches)
{
  g_autofree guint8 *hidden = g_new0 (guint8, swatches->len + 1);
  for (guint i = 0; look->hidden_groups != NULL && i < look->hidden_groups->len; i++)
    hidden[g_array_index (look->hidden_groups, int, i)] = TRUE;

  RwLabel n_labels = rw_groups_count_labels (model->groups);
  RwLabelLook *labels = g_new (RwLabelLook, n_labels);
  for (RwLabel label = 0; label < n_labels; label++)
    if (look->isolated_group == RW_NONE)
      labels[label] = resolve_label (model, swatches, hidden, label);
    else if (rw_label_has (model->groups, label, look->isolated_group))
      labels[label] = (RwLabelLook){ TRUE, look->isolated_group };
    else
      labels[label] = (RwLabelLook){ FALSE, RW_NONE };
  for (RwLabel label = 0; look->highlighted != NULL && label < n_labels; label++)
    labels[label].group = highlighted_group (model->groups, look->highlighted, label);
  return labels;
}

gboolean
rw_section_keeps (const RwSection *section, const RwMesh *mesh, RwIndex cell)
{
  if (!section->enabled)
    return TRUE;
  const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
  double height = 0;
  for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
    height += rw_dot (rw_sub (mesh->xyz[nodes[i]], section->point), section->normal);
  return height <= 0;
}

void
rw_look_clear (RwLook *look)
{
  g_clear_pointer (&look->hidden_groups, g_array_unref);
  g_clear_pointer (&look->lip_groups, g_array_unref);
}
