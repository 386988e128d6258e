#include "core/carry/rw-carry.h"

#include "core/carry/rw-balances.h"
#include "core/carry/rw-conditions.h"
#include "core/carry/rw-interpolate.h"
#include "core/carry/rw-offers.h"
#include "core/carry/rw-pieces.h"
#include "core/model/rw-moved-model.h"

/* All that accepting a proposal changes, as it is with none accepted. */
typedef struct
{
  RwGroups *groups;
  RwAnalysis *analysis;
  GArray *node_relabels;
  RwNode *new_nodes;
  guint n_warnings, n_balances;
} Plain;

typedef struct
{
  RwReview shown;
  GPtrArray *offers; /* By proposal; NULL where there is nothing to carry. */
  Plain plain;       /* Only where there are offers. */
} Review;

static void
free_review (gpointer data)
{
  Review *review = data;
  g_array_unref (review->shown.balances);
  g_array_unref (review->shown.proposals);
  g_clear_pointer (&review->offers, g_ptr_array_unref);
  g_clear_pointer (&review->plain.groups, rw_groups_unref);
  g_clear_pointer (&review->plain.analysis, rw_analysis_unref);
  g_clear_pointer (&review->plain.node_relabels, g_array_unref);
  g_free (review->plain.new_nodes);
  g_free (review);
}

static Review *
attach_review (RwEdit *edit)
{
  Review *review = g_new0 (Review, 1);
  review->shown.balances = g_array_new (FALSE, FALSE, sizeof (RwBalance));
  review->shown.proposals = g_array_new (FALSE, FALSE, sizeof (RwProposal));
  edit->review = &review->shown;
  edit->free_review = free_review;
  return review;
}

static gboolean
check_pinned_nodes (const RwEdit *edit, const RwModel *model, GError **error)
{
  RW_FOREACH_INDEX (edit->removed_nodes, node)
    {
      int n_groups;
      const int *groups =
          rw_label_groups (model->groups, model->mesh->nodes[node].label, &n_groups);
      for (int i = 0; i < n_groups; i++)
        if (rw_groups_get (model->groups, groups[i])->pinned)
          return rw_fail (error, RW_ERROR_PINNED_NODE,
                          "The edit removes node %u, which is pinned by %s; --force allows it",
                          model->mesh->nodes[node].number,
                          rw_groups_get (model->groups, groups[i])->name);
    }
  return TRUE;
}

static void
list_proposals (Review *review, const RwEdit *edit)
{
  for (guint i = 0; i < review->offers->len; i++)
    {
      RwProposal proposal = { (int) i + 1,
                              ((RwOffer *) g_ptr_array_index (review->offers, i))->text, FALSE };
      g_array_append_val (review->shown.proposals, proposal);
    }
  if (review->offers->len > 0)
    review->plain = (Plain){ rw_groups_ref (edit->groups),
                             rw_analysis_ref (edit->analysis),
                             g_array_copy (edit->node_relabels),
                             g_memdup2 (edit->added->nodes, edit->added->n_nodes * sizeof (RwNode)),
                             edit->warnings->len,
                             review->shown.balances->len };
}

gboolean
rw_carry (RwEdit *edit, const RwModel *model, gboolean force, GError **error)
{
  if (edit->review != NULL)
    return TRUE;
  if (!force && !check_pinned_nodes (edit, model, error))
    return FALSE;
  rw_edit_seal (edit, model);
  Review *review = attach_review (edit);
  if (edit->analysis->conditions->len == 0 && model->fields->len == 0)
    return TRUE;

  g_autoptr (RwDelta) delta = rw_delta_new (model, edit);
  /* Values travel with the material, so what is made after a move is looked up in the moved mesh.
   */
  g_autoptr (RwMovedModel) moved =
      edit->moves->len > 0 ? rw_moved_model_new (model, edit->moves) : NULL;
  g_autoptr (RwDelta) after_moves = moved != NULL ? rw_delta_new (&moved->model, edit) : NULL;
  rw_interpolate_fields (after_moves != NULL ? after_moves : delta);
  rw_conditions_carry (after_moves != NULL ? after_moves : delta);
  rw_pieces_warn_of_loose (delta);
  rw_balances_append (review->shown.balances, delta, 0);
  review->offers = rw_offers_find (delta);
  list_proposals (review, edit);
  return TRUE;
}

