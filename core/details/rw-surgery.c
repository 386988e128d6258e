#include "core/details/rw-surgery.h"

#include "core/remesh/rw-engine.h"
#include "core/remesh/rw-procedure.h"

#define REASONS_KEY "rw-surgery-reasons"

/* A graft that fails gets these, times that of the engine's attempt. TetGen's luck changes with
 * the cavity. */
static const double efforts[] = { 1, 1.5, 2.3 };

typedef struct
{
  const RwSurgery *surgery;
  char *const *barred; /* By graft: why it is left out, or NULL. */
  double effort;
  GPtrArray *reasons; /* Of the latest attempt. */
} Run;

static void
clear_site (gpointer site)
{
  rw_sheet_free (((RwSite *) site)->sheet);
}

GArray *
rw_sites_new (void)
{
  GArray *sites = g_array_new (FALSE, FALSE, sizeof (RwSite));
  g_array_set_clear_func (sites, clear_site);
  return sites;
}

static GArray *
list_nodes (gpointer data, double width)
{
  Run *run = data;
  const RwMesh *mesh = run->surgery->model->mesh;
  GArray *nodes = rw_indices_new ();
  g_autofree guint8 *seen = g_new0 (guint8, mesh->n_nodes + 1);
  run->effort = 0.7 + width / 4;
  for (guint i = 0; i < run->surgery->sites->len; i++)
    {
      const RwSite *site = &g_array_index (run->surgery->sites, RwSite, i);
      if (run->barred[i] == NULL)
        rw_graft_list_nodes (mesh, site->sheet, site->box, site->reach * run->effort, width + 0.6,
                             seen, nodes);
    }
  return nodes;
}

static gboolean
try_graft (const Run *run, int index, double effort, RwExtract *extract, RwEdit *edit,
           GArray *pinned, const RwTask *task, GError **error)
{
  const RwSurgery *surgery = run->surgery;
  g_auto (RwGraft) graft = { 0 };
  rw_graft_init (&graft);
  graft.size = surgery->size;
  graft.effort = effort;
  RwTrial trial = rw_complex_begin_trial (extract->complex);
  gboolean planned = surgery->plan (surgery->data, index, extract, &graft, error);
  gboolean empty = graft.gone->len + graft.cut->len + graft.edges->len == 0;
  if (!rw_complex_end_trial (extract->complex, trial,
                             planned && (empty || rw_graft_apply (&graft, extract, task, error))))
    return FALSE;
  if (!empty)
    surgery->keep (surgery->data, index, extract, &graft, edit);
  g_array_append_vals (pinned, graft.ready->data, graft.ready->len);
  return TRUE;
}

/* Returns why it failed, or NULL. */
static char *
do_graft (const Run *run, int index, RwExtract *extract, RwEdit *edit, GArray *pinned,
          const RwTask *task)
{
  g_autofree char *reason = NULL;
  for (gsize i = 0; i < G_N_ELEMENTS (efforts); i++)
    {
      g_autoptr (GError) error = NULL;
      if (try_graft (run, index, efforts[i] * run->effort, extract, edit, pinned, task, &error))
        return NULL;
      if (reason == NULL)
        reason = g_strdup (error->message);
      if (!g_error_matches (error, RW_ERROR, RW_ERROR_FAILED))
        break;
    }
  return g_steal_pointer (&reason);
}

static gboolean
apply (gpointer data, RwExtract *extract, RwEdit *edit, const RwTask *task, GError **error)
{
  Run *run = data;
  const RwSurgery *surgery = run->surgery;
  g_autoptr (GArray) pinned = g_array_new (FALSE, FALSE, sizeof (RwGraftTriangle));
  g_clear_pointer (&run->reasons, g_ptr_array_unref);
  run->reasons = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_set_size (run->reasons, surgery->n_grafts);
  g_datalist_set_data_full (&edit->findings, REASONS_KEY, g_ptr_array_ref (run->reasons),
                            (GDestroyNotify) g_ptr_array_unref);
  surgery->begin (surgery->data, edit);
  rw_graft_prepare (extract->complex);

  int last_done = RW_NONE;
  for (int step = 0; step < 2 * surgery->n_grafts; step++)
    {
      int index = step % surgery->n_grafts;
      gpointer *reason = &run->reasons->pdata[index];
      if (run->barred[index] != NULL || (step != index && (*reason == NULL || last_done < index)))
        continue;
      if (!rw_task_step (task, 0.2 + 0.3 * index / surgery->n_grafts, "Changing the skin", error))
        return FALSE;
      g_free (*reason);
      *reason = do_graft (run, index, extract, edit, pinned, task);
      last_done = *reason == NULL ? step : last_done;
    }
  rw_graft_pin (extract->complex, pinned);
  return rw_task_step (task, 0.5, "Changing the skin", error)
         && (last_done != RW_NONE || rw_fail (error, RW_ERROR_FAILED, "Nothing could be changed"));
}

