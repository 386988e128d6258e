#include "core/details/rw-removal.h"

#include "core/details/rw-heal.h"
#include "core/details/rw-regraft.h"
#include "core/details/rw-surgery.h"
#include "core/geom/rw-pair.h"

#define REMOVAL_KEY "rw-removal"

typedef struct
{
  const RwDetails *details;
  GArray *order;      /* int: the details to remove. */
  GPtrArray *tangles; /* GArray of int: blends among those that touch. Their grafts come last. */
  guint8 *gone;       /* By patch, in this attempt. */
  /* Of the graft in work: */
  int leader;    /* The detail that it is named after. */
  GArray *going; /* int: its patches. */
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
rests_on (const RwDetail *blend, const RwDetail *detail)
{
  GHashTableIter iterator;
  gpointer support;
  g_hash_table_iter_init (&iterator, blend->springs);
  while (g_hash_table_iter_next (&iterator, NULL, &support))
    RW_FOREACH_INDEX (detail->patches, patch)
      if (patch == GPOINTER_TO_INT (support) - 1)
        return TRUE;
  return FALSE;
}

/* A blend that runs over this one, is still there, and is not flagged in @going; or NULL. */
static const RwDetail *
find_rider (const Remover *remover, const RwDetail *detail, const guint8 *going)
{
  RW_FOREACH_INDEX (detail->touching, i)
    {
      const RwDetail *other = rw_details_get (remover->details, i);
      if ((going == NULL || !going[i]) && !is_gone (remover, other) && rests_on (other, detail))
        return other;
    }
  return NULL;
}

/* Those of a tangle that are left, and that no blend outside it runs over. */
static GArray *
list_leftovers (const Remover *remover, const GArray *tangle)
{
  g_autofree guint8 *going = g_new0 (guint8, rw_details_count (remover->details));
  GArray *left = rw_indices_new ();
  RW_FOREACH_INDEX (tangle, i)
    if (!is_gone (remover, rw_details_get (remover->details, i)))
      rw_indices_add_once (left, going, i);
  for (guint i = 0; i < left->len;)
    if (find_rider (remover, rw_details_get (remover->details, rw_index_at (left, i)), going)
        != NULL)
      {
        going[rw_index_at (left, i)] = FALSE;
        g_array_remove_index (left, i);
        i = 0;
      }
    else
      i++;
  return left;
}

static void
copy_spring (gpointer patches, gpointer support, gpointer springs)
{
  g_hash_table_insert (springs, patches, support);
}

/* Blends that cannot go one by one may go as one. */
static gboolean
plan_tangle (Remover *remover, const GArray *tangle, RwExtract *extract, RwGraft *graft,
             GError **error)
{
  g_autoptr (GArray) left = list_leftovers (remover, tangle);
  g_autoptr (GArray) patches = rw_indices_new ();
  g_autoptr (GHashTable) springs = rw_pair_table_new ();
  RwBox box = rw_box_empty ();
  if (left->len < 2)
    return rw_fail (error, RW_ERROR_MISSED, "No blends are left");
  RW_FOREACH_INDEX (left, i)
    {
      const RwDetail *part = rw_details_get (remover->details, i);
      g_array_append_vals (patches, part->patches->data, part->patches->len);
      rw_box_add (&box, part->box.low);
      rw_box_add (&box, part->box.high);
      g_hash_table_foreach (part->springs, copy_spring, springs);
      if (i == rw_index_at (left, 0)
          || part->size > rw_details_get (remover->details, remover->leader)->size)
        remover->leader = i;
    }
  g_array_append_vals (g_array_set_size (remover->going, 0), patches->data, patches->len);
  RwDetail whole = *rw_details_get (remover->details, remover->leader);
  whole.box = box;
  whole.patches = patches;
  whole.springs = springs;
  return rw_heal (&whole, extract, graft, error);
}

static gboolean
plan (gpointer data, int index, RwExtract *extract, RwGraft *graft, GError **error)
{
  Remover *remover = data;
  if (index >= (int) remover->order->len)
    return plan_tangle (remover, remover->tangles->pdata[index - remover->order->len], extract,
                        graft, error);
  remover->leader = rw_index_at (remover->order, index);
  const RwDetail *detail = rw_details_get (remover->details, remover->leader),
                 *rider = find_rider (remover, detail, NULL);
  g_array_append_vals (g_array_set_size (remover->going, 0), detail->patches->data,
                       detail->patches->len);
  if (is_gone (remover, detail))
    return TRUE;
  if (rider == NULL)
    return rw_heal (detail, extract, graft, error);
  g_autofree char *name = rw_detail_describe (rider->kind, rider->size, rider->at);
  return rw_fail (error, RW_ERROR_UNSUPPORTED, "%s runs over it, and must go first", name);
}

static void
keep (gpointer data, int index G_GNUC_UNUSED, RwExtract *extract, const RwGraft *graft,
      RwEdit *edit)
{
  const Remover *remover = data;
  RwRemoval *removal = rw_edit_removal (edit);
  g_ptr_array_add (edit->subdomains,
                   rw_subdomain_record (rw_details_get (remover->details, remover->leader),
                                        extract->complex, graft));
  RW_FOREACH_INDEX (remover->going, patch)
    remover->gone[patch] = TRUE;
  for (int i = 0; i < rw_details_count (remover->details); i++)
    {
      RwFate *fate = &g_array_index (removal->fates, RwFate, i);
      if (fate->removed
          || (i != remover->leader && !is_gone (remover, rw_details_get (remover->details, i))))
        continue;
      fate->removed = TRUE;
      fate->subdomain = (int) edit->subdomains->len - 1;
      fate->is_held = i != remover->leader;
      removal->n_removed++;
    }
}

static GPtrArray *
find_tangles (const RwDetails *details, const gboolean *chosen)
{
  GPtrArray *tangles = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_autofree guint8 *seen = g_new0 (guint8, rw_details_count (details) + 1);
  for (int i = 0; i < rw_details_count (details); i++)
    seen[i] = !chosen[i] || rw_details_get (details, i)->duty != NULL;
  for (int first = 0; first < rw_details_count (details); first++)
    {
      g_autoptr (GArray) tangle = rw_indices_new ();
      rw_indices_add_once (tangle, seen, first);
      RW_FOREACH_INDEX (tangle, i)
        RW_FOREACH_INDEX (rw_details_get (details, i)->touching, other)
          rw_indices_add_once (tangle, seen, other);
      if (tangle->len > 1)
        g_ptr_array_add (tangles, g_steal_pointer (&tangle));
    }
  return tangles;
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
      site.reach += options.size / RW_GRAFT_GRADING;
      g_array_append_val (sites, site);
      g_ptr_array_add (reasons, g_strdup (rw_details_get (details, i)->duty));
    }

  g_autoptr (GPtrArray) tangles = find_tangles (details, chosen);
  g_autoptr (GArray) going = rw_indices_new ();
  g_ptr_array_set_size (reasons, (int) (order->len + tangles->len));
  Remover remover = { details, order, tangles, gone, RW_NONE, going };
  RwSurgery surgery = { .model = rw_details_model (details),
                        .shapes = rw_details_shapes (details),
                        .size = options.size > 0 ? options.size : INFINITY,
                        .force = options.force,
                        .n_grafts = (int) reasons->len,
                        .sites = sites,
                        .data = &remover,
                        .begin = begin,
                        .plan = plan,
                        .keep = keep };
  RwEdit *edit = rw_surgery_run (&surgery, (char **) reasons->pdata, task, error);
  for (guint i = 0; i < order->len && edit != NULL; i++)
    note_refusal (edit, rw_index_at (order, i), reasons->pdata[i]);
  return edit;
}
