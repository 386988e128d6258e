/* Cards before the steps, for materials and conditions that have no place in the deck. */

#include "core/io/inp/rw-inp-writer.h"
#include "core/model/rw-section-values.h"

#define TERMS_PER_ROW 4

void
rw_inp_lose_condition (RwInpWriter *writer, const RwCondition *condition)
{
  rw_writing_lose (writer->writing, "%s cannot be written in a deck, and is left out",
                   condition->name);
}

static void
append_numbers_row (GString *text, const double *values, int count)
{
  gsize start = text->len;
  for (int i = 0; i < count; i++)
    rw_inp_append_real (text, values[i]);
  g_string_append_c (g_string_erase (text, (gssize) start, 2), '\n');
}

static void
append_property (GString *text, const char *title, const double *values, int count)
{
  if (isnan (values[0]))
    return;
  g_string_append_printf (text, "%s\n", title);
  append_numbers_row (text, values, count);
}

static void
append_material (const RwMaterial *material, const char *name, GString *text)
{
  g_string_append_printf (text, "*MATERIAL, NAME=%s\n", name);
  if (g_strcmp0 (material->format, "inp") == 0)
    {
      g_string_append (text, material->cards);
      return;
    }
  append_property (text, "*ELASTIC",
                   (double[]){ material->young, isnan (material->poisson) ? 0 : material->poisson },
                   2);
  append_property (text, "*DENSITY", &material->density, 1);
  append_property (text, "*EXPANSION", &material->expansion, 1);
  append_property (text, "*CONDUCTIVITY", &material->conductivity, 1);
  append_property (text, "*SPECIFIC HEAT", &material->specific_heat, 1);
}

static void
append_materials (RwInpWriter *writer, GString *text)
{
  const GArray *materials = writer->model->analysis->materials;
  writer->material_names = g_new0 (const char *, materials->len + 1);
  for (guint i = 0; i < materials->len; i++)
    {
      const RwMaterial *material = &g_array_index (materials, RwMaterial, i);
      const char *name = rw_names_claim (writer->names, RW_INP_MATERIAL_NAMES, material->name);
      if (writer->writing->same_format && material->source != RW_NONE)
        name = rw_inp_card_option (rw_inp_deck_card (writer->deck, material->source), "NAME");
      else
        append_material (material, name, text);
      writer->material_names[i] = name;
    }
}

/* A section card serves one family of elements. */
static void
append_section_for (RwInpWriter *writer, const RwCondition *section, RwInpFamily family,
                    GString *text)
{
  const GArray *members = rw_inp_members (writer, section->group);
  g_autoptr (GArray) cells = rw_indices_new ();
  guint n_elements = 0;
  for (guint i = 0; i < members->len; i++)
    {
      RwIndex cell = rw_index_at (members, i);
      n_elements += writer->types[cell] != 0;
      if (rw_inp_family_of (writer, cell) == family)
        g_array_append_val (cells, cell);
    }
  if (cells->len == 0)
    return;
  gboolean has_thickness = section->n_values > 0 && section->values[0] > 0;
  gboolean has_profile = section->n_values == RW_BEAM_SECTION_VALUES;
  if ((family == RW_INP_FAMILY_LINE && !has_profile)
      || (family == RW_INP_FAMILY_SHELL && !has_thickness))
    {
      rw_writing_lose (writer->writing, "%s gives its %s; add their section to the deck",
                       section->name,
                       family == RW_INP_FAMILY_LINE ? "beams no profile" : "shells no thickness");
      return;
    }
  const char *set = cells->len == n_elements
                        ? rw_inp_name_set (writer, section->group, RW_INP_SET_ELEMENTS)
                        : rw_inp_define_set (writer, RW_INP_SET_ELEMENTS, "SECTION", cells);
  gboolean is_beam = family == RW_INP_FAMILY_LINE, is_shell = family == RW_INP_FAMILY_SHELL;
  g_string_append_printf (text, "*%s SECTION, ELSET=%s, MATERIAL=%s%s",
                          is_beam    ? "BEAM"
                          : is_shell ? "SHELL"
                                     : "SOLID",
                          set, writer->material_names[section->material],
                          is_beam ? ", SECTION=RECT" : "");
  if (is_shell && section->n_values == 2)
    append_numbers_row (g_string_append (text, ", OFFSET="), section->values + 1, 1);
  else
    g_string_append_c (text, '\n');
  if (family != RW_INP_FAMILY_SOLID && has_thickness)
    append_numbers_row (text, section->values, is_beam ? 2 : 1);
  if (is_beam)
    append_numbers_row (text, section->values + 2, 3);
}

