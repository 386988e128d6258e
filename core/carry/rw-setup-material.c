#include "core/carry/rw-carry.h"
#include "core/carry/rw-setup-parts.h"

#include <string.h>

/* An open range. NAN passes: the property is not given. */
static gboolean
check_range (const char *what, double value, double low, double high, GError **error)
{
  if (isnan (value) || (value > low && value < high))
    return TRUE;
  if (isfinite (high))
    return rw_fail (error, RW_ERROR_USAGE, "%s must be above %g and below %g, not %g", what, low,
                    high, value);
  return rw_fail (error, RW_ERROR_USAGE, "%s must be %s, not %g", what,
                  low == 0 ? "positive and finite" : "finite", value);
}

static gboolean
check_material (const RwMaterial *material, GError **error)
{
  if (isnan (material->young) != isnan (material->poisson))
    return rw_fail (error, RW_ERROR_USAGE, "Young's modulus and Poisson's ratio go together");
  if (isnan (material->young) && isnan (material->conductivity))
    return rw_fail (error, RW_ERROR_USAGE,
                    "A new material needs a Young's modulus or a conductivity");
  return check_range ("Young's modulus", material->young, 0, INFINITY, error)
         && check_range ("Poisson's ratio", material->poisson, -1, 0.5, error)
         && check_range ("The density", material->density, 0, INFINITY, error)
         && check_range ("The expansion", material->expansion, -INFINITY, INFINITY, error)
         && check_range ("The conductivity", material->conductivity, 0, INFINITY, error)
         && check_range ("The specific heat", material->specific_heat, 0, INFINITY, error);
}

static gboolean
agrees (double given, double known)
{
  return isnan (given) || given == known;
}

/* One of the same name is used again, unless other values are given for it. */
static int
find_or_add_material (RwAnalysis *analysis, const RwMaterial *given, GError **error)
{
  for (guint i = 0; i < analysis->materials->len; i++)
    {
      const RwMaterial *known = &g_array_index (analysis->materials, RwMaterial, i);
      if (g_ascii_strcasecmp (known->name, given->name) != 0)
        continue;
      if (agrees (given->young, known->young) && agrees (given->poisson, known->poisson)
          && agrees (given->density, known->density) && agrees (given->expansion, known->expansion)
          && agrees (given->conductivity, known->conductivity)
          && agrees (given->specific_heat, known->specific_heat))
        return (int) i;
      rw_fail (error, RW_ERROR_USAGE, "There is already a material %s, with other values",
               known->name);
      return RW_NONE;
    }
  if (!check_material (given, error))
    return RW_NONE;
  RwMaterial material = *given;
  material.name = g_strdup (given->name);
  material.source = RW_NONE;
  return (int) g_array_append_val (analysis->materials, material)->len - 1;
}

static gboolean
check_elements (const RwGroup *group, const RwModel *model, double thickness, GError **error)
{
  if (group->kind != RW_GROUP_CELLS || group->dimension < 2)
    return rw_fail (error, RW_ERROR_USAGE,
                    "A material goes on solids or shells, and %s holds neither", group->name);
  if (group->dimension == 3)
    return isnan (thickness) || thickness == 0
           || rw_fail (error, RW_ERROR_USAGE, "%s holds solids, which take no thickness",
                       group->name);
  if (isnan (thickness))
    return rw_fail (error, RW_ERROR_USAGE, "%s holds %s, which need a thickness", group->name,
                    rw_model_dimension (model) == 3 ? "faces or shells" : "shells");
  return check_range ("The thickness", thickness, 0, INFINITY, error);
}

/* Sections that lie within @group give way. An element cannot have two. */
static gboolean
clear_sections (RwEdit *edit, int group, GError **error)
{
  for (guint i = 0; i < edit->analysis->conditions->len; i++)
    {
      const RwCondition *section = rw_analysis_condition (edit->analysis, i);
      if (section->kind != RW_CONDITION_SECTION || section->dropped)
        continue;
      gboolean inside = FALSE, outside = FALSE;
      for (RwLabel label = 1; label < edit->extents->len; label++)
        if (rw_label_has (edit->groups, label, section->group)
            && rw_extent_count_members (&g_array_index (edit->extents, RwExtent, label),
                                        rw_groups_get (edit->groups, group))
                   > 0)
          *(rw_label_has (edit->groups, label, group) ? &inside : &outside) = TRUE;
      if (inside && outside)
        return rw_fail (error, RW_ERROR_USAGE,
                        "%s has only part of %s, which has a section already; remove that first",
                        rw_groups_get (edit->groups, group)->name,
                        rw_groups_get (edit->groups, section->group)->name);
      if (inside)
        rw_setup_drop (edit->analysis, i);
    }
  return TRUE;
}

RwEdit *
rw_setup_material (const RwModel *model, int group, const RwMaterial *material, double thickness,
                   GError **error)
{
  if (material->name == NULL || material->name[strspn (material->name, " ")] == '\0')
    {
      rw_fail (error, RW_ERROR_USAGE, "A material needs a name");
      return NULL;
    }
  g_autoptr (RwEdit) edit = rw_setup_begin (model);
  if (!rw_setup_resolve_group (edit, model, &group, error)
      || !check_elements (rw_groups_get (edit->groups, group), model, thickness, error))
    return NULL;
  rw_edit_seal (edit, model);
  int index = clear_sections (edit, group, error)
                  ? find_or_add_material (edit->analysis, material, error)
                  : RW_NONE;
  if (index == RW_NONE)
    return NULL;

  const RwGroup *elements = rw_groups_get (edit->groups, group);
  g_autofree char *name = g_strdup_printf ("Section on %s", elements->name);
  RwCondition *section =
      rw_analysis_add_condition (edit->analysis, RW_CONDITION_SECTION, name, group);
  section->material = index;
  section->n_values = elements->dimension == 2;
  section->values[0] = elements->dimension == 2 ? thickness : 0;
  section->changed = TRUE;
  return rw_carry (edit, model, FALSE, error) ? g_steal_pointer (&edit) : NULL;
}
