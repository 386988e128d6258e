#include "core/io/inp/rw-inp-writer.h"

int
rw_inp_space_of_kind (RwInpSetKind kind)
{
  return kind == RW_INP_SET_NODES ? RW_INP_NODE_NAMES : RW_INP_ELEMENT_NAMES;
}

void
rw_inp_reserve_name (RwNames *names, const RwInpSet *set)
{
  g_autofree char *key = rw_inp_dup_key (set->name);
  rw_names_claim (names, rw_inp_space_of_kind (set->kind), key);
}

static gboolean
is_deleted (const RwInpWriter *writer, const RwInpSet *set)
{
  return set->group != RW_NONE && rw_groups_get (writer->model->groups, set->group)->deleted;
}

static gboolean
is_member (const RwInpWriter *writer, const RwInpSet *set, RwIndex item)
{
  const RwMesh *mesh = writer->mesh;
  gboolean is_node = rw_inp_set_holds_nodes (set->kind);
  if (is_node ? mesh->nodes[item].removed : mesh->cells[item].removed)
    return FALSE;
  return set->group == RW_NONE
         || rw_label_has (writer->model->groups,
                          is_node ? mesh->nodes[item].label : mesh->cells[item].label, set->group);
}

gboolean
rw_inp_all_live (const RwMesh *mesh, const GArray *cells)
{
  for (guint i = 0; i < cells->len; i++)
    if (mesh->cells[rw_index_at (cells, i)].removed)
      return FALSE;
  return TRUE;
}

/* @last_sets holds, by node or cell, the last set plus 1 that had it from the start. */
static RwInpSetState
compare_set (const RwInpWriter *writer, int index, int *last_sets)
{
  const RwInpSet *set = rw_inp_deck_set (writer->deck, index);
  RwInpSetState state = { .newcomers = rw_indices_new () };
  /* Even before any edit, a load's group may have gained the corners of its faces. */
  if (writer->model->revision == 0)
    return state;
  gboolean has_members = FALSE;
  state.changed = is_deleted (writer, set);
  for (guint i = 0; i < set->members->len; i++)
    {
      gboolean stays = is_member (writer, set, rw_index_at (set->members, i));
      state.changed |= !stays;
      has_members |= stays;
      last_sets[rw_index_at (set->members, i)] = index + 1;
    }

  const int *homes = rw_inp_set_holds_nodes (set->kind) ? writer->node_homes : writer->cell_homes;
  for (guint i = 0; set->group != RW_NONE && i < rw_inp_members (writer, set->group)->len; i++)
    {
      RwIndex item = rw_index_at (rw_inp_members (writer, set->group), i);
      if (last_sets[item] == index + 1)
        continue;
      state.changed = has_members = TRUE;
      if (homes[item] == RW_NONE || rw_inp_deck_card (writer->deck, homes[item])->set != index)
        g_array_append_val (state.newcomers, item);
    }
  state.emptied = state.changed && !has_members;
  return state;
}

static void
append_numbers (const RwInpWriter *writer, RwInpSetKind kind, const GArray *items, guint per_row,
                GString *text)
{
  const RwMesh *mesh = writer->mesh;
  for (guint i = 0; i < items->len; i++)
    {
      RwIndex item = rw_index_at (items, i);
      char digits[16];
      g_snprintf (
          digits, sizeof digits, (i + 1) % per_row == 0 || i + 1 == items->len ? "%u\n" : "%u, ",
          rw_inp_set_holds_nodes (kind) ? mesh->nodes[item].number : mesh->cells[item].number);
      g_string_append (text, digits);
    }
}

static void
append_faces (RwInpWriter *writer, const GArray *items, gboolean prefers_shells, GString *text)
{
  int n_stray = 0;
  for (guint i = 0; i < items->len; i++)
    {
      RwInpFace face = rw_inp_locate (writer, rw_index_at (items, i), prefers_shells);
      n_stray += face.cell == RW_NONE;
      if (face.cell == RW_NONE)
        continue;
      g_string_append_printf (text, "%u, ", writer->mesh->cells[face.cell].number);
      if (writer->deck->abaqus_edges && face.family == RW_INP_FAMILY_SHELL
          && face.side < RW_INP_SIDE_POSITIVE)
        g_string_append_printf (text, "E%d\n", face.side + 1);
      else
        g_string_append_printf (text, "S%s\n", rw_inp_label_of_side (face.family, face.side));
    }
  if (n_stray > 0)
    rw_writing_lose (writer->writing, "%d faces of a surface are no element's, and are left out",
                     n_stray);
}

static void
append_members (RwInpWriter *writer, const RwInpSet *set, const GArray *items, GString *text)
{
  if (set->kind == RW_INP_SET_FACES)
    append_faces (writer, items, set->on_shells, text);
  else
    append_numbers (writer, set->kind, items,
                    set->kind == RW_INP_SET_NODE_SURFACE ? 1 : RW_INP_MAX_ROW_ENTRIES, text);
}

