#include "core/carry/rw-state.h"

#include "core/geom/rw-simplex.h"

#define REMOVED (-1)

typedef struct
{
  RwIndex cell;
  guint32 next; /* From 1; 0 ends the list. */
} Use;

/* The pages of a zeroed array cost nothing until they are touched. */
static gint32 *
index_fates (RwIndex n_items, const GArray *relabels, const GArray *removed)
{
  gint32 *fates = g_new0 (gint32, n_items + 1);
  for (guint i = 0; i < relabels->len; i++)
    fates[g_array_index (relabels, RwRelabel, i).item] = (gint32) i + 1;
  RW_FOREACH_INDEX (removed, item)
    fates[item] = REMOVED;
  return fates;
}

RwState *
rw_state_new (const RwModel *model, const RwEdit *edit)
{
  RwState *state = g_new (RwState, 1);
  *state = (RwState){
    .model = model, .edit = edit, .n_nodes = model->mesh->n_nodes, .n_cells = model->mesh->n_cells
  };
  if (edit == NULL)
    return state;

  state->node_relabels = index_fates (state->n_nodes, edit->node_relabels, edit->removed_nodes);
  state->cell_relabels = index_fates (state->n_cells, edit->cell_relabels, edit->removed_cells);
  state->node_moves = g_new0 (gint32, state->n_nodes + 1);
  for (guint i = 0; i < edit->moves->len; i++)
    state->node_moves[g_array_index (edit->moves, RwMove, i).node] = (gint32) i + 1;
  state->n_nodes += edit->added->n_nodes;
  state->n_cells += edit->added->n_cells;
  return state;
}

void
rw_state_free (RwState *state)
{
  if (state == NULL)
    return;
  g_free (state->node_relabels);
  g_free (state->cell_relabels);
  g_free (state->node_moves);
  g_free (state->first_use);
  g_clear_pointer (&state->uses, g_array_unref);
  g_free (state);
}

const RwGroups *
rw_state_groups (const RwState *state)
{
  return state->edit != NULL ? state->edit->groups : state->model->groups;
}

const RwAnalysis *
rw_state_analysis (const RwState *state)
{
  return state->edit != NULL ? state->edit->analysis : state->model->analysis;
}

RwExtent
rw_state_extent (const RwState *state, int group)
{
  const GArray *extents = state->edit != NULL ? state->edit->extents : state->model->extents;
  return rw_group_extent (rw_state_groups (state), extents, group);
}

gboolean
rw_state_has_node (const RwState *state, RwIndex node)
{
  const RwMesh *mesh = state->model->mesh;
  if (node >= mesh->n_nodes)
    return node < state->n_nodes;
  return !mesh->nodes[node].removed
         && (state->edit == NULL || state->node_relabels[node] != REMOVED);
}

gboolean
rw_state_has_cell (const RwState *state, RwIndex cell)
{
  const RwMesh *mesh = state->model->mesh;
  if (cell >= mesh->n_cells)
    return cell < state->n_cells;
  return !mesh->cells[cell].removed
         && (state->edit == NULL || state->cell_relabels[cell] != REMOVED);
}

RwVec3
rw_state_xyz (const RwState *state, RwIndex node)
{
  const RwEdit *edit = state->edit;
  if (edit == NULL)
    return state->model->mesh->xyz[node];
  if (edit->moves->len > 0 && node < edit->first_node && state->node_moves[node] > 0)
    return g_array_index (edit->moves, RwMove, state->node_moves[node] - 1).after;
  return rw_edit_node_xyz (edit, state->model->mesh, node);
}

RwCellView
rw_state_cell (const RwState *state, RwIndex cell)
{
  const RwEdit *edit = state->edit;
  gboolean is_new = edit != NULL && cell >= edit->first_cell;
  const RwMesh *mesh = is_new ? edit->added : state->model->mesh;
  RwIndex index = is_new ? cell - edit->first_cell : cell;
  RwCellView view = { mesh->cells[index].kind,    rw_mesh_cell_shape (mesh, index),
                      mesh->cells[index].label,   rw_mesh_is_mark (mesh, index),
                      mesh->cells[index].n_nodes, rw_mesh_cell_nodes (mesh, index) };
  if (edit != NULL && !is_new && state->cell_relabels[cell] > 0)
    view.label =
        g_array_index (edit->cell_relabels, RwRelabel, state->cell_relabels[cell] - 1).after;
  return view;
}

void
rw_state_points (const RwState *state, const RwIndex *nodes, int n_nodes, RwVec3 *points)
{
  for (int i = 0; i < n_nodes; i++)
    points[i] = rw_state_xyz (state, nodes[i]);
}

RwVec3
rw_state_centre (const RwState *state, RwIndex cell)
{
  RwCellView view = rw_state_cell (state, cell);
  int n = view.kind == RW_CELL_OTHER ? view.n_nodes : view.shape->n_corners;
  RwVec3 centre = { 0 };
  for (int i = 0; i < n; i++)
    centre = rw_lerp (centre, rw_state_xyz (state, view.nodes[i]), 1.0 / (i + 1));
  return centre;
}

