#include "core/io/inp/rw-inp-reader.h"

int
rw_inp_find_set (const RwInpReader *reader, RwInpSetKind kind, const char *name)
{
  if (name == NULL)
    return RW_NONE;
  g_autofree char *key = rw_inp_dup_key (name);
  return GPOINTER_TO_INT (g_hash_table_lookup (reader->names[kind], key)) - 1;
}

int
rw_inp_find_surface (const RwInpReader *reader, const char *name)
{
  int set = rw_inp_find_set (reader, RW_INP_SET_FACES, name);
  return set != RW_NONE ? set : rw_inp_find_set (reader, RW_INP_SET_NODE_SURFACE, name);
}

/* Abaqus/CAE begins the names of its helper sets with _, and PrePoMax with Internal. */
static gboolean
is_helper_name (const char *key)
{
  return key[0] == '_' || strstr (key, "._") != NULL || g_str_has_prefix (key, "INTERNAL-")
         || g_str_has_prefix (key, "INTERNAL_");
}

int
rw_inp_open_set (RwInpReader *reader, RwInpSetKind kind, const char *name)
{
  int set = rw_inp_find_set (reader, kind, name);
  if (set != RW_NONE)
    return set;
  set = rw_inp_deck_add_set (reader->deck, kind, name);
  char *key = rw_inp_dup_key (name);
  g_hash_table_insert (reader->names[kind], key, GINT_TO_POINTER (set + 1));
  if (kind != RW_INP_SET_ELEMENTS || !is_helper_name (key))
    rw_inp_group_of_set (reader, set);
  return set;
}

void
rw_inp_add_member (RwInpReader *reader, RwInpSet *set, RwIndex item)
{
  g_array_append_val (set->members, item);
  reader->n_members++;
  if (set->group != RW_NONE)
    rw_model_join (reader->model, set->group, item);
}

int
rw_inp_group_of_set (RwInpReader *reader, int index)
{
  RwInpSet *set = rw_inp_deck_set (reader->deck, index);
  if (set->group != RW_NONE)
    return set->group;

  static const RwGroupKind kinds[RW_INP_N_SET_KINDS] = { RW_GROUP_NODES, RW_GROUP_CELLS,
                                                         RW_GROUP_NODES, RW_GROUP_SIDES };
  g_autofree char *name =
      set->name != NULL ? rw_inp_dup_unquoted (set->name) : g_strdup_printf ("LIST_%d", index);
  set->group = rw_groups_add (reader->model->groups, name, kinds[set->kind], 0);
  rw_groups_get (reader->model->groups, set->group)->hidden = set->name == NULL;
  for (guint i = 0; i < set->members->len; i++)
    rw_model_join (reader->model, set->group, rw_index_at (set->members, i));
  return set->group;
}

int
rw_inp_list (RwInpReader *reader, RwInpSetKind kind, const GArray *members, gboolean pinned)
{
  GByteArray *content = g_byte_array_new ();
  g_byte_array_append (content, (guint8[]){ (guint8) kind, (guint8) pinned }, 2);
  g_byte_array_append (content, (const guint8 *) members->data, members->len * sizeof (RwIndex));
  g_autoptr (GBytes) key = g_byte_array_free_to_bytes (content);
  int index = GPOINTER_TO_INT (g_hash_table_lookup (reader->lists, key)) - 1;
  if (index != RW_NONE)
    return index;

  index = rw_inp_deck_add_set (reader->deck, kind, NULL);
  g_array_append_vals (rw_inp_deck_set (reader->deck, index)->members, members->data, members->len);
  int group = rw_inp_group_of_set (reader, index);
  rw_groups_get (reader->model->groups, group)->pinned = pinned;
  g_hash_table_insert (reader->lists, g_steal_pointer (&key), GINT_TO_POINTER (index + 1));
  return index;
}

RwIndex
rw_inp_find_item (const RwInpReader *reader, RwInpSetKind kind, const char *word)
{
  RwNumber number;
  if (!rw_inp_parse_number (word, &number))
    return RW_NONE;
  return rw_number_map_find (rw_inp_set_holds_nodes (kind) ? reader->nodes : reader->cells, number);
}

gboolean
rw_inp_expand (const RwInpReader *reader, RwInpSetKind kind, const char *word, GArray *items)
{
  RwIndex item = rw_inp_find_item (reader, kind, word);
  if (item != RW_NONE)
    {
      g_array_append_val (items, item);
      return TRUE;
    }
  int set = rw_inp_find_set (reader, kind, word);
  if (set == RW_NONE)
    return FALSE;
  const GArray *members = rw_inp_deck_set (reader->deck, set)->members;
  g_array_append_vals (items, members->data, members->len);
  return TRUE;
}

RwInpType
rw_inp_type_of_cell (RwInpReader *reader, RwIndex cell)
{
  gpointer quark = GUINT_TO_POINTER (reader->model->mesh->cells[cell].type);
  return *(const RwInpType *) g_hash_table_lookup (reader->types, quark);
}

int
rw_inp_side_of_cell (RwInpReader *reader, RwIndex cell, const RwInpLabel *label)
{
  RwInpType type = rw_inp_type_of_cell (reader, cell);
  if (rw_inp_is_among (label->stem, "E EDNOR"))
    type.family = RW_INP_FAMILY_PLANE;
  return rw_inp_side_of_label (type, label->face);
}

static RwCellKind
shell_face (const RwMesh *mesh, RwIndex cell, int side, RwIndex nodes[RW_MAX_SIDE_NODES])
{
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
  const RwIndex *own = rw_mesh_cell_nodes (mesh, cell);
  memcpy (nodes, own, shape->n_nodes * sizeof (RwIndex));
  int n = shape->n_corners;
  for (int i = 0; side == RW_INP_SIDE_NEGATIVE && i < n; i++)
    {
      nodes[i] = own[(n - i) % n];
      if (shape->n_nodes > n)
        nodes[n + i] = own[2 * n - 1 - i];
    }
  return mesh->cells[cell].kind;
}

RwIndex
rw_inp_mark (RwInpReader *reader, RwIndex cell, int side)
{
  RwMesh *mesh = reader->model->mesh;
  if (side < RW_INP_SIDE_POSITIVE)
    return rw_mesh_mark_side (mesh, reader->marks, cell, side);
  RwIndex nodes[RW_MAX_SIDE_NODES];
  RwCellKind kind = shell_face (mesh, cell, side, nodes);
  return rw_mesh_mark (mesh, reader->marks, kind, nodes);
}

RwCondition *
rw_inp_add_condition (RwInpReader *reader, int index, RwInpPlace place)
{
  const RwInpClause *clause = rw_inp_deck_clause (reader->deck, index);
  g_autofree char *title = rw_inp_card_dup_title (rw_inp_deck_card (reader->deck, clause->card));
  int group = clause->set == RW_NONE ? RW_NONE : rw_inp_group_of_set (reader, clause->set);
  const RwGroup *region = group == RW_NONE ? NULL : rw_groups_get (reader->model->groups, group);
  g_autofree char *name = region != NULL && !region->hidden
                              ? g_strdup_printf ("%s on %s", title, region->name)
                              : g_strdup_printf ("%s at line %d", title, place.line);

  RwCondition *condition =
      rw_analysis_add_condition (reader->model->analysis, clause->kind, name, group);
  condition->step = reader->step;
  condition->source = index;
  condition->place = g_strdup_printf ("%s:%d", place.file, place.line);
  return condition;
}
