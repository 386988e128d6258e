/* Loads, supports and values, from the cards of rw-inp-forms.h. */

#include "core/io/inp/rw-inp-reader.h"

/* Each hidden group constrains the remesher, so past these counts regions are taken together. */
#define MAX_RUNS 64
#define MAX_UNIFORM_REGIONS 32

/* What a row says, apart from its target. */
typedef struct
{
  const RwInpForm *form;
  RwConditionKind kind;
  char *key, *tail;
  RwInpLabel label;
  guint freedoms;
  int n_values;
  double values[RW_MAX_CONDITION_VALUES];
} Statement;

/* The items of a run that differ only in their values. */
typedef struct
{
  Statement statement;
  RwInpSetKind kind;
  RwInpPlace place;
  GArray *entries;
  GHashTable *entry_of_item;
  GArray *owners;
} Listing;

typedef struct
{
  RwInpReader *reader;
  int index;
  RwInpCard *card;
  const RwInpForm *form;
  GPtrArray *listings; /* Of the open run. */
  GHashTable *listing_of_key;
  int n_runs, n_unresolved;
  GArray *items; /* RwIndex, scratch. */
} RowCard;

static void
clear_statement (Statement *statement)
{
  g_free (statement->key);
  g_free (statement->tail);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Statement, clear_statement)

static void
free_listing (gpointer data)
{
  Listing *listing = data;
  clear_statement (&listing->statement);
  g_array_unref (listing->entries);
  g_hash_table_unref (listing->entry_of_item);
  g_array_unref (listing->owners);
  g_free (listing);
}

static char *
join_fields (const RwInpFields *fields, guint first, guint end)
{
  GString *text = g_string_new (NULL);
  for (guint i = first; i < MIN (end, fields->words->len); i++)
    g_string_append (g_string_append (text, ", "), rw_inp_field (fields, i));
  return g_string_free (text, FALSE);
}

/* Returns the field of the first value. */
static guint
read_key (const RowCard *self, Statement *statement)
{
  const RwInpFields *fields = self->reader->fields;
  const char *first = rw_inp_field (fields, 1);
  switch (self->form->key)
    {
    case RW_INP_KEY_FREEDOM:
      statement->freedoms = rw_inp_freedoms_parse (first, "");
      return 2;
    case RW_INP_KEY_FREEDOMS:
      statement->freedoms = rw_inp_freedoms_parse (first, rw_inp_field (fields, 2));
      return 3;
    case RW_INP_KEY_POINT:
      return fields->words->len == 8 ? 2 : 1;
    case RW_INP_KEY_LABEL:
      {
        RwInpLabel *label = &statement->label;
        *label = rw_inp_label_parse (first);
        /* Other suffixes hand the values to a subroutine or a network. */
        gboolean is_plain = label->suffix[0] == '\0' || g_str_equal (label->suffix, "CR");
        statement->form = rw_inp_form_of_card (self->card, is_plain ? label->stem : "");
        return 2;
      }
    default:
      return 1;
    }
}

static gboolean
read_values (const RwInpFields *fields, guint first, Statement *statement)
{
  const RwInpForm *form = statement->form;
  int count = MAX ((int) fields->words->len - (int) first, 0);
  gboolean has_freedoms = form->key == RW_INP_KEY_FREEDOM || form->key == RW_INP_KEY_FREEDOMS;
  statement->n_values = MAX (count, form->min_values);
  if (form->kind == RW_CONDITION_UNKNOWN || count > RW_MAX_CONDITION_VALUES
      || (count == 0 && form->key != RW_INP_KEY_FREEDOMS)
      || (has_freedoms && statement->freedoms == 0)
      || !rw_inp_fields_reals (fields, first, statement->n_values, statement->values))
    return FALSE;

  if (form->kind == RW_CONDITION_GRAVITY)
    {
      double *v = statement->values;
      RwVec3 g = rw_scale (rw_unit (rw_vec3 (v[1], v[2], v[3])), v[0]);
      memcpy (v, (double[]){ g.x, g.y, g.z, 0 }, 4 * sizeof (double));
      statement->n_values = 3;
    }
  return TRUE;
}

