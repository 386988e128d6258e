#include "core/idealize/rw-lumped-load.h"

/* Shares of the whole load that are rounding. */
#define NOTHING_MISSING 1e-8
#define NOTHING_AT_A_NODE 1e-13
/* In element sizes: a shorter lever is none. */
#define LEAST_LEVER 0.1

enum
{
  HEAT = 6
};

RwLumpedLoad *
rw_lumped_load_new (const RwTransfer *transfer)
{
  const RwMesh *mesh = transfer->draft->mesh;
  RwLumpedLoad *load = g_new (RwLumpedLoad, 1);
  *load = (RwLumpedLoad){ .transfer = transfer,
                          .actions = g_new0 (RwAction, mesh->n_nodes + 1),
                          .weights = g_new0 (double, mesh->n_nodes + 1),
                          .origin = transfer->sections->before.centroid,
                          .tolerance = NOTHING_MISSING };
  return load;
}

void
rw_lumped_load_free (RwLumpedLoad *load)
{
  if (load == NULL)
    return;
  g_free (load->actions);
  g_free (load->weights);
  g_free (load);
}

static RwVec3
moment_of (RwAction action, RwVec3 lever)
{
  return rw_add (action.couple, rw_cross (lever, action.force));
}

void
rw_lumped_load_owe (RwLumpedLoad *load, RwVec3 at, RwAction action)
{
  load->force = rw_add (load->force, action.force);
  load->moment = rw_add (load->moment, moment_of (action, rw_sub (at, load->origin)));
  load->size += rw_length (action.force) + rw_length (action.couple) / load->transfer->draft->size;
}

void
rw_lumped_load_put (RwLumpedLoad *load, RwVec3 at, RwAction action)
{
  const RwDraft *draft = load->transfer->draft;
  double shares[RW_MAX_CELL_NODES];
  RwIndex cell = rw_draft_locate (draft, at, RW_MATERIAL_PIECES, shares);
  for (int i = 0; i < draft->mesh->cells[cell].n_nodes; i++)
    {
      RwIndex node = rw_mesh_cell_nodes (draft->mesh, cell)[i];
      double share = fabs (shares[i]) > NOTHING_MISSING ? shares[i] : 0;
      load->actions[node].force = rw_add_scaled (load->actions[node].force, action.force, share);
      load->actions[node].heat += action.heat * share;
      load->weights[node] +=
          fabs (share) * (rw_length (action.force) + rw_length (action.couple) / draft->size);
    }
}

static RwVec3 *
find_seats (RwLumpedLoad *load)
{
  const RwDraft *draft = load->transfer->draft;
  RwVec3 *seats = g_new (RwVec3, draft->mesh->n_nodes + 1);
  RW_FOREACH_NODE (draft->mesh, node)
    {
      seats[node] =
          load->weights[node] > 0 ? rw_draft_node_seat (draft, node) : draft->mesh->xyz[node];
      RwVec3 offset = rw_sub (seats[node], draft->mesh->xyz[node]),
             force = load->actions[node].force;
      load->is_offset |=
          rw_length (rw_cross (offset, force)) > 1e-3 * rw_length (offset) * rw_length (force);
    }
  return seats;
}

