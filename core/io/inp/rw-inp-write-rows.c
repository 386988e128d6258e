/* A condition as rows of one of the forms of rw-inp-forms.h. */

#include "core/io/inp/rw-inp-writer.h"

typedef struct
{
  RwInpWriter *writer;
  const RwCondition *condition;
  const RwInpForm *form;
  const RwInpClause *clause; /* May be NULL. */
  GString *text;
  int n_stray; /* Faces that no row can name. */
} Rows;

static const RwInpSet *
own_set (const Rows *self)
{
  return self->clause == NULL ? NULL : rw_inp_deck_set (self->writer->deck, self->clause->set);
}

static void
append_values (const Rows *self, const double *values, double sign)
{
  int count = MAX (self->condition->n_values, self->form->min_values);
  if (self->clause != NULL && self->clause->tail != NULL)
    g_string_append (self->text, self->clause->tail);
  else if (self->condition->kind == RW_CONDITION_GRAVITY)
    {
      RwVec3 g = rw_vec3 (values[0], values[1], values[2]);
      RwVec3 direction = rw_length (g) > 0 ? rw_unit (g) : rw_vec3 (0, 0, -1);
      rw_inp_append_real (self->text, rw_length (g));
      for (int axis = 0; axis < 3; axis++)
        rw_inp_append_real (self->text, rw_component (direction, axis));
    }
  else if (self->condition->kind != RW_CONDITION_SUPPORT || values[0] != 0)
    for (int i = 0; i < count; i++)
      rw_inp_append_real (self->text, i == 0 ? sign * values[0] : values[i]);
  g_string_append_c (self->text, '\n');
}

static void
append_freedom_rows (const Rows *self, const char *target, const double *values)
{
  gboolean has_ranges = self->form->key == RW_INP_KEY_FREEDOMS;
  guint freedoms = self->condition->kind == RW_CONDITION_NODE_HEAT ? RW_FREEDOM_TEMPERATURE
                                                                   : self->condition->freedoms;
  for (int first = 1; freedoms != 0; first++, freedoms >>= 1)
    {
      if ((freedoms & 1) == 0)
        continue;
      g_string_append_printf (self->text, "%s, %d", target, first);
      for (; has_ranges && (freedoms & 2) != 0; freedoms >>= 1)
        first++;
      if (has_ranges)
        g_string_append_printf (self->text, ", %d", first);
      append_values (self, values, 1);
    }
}

/* For any target but an element's face. */
static void
append_row (const Rows *self, const char *target, const double *values, double sign)
{
  gboolean is_understood = self->condition->kind != RW_CONDITION_UNKNOWN;
  if (is_understood
      && (self->form->key == RW_INP_KEY_FREEDOM || self->form->key == RW_INP_KEY_FREEDOMS))
    {
      append_freedom_rows (self, target, values);
      return;
    }
  g_string_append (self->text, target);
  if (self->clause != NULL
      && (!is_understood || self->clause->label.face[0] == '\0'
          || own_set (self)->kind == RW_INP_SET_FACES))
    g_string_append (self->text, self->clause->key);
  else if (self->form->label != NULL)
    g_string_append_printf (self->text, ", %s", self->form->label);
  append_values (self, values, sign);
}

static void
append_face_row (Rows *self, RwIndex item, const double *values)
{
  const RwInpSet *set = own_set (self);
  RwInpFace face = rw_inp_locate (self->writer, item, set != NULL && set->on_shells);
  if (face.cell == RW_NONE)
    {
      self->n_stray++;
      return;
    }
  const char *stem = self->clause != NULL ? self->clause->label.stem : self->form->label;
  const char *number = rw_inp_label_of_side (
      rw_inp_is_among (stem, "E EDNOR") ? RW_INP_FAMILY_PLANE : face.family, face.side);
  double sign = face.is_inward && self->condition->kind == RW_CONDITION_PRESSURE ? -1 : 1;
  const char *suffix = self->clause != NULL ? self->clause->label.suffix : "";
  /* POS and NEG take no suffix. */
  if (face.family == RW_INP_FAMILY_SHELL && face.side >= RW_INP_SIDE_POSITIVE && *suffix != '\0')
    number = face.side == RW_INP_SIDE_POSITIVE ? "2" : "1";
  if (g_str_equal (stem, "P") && face.family == RW_INP_FAMILY_SHELL)
    {
      /* A shell takes one pressure, which pushes along its normal. */
      sign = face.side == RW_INP_SIDE_POSITIVE ? -1 : 1;
      number = *suffix != '\0' ? "1" : "";
    }
  g_string_append_printf (self->text, "%u, %s%s%s", self->writer->mesh->cells[face.cell].number,
                          stem, number, suffix);
  append_values (self, values, sign);
}