static void
append_definition (RwInpWriter *writer, const RwInpSet *set, const GArray *items)
{
  static const char *const heads[RW_INP_N_SET_KINDS] = {
    "*NSET, NSET=", "*ELSET, ELSET=", "*SURFACE, TYPE=NODE, NAME=", "*SURFACE, NAME="
  };
  g_string_append_printf (writer->definitions, "%s%s\n", heads[set->kind], set->name);
  append_members (writer, set, items, writer->definitions);
}

const char *
rw_inp_define_set (RwInpWriter *writer, RwInpSetKind kind, const char *name, const GArray *items)
{
  const char *claimed = rw_names_claim (writer->names, rw_inp_space_of_kind (kind), name);
  append_definition (writer, &(RwInpSet){ .kind = kind, .name = (char *) claimed }, items);
  return claimed;
}

/* The most exact way in which a deck can hold a cell. */
static RwInpSetKind
kind_for_cell (const RwInpWriter *writer, RwIndex cell)
{
  if (writer->types[cell] != 0)
    return RW_INP_SET_ELEMENTS;
  return rw_inp_locate (writer, cell, FALSE).cell != RW_NONE ? RW_INP_SET_FACES : RW_INP_SET_NODES;
}

static GArray *
dup_items (const RwInpWriter *writer, int group, RwInpSetKind kind)
{
  GArray *members = g_ptr_array_index (writer->members, group);
  if (rw_inp_set_holds_nodes (kind))
    return rw_groups_get (writer->model->groups, group)->kind == RW_GROUP_NODES
               ? g_array_ref (members)
               : rw_mesh_list_nodes_of (writer->mesh, members);
  GArray *items = rw_indices_new ();
  for (guint i = 0; i < members->len; i++)
    {
      RwIndex cell = rw_index_at (members, i);
      if (kind == RW_INP_SET_FACES ? rw_inp_locate (writer, cell, FALSE).cell != RW_NONE
                                   : writer->types[cell] != 0)
        g_array_append_val (items, cell);
    }
  return items;
}

static const char *
define_group (RwInpWriter *writer, int group, RwInpSetKind kind, const char *name)
{
  g_autoptr (GArray) items = dup_items (writer, group, kind);
  return writer->set_names[group][kind] = rw_inp_define_set (writer, kind, name, items);
}

const char *
rw_inp_name_set (RwInpWriter *writer, int group, RwInpSetKind kind)
{
  if (writer->set_names[group][kind] != NULL)
    return writer->set_names[group][kind];
  static const char *const suffixes[RW_INP_N_SET_KINDS] = { "_N", "_E", "_NS", "_S" };
  g_autofree char *name =
      g_strconcat (rw_groups_get (writer->model->groups, group)->name, suffixes[kind], NULL);
  return define_group (writer, group, kind, name);
}

/* The kinds of set, as bits, that it takes to hold a group. */
static guint
kinds_for_group (const RwInpWriter *writer, int group)
{
  const GArray *members = rw_inp_members (writer, group);
  if (rw_groups_get (writer->model->groups, group)->kind == RW_GROUP_NODES)
    return members->len > 0 ? 1U << RW_INP_SET_NODES : 0;
  guint kinds = 0;
  for (guint i = 0; i < members->len; i++)
    kinds |= 1U << kind_for_cell (writer, rw_index_at (members, i));
  return kinds;
}

static void
define_new_group (RwInpWriter *writer, int index, guint kinds, GPtrArray *as_nodes)
{
  const RwGroup *group = rw_groups_get (writer->model->groups, index);
  for (RwInpSetKind kind = 0; kind < RW_INP_N_SET_KINDS; kind++)
    {
      if ((kinds & 1U << kind) == 0)
        continue;
      const char *name = define_group (writer, index, kind, group->name);
      if (!g_str_equal (name, group->name))
        rw_writing_lose (writer->writing, "Group %s is renamed %s", group->name, name);
      if (kind == RW_INP_SET_NODES && group->kind != RW_GROUP_NODES)
        g_ptr_array_add (as_nodes, group->name);
    }
}

