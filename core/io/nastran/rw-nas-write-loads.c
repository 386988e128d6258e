#include "core/io/nastran/rw-nas-writer.h"

/* What is left of a pressure, relative to it, once its own card is taken off. */
#define ROUNDING 1e-12

/* Where a condition's cards go. */
typedef struct
{
  RwNasWriter *writer;
  gint64 set;
  double scale;              /* Of the step, which the condition's values include. */
  const RwNasBundle *bundle; /* Or NULL. */
} Target;

RwNasFamily
rw_nas_family_of (const RwCondition *condition)
{
  switch (condition->kind)
    {
    case RW_CONDITION_SUPPORT:
      return condition->freedoms & RW_FREEDOM_TEMPERATURE ? RW_NAS_N_FAMILIES : RW_NAS_SUPPORTS;
    case RW_CONDITION_FORCE:
    case RW_CONDITION_PRESSURE:
    case RW_CONDITION_TRACTION:
    case RW_CONDITION_GRAVITY:
      return RW_NAS_LOADS;
    case RW_CONDITION_TEMPERATURE:
      return RW_NAS_TEMPERATURES;
    case RW_CONDITION_INITIAL:
      return condition->quantity == g_quark_from_static_string ("temperature")
                 ? RW_NAS_INITIAL_TEMPERATURES
                 : RW_NAS_N_FAMILIES;
    case RW_CONDITION_EQUATION:
      return RW_NAS_EQUATIONS;
    default:
      return RW_NAS_N_FAMILIES;
    }
}

static GArray *
list_entries (const RwNasWriter *writer, const RwCondition *condition)
{
  return rw_condition_list_entries (writer->mesh, condition,
                                    writer->members->pdata[condition->group]);
}

/* Faces stand for their nodes. */
static GArray *
list_node_entries (const RwNasWriter *writer, const RwCondition *condition)
{
  if (condition->entries != NULL
      || rw_groups_get (writer->model->groups, condition->group)->kind == RW_GROUP_NODES)
    return list_entries (writer, condition);
  g_autoptr (GArray) nodes =
      rw_mesh_list_nodes_of (writer->mesh, writer->members->pdata[condition->group]);
  return rw_condition_list_entries (writer->mesh, condition, nodes);
}

static void
write_support (const Target *target, const RwCondition *condition, const GArray *entries)
{
  RwNasWriter *writer = target->writer;
  gboolean is_enforced = target->bundle != NULL && target->bundle->sort == RW_NAS_SPCD;
  gboolean is_list = !is_enforced && condition->entries == NULL && condition->values[0] == 0;
  for (guint i = 0; i < entries->len; i++)
    {
      const RwEntry *entry = &g_array_index (entries, RwEntry, i);
      if (!is_list || i == 0)
        rw_nas_begin (&writer->printer,
                      is_list       ? "SPC1"
                      : is_enforced ? "SPCD"
                                    : "SPC",
                      target->set);
      if (is_list && i == 0)
        rw_nas_put_freedoms (writer, condition->freedoms);
      rw_nas_put_node (writer, entry->item);
      if (!is_list)
        {
          rw_nas_put_freedoms (writer, condition->freedoms);
          rw_nas_put_real (&writer->printer, entry->values[0] / target->scale);
        }
      if (!is_list || i + 1 == entries->len)
        rw_nas_end (&writer->printer);
    }
}

static void
put_vector (RwNasWriter *writer, RwVec3 v)
{
  for (int axis = 0; axis < 3; axis++)
    rw_nas_put_real (&writer->printer, rw_component (v, axis));
}

static void
write_nodal_value (const Target *target, const RwCondition *condition, const RwEntry *entry)
{
  RwNasWriter *writer = target->writer;
  gboolean is_force = condition->kind == RW_CONDITION_FORCE,
           moves = (condition->freedoms & RW_FREEDOMS_MOVE) != 0;
  if (is_force && entry->values[0] == 0)
    return;
  rw_nas_begin (&writer->printer, !is_force ? "TEMP" : moves ? "FORCE" : "MOMENT", target->set);
  rw_nas_put_node (writer, entry->item);
  if (is_force)
    rw_nas_put_integer (&writer->printer, 0);
  rw_nas_put_real (&writer->printer, entry->values[0] / target->scale);
  if (is_force)
    put_vector (writer, rw_freedoms_axis (moves ? condition->freedoms
                                                : condition->freedoms / RW_FREEDOM_RX));
  rw_nas_end (&writer->printer);
}

