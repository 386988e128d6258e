#include "core/carry/rw-resultant.h"

#include "core/carry/rw-action.h"
#include "core/carry/rw-regions.h"
#include "core/mesh/rw-basis.h"
#include "core/model/rw-section-values.h"

typedef struct
{
  double density;
  double thickness; /* Of shells and plane elements. */
  double area;      /* Of beams, or 0 where it is not known. */
} Section;

struct RwWeigher
{
  RwState *state;
  Section *sections; /* By label. */
};

static gboolean
acts_on_mass (RwConditionKind kind)
{
  return kind == RW_CONDITION_GRAVITY || kind == RW_CONDITION_ROTATION;
}

gboolean
rw_condition_has_force (RwConditionKind kind)
{
  return kind == RW_CONDITION_PRESSURE || kind == RW_CONDITION_FORCE
         || kind == RW_CONDITION_TRACTION || acts_on_mass (kind);
}

gboolean
rw_condition_has_heat (RwConditionKind kind)
{
  return kind == RW_CONDITION_FLUX || kind == RW_CONDITION_NODE_HEAT
         || kind == RW_CONDITION_BODY_HEAT;
}

static gboolean
is_load (const RwCondition *condition)
{
  return rw_condition_has_force (condition->kind) || rw_condition_has_heat (condition->kind);
}

static Section
read_section (const RwAnalysis *analysis, const RwCondition *condition)
{
  double density =
      condition->material != RW_NONE
          ? g_array_index (analysis->materials, RwMaterial, condition->material).density
          : NAN;
  return (Section){
    isnan (density) ? 0 : density, condition->values[0] > 0 ? condition->values[0] : 1,
    condition->n_values == RW_BEAM_SECTION_VALUES ? condition->values[0] * condition->values[1] : 0
  };
}

RwWeigher *
rw_weigher_new (RwState *state)
{
  const RwGroups *groups = rw_state_groups (state);
  const RwAnalysis *analysis = rw_state_analysis (state);
  g_autofree Section *by_group = g_new0 (Section, rw_groups_count (groups) + 1);
  for (guint i = 0; i < analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (analysis, i);
      if (condition->kind == RW_CONDITION_SECTION && !condition->dropped)
        by_group[condition->group] = read_section (analysis, condition);
    }

  RwWeigher *weigher = g_new (RwWeigher, 1);
  *weigher = (RwWeigher){ state, g_new0 (Section, rw_groups_count_labels (groups)) };
  for (RwLabel label = 0; label < rw_groups_count_labels (groups); label++)
    {
      int n_groups;
      const int *members = rw_label_groups (groups, label, &n_groups);
      weigher->sections[label].thickness = 1;
      for (int i = 0; i < n_groups; i++)
        if (by_group[members[i]].thickness > 0)
          weigher->sections[label] = by_group[members[i]];
    }
  return weigher;
}

void
rw_weigher_free (RwWeigher *weigher)
{
  if (weigher == NULL)
    return;
  g_free (weigher->sections);
  g_free (weigher);
}

static void
add_action (RwResultant *sum, RwAction action, RwVec3 at, double amount)
{
  sum->force = rw_add_scaled (sum->force, action.force, amount);
  sum->moment =
      rw_add_scaled (sum->moment, rw_add (rw_cross (at, action.force), action.couple), amount);
  sum->heat += action.heat * amount;
}

/* Most quadratic tetrahedra are straight, and then take far fewer samples. */
static RwCellKind
simplest_kind (RwCellView view, const RwVec3 *points)
{
  if (view.kind != RW_CELL_TET10)
    return view.kind;
  for (int i = 0; i < view.shape->n_edges; i++)
    {
      RwVec3 a = points[view.shape->edges[i][0]], b = points[view.shape->edges[i][1]];
      if (rw_distance2 (points[4 + i], rw_lerp (a, b, 0.5)) > 1e-16 * rw_distance2 (a, b))
        return view.kind;
    }
  return RW_CELL_TET4;
}

/* What turns a cell's length, area or volume into what the condition's values are given for. */
static double
find_factor (const RwWeigher *weigher, const RwCondition *condition, RwCellView view, RwIndex owner)
{
  Section section = weigher->sections[view.label];
  int dimension = view.shape->dimension;
  double depth = dimension == 3 ? 1 : dimension == 2 ? section.thickness : section.area;
  if (acts_on_mass (condition->kind))
    return depth * section.density;
  if (condition->kind == RW_CONDITION_BODY_HEAT)
    return depth;
  if (dimension == 2 || condition->kind == RW_CONDITION_TRACTION)
    return 1;
  return owner != RW_NONE ? weigher->sections[rw_state_cell (weigher->state, owner).label].thickness
                          : 0;
}

