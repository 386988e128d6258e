#include "core/project/rw-numbering.h"

static gboolean
meshes_agree (const RwMesh *a, const RwMesh *b)
{
  if (a->n_nodes != b->n_nodes || a->n_cells != b->n_cells)
    return FALSE;
  for (RwIndex i = 0; i < a->n_nodes; i++)
    if (a->nodes[i].number != b->nodes[i].number || a->nodes[i].label != b->nodes[i].label)
      return FALSE;
  for (RwIndex i = 0; i < a->n_cells; i++)
    {
      const RwCell *one = &a->cells[i], *other = &b->cells[i];
      if (one->number != other->number || one->label != other->label || one->kind != other->kind
          || one->n_nodes != other->n_nodes)
        return FALSE;
      for (int j = 0; j < one->n_nodes; j++)
        if (rw_mesh_cell_nodes (a, i)[j] != rw_mesh_cell_nodes (b, i)[j])
          return FALSE;
    }
  return TRUE;
}

static gboolean
groups_agree (const RwGroups *a, const RwGroups *b)
{
  if (rw_groups_count (a) != rw_groups_count (b)
      || rw_groups_count_labels (a) != rw_groups_count_labels (b))
    return FALSE;
  for (int i = 0; i < rw_groups_count (a); i++)
    {
      const RwGroup *one = rw_groups_get (a, i), *other = rw_groups_get (b, i);
      if (one->kind != other->kind || one->hidden != other->hidden
          || (!one->hidden && !g_str_equal (one->name, other->name)))
        return FALSE;
    }
  for (RwLabel label = 1; label < rw_groups_count_labels (a); label++)
    {
      int n_one, n_other;
      const int *one = rw_label_groups (a, label, &n_one),
                *other = rw_label_groups (b, label, &n_other);
      if (n_one != n_other || memcmp (one, other, n_one * sizeof *one) != 0)
        return FALSE;
    }
  return TRUE;
}

static gboolean
analyses_agree (const RwAnalysis *a, const RwAnalysis *b)
{
  if (a->materials->len != b->materials->len || a->steps->len != b->steps->len
      || a->conditions->len != b->conditions->len)
    return FALSE;
  for (guint i = 0; i < a->materials->len; i++)
    if (g_array_index (a->materials, RwMaterial, i).source
        != g_array_index (b->materials, RwMaterial, i).source)
      return FALSE;
  for (guint i = 0; i < a->steps->len; i++)
    if (g_array_index (a->steps, RwStep, i).source != g_array_index (b->steps, RwStep, i).source)
      return FALSE;
  for (guint i = 0; i < a->conditions->len; i++)
    {
      const RwCondition *one = rw_analysis_condition (a, i), *other = rw_analysis_condition (b, i);
      if (one->kind != other->kind || one->source != other->source || one->group != other->group
          || one->step != other->step || one->freedoms != other->freedoms)
        return FALSE;
    }
  return TRUE;
}

gboolean
rw_models_are_numbered_alike (const RwModel *a, const RwModel *b)
{
  return meshes_agree (a->mesh, b->mesh) && groups_agree (a->groups, b->groups)
         && analyses_agree (a->analysis, b->analysis);
}