static Statement
read_statement (const RowCard *self)
{
  const RwInpFields *fields = self->reader->fields;
  Statement statement = { .form = self->form };
  guint first_value = read_key (self, &statement);
  statement.key = join_fields (fields, 1, first_value);
  statement.kind = statement.form->kind;
  if (!read_values (fields, first_value, &statement))
    {
      statement.kind = RW_CONDITION_UNKNOWN;
      statement.n_values = 0;
      memset (statement.values, 0, sizeof statement.values);
      statement.tail = join_fields (fields, first_value, G_MAXUINT);
    }
  return statement;
}

static gboolean
has_values (const double *values, const double *others)
{
  for (int i = 0; i < RW_MAX_CONDITION_VALUES; i++)
    if (values[i] != others[i])
      return FALSE;
  return TRUE;
}

/* Supports of one region, a row for each freedom, are one condition. */
static gboolean
join_last_support (RowCard *self, const Statement *statement, int set, const double *values)
{
  const RwInpDeck *deck = self->reader->deck;
  const RwAnalysis *analysis = self->reader->model->analysis;
  if (statement->kind != RW_CONDITION_SUPPORT || analysis->conditions->len == 0 || values == NULL)
    return FALSE;
  RwCondition *last = rw_analysis_condition (analysis, analysis->conditions->len - 1);
  const RwInpClause *clause = rw_inp_deck_clause (deck, last->source);
  if (clause->card != self->index || clause->set != set || last->kind != RW_CONDITION_SUPPORT
      || last->entries != NULL || !has_values (last->values, values))
    return FALSE;
  last->freedoms |= statement->freedoms;
  return TRUE;
}

static GQuark
quantity_of (const RowCard *self)
{
  if (self->form->kind != RW_CONDITION_INITIAL)
    return 0;
  if (self->form->quantity != NULL)
    return g_quark_from_static_string (self->form->quantity);
  g_autofree char *type = g_ascii_strdown (rw_inp_card_option (self->card, "TYPE"), -1);
  return g_quark_from_string (type);
}

/* A distributing coupling's reference node is that of its element. */
static int
pin_reference_nodes (RowCard *self)
{
  RwInpReader *reader = self->reader;
  int set = rw_inp_find_set (reader, RW_INP_SET_ELEMENTS, rw_inp_card_option (self->card, "ELSET"));
  if (set == RW_NONE)
    return rw_inp_pin_options (reader, self->card, "REFNODE");
  const GArray *cells = rw_inp_deck_set (reader->deck, set)->members;
  g_autoptr (GArray) nodes = rw_indices_new ();
  for (guint i = 0; i < cells->len; i++)
    g_array_append_vals (nodes, rw_mesh_cell_nodes (reader->model->mesh, rw_index_at (cells, i)),
                         1);
  return rw_inp_group_of_set (reader, rw_inp_list (reader, RW_INP_SET_NODES, nodes, TRUE));
}

static RwCondition *
add_clause (RowCard *self, const Statement *statement, int set, RwInpPlace place)
{
  RwInpReader *reader = self->reader;
  int index = rw_inp_deck_add_clause (reader->deck, self->index, statement->kind, set);
  RwInpClause *clause = rw_inp_deck_clause (reader->deck, index);
  clause->form = statement->form;
  clause->key = g_strdup (statement->key);
  clause->tail = g_strdup (statement->tail);
  clause->label = statement->label;

  RwCondition *condition = rw_inp_add_condition (reader, index, place);
  condition->freedoms = statement->freedoms;
  condition->quantity = quantity_of (self);
  condition->n_values = statement->n_values;
  memcpy (condition->values, statement->values, sizeof condition->values);
  if (statement->kind == RW_CONDITION_COUPLING)
    condition->other_group = pin_reference_nodes (self);
  return condition;
}

static const RwEntry *
entry_at (const GArray *entries, guint i)
{
  return &g_array_index (entries, RwEntry, i);
}

/* Collects the distinct values, or returns FALSE where there are more than @limit. */
static gboolean
find_distinct (const GArray *entries, guint limit, GArray *distinct)
{
  for (guint i = 0; i < entries->len; i++)
    {
      guint k = 0;
      while (k < distinct->len
             && !has_values (entry_at (distinct, k)->values, entry_at (entries, i)->values))
        k++;
      if (k == limit)
        return FALSE;
      if (k == distinct->len)
        g_array_append_vals (distinct, entry_at (entries, i), 1);
    }
  return TRUE;
}

