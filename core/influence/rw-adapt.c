#include "core/influence/rw-adapt.h"

#include "core/carry/rw-carry.h"
#include "core/influence/rw-detail-ratings.h"
#include "core/io/rw-load-case.h"
#include "core/model/rw-model-copy.h"

/* What the rounds so far know of each detail. */
typedef struct
{
  int count;
  gboolean *chosen;
  double *influences;
  GPtrArray *reasons; /* char *: why it is spared, or NULL. */
  double limit;
} Loop;

static GPtrArray *
solve_steps (const RwModel *model, const RwTask *task, GError **error)
{
  const GArray *steps = model->analysis->steps;
  g_autoptr (GArray) wanted = rw_indices_new ();
  for (int step = 0; step < (int) steps->len; step++)
    if (rw_step_is_solvable (&g_array_index (steps, RwStep, step)))
      g_array_append_val (wanted, step);
  if (wanted->len == 0)
    g_array_append_vals (wanted, &(int){ RW_NONE }, 1);

  g_autoptr (GPtrArray) solutions =
      g_ptr_array_new_with_free_func ((GDestroyNotify) rw_results_unref);
  RW_FOREACH_INDEX (wanted, step)
    {
      g_autoptr (RwResults) results = rw_model_solve (model, step, task, error);
      if (results == NULL)
        {
          if (!rw_task_is_cancelled (task))
            g_prefix_error (error, "Influences need a solution. ");
          return NULL;
        }
      if (results->solution->energy > 0)
        g_ptr_array_add (solutions, g_steal_pointer (&results));
    }
  if (solutions->len > 0)
    return g_steal_pointer (&solutions);
  rw_fail (error, RW_ERROR_FAILED, "Nothing loads the model, so no detail has an influence");
  return NULL;
}

static RwDetailRatings *
rate_removal (const RwModel *model, const RwEdit *edit, const RwTask *task, GError **error)
{
  g_autoptr (RwModel) simple = rw_model_copy (model);
  rw_model_apply (simple, edit);
  g_autoptr (GPtrArray) solutions = solve_steps (simple, task, error);
  return solutions != NULL
             ? rw_rate_details (simple, (int) model->subdomains->len, solutions, task, error)
             : NULL;
}

/* Returns whether any more are spared. */
static gboolean
spare (Loop *loop, const RwRemoval *removal, const RwDetailRatings *ratings)
{
  int end = ratings->first + ratings->count;
  g_autofree gboolean *matters = g_new0 (gboolean, end + 1);
  for (guint i = 0; i < ratings->by_case->len; i++)
    rw_influence_choose (ratings->by_case->pdata[i], end, loop->limit, matters);
  gboolean spares = FALSE;
  for (int i = 0; i < loop->count; i++)
    {
      const RwFate *fate = &g_array_index (removal->fates, RwFate, i);
      if (!fate->removed)
        continue;
      int leader = ratings->leaders[fate->subdomain];
      const char *fault = ratings->faults[leader];
      loop->influences[i] = fault != NULL ? NAN : rw_detail_ratings_get (ratings, leader);
      /* One that another holds gets a turn of its own. */
      if (fate->is_held || (fault == NULL && !matters[leader]))
        continue;
      g_free (loop->reasons->pdata[i]);
      loop->reasons->pdata[i] = fault != NULL
                                    ? g_strdup_printf ("Its influence cannot be rated. %s", fault)
                                    : g_strdup ("It has too much influence");
      loop->chosen[i] = FALSE;
      spares = TRUE;
    }
  return spares;
}

static void
note_influences (const Loop *loop, RwRemoval *removal, double total)
{
  removal->influence = total;
  for (int i = 0; i < loop->count; i++)
    {
      RwFate *fate = &g_array_index (removal->fates, RwFate, i);
      fate->influence = loop->influences[i];
      if (!fate->removed && fate->reason == NULL)
        fate->reason = g_strdup (loop->reasons->pdata[i]);
    }
}

RwEdit *
rw_details_remove_within (const RwDetails *details, const gboolean *chosen, double limit,
                          RwRemovalOptions options, const RwTask *task, GError **error)
{
  const RwModel *model = rw_details_model (details);
  int count = rw_details_count (details);
  g_autofree gboolean *still_chosen = g_memdup2 (chosen, count * sizeof *chosen);
  g_autofree double *influences = rw_blanks_new (count);
  g_autoptr (GPtrArray) reasons = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_set_size (reasons, count);
  Loop loop = { count, still_chosen, influences, reasons, limit };
  while (TRUE)
    {
      /* From the model as it is, so that a spared detail keeps its own elements. */
      g_autoptr (RwEdit) edit = rw_details_remove (details, still_chosen, options, task, error);
      if (edit == NULL || !rw_carry (edit, model, options.force, error))
        return NULL;
      RwRemoval *removal = rw_edit_removal (edit);
      g_autoptr (RwDetailRatings) ratings =
          removal->n_removed > 0 ? rate_removal (model, edit, task, error) : NULL;
      if (removal->n_removed > 0 && ratings == NULL)
        return NULL;
      if (ratings == NULL || !spare (&loop, removal, ratings))
        {
          note_influences (&loop, removal, ratings != NULL ? rw_detail_ratings_total (ratings) : 0);
          return g_steal_pointer (&edit);
        }
    }
}
