#include "core/carry/rw-offers.h"

#include "core/carry/rw-describe.h"
#include "core/carry/rw-regions.h"
#include "core/carry/rw-symmetry.h"

#include <string.h>

/* New surface that is loaded as one: a wall, added skin, or both lips of a crack. */
typedef struct
{
  int n_groups;
  int groups[2];
} Surface;

/* Where a loaded region meets the new surface. */
typedef struct
{
  int n_faces;
  guint64 fingerprint; /* The same for every condition that meets it along the same faces. */
  double values[RW_MAX_CONDITION_VALUES]; /* Their mean. */
} Rim;

static void
offer_free (gpointer data)
{
  RwOffer *offer = data;
  g_free (offer->text);
  rw_analysis_unref (offer->additions);
  g_clear_pointer (&offer->nodes, g_array_unref);
  g_free (offer);
}

static RwOffer *
add_offer (GPtrArray *offers)
{
  RwOffer *offer = g_new0 (RwOffer, 1);
  offer->additions = rw_analysis_new ();
  g_ptr_array_add (offers, offer);
  return offer;
}

/* The same condition, in the same step, with the same values all over another group. */
static RwCondition *
add_like (RwOffer *offer, const RwCondition *source, int group, const char *group_name)
{
  RwCondition *condition = rw_analysis_add_copy (offer->additions, source);
  rw_condition_take_entries (condition, NULL);
  condition->entries_on_nodes = FALSE;
  condition->group = group;
  g_free (condition->name);
  condition->name =
      g_strdup_printf ("%s on %s", rw_condition_kind_title (source->kind), group_name);
  return condition;
}

/* Names the first source in full; the others are the same load in other steps. */
static void
describe_offer (RwOffer *offer, const RwEdit *edit, guint source, const char *target)
{
  g_autofree char *text = g_steal_pointer (&offer->text);
  g_autofree char *described = rw_condition_describe (edit->analysis, edit->groups, (int) source);
  const char *place = rw_analysis_condition (edit->analysis, source)->place;
  g_autofree char *cited =
      place != NULL ? g_strdup_printf ("%s (%s)", described, place) : g_strdup (described);
  offer->text = text == NULL ? g_strdup_printf ("Extend to %s: %s", target, cited)
                             : g_strdup_printf ("%s; %s", text, cited);
}

static const char *
group_name (const RwDelta *delta, int group)
{
  return rw_groups_get (delta->edit->groups, group)->name;
}

static gboolean
on_surface (const RwDelta *delta, const Surface *surface, RwIndex cell)
{
  for (int i = 0; i < surface->n_groups; i++)
    if (rw_state_in_group (delta->after, surface->groups[i], cell))
      return TRUE;
  return FALSE;
}

/* The other cells that share an edge with the surface; in plane models, an end. */
static GArray *
list_bordering (RwDelta *delta, const Surface *surface)
{
  int dimension = rw_groups_get (delta->edit->groups, surface->groups[0])->dimension;
  g_autofree guint8 *on_rim = g_new0 (guint8, delta->after->n_nodes + 1);
  g_autofree guint8 *n_shared = g_new0 (guint8, delta->after->n_cells + 1);
  g_autoptr (GArray) corners = rw_indices_new ();
  g_autoptr (GArray) around = rw_indices_new ();
  RW_FOREACH_INDEX (delta->cells, cell)
    if (on_surface (delta, surface, cell))
      {
        RwCellView view = rw_state_cell (delta->after, cell);
        for (int i = 0; i < view.shape->n_corners; i++)
          rw_indices_add_once (corners, on_rim, view.nodes[i]);
      }

  GArray *bordering = rw_indices_new ();
  RW_FOREACH_INDEX (corners, node)
    {
      rw_state_around (delta->after, node, around);
      RW_FOREACH_INDEX (around, cell)
        if (rw_state_cell (delta->after, cell).shape->dimension == dimension
            && ++n_shared[cell] == dimension && !on_surface (delta, surface, cell))
          g_array_append_val (bordering, cell);
    }
  return bordering;
}

