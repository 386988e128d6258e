#include "render/rw-tint.h"

#include "core/mesh/rw-quality.h"

RwColour
rw_paint_quality (const RwModel *model, RwIndex cell, gconstpointer unused G_GNUC_UNUSED)
{
  return rw_colour_ramp (rw_mesh_cell_quality (model->mesh, cell));
}

/* Shapes belong to faces, so this is left for those that have none, as on a section. */
static RwColour
paint_plain (const RwModel *model G_GNUC_UNUSED, RwIndex cell G_GNUC_UNUSED,
             gconstpointer unused G_GNUC_UNUSED)
{
  return RW_COLOUR_PLAIN;
}

static RwColour
paint_material (const RwModel *model, RwIndex cell, gconstpointer data)
{
  int material = ((const RwTint *) data)->label_materials[model->mesh->cells[cell].label];
  return material != RW_NONE ? rw_colour_of_body (material) : RW_COLOUR_PLAIN;
}

/* Of two sections on an element, the later one counts. */
static void
find_materials (RwTint *tint, const RwModel *model)
{
  const RwAnalysis *analysis = model->analysis;
  RwLabel n_labels = rw_groups_count_labels (model->groups);
  tint->label_materials = g_new (int, n_labels);
  for (RwLabel label = 0; label < n_labels; label++)
    tint->label_materials[label] = RW_NONE;
  for (guint i = 0; i < analysis->conditions->len; i++)
    {
      const RwCondition *section = rw_analysis_condition (analysis, i);
      if (section->kind != RW_CONDITION_SECTION || section->dropped)
        continue;
      for (RwLabel label = 0; label < n_labels; label++)
        if (rw_label_has (model->groups, label, section->group))
          tint->label_materials[label] = section->material;
    }

  tint->title = g_strdup (analysis->materials->len > 0 ? "Materials" : "No materials");
  tint->materials = g_ptr_array_new_with_free_func (g_free);
  for (guint i = 0; i < analysis->materials->len; i++)
    g_ptr_array_add (tint->materials,
                     g_strdup (g_array_index (analysis->materials, RwMaterial, i).name));
}

/* The one component, or the norm of several. NAN where there is no value. */
static double
field_level (const RwField *field, RwIndex item)
{
  const double *values = rw_field_values (field, item);
  double level = values[0];
  for (int i = 1; i < field->n_components; i++)
    level = hypot (level, values[i]);
  return level;
}

static RwColour
paint_field (const RwModel *model, RwIndex item, gconstpointer data)
{
  const RwTint *tint = data;
  /* Undoing a merge takes away the fields that it brought. */
  if (tint->field >= (int) model->fields->len)
    return RW_COLOUR_PLAIN;
  double level = field_level (g_ptr_array_index (model->fields, tint->field), item);
  if (!isfinite (level))
    return RW_COLOUR_PLAIN;
  return rw_colour_ramp (tint->high > tint->low ? (level - tint->low) / (tint->high - tint->low)
                                                : 0.5);
}

static void
widen_range (RwTint *tint, double level)
{
  if (!isfinite (level))
    return;
  tint->low = fmin (tint->low, level);
  tint->high = fmax (tint->high, level);
}

static void
find_range (RwTint *tint, const RwMesh *mesh, const RwField *field)
{
  tint->title = g_strconcat (field->name, field->n_components > 1 ? ", norm" : "", NULL);
  tint->low = tint->high = NAN;
  if (field->on_nodes)
    {
      RW_FOREACH_NODE (mesh, node)
        widen_range (tint, field_level (field, node));
      return;
    }
  RW_FOREACH_CELL (mesh, cell)
    widen_range (tint, field_level (field, cell));
}

RwTint *
rw_tint_new (const RwModel *model, RwLook *look)
{
  if (look->tint <= RW_TINT_GROUPS || look->tint >= RW_TINT_FIELD + (int) model->fields->len)
    return NULL;
  RwTint *tint = g_new0 (RwTint, 1);
  look->paint_data = tint;
  if (look->tint == RW_TINT_MATERIALS)
    {
      find_materials (tint, model);
      look->paint_cell = paint_material;
      return tint;
    }
  if (look->tint == RW_TINT_SHAPES)
    {
      tint->title = g_strdup ("Shapes");
      tint->shapes =
          look->shapes != NULL ? rw_shape_map_ref (look->shapes) : rw_shape_map_new (model);
      look->shapes = tint->shapes;
      look->paint_cell = paint_plain;
      return tint;
    }
  tint->field = look->tint - RW_TINT_FIELD;
  const RwField *field = g_ptr_array_index (model->fields, tint->field);
  find_range (tint, model->mesh, field);
  *(field->on_nodes ? &look->paint_node : &look->paint_cell) = paint_field;
  return tint;
}

void
rw_tint_free (RwTint *tint)
{
  g_free (tint->title);
  g_clear_pointer (&tint->materials, g_ptr_array_unref);
  g_clear_pointer (&tint->shapes, rw_shape_map_unref);
  g_free (tint->label_materials);
  g_free (tint);
}
