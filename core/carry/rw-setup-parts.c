#include "core/carry/rw-setup-parts.h"

#include "core/carry/rw-carry.h"

RwEdit *
rw_setup_begin (const RwModel *model)
{
  RwEdit *edit = rw_edit_new (model);
  rw_analysis_unref (edit->analysis);
  edit->analysis = rw_analysis_copy (model->analysis);
  return edit;
}

static gboolean
is_body (const RwMesh *mesh, RwIndex cell, int dimension)
{
  return !rw_mesh_is_mark (mesh, cell) && rw_mesh_cell_shape (mesh, cell)->dimension == dimension;
}

static int
find_body_group (const RwModel *model, int dimension)
{
  gint64 n_elements = 0;
  RW_FOREACH_CELL (model->mesh, cell)
    n_elements += is_body (model->mesh, cell, dimension);
  for (int index = 0; index < rw_groups_count (model->groups); index++)
    {
      const RwGroup *group = rw_groups_get (model->groups, index);
      RwExtent extent = rw_group_extent (model->groups, model->extents, index);
      if (group->kind == RW_GROUP_CELLS && !group->hidden && extent.n_cells[dimension] == n_elements
          && rw_extent_count_members (&extent, group) == n_elements)
        return index;
    }
  return RW_NONE;
}

static int
add_body_group (RwEdit *edit, const RwMesh *mesh, int dimension)
{
  g_autofree char *name = rw_groups_dup_free_name (edit->groups, "BODY");
  int group = rw_groups_add (edit->groups, name, RW_GROUP_CELLS, dimension);
  RW_FOREACH_CELL (mesh, cell)
    if (is_body (mesh, cell, dimension))
      {
        RwLabel label = mesh->cells[cell].label;
        RwRelabel relabel = { cell, label, rw_label_with (edit->groups, label, group) };
        g_array_append_val (edit->cell_relabels, relabel);
      }
  return group;
}

gboolean
rw_setup_resolve_group (RwEdit *edit, const RwModel *model, int *group, GError **error)
{
  int dimension = rw_model_dimension (model);
  if (*group == RW_NONE)
    {
      if (dimension < 2)
        return rw_fail (error, RW_ERROR_USAGE, "The model has no solids or shells");
      *group = find_body_group (model, dimension);
      if (*group == RW_NONE)
        *group = add_body_group (edit, model->mesh, dimension);
      return TRUE;
    }
  if (*group < 0 || *group >= rw_groups_count (model->groups))
    return rw_fail (error, RW_ERROR_USAGE, "There is no such group");
  RwExtent extent = rw_group_extent (model->groups, model->extents, *group);
  const RwGroup *found = rw_groups_get (model->groups, *group);
  return rw_extent_count_members (&extent, found) > 0
         || rw_fail (error, RW_ERROR_USAGE, "The group %s is empty", found->name);
}

static void
remove_unused_material (RwAnalysis *analysis, int material)
{
  for (guint i = 0; i < analysis->conditions->len; i++)
    if (rw_analysis_condition (analysis, i)->material == material
        && !rw_analysis_condition (analysis, i)->dropped)
      return;
  g_array_remove_index (analysis->materials, material);
  for (guint i = 0; i < analysis->conditions->len; i++)
    {
      int *own = &rw_analysis_condition (analysis, i)->material;
      *own = *own == material ? RW_NONE : *own - (*own > material);
    }
}

void
rw_setup_drop (RwAnalysis *analysis, guint index)
{
  RwCondition *condition = rw_analysis_condition (analysis, index);
  condition->dropped = condition->changed = TRUE;
  if (condition->material != RW_NONE
      && g_array_index (analysis->materials, RwMaterial, condition->material).source == RW_NONE)
    remove_unused_material (analysis, condition->material);
}

RwEdit *
rw_setup_remove (const RwModel *model, int condition, GError **error)
{
  if (condition < 0 || (guint) condition >= model->analysis->conditions->len
      || rw_analysis_condition (model->analysis, condition)->dropped)
    {
      rw_fail (error, RW_ERROR_USAGE, "There is no condition %d", condition + 1);
      return NULL;
    }
  g_autoptr (RwEdit) edit = rw_setup_begin (model);
  rw_setup_drop (edit->analysis, condition);
  return rw_carry (edit, model, FALSE, error) ? g_steal_pointer (&edit) : NULL;
}
