#include "core/carry/rw-carry.h"
#include "core/carry/rw-describe.h"
#include "core/carry/rw-patches.h"
#include "core/carry/rw-regions.h"
#include "core/carry/rw-setup-parts.h"
#include "core/mesh/rw-basis.h"

#include <string.h>

#define MECHANICAL_FREEDOMS (RW_FREEDOMS_MOVE | RW_FREEDOM_RX | RW_FREEDOM_RY | RW_FREEDOM_RZ)

typedef enum
{
  ON_ANYTHING,
  ON_FACES,
  ON_BODY
} Ground;

/* Kinds without values cannot be set up. */
static const struct
{
  int n_values;
  Ground ground;
  gboolean thermal;
} forms[RW_N_CONDITION_KINDS] = {
  [RW_CONDITION_SUPPORT] = { 1, ON_ANYTHING, FALSE },
  [RW_CONDITION_PRESSURE] = { 1, ON_FACES, FALSE },
  [RW_CONDITION_FORCE] = { 3, ON_ANYTHING, FALSE },
  [RW_CONDITION_GRAVITY] = { 3, ON_BODY, FALSE },
  [RW_CONDITION_FLUX] = { 1, ON_FACES, TRUE },
  [RW_CONDITION_FILM] = { 2, ON_FACES, TRUE },
  [RW_CONDITION_BODY_HEAT] = { 1, ON_BODY, TRUE },
};

static gboolean
check_values (const RwSetup *setup, GError **error)
{
  const char *title = rw_condition_kind_title (setup->kind);
  gboolean any = FALSE;
  if (forms[setup->kind].n_values == 0)
    return rw_fail (error, RW_ERROR_USAGE, "%s can only be read from a file", title);
  for (int i = 0; i < forms[setup->kind].n_values; i++)
    {
      if (!isfinite (setup->values[i]))
        return rw_fail (error, RW_ERROR_USAGE, "%s needs finite values", title);
      any |= setup->values[i] != 0;
    }
  if (setup->kind == RW_CONDITION_SUPPORT)
    return setup->freedoms == RW_FREEDOM_TEMPERATURE
           || (setup->freedoms != 0 && !(setup->freedoms & ~MECHANICAL_FREEDOMS))
           || rw_fail (error, RW_ERROR_USAGE,
                       "A support holds either some of x, y, z, rx, ry and rz, or the temperature");
  if (setup->kind == RW_CONDITION_FILM && setup->values[1] <= 0)
    return rw_fail (error, RW_ERROR_USAGE, "A film's coefficient must be positive, not %g",
                    setup->values[1]);
  return any || rw_fail (error, RW_ERROR_USAGE, "%s of zero would do nothing", title);
}

static gboolean
check_ground (const RwSetup *setup, const RwGroup *group, GError **error)
{
  const char *title = rw_condition_kind_title (setup->kind);
  if (forms[setup->kind].ground == ON_FACES && group->dimension != 2)
    return rw_fail (error, RW_ERROR_USAGE, "%s goes on faces or shells, and %s holds neither",
                    title, group->name);
  if (forms[setup->kind].ground == ON_BODY
      && (group->kind != RW_GROUP_CELLS || group->dimension < 2))
    return rw_fail (error, RW_ERROR_USAGE, "%s goes on solids or shells, and %s holds neither",
                    title, group->name);
  return TRUE;
}

static int
find_or_add_step (RwAnalysis *analysis, const RwSetup *setup)
{
  gboolean thermal =
      forms[setup->kind].thermal
      || (setup->kind == RW_CONDITION_SUPPORT && setup->freedoms == RW_FREEDOM_TEMPERATURE);
  RwStepKind wanted = thermal ? RW_STEP_HEAT : RW_STEP_STATIC;
  for (int i = (int) analysis->steps->len - 1; i >= 0; i--)
    {
      RwStepKind kind = g_array_index (analysis->steps, RwStep, i).kind;
      if (kind == wanted || kind == RW_STEP_COUPLED
          || (kind == RW_STEP_FREQUENCY && !thermal && setup->kind == RW_CONDITION_SUPPORT))
        return i;
    }
  rw_analysis_add_step (analysis, thermal ? "Heat" : "Statics", wanted);
  return (int) analysis->steps->len - 1;
}

static RwCondition *
add_condition (RwEdit *edit, const RwSetup *setup, int group)
{
  g_autofree char *name = g_strdup_printf ("%s on %s", rw_condition_kind_title (setup->kind),
                                           rw_groups_get (edit->groups, setup->group)->name);
  int step = find_or_add_step (edit->analysis, setup);
  RwCondition *condition = rw_analysis_add_condition (edit->analysis, setup->kind, name, group);
  condition->step = step;
  condition->changed = TRUE;
  return condition;
}

static void
add_shares (double *shares, const RwState *state, RwCellKind kind, const RwIndex *nodes)
{
  RwVec3 points[RW_MAX_CELL_NODES];
  double loads[RW_MAX_CELL_NODES];
  rw_state_points (state, nodes, rw_cell_shapes[kind].n_nodes, points);
  rw_basis_integrate (kind, points, loads);
  for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
    shares[nodes[i]] += loads[i];
}

