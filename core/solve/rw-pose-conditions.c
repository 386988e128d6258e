/* Supports, loads and equations. They are applied from the last to the first, and each claims its
 * items, so that a later step's load replaces an earlier one's. */

#include "core/carry/rw-action.h"
#include "core/carry/rw-describe.h"
#include "core/carry/rw-regions.h"
#include "core/io/rw-members.h"
#include "core/solve/rw-pose.h"

#define TEMPERATURE_FREEDOM 11

typedef struct
{
  const RwPosing *posing;
  GHashTable *claims; /* By kind, freedom and item: the turn of the condition that loads it. */
  double *starts;     /* By node: the initial temperature, or NAN. */
  double *ends;       /* The same for the temperature that the step gives. */
  int index;
  const RwCondition *condition;
} Applier;

static gboolean
refuse (const RwModel *model, int index, RwError code, const char *cause, GError **error)
{
  const char *place = rw_analysis_condition (model->analysis, index)->place;
  g_autofree char *text = rw_condition_describe (model->analysis, model->groups, index);
  return rw_fail (error, code, "%s%s%s: %s", place != NULL ? place : "", place != NULL ? ": " : "",
                  text, cause);
}

static gboolean
is_initial_temperature (const RwCondition *condition)
{
  return condition->kind == RW_CONDITION_INITIAL
         && condition->quantity == g_quark_from_static_string ("temperature");
}

static gboolean
bears_on (const RwCondition *condition, RwPhysics physics)
{
  gboolean is_heat = physics == RW_PHYSICS_HEAT;
  switch (condition->kind)
    {
    case RW_CONDITION_SECTION:
      return FALSE;
    case RW_CONDITION_SUPPORT:
      return (condition->freedoms & (is_heat ? RW_FREEDOM_TEMPERATURE : RW_FREEDOMS_MOVE)) != 0;
    case RW_CONDITION_EQUATION:
      return condition->entries != NULL && condition->entries->len > 0
             && (g_array_index (condition->entries, RwEntry, 0).values[0] == TEMPERATURE_FREEDOM)
                    == is_heat;
    case RW_CONDITION_INITIAL:
      return !is_heat
             && (is_initial_temperature (condition)
                 || strstr (g_quark_to_string (condition->quantity), "str") != NULL);
    case RW_CONDITION_CONTACT:
    case RW_CONDITION_TIE:
    case RW_CONDITION_UNKNOWN:
      return TRUE;
    default:
      return rw_condition_is_thermal (condition) == is_heat;
    }
}

static gboolean
acts (const RwPosing *posing, int index)
{
  return posing->load_case->rounds[index] != RW_NONE
         && bears_on (rw_analysis_condition (posing->model->analysis, index),
                      posing->problem->physics);
}

/* NULL for what can be solved. */
static const char *
explain_refusal (const RwCondition *condition)
{
  switch (condition->kind)
    {
    case RW_CONDITION_CONTACT:
      return "Rework cannot solve contact";
    case RW_CONDITION_RADIATION:
      return "Rework cannot solve radiation";
    case RW_CONDITION_TIE:
      return "Rework cannot solve ties";
    case RW_CONDITION_RIGID_BODY:
    case RW_CONDITION_COUPLING:
      return "Rework cannot solve rigid bodies and couplings";
    case RW_CONDITION_UNKNOWN:
      return "Rework only keeps this, and cannot solve it";
    case RW_CONDITION_INITIAL:
      return is_initial_temperature (condition) ? NULL : "Rework cannot solve from such a state";
    default:
      return NULL;
    }
}

gboolean
rw_pose_check_conditions (const RwPosing *posing, GError **error)
{
  const RwModel *model = posing->model;
  for (int i = 0; i < (int) model->analysis->conditions->len; i++)
    {
      const char *cause =
          acts (posing, i) ? explain_refusal (rw_analysis_condition (model->analysis, i)) : NULL;
      if (cause != NULL)
        return refuse (model, i, RW_ERROR_UNSUPPORTED, cause, error);
    }
  return TRUE;
}

/* Loads of one round share a turn, but a face has only one film. */
static gboolean
claim (const Applier *self, RwIndex item)
{
  const RwCondition *condition = self->condition;
  gpointer turn = GINT_TO_POINTER (condition->kind == RW_CONDITION_FILM
                                       ? self->index
                                       : self->posing->load_case->rounds[self->index]),
           holder;
  gint64 key = (gint64) condition->kind << 56 | (gint64) condition->freedoms << 32 | item;
  if (g_hash_table_lookup_extended (self->claims, &key, NULL, &holder))
    return holder == turn;
  return g_hash_table_insert (self->claims, g_memdup2 (&key, sizeof key), turn);
}

static guint
hash_claim (gconstpointer key)
{
  return (guint) (*(const guint64 *) key * 0x9E3779B97F4A7C15U >> 32);
}

