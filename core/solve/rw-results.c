#include "core/solve/rw-results.h"

#include "core/io/rw-format.h"

static const struct
{
  const char *title, *name;
  int width;
} kinds[RW_N_RESULT_KINDS] = {
  [RW_RESULT_DISPLACEMENT] = { "Displacement", "displacement", 3 },
  [RW_RESULT_STRESS] = { "Stress", "stress", 6 },
  [RW_RESULT_VON_MISES] = { "Von Mises stress", "von_mises", 1 },
  [RW_RESULT_TEMPERATURE] = { "Temperature", "temperature", 1 },
  [RW_RESULT_HEAT_FLUX] = { "Heat flux", "heat_flux", 3 },
  [RW_RESULT_REACTION] = { "Reaction", "reaction", 3 },
};

const char *
rw_result_title (RwResultKind kind)
{
  return kinds[kind].title;
}

const char *
rw_result_name (RwResultKind kind)
{
  return kinds[kind].name;
}

int
rw_result_width (RwResultKind kind)
{
  return kinds[kind].width;
}

RwResults *
rw_results_new (const RwModel *model, const char *title)
{
  RwResults *results = g_atomic_rc_box_new0 (RwResults);
  *results = (RwResults){ .revision = model->revision,
                          .n_nodes = model->mesh->n_nodes,
                          .title = g_strdup (title),
                          .step = RW_NONE,
                          .crack = g_array_new (FALSE, FALSE, sizeof (RwFrontPoint)),
                          .warnings = g_ptr_array_new_with_free_func (g_free) };
  return results;
}

RwResults *
rw_results_ref (RwResults *results)
{
  return g_atomic_rc_box_acquire (results);
}

static void
clear_results (gpointer data)
{
  RwResults *results = data;
  g_free (results->title);
  for (RwResultKind kind = 0; kind < RW_N_RESULT_KINDS; kind++)
    g_free (results->nodal[kind]);
  g_array_unref (results->crack);
  g_ptr_array_unref (results->warnings);
  rw_problem_free (results->problem);
  rw_solution_free (results->solution);
}

void
rw_results_unref (RwResults *results)
{
  g_atomic_rc_box_release_full (results, clear_results);
}

static double
von_mises (const double *s)
{
  return sqrt ((pow (s[0] - s[1], 2) + pow (s[1] - s[2], 2) + pow (s[2] - s[0], 2)) / 2
               + 3 * (s[3] * s[3] + s[4] * s[4] + s[5] * s[5]));
}

double
rw_results_scalar (const RwResults *results, RwResultKind kind, RwIndex node)
{
  if (results->nodal[kind] == NULL || node >= results->n_nodes)
    return NAN;
  const double *values = results->nodal[kind] + (gsize) node * kinds[kind].width;
  return kinds[kind].width == 1   ? values[0]
         : kinds[kind].width == 3 ? rw_length (rw_vec3 (values[0], values[1], values[2]))
                                  : von_mises (values);
}

static RwPeak
find_peak (const RwResults *results, RwResultKind kind, const RwMesh *mesh)
{
  RwPeak peak = { .node = RW_NONE, .value = NAN, .least = NAN };
  for (RwIndex node = 0; results->nodal[kind] != NULL && node < results->n_nodes; node++)
    {
      double value = rw_results_scalar (results, kind, node);
      if (isnan (value))
        continue;
      if (!(value <= peak.value))
        peak = (RwPeak){ node, mesh->xyz[node], value, peak.least };
      peak.least = fmin (peak.least, value);
    }
  return peak;
}

void
rw_results_finish (RwResults *results, const RwMesh *mesh)
{
  if (results->nodal[RW_RESULT_STRESS] != NULL)
    {
      results->nodal[RW_RESULT_VON_MISES] = g_new (double, results->n_nodes);
      for (RwIndex node = 0; node < results->n_nodes; node++)
        results->nodal[RW_RESULT_VON_MISES][node] =
            rw_results_scalar (results, RW_RESULT_STRESS, node);
    }
  for (RwResultKind kind = 0; kind < RW_N_RESULT_KINDS; kind++)
    results->peaks[kind] = find_peak (results, kind, mesh);
}

RwVec3
rw_results_total_reaction (const RwResults *results)
{
  double sums[3] = { 0 };
  int width = results->problem->width;
  for (int freedom = 0; freedom < results->n_nodes * width; freedom++)
    sums[freedom % width] += results->solution->reactions[freedom];
  return rw_vec3 (sums[0], sums[1], sums[2]);
}

static gboolean
is_replaced (const RwResults *results, const RwField *field)
{
  for (RwResultKind kind = 0; kind < RW_N_RESULT_KINDS; kind++)
    if (results->nodal[kind] != NULL && g_str_equal (field->name, kinds[kind].name))
      return TRUE;
  return FALSE;
}

gboolean
rw_results_check_path (const char *path, GError **error)
{
  const RwFormat *format = rw_format_for_output (path, error);
  return format != NULL
         && ((format->holds & RW_HOLDS_FIELDS)
             || rw_fail (error, RW_ERROR_USAGE, "%s files hold no results: write a .vtu file",
                         format->title));
}

gboolean
rw_results_save (const RwResults *results, const RwModel *model, const char *path,
                 const RwTask *task, GError **error)
{
  if (!rw_results_check_path (path, error))
    return FALSE;
  g_autoptr (RwModel) owner = rw_model_new ();
  g_autoptr (GPtrArray) fields = g_ptr_array_new ();
  for (guint i = 0; i < model->fields->len; i++)
    if (!is_replaced (results, model->fields->pdata[i]))
      g_ptr_array_add (fields, model->fields->pdata[i]);
  for (RwResultKind kind = 0; kind < RW_N_RESULT_KINDS; kind++)
    if (results->nodal[kind] != NULL)
      {
        RwField *field = rw_model_add_field (owner, kinds[kind].name, TRUE, kinds[kind].width);
        g_array_append_vals (field->values, results->nodal[kind],
                             results->n_nodes * kinds[kind].width);
        g_ptr_array_add (fields, field);
      }
  /* Without its analysis, which some formats would write beside it. */
  RwModel shown = { .mesh = model->mesh,
                    .groups = model->groups,
                    .analysis = owner->analysis,
                    .fields = fields,
                    .source = owner->source,
                    .warnings = owner->warnings,
                    .extents = model->extents,
                    .subdomains = owner->subdomains };
  return rw_model_save (&shown, path, &(RwWriteOptions){ .binary = TRUE }, NULL, task, error);
}