static void
define_new_groups (RwInpWriter *writer, GPtrArray *empty)
{
  g_autoptr (GPtrArray) as_nodes = g_ptr_array_new ();
  int count = rw_groups_count (writer->model->groups);
  g_autofree gboolean *done = g_new0 (gboolean, count + 1);
  for (guint i = 0; i < writer->deck->sets->len; i++)
    if (rw_inp_deck_set (writer->deck, (int) i)->group != RW_NONE)
      done[rw_inp_deck_set (writer->deck, (int) i)->group] = TRUE;

  /* Fit names go first, so that no changed name takes theirs. */
  for (int renaming = 0; renaming < 2; renaming++)
    for (int i = 0; i < count; i++)
      {
        const RwGroup *group = rw_groups_get (writer->model->groups, i);
        int space = group->kind == RW_GROUP_NODES ? RW_INP_NODE_NAMES : RW_INP_ELEMENT_NAMES;
        if (done[i] || group->hidden
            || (!renaming && !rw_names_allow (writer->names, space, group->name)))
          continue;
        done[i] = TRUE;
        if (rw_inp_define_rulings (writer, i))
          continue;
        guint kinds = kinds_for_group (writer, i);
        if (kinds == 0)
          g_ptr_array_add (empty, group->name);
        define_new_group (writer, i, kinds, as_nodes);
      }
  rw_writing_lose_named (writer->writing, "Groups that are written as sets of their nodes",
                         as_nodes);
}

static void
clear_state (gpointer state)
{
  g_array_unref (((RwInpSetState *) state)->newcomers);
}

void
rw_inp_plan_sets (RwInpWriter *writer)
{
  writer->members = rw_model_list_members (writer->model);
  writer->set_names =
      g_malloc0_n (rw_groups_count (writer->model->groups) + 1, sizeof *writer->set_names);
  writer->states = g_array_new (FALSE, FALSE, sizeof (RwInpSetState));
  g_array_set_clear_func (writer->states, clear_state);

  g_autofree int *last_sets = g_new0 (int, MAX (writer->mesh->n_nodes, writer->mesh->n_cells) + 1);
  g_autoptr (GPtrArray) empty = g_ptr_array_new ();
  for (int i = 0; i < (int) writer->deck->sets->len; i++)
    {
      const RwInpSet *set = rw_inp_deck_set (writer->deck, i);
      RwInpSetState state = compare_set (writer, i, last_sets);
      g_array_append_val (writer->states, state);
      if (set->name == NULL)
        continue;
      rw_inp_reserve_name (writer->names, set);
      if (set->group == RW_NONE)
        continue;
      writer->set_names[set->group][set->kind] = set->name;
      if (state.emptied)
        g_ptr_array_add (empty, set->name);
      if (set->last_card == RW_NONE && state.newcomers->len > 0)
        append_definition (writer, set, state.newcomers);
    }
  define_new_groups (writer, empty);
  rw_writing_lose_named (writer->writing, "Empty groups are left out", empty);
}

static gboolean
is_card_true (const RwInpWriter *writer, const RwInpCard *card)
{
  const RwMesh *mesh = writer->mesh;
  gboolean has_grown = mesh->highest_node > writer->deck->highest_node
                       || mesh->highest_cell > writer->deck->highest_cell;
  for (guint i = 0; i < card->sources->len; i++)
    if (rw_inp_set_state (writer, g_array_index (card->sources, int, i))->changed)
      return FALSE;
  return !rw_inp_set_state (writer, card->set)->changed && !card->too_broad
         && !(card->dangling && has_grown) && rw_inp_all_live (mesh, card->owners);
}

static void
append_comments (const RwInpCard *card, GString *text)
{
  for (guint i = 0; i < card->rows->len; i++)
    if (!rw_inp_is_data (rw_span (rw_inp_card_row (card, i)->text)))
      g_string_append_printf (text, "%s\n", rw_inp_card_row (card, i)->text);
}

void
rw_inp_append_set_card (RwInpWriter *writer, int index, GString *text)
{
  const RwInpCard *card = rw_inp_deck_card (writer->deck, index);
  const RwInpSet *set = rw_inp_deck_set (writer->deck, card->set);
  if (is_deleted (writer, set))
    {
      append_comments (card, text);
      return;
    }
  if (is_card_true (writer, card))
    {
      rw_inp_append_verbatim (card, FALSE, text);
      return;
    }

  g_autoptr (GArray) items = rw_indices_new ();
  for (RwIndex i = card->first; i < card->end; i++)
    if (is_member (writer, set, rw_index_at (set->members, i)))
      g_array_append_val (items, g_array_index (set->members, RwIndex, i));
  const GArray *newcomers = rw_inp_set_state (writer, card->set)->newcomers;
  if (set->last_card == index)
    g_array_append_vals (items, newcomers->data, newcomers->len);

  g_autoptr (RwInpCard) plain = rw_inp_card_new (card->text, card->place);
  rw_inp_card_change_option (plain, "GENERATE", NULL);
  rw_inp_card_change_option (plain, "COMBINE", NULL);
  if (set->kind == RW_INP_SET_NODES)
    rw_inp_card_change_option (plain, "ELSET", NULL);
  rw_inp_append_verbatim (plain, items->len + card->unmarked->len == 0, text);
  append_members (writer, set, items, text);
  for (guint i = 0; i < card->unmarked->len; i++)
    g_string_append_printf (text, "%s\n", (const char *) g_ptr_array_index (card->unmarked, i));
  append_comments (card, text);
}
