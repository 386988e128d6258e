/* Makes a sweep's variants, and keeps the record of each. */

#include "core/io/rw-format.h"
#include "core/io/rw-save-text.h"
#include "core/project/rw-sweep.h"
#include "core/solve/rw-results.h"

#include <errno.h>
#include <glib/gstdio.h>

#define RECORDS "records"
#define GROUP "variant"
#define NO_MODELS "none"

const char *
rw_sweep_figure_name (RwSweepFigure figure)
{
  static const char *const names[RW_N_FIGURES] = {
    [RW_FIGURE_ELEMENTS] = "elements",
    [RW_FIGURE_MEASURE] = "measure",
    [RW_FIGURE_WORST_QUALITY] = "worst_quality",
    [RW_FIGURE_ENERGY] = "energy",
    [RW_FIGURE_DISPLACEMENT] = "max_displacement",
    [RW_FIGURE_VON_MISES] = "max_von_mises",
    [RW_FIGURE_TEMPERATURE] = "max_temperature",
    [RW_FIGURE_K1] = "max_k1",
    [RW_FIGURE_K2] = "max_k2",
    [RW_FIGURE_K3] = "max_k3",
  };
  return names[figure];
}

const char *
rw_variant_status_name (RwVariantStatus status)
{
  return status == RW_VARIANT_DONE ? "done" : status == RW_VARIANT_FAILED ? "failed" : "pending";
}

static RwVariant
blank_variant (RwVariantStatus status)
{
  RwVariant variant = { .status = status };
  for (int i = 0; i < RW_N_FIGURES; i++)
    variant.figures[i] = NAN;
  return variant;
}

void
rw_variant_clear (RwVariant *variant)
{
  g_clear_pointer (&variant->file, g_free);
  g_clear_pointer (&variant->message, g_free);
}

static void
digest_text (GChecksum *sum, const char *text)
{
  const char *own = text != NULL ? text : "";
  g_checksum_update (sum, (const guchar *) own, (gssize) strlen (own) + 1);
}

static void
digest_bytes (GChecksum *sum, GBytes *bytes)
{
  if (bytes != NULL && g_bytes_get_size (bytes) > 0)
    g_checksum_update (sum, g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes));
}

static void
digest_file (GChecksum *sum, const char *path)
{
  gboolean mapped;
  g_autoptr (GBytes) bytes = rw_file_load (path, &mapped, NULL);
  digest_bytes (sum, bytes);
}

static char *
digest_input (const RwSweep *sweep, const RwProject *project)
{
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA256);
  const char *path = sweep->other_input != NULL ? sweep->other_input : sweep->recipe->input;
  if (rw_project_is_file (path))
    digest_file (sum, path);
  for (guint i = 0; i < rw_file_set_count (project->files); i++)
    digest_bytes (sum, rw_file_set_content (project->files, i));
  digest_text (sum, project->mesh_name);
  digest_text (sum, sweep->extension);
  digest_text (sum, sweep->solves ? "solve" : "");
  digest_text (sum, RW_VERSION);
  return g_strdup (g_checksum_get_string (sum));
}

gboolean
rw_sweep_prepare (RwSweep *sweep, GError **error)
{
  g_autofree char *example = g_strconcat ("variant.", sweep->extension, NULL);
  if (sweep->extension != NULL && !g_str_equal (sweep->extension, NO_MODELS)
      && !rw_project_is_path (example)
      && (strchr (example, '/') != NULL || rw_format_for_path (example) == NULL))
    {
      g_autofree char *known = rw_format_dup_extensions ();
      return rw_fail (error, RW_ERROR_USAGE,
                      "--format must be none, rework or one of %s, without the dot", known);
    }
  g_autoptr (RwProject) project =
      rw_recipe_start (sweep->recipe, sweep->other_input, sweep->mesh_name, error);
  if (project == NULL)
    return FALSE;
  const RwFormat *format = rw_format_named (project->model->source.format);
  if (sweep->extension == NULL)
    sweep->extension = g_strdup (format != NULL ? format->extensions[0] : "inp");
  sweep->digest = digest_input (sweep, project);
  g_autofree char *records = g_build_filename (sweep->folder, RECORDS, NULL);
  return g_mkdir_with_parents (records, 0777) == 0
         || rw_fail (error, RW_ERROR_BAD_FILE, "Cannot make %s: %s", records, g_strerror (errno));
}