/* New surface faces out of the material, so a pressure on a face that points in changes sign. */
static int
pressure_sign (RwDelta *delta, RwIndex face)
{
  RwCellView view = rw_state_cell (delta->after, face);
  RwIndex owner =
      view.is_mark || view.shape->dimension != 2 ? RW_NONE : rw_state_owner (delta->after, face);
  if (owner == RW_NONE)
    return 1;
  RwVec3 outward =
      rw_sub (rw_state_centre (delta->after, face), rw_state_centre (delta->after, owner));
  return rw_dot (rw_state_normal (delta->after, face), outward) < 0 ? -1 : 1;
}

static void
add_to_rim (Rim *rim, RwDelta *delta, const RwCondition *condition, RwIndex face,
            const double *values)
{
  int sign = condition->kind == RW_CONDITION_PRESSURE ? pressure_sign (delta, face) : 1;
  rim->n_faces++;
  rim->fingerprint += (guint64) (face + 1) * (face + 1);
  for (int i = 0; i < RW_MAX_CONDITION_VALUES; i++)
    rim->values[i] += (sign * values[i] - rim->values[i]) / rim->n_faces;
}

static Rim
find_rim (RwDelta *delta, const RwCondition *condition, const GArray *bordering)
{
  Rim rim = { 0 };
  g_autoptr (GHashTable) faces = g_hash_table_new (NULL, NULL);
  RW_FOREACH_INDEX (bordering, face)
    if (rw_state_in_group (delta->after, condition->group, face))
      {
        g_hash_table_add (faces, GINT_TO_POINTER (face));
        if (condition->entries == NULL)
          add_to_rim (&rim, delta, condition, face, condition->values);
      }
  for (guint i = 0;
       condition->entries != NULL && g_hash_table_size (faces) > 0 && i < condition->entries->len;
       i++)
    {
      const RwEntry *entry = &g_array_index (condition->entries, RwEntry, i);
      if (g_hash_table_contains (faces, GINT_TO_POINTER (entry->item)))
        add_to_rim (&rim, delta, condition, entry->item, entry->values);
    }
  return rim;
}

/* Conditions on the same rim are one load through its steps, and so one offer. */
static void
offer_loads (GPtrArray *offers, RwDelta *delta, const Surface *surface, const GArray *bordering,
             RwConditionKind kind)
{
  const RwAnalysis *analysis = delta->edit->analysis;
  g_autofree char *target =
      g_strjoin (" and ", group_name (delta, surface->groups[0]),
                 surface->n_groups > 1 ? group_name (delta, surface->groups[1]) : NULL, NULL);
  g_autoptr (GHashTable) by_rim = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  for (guint i = 0; i < analysis->conditions->len; i++)
    {
      const RwCondition *source = rw_analysis_condition (analysis, i);
      if (source->kind != kind || source->dropped
          || rw_groups_get (delta->edit->groups, source->group)->kind == RW_GROUP_NODES)
        continue;
      Rim rim = find_rim (delta, source, bordering);
      if (rim.n_faces == 0)
        continue;
      RwOffer *offer = g_hash_table_lookup (by_rim, &rim.fingerprint);
      if (offer == NULL)
        g_hash_table_insert (by_rim, g_memdup2 (&rim.fingerprint, sizeof rim.fingerprint),
                             offer = add_offer (offers));
      for (int j = 0; j < surface->n_groups; j++)
        memcpy (add_like (offer, source, surface->groups[j], group_name (delta, surface->groups[j]))
                    ->values,
                rim.values, sizeof rim.values);
      describe_offer (offer, delta->edit, i, target);
    }
}

static gboolean
has_statics (const RwAnalysis *analysis)
{
  for (guint i = 0; i < analysis->steps->len; i++)
    {
      RwStepKind kind = g_array_index (analysis->steps, RwStep, i).kind;
      if (kind == RW_STEP_STATIC || kind == RW_STEP_COUPLED)
        return TRUE;
    }
  return FALSE;
}

static void
offer_contact (GPtrArray *offers, const RwDelta *delta, const Surface *lips)
{
  if (!has_statics (delta->edit->analysis)
      || rw_groups_get (delta->edit->groups, lips->groups[0])->dimension != 2)
    return;
  const char *plus = group_name (delta, lips->groups[0]),
             *minus = group_name (delta, lips->groups[1]);
  g_autofree char *name = g_strdup_printf ("Contact on %s", plus);
  RwOffer *offer = add_offer (offers);
  RwCondition *contact =
      rw_analysis_add_condition (offer->additions, RW_CONDITION_CONTACT, name, lips->groups[0]);
  contact->other_group = lips->groups[1];
  contact->changed = TRUE;
  offer->text = g_strdup_printf ("Add frictionless contact between %s and %s", plus, minus);
}

