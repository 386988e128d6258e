/* Each load keeps its force and moment, and each support what it held. */

#include "core/carry/rw-carry.h"
#include "core/carry/rw-regions.h"
#include "core/geom/rw-simplex.h"
#include "core/idealize/rw-lumped-load.h"
#include "core/io/rw-members.h"
#include "core/mesh/rw-basis.h"

/* The cosine up to which a direction lies in a shell, and above which two faces look one way. */
#define DIAGONAL 0.7
/* A load that changes by a smaller share stays as it is written. */
#define UNCHANGED 1e-9
/* Two meshes of a curved face differ by this share of its load, which is not worth making up. */
#define FACETING 1e-4

typedef struct
{
  RwTransfer *transfer;
  RwState *before;
  guint8 *goes; /* By old cell. */
} Carrier;

/* A face that a condition lies on, before or after. */
typedef struct
{
  RwCellKind kind;
  RwVec3 points[RW_MAX_SIDE_NODES];
  RwVec3 outward;
  double sense; /* -1 where an old one faces inward. */
  RwEntry entry;
  const RwImage *image;
} Face;

typedef struct
{
  GArray *faces;
  RwBoxTree *tree;
  RwVec3 at, outward; /* The query. */
} Faces;

static RwCondition *
condition_at (const Carrier *self, int index)
{
  return rw_analysis_condition (self->transfer->edit->analysis, index);
}

static GArray *
list_old_entries (const Carrier *self, int index)
{
  const RwCondition *old = rw_analysis_condition (self->transfer->model->analysis, index);
  g_autoptr (GArray) members = rw_region_list (self->before, old->group);
  return rw_condition_list_entries (self->transfer->model->mesh, old, members);
}

static RwAction
scale_action (RwAction action, double factor)
{
  return (RwAction){ rw_scale (action.force, factor), rw_scale (action.couple, factor),
                     action.heat * factor };
}

static void
carry_nodal_load (Carrier *self, int index)
{
  const RwMesh *mesh = self->transfer->model->mesh;
  g_autoptr (RwLumpedLoad) load = rw_lumped_load_new (self->transfer);
  g_autoptr (GArray) entries = list_old_entries (self, index);
  g_autoptr (GArray) others = g_array_new (FALSE, FALSE, sizeof (RwEntry));
  for (guint i = 0; i < entries->len; i++)
    {
      const RwEntry *entry = &g_array_index (entries, RwEntry, i);
      RwAction action = rw_action_on_node (condition_at (self, index), entry->values);
      gboolean of_solid = FALSE;
      RW_FOREACH_AROUND (mesh, entry->item, cell)
        of_solid |= self->goes[cell];
      if (!of_solid)
        {
          g_array_append_val (others, *entry);
          continue;
        }
      rw_lumped_load_owe (load, mesh->xyz[entry->item], action);
      rw_lumped_load_put (load, mesh->xyz[entry->item], action);
    }
  if (others->len == entries->len)
    return;
  rw_lumped_load_settle (load);
  if (others->len > 0)
    {
      RwCondition *rest =
          rw_analysis_add_copy (self->transfer->edit->analysis, condition_at (self, index));
      rest->entries_on_nodes = TRUE;
      rw_condition_take_entries (rest, g_steal_pointer (&others));
    }
  rw_lumped_load_emit (load, index, TRUE);
}

static void
index_faces (Faces *faces)
{
  g_autofree RwBox *boxes = g_new (RwBox, faces->faces->len + 1);
  for (guint i = 0; i < faces->faces->len; i++)
    {
      const Face *face = &g_array_index (faces->faces, Face, i);
      boxes[i] = rw_box_around (face->points, rw_cell_shapes[face->kind].n_nodes);
    }
  faces->tree = rw_box_tree_new (boxes, (int) faces->faces->len);
}

static void
clear_faces (Faces *faces)
{
  g_array_unref (faces->faces);
  rw_box_tree_free (faces->tree);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Faces, clear_faces)

static double
distance_to_face (int index, gpointer data)
{
  const Faces *faces = data;
  const Face *face = &g_array_index (faces->faces, Face, index);
  if (rw_length (faces->outward) > 0 && rw_dot (face->outward, faces->outward) < DIAGONAL)
    return INFINITY;
  return rw_distance (faces->at, rw_cell_shapes[face->kind].dimension == 2
                                     ? rw_triangle_closest (face->points, faces->at, NULL)
                                     : face->points[0]);
}

