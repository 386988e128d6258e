#include "core/carry/rw-describe.h"

static const struct
{
  const char *title;
  /* Each # takes the next value. */
  const char *values;
} kinds[RW_N_CONDITION_KINDS] = {
  [RW_CONDITION_SECTION] = { "Section", ", # thick," },
  [RW_CONDITION_SUPPORT] = { "Support", " at #" },
  [RW_CONDITION_PRESSURE] = { "Pressure", " #" },
  [RW_CONDITION_FORCE] = { "Force", " of # a node" },
  [RW_CONDITION_GRAVITY] = { "Gravity", " (#, #, #)" },
  [RW_CONDITION_ROTATION] = { "Rotation", " at a squared speed of #" },
  [RW_CONDITION_TEMPERATURE] = { "Temperature", " #" },
  [RW_CONDITION_FLUX] = { "Heat flux", " #" },
  [RW_CONDITION_FILM] = { "Film", " to a sink at # with coefficient #" },
  [RW_CONDITION_RADIATION] = { "Radiation", " to a sink at # with emissivity #" },
  [RW_CONDITION_NODE_HEAT] = { "Heat", " of # a node" },
  [RW_CONDITION_BODY_HEAT] = { "Body heat", " #" },
  [RW_CONDITION_INITIAL] = { "Initial", " #" },
  [RW_CONDITION_CONTACT] = { "Contact", NULL },
  [RW_CONDITION_TIE] = { "Tie", NULL },
  [RW_CONDITION_EQUATION] = { "Equation", NULL },
  [RW_CONDITION_RIGID_BODY] = { "Rigid body", NULL },
  [RW_CONDITION_COUPLING] = { "Coupling", NULL },
  [RW_CONDITION_TRACTION] = { "Traction", " (#, #, #)" },
  [RW_CONDITION_UNKNOWN] = { "Other card", NULL },
};

static const char *const freedom_names[] = { "x", "y", "z", "rx", "ry", "rz" };

const char *
rw_condition_kind_title (RwConditionKind kind)
{
  return kinds[kind].title;
}

const char *
rw_condition_name (const RwCondition *condition)
{
  gboolean named = condition->name != NULL && condition->name[0] != '\0';
  return named ? condition->name : kinds[condition->kind].title;
}

char *
rw_freedoms_describe (guint freedoms)
{

  GString *text = g_string_new (NULL);
  for (guint i = 0; i < G_N_ELEMENTS (freedom_names); i++)
    if (freedoms & 1U << i)
      g_string_append_printf (text, "%s%s", text->len > 0 ? ", " : "", freedom_names[i]);
  if (freedoms & RW_FREEDOM_TEMPERATURE)
    g_string_append_printf (text, "%stemperature", text->len > 0 ? ", " : "");
  return g_string_free (text, FALSE);
}

guint
rw_freedoms_parse (const char *text)
{
  g_auto (GStrv) words = g_strsplit (text, ",", 0);
  guint freedoms = 0;
  for (char **word = words; *word != NULL; word++)
    {
      guint i = 0;
      while (g_ascii_strcasecmp (g_strstrip (*word), freedom_names[i]) != 0)
        if (++i == G_N_ELEMENTS (freedom_names))
          return 0;
      freedoms |= 1U << i;
    }
  return freedoms;
}

/* With a point in every locale, as commas part the components. */
static void
append_number (GString *text, double number)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  g_string_append (text, g_ascii_formatd (digits, sizeof digits, "%g", number));
}

char *
rw_vector_describe (RwVec3 vector)
{
  GString *text = g_string_new (NULL);
  for (int axis = 0; axis < 3; axis++)
    {
      double component = rw_component (vector, axis);
      append_number (g_string_append (text, axis > 0 ? ", " : "("),
                     fabs (component) > 1e-9 * rw_length (vector) ? component : 0);
    }
  return g_string_free (g_string_append_c (text, ')'), FALSE);
}