/* Gives the recipe the variant's values, and returns a digest of all that decides its outcome. */
static char *
choose_variant (RwSweep *sweep, int variant)
{
  for (guint i = 0; i < sweep->axes->len; i++)
    rw_recipe_set (sweep->recipe, rw_sweep_axis (sweep, i)->name,
                   rw_sweep_value (sweep, variant, i), NULL);
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA256);
  digest_text (sum, sweep->digest);
  for (guint i = 0; i < sweep->recipe->steps->len; i++)
    {
      g_autoptr (RwInstruction) step = rw_recipe_dup_step (sweep->recipe, i, NULL);
      digest_text (sum, step != NULL ? step->op : NULL);
      for (guint j = 0; step != NULL && j < step->names->len; j++)
        {
          digest_text (sum, step->names->pdata[j]);
          if (rw_instruction_param (step, step->names->pdata[j])->type != RW_PARAM_FILE)
            digest_text (sum, step->values->pdata[j]);
          else if (rw_file_set_count (step->files) == 0)
            digest_file (sum, step->values->pdata[j]);
        }
    }
  return g_strdup (g_checksum_get_string (sum));
}

static char *
dup_record_path (const RwSweep *sweep, int variant)
{
  return g_strdup_printf ("%s/" RECORDS "/%04d.ini", sweep->folder, variant + 1);
}

RwVariant
rw_sweep_recall (RwSweep *sweep, int variant)
{
  RwVariant row = blank_variant (RW_VARIANT_PENDING);
  g_autofree char *path = dup_record_path (sweep, variant);
  g_autoptr (GKeyFile) record = g_key_file_new ();
  if (!g_key_file_load_from_file (record, path, G_KEY_FILE_NONE, NULL))
    return row;
  g_autofree char *key = choose_variant (sweep, variant),
                  *found = g_key_file_get_string (record, GROUP, "key", NULL),
                  *file = g_key_file_get_string (record, GROUP, "file", NULL),
                  *model = g_build_filename (sweep->folder, file, NULL);
  if (g_strcmp0 (found, key) != 0 || !g_file_test (model, G_FILE_TEST_EXISTS))
    return row;
  row.status =
      g_key_file_get_boolean (record, GROUP, "done", NULL) ? RW_VARIANT_DONE : RW_VARIANT_FAILED;
  row.file = g_steal_pointer (&file);
  row.message = g_key_file_get_string (record, GROUP, "message", NULL);
  for (RwSweepFigure i = 0; i < RW_N_FIGURES; i++)
    if (g_key_file_has_key (record, GROUP, rw_sweep_figure_name (i), NULL))
      row.figures[i] = g_key_file_get_double (record, GROUP, rw_sweep_figure_name (i), NULL);
  return row;
}

static gboolean
write_record (const RwSweep *sweep, int variant, const char *key, const RwVariant *row,
              GError **error)
{
  g_autoptr (GKeyFile) record = g_key_file_new ();
  g_key_file_set_string (record, GROUP, "key", key);
  g_key_file_set_boolean (record, GROUP, "done", row->status == RW_VARIANT_DONE);
  g_autofree char *message = row->message != NULL ? g_utf8_make_valid (row->message, -1) : NULL;
  if (message != NULL)
    g_key_file_set_string (record, GROUP, "message", message);
  if (row->file != NULL)
    g_key_file_set_string (record, GROUP, "file", row->file);
  for (RwSweepFigure i = 0; i < RW_N_FIGURES; i++)
    if (isfinite (row->figures[i]))
      g_key_file_set_double (record, GROUP, rw_sweep_figure_name (i), row->figures[i]);

  g_autofree char *path = dup_record_path (sweep, variant),
                  *text = g_key_file_to_data (record, NULL, NULL);
  return rw_save_text (path, text, error);
}

gboolean
rw_sweep_record_failure (RwSweep *sweep, int variant, const char *message, GError **error)
{
  g_autofree char *key = choose_variant (sweep, variant);
  g_auto (RwVariant) row = blank_variant (RW_VARIANT_FAILED);
  row.message = g_strdup (message);
  return write_record (sweep, variant, key, &row, error);
}

static void
note (GPtrArray *warnings, const GPtrArray *sentences)
{
  for (guint i = 0; i < sentences->len; i++)
    g_ptr_array_add (warnings, g_strdup (sentences->pdata[i]));
}