/* By node: the consistent loads of a unit density on the group. Lone nodes get none. */
static double *
find_shares (RwState *state, int index)
{
  double *shares = g_new0 (double, state->n_nodes + 1);
  const RwGroup *group = rw_groups_get (rw_state_groups (state), index);
  g_autoptr (GArray) members = rw_region_list (state, index);
  if (group->kind == RW_GROUP_NODES)
    {
      g_autoptr (RwLoadPatches) patches =
          rw_patches_new (state, index, rw_patches_choose_sort (state, index, members), members);
      for (guint i = 0; i < patches->list->len; i++)
        {
          const RwLoadPatch *patch = g_ptr_array_index (patches->list, i);
          add_shares (shares, state, patch->kind, patch->nodes);
        }
      return shares;
    }
  RW_FOREACH_INDEX (members, cell)
    {
      RwCellView view = rw_state_cell (state, cell);
      if (view.shape->dimension == group->dimension && view.kind != RW_CELL_OTHER)
        add_shares (shares, state, view.kind, view.nodes);
    }
  return shares;
}

static GArray *
spread_total (double total, const GArray *nodes, const double *shares)
{
  GArray *entries = g_array_sized_new (FALSE, FALSE, sizeof (RwEntry), nodes->len);
  double sum = 0;
  RW_FOREACH_INDEX (nodes, node)
    sum += shares[node];
  RW_FOREACH_INDEX (nodes, node)
    {
      RwEntry entry = { node, { sum > 0 ? total * shares[node] / sum : total / nodes->len } };
      g_array_append_val (entries, entry);
    }
  return entries;
}

/* As nodal forces, so that later edits keep the total. */
static void
add_force (RwEdit *edit, const RwModel *model, const RwSetup *setup)
{
  g_autoptr (RwState) state = rw_state_new (model, NULL);
  g_autoptr (GArray) nodes = rw_region_list_nodes (state, setup->group);
  g_autofree double *shares = find_shares (state, setup->group);
  const RwGroup *given = rw_groups_get (model->groups, setup->group);
  g_autofree char *name = g_strconcat (given->name, "_NODES", NULL);
  int group = given->kind == RW_GROUP_NODES ? setup->group
                                            : rw_region_add_node_group (edit, model, name, nodes);
  for (int axis = 0; axis < 3; axis++)
    if (setup->values[axis] != 0)
      {
        RwCondition *force = add_condition (edit, setup, group);
        force->freedoms = RW_FREEDOM_X << axis;
        force->n_values = 1;
        force->entries_on_nodes = TRUE;
        rw_condition_take_entries (force, spread_total (setup->values[axis], nodes, shares));
      }
}

static gboolean
points_inward (const RwMesh *mesh, RwIndex face)
{
  RwSide owner = rw_mesh_find_owner (mesh, face);
  return owner.cell != RW_NONE && !owner.outward;
}

/* Meshers turn their faces either way, and a pressure acts against each face's own normal. */
static void
turn_into_material (RwCondition *pressure, const RwModel *model)
{
  g_autoptr (RwState) state = rw_state_new (model, NULL);
  g_autoptr (GArray) faces = rw_region_list (state, pressure->group);
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (RwEntry));
  guint n_inward = 0;
  RW_FOREACH_INDEX (faces, face)
    {
      gboolean inward = points_inward (model->mesh, face);
      RwEntry entry = { face, { inward ? -pressure->values[0] : pressure->values[0] } };
      g_array_append_val (entries, entry);
      n_inward += inward;
    }
  if (n_inward == faces->len)
    pressure->values[0] *= -1;
  else if (n_inward > 0)
    rw_condition_take_entries (pressure, g_steal_pointer (&entries));
}

static void
add_uniform (RwEdit *edit, const RwModel *model, const RwSetup *setup)
{
  RwCondition *condition = add_condition (edit, setup, setup->group);
  condition->freedoms = setup->kind == RW_CONDITION_SUPPORT ? setup->freedoms : 0;
  condition->n_values = forms[setup->kind].n_values;
  memcpy (condition->values, setup->values, condition->n_values * sizeof (double));
  if (setup->kind == RW_CONDITION_PRESSURE)
    turn_into_material (condition, model);
}

static gboolean
check_weight (const RwEdit *edit, GError **error)
{
  const GArray *balances = edit->review->balances;
  return rw_length (g_array_index (balances, RwBalance, balances->len - 1).after.force) > 0
         || rw_fail (error, RW_ERROR_USAGE,
                     "Gravity needs a material with a density on its elements");
}

RwEdit *
rw_setup_condition (const RwModel *model, const RwSetup *given, GError **error)
{
  RwSetup setup = *given;
  if (!check_values (&setup, error))
    return NULL;
  if (setup.group == RW_NONE && forms[setup.kind].ground != ON_BODY)
    {
      rw_fail (error, RW_ERROR_USAGE, "%s needs a group", rw_condition_kind_title (setup.kind));
      return NULL;
    }
  g_autoptr (RwEdit) edit = rw_setup_begin (model);
  if (!rw_setup_resolve_group (edit, model, &setup.group, error)
      || !check_ground (&setup, rw_groups_get (edit->groups, setup.group), error))
    return NULL;

  if (setup.kind == RW_CONDITION_FORCE)
    add_force (edit, model, &setup);
  else
    add_uniform (edit, model, &setup);
  if (!rw_carry (edit, model, FALSE, error)
      || (setup.kind == RW_CONDITION_GRAVITY && !check_weight (edit, error)))
    return NULL;
  return g_steal_pointer (&edit);
}
