#include "app/rw-command-run.h"
#include "app/rw-sweep-workers.h"
#include "core/io/rw-save-text.h"

static const RwParam params[] = {
  { .name = "vary",
    .help = "NAME=FROM:TO:COUNT or NAME=A,B,C, with a name as for --set (may be repeated)",
    .type = RW_PARAM_TEXT,
    .required = TRUE },
  RW_RECIPE_PARAMS,
  { .name = "solve", .help = "Solve each variant", .type = RW_PARAM_FLAG },
  { .name = "output",
    .help = "The folder for the table, the plot and the variants (default: RECIPE.sweep)",
    .type = RW_PARAM_FILE },
  { .name = "format",
    .help = "The variants' extension, or none (default: the input's format)",
    .type = RW_PARAM_TEXT },
  { .name = "jobs",
    .help = "The variants to make at once (default: one for each processor)",
    .type = RW_PARAM_COUNT,
    .least = 1,
    .most = 100000 },
  { .name = "slurm", .help = "Write and submit a job array", .type = RW_PARAM_FLAG },
  { .name = "sbatch",
    .help = "An option for sbatch, as in --sbatch=--time=30 (may be repeated)",
    .type = RW_PARAM_TEXT },
  { .name = "share",
    .help = "K/N: make only variants K, K+N, K+2N..., and no table",
    .type = RW_PARAM_TEXT },
  { .name = "collect",
    .help = "Make nothing, and write the table and the plot of what is there",
    .type = RW_PARAM_FLAG },
  { 0 },
};

const RwOperator rw_sweep_flags = { .name = "sweep", .params = params };

static RwSweep *
open_sweep (RwCall *call, GError **error)
{
  RwRecipe *recipe = rw_call_open_recipe (call, error);
  if (recipe == NULL)
    return NULL;
  g_autoptr (RwSweep) sweep = rw_sweep_new (recipe);
  g_auto (GStrv) axes = rw_call_dup_list (call, "vary");
  for (int i = 0; axes[i] != NULL; i++)
    if (!rw_sweep_add_axis (sweep, axes[i], error))
      return NULL;
  const char *folder = rw_args_text (call->args, "output");
  sweep->folder = folder != NULL ? g_strdup (folder) : g_strconcat (call->input, ".sweep", NULL);
  sweep->other_input = g_strdup (rw_args_text (call->args, "with"));
  sweep->mesh_name = g_strdup (call->mesh_name);
  sweep->extension = g_strdup (rw_args_text (call->args, "format"));
  sweep->solves = rw_args_flag (call->args, "solve");
  return rw_sweep_prepare (sweep, error) ? g_steal_pointer (&sweep) : NULL;
}

/* Those that failed are tried again: the cause may have been a full disk or a kill. */
static GArray *
list_wanted (RwSweep *sweep, int first, int stride)
{
  GArray *wanted = rw_indices_new ();
  for (int i = first; i < sweep->n_variants; i += stride)
    {
      g_auto (RwVariant) row = rw_sweep_recall (sweep, i);
      if (row.status != RW_VARIANT_DONE)
        g_array_append_val (wanted, i);
    }
  return wanted;
}

static gboolean
run_share (RwCall *call, RwSweep *sweep, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (rw_args_text (call->args, "share"), "/", 0);
  gint64 first, stride;
  if (g_strv_length (parts) != 2
      || !g_ascii_string_to_signed (parts[1], 10, 1, RW_MOST_VARIANTS, &stride, NULL)
      || !g_ascii_string_to_signed (parts[0], 10, 1, stride, &first, NULL))
    return rw_fail (error, RW_ERROR_USAGE, "--share must be K/N, with K from 1 to N");
  g_autoptr (GArray) wanted = list_wanted (sweep, (int) first - 1, (int) stride);
  RW_FOREACH_INDEX (wanted, variant)
    {
      if (!rw_sweep_run_variant (sweep, variant, error))
        return FALSE;
      g_auto (RwVariant) row = rw_sweep_recall (sweep, variant);
      g_string_append_printf (call->text, "Variant %d: %s. %s\n", variant + 1,
                              rw_variant_status_name (row.status),
                              row.message != NULL ? row.message : "");
    }
  return TRUE;
}

static void
set_value (JsonObject *values, const char *name, const char *text)
{
  char *end;
  double number = g_ascii_strtod (text, &end);
  if (end != text && *end == '\0' && isfinite (number))
    rw_json_set_number (values, name, number);
  else
    rw_json_set_text (values, name, text);
}