/* NULL where they differ from item to item. */
static const double *
common_values (const RwCondition *condition)
{
  if (condition->entries == NULL || condition->entries->len == 0)
    return condition->values;
  const RwEntry *entries = (const RwEntry *) condition->entries->data;
  for (guint i = 1; i < condition->entries->len; i++)
    for (int j = 0; j < RW_MAX_CONDITION_VALUES; j++)
      if (entries[i].values[j] != entries[0].values[j])
        return NULL;
  return entries[0].values;
}

static void
append_values (GString *text, const RwCondition *condition)
{
  const char *pattern = kinds[condition->kind].values;
  if (pattern == NULL)
    return;
  const double *values = common_values (condition);
  if (values == NULL)
    {
      g_string_append (text, condition->entries_on_nodes ? " by node" : " by element");
      return;
    }
  if (values[0] == 0
      && (condition->kind == RW_CONDITION_SECTION
          || (condition->kind == RW_CONDITION_SUPPORT
              && !(condition->freedoms & RW_FREEDOM_TEMPERATURE))))
    return;
  for (const char *c = pattern; *c != '\0'; c++)
    if (*c == '#')
      append_number (text, *values++);
    else
      g_string_append_c (text, *c);
}

/* Hidden groups have no name that the user would know. */
static void
append_group (GString *text, const char *joint, const RwGroups *groups, int index)
{
  if (index != RW_NONE && !rw_groups_get (groups, index)->hidden)
    g_string_append_printf (text, " %s %s", joint, rw_groups_get (groups, index)->name);
}

char *
rw_condition_describe (const RwAnalysis *analysis, const RwGroups *groups, int index)
{
  const RwCondition *condition = rw_analysis_condition (analysis, index);
  gboolean unknown = condition->kind == RW_CONDITION_UNKNOWN;
  gboolean thermostat =
      condition->kind == RW_CONDITION_SUPPORT && condition->freedoms == RW_FREEDOM_TEMPERATURE;
  GString *text = g_string_new (unknown      ? rw_condition_name (condition)
                                : thermostat ? "Temperature held"
                                             : kinds[condition->kind].title);
  g_autofree char *freedoms = rw_freedoms_describe (condition->freedoms);
  g_autofree char *quantity = g_utf8_strdown (
      condition->quantity != 0 ? g_quark_to_string (condition->quantity) : "value", -1);
  if (condition->material != RW_NONE)
    g_string_append_printf (
        text, " of %s", g_array_index (analysis->materials, RwMaterial, condition->material).name);
  if (condition->kind == RW_CONDITION_INITIAL)
    g_string_append_printf (text, " %s", quantity);
  if ((condition->kind == RW_CONDITION_SUPPORT && !thermostat)
      || condition->kind == RW_CONDITION_FORCE)
    g_string_append_printf (text, " in %s", freedoms);
  append_values (text, condition);
  append_group (text, "on", groups, condition->group);
  append_group (text, "with", groups, condition->other_group);
  if (condition->kind == RW_CONDITION_EQUATION && condition->entries != NULL)
    g_string_append_printf (text, " of %u terms", condition->entries->len);
  if (condition->step != RW_NONE && analysis->steps->len > 1)
    g_string_append_printf (text, ", step %d", condition->step + 1);
  return g_string_free (text, FALSE);
}

char *
rw_material_describe (const RwMaterial *material)
{
  const struct
  {
    const char *name;
    double value;
  } properties[] = {
    { "Young's modulus", material->young },     { "Poisson's ratio", material->poisson },
    { "density", material->density },           { "expansion", material->expansion },
    { "conductivity", material->conductivity }, { "specific heat", material->specific_heat },
  };
  GString *text = g_string_new (material->name);
  const char *joint = ":";
  for (gsize i = 0; i < G_N_ELEMENTS (properties); i++)
    if (!isnan (properties[i].value))
      {
        g_string_append_printf (text, "%s %s ", joint, properties[i].name);
        append_number (text, properties[i].value);
        joint = ",";
      }
  return g_string_free (text, FALSE);
}
