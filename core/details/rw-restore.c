#include "core/details/rw-regraft.h"
#include "core/details/rw-surgery.h"

typedef struct
{
  const GPtrArray *subdomains;
  GArray *order;     /* int: those to put back, the latest first. */
  GPtrArray *sheets; /* RwSheet */
} Restorer;

static void
begin (gpointer data, RwEdit *edit)
{
  const Restorer *restorer = data;
  g_ptr_array_unref (edit->subdomains);
  edit->subdomains = rw_subdomains_copy (restorer->subdomains, NULL);
}

static RwSubdomain *
subdomain_at (const Restorer *restorer, int index)
{
  return restorer->subdomains->pdata[rw_index_at (restorer->order, index)];
}

static gboolean
plan (gpointer data, int index, RwExtract *extract, RwGraft *graft, GError **error)
{
  const Restorer *restorer = data;
  return rw_regraft (subdomain_at (restorer, index), extract, graft, restorer->sheets, error);
}

static void
keep (gpointer data, int index, RwExtract *extract G_GNUC_UNUSED,
      const RwGraft *graft G_GNUC_UNUSED, RwEdit *edit)
{
  g_ptr_array_remove (edit->subdomains, subdomain_at (data, index));
}

static gboolean
stands_on (const RwSubdomain *subdomain, const RwSubdomain *later)
{
  RwBox box = rw_subdomain_box (later);
  g_autoptr (RwSheet) sheet = NULL;
  for (guint i = 0; i < subdomain->hosts->len && later->triangles->len > 0; i++)
    {
      const RwHostFace *host = &g_array_index (subdomain->hosts, RwHostFace, i);
      if (rw_distance (rw_box_centre (box), host->witness) > rw_box_diagonal (box))
        continue;
      sheet = sheet != NULL ? sheet : rw_subdomain_sheet (later);
      if (rw_sheet_distance (sheet, host->witness) < 0.1 * host->size)
        return TRUE;
    }
  return FALSE;
}

static GArray *
put_in_order (const GPtrArray *subdomains, const gboolean *chosen)
{
  GArray *order = rw_indices_new ();
  for (int i = 0; i < (int) subdomains->len; i++)
    {
      gboolean needed = chosen[i];
      RW_FOREACH_INDEX (order, earlier)
        needed = needed || stands_on (subdomains->pdata[earlier], subdomains->pdata[i]);
      if (needed)
        g_array_prepend_val (order, i);
    }
  return order;
}

RwEdit *
rw_subdomains_restore (const RwModel *model, const gboolean *chosen, const RwTask *task,
                       GError **error)
{
  g_autoptr (GArray) order = put_in_order (model->subdomains, chosen);
  g_autoptr (GPtrArray) sheets = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_sheet_free);
  g_autoptr (GPtrArray) reasons = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GArray) sites = rw_sites_new ();
  g_ptr_array_set_size (reasons, (int) order->len);
  RW_FOREACH_INDEX (order, i)
    {
      const RwSubdomain *own = model->subdomains->pdata[i];
      RwSite site = { rw_subdomain_sheet (own), rw_subdomain_box (own), 0.6 * own->size };
      g_array_append_val (sites, site);
    }
  Restorer restorer = { model->subdomains, order, sheets };
  RwSurgery surgery = { .model = model,
                        .size = INFINITY,
                        .n_grafts = (int) order->len,
                        .sites = sites,
                        .data = &restorer,
                        .begin = begin,
                        .plan = plan,
                        .keep = keep };
  g_autoptr (RwEdit) edit = rw_surgery_run (&surgery, (char **) reasons->pdata, task, error);
  if (edit == NULL)
    return NULL;
  for (guint i = 0; i < order->len; i++)
    {
      const RwSubdomain *own = subdomain_at (&restorer, (int) i);
      g_autofree char *name = rw_detail_describe (own->kind, own->size, own->at);
      if (reasons->pdata[i] != NULL)
        g_ptr_array_add (edit->warnings, g_strdup_printf ("%s cannot be put back. %s", name,
                                                          (const char *) reasons->pdata[i]));
    }
  if (edit->subdomains->len < model->subdomains->len)
    return g_steal_pointer (&edit);
  rw_fail (error, order->len > 0 ? RW_ERROR_FAILED : RW_ERROR_MISSED, "%s",
           order->len > 0 ? (const char *) edit->warnings->pdata[0]
                          : "No removed detail is chosen");
  return NULL;
}