/* @chosen has a flag for each proposal. */
static gboolean
parse_choice (const char *choice, guint n_proposals, gboolean *chosen, GError **error)
{
  gboolean all = g_ascii_strcasecmp (choice, "all") == 0;
  for (guint i = 0; i < n_proposals; i++)
    chosen[i] = all;
  if (all || g_ascii_strcasecmp (choice, "none") == 0)
    return TRUE;

  g_auto (GStrv) words = g_strsplit (choice, ",", 0);
  for (char **word = words; *word != NULL; word++)
    {
      guint64 id;
      if (!g_ascii_string_to_unsigned (g_strstrip (*word), 10, 1, G_MAXINT, &id, NULL))
        return rw_fail (error, RW_ERROR_USAGE,
                        "--propagate must be all, none, or numbers as in 1,3, not \"%s\"", choice);
      if (id > n_proposals)
        return rw_fail (error, RW_ERROR_USAGE,
                        "--propagate names proposal %u, but this edit has %u", (guint) id,
                        n_proposals);
      chosen[id - 1] = TRUE;
    }
  return TRUE;
}

static void
withdraw_proposals (Review *review, RwEdit *edit)
{
  const Plain *plain = &review->plain;
  rw_groups_unref (edit->groups);
  rw_analysis_unref (edit->analysis);
  g_array_unref (edit->node_relabels);
  edit->groups = rw_groups_copy (plain->groups);
  edit->analysis = rw_analysis_copy (plain->analysis);
  edit->node_relabels = g_array_copy (plain->node_relabels);
  for (RwIndex node = 0; node < edit->added->n_nodes; node++)
    edit->added->nodes[node] = plain->new_nodes[node];
  g_ptr_array_set_size (edit->warnings, (int) plain->n_warnings);
  g_array_set_size (review->shown.balances, plain->n_balances);
}

/* An accepted proposal before @index that loads the same surface, or NULL. */
static const RwProposal *
find_rival (const Review *review, guint index)
{
  for (guint i = 0; i < index; i++)
    {
      const RwProposal *proposal = &g_array_index (review->shown.proposals, RwProposal, i);
      if (proposal->accepted
          && rw_offers_clash (g_ptr_array_index (review->offers, i),
                              g_ptr_array_index (review->offers, index)))
        return proposal;
    }
  return NULL;
}

gboolean
rw_carry_choose (RwEdit *edit, const RwModel *model, const char *choice, GError **error)
{
  g_return_val_if_fail (edit->review != NULL, FALSE);

  Review *review = (Review *) edit->review;
  GArray *proposals = review->shown.proposals;
  g_autofree gboolean *chosen = g_new0 (gboolean, proposals->len + 1);
  if (!parse_choice (choice, proposals->len, chosen, error))
    return FALSE;
  gboolean any_accepted = FALSE;
  for (guint i = 0; i < proposals->len; i++)
    any_accepted |= chosen[i] || g_array_index (proposals, RwProposal, i).accepted;
  if (!any_accepted)
    return TRUE;

  withdraw_proposals (review, edit);
  for (guint i = 0; i < proposals->len; i++)
    {
      RwProposal *proposal = &g_array_index (proposals, RwProposal, i);
      const RwProposal *rival = chosen[i] ? find_rival (review, i) : NULL;
      proposal->accepted = chosen[i] && rival == NULL;
      if (proposal->accepted)
        rw_offer_apply (g_ptr_array_index (review->offers, i), edit, model);
      if (rival != NULL)
        g_ptr_array_add (
            edit->warnings,
            g_strdup_printf ("Proposal %d is left out: proposal %d already loads that surface",
                             proposal->id, rival->id));
    }
  rw_edit_seal (edit, model);
  g_autoptr (RwDelta) delta = rw_delta_new (model, edit);
  rw_balances_append (review->shown.balances, delta, review->plain.analysis->conditions->len);
  return TRUE;
}
