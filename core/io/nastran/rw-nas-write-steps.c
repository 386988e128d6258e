#include "core/io/nastran/rw-nas-writer.h"

#define N_MODES 10

static const struct
{
  const char *command, *combination;
} families[RW_NAS_N_FAMILIES] = { { "SPC", "SPCADD" },
                                  { "LOAD", "LOAD" },
                                  { "TEMPERATURE(LOAD)", NULL },
                                  { "TEMPERATURE(INITIAL)", NULL },
                                  { "MPC", "MPCADD" } };

static RwStep *
step_at (const RwNasWriter *writer, int step)
{
  return &g_array_index (writer->model->analysis->steps, RwStep, step);
}

static int
count_steps (const RwNasWriter *writer)
{
  return (int) writer->model->analysis->steps->len;
}

/* Whether the file has a subcase for the step. */
static gboolean
is_written (const RwNasWriter *writer, int step)
{
  if (writer->writing->same_format)
    return (guint) step < writer->deck->steps->len
           && g_array_index (writer->deck->steps, RwNasStep, step).card != RW_NONE;
  RwStepKind kind = step_at (writer, step)->kind;
  gboolean has_statics = FALSE;
  for (int i = 0; i < count_steps (writer); i++)
    has_statics |= step_at (writer, i)->kind == RW_STEP_STATIC;
  return kind == (has_statics ? RW_STEP_STATIC : RW_STEP_FREQUENCY);
}

static gboolean
selects (const RwNasWriter *writer, int step, guint index, RwNasFamily family)
{
  const RwCondition *condition = rw_analysis_condition (writer->model->analysis, index);
  return writer->fresh_sets[index] != 0 && rw_nas_family_of (condition) == family
         && (condition->step == step || condition->step == RW_NONE);
}

/* Each load gets a set of its own, as gravity must; temperatures and equations share one a step. */
static void
number_fresh_sets (RwNasWriter *writer)
{
  const RwAnalysis *analysis = writer->model->analysis;
  g_autofree gint64 *shared =
      g_new0 (gint64, (gsize) (count_steps (writer) + 1) * RW_NAS_N_FAMILIES);
  for (guint i = 0; i < analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (analysis, i);
      RwNasFamily family = rw_nas_family_of (condition);
      if (rw_nas_is_from_deck (writer, i) || condition->dropped || family == RW_NAS_N_FAMILIES)
        continue;
      gint64 *set = &shared[(condition->step + 1) * RW_NAS_N_FAMILIES + family];
      if (*set == 0 || family <= RW_NAS_LOADS)
        *set = ++writer->highest_id;
      writer->fresh_sets[i] = *set;
    }
}

void
rw_nas_plan_steps (RwNasWriter *writer)
{
  guint n_conditions = writer->model->analysis->conditions->len;
  writer->fresh_sets = g_new0 (gint64, n_conditions + 1);
  writer->selections = g_malloc0_n (count_steps (writer) + 1, sizeof *writer->selections);
  number_fresh_sets (writer);
  for (int step = 0; step < count_steps (writer); step++)
    {
      if (!is_written (writer, step))
        {
          if ((guint) step >= writer->deck->steps->len)
            rw_writing_lose (writer->writing, "Step %s gets no subcase",
                             step_at (writer, step)->name);
          continue;
        }
      for (guint i = 0; i < n_conditions; i++)
        {
          RwNasFamily family =
              rw_nas_family_of (rw_analysis_condition (writer->model->analysis, i));
          if (selects (writer, step, i, family) && writer->selections[step][family] == 0)
            writer->selections[step][family] =
                families[family].combination != NULL ? ++writer->highest_id : writer->fresh_sets[i];
        }
    }
}

void
rw_nas_write_selections (RwNasWriter *writer, int step)
{
  for (int family = 0; family < RW_NAS_N_FAMILIES; family++)
    if (writer->selections[step][family] != 0)
      rw_output_printf (writer->writing->output, "  %s = %" G_GINT64_FORMAT "\n",
                        families[family].command, writer->selections[step][family]);
}