static void
put_face (RwNasWriter *writer, RwSide side)
{
  RwIndex face[RW_MAX_SIDE_NODES];
  const RwIndex *nodes = rw_mesh_cell_nodes (writer->mesh, side.cell);
  RwCellKind solid = rw_mesh_cell_shape (writer->mesh, side.cell)->linear;
  gboolean is_triangle =
      rw_cell_shapes[rw_mesh_side (writer->mesh, side.cell, side.side, face)].n_corners == 3;
  rw_nas_put_node (writer, face[0]);
  for (int i = 0; solid == RW_CELL_TET4 && i < 4; i++)
    if (nodes[i] != face[0] && nodes[i] != face[1] && nodes[i] != face[2])
      rw_nas_put_node (writer, nodes[i]);
  if (!is_triangle || solid == RW_CELL_PYR5)
    rw_nas_put_node (writer, face[is_triangle ? 1 : 2]);
}

/* Returns FALSE for an edge, or a face of no element. */
static gboolean
write_face_load (const Target *target, const RwCondition *condition, const RwEntry *entry)
{
  RwNasWriter *writer = target->writer;
  if (rw_mesh_cell_shape (writer->mesh, entry->item)->dimension != 2)
    return FALSE;
  RwSide side = writer->is_element[entry->item] ? (RwSide){ entry->item, RW_NONE, TRUE }
                                                : rw_mesh_find_pressed (writer->mesh, entry->item);
  if (side.cell == RW_NONE)
    return FALSE;
  gboolean is_directed = condition->kind == RW_CONDITION_TRACTION;
  RwVec3 traction =
      rw_scale (rw_vec3 (entry->values[0], entry->values[1], entry->values[2]), 1 / target->scale);
  double value = is_directed ? rw_length (traction)
                             : traction.x * (side.outward == (side.side != RW_NONE) ? 1 : -1);
  if (value == 0)
    return TRUE;
  rw_nas_begin (&writer->printer, "PLOAD4", target->set);
  rw_nas_put_integer (&writer->printer, writer->mesh->cells[side.cell].number);
  rw_nas_put_real (&writer->printer, value);
  rw_nas_skip_to (&writer->printer, 7);
  if (side.side != RW_NONE)
    put_face (writer, side);
  if (is_directed)
    {
      rw_nas_skip_to (&writer->printer, 9);
      rw_nas_put_integer (&writer->printer, 0);
      put_vector (writer, rw_unit (traction));
    }
  rw_nas_end (&writer->printer);
  return TRUE;
}

/* Copies the cards with a pressure for each corner that still hold, and takes them off @entries. */
static void
keep_graded (const Target *target, GArray *entries)
{
  const RwMesh *mesh = target->writer->mesh;
  g_autoptr (GHashTable) by_face = g_hash_table_new (NULL, NULL);
  for (guint i = 0; i < entries->len && target->bundle->graded->len > 0; i++)
    g_hash_table_insert (by_face, GINT_TO_POINTER (g_array_index (entries, RwEntry, i).item),
                         &g_array_index (entries, RwEntry, i));
  for (guint i = 0; i < target->bundle->graded->len; i++)
    {
      const RwNasGraded *graded = &g_array_index (target->bundle->graded, RwNasGraded, i);
      RwEntry *entry = g_hash_table_lookup (by_face, GINT_TO_POINTER (graded->face));
      if (entry == NULL || mesh->cells[graded->element].removed)
        continue;
      rw_nas_copy (target->writer, rw_nas_card_text (target->writer->deck, graded->card));
      double rest = entry->values[0] - graded->pressure * target->scale;
      entry->values[0] = fabs (rest) > ROUNDING * fabs (entry->values[0]) ? rest : 0;
    }
}