void
rw_lumped_load_settle (RwLumpedLoad *load)
{
  const RwDraft *draft = load->transfer->draft;
  const RwMesh *mesh = draft->mesh;
  RwVec3 force = load->force, moment = load->moment, centre = { 0 }, axes[3];
  double whole = 0, turning = 0;
  g_autofree RwVec3 *seats = find_seats (load);
  RW_FOREACH_NODE (mesh, node)
    {
      force = rw_sub (force, load->actions[node].force);
      moment = rw_sub (moment, moment_of (load->actions[node], rw_sub (seats[node], load->origin)));
      whole += load->weights[node];
      turning +=
          load->weights[node] > 0 && rw_draft_node_turns (draft, node) ? load->weights[node] : 0;
      centre = rw_add_scaled (centre, seats[node], load->weights[node]);
    }
  double diagonal = rw_box_diagonal (rw_mesh_bounds (mesh));
  if (whole == 0
      || rw_length (force) + rw_length (moment) / diagonal < load->tolerance * load->size)
    return;
  centre = rw_scale (centre, 1 / whole);
  moment = rw_sub (moment, rw_cross (rw_sub (centre, load->origin), force));

  RwScatter scatter = { 0 };
  RW_FOREACH_NODE (mesh, node)
    rw_scatter_add (&scatter, rw_sub (seats[node], centre), load->weights[node]);
  rw_scatter_axes (&scatter, axes);
  RwVec3 spin = { 0 }, couple = { 0 };
  for (int i = 0; i < 3; i++)
    {
      double inertia = scatter.rows[0].x + scatter.rows[1].y + scatter.rows[2].z
                       - rw_dot (axes[i], rw_scatter_apply (&scatter, axes[i]));
      if (inertia > whole * pow ((turning > 0 ? LEAST_LEVER : 1e-3) * draft->size, 2))
        spin = rw_add_scaled (spin, axes[i], rw_dot (moment, axes[i]) / inertia);
      else if (turning > 0
               && fabs (rw_dot (moment, axes[i])) > NOTHING_MISSING * load->size * diagonal)
        couple = rw_add_scaled (couple, axes[i], rw_dot (moment, axes[i]) / turning);
    }
  RW_FOREACH_NODE (mesh, node)
    {
      RwAction *action = &load->actions[node];
      RwVec3 push = rw_add_scaled (rw_cross (spin, rw_sub (seats[node], centre)), force, 1 / whole);
      action->force = rw_add_scaled (action->force, push, load->weights[node]);
      if (load->weights[node] > 0 && rw_draft_node_turns (draft, node))
        action->couple = rw_add_scaled (action->couple, couple, load->weights[node]);
    }
}

static double
value_at (const RwLumpedLoad *load, RwIndex node, int freedom)
{
  RwAction action = load->actions[node];
  if (freedom == HEAT)
    return action.heat;
  double value = rw_component (freedom < 3 ? action.force : action.couple, freedom % 3);
  return fabs (value) > NOTHING_AT_A_NODE * load->size ? value : 0;
}

static RwCondition *
add_condition (RwAnalysis *analysis, int index, int freedom)
{
  static const char *const names[] = { "forces in x",     "forces in y",     "forces in z",
                                       "moments about x", "moments about y", "moments about z" };
  int step = rw_analysis_condition (analysis, index)->step;
  g_autofree char *name =
      g_strdup_printf ("%s: %s", rw_analysis_condition (analysis, index)->name, names[freedom]);
  RwCondition *condition = rw_analysis_add_condition (analysis, RW_CONDITION_FORCE, name, RW_NONE);
  condition->step = step;
  condition->freedoms = 1U << freedom;
  return condition;
}

void
rw_lumped_load_emit (const RwLumpedLoad *load, int index, gboolean replaces)
{
  const RwTransfer *transfer = load->transfer;
  RwAnalysis *analysis = transfer->edit->analysis;
  if (load->is_offset)
    g_ptr_array_add (
        transfer->edit->warnings,
        g_strdup_printf ("%s pulls along offset shells. It keeps its moment where it acts in their "
                         "middle, as in CalculiX, and not at their nodes",
                         rw_analysis_condition (analysis, index)->name));
  for (int freedom = 0; freedom <= HEAT; freedom++)
    {
      g_autoptr (GArray) nodes = rw_indices_new ();
      g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (RwEntry));
      RW_FOREACH_NODE (transfer->draft->mesh, node)
        if (value_at (load, node, freedom) != 0)
          {
            g_array_append_val (nodes, node);
            g_array_append_vals (
                entries, &(RwEntry){ transfer->nodes[node], { value_at (load, node, freedom) } },
                1);
          }
      RwCondition *condition = rw_analysis_condition (analysis, index);
      gboolean is_own =
          replaces
          && (condition->kind == RW_CONDITION_NODE_HEAT ? freedom == HEAT
                                                        : condition->freedoms == 1U << freedom);
      if (is_own)
        condition->dropped = nodes->len == 0;
      if (nodes->len == 0)
        continue;
      condition = is_own ? condition : add_condition (analysis, index, freedom);
      condition->group = rw_transfer_add_node_group (transfer, "LOADED", nodes);
      condition->n_values = 1;
      condition->entries_on_nodes = TRUE;
      rw_condition_take_entries (condition, g_steal_pointer (&entries));
    }
}