void
rw_nas_write_control (RwNasWriter *writer)
{
  RwOutput *output = writer->writing->output;
  gint64 method = 0;
  for (int step = 0, n_written = 0; step < count_steps (writer); step++)
    {
      if (!is_written (writer, step))
        continue;
      if (n_written++ == 0)
        {
          method = step_at (writer, step)->kind == RW_STEP_FREQUENCY ? ++writer->highest_id : 0;
          rw_output_printf (output,
                            "SOL %d\nCEND\nDISPLACEMENT = ALL\nSPCFORCES = ALL\nSTRESS = ALL\n",
                            method != 0 ? 103 : 101);
        }
      rw_output_printf (output, "SUBCASE %d\n", n_written);
      if (method != 0)
        rw_output_printf (output, "  METHOD = %" G_GINT64_FORMAT "\n", method);
      rw_nas_write_selections (writer, step);
    }
  rw_output_text (output, "BEGIN BULK\n");
  if (method != 0)
    {
      rw_nas_begin (&writer->printer, "EIGRL", method);
      rw_nas_skip_to (&writer->printer, 4);
      rw_nas_put_integer (&writer->printer, N_MODES);
      rw_nas_end (&writer->printer);
    }
  rw_writing_lose_inherited_loads (writer->writing);
}

static void
put_term (RwNasWriter *writer, RwNasFamily family, RwNasTerm term)
{
  if (family == RW_NAS_LOADS)
    rw_nas_put_real (&writer->printer, term.scale);
  rw_nas_put_integer (&writer->printer, term.set);
}

/* What the subcase selected before, and the new sets. */
static void
write_combination (RwNasWriter *writer, int step, RwNasFamily family)
{
  const GArray *old = (guint) step < writer->deck->steps->len
                          ? g_array_index (writer->deck->steps, RwNasStep, step).terms[family]
                          : NULL;
  rw_nas_begin (&writer->printer, families[family].combination, writer->selections[step][family]);
  if (family == RW_NAS_LOADS)
    rw_nas_put_real (&writer->printer, 1);
  for (guint i = 0; old != NULL && i < old->len; i++)
    if (g_array_index (old, RwNasTerm, i).scale != 0)
      put_term (writer, family, g_array_index (old, RwNasTerm, i));
  gint64 last = 0;
  for (guint i = 0; i < writer->model->analysis->conditions->len; i++)
    if (selects (writer, step, i, family) && writer->fresh_sets[i] != last)
      {
        last = writer->fresh_sets[i];
        put_term (writer, family, (RwNasTerm){ last, 1 });
      }
  rw_nas_end (&writer->printer);
}

void
rw_nas_write_fresh_conditions (RwNasWriter *writer)
{
  for (guint i = 0; i < writer->model->analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (writer->model->analysis, i);
      if (condition->dropped && i < writer->deck->n_conditions
          && condition->source == RW_NAS_OWN_CARD
          && (condition->kind == RW_CONDITION_SUPPORT || condition->kind == RW_CONDITION_UNKNOWN))
        rw_writing_lose (writer->writing, "%s is still in the file, at %s", condition->name,
                         condition->place);
      if (rw_nas_is_from_deck (writer, i) || condition->dropped
          || condition->kind == RW_CONDITION_UNKNOWN)
        continue;
      if (writer->fresh_sets[i] != 0)
        rw_nas_write_load (writer, condition, writer->fresh_sets[i]);
      else if (condition->kind == RW_CONDITION_RIGID_BODY
               || condition->kind == RW_CONDITION_COUPLING)
        rw_nas_write_link (writer, condition, ++writer->highest_element);
      else if (condition->kind != RW_CONDITION_SECTION || condition->material == RW_NONE
               || rw_groups_get (writer->model->groups, condition->group)->dimension < 2)
        rw_nas_leave_out (writer, condition);
    }
  for (int step = 0; step < count_steps (writer); step++)
    for (RwNasFamily family = 0; family < RW_NAS_N_FAMILIES; family++)
      if (writer->selections[step][family] != 0 && families[family].combination != NULL)
        write_combination (writer, step, family);
}