static void
write_equation (const Target *target, const GArray *terms)
{
  RwNasWriter *writer = target->writer;
  rw_nas_begin (&writer->printer, "MPC", target->set);
  for (guint i = 0; i < terms->len; i++)
    {
      const RwEntry *term = &g_array_index (terms, RwEntry, i);
      rw_nas_skip_to (&writer->printer, 2 + i / 2 * RW_NAS_FIELDS_PER_LINE);
      rw_nas_put_node (writer, term->item);
      rw_nas_put_integer (&writer->printer, (gint64) term->values[0]);
      rw_nas_put_real (&writer->printer, term->values[1]);
    }
  rw_nas_end (&writer->printer);
}

static void
write_gravity (const Target *target, const RwCondition *condition)
{
  RwNasWriter *writer = target->writer;
  const RwModel *model = writer->model;
  int dimension = rw_model_dimension (model);
  gboolean is_partial = FALSE;
  RW_FOREACH_CELL (model->mesh, cell)
    is_partial |=
        rw_mesh_cell_shape (model->mesh, cell)->dimension == dimension && writer->is_element[cell]
        && !rw_label_has (model->groups, model->mesh->cells[cell].label, condition->group);
  if (is_partial)
    rw_writing_lose (writer->writing, "%s acts on the whole model, as all gravity does in Nastran",
                     condition->name);
  rw_nas_begin (&writer->printer, "GRAV", target->set);
  rw_nas_put_integer (&writer->printer, 0);
  rw_nas_put_real (&writer->printer, 1 / target->scale);
  put_vector (writer, rw_vec3 (condition->values[0], condition->values[1], condition->values[2]));
  rw_nas_end (&writer->printer);
}

static void
write_condition (const Target *target, const RwCondition *condition)
{
  RwNasWriter *writer = target->writer;
  if (condition->kind == RW_CONDITION_GRAVITY)
    {
      write_gravity (target, condition);
      return;
    }
  gboolean on_faces =
               condition->kind == RW_CONDITION_PRESSURE || condition->kind == RW_CONDITION_TRACTION,
           whole = TRUE;
  g_autoptr (GArray) entries =
      on_faces ? list_entries (writer, condition) : list_node_entries (writer, condition);
  if (condition->kind == RW_CONDITION_PRESSURE && target->bundle != NULL)
    keep_graded (target, entries);
  if (condition->entries != NULL && !condition->entries_on_nodes != !!on_faces)
    whole = FALSE;
  else if (condition->kind == RW_CONDITION_SUPPORT)
    write_support (target, condition, entries);
  else if (condition->kind == RW_CONDITION_EQUATION)
    {
      whole = condition->entries != NULL && entries->len == condition->entries->len;
      if (whole)
        write_equation (target, entries);
    }
  else
    for (guint i = 0; i < entries->len; i++)
      if (on_faces)
        whole &= write_face_load (target, condition, &g_array_index (entries, RwEntry, i));
      else
        write_nodal_value (target, condition, &g_array_index (entries, RwEntry, i));
  if (!whole)
    rw_nas_leave_out (writer, condition);
}

void
rw_nas_write_load (RwNasWriter *writer, const RwCondition *condition, gint64 set)
{
  write_condition (&(Target){ writer, set, 1, NULL }, condition);
}

static const RwNasUse *
use_of (const RwNasWriter *writer, const RwCondition *condition)
{
  return (guint) condition->source < writer->deck->uses->len
             ? &g_array_index (writer->deck->uses, RwNasUse, condition->source)
             : NULL;
}