static void
add_cell (const RwWeigher *weigher, const RwCondition *condition, const double *values,
          RwIndex cell, RwResultant *sum)
{
  RwCellView view = rw_state_cell (weigher->state, cell);
  if (view.kind == RW_CELL_OTHER)
    return;
  RwVec3 points[RW_MAX_CELL_NODES];
  RwSample samples[RW_MAX_SAMPLES];
  rw_state_points (weigher->state, view.nodes, view.n_nodes, points);
  int n_samples = rw_basis_sample (simplest_kind (view, points), points, samples);
  RwIndex owner = view.shape->dimension == 1 ? rw_state_owner (weigher->state, cell) : RW_NONE;
  double factor = find_factor (weigher, condition, view, owner);
  for (int i = 0; i < n_samples; i++)
    {
      RwVec3 normal = owner != RW_NONE
                          ? rw_edge_outward (weigher->state, cell, owner, samples[i].direction)
                          : samples[i].direction;
      add_action (sum, rw_action_in_cell (condition, values, samples[i].at, normal), samples[i].at,
                  factor * samples[i].measure);
      if (view.shape->dimension == sum->dimension)
        sum->measure += samples[i].measure;
    }
}

static void
add_item (const RwWeigher *weigher, const RwCondition *condition, const double *values,
          RwIndex item, RwResultant *sum)
{
  if (rw_groups_get (rw_state_groups (weigher->state), condition->group)->kind != RW_GROUP_NODES)
    {
      add_cell (weigher, condition, values, item, sum);
      return;
    }
  add_action (sum, rw_action_on_node (condition, values), rw_state_xyz (weigher->state, item), 1);
  sum->measure++;
}

gboolean
rw_weigher_needs_members (const RwWeigher *weigher, const RwCondition *condition)
{
  const RwGroup *group = rw_groups_get (rw_state_groups (weigher->state), condition->group);
  if (is_load (condition))
    return condition->entries == NULL;
  return group->kind != RW_GROUP_NODES && group->dimension < 3
         && condition->kind != RW_CONDITION_SECTION;
}

RwResultant
rw_weigher_sum (const RwWeigher *weigher, const RwCondition *condition, const GArray *items)
{
  const RwGroups *groups = rw_state_groups (weigher->state);
  if (condition->group >= rw_groups_count (groups))
    return (RwResultant){ 0 };
  const RwGroup *group = rw_groups_get (groups, condition->group);
  RwResultant sum = { .dimension = group->dimension };
  if (condition->dropped)
    return sum;

  if (rw_weigher_needs_members (weigher, condition))
    {
      RW_FOREACH_INDEX (items, item)
        if (rw_state_in_group (weigher->state, condition->group, item))
          add_item (weigher, condition, condition->values, item, &sum);
    }
  else if (is_load (condition))
    for (guint i = 0; i < condition->entries->len; i++)
      {
        const RwEntry *entry = &g_array_index (condition->entries, RwEntry, i);
        add_item (weigher, condition, entry->values, entry->item, &sum);
      }
  else
    {
      RwExtent extent = rw_state_extent (weigher->state, condition->group);
      sum.measure = group->dimension > 0 ? extent.measures[group->dimension]
                                         : (double) rw_extent_count_members (&extent, group);
    }
  return sum;
}

void
rw_resultant_add (RwResultant *sum, const RwResultant *part, int sign)
{
  sum->dimension = MAX (sum->dimension, part->dimension);
  sum->measure += sign * part->measure;
  sum->force = rw_add_scaled (sum->force, part->force, sign);
  sum->moment = rw_add_scaled (sum->moment, part->moment, sign);
  sum->heat += sign * part->heat;
}

RwResultant
rw_condition_resultant (const RwModel *model, const RwEdit *edit, int index)
{
  g_autoptr (RwState) state = rw_state_new (model, edit);
  const RwCondition *condition = rw_analysis_condition (rw_state_analysis (state), index);
  if (condition->group == RW_NONE)
    return (RwResultant){ 0 };
  g_autoptr (RwWeigher) weigher = rw_weigher_new (state);
  g_autoptr (GArray) members = rw_weigher_needs_members (weigher, condition)
                                   ? rw_region_list (state, condition->group)
                                   : rw_indices_new ();
  return rw_weigher_sum (weigher, condition, members);
}
