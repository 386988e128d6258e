/* What the second part takes from the material that it is joined to. */

#include "core/carry/rw-describe.h"
#include "core/groups/rw-domain.h"
#include "core/ops/merge/rw-joint.h"

#define KIND(kind) (1U << (kind))
#define BODY_LOADS                                                                                 \
  (KIND (RW_CONDITION_GRAVITY) | KIND (RW_CONDITION_ROTATION) | KIND (RW_CONDITION_BODY_HEAT))
#define STATES (KIND (RW_CONDITION_TEMPERATURE) | KIND (RW_CONDITION_INITIAL))

static gboolean
is_body (const RwMesh *mesh, RwIndex cell, int dimension)
{
  return !rw_mesh_is_mark (mesh, cell) && rw_mesh_cell_shape (mesh, cell)->dimension == dimension;
}

/* One of the first part's cells with the label that is most common at the contact; or RW_NONE. */
static RwIndex
find_neighbour (const RwJoint *joint, const GArray *contact, int dimension)
{
  const RwMesh *mesh = joint->model->mesh;
  g_autofree int *counts = g_new0 (int, rw_groups_count_labels (joint->model->groups));
  RwIndex best = RW_NONE;
  RW_FOREACH_INDEX (contact, cell)
    if (cell < joint->first_cell && is_body (mesh, cell, dimension))
      {
        counts[mesh->cells[cell].label]++;
        if (best == RW_NONE || counts[mesh->cells[cell].label] > counts[mesh->cells[best].label])
          best = cell;
      }
  return best;
}

/* Of the groups of @label, those on which a condition of one of the @kinds lies. */
static RwLabel
groups_with (const RwAnalysis *analysis, RwGroups *groups, RwLabel label, guint kinds)
{
  RwLabel found = 0;
  for (guint i = 0; i < analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (analysis, i);
      if (kinds & KIND (condition->kind) && !condition->dropped
          && rw_label_has (groups, label, condition->group))
        found = rw_label_with (groups, found, condition->group);
    }
  return found;
}

static guint
list_kinds (const RwAnalysis *analysis)
{
  guint kinds = 0;
  for (guint i = 0; i < analysis->conditions->len; i++)
    kinds |= KIND (rw_analysis_condition (analysis, i)->kind);
  return kinds;
}

static void
note_groups (RwJoint *joint, const char *what, RwLabel label)
{
  int n_members;
  const int *members = rw_label_groups (joint->model->groups, label, &n_members);
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  for (int i = 0; i < n_members; i++)
    g_ptr_array_add (names, rw_groups_get (joint->model->groups, members[i])->name);
  rw_joint_note_names (joint, what, names);
}

/* A shell of its own thickness cannot be in its neighbour's section, so it gets the like of that,
 * and of the body loads there. Its group is the second part's first. */
static void
copy_conditions (RwJoint *joint, RwLabel label, double thickness)
{
  const RwAnalysis *first = joint->first->analysis;
  const char *name = rw_groups_get (joint->model->groups, joint->first_group)->name;
  for (guint i = 0; i < first->conditions->len; i++)
    {
      const RwCondition *old = rw_analysis_condition (first, i);
      if (!(KIND (old->kind) & (BODY_LOADS | KIND (RW_CONDITION_SECTION))) || old->dropped
          || old->entries != NULL || !rw_label_has (joint->model->groups, label, old->group))
        continue;
      RwCondition *copy = rw_analysis_add_copy (joint->analysis, old);
      copy->group = joint->first_group;
      copy->changed = TRUE;
      g_free (copy->name);
      copy->name = g_strdup_printf ("%s on %s", rw_condition_kind_title (old->kind), name);
      if (old->kind == RW_CONDITION_SECTION)
        {
          copy->source = RW_NONE;
          copy->n_values = 1;
          copy->values[0] = thickness;
        }
    }
}

/* The node groups that hold every node of the first part's elements. */
static RwLabel
find_universal_groups (const RwJoint *joint, RwLabel candidates)
{
  const RwMesh *mesh = joint->first->mesh;
  RwLabel latest = candidates;
  for (RwIndex node = 0; node < mesh->n_nodes && candidates != 0; node++)
    if (mesh->nodes[node].label != latest && rw_mesh_star (mesh, node)->reach > 0)
      {
        latest = mesh->nodes[node].label;
        candidates = rw_label_intersection (joint->model->groups, candidates, latest);
      }
  return candidates;
}

static void
adopt_node_groups (RwJoint *joint, RwIndex neighbour, guint lacking, gboolean feature)
{
  RwMesh *mesh = joint->model->mesh;
  RwGroups *groups = joint->model->groups;
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, neighbour);
  g_autoptr (RwDomains) domains = rw_domains_new (mesh, groups);
  RwLabel cover = rw_domains_cover (domains, rw_mesh_cell_nodes (mesh, neighbour), shape->n_corners,
                                    shape->dimension),
          common = groups_with (joint->first->analysis, groups, cover, STATES & lacking);
  if (feature)
    common = rw_label_union (groups, common, find_universal_groups (joint, cover));
  else
    note_groups (joint, "For their temperatures or initial state, the second part's nodes join",
                 common);
  for (RwIndex node = joint->first_node; node < mesh->n_nodes && common != 0; node++)
    mesh->nodes[node].label = rw_label_union (groups, mesh->nodes[node].label, common);
}

void
rw_joint_adopt (RwJoint *joint, const GArray *contact, RwIndex under, double thickness)
{
  RwMesh *mesh = joint->model->mesh;
  RwGroups *groups = joint->model->groups;
  const RwAnalysis *first = joint->first->analysis;
  int dimension = rw_model_dimension (joint->second);
  gboolean feature = under != RW_NONE;
  RwIndex neighbour = feature ? under : find_neighbour (joint, contact, dimension);
  if (neighbour == RW_NONE)
    return;

  RwCell model = mesh->cells[neighbour];
  guint lacking = ~list_kinds (joint->analysis);
  RwLabel sections = groups_with (first, groups, model.label, KIND (RW_CONDITION_SECTION)),
          loads = groups_with (first, groups, model.label, (BODY_LOADS | STATES) & lacking),
          shared = rw_label_difference (groups, feature ? model.label : loads, sections);
  gboolean has_own = dimension == 2 && thickness > 0, adopts = FALSE;
  if (has_own)
    copy_conditions (joint, sections, thickness);

  RwLabel old = G_MAXUINT32, new = 0;
  for (RwIndex cell = joint->first_cell; cell < mesh->n_cells; cell++)
    {
      RwCell *body = &mesh->cells[cell];
      if (body->removed || !is_body (mesh, cell, dimension))
        continue;
      if (body->label != old)
        {
          gboolean is_bare =
              groups_with (joint->analysis, groups, body->label, KIND (RW_CONDITION_SECTION)) == 0;
          old = body->label;
          new =
              rw_label_union (groups, rw_label_union (groups, old, shared), is_bare ? sections : 0);
          adopts |= is_bare;
        }
      body->label = new;
      body->type = body->type == 0 && body->kind == model.kind ? model.type : body->type;
    }

  if (!feature && adopts)
    note_groups (joint, "The second part has elements without a material; they join", sections);
  if (!feature)
    note_groups (joint, "For their body loads, the second part's elements join", shared);
  if (!adopts && !has_own)
    note_groups (joint, "The second part has its own material, and is not under the body loads on",
                 groups_with (first, groups, sections, BODY_LOADS & lacking));
  adopt_node_groups (joint, neighbour, lacking, feature);
  rw_model_finish (joint->model);
}