static gboolean
append_section (RwInpWriter *writer, const RwCondition *section, GString *text)
{
  for (RwInpFamily family = RW_INP_FAMILY_SOLID;
       section->material != RW_NONE && family <= RW_INP_FAMILY_LINE; family++)
    append_section_for (writer, section, family, text);
  return section->material != RW_NONE;
}

static gboolean
append_initial (RwInpWriter *writer, const RwCondition *condition, GString *text)
{
  const RwInpForm *form = rw_inp_form_of_condition (condition, FALSE);
  if (form == NULL || form->target != RW_INP_ON_NODES)
    return FALSE;
  g_string_append (text, form->title);
  if (form->types != NULL)
    {
      g_autofree char *type = g_ascii_strup (g_quark_to_string (condition->quantity), -1);
      g_string_append_printf (text, ", TYPE=%s", type);
    }
  g_string_append_c (text, '\n');
  rw_inp_append_rows (writer, condition, form, NULL, text);
  return TRUE;
}

static RwInpSetKind
surface_kind (const RwInpWriter *writer, int group)
{
  const GArray *members = rw_inp_members (writer, group);
  return rw_groups_get (writer->model->groups, group)->kind != RW_GROUP_NODES
                 && rw_inp_locate (writer, rw_index_at (members, 0), FALSE).cell != RW_NONE
             ? RW_INP_SET_FACES
             : RW_INP_SET_NODE_SURFACE;
}

static gboolean
has_other_group (const RwInpWriter *writer, const RwCondition *condition)
{
  return condition->other_group != RW_NONE
         && rw_inp_members (writer, condition->other_group)->len > 0;
}

static gboolean
append_pair (RwInpWriter *writer, const RwCondition *pair, GString *text)
{
  if (!has_other_group (writer, pair)
      || surface_kind (writer, pair->other_group) != RW_INP_SET_FACES)
    return FALSE;
  RwInpSetKind kind = surface_kind (writer, pair->group);
  const char *name = rw_names_claim (writer->names, RW_INP_OTHER_NAMES,
                                     pair->kind == RW_CONDITION_TIE ? "TIED_PAIR" : "HARD_CONTACT");
  if (pair->kind == RW_CONDITION_TIE)
    g_string_append_printf (text, "*TIE, NAME=%s\n", name);
  else
    g_string_append_printf (text,
                            "*SURFACE INTERACTION, NAME=%s\n"
                            "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=HARD\n"
                            "*CONTACT PAIR, INTERACTION=%s, TYPE=%s TO SURFACE\n",
                            name, name, kind == RW_INP_SET_FACES ? "SURFACE" : "NODE");
  const char *slave = rw_inp_name_set (writer, pair->group, kind);
  g_string_append_printf (text, "%s, %s\n", slave,
                          rw_inp_name_set (writer, pair->other_group, RW_INP_SET_FACES));
  return TRUE;
}

static gboolean
append_equation (RwInpWriter *writer, const RwCondition *equation, GString *text)
{
  const GArray *terms = equation->entries;
  for (guint i = 0; terms != NULL && i < terms->len; i++)
    if (writer->mesh->nodes[g_array_index (terms, RwEntry, i).item].removed)
      return FALSE;
  if (terms == NULL || terms->len == 0)
    return FALSE;
  g_string_append_printf (text, "*EQUATION\n%u", terms->len);
  for (guint i = 0; i < terms->len; i++)
    {
      const RwEntry *term = &g_array_index (terms, RwEntry, i);
      g_string_append_printf (text, "%s%u, %d", i % TERMS_PER_ROW == 0 ? "\n" : ", ",
                              writer->mesh->nodes[term->item].number, (int) term->values[0]);
      rw_inp_append_real (text, term->values[1]);
    }
  g_string_append_c (text, '\n');
  return TRUE;
}

/* CalculiX distributes over nodes, rather than faces, only through an element. */
static void
append_distributing_element (RwInpWriter *writer, const RwCondition *coupling, RwNumber reference,
                             GString *text)
{
  const char *name = rw_names_claim (writer->names, RW_INP_ELEMENT_NAMES, "COUPLING");
  g_string_append_printf (text,
                          "*ELEMENT, TYPE=DCOUP3D, ELSET=%s\n%u, %u\n"
                          "*DISTRIBUTING COUPLING, ELSET=%s\n",
                          name, ++writer->highest_element, reference, name);
  RwCondition weights = *coupling;
  weights.n_values = 1;
  weights.values[0] = 1;
  rw_inp_append_rows (writer, &weights, rw_inp_form_of_condition (coupling, FALSE), NULL, text);
}