static void
offer_symmetry (GPtrArray *offers, RwDelta *delta)
{
  const RwAnalysis *analysis = delta->edit->analysis;
  guint first_offer = offers->len;
  for (guint i = 0; i < analysis->conditions->len; i++)
    {
      const RwCondition *source = rw_analysis_condition (analysis, i);
      g_autoptr (GArray) nodes = rw_symmetry_list_added_nodes (delta, source);
      if (nodes->len == 0)
        continue;
      RwOffer *offer = NULL;
      for (guint j = first_offer; j < offers->len; j++)
        {
          RwOffer *other = g_ptr_array_index (offers, j);
          if (other->nodes->len == nodes->len
              && memcmp (other->nodes->data, nodes->data, nodes->len * sizeof (RwIndex)) == 0)
            offer = other;
        }
      if (offer == NULL)
        {
          offer = add_offer (offers);
          offer->nodes = g_array_ref (nodes);
        }
      add_like (offer, source, RW_NONE, "added faces")->values[0] = 0;
      describe_offer (offer, delta->edit, i, "the added faces in its plane");
    }
}

static int
find_role (const RwEdit *edit, RwRole role)
{
  for (guint i = 0; i < edit->new_groups->len; i++)
    if (g_array_index (edit->new_groups, RwNewGroup, i).role == role)
      return g_array_index (edit->new_groups, RwNewGroup, i).group;
  return RW_NONE;
}

static void
offer_on_group (GPtrArray *offers, RwDelta *delta, RwNewGroup made)
{
  static const RwConditionKind fluid_kinds[] = { RW_CONDITION_PRESSURE, RW_CONDITION_FLUX,
                                                 RW_CONDITION_FILM };
  if (made.role == RW_ROLE_FRONT || made.role == RW_ROLE_LIP_MINUS
      || rw_groups_get (delta->edit->groups, made.group)->kind != RW_GROUP_SIDES)
    return;
  int other_lip =
      made.role == RW_ROLE_LIP_PLUS ? find_role (delta->edit, RW_ROLE_LIP_MINUS) : RW_NONE;
  Surface surface = { other_lip != RW_NONE ? 2 : 1, { made.group, other_lip } };
  g_autoptr (GArray) bordering = list_bordering (delta, &surface);
  for (gsize i = 0; i < G_N_ELEMENTS (fluid_kinds); i++)
    offer_loads (offers, delta, &surface, bordering, fluid_kinds[i]);
  if (other_lip != RW_NONE)
    offer_contact (offers, delta, &surface);
}

GPtrArray *
rw_offers_find (RwDelta *delta)
{
  GPtrArray *offers = g_ptr_array_new_with_free_func (offer_free);
  for (guint i = 0; i < delta->edit->new_groups->len; i++)
    offer_on_group (offers, delta, g_array_index (delta->edit->new_groups, RwNewGroup, i));
  if (find_role (delta->edit, RW_ROLE_ADDED_SKIN) != RW_NONE)
    offer_symmetry (offers, delta);
  return offers;
}

gboolean
rw_offers_clash (const RwOffer *a, const RwOffer *b)
{
  for (guint i = 0; i < a->additions->conditions->len; i++)
    for (guint j = 0; j < b->additions->conditions->len; j++)
      {
        const RwCondition *first = rw_analysis_condition (a->additions, i);
        const RwCondition *second = rw_analysis_condition (b->additions, j);
        if (first->group != RW_NONE && first->group == second->group && first->kind == second->kind
            && first->step == second->step)
          return TRUE;
      }
  return FALSE;
}

void
rw_offer_apply (const RwOffer *offer, RwEdit *edit, const RwModel *model)
{
  int made = offer->nodes != NULL ? rw_region_add_node_group (edit, model, "SYMMETRY", offer->nodes)
                                  : RW_NONE;
  for (guint i = 0; i < offer->additions->conditions->len; i++)
    {
      RwCondition *condition =
          rw_analysis_add_copy (edit->analysis, rw_analysis_condition (offer->additions, i));
      if (made != RW_NONE)
        condition->group = made;
    }
}