/* The nearest that looks the same way, or any way if @outward is zero; NULL for none. */
static const Face *
find_face (Faces *faces, RwVec3 at, RwVec3 outward, double *distance)
{
  faces->at = at;
  faces->outward = outward;
  int index = rw_box_tree_nearest (faces->tree, at, distance_to_face, faces);
  *distance = index != RW_NONE ? distance_to_face (index, faces) : INFINITY;
  return index != RW_NONE ? &g_array_index (faces->faces, Face, index) : NULL;
}

static RwVec3
normal_of (const Face *face)
{
  return rw_cell_shapes[face->kind].dimension == 2
             ? rw_unit (rw_triangle_normal (face->points[0], face->points[1], face->points[2]))
             : (RwVec3){ 0 };
}

/* Those of other elements than solids go to @others. */
static Faces
list_old_faces (const Carrier *self, int index, GArray *others)
{
  const RwMesh *mesh = self->transfer->model->mesh;
  g_autoptr (GArray) entries = list_old_entries (self, index);
  Faces faces = { .faces = g_array_new (FALSE, FALSE, sizeof (Face)) };
  for (guint i = 0; i < entries->len; i++)
    {
      Face face = { .entry = g_array_index (entries, RwEntry, i), .sense = 1 };
      RwIndex cell = face.entry.item;
      if (!self->goes[cell] || rw_mesh_cell_shape (mesh, cell)->dimension > 2)
        {
          g_array_append_val (others, face.entry);
          continue;
        }
      face.kind = mesh->cells[cell].kind;
      rw_mesh_cell_points (mesh, cell, face.points);
      if (rw_cell_shapes[face.kind].dimension == 2 && !rw_mesh_find_owner (mesh, cell).outward)
        face.sense = -1;
      face.outward = rw_scale (normal_of (&face), face.sense);
      g_array_append_val (faces.faces, face);
    }
  index_faces (&faces);
  return faces;
}

/* Each takes the values of the old face that it stands for. */
static Faces
list_new_faces (const Carrier *self, const RwCondition *condition, Faces *old)
{
  const RwTransfer *transfer = self->transfer;
  Faces faces = { .faces = g_array_new (FALSE, FALSE, sizeof (Face)) };
  for (guint i = 0; i < transfer->images->len; i++)
    {
      Face face = { .image = &g_array_index (transfer->images, RwImage, i), .sense = 1 };
      const RwCellShape *shape = &rw_cell_shapes[face.kind = face.image->kind];
      if (!rw_label_has (transfer->edit->groups, face.image->label, condition->group)
          || (shape->dimension < 2 && rw_condition_has_force (condition->kind)))
        continue;
      RwVec3 centre = { 0 };
      for (int k = 0; k < shape->n_nodes; k++)
        {
          face.points[k] = transfer->draft->mesh->xyz[face.image->nodes[k]];
          centre = rw_add_scaled (centre, face.points[k], 1.0 / shape->n_nodes);
        }
      double distance;
      const Face *source = find_face (old, centre, face.outward = normal_of (&face), &distance);
      source = source != NULL ? source : find_face (old, centre, (RwVec3){ 0 }, &distance);
      face.entry = source->entry;
      face.entry.item = face.image->cell;
      face.entry.values[0] *= condition->kind == RW_CONDITION_PRESSURE ? source->sense : 1;
      g_array_append_val (faces.faces, face);
    }
  index_faces (&faces);
  return faces;
}

/* The values that grow with the area, as a range. */
static void
find_scaled_values (RwConditionKind kind, int *first, int *end)
{
  *first = kind == RW_CONDITION_FILM ? 1 : 0;
  *end = kind == RW_CONDITION_TRACTION ? 3 : kind == RW_CONDITION_RADIATION ? 0 : *first + 1;
}

static double
intensity (RwConditionKind kind, const double *values)
{
  int first, end;
  double sum = 0;
  find_scaled_values (kind, &first, &end);
  for (int i = first; i < end; i++)
    sum += values[i] * values[i];
  return sqrt (sum);
}

