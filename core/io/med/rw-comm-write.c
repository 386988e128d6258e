#include "core/io/med/rw-comm-clauses.h"
#include "core/io/med/rw-comm.h"
#include "core/io/rw-members.h"

typedef struct
{
  RwWriting *writing;
  const RwAnalysis *analysis;
  const RwComm *comm; /* The user's file; NULL where the whole analysis is written. */
  RwMedGroups *groups;
  GString *text;
  GPtrArray *left_out;   /* The names of conditions. */
  GHashTable *replaced;  /* The origins in the user's file that no longer hold. */
  const char *models[2]; /* The variables of the mechanical and the thermal one. */
} Writer;

static gboolean
is_from_file (const Writer *writer, guint condition)
{
  return writer->comm != NULL && condition < writer->comm->n_conditions;
}

static const RwCommOrigin *
origin_of (const Writer *writer, const RwCondition *condition)
{
  if (writer->comm == NULL || (guint) condition->source >= writer->comm->origins->len)
    return NULL;
  return &g_array_index (writer->comm->origins, RwCommOrigin, condition->source);
}

static gboolean
is_due (const Writer *writer, guint index)
{
  const RwCondition *condition = rw_analysis_condition (writer->analysis, index);
  if (condition->dropped || condition->kind == RW_CONDITION_UNKNOWN)
    return FALSE;
  return !is_from_file (writer, index)
         || g_hash_table_contains (writer->replaced, GINT_TO_POINTER (condition->source));
}

/* Code_Aster follows a group by itself; only values by item, and removals, need new words. */
static void
list_replaced_clauses (Writer *writer)
{
  g_autoptr (GHashTable) listed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; is_from_file (writer, i); i++)
    {
      const RwCondition *condition = rw_analysis_condition (writer->analysis, i);
      if (!condition->dropped && !(condition->changed && condition->entries != NULL))
        continue;
      const RwCommOrigin *origin = origin_of (writer, condition);
      char *advice =
          g_strdup_printf ("# Take out the %s on line %d.\n", origin->keyword, origin->line);
      g_hash_table_add (writer->replaced, GINT_TO_POINTER (condition->source));
      if (g_hash_table_add (listed, advice))
        g_string_append (writer->text, advice);
    }
  if (writer->text->len > 0)
    g_string_append_c (writer->text, '\n');
}

static void
append_law (GString *text, const char *law, const char *const *keywords, const double *values)
{
  if (isnan (values[0]))
    return;
  g_string_append_printf (text, "    %s=_F(", law);
  for (int i = 0; keywords[i] != NULL; i++)
    if (!isnan (values[i]))
      rw_comm_append_number (text, keywords[i], values[i]);
  g_string_append (text, "),\n");
}

static void
write_material (Writer *writer, int index)
{
  const RwMaterial *m = &g_array_index (writer->analysis->materials, RwMaterial, index);
  g_string_append (writer->text, "# ");
  rw_comm_append_text (writer->text, m->name);
  g_string_append_printf (writer->text, "\nmat%d = DEFI_MATERIAU(\n", index + 1);
  append_law (writer->text, "ELAS", (const char *[]){ "E", "NU", "RHO", "ALPHA", NULL },
              (double[]){ m->young, m->poisson, m->density, m->expansion });
  append_law (writer->text, "THER", (const char *[]){ "LAMBDA", "RHO_CP", NULL },
              (double[]){ m->conductivity, m->density * m->specific_heat });
  g_string_append (writer->text, ")\n\n");
}