/* Unlike *RIGID BODY, a kinematic coupling has its rotations on the reference node itself, where
 * other solvers' supports and moments are. */
static gboolean
append_coupling (RwInpWriter *writer, const RwCondition *coupling, GString *text)
{
  if (!has_other_group (writer, coupling))
    return FALSE;
  RwIndex node = rw_index_at (rw_inp_members (writer, coupling->other_group), 0);
  RwNumber reference = writer->mesh->nodes[node].number;
  gboolean is_rigid = coupling->kind == RW_CONDITION_RIGID_BODY;
  RwInpSetKind kind = is_rigid ? RW_INP_SET_NODE_SURFACE : surface_kind (writer, coupling->group);
  if (!is_rigid && kind != RW_INP_SET_FACES)
    {
      append_distributing_element (writer, coupling, reference, text);
      return TRUE;
    }
  const char *surface = rw_inp_name_set (writer, coupling->group, kind);
  g_string_append_printf (text, "*COUPLING, CONSTRAINT NAME=%s, REF NODE=%u, SURFACE=%s\n%s\n",
                          rw_names_claim (writer->names, RW_INP_OTHER_NAMES, "COUPLED"), reference,
                          surface, is_rigid ? "*KINEMATIC" : "*DISTRIBUTING");
  for (int freedom = 1; freedom <= (is_rigid ? 3 : 6); freedom++)
    if (coupling->freedoms == 0 || (coupling->freedoms & 1U << (freedom - 1)) != 0)
      g_string_append_printf (text, "%d, %d\n", freedom, freedom);
  return TRUE;
}

typedef gboolean (*AppendFunc) (RwInpWriter *writer, const RwCondition *condition, GString *text);

static const AppendFunc model_cards[RW_N_CONDITION_KINDS] = {
  [RW_CONDITION_SECTION] = append_section,   [RW_CONDITION_INITIAL] = append_initial,
  [RW_CONDITION_CONTACT] = append_pair,      [RW_CONDITION_TIE] = append_pair,
  [RW_CONDITION_EQUATION] = append_equation, [RW_CONDITION_RIGID_BODY] = append_coupling,
  [RW_CONDITION_COUPLING] = append_coupling,
};

gboolean
rw_inp_is_step_condition (const RwCondition *condition)
{
  return model_cards[condition->kind] == NULL;
}

static gboolean
has_initial_temperature (const RwAnalysis *analysis)
{
  for (guint i = 0; i < analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (analysis, i);
      if (condition->kind == RW_CONDITION_INITIAL && !condition->dropped
          && condition->quantity == g_quark_from_static_string ("temperature"))
        return TRUE;
    }
  return FALSE;
}

/* What CalculiX asks for and other solvers take for granted. */
static void
append_thermal_defaults (RwInpWriter *writer, GString *text)
{
  gboolean radiates = FALSE, is_warm = FALSE;
  for (guint i = 0; i < writer->fresh->len; i++)
    {
      const RwCondition *condition = g_ptr_array_index (writer->fresh, i);
      radiates |= condition->kind == RW_CONDITION_RADIATION;
      is_warm |= condition->kind == RW_CONDITION_TEMPERATURE || rw_condition_is_thermal (condition);
    }
  if (is_warm && !has_initial_temperature (writer->model->analysis))
    {
      g_autoptr (GArray) nodes = rw_indices_new ();
      RW_FOREACH_NODE (writer->mesh, node)
        g_array_append_val (nodes, node);
      g_string_append_printf (text, "*INITIAL CONDITIONS, TYPE=TEMPERATURE\n%s, 0.\n",
                              rw_inp_define_set (writer, RW_INP_SET_NODES, "ALL_NODES", nodes));
    }
  if (radiates && !writer->writing->same_format)
    {
      g_string_append (text,
                       "*PHYSICAL CONSTANTS, ABSOLUTE ZERO=0., STEFAN BOLTZMANN=5.670374419E-8\n");
      rw_writing_lose (writer->writing, "Radiation is written for watts, metres and kelvins");
    }
}

void
rw_inp_append_fresh_model (RwInpWriter *writer, GString *text)
{
  append_materials (writer, text);
  append_thermal_defaults (writer, text);
  for (guint i = 0; i < writer->fresh->len; i++)
    {
      const RwCondition *condition = g_ptr_array_index (writer->fresh, i);
      if (!rw_inp_is_step_condition (condition)
          && (rw_inp_members (writer, condition->group)->len == 0
              || !model_cards[condition->kind](writer, condition, text)))
        rw_inp_lose_condition (writer, condition);
    }
}
