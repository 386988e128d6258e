/* The second model's materials, steps and conditions, in terms of the joint model. */

#include "core/carry/rw-describe.h"
#include "core/io/rw-format.h"
#include "core/ops/merge/rw-joint.h"

static gboolean
agree (double a, double b)
{
  return a == b || (isnan (a) && isnan (b));
}

/* With the cards that its file has for it, where the format can pass them on. */
static RwMaterial
whole_material (const RwModel *model, int index)
{
  RwMaterial material = g_array_index (model->analysis->materials, RwMaterial, index);
  const RwFormat *format = rw_format_named (model->source.format);
  if (material.source != RW_NONE && format != NULL && format->dup_material_cards != NULL)
    {
      g_autofree char *cards = format->dup_material_cards (model, &material);
      material.format = g_intern_string (format->name);
      material.cards = g_intern_string (cards);
    }
  return material;
}

/* Field by field, whatever the blanks, the letter case and the spelling of numbers. */
static gboolean
are_same_cards (const char *a, const char *b)
{
  if (a == NULL || b == NULL)
    return a == b;
  g_auto (GStrv) firsts = g_strsplit_set (a, ",\n", 0), seconds = g_strsplit_set (b, ",\n", 0);
  gboolean same = g_strv_length (firsts) == g_strv_length (seconds);
  for (guint i = 0; same && firsts[i] != NULL; i++)
    {
      double x, y;
      same = g_ascii_strcasecmp (g_strstrip (firsts[i]), g_strstrip (seconds[i])) == 0
             || (rw_span_to_double (rw_span (firsts[i]), &x)
                 && rw_span_to_double (rw_span (seconds[i]), &y) && x == y);
    }
  return same;
}

static gboolean
is_same_material (const RwMaterial *a, const RwMaterial *b)
{
  return are_same_cards (a->cards, b->cards) && agree (a->young, b->young)
         && agree (a->poisson, b->poisson) && agree (a->density, b->density)
         && agree (a->expansion, b->expansion) && agree (a->conductivity, b->conductivity)
         && agree (a->specific_heat, b->specific_heat);
}

static int
find_material (const RwAnalysis *analysis, const char *name)
{
  for (guint i = 0; i < analysis->materials->len; i++)
    if (g_ascii_strcasecmp (g_array_index (analysis->materials, RwMaterial, i).name, name) == 0)
      return (int) i;
  return RW_NONE;
}

static int
add_material (RwJoint *joint, RwMaterial material)
{
  GArray *materials = joint->analysis->materials;
  const char *name = material.name;
  int known = find_material (joint->first->analysis, name);
  RwMaterial first = known != RW_NONE ? whole_material (joint->first, known) : material;
  if (known != RW_NONE && is_same_material (&material, &first))
    {
      rw_joint_note (joint, "Both parts have the same material %s; they share the first's", name);
      return known;
    }
  material.name = g_strdup (name);
  material.source = RW_NONE;
  for (int n = 2; find_material (joint->analysis, material.name) != RW_NONE
                  || (n > 2 && find_material (joint->second->analysis, material.name) != RW_NONE);
       n++)
    {
      g_free (material.name);
      material.name = g_strdup_printf ("%s_%d", name, n);
    }
  if (known != RW_NONE)
    rw_joint_note (joint, "The second part's material %s differs from the first's, and is now %s",
                   name, material.name);
  return (int) g_array_append_val (materials, material)->len - 1;
}

/* Steps are paired in their order, as long as they are of one kind. The rest follow the first's. */
static int *
add_steps (RwJoint *joint)
{
  const GArray *firsts = joint->first->analysis->steps, *seconds = joint->second->analysis->steps;
  int *places = g_new (int, seconds->len + 1);
  guint n_paired = 0;
  for (guint i = 0; i < seconds->len; i++)
    {
      const RwStep *step = &g_array_index (seconds, RwStep, i);
      n_paired +=
          n_paired == i && i < firsts->len && g_array_index (firsts, RwStep, i).kind == step->kind;
      places[i] = (int) (i < n_paired ? i : joint->analysis->steps->len);
      if (i >= n_paired)
        rw_analysis_add_step (joint->analysis, step->name, step->kind);
    }
  if (n_paired > 0)
    rw_joint_note (joint,
                   "Steps of the second part that act together with the first's of the same "
                   "number: %u",
                   n_paired);
  if (firsts->len > 0 && n_paired < seconds->len)
    rw_joint_note (joint, "Steps of the second part that follow the first's last: %u",
                   seconds->len - n_paired);
  return places;
}

static void
add_condition (RwJoint *joint, const RwCondition *old, const int *materials, const int *steps)
{
  RwCondition *condition = rw_analysis_add_copy (joint->analysis, old);
  GArray *entries = old->entries != NULL ? g_array_copy (old->entries) : NULL;
  for (guint i = 0; entries != NULL && i < entries->len; i++)
    g_array_index (entries, RwEntry, i).item +=
        old->entries_on_nodes ? joint->first_node : joint->first_cell;
  rw_condition_take_entries (condition, entries);
  condition->source = RW_NONE;
  condition->group += joint->first_group;
  condition->other_group += old->other_group != RW_NONE ? joint->first_group : 0;
  condition->material = old->material != RW_NONE ? materials[old->material] : RW_NONE;
  condition->step = old->step != RW_NONE ? steps[old->step] : RW_NONE;

  const RwGroup *before = rw_groups_get (joint->second->groups, old->group),
                *after = rw_groups_get (joint->model->groups, condition->group);
  if (!g_str_equal (before->name, after->name))
    {
      g_free (condition->name);
      condition->name =
          g_strdup_printf ("%s on %s", rw_condition_kind_title (old->kind), after->name);
    }
}

/* Only the first model's file is written back, so what the second's reader merely kept is lost,
 * but for its materials. */
static void
note_kept_text (RwJoint *joint)
{
  const RwSource *source = &joint->second->source;
  const RwFormat *format = source->format != NULL ? rw_format_named (source->format) : NULL;
  g_autoptr (GPtrArray) lost = g_ptr_array_new_with_free_func (g_free);
  if (format != NULL && format->lose_kept != NULL)
    format->lose_kept (
        &(RwWriting){ .model = joint->second, .format = format, .keeps_laws = TRUE, .lost = lost });
  for (guint i = 0; i < lost->len; i++)
    rw_joint_note (joint, "Second part: %s", (const char *) lost->pdata[i]);
}

void
rw_joint_add_analysis (RwJoint *joint)
{
  const RwAnalysis *second = joint->second->analysis;
  joint->analysis = rw_analysis_copy (joint->first->analysis);
  g_array_set_size (joint->analysis->conditions, 0);
  g_autofree int *materials = g_new (int, second->materials->len + 1);
  for (guint i = 0; i < second->materials->len; i++)
    materials[i] = add_material (joint, whole_material (joint->second, (int) i));
  g_autofree int *steps = add_steps (joint);

  g_autoptr (GPtrArray) unknown = g_ptr_array_new ();
  for (guint i = 0; i < second->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (second, i);
      gpointer name = (gpointer) rw_condition_name (condition);
      if (condition->dropped)
        continue;
      if (condition->kind != RW_CONDITION_UNKNOWN)
        add_condition (joint, condition, materials, steps);
      else if (!g_ptr_array_find_with_equal_func (unknown, name, g_str_equal, NULL))
        g_ptr_array_add (unknown, name);
    }
  rw_joint_note_names (joint, "Cards of the second part that are not understood are left out",
                       unknown);
  note_kept_text (joint);
}