/* Returns whether there are shells. */
static gboolean
write_sections (Writer *writer)
{
  g_auto (RwCommCommand) materials, shells;
  rw_comm_command_init (&materials);
  rw_comm_command_init (&shells);
  g_autoptr (GHashTable) defined = g_hash_table_new (NULL, NULL);
  for (guint i = 0; i < writer->analysis->conditions->len; i++)
    {
      const RwCondition *section = rw_analysis_condition (writer->analysis, i);
      if (section->kind != RW_CONDITION_SECTION || section->material == RW_NONE
          || !is_due (writer, i))
        continue;
      if (g_hash_table_add (defined, GINT_TO_POINTER (section->material)))
        write_material (writer, section->material);
      const char *group = rw_med_groups_name (writer->groups, section->group);
      g_string_append_printf (rw_comm_command_open_clause (&materials, "AFFE", "GROUP_MA", group),
                              ", MATER=mat%d),\n", section->material + 1);
      if (section->values[0] > 0
          && rw_groups_get (writer->writing->model->groups, section->group)->dimension == 2)
        {
          GString *clause = rw_comm_command_open_clause (&shells, "COQUE", "GROUP_MA", group);
          rw_comm_append_number (clause, "EPAIS", section->values[0]);
          g_string_append (clause, "),\n");
          if (section->n_values == 2 && section->values[1] != 0)
            rw_writing_lose (writer->writing, "The offset of the shells in %s is left out", group);
        }
    }
  if (writer->comm != NULL && materials.keywords->len > 0)
    g_string_append (writer->text, "# Add these clauses to the end of your own commands.\n");
  g_autofree char *frame = g_strconcat ("MODELE=", writer->models[0], NULL);
  rw_comm_command_print (&materials, writer->text, "matfield", "AFFE_MATERIAU", frame);
  return rw_comm_command_print (&shells, writer->text, "shells", "AFFE_CARA_ELEM", frame);
}

/* Each condition is a load of its own: within one, Code_Aster lets a clause override another. */
static gboolean
write_load (Writer *writer, guint index)
{
  const RwCondition *condition = rw_analysis_condition (writer->analysis, index);
  const char *name = rw_comm_command_for (writer->writing->model, condition);
  const RwCommOrigin *origin = origin_of (writer, condition);
  if (name == NULL)
    {
      if (!g_ptr_array_find_with_equal_func (writer->left_out, condition->name, g_str_equal, NULL))
        g_ptr_array_add (writer->left_out, condition->name);
      return FALSE;
    }
  g_auto (RwCommCommand) command;
  rw_comm_command_init (&command);
  rw_comm_command_add (&command, writer->groups, condition, origin != NULL ? origin->factor : 1);
  if (writer->comm != NULL && command.keywords->len > 0)
    {
      g_string_append_printf (writer->text,
                              condition->kind == RW_CONDITION_CONTACT
                                  ? "# Use CONTACT=rw%u"
                                  : "# Add _F(CHARGE=rw%u) to EXCIT",
                              index + 1);
      if (condition->step != RW_NONE)
        g_string_append_printf (
            writer->text, " in %s",
            g_array_index (writer->analysis->steps, RwStep, condition->step).name);
      if (origin != NULL && origin->factor != 1)
        g_string_append_printf (writer->text, ", with the multiplier of %s", origin->load);
      g_string_append (writer->text, ".\n");
    }
  g_autofree char *variable = g_strdup_printf ("rw%u", index + 1);
  g_autofree char *frame =
      g_strconcat ("MODELE=", writer->models[g_str_has_suffix (name, "THER")], NULL);
  return rw_comm_command_print (&command, writer->text, variable, name, frame);
}

/* Returns the indices of the conditions that were written. */
static GArray *
write_loads (Writer *writer)
{
  GArray *written = g_array_new (FALSE, FALSE, sizeof (guint));
  for (guint i = 0; i < writer->analysis->conditions->len; i++)
    if (is_due (writer, i)
        && rw_analysis_condition (writer->analysis, i)->kind != RW_CONDITION_SECTION
        && write_load (writer, i))
      g_array_append_val (written, i);
  return written;
}

static const char *
modelling_of (const RwModel *model, gboolean thermal)
{
  static const char *const planes[][3] = { { "CPS", "C_PLAN", "PLAN" },
                                           { "CPE", "D_PLAN", "PLAN" },
                                           { "CAX", "AXIS", "AXIS" } };
  if (rw_model_dimension (model) == 3)
    return "3D";
  gboolean quadratic = FALSE;
  RW_FOREACH_CELL (model->mesh, cell)
    {
      const char *type = g_quark_to_string (model->mesh->cells[cell].type);
      for (gsize i = 0; type != NULL && i < G_N_ELEMENTS (planes); i++)
        if (g_str_has_prefix (type, planes[i][0]))
          return planes[i][1 + thermal];
      quadratic |= rw_mesh_cell_shape (model->mesh, cell)->linear != model->mesh->cells[cell].kind;
    }
  return thermal ? "COQUE" : quadratic ? "COQUE_3D" : "DKT";
}