/* Adds to @reasons those of the grafts that fail. NULL where all do, or the engine does. */
static RwEdit *
run_engine (const RwSurgery *surgery, char **reasons, const RwTask *task, GError **error)
{
  Run run = { .surgery = surgery, .barred = reasons };
  RwProcedure procedure = {
    .list_nodes = list_nodes, .apply = apply, .data = &run, .shapes = surgery->shapes
  };
  RwTool tool = rw_tool_default (RW_TOOL_PROCEDURE);
  tool.procedure = &procedure;
  tool.force = surgery->force;
  RwEdit *edit = rw_engine_run (surgery->model, &tool, task, error);
  const GPtrArray *found =
      edit != NULL ? g_datalist_get_data (&edit->findings, REASONS_KEY) : run.reasons;
  for (int i = 0; i < surgery->n_grafts && found != NULL; i++)
    if (reasons[i] == NULL)
      reasons[i] = g_strdup (found->pdata[i]);
  g_clear_pointer (&run.reasons, g_ptr_array_unref);
  return edit;
}

static int
count_open (const RwSurgery *surgery, char *const *reasons)
{
  int count = 0;
  for (int i = 0; i < surgery->n_grafts; i++)
    count += reasons[i] == NULL;
  return count;
}

/* The engine refuses a result as a whole. Halving the grafts from @first to @end finds those that
 * are to blame, and gives them its reason. */
static void
blame (const RwSurgery *surgery, int first, int end, const char *reason, char **reasons,
       const RwTask *task)
{
  if (end - first == 1 && reasons[first] == NULL)
    reasons[first] = g_strdup (reason);
  const int bounds[] = { first, (first + end) / 2, end };
  for (int half = 0; half < 2 && end - first > 1 && !rw_task_is_cancelled (task); half++)
    {
      g_autoptr (GPtrArray) trial = g_ptr_array_new_with_free_func (g_free);
      for (int i = 0; i < surgery->n_grafts; i++)
        g_ptr_array_add (trial, g_strdup (i < bounds[half + 1] ? reasons[i] : ""));
      g_autoptr (GError) failure = NULL;
      g_autoptr (RwEdit) edit = count_open (surgery, (char **) trial->pdata) > 0
                                    ? run_engine (surgery, (char **) trial->pdata, task, &failure)
                                    : NULL;
      if (failure != NULL && count_open (surgery, (char **) trial->pdata) > 0)
        blame (surgery, bounds[half], bounds[half + 1], failure->message, reasons, task);
    }
}

RwEdit *
rw_surgery_run (const RwSurgery *surgery, char **reasons, const RwTask *task, GError **error)
{
  for (int round = 0; count_open (surgery, reasons) > 0; round++)
    {
      g_autoptr (GError) failure = NULL;
      RwEdit *edit = run_engine (surgery, reasons, task, &failure);
      if (edit != NULL)
        return edit;
      if (!g_error_matches (failure, RW_ERROR, RW_ERROR_FAILED)
          && !g_error_matches (failure, RW_ERROR, RW_ERROR_MISSED))
        {
          g_propagate_error (error, g_steal_pointer (&failure));
          return NULL;
        }
      if (round == 0 && count_open (surgery, reasons) > 1)
        blame (surgery, 0, surgery->n_grafts, failure->message, reasons, task);
      else
        for (int i = 0; i < surgery->n_grafts; i++)
          reasons[i] = reasons[i] != NULL ? reasons[i] : g_strdup (failure->message);
    }
  if (!rw_task_step (task, 0.9, "Changing the skin", error))
    return NULL;
  RwEdit *edit = rw_edit_new (surgery->model);
  surgery->begin (surgery->data, edit);
  return edit;
}