/* The items that have @values or, where that is NULL, all items, each with its own. */
static void
add_region (RowCard *self, Listing *listing, const double *values, int run)
{
  RwInpReader *reader = self->reader;
  g_autoptr (GArray) members = rw_indices_new (), owners = rw_indices_new ();
  for (guint i = 0; i < listing->entries->len; i++)
    if (values == NULL || has_values (entry_at (listing->entries, i)->values, values))
      {
        g_array_append_val (members, entry_at (listing->entries, i)->item);
        if (listing->kind == RW_INP_SET_FACES)
          g_array_append_vals (owners, &g_array_index (listing->owners, RwIndex, i), 1);
      }
  int set = rw_inp_list (reader, listing->kind, members, FALSE);
  if ((int) reader->deck->clauses->len > run
      && join_last_support (self, &listing->statement, set, values))
    return;

  RwCondition *condition = add_clause (self, &listing->statement, set, listing->place);
  RwInpClause *clause = rw_inp_deck_clause (reader->deck, condition->source);
  clause->run = run;
  g_array_append_vals (clause->owners, owners->data, owners->len);
  for (guint i = 0; i < owners->len; i++)
    rw_inp_deck_set (reader->deck, set)->on_shells |=
        reader->model->mesh->cells[rw_index_at (owners, i)].kind
        == reader->model->mesh->cells[rw_index_at (members, i)].kind;

  memset (condition->values, 0, sizeof condition->values);
  if (values != NULL)
    memcpy (condition->values, values, sizeof condition->values);
  else
    condition->entries = g_array_ref (listing->entries);
  condition->entries_on_nodes = values == NULL && listing->kind == RW_INP_SET_NODES;
}

/* Values by node are one field. Faces and elements with a few values are as many regions, whose
 * borders then stay sharp. */
static void
close_run (RowCard *self)
{
  int run = (int) self->reader->deck->clauses->len;
  for (guint i = 0; i < self->listings->len; i++)
    {
      Listing *listing = g_ptr_array_index (self->listings, i);
      gboolean is_field =
          listing->kind == RW_INP_SET_NODES || listing->statement.kind == RW_CONDITION_INITIAL;
      g_autoptr (GArray) distinct = rw_inp_entries_new ();
      if (!find_distinct (listing->entries, is_field ? 1 : MAX_UNIFORM_REGIONS, distinct))
        add_region (self, listing, NULL, run);
      else
        for (guint k = 0; k < distinct->len; k++)
          add_region (self, listing, entry_at (distinct, k)->values, run);
    }
  self->n_runs += self->listings->len > 0;
  g_hash_table_remove_all (self->listing_of_key);
  g_ptr_array_set_size (self->listings, 0);
}

static Listing *
open_listing (RowCard *self, const Statement *statement, RwInpSetKind kind, RwInpPlace place)
{
  gboolean by_text = kind != RW_INP_SET_FACES && statement->freedoms == 0;
  g_autofree char *key =
      g_strdup_printf ("%d %d %u %s %s %s %s", kind, statement->kind, statement->freedoms,
                       statement->label.stem, statement->label.suffix,
                       by_text ? statement->key : "", statement->tail ? statement->tail : "");
  Listing *listing = g_hash_table_lookup (self->listing_of_key, key);
  if (listing != NULL)
    {
      listing->statement.n_values = MAX (listing->statement.n_values, statement->n_values);
      return listing;
    }
  listing = g_new (Listing, 1);
  *listing = (Listing){
    *statement, kind, place, rw_inp_entries_new (), g_hash_table_new (NULL, NULL), rw_indices_new ()
  };
  listing->statement.key = g_strdup (statement->key);
  listing->statement.tail = g_strdup (statement->tail);
  g_ptr_array_add (self->listings, listing);
  g_hash_table_insert (self->listing_of_key, g_steal_pointer (&key), listing);
  return listing;
}

static void
list_item (Listing *listing, const Statement *statement, RwIndex item, RwIndex owner)
{
  gpointer found;
  if (!g_hash_table_lookup_extended (listing->entry_of_item, GINT_TO_POINTER (item), NULL, &found))
    {
      found = GUINT_TO_POINTER (listing->entries->len);
      g_hash_table_insert (listing->entry_of_item, GINT_TO_POINTER (item), found);
      g_array_append_vals (listing->entries, &(RwEntry){ .item = item }, 1);
      g_array_append_val (listing->owners, owner);
    }
  double *values = g_array_index (listing->entries, RwEntry, GPOINTER_TO_UINT (found)).values;
  gboolean adds = rw_inp_form_adds (statement->form);
  for (int i = 0; i < RW_MAX_CONDITION_VALUES; i++)
    values[i] = statement->values[i] + (adds ? values[i] : 0);
}

