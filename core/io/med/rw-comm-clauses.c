#include "core/io/med/rw-comm-clauses.h"

#include "core/io/med/rw-comm-reader.h"
#include "core/io/rw-members.h"

#define STEFAN_BOLTZMANN 5.670374419e-8

static void
free_text (gpointer text)
{
  g_string_free (text, TRUE);
}

void
rw_comm_command_init (RwCommCommand *command)
{
  *command = (RwCommCommand){ g_ptr_array_new (), g_ptr_array_new_with_free_func (free_text) };
}

void
rw_comm_command_clear (RwCommCommand *command)
{
  g_ptr_array_unref (command->keywords);
  g_ptr_array_unref (command->clauses);
}

void
rw_comm_append_text (GString *text, const char *content)
{
  g_string_append_c (text, '\'');
  for (const char *at = content; *at != '\0'; at++)
    {
      if (*at == '\'' || *at == '\\')
        g_string_append_c (text, '\\');
      g_string_append_c (text, g_ascii_iscntrl (*at) ? '_' : *at);
    }
  g_string_append_c (text, '\'');
}

static void
append_real (GString *text, double value)
{
  char digits[RW_DECIMAL_SIZE];
  rw_decimal_format (digits, value);
  g_string_append_printf (text, "%s%s", digits, strpbrk (digits, ".e") == NULL ? ".0" : "");
}

void
rw_comm_append_number (GString *text, const char *keyword, double value)
{
  g_string_append_printf (text, "%s%s=", g_str_has_suffix (text->str, "(") ? "" : ", ", keyword);
  append_real (text, value);
}

static void
append_vector (GString *text, const char *keyword, RwVec3 v)
{
  g_string_append_printf (text, ", %s=(", keyword);
  for (int axis = 0; axis < 3; axis++)
    {
      append_real (text, rw_component (v, axis));
      g_string_append (text, axis < 2 ? ", " : ")");
    }
}

GString *
rw_comm_command_open_clause (RwCommCommand *command, const char *keyword, const char *group_keyword,
                             const char *group)
{
  guint index;
  if (!g_ptr_array_find_with_equal_func (command->keywords, keyword, g_str_equal, &index))
    {
      index = command->keywords->len;
      g_ptr_array_add (command->keywords, (gpointer) keyword);
      g_ptr_array_add (command->clauses, g_string_new (NULL));
    }
  GString *text = command->clauses->pdata[index];
  g_string_append_printf (text, "        _F(%s=", group_keyword);
  rw_comm_append_text (text, group);
  return text;
}

gboolean
rw_comm_command_print (const RwCommCommand *command, GString *text, const char *variable,
                       const char *name, const char *frame)
{
  if (command->keywords->len == 0)
    return FALSE;
  g_string_append_printf (text, "%s = %s(\n    %s,\n", variable, name, frame);
  for (guint i = 0; i < command->keywords->len; i++)
    g_string_append_printf (text, "    %s=(\n%s    ),\n", (char *) command->keywords->pdata[i],
                            ((GString *) command->clauses->pdata[i])->str);
  g_string_append (text, ")\n\n");
  return TRUE;
}

static const char *
keyword_of (const RwModel *model, const RwCondition *condition)
{
  static const char *const keywords[RW_N_CONDITION_KINDS] = {
    [RW_CONDITION_SUPPORT] = "DDL_IMPO",   [RW_CONDITION_PRESSURE] = "PRES_REP",
    [RW_CONDITION_FORCE] = "FORCE_NODALE", [RW_CONDITION_GRAVITY] = "PESANTEUR",
    [RW_CONDITION_ROTATION] = "ROTATION",  [RW_CONDITION_FLUX] = "FLUX_REP",
    [RW_CONDITION_FILM] = "ECHANGE",       [RW_CONDITION_RADIATION] = "RAYONNEMENT",
    [RW_CONDITION_BODY_HEAT] = "SOURCE",   [RW_CONDITION_CONTACT] = "ZONE",
  };
  int dimension = rw_groups_get (model->groups, condition->group)->dimension;
  if (condition->kind == RW_CONDITION_SUPPORT && condition->freedoms & RW_FREEDOM_TEMPERATURE)
    return "TEMP_IMPO";
  if (condition->kind == RW_CONDITION_SUPPORT && !(condition->freedoms & RW_FREEDOMS_MOVE)
      && rw_model_dimension (model) == 3)
    return NULL;
  if (condition->kind == RW_CONDITION_TRACTION)
    return dimension < 2                     ? "FORCE_ARETE"
           : rw_model_dimension (model) == 3 ? "FORCE_FACE"
                                             : "FORCE_COQUE";
  if (condition->kind == RW_CONDITION_CONTACT
      && (dimension == 0 || condition->other_group == RW_NONE))
    return NULL;
  return keywords[condition->kind];
}

const char *
rw_comm_command_for (const RwModel *model, const RwCondition *condition)
{
  static const char *const thermal[] = { "TEMP_IMPO",   "FLUX_REP", "ECHANGE",
                                         "RAYONNEMENT", "SOURCE",   NULL };
  const char *keyword = condition->group != RW_NONE ? keyword_of (model, condition) : NULL;
  if (keyword == NULL)
    return NULL;
  if (condition->kind == RW_CONDITION_CONTACT)
    return "DEFI_CONTACT";
  return g_strv_contains (thermal, keyword) ? "AFFE_CHAR_THER" : "AFFE_CHAR_MECA";
}

