#include "core/io/med/rw-comm-reader.h"

#include "core/io/rw-members.h"

gboolean
rw_comm_warn (RwCommReader *reader, int line, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_autofree char *warning = g_strdup_printf ("%s:%d: %s", reader->comm->path, line, text);
  if (g_hash_table_contains (reader->warned, warning))
    return FALSE;
  g_hash_table_add (reader->warned, warning);
  g_ptr_array_add (reader->model->warnings, g_steal_pointer (&warning));
  return TRUE;
}

int
rw_comm_add_origin (RwCommReader *reader, int line, const char *keyword, const char *load,
                    double factor)
{
  RwCommOrigin origin = { line, g_intern_string (keyword), g_intern_string (load), factor };
  g_array_append_val (reader->comm->origins, origin);
  return (int) reader->comm->origins->len - 1;
}

void
rw_comm_place (RwCommReader *reader, RwCondition *condition, int source)
{
  condition->source = source;
  condition->place =
      g_strdup_printf ("%s:%d", reader->comm->path,
                       g_array_index (reader->comm->origins, RwCommOrigin, source).line);
}

void
rw_comm_keep_unknown (RwCommReader *reader, int line, const char *keyword)
{
  if (rw_comm_warn (reader, line, "%s is not understood; only Code_Aster will apply it", keyword))
    rw_comm_place (
        reader,
        rw_analysis_add_condition (reader->model->analysis, RW_CONDITION_UNKNOWN, keyword, RW_NONE),
        rw_comm_add_origin (reader, line, keyword, "", 1));
}

static gboolean
is_load (const RwCommValue *value)
{
  return value != NULL && value->kind == RW_COMM_CALL
         && (g_str_has_prefix (value->text, "AFFE_CHAR_")
             || g_str_equal (value->text, "DEFI_CONTACT"));
}

/* A step has one state, so a function of time counts at its peak. */
static double
read_multiplier (RwCommReader *reader, const RwCommValue *function)
{
  if (function == NULL)
    return 1;
  const RwCommValue *values = rw_comm_get (function, "VALE"),
                    *ordinates = rw_comm_get (function, "ORDONNEE");
  gboolean paired = rw_comm_calls (function, "DEFI_FONCTION") && ordinates == NULL;
  const RwCommValue *list = ordinates != NULL ? ordinates : values;
  double peak = 0;
  for (guint i = paired; i < rw_comm_count (list); i += 1 + paired)
    if (rw_comm_item (list, i)->kind == RW_COMM_NUMBER
        && fabs (rw_comm_item (list, i)->number) > fabs (peak))
      peak = rw_comm_item (list, i)->number;
  if (peak == 0)
    rw_comm_warn (reader, function->line,
                  "this multiplier is zero or not understood, and is taken as 1");
  else if (!rw_comm_calls (function, "DEFI_CONSTANTE"))
    rw_comm_warn (reader, function->line, "this multiplier is taken at its peak");
  return peak != 0 ? peak : 1;
}

static void
use_load (RwCommReader *reader, const RwCommValue *load, const RwCommValue *multiplier)
{
  if (load == NULL)
    return;
  if (!is_load (load))
    {
      rw_comm_keep_unknown (reader, load->line, "CHARGE");
      return;
    }
  g_hash_table_add (reader->seen, (gpointer) load);
  rw_comm_read_load (reader, load, (int) reader->model->analysis->steps->len - 1,
                     read_multiplier (reader, multiplier));
}

static void
use_loads (RwCommReader *reader, const RwCommValue *loads)
{
  for (guint i = 0; i < rw_comm_count (loads); i++)
    {
      const RwCommValue *item = rw_comm_item (loads, i);
      if (rw_comm_calls (item, "_F"))
        use_load (reader, rw_comm_first (item, "CHARGE"), rw_comm_first (item, "FONC_MULT"));
      else
        use_load (reader, item, NULL);
    }
}

typedef struct
{
  const char *prefix;
  RwStepKind kind;
  const char *unsolved; /* What it asks for, where Rework cannot solve that. */
} Solver;

