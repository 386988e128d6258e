/* Cards that tie things together: equations, constraints, rigid bodies, couplings and contact. */

#include "core/io/inp/rw-inp-reader.h"

/* The nodes that define a plane or a line come first. */
#define DEFINING_NODES 3

int
rw_inp_pin_options (RwInpReader *reader, const RwInpCard *card, const char *keys)
{
  g_autoptr (GArray) nodes = rw_indices_new ();
  for (guint i = 0; i < card->options->len; i++)
    {
      const RwInpOption *option = &g_array_index (card->options, RwInpOption, i);
      if (option->value != NULL && rw_inp_is_among (option->key, keys))
        rw_inp_expand (reader, RW_INP_SET_NODES, option->value, nodes);
    }
  return nodes->len == 0
             ? RW_NONE
             : rw_inp_group_of_set (reader, rw_inp_list (reader, RW_INP_SET_NODES, nodes, TRUE));
}

/* One group serves all equations: a periodic cell has thousands. */
static int
linked_nodes (RwInpReader *reader)
{
  if (reader->linked_nodes == RW_NONE)
    {
      reader->linked_nodes = rw_inp_deck_add_set (reader->deck, RW_INP_SET_NODES, NULL);
      int group = rw_inp_group_of_set (reader, reader->linked_nodes);
      rw_groups_get (reader->model->groups, group)->pinned = TRUE;
    }
  return reader->linked_nodes;
}

static RwInpClause *
last_clause (const RwInpReader *reader)
{
  return rw_inp_deck_clause (reader->deck, (int) reader->deck->clauses->len - 1);
}

/* Pins a node of the last clause, which cannot stand without it. */
static void
link_node (RwInpReader *reader, RwIndex node)
{
  rw_inp_add_member (reader, rw_inp_deck_set (reader->deck, linked_nodes (reader)), node);
  rw_inp_add_need (last_clause (reader)->needs, (RwInpNeed){ RW_INP_NEEDS_NODE, node });
}

static RwCondition *
add_linked_condition (RwInpReader *reader, int card, RwConditionKind kind, RwInpPlace place)
{
  int clause = rw_inp_deck_add_clause (reader->deck, card, kind, linked_nodes (reader));
  RwCondition *condition = rw_inp_add_condition (reader, clause, place);
  condition->entries = rw_inp_entries_new ();
  condition->entries_on_nodes = TRUE;
  return condition;
}

/* In Abaqus a term may name a set: the equation then holds for each of its nodes. Later sets pair
 * up with the first by rank, so they must not change; a lone first set may. */
static void
add_term (RwInpReader *reader, RwCondition *equation, guint field, GArray *first_set)
{
  g_autoptr (GArray) nodes = rw_indices_new ();
  RwEntry entry = { 0 };
  if (!rw_inp_expand (reader, RW_INP_SET_NODES, rw_inp_field (reader->fields, field), nodes)
      || !rw_inp_fields_reals (reader->fields, field + 1, 2, entry.values) || nodes->len != 1)
    equation->kind = last_clause (reader)->kind = RW_CONDITION_UNKNOWN;

  if (nodes->len > 1 && equation->entries->len == 0 && first_set->len == 0)
    {
      g_array_append_vals (first_set, nodes->data, nodes->len);
      return;
    }
  if (nodes->len > 1)
    g_array_append_vals (nodes, first_set->data, first_set->len);
  for (guint i = 0; i < nodes->len; i++)
    {
      entry.item = rw_index_at (nodes, i);
      g_array_append_val (equation->entries, entry);
      link_node (reader, entry.item);
    }
}

static void
read_equations (RwInpReader *reader, int index)
{
  RwInpCard *card = rw_inp_deck_card (reader->deck, index);
  g_autoptr (GArray) first_set = rw_indices_new ();
  RwCondition *equation = NULL;
  RwNumber n_terms = 0;
  RW_INP_FOREACH_DATA (card, i)
  {
    RwInpRow *row = rw_inp_card_row (card, i);
    guint count = rw_inp_fields_split (reader->fields, row->text);
    if (n_terms == 0 || equation == NULL)
      {
        if (!rw_inp_parse_number (rw_inp_field (reader->fields, 0), &n_terms))
          n_terms = 0;
        equation = add_linked_condition (reader, index, RW_CONDITION_EQUATION, row->place);
        equation->n_values = 2;
        g_array_set_size (first_set, 0);
      }
    else
      for (guint field = 0; field < count && n_terms > 0; field += 3, n_terms--)
        add_term (reader, equation, field, first_set);
    row->clause = equation->source;
  }
}