/* Returns how much of it has a new face to lie on. Forces that have none go to nodes. */
static double
gather_old_load (const RwCondition *condition, const Faces *old, Faces *new, RwLumpedLoad *load)
{
  double kept = 0;
  for (guint i = 0; i < old->faces->len; i++)
    {
      const Face *face = &g_array_index (old->faces, Face, i);
      RwSample samples[RW_MAX_SAMPLES];
      for (int k = 0, count = rw_basis_sample (face->kind, face->points, samples); k < count; k++)
        {
          RwAction action = scale_action (rw_action_in_cell (condition, face->entry.values,
                                                             samples[k].at, samples[k].direction),
                                          samples[k].measure);
          double distance;
          const Face *image = find_face (new, samples[k].at, face->outward, &distance);
          if (rw_condition_has_force (condition->kind))
            rw_lumped_load_owe (load, samples[k].at, action);
          if (!rw_condition_has_force (condition->kind)
              || (image != NULL
                  && distance < image->image->thickness + load->transfer->draft->size / 4))
            kept += samples[k].measure * intensity (condition->kind, face->entry.values);
          else
            rw_lumped_load_put (load, samples[k].at, action);
        }
    }
  return kept;
}

/* Scales the new faces' values to @kept, and takes what they bear off @load. */
static void
spread_new_load (const RwCondition *condition, Faces *new, double kept, RwLumpedLoad *load)
{
  RwSample samples[RW_MAX_SAMPLES];
  double loads[RW_MAX_CELL_NODES], whole = 0;
  int first, end;
  find_scaled_values (condition->kind, &first, &end);
  for (guint i = 0; i < new->faces->len; i++)
    {
      const Face *face = &g_array_index (new->faces, Face, i);
      whole += rw_basis_integrate (face->kind, face->points, loads)
               * (rw_cell_shapes[face->kind].dimension == 1 ? face->image->thickness : 1)
               * intensity (condition->kind, face->entry.values);
    }
  double factor = whole > 0 && fabs (kept / whole - 1) > UNCHANGED ? kept / whole : 1;
  for (guint i = 0; i < new->faces->len; i++)
    {
      Face *face = &g_array_index (new->faces, Face, i);
      for (int k = first; k < end; k++)
        face->entry.values[k] *= factor;
      if (!rw_condition_has_force (condition->kind))
        continue;
      for (int k = 0, count = rw_basis_sample (face->kind, face->points, samples); k < count; k++)
        {
          RwAction action = rw_action_in_cell (condition, face->entry.values, samples[k].at,
                                               samples[k].direction);
          rw_lumped_load_owe (load, samples[k].at, scale_action (action, -samples[k].measure));
          for (int n = 0; n < rw_cell_shapes[face->kind].n_nodes; n++)
            load->weights[face->image->nodes[n]] +=
                fabs (samples[k].shares[n]) * samples[k].measure * rw_length (action.force);
        }
    }
}

/* It stays one value for its whole group where it can. */
static void
set_entries (RwCondition *condition, GArray *entries)
{
  gboolean is_even = condition->entries == NULL;
  const RwEntry *first = &g_array_index (entries, RwEntry, 0);
  for (guint i = 0; i < entries->len * RW_MAX_CONDITION_VALUES; i++)
    is_even &= g_array_index (entries, RwEntry, i / RW_MAX_CONDITION_VALUES)
                   .values[i % RW_MAX_CONDITION_VALUES]
               == first->values[i % RW_MAX_CONDITION_VALUES];
  if (!is_even)
    rw_condition_take_entries (condition, g_array_ref (entries));
  for (int i = 0; i < condition->n_values && is_even; i++)
    {
      condition->changed |= condition->values[i] != first->values[i];
      condition->values[i] = first->values[i];
    }
}

/* CalculiX presses on a curved shell's skin, and other solvers on its middle. Half of the pressure
 * on each skin is the same load in all of them. */
static void
share_between_skins (Carrier *self, int index, int back)
{
  RwCondition *front = condition_at (self, index);
  if (back == RW_NONE || front->kind != RW_CONDITION_PRESSURE || front->entries != NULL
      || front->dropped)
    return;
  front->values[0] /= 2;
  front->changed = TRUE;
  g_ptr_array_add (
      self->transfer->edit->warnings,
      g_strdup_printf ("%s lies on curved shells, so half of it pulls on their other side",
                       front->name));
  RwCondition *other = rw_analysis_add_copy (self->transfer->edit->analysis, front);
  other->group = back;
  other->values[0] *= -1;
}

