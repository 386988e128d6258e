#include "core/ops/merge/rw-turn-loads.h"

#include "core/carry/rw-describe.h"
#include "core/io/rw-members.h"

#define N_FREEDOMS 6
#define ROTATIONS (RW_FREEDOM_RX | RW_FREEDOM_RY | RW_FREEDOM_RZ)
/* What rounding leaves of the cosine of a right angle. */
#define NO_SHARE 1e-14

static gboolean
is_force (const RwCondition *condition)
{
  return condition->kind == RW_CONDITION_FORCE && !condition->dropped
         && (condition->freedoms & (RW_FREEDOMS_MOVE | ROTATIONS)) != 0;
}

static int
freedom_of (const RwCondition *force)
{
  return g_bit_nth_lsf (force->freedoms, -1);
}

static void
turn_vector (const RwPose *pose, double *values)
{
  RwVec3 turned = rw_pose_turn (pose, rw_vec3 (values[0], values[1], values[2]));
  for (int axis = 0; axis < 3; axis++)
    values[axis] = rw_component (turned, axis);
}

static void
turn_traction (const RwPose *pose, RwCondition *traction)
{
  GArray *entries = traction->entries != NULL ? g_array_copy (traction->entries) : NULL;
  turn_vector (pose, traction->values);
  for (guint i = 0; entries != NULL && i < entries->len; i++)
    turn_vector (pose, g_array_index (entries, RwEntry, i).values);
  rw_condition_take_entries (traction, entries);
}

/* A force acts in one freedom, so a turned one becomes up to three. */
static void
add_turned_force (RwAnalysis *turned, const RwPose *pose, const RwCondition *force)
{
  int axis = freedom_of (force) % 3, first = freedom_of (force) - axis;
  for (int to = 0; to < 3; to++)
    {
      double share = rw_component (pose->axes[axis], to);
      if (fabs (share) < NO_SHARE)
        continue;
      RwCondition *component = rw_analysis_add_copy (turned, force);
      GArray *entries = force->entries != NULL ? g_array_copy (force->entries) : NULL;
      component->freedoms = 1U << (first + to);
      component->values[0] *= share;
      for (guint i = 0; entries != NULL && i < entries->len; i++)
        g_array_index (entries, RwEntry, i).values[0] *= share;
      rw_condition_take_entries (component, entries);
    }
}

/* A force that a deck has given a node in one freedom, and the step that last gave it. */
typedef struct
{
  double value;
  int step;
} Standing;

typedef struct
{
  const RwModel *part;
  const RwPose *pose;
  RwAnalysis *turned;
  GPtrArray *members;
  Standing (*standing)[N_FREEDOMS]; /* By node. */
} Steps;

static GArray *
list_loads (const Steps *self, const RwCondition *force)
{
  return rw_condition_list_entries (self->part->mesh, force, self->members->pdata[force->group]);
}

static void
follow_force (const Steps *self, const RwCondition *force, int step)
{
  g_autoptr (GArray) loads = list_loads (self, force);
  for (guint i = 0; i < loads->len; i++)
    {
      const RwEntry *load = &g_array_index (loads, RwEntry, i);
      Standing *own = &self->standing[load->item][freedom_of (force)];
      *own = (Standing){ load->values[0] + (own->step == step ? own->value : 0), step };
    }
}

static void
restate_freedom (const Steps *self, const RwCondition *force, int freedom)
{
  g_autoptr (GArray) loads = list_loads (self, force);
  gboolean any = FALSE;
  for (guint i = 0; i < loads->len; i++)
    {
      RwEntry *load = &g_array_index (loads, RwEntry, i);
      Standing *own = &self->standing[load->item][freedom];
      load->values[0] = own->step < force->step ? own->value : 0;
      own->step = force->step;
      any |= load->values[0] != 0;
    }
  RwCondition again = *force;
  again.freedoms = 1U << freedom;
  again.entries = loads;
  again.entries_on_nodes = TRUE;
  if (any)
    add_turned_force (self->turned, self->pose, &again);
}

/* In a deck, a later step replaces a node's force freedom by freedom. Turning mixes the freedoms,
 * so what such a step leaves standing must be given again. */
static void
restate_standing_forces (const RwModel *part, const RwPose *pose, RwAnalysis *turned)
{
  const RwAnalysis *analysis = part->analysis;
  g_autoptr (GPtrArray) members = rw_model_list_members (part);
  g_autofree gpointer standing = g_new0 (Standing, N_FREEDOMS * (gsize) part->mesh->n_nodes);
  Steps self = { part, pose, turned, members, standing };
  for (int step = 0; step < (int) analysis->steps->len; step++)
    {
      for (guint i = 0; i < analysis->conditions->len; i++)
        if (is_force (rw_analysis_condition (analysis, i))
            && MAX (rw_analysis_condition (analysis, i)->step, 0) == step)
          follow_force (&self, rw_analysis_condition (analysis, i), step);
      for (guint i = 0; step > 0 && i < analysis->conditions->len; i++)
        {
          const RwCondition *force = rw_analysis_condition (analysis, i);
          for (int axis = 0; axis < 3 && is_force (force) && force->step == step; axis++)
            restate_freedom (&self, force, freedom_of (force) / 3 * 3 + axis);
        }
    }
}

static gboolean
keeps_direction (const RwCondition *condition)
{
  if (condition->kind != RW_CONDITION_SUPPORT)
    return condition->kind == RW_CONDITION_GRAVITY || condition->kind == RW_CONDITION_ROTATION
           || condition->kind == RW_CONDITION_EQUATION;
  guint moves = condition->freedoms & RW_FREEDOMS_MOVE, turns = condition->freedoms & ROTATIONS;
  gboolean is_moved = condition->values[0] != 0;
  for (guint i = 0; condition->entries != NULL && i < condition->entries->len; i++)
    is_moved |= g_array_index (condition->entries, RwEntry, i).values[0] != 0;
  return (moves != 0 && (is_moved || moves != RW_FREEDOMS_MOVE))
         || (turns != 0 && (is_moved || turns != ROTATIONS));
}

static void
warn_of_kept_directions (RwModel *part)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  for (guint i = 0; i < part->analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (part->analysis, i);
      gpointer name = (gpointer) rw_condition_name (condition);
      if (!condition->dropped && keeps_direction (condition)
          && !g_ptr_array_find_with_equal_func (names, name, g_str_equal, NULL))
        g_ptr_array_add (names, name);
    }
  rw_writing_lose_named (&(RwWriting){ .lost = part->warnings },
                         "It is turned, but these keep their directions", names);
}

void
rw_turn_loads (RwModel *part, const RwPose *pose)
{
  g_autoptr (RwAnalysis) old = part->analysis;
  RwAnalysis *turned = rw_analysis_copy (old);
  g_array_set_size (turned->conditions, 0);
  for (guint i = 0; i < old->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (old, i);
      if (is_force (condition))
        add_turned_force (turned, pose, condition);
      else if (condition->kind == RW_CONDITION_TRACTION)
        turn_traction (pose, rw_analysis_add_copy (turned, condition));
      else
        rw_analysis_add_copy (turned, condition);
    }
  if (old->steps->len > 1 && g_strcmp0 (part->source.format, "inp") == 0)
    restate_standing_forces (part, pose, turned);
  part->analysis = turned;
  warn_of_kept_directions (part);
}