static void
print_row (RwCall *call, const RwSweep *sweep, int index, const RwVariant *row,
           const gboolean *shown)
{
  JsonObject *entry = rw_json_add_object (rw_json_array (call->json, "variants")),
             *values = json_object_new ();
  json_object_set_int_member (entry, "variant", index + 1);
  json_object_set_object_member (entry, "values", values);
  rw_json_set_text (entry, "status", rw_variant_status_name (row->status));
  g_string_append_printf (call->text, "%7d", index + 1);
  for (guint axis = 0; axis < sweep->axes->len; axis++)
    {
      set_value (values, rw_sweep_axis (sweep, axis)->name, rw_sweep_value (sweep, index, axis));
      g_string_append_printf (call->text, " %10s", rw_sweep_value (sweep, index, axis));
    }
  for (RwSweepFigure figure = 0; figure < RW_N_FIGURES; figure++)
    {
      if (shown[figure] && figure == RW_FIGURE_ELEMENTS && isfinite (row->figures[figure]))
        json_object_set_int_member (entry, rw_sweep_figure_name (figure),
                                    (gint64) row->figures[figure]);
      else if (shown[figure])
        rw_json_set_number (entry, rw_sweep_figure_name (figure), row->figures[figure]);
      if (shown[figure] && row->status == RW_VARIANT_DONE)
        g_string_append_printf (call->text, " %*.7g",
                                MAX ((int) strlen (rw_sweep_figure_name (figure)), 12),
                                row->figures[figure]);
    }
  if (row->status != RW_VARIANT_DONE)
    g_string_append_printf (call->text, "  %s. %s", rw_variant_status_name (row->status),
                            row->message != NULL ? row->message : "");
  else if (row->message != NULL)
    g_string_append (call->text, "  (warnings in the table)");
  g_string_append_c (call->text, '\n');
  if (row->file != NULL)
    rw_json_set_text (entry, "file", row->file);
  if (row->message != NULL)
    rw_json_set_text (entry, "message", row->message);
}

static void
print_rows (RwCall *call, const RwSweep *sweep, const RwVariant *rows)
{
  gboolean shown[RW_N_FIGURES];
  g_string_append (call->text, "variant");
  for (guint axis = 0; axis < sweep->axes->len; axis++)
    g_string_append_printf (call->text, " %10s", rw_sweep_axis (sweep, axis)->name);
  for (RwSweepFigure figure = 0; figure < RW_N_FIGURES; figure++)
    {
      shown[figure] = rw_sweep_has_figure (sweep, rows, figure);
      if (shown[figure])
        g_string_append_printf (call->text, " %12s", rw_sweep_figure_name (figure));
    }
  g_string_append_c (call->text, '\n');
  for (int i = 0; i < sweep->n_variants; i++)
    print_row (call, sweep, i, &rows[i], shown);
}

static gboolean
write_file (RwCall *call, const RwSweep *sweep, const char *key, const char *name, const char *text,
            GError **error)
{
  g_autofree char *path = g_build_filename (sweep->folder, name, NULL);
  if (!rw_save_text (path, text, error))
    return FALSE;
  rw_json_set_text (call->json, key, path);
  g_string_append_printf (call->text, "Wrote %s\n", path);
  return TRUE;
}

static gboolean
collect (RwCall *call, RwSweep *sweep, GError **error)
{
  g_autoptr (GArray) all = g_array_new (FALSE, FALSE, sizeof (RwVariant));
  g_array_set_clear_func (all, (GDestroyNotify) rw_variant_clear);
  int n_failed = 0;
  for (int i = 0; i < sweep->n_variants; i++)
    {
      RwVariant row = rw_sweep_recall (sweep, i);
      n_failed += row.status == RW_VARIANT_FAILED;
      g_array_append_val (all, row);
    }
  const RwVariant *rows = &g_array_index (all, RwVariant, 0);
  print_rows (call, sweep, rows);
  json_object_set_int_member (call->json, "failed", n_failed);
  g_autofree char *table = rw_sweep_dup_table (sweep, rows),
                  *plot = rw_sweep_dup_plot (sweep, rows);
  return write_file (call, sweep, "table", "table.csv", table, error)
         && write_file (call, sweep, "plot", "plot.svg", plot, error)
         && (n_failed < sweep->n_variants
             || rw_fail (error, RW_ERROR_FAILED, "Every variant failed. The first: %s",
                         rows[0].message));
}

gboolean
rw_command_sweep (RwCall *call, GError **error)
{
  gboolean submits = rw_args_flag (call->args, "slurm"),
           collects = rw_args_flag (call->args, "collect");
  if (submits + collects + rw_args_has (call->args, "share") > 1)
    return rw_fail (error, RW_ERROR_USAGE, "Give only one of --slurm, --share and --collect");
  if (!submits && rw_args_has (call->args, "sbatch"))
    return rw_fail (error, RW_ERROR_USAGE, "--sbatch needs --slurm");
  g_autoptr (RwSweep) sweep = open_sweep (call, error);
  if (sweep == NULL)
    return FALSE;
  if (rw_args_has (call->args, "share"))
    return run_share (call, sweep, error);
  if (collects)
    return collect (call, sweep, error);

  g_autoptr (GArray) wanted = list_wanted (sweep, 0, 1);
  int n_kept = sweep->n_variants - (int) wanted->len;
  json_object_set_int_member (call->json, "resumed", n_kept);
  if (n_kept > 0)
    g_string_append_printf (call->text, "Already done: %d of %d variants\n", n_kept,
                            sweep->n_variants);
  if (submits && wanted->len > 0)
    return rw_sweep_submit (call, sweep, wanted, error);
  return rw_sweep_run_here (call, sweep, wanted, error) && collect (call, sweep, error);
}