static gboolean
is_on_faces (const Rows *self)
{
  RwConditionKind kind = self->condition->kind;
  return kind == RW_CONDITION_PRESSURE || kind == RW_CONDITION_FLUX || kind == RW_CONDITION_FILM
         || kind == RW_CONDITION_RADIATION
         || (self->clause != NULL && own_set (self)->kind == RW_INP_SET_FACES);
}

static void
append_item (Rows *self, RwIndex item, const double *values)
{
  const RwMesh *mesh = self->writer->mesh;
  gboolean is_node = self->form->target == RW_INP_ON_NODES;

  if (is_on_faces (self))
    append_face_row (self, item, values);
  else if (is_node || self->writer->types[item] != 0)
    {
      char number[16];
      g_snprintf (number, sizeof number, "%u",
                  is_node ? mesh->nodes[item].number : mesh->cells[item].number);
      append_row (self, number, values, 1);
    }
}

static gboolean
is_on_shell_edges (const Rows *self)
{
  const GArray *members = rw_inp_members (self->writer, self->condition->group);
  RwInpFace face = rw_inp_locate (self->writer, rw_index_at (members, 0), FALSE);
  return face.cell != RW_NONE && face.family == RW_INP_FAMILY_SHELL
         && face.side < RW_INP_SIDE_POSITIVE;
}

/* CalculiX 2.20 misses a load on a coupling's reference node that comes through a set. */
static gboolean
is_better_listed (const Rows *self)
{
  return self->form->target == RW_INP_ON_NODES
         && rw_groups_get (self->writer->model->groups, self->condition->group)->kind
                == RW_GROUP_NODES
         && rw_inp_members (self->writer, self->condition->group)->len == 1;
}

/* Names the whole group in one row, where the form allows that and the deck did not list it. */
static gboolean
append_by_name (const Rows *self)
{
  const RwCondition *condition = self->condition;
  const RwInpSet *set = own_set (self);
  gboolean is_own_group = set != NULL && set->group == condition->group;
  RwInpSetKind kind =
      self->form->target == RW_INP_ON_NODES ? RW_INP_SET_NODES : RW_INP_SET_ELEMENTS;
  if (is_own_group && set->name != NULL)
    kind = set->kind;
  else if (is_own_group ? !self->clause->has_no_target : is_better_listed (self))
    return FALSE;
  else if (is_on_faces (self))
    {
      /* No label of an element names a shell's edge for a pressure. */
      gboolean needs_surface = condition->kind == RW_CONDITION_PRESSURE && is_on_shell_edges (self);
      if (self->form->target != RW_INP_ON_SURFACE && !needs_surface)
        return FALSE;
      kind = RW_INP_SET_FACES;
    }
  gboolean is_on_shells = condition->kind == RW_CONDITION_PRESSURE && kind == RW_INP_SET_ELEMENTS;
  append_row (self, rw_inp_name_set (self->writer, condition->group, kind), condition->values,
              is_on_shells ? -1 : 1);
  return TRUE;
}

void
rw_inp_append_rows (RwInpWriter *writer, const RwCondition *condition, const RwInpForm *form,
                    const RwInpClause *clause, GString *text)
{
  Rows self = { writer, condition, form, clause, text, 0 };
  const GArray *members = rw_inp_members (writer, condition->group);
  if (members->len == 0 || (condition->entries == NULL && append_by_name (&self)))
    return;
  g_autoptr (GArray) entries = rw_condition_list_entries (writer->mesh, condition, members);
  for (guint i = 0; i < entries->len; i++)
    append_item (&self, g_array_index (entries, RwEntry, i).item,
                 g_array_index (entries, RwEntry, i).values);
  if (self.n_stray > 0)
    rw_writing_lose (writer->writing, "%s: %d of its faces are no element's, and are left out",
                     condition->name, self.n_stray);
}
