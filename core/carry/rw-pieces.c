#include "core/carry/rw-pieces.h"

#include "core/carry/rw-describe.h"
#include "core/mesh/rw-partition.h"

/* Beside the freedoms: something joins the piece to others. */
#define LINKED (1U << 15)
#define WATCHED (RW_FREEDOMS_MOVE | RW_FREEDOM_TEMPERATURE)

/* The partition has the nodes, and then one item for each group, through which links join. */
typedef struct
{
  const RwState *state;
  gboolean whole;
  guint16 *group_holds;
  RwIndex *parents;
  guint16 *holds; /* By root. */
} Pieces;

typedef struct
{
  RwIndex root;
  RwIndex old_root; /* RW_NONE for a piece that comes from nowhere. */
  int n_elements;
  RwBox box;
} Piece;

static void
pieces_clear (Pieces *pieces)
{
  g_free (pieces->group_holds);
  g_free (pieces->parents);
  g_free (pieces->holds);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Pieces, pieces_clear)

static guint
condition_holds (const RwCondition *condition)
{
  if (condition->dropped)
    return 0;
  switch (condition->kind)
    {
    case RW_CONDITION_SUPPORT:
      return condition->freedoms & WATCHED;
    case RW_CONDITION_FILM:
    case RW_CONDITION_RADIATION:
      return RW_FREEDOM_TEMPERATURE;
    case RW_CONDITION_CONTACT:
    case RW_CONDITION_TIE:
    case RW_CONDITION_RIGID_BODY:
    case RW_CONDITION_COUPLING:
    case RW_CONDITION_EQUATION:
      return LINKED;
    default:
      return 0;
    }
}

static RwIndex
root_of (const Pieces *pieces, RwIndex item)
{
  return rw_partition_root (pieces->parents, item);
}

static void
join (Pieces *pieces, RwIndex a, RwIndex b)
{
  guint16 holds = pieces->holds[root_of (pieces, a)] | pieces->holds[root_of (pieces, b)];
  rw_partition_join (pieces->parents, a, b);
  pieces->holds[root_of (pieces, a)] = holds;
}

static void
add_condition (Pieces *pieces, const RwCondition *condition)
{
  guint holds = condition_holds (condition);
  RwIndex first_group = pieces->state->n_nodes;
  if (holds == 0)
    return;
  /* Equations may share a group, but each joins only its own terms. */
  if (pieces->whole && condition->kind == RW_CONDITION_EQUATION)
    {
      for (guint i = 1; condition->entries != NULL && i < condition->entries->len; i++)
        join (pieces, g_array_index (condition->entries, RwEntry, 0).item,
              g_array_index (condition->entries, RwEntry, i).item);
      return;
    }
  pieces->group_holds[condition->group] |= holds;
  if (condition->other_group == RW_NONE)
    return;
  pieces->group_holds[condition->other_group] |= holds;
  if (pieces->whole)
    join (pieces, first_group + condition->group, first_group + condition->other_group);
}

static void
add_label (Pieces *pieces, RwLabel label, RwIndex node)
{
  int n_groups;
  const int *groups = rw_label_groups (rw_state_groups (pieces->state), label, &n_groups);
  for (int i = 0; i < n_groups; i++)
    {
      guint holds = pieces->group_holds[groups[i]];
      pieces->holds[root_of (pieces, node)] |= holds;
      if (pieces->whole && holds & LINKED)
        join (pieces, node, pieces->state->n_nodes + groups[i]);
    }
}

/* Of @cells, those that the state has. With @whole they are all, and links are followed. */
static Pieces
find_pieces (const RwState *state, const GArray *cells, gboolean whole)
{
  const RwAnalysis *analysis = rw_state_analysis (state);
  int n_groups = rw_groups_count (rw_state_groups (state));
  Pieces pieces = { state, whole, g_new0 (guint16, n_groups + 1),
                    g_new0 (RwIndex, state->n_nodes + n_groups + 1),
                    g_new0 (guint16, state->n_nodes + n_groups + 1) };
  g_autofree guint8 *seen = g_new0 (guint8, state->n_nodes + 1);
  for (guint i = 0; i < analysis->conditions->len; i++)
    add_condition (&pieces, rw_analysis_condition (analysis, i));
  RW_FOREACH_INDEX (cells, cell)
    {
      if (!rw_state_has_cell (state, cell))
        continue;
      RwCellView view = rw_state_cell (state, cell);
      for (int i = 0; i < view.n_nodes; i++)
        {
          join (&pieces, view.nodes[0], view.nodes[i]);
          if (!seen[view.nodes[i]])
            add_label (&pieces, rw_state_label (state, TRUE, view.nodes[i]), view.nodes[i]);
          seen[view.nodes[i]] = TRUE;
        }
      if (view.n_nodes > 0)
        add_label (&pieces, view.label, view.nodes[0]);
    }
  /* Reference nodes belong to no cell, and may be what is held. */
  for (RwIndex node = 0; whole && node < state->n_nodes; node++)
    if (!seen[node])
      add_label (&pieces, rw_state_label (state, TRUE, node), node);
  return pieces;
}

