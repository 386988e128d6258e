#include "core/model/rw-analysis.h"

static void
clear_material (gpointer material)
{
  g_free (((RwMaterial *) material)->name);
}
static void
clear_step (gpointer step)
{
  g_free (((RwStep *) step)->name);
}

static void
clear_condition (gpointer data)
{
  RwCondition *condition = data;
  g_free (condition->name);
  g_free (condition->place);
  g_clear_pointer (&condition->entries, g_array_unref);
}

static GArray *
owning_array (guint item_size, GDestroyNotify clear)
{
  GArray *array = g_array_new (FALSE, FALSE, item_size);
  g_array_set_clear_func (array, clear);
  return array;
}

RwAnalysis *
rw_analysis_new (void)
{
  RwAnalysis *analysis = g_atomic_rc_box_new (RwAnalysis);
  analysis->materials = owning_array (sizeof (RwMaterial), clear_material);
  analysis->steps = owning_array (sizeof (RwStep), clear_step);
  analysis->conditions = owning_array (sizeof (RwCondition), clear_condition);
  return analysis;
}

RwAnalysis *
rw_analysis_copy (const RwAnalysis *analysis)
{
  RwAnalysis *copy = rw_analysis_new ();
  for (guint i = 0; i < analysis->materials->len; i++)
    {
      RwMaterial material = g_array_index (analysis->materials, RwMaterial, i);
      material.name = g_strdup (material.name);
      g_array_append_val (copy->materials, material);
    }
  for (guint i = 0; i < analysis->steps->len; i++)
    {
      RwStep step = g_array_index (analysis->steps, RwStep, i);
      step.name = g_strdup (step.name);
      g_array_append_val (copy->steps, step);
    }
  for (guint i = 0; i < analysis->conditions->len; i++)
    rw_analysis_add_copy (copy, rw_analysis_condition (analysis, i));
  return copy;
}

RwAnalysis *
rw_analysis_ref (RwAnalysis *analysis)
{
  return g_atomic_rc_box_acquire (analysis);
}

static void
clear_analysis (gpointer data)
{
  RwAnalysis *analysis = data;
  g_array_unref (analysis->materials);
  g_array_unref (analysis->steps);
  g_array_unref (analysis->conditions);
}

void
rw_analysis_unref (RwAnalysis *analysis)
{
  g_atomic_rc_box_release_full (analysis, clear_analysis);
}

RwMaterial *
rw_analysis_add_material (RwAnalysis *analysis, const char *name)
{
  RwMaterial material = { g_strdup (name), NAN, NAN, NAN, NAN, NAN, NAN, RW_NONE, NULL, NULL };
  g_array_append_val (analysis->materials, material);
  return &g_array_index (analysis->materials, RwMaterial, analysis->materials->len - 1);
}

RwStep *
rw_analysis_add_step (RwAnalysis *analysis, const char *name, RwStepKind kind)
{
  RwStep step = { g_strdup (name), kind, RW_NONE };
  g_array_append_val (analysis->steps, step);
  return &g_array_index (analysis->steps, RwStep, analysis->steps->len - 1);
}

RwCondition *
rw_analysis_add_condition (RwAnalysis *analysis, RwConditionKind kind, const char *name, int group)
{
  RwCondition condition = { .kind = kind,
                            .name = g_strdup (name),
                            .step = RW_NONE,
                            .group = group,
                            .other_group = RW_NONE,
                            .material = RW_NONE,
                            .source = RW_NONE };
  g_array_append_val (analysis->conditions, condition);
  return &g_array_index (analysis->conditions, RwCondition, analysis->conditions->len - 1);
}

RwCondition *
rw_analysis_add_copy (RwAnalysis *analysis, const RwCondition *condition)
{
  RwCondition copy = *condition;
  copy.name = g_strdup (copy.name);
  copy.place = g_strdup (copy.place);
  if (copy.entries != NULL)
    g_array_ref (copy.entries);
  g_array_append_val (analysis->conditions, copy);
  return rw_analysis_condition (analysis, analysis->conditions->len - 1);
}

void
rw_condition_take_entries (RwCondition *condition, GArray *entries)
{
  g_clear_pointer (&condition->entries, g_array_unref);
  condition->entries = entries;
  condition->changed = TRUE;
}

RwVec3
rw_freedoms_axis (guint freedoms)
{
  guint moves = freedoms & RW_FREEDOMS_MOVE;
  return rw_vec3 (moves == RW_FREEDOM_X, moves == RW_FREEDOM_Y, moves == RW_FREEDOM_Z);
}