static void
carry_face_load (Carrier *self, int index)
{
  RwCondition *condition = condition_at (self, index);
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (RwEntry));
  g_auto (Faces) old = list_old_faces (self, index, entries);
  if (old.faces->len == 0)
    return;
  int back = entries->len == 0 ? self->transfer->back_twins[condition->group] : RW_NONE;
  if (self->transfer->side_twins[condition->group] != RW_NONE && entries->len == 0)
    {
      condition->group = self->transfer->side_twins[condition->group];
      condition->changed = TRUE;
    }
  g_auto (Faces) new = list_new_faces (self, condition, &old);
  g_autoptr (RwLumpedLoad) load = rw_lumped_load_new (self->transfer);
  spread_new_load (condition, &new, gather_old_load (condition, &old, &new, load), load);
  for (guint i = 0; i < new.faces->len; i++)
    g_array_append_val (entries, g_array_index (new.faces, Face, i).entry);
  condition->dropped = entries->len == 0;
  if (!condition->dropped)
    set_entries (condition, entries);
  else
    g_ptr_array_add (self->transfer->edit->warnings,
                     g_strdup_printf ("%s has no face left to lie on, and %s", condition->name,
                                      rw_condition_has_force (condition->kind)
                                          ? "becomes forces on nodes"
                                          : "is dropped"));
  load->tolerance = back != RW_NONE ? FACETING : load->tolerance;
  rw_lumped_load_settle (load);
  rw_lumped_load_emit (load, index, FALSE);
  share_between_skins (self, index, back);
}

/* Holding a rim's whole thickness in a direction along the shell stops it from turning about the
 * other two. */
static guint
find_held_turns (guint freedoms, RwVec3 normal)
{
  guint turns = 0;
  for (int axis = 0; axis < 3; axis++)
    if ((freedoms >> axis & 1) && fabs (rw_component (normal, axis)) < DIAGONAL)
      turns |= RW_FREEDOMS_MOVE & ~(1U << axis);
  return turns * RW_FREEDOM_RX;
}

static void
hold_turns (Carrier *self, int index)
{
  const RwTransfer *transfer = self->transfer;
  const RwMesh *mesh = transfer->draft->mesh;
  RwCondition support = *condition_at (self, index);
  g_autofree guint *turns = g_new0 (guint, mesh->n_nodes + 1);
  gboolean is_even = TRUE;
  for (guint i = 0; support.entries != NULL && i < support.entries->len; i++)
    is_even &= g_array_index (support.entries, RwEntry, i).values[0]
               == g_array_index (support.entries, RwEntry, 0).values[0];
  for (guint i = 0; i < transfer->rim_nodes->len && is_even; i++)
    {
      const RwRimNode *rim = &g_array_index (transfer->rim_nodes, RwRimNode, i);
      if (rw_label_has (transfer->edit->groups, rim->label, support.group))
        turns[rim->node] |= find_held_turns (support.freedoms, rim->normal) & ~support.freedoms;
    }
  for (guint mask = RW_FREEDOM_RX; mask < 8 * RW_FREEDOM_RX; mask += RW_FREEDOM_RX)
    {
      g_autoptr (GArray) nodes = rw_indices_new ();
      RW_FOREACH_NODE (mesh, node)
        if (turns[node] == mask)
          g_array_append_val (nodes, node);
      if (nodes->len == 0)
        continue;
      g_autofree char *name = g_strdup_printf ("%s: rotations", support.name);
      int group = rw_transfer_add_node_group (transfer, "HELD_RIM", nodes);
      RwCondition *made =
          rw_analysis_add_condition (transfer->edit->analysis, RW_CONDITION_SUPPORT, name, group);
      made->step = support.step;
      made->freedoms = mask;
      made->n_values = 1;
    }
}

static void
carry_support (Carrier *self, int index)
{
  RwCondition *support = condition_at (self, index);
  int twin = self->transfer->node_twins[support->group];
  if (twin != RW_NONE && support->entries == NULL)
    {
      support->group = twin;
      support->changed = TRUE;
    }
  hold_turns (self, index);
}

/* Shells count the material at their junctions twice. */
static void
scale_body_load (Carrier *self, int index)
{
  const RwTransfer *transfer = self->transfer;
  RwResultant before = rw_condition_resultant (transfer->model, NULL, index);
  RwResultant after = rw_condition_resultant (transfer->model, transfer->edit, index);
  RwCondition *condition = condition_at (self, index);
  gboolean is_heat = condition->kind == RW_CONDITION_BODY_HEAT;
  double factor =
      is_heat ? before.heat / after.heat : rw_length (before.force) / rw_length (after.force);
  if (!(factor > 0) || isinf (factor) || fabs (factor - 1) < 1e-6 || condition->entries != NULL)
    return;
  for (int i = 0; i < (is_heat ? 1 : 3); i++)
    condition->values[i] *= factor;
  condition->changed = TRUE;
  g_ptr_array_add (
      transfer->edit->warnings,
      g_strdup_printf ("%s is scaled by %.6g, to keep its total", condition->name, factor));
}

