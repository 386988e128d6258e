#include "core/influence/rw-detail-ratings.h"

#include "core/carry/rw-carry.h"
#include "core/details/rw-subdomain.h"
#include "core/mesh/rw-partition.h"

/* Details touch within this share of the smaller one's size. */
#define TOUCH 1e-2

static gboolean
reaches (const RwSubdomain *a, const RwSubdomain *b)
{
  g_autoptr (RwSheet) sheet = rw_subdomain_sheet (b);
  for (guint i = 0; i < 3 * a->triangles->len; i++)
    if (rw_sheet_distance (
            sheet,
            rw_subdomain_point (a, g_array_index (a->triangles, RwGraftTriangle, i / 3).v[i % 3]))
        < TOUCH * MIN (a->size, b->size))
      return TRUE;
  return FALSE;
}

static void
unite (RwDetailRatings *ratings, const GPtrArray *subdomains)
{
  int end = (int) subdomains->len;
  g_autofree RwBox *boxes = g_new (RwBox, end + 1);
  g_autofree RwIndex *parents = g_new0 (RwIndex, end + 1);
  for (int i = ratings->first; i < end; i++)
    {
      boxes[i] = rw_subdomain_box (subdomains->pdata[i]);
      for (int j = ratings->first; j < i; j++)
        if (2 * rw_distance (rw_box_centre (boxes[i]), rw_box_centre (boxes[j]))
                <= (1 + TOUCH) * (rw_box_diagonal (boxes[i]) + rw_box_diagonal (boxes[j]))
            && (reaches (subdomains->pdata[i], subdomains->pdata[j])
                || reaches (subdomains->pdata[j], subdomains->pdata[i])))
          rw_partition_join (parents, i, j);
    }
  for (int i = 0; i < end; i++)
    ratings->leaders[i] = rw_partition_root (parents, i);
}

static gboolean
rate_leader (RwDetailRatings *ratings, const RwModel *model, int leader, const GPtrArray *solutions,
             const RwTask *task, GError **error)
{
  g_autofree gboolean *chosen = g_new0 (gboolean, model->subdomains->len);
  for (guint i = 0; i < model->subdomains->len; i++)
    chosen[i] = ratings->leaders[i] == leader;
  g_autoptr (RwEdit) edit = rw_subdomains_restore (model, chosen, task, error);
  if (edit == NULL)
    return FALSE;
  for (guint i = 0; i < model->subdomains->len; i++)
    if (chosen[i] && g_ptr_array_find (edit->subdomains, model->subdomains->pdata[i], NULL))
      return rw_fail (error, RW_ERROR_FAILED, "It touches a detail that cannot be put back");
  if (!rw_carry (edit, model, TRUE, error))
    return FALSE;
  for (guint i = 0; i < solutions->len; i++)
    {
      RwInfluence influence;
      if (!rw_rate_edit (solutions->pdata[i], model, edit, G_MAXUINT, task, &influence, error))
        return FALSE;
      ((double *) ratings->by_case->pdata[i])[leader] = influence.value;
    }
  return TRUE;
}

RwDetailRatings *
rw_rate_details (const RwModel *model, int first, const GPtrArray *solutions, const RwTask *task,
                 GError **error)
{
  int end = (int) model->subdomains->len;
  g_autoptr (RwDetailRatings) ratings = g_new (RwDetailRatings, 1);
  *ratings = (RwDetailRatings){ first, end - first, g_new0 (int, end + 1), g_new0 (char *, end + 1),
                                g_ptr_array_new_with_free_func (g_free) };
  for (guint i = 0; i < solutions->len; i++)
    g_ptr_array_add (ratings->by_case, rw_blanks_new (end));
  unite (ratings, model->subdomains);

  RwTask quiet = { .cancellable = task != NULL ? task->cancellable : NULL };
  for (int i = first; i < end; i++)
    {
      g_autoptr (GError) fault = NULL;
      if (ratings->leaders[i] == i && !rate_leader (ratings, model, i, solutions, &quiet, &fault))
        ratings->faults[i] = g_strdup (fault->message);
      if (!rw_task_step (task, (i + 1.0 - first) / ratings->count, "Rating details", error))
        return NULL;
    }
  return g_steal_pointer (&ratings);
}

void
rw_detail_ratings_free (RwDetailRatings *ratings)
{
  for (int i = 0; i < ratings->count; i++)
    g_free (ratings->faults[ratings->first + i]);
  g_free (ratings->faults);
  g_free (ratings->leaders);
  g_ptr_array_unref (ratings->by_case);
  g_free (ratings);
}

double
rw_detail_ratings_get (const RwDetailRatings *ratings, int subdomain)
{
  double worst = NAN;
  for (guint i = 0; i < ratings->by_case->len; i++)
    worst =
        fmax (worst, ((const double *) ratings->by_case->pdata[i])[ratings->leaders[subdomain]]);
  return worst;
}

double
rw_detail_ratings_total (const RwDetailRatings *ratings)
{
  double worst = 0;
  for (guint i = 0; i < ratings->by_case->len; i++)
    worst = fmax (worst,
                  rw_influence_sum (ratings->by_case->pdata[i], ratings->first + ratings->count));
  return worst;
}