/* A pressure on a shell is on the element, whatever face its label names. */
static gboolean
is_shell_pressure (RowCard *self, const Statement *statement, RwIndex cell)
{
  return g_str_equal (statement->label.stem, "P")
         && rw_inp_type_of_cell (self->reader, cell).family == RW_INP_FAMILY_SHELL;
}

/* Settles what a row on elements means by its first one, as CalculiX does. Returns whether it is on
 * faces. */
static gboolean
fit_to_elements (RowCard *self, Statement *statement, RwIndex cell)
{
  if (is_shell_pressure (self, statement, cell))
    {
      /* It pushes along the normal, and the model's against it. */
      statement->values[0] = -statement->values[0];
      return FALSE;
    }
  if (rw_inp_side_of_cell (self->reader, cell, &statement->label) >= 0)
    return TRUE;
  if (statement->tail == NULL && rw_inp_is_among (statement->label.stem, "P S F R"))
    {
      /* On a beam, say: there is no face to follow. */
      *statement = (Statement){ .form = statement->form,
                                .kind = RW_CONDITION_UNKNOWN,
                                .key = statement->key,
                                .tail = join_fields (self->reader->fields, 2, G_MAXUINT) };
    }
  return FALSE;
}

static gboolean
list_faces (RowCard *self, const Statement *statement, RwInpPlace place)
{
  for (guint i = 0; i < self->items->len; i++)
    if (rw_inp_side_of_cell (self->reader, rw_index_at (self->items, i), &statement->label) < 0)
      return FALSE;
  Listing *listing = open_listing (self, statement, RW_INP_SET_FACES, place);
  for (guint i = 0; i < self->items->len; i++)
    {
      RwIndex cell = rw_index_at (self->items, i);
      int side = rw_inp_side_of_cell (self->reader, cell, &statement->label);
      list_item (listing, statement, rw_inp_mark (self->reader, cell, side), cell);
    }
  return TRUE;
}

static void
add_named (RowCard *self, const Statement *statement, int set, RwInpRow *row)
{
  close_run (self);
  if (!join_last_support (self, statement, set, statement->values))
    add_clause (self, statement, set, row->place);
  row->clause = (int) self->reader->deck->clauses->len - 1;
}

/* CalculiX lets a surface stand for an element set, and the other way round. */
static int
find_named (const RowCard *self, const char *word)
{
  if (self->form->target == RW_INP_ON_NODES)
    return rw_inp_find_set (self->reader, RW_INP_SET_NODES, word);
  int surface = rw_inp_find_set (self->reader, RW_INP_SET_FACES, word);
  int elements = rw_inp_find_set (self->reader, RW_INP_SET_ELEMENTS, word);
  gboolean prefers_surface = self->form->target == RW_INP_ON_SURFACE;
  return elements == RW_NONE || (prefers_surface && surface != RW_NONE) ? surface : elements;
}

/* Abaqus puts a body load with no target on all elements. */
static gboolean
add_to_whole_body (RowCard *self, const Statement *statement, RwInpRow *row)
{
  if (statement->kind != RW_CONDITION_GRAVITY && statement->kind != RW_CONDITION_ROTATION)
    return FALSE;
  g_array_set_size (self->items, 0);
  for (RwIndex cell = 0; cell < self->reader->n_elements; cell++)
    g_array_append_val (self->items, cell);
  add_named (self, statement, rw_inp_list (self->reader, RW_INP_SET_ELEMENTS, self->items, FALSE),
             row);
  rw_inp_deck_clause (self->reader->deck, row->clause)->has_no_target = TRUE;
  return TRUE;
}