static void
write_models (Writer *writer)
{
  gboolean heat = FALSE;
  for (guint i = 0; i < writer->analysis->conditions->len; i++)
    heat |= g_strcmp0 (rw_comm_command_for (writer->writing->model,
                                            rw_analysis_condition (writer->analysis, i)),
                       "AFFE_CHAR_THER")
            == 0;
  g_string_append (writer->text, "DEBUT()\n\nmesh = LIRE_MAILLAGE(FORMAT='MED', UNITE=20)\n\n");
  for (gboolean thermal = FALSE; thermal <= heat; thermal++)
    g_string_append_printf (writer->text,
                            "%s = AFFE_MODELE(\n    MAILLAGE=mesh,\n    AFFE=_F(TOUT='OUI', "
                            "PHENOMENE='%s', MODELISATION='%s'),\n)\n\n",
                            writer->models[thermal], thermal ? "THERMIQUE" : "MECANIQUE",
                            modelling_of (writer->writing->model, thermal));
}

static void
write_step (Writer *writer, int index, const GArray *loads, gboolean has_shells)
{
  const RwStep *step = &g_array_index (writer->analysis->steps, RwStep, index);
  gboolean thermal = step->kind == RW_STEP_HEAT;
  if (!thermal && step->kind != RW_STEP_STATIC)
    {
      rw_writing_lose (writer->writing,
                       "Step %s is left out: only statics and conduction are written", step->name);
      return;
    }
  g_string_append_printf (writer->text,
                          "step%d = %s(\n    MODELE=%s,\n    CHAM_MATER=matfield,\n%s    EXCIT=(\n",
                          index + 1, thermal ? "THER_LINEAIRE" : "MECA_STATIQUE",
                          writer->models[thermal], has_shells ? "    CARA_ELEM=shells,\n" : "");
  for (guint i = 0; i < loads->len; i++)
    {
      guint load = g_array_index (loads, guint, i);
      const RwCondition *condition = rw_analysis_condition (writer->analysis, load);
      if (condition->step != index && condition->step != RW_NONE)
        continue;
      if (g_str_equal (rw_comm_command_for (writer->writing->model, condition),
                       thermal ? "AFFE_CHAR_THER" : "AFFE_CHAR_MECA"))
        g_string_append_printf (writer->text, "        _F(CHARGE=rw%u),\n", load + 1);
      else if (condition->kind == RW_CONDITION_CONTACT && !thermal)
        rw_writing_lose (writer->writing, "Step %s is linear, and does not use the contact rw%u",
                         step->name, load + 1);
    }
  g_string_append_printf (
      writer->text, "    ),\n)\n\nIMPR_RESU(FORMAT='MED', UNITE=80, RESU=_F(RESULTAT=step%d))\n\n",
      index + 1);
}

char *
rw_comm_compose (RwWriting *writing, const RwComm *comm, RwMedGroups *groups)
{
  const RwAnalysis *analysis = writing->model->analysis;
  if (analysis->conditions->len == 0)
    return NULL;
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GPtrArray) left_out = g_ptr_array_new ();
  g_autoptr (GHashTable) replaced = g_hash_table_new (NULL, NULL);
  Writer writer = { writing,
                    analysis,
                    rw_comm_is_users (comm) ? comm : NULL,
                    groups,
                    text,
                    left_out,
                    replaced,
                    { "model", "thermal" } };
  if (writer.comm == NULL)
    write_models (&writer);
  else
    {
      writer.models[0] = comm->mechanical_model != NULL ? comm->mechanical_model : writer.models[0];
      writer.models[1] = comm->thermal_model != NULL ? comm->thermal_model : writer.models[1];
      list_replaced_clauses (&writer);
    }
  gboolean has_shells = write_sections (&writer);
  g_autoptr (GArray) loads = write_loads (&writer);
  rw_writing_lose_named (writing, "These conditions are not written for Code_Aster", left_out);
  if (writer.comm == NULL)
    {
      for (guint i = 0; i < analysis->steps->len; i++)
        write_step (&writer, (int) i, loads, has_shells);
      rw_writing_lose_inherited_loads (writing);
      g_string_append (text, "FIN()\n");
    }
  return text->len > 0 ? g_strdup (text->str) : NULL;
}
