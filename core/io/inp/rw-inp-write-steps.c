/* Steps, loads and supports that have no place in the deck. */

#include "core/io/inp/rw-inp-writer.h"
#include "core/mesh/rw-basis.h"

#define ROTATIONS (RW_FREEDOM_RX | RW_FREEDOM_RY | RW_FREEDOM_RZ)

static void
spread_traction (const RwMesh *mesh, RwIndex cell, const double *traction, RwVec3 *forces)
{
  RwVec3 points[G_MAXUINT8];
  rw_mesh_cell_points (mesh, cell, points);
  RwCellKind kind = mesh->cells[cell].kind;
  double shares[RW_MAX_CELL_NODES] = { 0 };
  if (kind != RW_CELL_OTHER)
    rw_basis_integrate (kind, points, shares);
  for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
    {
      RwVec3 *force = &forces[rw_mesh_cell_nodes (mesh, cell)[i]];
      *force = rw_add_scaled (*force, rw_vec3 (traction[0], traction[1], traction[2]), shares[i]);
    }
}

/* CalculiX has no card for a traction. */
static void
append_traction (RwInpWriter *writer, const RwCondition *traction, GString *text)
{
  const RwMesh *mesh = writer->mesh;
  g_autoptr (GArray) entries =
      rw_condition_list_entries (mesh, traction, rw_inp_members (writer, traction->group));
  g_autofree RwVec3 *forces = g_new0 (RwVec3, mesh->n_nodes);
  for (guint i = 0; i < entries->len; i++)
    spread_traction (mesh, g_array_index (entries, RwEntry, i).item,
                     g_array_index (entries, RwEntry, i).values, forces);

  g_string_append (text, "*CLOAD\n");
  RW_FOREACH_NODE (mesh, node)
    for (int axis = 0; axis < 3; axis++)
      if (rw_component (forces[node], axis) != 0)
        {
          g_string_append_printf (text, "%u, %d", mesh->nodes[node].number, axis + 1);
          rw_inp_append_real (text, rw_component (forces[node], axis));
          g_string_append_c (text, '\n');
        }
}

/* Other solvers let a support hold rotations that no node has. */
static gboolean
has_rotations (const RwInpWriter *writer)
{
  const RwAnalysis *analysis = writer->model->analysis;
  for (guint i = 0; i < analysis->conditions->len; i++)
    if (rw_analysis_condition (analysis, i)->kind == RW_CONDITION_RIGID_BODY
        || rw_analysis_condition (analysis, i)->kind == RW_CONDITION_COUPLING)
      return TRUE;
  RW_FOREACH_CELL (writer->mesh, cell)
    if (writer->types[cell] != 0 && rw_mesh_cell_shape (writer->mesh, cell)->dimension < 3)
      return TRUE;
  return FALSE;
}

/* Of the cards that name a surface, CalculiX has only *DSLOAD; and a surface faces outward. */
static gboolean
fits_surface (const RwInpWriter *writer, const RwCondition *condition)
{
  if (condition->kind != RW_CONDITION_PRESSURE || condition->entries != NULL)
    return FALSE;
  const GArray *members = rw_inp_members (writer, condition->group);
  for (guint i = 0; i < members->len; i++)
    if (rw_inp_locate (writer, rw_index_at (members, i), FALSE).is_inward)
      return FALSE;
  return TRUE;
}

static void
append_load (RwInpWriter *writer, RwCondition condition, gboolean with_rotations, GString *text)
{
  if (rw_inp_members (writer, condition.group)->len == 0)
    {
      rw_inp_lose_condition (writer, &condition);
      return;
    }
  g_autofree char *title = g_strdelimit (g_strdup (condition.name), "\r\n", ' ');
  g_string_append_printf (text, "** %s\n", title);
  if (condition.kind == RW_CONDITION_TRACTION)
    {
      append_traction (writer, &condition, text);
      return;
    }
  if (condition.kind == RW_CONDITION_SUPPORT && !with_rotations)
    condition.freedoms &= ~ROTATIONS;
  const RwInpForm *form = rw_inp_form_of_condition (&condition, fits_surface (writer, &condition));
  g_string_append_printf (text, "%s\n", form->title);
  rw_inp_append_rows (writer, &condition, form, NULL, text);
}