RwVec3
rw_state_normal (const RwState *state, RwIndex cell)
{
  RwCellView view = rw_state_cell (state, cell);
  RwVec3 corners[3] = { 0 };
  if (view.shape->dimension == 2)
    rw_state_points (state, view.nodes, 3, corners);
  return rw_triangle_normal (corners[0], corners[1], corners[2]);
}

RwLabel
rw_state_label (const RwState *state, gboolean of_node, RwIndex item)
{
  const RwEdit *edit = state->edit;
  if (!of_node)
    return rw_state_has_cell (state, item) ? rw_state_cell (state, item).label : 0;
  if (!rw_state_has_node (state, item))
    return 0;
  if (edit != NULL && item >= edit->first_node)
    return edit->added->nodes[item - edit->first_node].label;
  if (edit != NULL && state->node_relabels[item] > 0)
    return g_array_index (edit->node_relabels, RwRelabel, state->node_relabels[item] - 1).after;
  return state->model->mesh->nodes[item].label;
}

gboolean
rw_state_in_group (const RwState *state, int group, RwIndex item)
{
  const RwGroups *groups = rw_state_groups (state);
  if (group >= rw_groups_count (groups))
    return FALSE;
  RwLabel label =
      rw_state_label (state, rw_groups_get (groups, group)->kind == RW_GROUP_NODES, item);
  return label != 0 && rw_label_has (groups, label, group);
}

static void
index_new_cells (RwState *state)
{
  const RwMesh *added = state->edit->added;
  state->first_use = g_new0 (guint32, state->n_nodes + 1);
  state->uses = g_array_sized_new (FALSE, FALSE, sizeof (Use), added->n_cell_nodes);
  RW_FOREACH_CELL (added, cell)
    for (int i = 0; i < added->cells[cell].n_nodes; i++)
      {
        RwIndex node = rw_mesh_cell_nodes (added, cell)[i];
        Use use = { state->edit->first_cell + cell, state->first_use[node] };
        g_array_append_val (state->uses, use);
        state->first_use[node] = state->uses->len;
      }
}

void
rw_state_around (RwState *state, RwIndex node, GArray *cells)
{
  const RwMesh *mesh = state->model->mesh;
  g_array_set_size (cells, 0);
  if (node < mesh->n_nodes)
    RW_FOREACH_AROUND (mesh, node, cell)
      if (rw_state_has_cell (state, cell))
        g_array_append_val (cells, cell);
  if (state->edit == NULL)
    return;

  if (state->uses == NULL)
    index_new_cells (state);
  for (guint32 rank = state->first_use[node]; rank != 0;)
    {
      const Use *use = &g_array_index (state->uses, Use, rank - 1);
      g_array_append_val (cells, use->cell);
      rank = use->next;
    }
}

GArray *
rw_state_list_cells (RwState *state, const GArray *nodes)
{
  GArray *cells = rw_indices_new ();
  g_autoptr (GArray) around = rw_indices_new ();
  g_autofree guint8 *seen = g_new0 (guint8, state->n_cells + 1);
  RW_FOREACH_INDEX (nodes, node)
    {
      rw_state_around (state, node, around);
      RW_FOREACH_INDEX (around, cell)
        rw_indices_add_once (cells, seen, cell);
    }
  return cells;
}

GArray *
rw_state_list_nodes (const RwState *state, const GArray *cells)
{
  GArray *nodes = rw_indices_new ();
  g_autofree guint8 *seen = g_new0 (guint8, state->n_nodes + 1);
  RW_FOREACH_INDEX (cells, cell)
    {
      RwCellView view = rw_state_cell (state, cell);
      for (int i = 0; i < view.n_nodes; i++)
        rw_indices_add_once (nodes, seen, view.nodes[i]);
    }
  return nodes;
}

static gboolean
has_corners (RwCellView cell, RwCellView side)
{
  for (int i = 0; i < side.shape->n_corners; i++)
    {
      int j = 0;
      while (j < cell.n_nodes && cell.nodes[j] != side.nodes[i])
        j++;
      if (j == cell.n_nodes)
        return FALSE;
    }
  return TRUE;
}

RwIndex
rw_state_owner (RwState *state, RwIndex side)
{
  RwCellView view = rw_state_cell (state, side);
  g_autoptr (GArray) around = rw_indices_new ();
  rw_state_around (state, view.nodes[0], around);
  RW_FOREACH_INDEX (around, cell)
    {
      RwCellView owner = rw_state_cell (state, cell);
      if (!owner.is_mark && owner.shape->dimension == view.shape->dimension + 1
          && has_corners (owner, view))
        return cell;
    }
  return RW_NONE;
}