static void
set_once (double *place, double value)
{
  if (isnan (*place))
    *place = value;
}

/* Returns why it cannot be applied, or NULL; as do the others. */
static const char *
apply_to_node (const Applier *self, RwIndex node, const double *values)
{
  RwProblem *problem = self->posing->problem;
  const RwCondition *condition = self->condition;
  RwAction action = rw_action_on_node (condition, values);
  switch (condition->kind)
    {
    case RW_CONDITION_SUPPORT:
      for (int k = 0; k < problem->width; k++)
        if (problem->physics == RW_PHYSICS_HEAT || (condition->freedoms & RW_FREEDOM_X << k))
          set_once (&problem->held[node * problem->width + k], values[0]);
      return NULL;
    case RW_CONDITION_INITIAL:
      set_once (&self->starts[node], values[0]);
      return NULL;
    case RW_CONDITION_TEMPERATURE:
      if (self->posing->load_case->heat_step == RW_NONE
          || condition->step > self->posing->load_case->heat_step)
        set_once (&self->ends[node], values[0]);
      return NULL;
    case RW_CONDITION_FORCE:
    case RW_CONDITION_NODE_HEAT:
      if (!claim (self, node))
        return NULL;
      action.force.x += action.heat;
      rw_freedoms_add (problem->loads, problem->width, node, action.force, 1);
      return rw_length (action.couple) > 0 ? "the node of a solid cannot take a moment" : NULL;
    default:
      return "it lies on nodes, and needs faces or elements";
    }
}

static const char *
apply_to_element (const Applier *self, RwIndex cell, const double *values)
{
  const RwPosing *posing = self->posing;
  if (posing->element_of_cell[cell] == RW_NONE || !claim (self, cell))
    return NULL;
  RwElement *element = rw_problem_element (posing->problem, posing->element_of_cell[cell]);
  double density = g_array_index (posing->model->analysis->materials, RwMaterial,
                                  rw_posing_material (posing, cell))
                       .density;
  gboolean is_heat = posing->problem->physics == RW_PHYSICS_HEAT;
  if (!is_heat && isnan (density))
    return "a material that it acts on has no density";
  for (int i = 0; i < 4; i++)
    {
      RwAction action = rw_action_in_cell (self->condition, values,
                                           posing->problem->xyz[element->nodes[i]], (RwVec3){ 0 });
      element->sources[i] =
          rw_add (element->sources[i],
                  is_heat ? rw_vec3 (action.heat, 0, 0) : rw_scale (action.force, density));
    }
  return NULL;
}

static void
pull_edge (const Applier *self, RwIndex cell, RwVec3 traction)
{
  const RwMesh *mesh = self->posing->model->mesh;
  RwVec3 points[RW_MAX_CELL_NODES];
  double shares[RW_MAX_CELL_NODES];
  rw_mesh_cell_points (mesh, cell, points);
  rw_basis_integrate (mesh->cells[cell].kind, points, shares);
  for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
    rw_freedoms_add (self->posing->problem->loads, 3, rw_mesh_cell_nodes (mesh, cell)[i], traction,
                     shares[i]);
}

static const char *
apply_to_face (const Applier *self, RwIndex cell, const double *values)
{
  const RwMesh *mesh = self->posing->model->mesh;
  RwConditionKind kind = self->condition->kind;
  int dimension = rw_mesh_cell_shape (mesh, cell)->dimension;
  if (!claim (self, cell))
    return NULL;
  RwLoadedFace face = { 0 };
  if (kind == RW_CONDITION_TRACTION)
    face.traction = rw_vec3 (values[0], values[1], values[2]);
  if (kind == RW_CONDITION_TRACTION && dimension == 1)
    {
      pull_edge (self, cell, face.traction);
      return NULL;
    }
  RwSide side = dimension == 2 ? rw_mesh_find_owner (mesh, cell) : (RwSide){ .cell = RW_NONE };
  if (side.cell == RW_NONE)
    return "it does not lie on the faces of solids";
  face.kind = rw_element_face_nodes (
      rw_problem_element (self->posing->problem, self->posing->element_of_cell[side.cell]),
      side.side, face.nodes);
  if (kind == RW_CONDITION_PRESSURE)
    face.pressure = side.outward ? values[0] : -values[0];
  if (kind == RW_CONDITION_FILM)
    face.film = values[1];
  if (kind == RW_CONDITION_FILM || kind == RW_CONDITION_FLUX)
    face.traction.x = values[0] * (kind == RW_CONDITION_FILM ? face.film : 1);
  g_array_append_val (self->posing->problem->faces, face);
  return NULL;
}