static gboolean
replay (const RwSweep *sweep, RwProject *project, RwVariant *row, GPtrArray *warnings,
        GError **error)
{
  for (guint i = 0; i < sweep->recipe->steps->len; i++)
    {
      g_autoptr (RwInstruction) step = rw_recipe_dup_step (sweep->recipe, i, error);
      g_autoptr (RwReport) report = NULL;
      if (step == NULL || !rw_project_perform (project, step, NULL, &report, error))
        {
          g_prefix_error (error, "Step %u: ", i + 1);
          return FALSE;
        }
      if (i > 0 && rw_instruction_get_caveat (step) != NULL)
        g_ptr_array_add (warnings,
                         g_strdup_printf ("Step %u: %s", i + 1, rw_instruction_get_caveat (step)));
      note (warnings, report->edit->warnings);
      if (report->quality.count > 0)
        row->figures[RW_FIGURE_WORST_QUALITY] =
            fmin (row->figures[RW_FIGURE_WORST_QUALITY], report->quality.worst);
    }
  const RwModel *model = project->model;
  int dimension = rw_model_dimension (model);
  RwExtent whole = { 0 };
  for (guint i = 0; i < model->extents->len; i++)
    rw_extent_add (&whole, &g_array_index (model->extents, RwExtent, i));
  row->figures[RW_FIGURE_ELEMENTS] = 0;
  RW_FOREACH_CELL (model->mesh, cell)
    row->figures[RW_FIGURE_ELEMENTS] +=
        !rw_mesh_is_mark (model->mesh, cell)
        && rw_mesh_cell_shape (model->mesh, cell)->dimension == dimension;
  row->figures[RW_FIGURE_MEASURE] = whole.measures[dimension];
  return TRUE;
}

static gboolean
save (const RwSweep *sweep, RwProject *project, int variant, RwVariant *row, GPtrArray *warnings,
      GError **error)
{
  if (g_str_equal (sweep->extension, NO_MODELS))
    return TRUE;
  g_autofree char *name = g_strdup_printf ("variant-%04d.%s", variant + 1, sweep->extension),
                  *path = g_build_filename (sweep->folder, name, NULL);
  if (!(rw_project_is_path (path)
            ? rw_project_save (project, path, NULL, error)
            : rw_model_save (project->model, path, NULL, warnings, NULL, error)))
    return FALSE;
  row->file = g_steal_pointer (&name);
  return TRUE;
}

static double
peak_of (const RwResults *results, RwResultKind kind)
{
  return results->peaks[kind].node != RW_NONE ? results->peaks[kind].value : NAN;
}

static gboolean
solve (const RwModel *model, RwVariant *row, GPtrArray *warnings, GError **error)
{
  g_autoptr (RwResults) results = rw_model_solve (model, RW_NONE, NULL, error);
  if (results == NULL)
    {
      g_prefix_error (error, "Solving: ");
      return FALSE;
    }
  note (warnings, results->warnings);
  double *figures = row->figures;
  figures[RW_FIGURE_ENERGY] = results->solution->energy;
  figures[RW_FIGURE_DISPLACEMENT] = peak_of (results, RW_RESULT_DISPLACEMENT);
  figures[RW_FIGURE_VON_MISES] = peak_of (results, RW_RESULT_VON_MISES);
  figures[RW_FIGURE_TEMPERATURE] = peak_of (results, RW_RESULT_TEMPERATURE);
  for (guint i = 0; i < results->crack->len; i++)
    for (int mode = 0; mode < 3; mode++)
      {
        /* A negative K1 closes the crack; the sign of the others is a convention. */
        double k = g_array_index (results->crack, RwFrontPoint, i).k[mode];
        figures[RW_FIGURE_K1 + mode] =
            fmax (figures[RW_FIGURE_K1 + mode], mode == 0 ? k : fabs (k));
      }
  return TRUE;
}

gboolean
rw_sweep_run_variant (RwSweep *sweep, int variant, GError **error)
{
  g_autofree char *key = choose_variant (sweep, variant),
                  *record = dup_record_path (sweep, variant);
  /* An old record must not outlive the model that it speaks of. */
  g_unlink (record);
  g_auto (RwVariant) row = blank_variant (RW_VARIANT_DONE);
  g_autoptr (GPtrArray) warnings = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GError) failure = NULL;
  g_autoptr (RwProject) project =
      rw_recipe_start (sweep->recipe, sweep->other_input, sweep->mesh_name, &failure);
  if (project == NULL || !replay (sweep, project, &row, warnings, &failure)
      || !save (sweep, project, variant, &row, warnings, &failure)
      || (sweep->solves && !solve (project->model, &row, warnings, &failure)))
    {
      row.status = RW_VARIANT_FAILED;
      row.message = g_strdup (failure->message);
    }
  else if (warnings->len > 0)
    {
      g_ptr_array_add (warnings, NULL);
      row.message = g_strjoinv (". ", (char **) warnings->pdata);
    }
  return write_record (sweep, variant, key, &row, error);
}