static gboolean
still_holds (const RwNasWriter *writer, const RwNasBundle *bundle, const GPtrArray *conditions)
{
  gboolean is_global = bundle->sort == RW_NAS_GRAVITY || bundle->sort == RW_NAS_DEFAULT_TEMPERATURE;
  for (guint i = 0; i < conditions->len; i++)
    {
      const RwCondition *condition = conditions->pdata[i];
      if (is_global ? condition->dropped && bundle->sort == RW_NAS_GRAVITY
                    : condition->dropped || condition->changed
                          || !rw_nas_is_intact (writer, condition->group))
        return FALSE;
    }
  for (guint i = 0; i < bundle->elements->len; i++)
    if (writer->mesh->cells[g_array_index (bundle->elements, RwIndex, i)].removed)
      return FALSE;
  return TRUE;
}

void
rw_nas_plan_bundles (RwNasWriter *writer)
{
  const RwNasDeck *deck = writer->deck;
  for (guint i = 0; i < deck->bundles->len; i++)
    g_ptr_array_add (writer->bundled, g_ptr_array_new ());
  for (guint i = 0; i < writer->model->analysis->conditions->len; i++)
    {
      RwCondition *condition = rw_analysis_condition (writer->model->analysis, i);
      if (rw_nas_is_from_deck (writer, i) && use_of (writer, condition) != NULL)
        g_ptr_array_add (writer->bundled->pdata[use_of (writer, condition)->bundle], condition);
    }
  for (guint i = 0; i < deck->bundles->len; i++)
    if (still_holds (writer, &g_array_index (deck->bundles, RwNasBundle, i),
                     writer->bundled->pdata[i]))
      g_clear_pointer (&writer->bundled->pdata[i], g_ptr_array_unref);
}

void
rw_nas_rewrite_bundle (RwNasWriter *writer, int index)
{
  const RwNasBundle *bundle = &g_array_index (writer->deck->bundles, RwNasBundle, index);
  const GPtrArray *conditions = writer->bundled->pdata[index];
  /* Each step that selects the set has the same conditions; the first one's are written. */
  g_autoptr (GHashTable) writers = g_hash_table_new (NULL, NULL);
  for (guint i = 0; i < conditions->len; i++)
    {
      const RwCondition *condition = conditions->pdata[i];
      gpointer key = GSIZE_TO_POINTER ((gsize) condition->group << 16 | condition->freedoms), first;
      if (condition->dropped
          || (g_hash_table_lookup_extended (writers, key, NULL, &first)
              && GPOINTER_TO_INT (first) != condition->source))
        continue;
      g_hash_table_insert (writers, key, GINT_TO_POINTER (condition->source));
      write_condition (&(Target){ writer, bundle->set, use_of (writer, condition)->scale, bundle },
                       condition);
    }
  if (g_hash_table_size (writers) == 0)
    rw_writing_lose (writer->writing, "Nothing is left of %s; take it out of what selects it",
                     ((RwCondition *) conditions->pdata[0])->name);
}

void
rw_nas_write_link (RwNasWriter *writer, const RwCondition *link, gint64 id)
{
  const GArray *references =
      link->other_group != RW_NONE ? writer->members->pdata[link->other_group] : NULL;
  g_autoptr (GArray) entries = list_node_entries (writer, link);
  if (references == NULL || references->len == 0 || entries->len == 0)
    {
      rw_nas_leave_out (writer, link);
      return;
    }
  gboolean is_rigid = link->kind == RW_CONDITION_RIGID_BODY;
  RwIndex reference = g_array_index (references, RwIndex, 0);
  rw_nas_begin (&writer->printer, is_rigid ? "RBE2" : "RBE3", id);
  rw_nas_skip_to (&writer->printer, is_rigid ? 2 : 3);
  rw_nas_put_node (writer, reference);
  rw_nas_put_freedoms (writer, link->freedoms != 0 ? link->freedoms : G_MAXUINT);
  if (!is_rigid)
    {
      rw_nas_put_real (&writer->printer, 1);
      rw_nas_put_freedoms (writer, RW_FREEDOMS_MOVE);
    }
  for (guint i = 0; i < entries->len; i++)
    if (g_array_index (entries, RwEntry, i).item != reference)
      rw_nas_put_node (writer, g_array_index (entries, RwEntry, i).item);
  rw_nas_end (&writer->printer);
}