static void
append_freedoms (GString *text, const RwModel *model, const RwCondition *condition, double value)
{
  const char *const *keywords =
      condition->kind == RW_CONDITION_FORCE ? rw_comm_forces : rw_comm_displacements;
  /* Other solvers let a solid's nodes be held in rotation; Code_Aster stops. */
  int n = condition->kind == RW_CONDITION_SUPPORT && rw_model_dimension (model) == 3 ? 3 : 6;
  if (condition->freedoms & RW_FREEDOM_TEMPERATURE)
    rw_comm_append_number (text, "TEMP", value);
  for (int i = 0; i < n; i++)
    if (condition->freedoms & 1U << i)
      rw_comm_append_number (text, keywords[i], value);
}

static void
append_values (GString *text, RwMedGroups *groups, const RwCondition *condition, const double *v,
               double factor)
{
  RwVec3 vector = rw_scale (rw_vec3 (v[0], v[1], v[2]), 1 / factor);
  switch (condition->kind)
    {
    case RW_CONDITION_SUPPORT:
    case RW_CONDITION_FORCE:
      append_freedoms (text, groups->model, condition, v[0] / factor);
      break;
    case RW_CONDITION_TRACTION:
      for (int axis = 0; axis < 3; axis++)
        if (rw_component (vector, axis) != 0)
          rw_comm_append_number (text, rw_comm_forces[axis], rw_component (vector, axis));
      break;
    case RW_CONDITION_GRAVITY:
      rw_comm_append_number (text, "GRAVITE", rw_length (vector));
      append_vector (text, "DIRECTION",
                     rw_length (vector) > 0 ? rw_unit (vector) : rw_vec3 (0, 0, -1));
      break;
    case RW_CONDITION_ROTATION:
      rw_comm_append_number (text, "VITESSE", sqrt (fabs (v[0] / factor)));
      append_vector (text, "CENTRE", rw_vec3 (v[1], v[2], v[3]));
      append_vector (text, "AXE", rw_vec3 (v[4], v[5], v[6]));
      break;
    case RW_CONDITION_FILM:
    case RW_CONDITION_RADIATION:
      rw_comm_append_number (text, "TEMP_EXT", v[0]);
      rw_comm_append_number (text, condition->kind == RW_CONDITION_FILM ? "COEF_H" : "EPSILON",
                             v[1]);
      if (condition->kind == RW_CONDITION_RADIATION)
        rw_comm_append_number (text, "SIGMA", STEFAN_BOLTZMANN);
      break;
    case RW_CONDITION_CONTACT:
      g_string_append (text, ", GROUP_MA_MAIT=");
      rw_comm_append_text (text, rw_med_groups_name (groups, condition->other_group));
      break;
    default:
      rw_comm_append_number (text,
                             condition->kind == RW_CONDITION_PRESSURE ? "PRES"
                             : condition->kind == RW_CONDITION_FLUX   ? "FLUN"
                                                                      : "SOUR",
                             v[0] / factor);
    }
  g_string_append (text, "),\n");
}

static int
compare_values (gconstpointer a, gconstpointer b)
{
  const RwEntry *first = a, *second = b;
  for (int i = 0; i < RW_MAX_CONDITION_VALUES; i++)
    if (first->values[i] != second->values[i])
      return first->values[i] < second->values[i] ? -1 : 1;
  return 0;
}

/* Code_Aster presses on a solid from outside, and on a shell against its normal. */
static void
refer_pressures_to_elements (const RwMesh *mesh, GArray *entries)
{
  for (guint i = 0; i < entries->len; i++)
    {
      RwEntry *entry = &g_array_index (entries, RwEntry, i);
      RwSide pressed = rw_mesh_find_pressed (mesh, entry->item);
      if (pressed.cell == RW_NONE || rw_mesh_cell_shape (mesh, entry->item)->dimension < 2)
        continue;
      entry->values[0] *= pressed.outward ? 1 : -1;
      entry->item = pressed.side == RW_NONE ? pressed.cell : entry->item;
    }
}

void
rw_comm_command_add (RwCommCommand *command, RwMedGroups *groups, const RwCondition *condition,
                     double factor)
{
  const RwModel *model = groups->model;
  const GArray *members = groups->members->pdata[condition->group];
  gboolean on_nodes = condition->entries != NULL
                          ? condition->entries_on_nodes
                          : rw_groups_get (model->groups, condition->group)->kind == RW_GROUP_NODES;
  const char *group_keyword = condition->kind == RW_CONDITION_CONTACT ? "GROUP_MA_ESCL"
                              : on_nodes                              ? "GROUP_NO"
                                                                      : "GROUP_MA";
  g_autoptr (GArray) entries = rw_condition_list_entries (model->mesh, condition, members);
  if (condition->kind == RW_CONDITION_PRESSURE)
    refer_pressures_to_elements (model->mesh, entries);
  g_array_sort (entries, compare_values);

  /* Items with equal values share a group. */
  g_autoptr (GArray) items = rw_indices_new ();
  for (guint i = 0; i < entries->len; i++)
    {
      const RwEntry *entry = &g_array_index (entries, RwEntry, i);
      g_array_append_val (items, entry->item);
      if (i + 1 < entries->len && compare_values (entry, entry + 1) == 0)
        continue;
      const char *name =
          items->len == entries->len && items->len == members->len
              ? rw_med_groups_name (groups, condition->group)
              : rw_med_groups_add (groups, on_nodes, (const RwIndex *) items->data, items->len);
      append_values (
          rw_comm_command_open_clause (command, keyword_of (model, condition), group_keyword, name),
          groups, condition, entry->values, factor);
      g_array_set_size (items, 0);
    }
}