static gboolean
is_on_faces (RwConditionKind kind)
{
  return kind == RW_CONDITION_PRESSURE || kind == RW_CONDITION_TRACTION || kind == RW_CONDITION_FLUX
         || kind == RW_CONDITION_FILM || kind == RW_CONDITION_RADIATION;
}

static gboolean
is_on_nodes (RwConditionKind kind)
{
  return kind == RW_CONDITION_FORCE || kind == RW_CONDITION_NODE_HEAT;
}

/* The shared carrier takes fields, values by node, constraints and unknown cards. It must not see
 * the conditions that are carried here. */
static gboolean
carry_the_rest (Carrier *self, GError **error)
{
  const RwModel *model = self->transfer->model;
  g_autoptr (GArray) own = rw_indices_new ();
  for (int i = 0; i < (int) model->analysis->conditions->len; i++)
    {
      RwCondition *condition = condition_at (self, i);
      if (condition->dropped
          || !(is_on_faces (condition->kind) || is_on_nodes (condition->kind)
               || (condition->kind == RW_CONDITION_SUPPORT && condition->entries == NULL
                   && self->transfer->node_twins[condition->group] != RW_NONE)))
        continue;
      condition->dropped = TRUE;
      g_array_append_val (own, i);
    }
  if (!rw_carry (self->transfer->edit, model, FALSE, error))
    return FALSE;
  RW_FOREACH_INDEX (own, i)
    condition_at (self, i)->dropped = FALSE;
  return TRUE;
}

static RwResultant
weigh (const RwWeigher *weigher, const RwState *state, guint index)
{
  const RwAnalysis *analysis = rw_state_analysis (state);
  if (index >= analysis->conditions->len)
    return (RwResultant){ 0 };
  const RwCondition *condition = rw_analysis_condition (analysis, index);
  g_autoptr (GArray) members = rw_weigher_needs_members (weigher, condition)
                                   ? rw_region_list (state, condition->group)
                                   : rw_indices_new ();
  return rw_weigher_sum (weigher, condition, members);
}

static void
balance_anew (Carrier *self)
{
  RwEdit *edit = self->transfer->edit;
  const RwAnalysis *old = self->transfer->model->analysis;
  g_autoptr (RwState) after = rw_state_new (self->transfer->model, edit);
  g_autoptr (RwWeigher) first = rw_weigher_new (self->before), second = rw_weigher_new (after);
  g_array_set_size (edit->review->balances, 0);
  for (guint i = 0; i < edit->analysis->conditions->len; i++)
    {
      const RwCondition *condition =
          rw_analysis_condition (i < old->conditions->len ? old : edit->analysis, i);
      if (condition->dropped || condition->group == RW_NONE
          || condition->kind == RW_CONDITION_EQUATION || condition->kind == RW_CONDITION_UNKNOWN)
        continue;
      RwBalance balance = { (int) i, TRUE, weigh (first, self->before, i),
                            weigh (second, after, i) };
      if (i >= old->conditions->len)
        balance.before.dimension = balance.after.dimension;
      g_array_append_val (edit->review->balances, balance);
    }
}

gboolean
rw_transfer_conditions (RwTransfer *transfer, GError **error)
{
  g_autoptr (RwState) before = rw_state_new (transfer->model, NULL);
  g_autofree guint8 *goes = g_new0 (guint8, transfer->model->mesh->n_cells + 1);
  Carrier self = { transfer, before, goes };
  RW_FOREACH_INDEX (transfer->edit->removed_cells, cell)
    goes[cell] = TRUE;
  if (!carry_the_rest (&self, error))
    return FALSE;
  for (int i = 0; i < (int) transfer->model->analysis->conditions->len; i++)
    {
      RwConditionKind kind = condition_at (&self, i)->kind;
      if (condition_at (&self, i)->dropped)
        continue;
      if (is_on_faces (kind))
        carry_face_load (&self, i);
      else if (is_on_nodes (kind))
        carry_nodal_load (&self, i);
      else if (kind == RW_CONDITION_SUPPORT)
        carry_support (&self, i);
    }
  rw_edit_seal (transfer->edit, transfer->model);
  for (int i = 0; i < (int) transfer->model->analysis->conditions->len; i++)
    if (condition_at (&self, i)->kind == RW_CONDITION_GRAVITY
        || condition_at (&self, i)->kind == RW_CONDITION_BODY_HEAT)
      scale_body_load (&self, i);
  balance_anew (&self);
  return TRUE;
}
