#include "core/details/rw-removal.h"

#include "core/details/rw-heal.h"
#include "core/details/rw-regraft.h"
#include "core/details/rw-surgery.h"

#define REMOVAL_KEY "rw-removal"

typedef struct
{
  const RwDetails *details;
  GArray *order; /* int: the details to remove. */
  guint8 *gone;  /* By patch, in this attempt. */
} Remover;

RwRemoval *
rw_edit_removal (const RwEdit *edit)
{
  return g_datalist_get_data ((GData **) &edit->findings, REMOVAL_KEY);
}

static void
clear_fate (gpointer fate)
{
  g_free (((RwFate *) fate)->reason);
}

static void
free_removal (gpointer removal)
{
  g_array_unref (((RwRemoval *) removal)->fates);
  g_free (removal);
}

static void
begin (gpointer data, RwEdit *edit)
{
  const Remover *remover = data;
  RwRemoval *removal = g_new (RwRemoval, 1);
  *removal = (RwRemoval){ g_array_new (FALSE, FALSE, sizeof (RwFate)), 0, NAN };
  g_array_set_clear_func (removal->fates, clear_fate);
  for (int i = 0; i < rw_details_count (remover->details); i++)
    {
      const RwDetail *detail = rw_details_get (remover->details, i);
      RwFate fate = { detail->kind, detail->at, detail->size, .subdomain = RW_NONE,
                      .influence = NAN };
      g_array_append_val (removal->fates, fate);
    }
  g_datalist_set_data_full (&edit->findings, REMOVAL_KEY, removal, free_removal);
  GPtrArray *subdomains = rw_subdomains_copy (edit->subdomains, NULL);
  g_ptr_array_unref (edit->subdomains);
  edit->subdomains = subdomains;
  memset (remover->gone, 0, rw_shapes_count (rw_details_shapes (remover->details)));
}

static gboolean
is_gone (const Remover *remover, const RwDetail *detail)
{
  RW_FOREACH_INDEX (detail->patches, patch)
    if (!remover->gone[patch])
      return FALSE;
  return detail->patches->len > 0;
}

static gboolean
rests_on (const Remover *remover, const RwDetail *blend, const RwDetail *detail)
{
  GHashTableIter iterator;
  gpointer support;
  if (blend == detail || blend->springs == NULL || is_gone (remover, blend))
    return FALSE;
  g_hash_table_iter_init (&iterator, blend->springs);
  while (g_hash_table_iter_next (&iterator, NULL, &support))
    RW_FOREACH_INDEX (detail->patches, patch)
      if (patch == GPOINTER_TO_INT (support) - 1)
        return TRUE;
  return FALSE;
}

static gboolean
plan (gpointer data, int index, RwExtract *extract, RwGraft *graft, GError **error)
{
  const Remover *remover = data;
  const RwDetail *detail = rw_details_get (remover->details, rw_index_at (remover->order, index));
  if (is_gone (remover, detail))
    return TRUE;
  for (int i = 0; i < rw_details_count (remover->details) && rw_detail_is_blend (detail->kind); i++)
    {
      const RwDetail *other = rw_details_get (remover->details, i);
      if (!rests_on (remover, other, detail))
        continue;
      g_autofree char *name = rw_detail_describe (other->kind, other->size, other->at);
      return rw_fail (error, RW_ERROR_UNSUPPORTED, "%s runs over it, and must go first", name);
    }
  return rw_heal (detail, extract, graft, error);
}

static void
keep (gpointer data, int index, RwExtract *extract, const RwGraft *graft, RwEdit *edit)
{
  const Remover *remover = data;
  int own = rw_index_at (remover->order, index);
  const RwDetail *detail = rw_details_get (remover->details, own);
  RwRemoval *removal = rw_edit_removal (edit);
  g_ptr_array_add (edit->subdomains, rw_subdomain_record (detail, extract->complex, graft));
  RW_FOREACH_INDEX (detail->patches, patch)
    remover->gone[patch] = TRUE;
  for (int i = 0; i < rw_details_count (remover->details); i++)
    {
      RwFate *fate = &g_array_index (removal->fates, RwFate, i);
      if (fate->removed || (i != own && !is_gone (remover, rw_details_get (remover->details, i))))
        continue;
      fate->removed = TRUE;
      fate->subdomain = (int) edit->subdomains->len - 1;
      fate->is_held = i != own;
      removal->n_removed++;
    }
}

