#include "render/rw-elementary-look.h"

#include "core/ops/groups/rw-elementary.h"

static RwGroup
describe_part (const RwElementary *elementary, RwLabel part)
{
  const RwExtent *extent = &elementary->extents[part];
  int n_members, dimension = 3;
  const int *members = rw_label_groups (elementary->parts, part, &n_members);
  while (dimension > 0 && extent->n_cells[dimension] == 0)
    dimension--;
  return (RwGroup){ .kind = rw_groups_get (elementary->groups, members[0])->kind,
                    .dimension = dimension };
}

RwGroups *
rw_look_by_elementary (const RwModel *model, GArray *swatches, RwLabelLook *labels)
{
  g_autoptr (RwElementary) elementary = rw_elementary_new (model);
  RwGroups *groups = rw_groups_copy (model->groups);
  int first = rw_groups_count (groups), n_bodies = 0, n_markings = 0;
  int top_dimension = rw_model_dimension (model);
  gint64 n_nodes = 0;
  RW_FOREACH_NODE (model->mesh, node)
    n_nodes++;

  for (RwLabel part = 1; part <= (RwLabel) rw_elementary_count (elementary); part++)
    {
      RwGroup about = describe_part (elementary, part);
      g_autofree char *name = rw_elementary_dup_name (elementary, part);
      rw_groups_get (groups, rw_groups_add (groups, name, about.kind, about.dimension))->hidden =
          TRUE;
      RwSwatch swatch = { RW_COLOUR_PLAIN,
                          rw_extent_count_members (&elementary->extents[part], &about), FALSE };
      swatch.everywhere = about.kind == RW_GROUP_NODES && 2 * swatch.count > n_nodes;
      if (!swatch.everywhere)
        swatch.colour = about.kind == RW_GROUP_CELLS && about.dimension == top_dimension
                            ? rw_colour_of_body (n_bodies++)
                            : rw_colour_of_marking (n_markings++);
      g_array_append_val (swatches, swatch);
    }

  for (RwLabel label = 0; label < model->extents->len; label++)
    {
      int group = first + (int) elementary->part_of[label] - 1;
      gboolean has_colour = group >= first && labels[label].shown
                            && !g_array_index (swatches, RwSwatch, group).everywhere;
      labels[label].group = has_colour ? group : RW_NONE;
    }
  return groups;
}
