#include "render/rw-trail.h"

/* Each edit has a table of groups of its own, so a reference to that names the state after it. */
typedef struct
{
  RwGroups *state; /* NULL for a preview, which may still be altered. */
  GArray *touched, *moved;
  RwLabel n_labels_before;
} Footprint;

struct RwTrail
{
  RwGroups *start;
  GPtrArray *footprints;
};

static void
footprint_clear (gpointer data)
{
  Footprint *footprint = data;
  g_clear_pointer (&footprint->state, rw_groups_unref);
  g_array_unref (footprint->touched);
  g_array_unref (footprint->moved);
}

static void
footprint_unref (gpointer footprint)
{
  g_atomic_rc_box_release_full (footprint, footprint_clear);
}

static void
touch_cell (GArray *touched, guint8 *seen, const RwMesh *mesh, RwIndex cell)
{
  for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
    rw_indices_add_once (touched, seen, rw_mesh_cell_nodes (mesh, cell)[i]);
}

/* @edit is applied to @mesh. */
static Footprint *
footprint_new (const RwMesh *mesh, const RwEdit *edit, gboolean is_preview)
{
  GArray *touched = rw_indices_new (), *moved = rw_indices_new ();
  g_autofree guint8 *seen = g_new0 (guint8, mesh->n_nodes + 1);
  RW_FOREACH_INDEX (edit->removed_cells, cell)
    touch_cell (touched, seen, mesh, cell);
  for (RwIndex cell = 0; cell < edit->added->n_cells; cell++)
    touch_cell (touched, seen, edit->added, cell);
  for (guint i = 0; i < edit->cell_relabels->len; i++)
    touch_cell (touched, seen, mesh, g_array_index (edit->cell_relabels, RwRelabel, i).item);
  RW_FOREACH_INDEX (edit->removed_nodes, node)
    rw_indices_add_once (touched, seen, node);
  for (RwIndex node = 0; node < edit->added->n_nodes; node++)
    rw_indices_add_once (touched, seen, edit->first_node + node);
  for (guint i = 0; i < edit->node_relabels->len; i++)
    rw_indices_add_once (touched, seen, g_array_index (edit->node_relabels, RwRelabel, i).item);
  for (guint i = 0; i < edit->moves->len; i++)
    g_array_append_val (moved, g_array_index (edit->moves, RwMove, i).node);

  Footprint *footprint = g_atomic_rc_box_new (Footprint);
  *footprint = (Footprint){ is_preview ? NULL : rw_groups_ref (edit->groups), touched, moved,
                            rw_groups_count_labels (edit->before.groups) };
  return footprint;
}

static Footprint *
footprint_at (const RwTrail *trail, guint step)
{
  return trail != NULL && step < trail->footprints->len ? trail->footprints->pdata[step] : NULL;
}

RwTrail *
rw_trail_new (const RwTrail *former, const RwModel *model, const RwHistory *history,
              const RwEdit *preview)
{
  int n_steps = history != NULL ? rw_history_position (history) : 0;
  const RwEdit *first = n_steps > 0 ? rw_history_edit (history, 0) : preview;
  RwTrail *trail = g_new (RwTrail, 1);
  *trail = (RwTrail){ rw_groups_ref (first != NULL ? first->before.groups : model->groups),
                      g_ptr_array_new_with_free_func (footprint_unref) };
  for (int step = 0; step < n_steps; step++)
    {
      const RwEdit *edit = rw_history_edit (history, step);
      Footprint *known = footprint_at (former, step);
      g_ptr_array_add (trail->footprints, known != NULL && known->state == edit->groups
                                              ? g_atomic_rc_box_acquire (known)
                                              : footprint_new (model->mesh, edit, FALSE));
    }
  if (preview != NULL)
    g_ptr_array_add (trail->footprints, footprint_new (model->mesh, preview, TRUE));
  return trail;
}

void
rw_trail_free (RwTrail *trail)
{
  rw_groups_unref (trail->start);
  g_ptr_array_unref (trail->footprints);
  g_free (trail);
}

static void
add_steps (const RwTrail *trail, guint first, RwDifference *difference)
{
  for (guint step = first; step < trail->footprints->len; step++)
    {
      const Footprint *footprint = trail->footprints->pdata[step];
      g_array_append_vals (difference->touched, footprint->touched->data, footprint->touched->len);
      g_array_append_vals (difference->moved, footprint->moved->data, footprint->moved->len);
      difference->n_labels = MIN (difference->n_labels, footprint->n_labels_before);
    }
}

static gboolean
is_same_step (const Footprint *a, const Footprint *b)
{
  return a != NULL && b != NULL && a->state != NULL && a->state == b->state;
}

gboolean
rw_trails_compare (const RwTrail *a, const RwTrail *b, RwDifference *difference)
{
  if (a->start != b->start)
    return FALSE;
  guint n_shared = 0;
  while (is_same_step (footprint_at (a, n_shared), footprint_at (b, n_shared)))
    n_shared++;
  add_steps (a, n_shared, difference);
  add_steps (b, n_shared, difference);
  return TRUE;
}