/* Reliefs before the details that they hold; then blends, of which the small run over the large. */
static int
compare_turns (gconstpointer first, gconstpointer second, gpointer details)
{
  const RwDetail *a = rw_details_get (details, *(const int *) first),
                 *b = rw_details_get (details, *(const int *) second);
  if (rw_detail_is_blend (a->kind) != rw_detail_is_blend (b->kind))
    return rw_detail_is_blend (a->kind) ? 1 : -1;
  return rw_detail_is_blend (a->kind) ? (a->size > b->size) - (a->size < b->size)
                                      : (int) b->patches->len - (int) a->patches->len;
}

static RwSite
site_of (const RwDetails *details, const RwDetail *detail)
{
  const RwMesh *mesh = rw_details_model (details)->mesh;
  guint n = 3 * detail->facets->len;
  g_autofree RwVec3 *points = g_new (RwVec3, n);
  g_autofree int *corners = g_new (int, n);
  RwBox box = rw_box_empty ();
  for (guint i = 0; i < n; i++)
    {
      points[i] = mesh->xyz[rw_details_facet (details, rw_index_at (detail->facets, i / 3))[i % 3]];
      corners[i] = (int) i;
      rw_box_add (&box, points[i]);
    }
  /* A hollow has no material inside, so a large one needs no more than a small one. */
  double reach = detail->kind == RW_DETAIL_BOSS || detail->kind == RW_DETAIL_RIB
                         || rw_detail_is_blend (detail->kind)
                     ? detail->size
                     : MIN (detail->size / 2, 3 * rw_distance (points[0], points[1]));
  return (RwSite){ rw_sheet_new (points, corners, (int) n / 3, 3, NULL, NULL), box, reach };
}

static void
note_refusal (RwEdit *edit, int index, const char *reason)
{
  RwFate *fate = &g_array_index (rw_edit_removal (edit)->fates, RwFate, index);
  if (reason == NULL || fate->removed)
    return;
  g_autofree char *name = rw_detail_describe (fate->kind, fate->size, fate->at);
  fate->reason = g_strdup (reason);
  g_ptr_array_add (edit->warnings, g_strdup_printf ("%s stays. %s", name, reason));
}

RwEdit *
rw_details_remove (const RwDetails *details, const gboolean *chosen, RwRemovalOptions options,
                   const RwTask *task, GError **error)
{
  g_autoptr (GArray) order = rw_indices_new ();
  g_autofree guint8 *gone = g_new0 (guint8, rw_shapes_count (rw_details_shapes (details)) + 1);
  for (int i = 0; i < rw_details_count (details); i++)
    if (chosen[i])
      g_array_append_val (order, i);
  g_array_sort_with_data (order, compare_turns, (gpointer) details);
  g_autoptr (GArray) sites = rw_sites_new ();
  g_autoptr (GPtrArray) reasons = g_ptr_array_new_with_free_func (g_free);
  RW_FOREACH_INDEX (order, i)
    {
      RwSite site = site_of (details, rw_details_get (details, i));
      g_array_append_val (sites, site);
      g_ptr_array_add (reasons, g_strdup (rw_details_get (details, i)->duty));
    }

  Remover remover = { details, order, gone };
  RwSurgery surgery = { .model = rw_details_model (details),
                        .shapes = rw_details_shapes (details),
                        .size = options.size > 0 ? options.size : INFINITY,
                        .force = options.force,
                        .n_grafts = (int) order->len,
                        .sites = (const RwSite *) sites->data,
                        .data = &remover,
                        .begin = begin,
                        .plan = plan,
                        .keep = keep };
  RwEdit *edit = rw_surgery_run (&surgery, (char **) reasons->pdata, task, error);
  for (guint i = 0; i < order->len && edit != NULL; i++)
    note_refusal (edit, rw_index_at (order, i), reasons->pdata[i]);
  return edit;
}