static gboolean
starts_constraint (const RwInpReader *reader, const char *word)
{
  return g_ascii_isalpha (word[0]) && rw_inp_find_set (reader, RW_INP_SET_NODES, word) == RW_NONE;
}

static void
add_constrained (RwInpReader *reader, RwCondition *constraint, const char *word)
{
  g_autoptr (GArray) nodes = rw_indices_new ();
  rw_inp_expand (reader, RW_INP_SET_NODES, word, nodes);
  gboolean in_pairs = !rw_inp_is_among (last_clause (reader)->key, "PLANE STRAIGHT");
  for (guint i = 0; i < nodes->len && (in_pairs || i < DEFINING_NODES); i++)
    {
      g_array_append_vals (constraint->entries, &(RwEntry){ .item = rw_index_at (nodes, i) }, 1);
      link_node (reader, rw_index_at (nodes, i));
    }
}

static void
read_constraints (RwInpReader *reader, int index)
{
  RwInpCard *card = rw_inp_deck_card (reader->deck, index);
  RwCondition *constraint = NULL;
  RW_INP_FOREACH_DATA (card, i)
  {
    RwInpRow *row = rw_inp_card_row (card, i);
    guint count = rw_inp_fields_split (reader->fields, row->text), field = 0;
    if (constraint == NULL || starts_constraint (reader, rw_inp_field (reader->fields, 0)))
      {
        constraint = add_linked_condition (reader, index, RW_CONDITION_UNKNOWN, row->place);
        last_clause (reader)->key = rw_inp_dup_key (rw_inp_field (reader->fields, field++));
      }
    for (; field < count; field++)
      add_constrained (reader, constraint, rw_inp_field (reader->fields, field));
    row->clause = constraint->source;
  }
}

static void
read_pairs (RwInpReader *reader, int index, RwConditionKind kind)
{
  RwInpCard *card = rw_inp_deck_card (reader->deck, index);
  RW_INP_FOREACH_DATA (card, i)
  {
    RwInpRow *row = rw_inp_card_row (card, i);
    rw_inp_fields_split (reader->fields, row->text);
    int slave = rw_inp_find_surface (reader, rw_inp_field (reader->fields, 0));
    int master = rw_inp_find_surface (reader, rw_inp_field (reader->fields, 1));
    if (slave == RW_NONE || master == RW_NONE)
      {
        rw_inp_keep_unknown (reader, index, i, i + 1);
        continue;
      }
    row->clause = rw_inp_deck_add_clause (reader->deck, index, kind, slave);
    rw_inp_add_need (last_clause (reader)->needs, (RwInpNeed){ RW_INP_NEEDS_SET, master });
    rw_inp_add_condition (reader, row->clause, row->place)->other_group =
        rw_inp_group_of_set (reader, master);
  }
}

/* A region that moves with its reference nodes. */
static gboolean
read_follower (RwInpReader *reader, int index, RwConditionKind kind, int set)
{
  if (set == RW_NONE)
    return FALSE;
  RwInpCard *card = rw_inp_deck_card (reader->deck, index);
  int reference = rw_inp_pin_options (reader, card, "REFNODE ROTNODE NODE");
  int clause = rw_inp_deck_add_clause (reader->deck, index, kind, set);
  card->clause = clause;
  rw_inp_add_condition (reader, clause, card->place)->other_group = reference;
  return TRUE;
}

static int
find_rigid_set (const RwInpReader *reader, const RwInpCard *card)
{
  int set = rw_inp_find_set (reader, RW_INP_SET_ELEMENTS, rw_inp_card_option (card, "ELSET"));
  static const char *const keys[] = { "NSET", "TIENSET", "PINNSET" };
  for (guint i = 0; set == RW_NONE && i < G_N_ELEMENTS (keys); i++)
    set = rw_inp_find_set (reader, RW_INP_SET_NODES, rw_inp_card_option (card, keys[i]));
  return set;
}