static gboolean
read_row (RowCard *self, RwInpRow *row)
{
  RwInpReader *reader = self->reader;
  const char *word = rw_inp_field (reader->fields, 0);
  g_auto (Statement) statement = read_statement (self);
  if (*word == '\0')
    return add_to_whole_body (self, &statement, row);

  RwInpSetKind kind =
      self->form->target == RW_INP_ON_NODES ? RW_INP_SET_NODES : RW_INP_SET_ELEMENTS;
  RwIndex item = rw_inp_find_item (reader, kind, word);
  int named = item == RW_NONE ? find_named (self, word) : RW_NONE;
  if (item == RW_NONE && named == RW_NONE)
    return FALSE;

  g_array_set_size (self->items, 0);
  if (kind == RW_INP_SET_ELEMENTS
      && (named == RW_NONE || rw_inp_deck_set (reader->deck, named)->kind == kind))
    rw_inp_expand (reader, kind, word, self->items);
  gboolean on_faces = self->items->len > 0 && self->form->key == RW_INP_KEY_LABEL
                      && fit_to_elements (self, &statement, rw_index_at (self->items, 0));
  if (!on_faces && named != RW_NONE)
    {
      add_named (self, &statement, named, row);
      return TRUE;
    }
  if (!on_faces)
    list_item (open_listing (self, &statement, kind, row->place), &statement, item, RW_NONE);
  else if (!list_faces (self, &statement, row->place))
    return FALSE;
  row->clause = (int) reader->deck->clauses->len;
  return TRUE;
}

/* All that the card lists is one run. */
static void
read_list (RowCard *self)
{
  RwInpReader *reader = self->reader;
  RwInpSetKind kind =
      self->form->target == RW_INP_ON_NODES ? RW_INP_SET_NODES : RW_INP_SET_ELEMENTS;
  g_auto (Statement) statement = {
    .form = self->form, .kind = RW_CONDITION_UNKNOWN, .key = g_strdup (""), .tail = g_strdup ("")
  };
  int run = (int) reader->deck->clauses->len;
  g_autoptr (GArray) listed = rw_indices_new ();
  RW_INP_FOREACH_DATA (self->card, i)
  {
    RwInpRow *row = rw_inp_card_row (self->card, i);
    guint count = rw_inp_fields_split (reader->fields, row->text);
    for (guint k = 0; k < count; k++)
      {
        int set = rw_inp_find_set (reader, kind, rw_inp_field (reader->fields, k));
        if (set != RW_NONE)
          add_clause (self, &statement, set, row->place);
        else
          rw_inp_expand (reader, kind, rw_inp_field (reader->fields, k), listed);
      }
  }
  if (listed->len > 0)
    add_clause (self, &statement, rw_inp_list (reader, kind, listed, FALSE), self->card->place);
  for (int clause = run; clause < (int) reader->deck->clauses->len; clause++)
    rw_inp_deck_clause (reader->deck, clause)->run = run;
  RW_INP_FOREACH_DATA (self->card, i)
  rw_inp_card_row (self->card, i)->clause = run < (int) reader->deck->clauses->len ? run : RW_NONE;
}

static void
read_each_row (RowCard *self)
{
  RwInpReader *reader = self->reader;
  for (guint i = 0; i < self->card->rows->len; i++)
    {
      RwInpRow *row = rw_inp_card_row (self->card, i);
      /* Preprocessors put a comment before each load of a card. */
      if (!rw_inp_is_data (rw_span (row->text)))
        {
          if (self->n_runs < MAX_RUNS && strchr (row->text, '*') != NULL)
            close_run (self);
          continue;
        }
      if (rw_inp_fields_split (reader->fields, row->text) == 0 || read_row (self, row))
        continue;
      close_run (self);
      if (self->n_unresolved++ == 0)
        g_ptr_array_add (reader->model->warnings,
                         g_strdup_printf ("%s:%d: %s names \"%.80s\", which is not defined or has "
                                          "no such face; the row is only kept",
                                          row->place.file, row->place.line, self->form->title,
                                          rw_inp_field (reader->fields, 0)));
      if (self->n_unresolved <= MAX_RUNS)
        rw_inp_keep_unknown (reader, self->index, i, i + 1);
    }
  close_run (self);
}

gboolean
rw_inp_read_rows (RwInpReader *reader, int index)
{
  RwInpCard *card = rw_inp_deck_card (reader->deck, index);
  const RwInpForm *form = rw_inp_form_of_card (card, NULL);
  if (form == NULL)
    return FALSE;

  g_autoptr (GPtrArray) listings = g_ptr_array_new_with_free_func (free_listing);
  g_autoptr (GHashTable) keys = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GArray) items = rw_indices_new ();
  RowCard self = { reader, index, card, form, listings, keys, 0, 0, items };
  if (form->key == RW_INP_KEY_LIST)
    read_list (&self);
  else
    read_each_row (&self);
  return TRUE;
}