static const Solver *
find_solver (const RwCommValue *command)
{
  static const Solver solvers[] = {
    { "MECA_STATIQUE", RW_STEP_STATIC, NULL },
    { "THER_LINEAIRE", RW_STEP_HEAT, NULL },
    { "STAT_NON_LINE", RW_STEP_STATIC, "nonlinear statics" },
    { "MECA_NON_LINE", RW_STEP_STATIC, "nonlinear statics" },
    { "THER_NON_LINE", RW_STEP_HEAT, "nonlinear conduction" },
    { "CALC_MODES", RW_STEP_FREQUENCY, "natural frequencies or buckling" },
    { "CALC_MODAL", RW_STEP_FREQUENCY, "natural frequencies" },
    { "MODE_ITER_", RW_STEP_FREQUENCY, "natural frequencies or buckling" },
    { "DYNA_", RW_STEP_OTHER, "dynamics" },
    { "MODE_NON_LINE", RW_STEP_OTHER, "nonlinear modes" },
    { "MODE_STATIQUE", RW_STEP_OTHER, "static modes" },
    { "MACRO_ELAS_MULT", RW_STEP_OTHER, "several load cases at once" },
    { "CALC_PRECONT", RW_STEP_OTHER, "prestressing" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (solvers); i++)
    if (g_str_has_prefix (command->text, solvers[i].prefix))
      return &solvers[i];
  return NULL;
}

/* Conduction is steady unless it goes through times from an initial state. */
static gboolean
is_transient (const RwCommValue *command)
{
  const char *type = rw_comm_text (command, "TYPE_CALCUL");
  return g_str_equal (type, "TRAN")
         || (!g_str_equal (type, "STAT") && rw_comm_get (command, "ETAT_INIT") != NULL);
}

static char *
dup_refusal (const RwComm *comm, const RwCommValue *command, const Solver *solver)
{
  const char *asked = solver->unsolved;
  if (asked == NULL && solver->kind == RW_STEP_HEAT && is_transient (command))
    asked = "transient conduction";
  if (asked == NULL)
    return NULL;
  return g_strdup_printf (
      "%s:%d: %s asks for %s%s; Rework solves linear statics and steady conduction", comm->path,
      command->line, command->text, asked,
      rw_comm_get (command, "CONTACT") != NULL ? " with contact" : "");
}

static void
read_steps (RwCommReader *reader)
{
  /* Solvers that take matrices get their supports from the assembly before them. */
  const RwCommValue *assembly = NULL;
  for (guint i = 0; i < reader->script->commands->len; i++)
    {
      const RwCommValue *command = reader->script->commands->pdata[i];
      gboolean assembles = rw_comm_calls (command, "ASSEMBLAGE")
                           || rw_comm_calls (command, "MACRO_MATR_ASSE")
                           || rw_comm_calls (command, "CALC_MATR_ELEM");
      if (assembles
          && (rw_comm_get (command, "CHARGE") != NULL
              || rw_comm_get (command, "CHAR_CINE") != NULL))
        assembly = command;
      const Solver *solver = find_solver (command);
      if (solver == NULL)
        continue;
      g_ptr_array_add (reader->comm->refusals, dup_refusal (reader->comm, command, solver));
      rw_analysis_add_step (reader->model->analysis,
                            command->variable != NULL ? command->variable : command->text,
                            solver->kind)
          ->source = command->line;
      const RwCommValue *holder = rw_comm_get (command, "MODELE") != NULL ? command : assembly;
      use_loads (reader, rw_comm_get (holder, "CHARGE"));
      use_loads (reader, rw_comm_get (holder, "CHAR_CINE"));
      use_loads (reader, rw_comm_get (command, "EXCIT"));
      use_loads (reader, rw_comm_get (command, "CONTACT"));
    }
}

/* Where the solving is in another file, all loads are taken to act. */
static void
read_unused_loads (RwCommReader *reader)
{
  RwAnalysis *analysis = reader->model->analysis;
  gboolean solves = analysis->steps->len > 0;
  for (gboolean thermal = FALSE; thermal <= TRUE; thermal++)
    {
      guint n_steps = analysis->steps->len;
      for (guint i = 0; i < reader->script->commands->len; i++)
        {
          const RwCommValue *load = reader->script->commands->pdata[i];
          if (!is_load (load) || g_hash_table_contains (reader->seen, load)
              || g_str_has_prefix (load->text, "AFFE_CHAR_THER") != thermal)
            continue;
          if (solves)
            {
              rw_comm_warn (reader, load->line, "no step that is understood uses this load");
              continue;
            }
          if (analysis->steps->len == n_steps)
            rw_analysis_add_step (analysis, thermal ? "heat" : "statics",
                                  thermal ? RW_STEP_HEAT : RW_STEP_STATIC);
          use_load (reader, load, NULL);
        }
    }
}

/* Commands that change the mesh or bring in others would make what is shown here untrue. */
static void
warn_of_hidden_effects (RwCommReader *reader)
{
  static const char *const commands[] = { "INCLUDE", "CREA_MAILLAGE", "ASSE_MAILLAGE",
                                          "MACR_ADAP_MAIL", NULL };
  static const char *const moves[] = { "ECHELLE",  "TRANSLATION", "ROTATION",
                                       "SYMETRIE", "DEFORME",     "MODI_BASE" };
  for (guint i = 0; i < reader->script->commands->len; i++)
    {
      const RwCommValue *command = reader->script->commands->pdata[i];
      if (g_strv_contains (commands, command->text))
        rw_comm_keep_unknown (reader, command->line, command->text);
      for (gsize j = 0; rw_comm_calls (command, "MODI_MAILLAGE") && j < G_N_ELEMENTS (moves); j++)
        if (rw_comm_get (command, moves[j]) != NULL)
          rw_comm_keep_unknown (reader, command->line, moves[j]);
    }
}

void
rw_comm_read (RwModel *model, RwComm *comm, const char *text)
{
  g_autoptr (RwCommScript) script = rw_comm_script_parse (text);
  g_autoptr (GPtrArray) members = rw_model_list_members (model);
  g_autoptr (GHashTable) regions =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_array_unref);
  g_autoptr (GHashTable) marks = rw_marks_new ();
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) warned = g_hash_table_new (g_str_hash, g_str_equal);
  rw_model_finish (model);
  RwCommReader reader = { model, comm, script, rw_model_dimension (model), members, regions,
                          marks, seen, warned };

  for (guint i = 0; i < script->doubts->len; i++)
    rw_comm_warn (&reader, g_array_index (script->doubts, RwCommDoubt, i).line, "%s",
                  g_array_index (script->doubts, RwCommDoubt, i).cause);
  warn_of_hidden_effects (&reader);
  rw_comm_index_regions (&reader);
  rw_comm_read_sections (&reader);
  read_steps (&reader);
  read_unused_loads (&reader);
  comm->n_conditions = model->analysis->conditions->len;
}