/* *KINEMATIC or *DISTRIBUTING, which completes the *COUPLING before it. */
static gboolean
read_coupled_freedoms (RwInpReader *reader, int index)
{
  RwInpCard *card = rw_inp_deck_card (reader->deck, index);
  if (reader->deck->clauses->len == 0 || last_clause (reader)->card != index - 1
      || last_clause (reader)->kind != RW_CONDITION_COUPLING)
    return FALSE;
  rw_inp_add_need (card->needs, (RwInpNeed){ RW_INP_NEEDS_CARD, index - 1 });
  const RwAnalysis *analysis = reader->model->analysis;
  RwCondition *coupling = rw_analysis_condition (analysis, analysis->conditions->len - 1);
  RW_INP_FOREACH_DATA (card, i)
  {
    rw_inp_fields_split (reader->fields, rw_inp_card_row (card, i)->text);
    coupling->freedoms |=
        rw_inp_freedoms_parse (rw_inp_field (reader->fields, 0), rw_inp_field (reader->fields, 1));
  }
  return TRUE;
}

/* The normals become a field on their nodes. The clause's owners are the rows' elements. */
static gboolean
read_normals (RwInpReader *reader, int index)
{
  RwInpCard *card = rw_inp_deck_card (reader->deck, index);
  g_autoptr (GArray) entries = rw_inp_entries_new ();
  g_autoptr (GArray) nodes = rw_indices_new (), owners = rw_indices_new ();
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  RW_INP_FOREACH_DATA (card, i)
  {
    rw_inp_fields_split (reader->fields, rw_inp_card_row (card, i)->text);
    RwIndex cell = rw_inp_find_item (reader, RW_INP_SET_ELEMENTS, rw_inp_field (reader->fields, 0));
    RwEntry entry = { .item = rw_inp_find_item (reader, RW_INP_SET_NODES,
                                                rw_inp_field (reader->fields, 1)) };
    if (cell == RW_NONE || entry.item == RW_NONE
        || !rw_inp_fields_reals (reader->fields, 2, 3, entry.values))
      return FALSE;
    g_array_append_val (owners, cell);
    if (!g_hash_table_add (seen, GINT_TO_POINTER (entry.item)))
      continue;
    g_array_append_val (nodes, entry.item);
    g_array_append_val (entries, entry);
  }
  if (nodes->len == 0)
    return TRUE;

  int set = rw_inp_list (reader, RW_INP_SET_NODES, nodes, FALSE);
  int clause = rw_inp_deck_add_clause (reader->deck, index, RW_CONDITION_INITIAL, set);
  card->clause = clause;
  g_array_append_vals (last_clause (reader)->owners, owners->data, owners->len);
  RwCondition *normals = rw_inp_add_condition (reader, clause, card->place);
  normals->quantity = g_quark_from_static_string ("normal");
  normals->n_values = 3;
  normals->entries = g_steal_pointer (&entries);
  normals->entries_on_nodes = TRUE;
  return TRUE;
}

gboolean
rw_inp_read_links (RwInpReader *reader, int index)
{
  const RwInpCard *card = rw_inp_deck_card (reader->deck, index);
  if (rw_inp_card_is (card, "RIGIDBODY"))
    return read_follower (reader, index, RW_CONDITION_RIGID_BODY, find_rigid_set (reader, card));
  if (rw_inp_is_among (card->keyword, "COUPLING PRE-TENSIONSECTION"))
    return read_follower (reader, index, RW_CONDITION_COUPLING,
                          rw_inp_find_surface (reader, rw_inp_card_option (card, "SURFACE")));
  if (rw_inp_is_among (card->keyword, "KINEMATIC DISTRIBUTING"))
    return read_coupled_freedoms (reader, index);
  if (rw_inp_card_is (card, "NORMAL"))
    return read_normals (reader, index);

  if (rw_inp_card_is (card, "EQUATION") && rw_inp_card_option (card, "REMOVE") == NULL)
    read_equations (reader, index);
  else if (rw_inp_card_is (card, "MPC"))
    read_constraints (reader, index);
  else if (rw_inp_card_is (card, "TIE"))
    read_pairs (reader, index, RW_CONDITION_TIE);
  else if (rw_inp_card_is (card, "CONTACTPAIR"))
    read_pairs (reader, index, RW_CONDITION_CONTACT);
  else if (rw_inp_card_is (card, "MODELCHANGE")
           && rw_inp_card_option_is (card, "TYPE", "CONTACTPAIR"))
    read_pairs (reader, index, RW_CONDITION_UNKNOWN);
  else
    return FALSE;
  return TRUE;
}