static RwIndex
find_old_root (RwDelta *delta, const Pieces *before, RwIndex cell)
{
  RwCellView view = rw_state_cell (delta->after, cell);
  for (int i = 0; i < view.n_nodes; i++)
    if (view.nodes[i] < delta->edit->first_node)
      return root_of (before, view.nodes[i]);
  RwIndex parent = rw_locator_parent (delta->locator, cell, RW_NONE);
  return parent != RW_NONE ? root_of (before, rw_state_cell (delta->before, parent).nodes[0])
                           : RW_NONE;
}

static GArray *
list_pieces (RwDelta *delta, const Pieces *before, const Pieces *after, const GArray *cells)
{
  GArray *list = g_array_new (FALSE, FALSE, sizeof (Piece));
  g_autofree guint *ranks = g_new0 (guint, delta->after->n_nodes + 1);
  RW_FOREACH_INDEX (cells, cell)
    {
      RwCellView view = rw_state_cell (delta->after, cell);
      if (!rw_state_has_cell (delta->after, cell) || view.is_mark || view.n_nodes == 0)
        continue;
      RwIndex root = root_of (after, view.nodes[0]);
      if (ranks[root] == 0)
        {
          Piece piece = { root, find_old_root (delta, before, cell), 0, rw_box_empty () };
          ranks[root] = g_array_append_val (list, piece)->len;
        }
      Piece *piece = &g_array_index (list, Piece, ranks[root] - 1);
      piece->n_elements++;
      rw_box_add (&piece->box, rw_state_centre (delta->after, cell));
    }
  return list;
}

static guint
lost_holds (const Pieces *before, const Pieces *after, const Piece *piece)
{
  return piece->old_root != RW_NONE ? before->holds[piece->old_root] & ~after->holds[piece->root]
                                    : 0;
}

/* The changed cells and those that touch them; kept ones first, as they need no locating. */
static GArray *
list_surroundings (RwDelta *delta)
{
  const RwMesh *mesh = delta->model->mesh;
  GArray *cells = rw_indices_new ();
  g_autofree guint8 *seen = g_new0 (guint8, delta->after->n_cells + 1);
  RW_FOREACH_INDEX (delta->zone_nodes, node)
    if (node < mesh->n_nodes)
      RW_FOREACH_AROUND (mesh, node, cell)
        rw_indices_add_once (cells, seen, cell);
  RW_FOREACH_INDEX (delta->cells, cell)
    rw_indices_add_once (cells, seen, cell);
  return cells;
}

static gboolean
zone_may_come_loose (RwDelta *delta)
{
  g_autoptr (GArray) cells = list_surroundings (delta);
  g_auto (Pieces) before = find_pieces (delta->before, cells, FALSE);
  g_auto (Pieces) after = find_pieces (delta->after, cells, FALSE);
  g_autoptr (GArray) list = list_pieces (delta, &before, &after, cells);
  g_autoptr (GHashTable) old_roots = g_hash_table_new (NULL, NULL);
  for (guint i = 0; i < list->len; i++)
    {
      const Piece *piece = &g_array_index (list, Piece, i);
      if (lost_holds (&before, &after, piece) != 0
          || !g_hash_table_add (old_roots, GINT_TO_POINTER (piece->old_root)))
        return TRUE;
    }
  return FALSE;
}

static void
warn_of_piece (RwDelta *delta, const Piece *piece, guint lost)
{
  g_autofree char *freedoms = rw_freedoms_describe (lost);
  g_autofree char *place = rw_vector_describe (rw_box_centre (piece->box));
  g_ptr_array_add (
      delta->edit->warnings,
      g_strdup_printf ("A piece of %d elements around %s is left without support in %s",
                       piece->n_elements, place, freedoms));
}

void
rw_pieces_warn_of_loose (RwDelta *delta)
{
  const RwAnalysis *old = delta->model->analysis;
  guint holds = 0;
  gboolean hold_dropped = FALSE;
  for (guint i = 0; i < old->conditions->len; i++)
    {
      guint own = condition_holds (rw_analysis_condition (old, i));
      holds |= own;
      hold_dropped |= own != 0 && rw_analysis_condition (delta->edit->analysis, i)->dropped;
    }
  if (!(holds & WATCHED) || !(hold_dropped || zone_may_come_loose (delta)))
    return;

  g_autoptr (GArray) cells = rw_indices_new ();
  for (RwIndex cell = 0; cell < delta->after->n_cells; cell++)
    g_array_append_val (cells, cell);
  g_auto (Pieces) before = find_pieces (delta->before, cells, TRUE);
  g_auto (Pieces) after = find_pieces (delta->after, cells, TRUE);
  g_autoptr (GArray) list = list_pieces (delta, &before, &after, cells);
  for (guint i = 0; i < list->len; i++)
    {
      const Piece *piece = &g_array_index (list, Piece, i);
      guint lost = lost_holds (&before, &after, piece) & WATCHED;
      if (lost != 0)
        warn_of_piece (delta, piece, lost);
    }
}