/* A deck's loads stay on in later steps; other formats' cases stand alone. */
static gboolean
steps_stand_alone (const RwInpWriter *writer)
{
  const GArray *steps = writer->model->analysis->steps;
  return !writer->writing->same_format && steps->len > 0
         && g_array_index (steps, RwStep, 0).source != RW_NONE;
}

void
rw_inp_append_fresh_loads (RwInpWriter *writer, int step, GString *text)
{
  gboolean with_rotations = writer->fresh->len > 0 && has_rotations (writer);
  for (guint i = 0; i < writer->fresh->len; i++)
    {
      const RwCondition *condition = g_ptr_array_index (writer->fresh, i);
      gboolean is_given = condition->step == RW_NONE ? step == 0 || steps_stand_alone (writer)
                                                     : condition->step == step;
      if (is_given && rw_inp_is_step_condition (condition))
        append_load (writer, *condition, with_rotations, text);
    }
}

static void
append_step (RwInpWriter *writer, int index, RwStepKind kind, GString *text)
{
  static const char *const procedures[] = {
    [RW_STEP_STATIC] = "*STATIC",
    [RW_STEP_HEAT] = "*HEAT TRANSFER, STEADY STATE",
    [RW_STEP_COUPLED] = "*COUPLED TEMPERATURE-DISPLACEMENT, STEADY STATE",
    [RW_STEP_FREQUENCY] = "*FREQUENCY\n10",
    [RW_STEP_OTHER] = "*STATIC",
  };
  g_string_append_printf (text, "*STEP\n%s\n", procedures[kind]);
  if (index > 0 && steps_stand_alone (writer))
    g_string_append (text,
                     kind == RW_STEP_HEAT
                         ? "*BOUNDARY, OP=NEW\n*CFLUX, OP=NEW\n*DFLUX, OP=NEW\n*FILM, OP=NEW\n"
                         : "*BOUNDARY, OP=NEW\n*CLOAD, OP=NEW\n*DLOAD, OP=NEW\n");
  rw_inp_append_fresh_loads (writer, index, text);
  g_string_append (text, kind == RW_STEP_HEAT      ? "*NODE FILE\nNT\n*EL FILE\nHFL\n"
                         : kind == RW_STEP_COUPLED ? "*NODE FILE\nU, RF, NT\n*EL FILE\nS\n"
                                                   : "*NODE FILE\nU, RF\n*EL FILE\nS\n");
  g_string_append (text, "*END STEP\n");
}

/* Loads with no step at all get the one that suits them. */
static void
append_implied_step (RwInpWriter *writer, GString *text)
{
  gboolean heats = FALSE, strains = FALSE;
  for (guint i = 0; i < writer->fresh->len; i++)
    {
      const RwCondition *condition = g_ptr_array_index (writer->fresh, i);
      heats |= rw_condition_is_thermal (condition);
      strains |= rw_inp_is_step_condition (condition) && !rw_condition_is_thermal (condition);
    }
  if (heats || strains)
    append_step (writer, 0,
                 !heats    ? RW_STEP_STATIC
                 : strains ? RW_STEP_COUPLED
                           : RW_STEP_HEAT,
                 text);
}

void
rw_inp_append_fresh_steps (RwInpWriter *writer, GString *text)
{
  const GArray *steps = writer->model->analysis->steps;
  if (steps->len == 0)
    append_implied_step (writer, text);
  for (guint i = writer->deck->step_ends->len; i < steps->len; i++)
    {
      const RwStep *step = &g_array_index (steps, RwStep, i);
      if (step->kind == RW_STEP_OTHER)
        rw_writing_lose (writer->writing, "Step %s is written as a static step", step->name);
      append_step (writer, (int) i, step->kind, text);
    }
}