static const char *
apply_to_cell (const Applier *self, RwIndex cell, const double *values)
{
  const RwMesh *mesh = self->posing->model->mesh;
  switch (self->condition->kind)
    {
    case RW_CONDITION_GRAVITY:
    case RW_CONDITION_ROTATION:
    case RW_CONDITION_BODY_HEAT:
      return apply_to_element (self, cell, values);
    case RW_CONDITION_PRESSURE:
    case RW_CONDITION_TRACTION:
    case RW_CONDITION_FLUX:
    case RW_CONDITION_FILM:
      return apply_to_face (self, cell, values);
    case RW_CONDITION_FORCE:
    case RW_CONDITION_NODE_HEAT:
      return "it lies on elements, and needs nodes";
    default:
      for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
        apply_to_node (self, rw_mesh_cell_nodes (mesh, cell)[i], values);
      return NULL;
    }
}

static const char *
apply_entries (const Applier *self, const GArray *members)
{
  const RwModel *model = self->posing->model;
  gboolean on_nodes =
      self->condition->entries != NULL
          ? self->condition->entries_on_nodes
          : rw_groups_get (model->groups, self->condition->group)->kind == RW_GROUP_NODES;
  g_autoptr (GArray) entries = rw_condition_list_entries (model->mesh, self->condition, members);
  const char *fault = NULL;
  for (guint i = 0; i < entries->len && fault == NULL; i++)
    {
      const RwEntry *entry = &g_array_index (entries, RwEntry, i);
      fault = (on_nodes ? apply_to_node : apply_to_cell) (self, entry->item, entry->values);
    }
  return fault;
}

static const char *
apply_equation (const Applier *self)
{
  RwProblem *problem = self->posing->problem;
  for (guint i = 0; i < self->condition->entries->len; i++)
    {
      const RwEntry *entry = &g_array_index (self->condition->entries, RwEntry, i);
      double axis = entry->values[0] - (problem->width == 1 ? TEMPERATURE_FREEDOM : 1);
      if (!(axis >= 0 && axis < problem->width))
        return "it has a freedom that the nodes of solids lack";
      RwEquationTerm term = { self->index, entry->item * problem->width + (int) axis,
                              entry->values[1] };
      g_array_append_val (problem->equations, term);
    }
  return NULL;
}

static void
find_warming (const Applier *self)
{
  const RwPosing *posing = self->posing;
  RwProblem *problem = posing->problem;
  for (guint i = 0; problem->physics == RW_PHYSICS_STATICS && i < problem->elements->len; i++)
    {
      const RwElement *element = rw_problem_element (problem, i);
      double free =
          posing->load_case->free_temperatures[rw_posing_material (posing, element->cell)];
      for (int k = 0; element->medium.expansion != 0 && k < rw_element_count_nodes (element); k++)
        {
          RwIndex node = element->nodes[k];
          if (posing->temperatures != NULL)
            set_once (&self->ends[node], posing->temperatures[node]);
          if (isnan (self->ends[node]))
            continue;
          if (problem->warming == NULL)
            problem->warming = g_new0 (double, problem->n_nodes);
          set_once (&self->starts[node], free);
          problem->warming[node] = self->ends[node] - self->starts[node];
        }
    }
}

static int
compare_lateness (gconstpointer a, gconstpointer b, gpointer data)
{
  const RwPosing *posing = data;
  int left = *(const int *) a, right = *(const int *) b;
  int steps = rw_analysis_condition (posing->model->analysis, right)->step
              - rw_analysis_condition (posing->model->analysis, left)->step;
  return steps != 0 ? steps : right - left;
}

gboolean
rw_pose_apply_conditions (const RwPosing *posing, GError **error)
{
  const RwModel *model = posing->model;
  g_autoptr (GArray) order = rw_indices_new ();
  g_autofree guint8 *wanted = g_new0 (guint8, rw_groups_count (model->groups) + 1);
  for (int i = 0; i < (int) model->analysis->conditions->len; i++)
    if (acts (posing, i))
      {
        g_array_append_val (order, i);
        wanted[rw_analysis_condition (model->analysis, i)->group] = TRUE;
      }
  g_array_sort_with_data (order, compare_lateness, (gpointer) posing);
  g_autoptr (RwState) state = rw_state_new (model, NULL);
  g_autoptr (GPtrArray) regions = rw_regions_list (state, wanted);

  g_autoptr (GHashTable) claims = g_hash_table_new_full (hash_claim, g_int64_equal, g_free, NULL);
  g_autofree double *starts = rw_blanks_new (model->mesh->n_nodes),
                    *ends = rw_blanks_new (model->mesh->n_nodes);
  RW_FOREACH_INDEX (order, index)
    {
      const RwCondition *condition = rw_analysis_condition (model->analysis, index);
      Applier self = { posing, claims, starts, ends, index, condition };
      const char *fault = condition->kind == RW_CONDITION_EQUATION
                              ? apply_equation (&self)
                              : apply_entries (&self, regions->pdata[condition->group]);
      if (fault != NULL)
        return refuse (model, index, RW_ERROR_UNSUPPORTED, fault, error);
    }
  find_warming (&(Applier){ .posing = posing, .starts = starts, .ends = ends });
  return TRUE;
}
