#include "core/io/inp/rw-inp-reader.h"

#define MAX_MEMBERS 500000000

/* The reading of one *NSET, *ELSET or *SURFACE. */
typedef struct
{
  RwInpReader *reader;
  int index;
  RwInpCard *card;
  RwInpSet *set;
  const RwInpRow *row;
  GArray *last_cards; /* int, by node or cell: the last card that listed it. */
  GArray *items;      /* RwIndex, scratch. */
} SetCard;

static void
add_once (SetCard *self, RwIndex item)
{
  if ((guint) item >= self->last_cards->len)
    g_array_set_size (self->last_cards, item + 1);
  if (g_array_index (self->last_cards, int, item) == self->index)
    return;
  g_array_index (self->last_cards, int, item) = self->index;
  rw_inp_add_member (self->reader, self->set, item);
}

/* Puts what a word stands for in `items`. Solvers let sets list numbers that nothing has. */
static gboolean
expand (SetCard *self, RwInpSetKind kind, const char *word, GError **error)
{
  g_array_set_size (self->items, 0);
  RwNumber number;
  if (rw_inp_parse_number (word, &number))
    {
      self->card->dangling |= !rw_inp_expand (self->reader, kind, word, self->items);
      return TRUE;
    }
  int source = rw_inp_find_set (self->reader, kind, word);
  if (source == RW_NONE)
    return rw_inp_fail (error, RW_ERROR_BAD_FILE, self->row->place, "%s \"%.80s\" is not defined",
                        kind == RW_INP_SET_FACES   ? "surface"
                        : kind == RW_INP_SET_NODES ? "node set"
                                                   : "element set",
                        word);
  g_array_append_val (self->card->sources, source);
  return rw_inp_expand (self->reader, kind, word, self->items);
}

static gboolean
add_word (SetCard *self, RwInpSetKind kind, const char *word, GError **error)
{
  if (*word == '\0')
    return TRUE;
  if (!expand (self, kind, word, error))
    return FALSE;
  for (guint i = 0; i < self->items->len; i++)
    add_once (self, rw_index_at (self->items, i));
  return TRUE;
}

static gboolean
add_range (SetCard *self, GError **error)
{
  const RwInpFields *fields = self->reader->fields;
  RwNumber first, last, step = 1;
  if (!rw_inp_parse_number (rw_inp_field (fields, 0), &first)
      || !rw_inp_parse_number (rw_inp_field (fields, 1), &last)
      || (fields->words->len > 2 && !rw_inp_parse_number (rw_inp_field (fields, 2), &step))
      || step == 0)
    return rw_inp_fail (error, RW_ERROR_BAD_FILE, self->row->place,
                        "GENERATE takes a first number, a last one and a positive step");

  const RwMesh *mesh = self->reader->model->mesh;
  gboolean of_nodes = self->set->kind == RW_INP_SET_NODES;
  RwIndex count = of_nodes ? mesh->n_nodes : self->reader->n_elements;
  self->card->dangling |= last > (of_nodes ? mesh->highest_node : mesh->highest_cell);
  /* A wide range costs no more than the mesh. */
  gboolean is_wide = last > first && (last - first) / step > (RwNumber) count;
  for (RwIndex item = 0; is_wide && item < count; item++)
    {
      RwNumber number = of_nodes ? mesh->nodes[item].number : mesh->cells[item].number;
      if (number >= first && number <= last && (number - first) % step == 0)
        add_once (self, item);
    }
  for (gint64 number = first; !is_wide && number <= last; number += step)
    {
      RwIndex item =
          rw_number_map_find (of_nodes ? self->reader->nodes : self->reader->cells, number);
      if (item != RW_NONE)
        add_once (self, item);
    }
  return TRUE;
}

static void
add_side (SetCard *self, RwIndex cell, int side)
{
  add_once (self, rw_inp_mark (self->reader, cell, side));
  g_array_append_val (self->card->owners, cell);
  self->set->on_shells |= side >= RW_INP_SIDE_POSITIVE;
}

/* Without a label, Abaqus takes both faces of a shell, and the free sides of other elements. */
static void
add_free_sides (SetCard *self, RwIndex cell)
{
  RwMesh *mesh = self->reader->model->mesh;
  if (rw_inp_type_of_cell (self->reader, cell).family == RW_INP_FAMILY_SHELL)
    {
      add_side (self, cell, RW_INP_SIDE_POSITIVE);
      add_side (self, cell, RW_INP_SIDE_NEGATIVE);
      return;
    }
  if (mesh->adjacency == NULL)
    rw_mesh_build_adjacency (mesh);
  for (int side = 0; side < rw_mesh_cell_shape (mesh, cell)->n_sides; side++)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES];
      RwCellKind kind = rw_mesh_side (mesh, cell, side, nodes);
      if (rw_mesh_find_sides (mesh, nodes, rw_cell_shapes[kind].n_corners, NULL, 0) == 1)
        add_side (self, cell, side);
    }
}

static gboolean
add_faces (SetCard *self, GError **error)
{
  RwInpReader *reader = self->reader;
  const char *written = rw_inp_field (reader->fields, 1);
  RwInpLabel label = rw_inp_label_parse (written);
  reader->deck->abaqus_edges |= g_str_equal (label.stem, "E");
  if (!expand (self, RW_INP_SET_ELEMENTS, rw_inp_field (reader->fields, 0), error))
    return FALSE;

  gboolean is_unmarked = FALSE;
  for (guint i = 0; i < self->items->len; i++)
    {
      RwIndex cell = rw_index_at (self->items, i);
      int side = rw_inp_side_of_cell (reader, cell, &label);
      if (side >= 0)
        add_side (self, cell, side);
      else if (rw_mesh_cell_shape (reader->model->mesh, cell)->n_sides == 0
               || g_str_equal (label.stem, "EDGE"))
        is_unmarked = TRUE;
      else if (*written == '\0')
        add_free_sides (self, cell);
      else
        return rw_inp_fail (error, RW_ERROR_BAD_FILE, self->row->place,
                            "element %u has no face \"%.20s\"",
                            reader->model->mesh->cells[cell].number, written);
    }
  if (is_unmarked)
    g_ptr_array_add (self->card->unmarked, (gpointer) self->row->text);
  return TRUE;
}

static gboolean
add_row (SetCard *self, GError **error)
{
  RwInpFields *fields = self->reader->fields;
  guint count = rw_inp_fields_split (fields, self->row->text);
  RwInpSetKind kind = self->set->kind;
  if (count == 0)
    return TRUE;
  /* After a surface's node comes its area. */
  if (kind == RW_INP_SET_NODE_SURFACE)
    return add_word (self, RW_INP_SET_NODES, rw_inp_field (fields, 0), error);
  if (kind == RW_INP_SET_FACES && rw_inp_card_option (self->card, "COMBINE") == NULL)
    return add_faces (self, error);
  if (rw_inp_card_option (self->card, "GENERATE") != NULL)
    return add_range (self, error);

  self->card->too_broad |= count > RW_INP_MAX_ROW_ENTRIES;
  for (guint i = 0; i < count; i++)
    if (!add_word (self, kind, rw_inp_field (fields, i), error))
      return FALSE;
  return TRUE;
}

static gboolean
add_nodes_of_elements (SetCard *self, const char *name, GError **error)
{
  const RwMesh *mesh = self->reader->model->mesh;
  self->row = &(RwInpRow){ .place = self->card->place };
  gboolean found = expand (self, RW_INP_SET_ELEMENTS, name, error);
  self->row = NULL;
  for (guint i = 0; i < self->items->len; i++)
    {
      RwIndex cell = rw_index_at (self->items, i);
      for (int k = 0; k < mesh->cells[cell].n_nodes; k++)
        add_once (self, rw_mesh_cell_nodes (mesh, cell)[k]);
    }
  return found;
}

/* Analytical, cropped and cutting surfaces have no list of members: they are only kept. */
static gboolean
find_kind (const RwInpReader *reader, const RwInpCard *card, RwInpSetKind *kind)
{
  *kind = rw_inp_card_is (card, "NSET")                  ? RW_INP_SET_NODES
          : rw_inp_card_is (card, "ELSET")               ? RW_INP_SET_ELEMENTS
          : rw_inp_card_option_is (card, "TYPE", "NODE") ? RW_INP_SET_NODE_SURFACE
                                                         : RW_INP_SET_FACES;
  if (*kind != RW_INP_SET_FACES)
    return TRUE;
  if (rw_inp_card_option (card, "COMBINE") == NULL)
    return rw_inp_card_option (card, "CROP") == NULL
           && (rw_inp_card_option (card, "TYPE") == NULL
               || rw_inp_card_option_is (card, "TYPE", "ELEMENT"));

  RW_INP_FOREACH_DATA (card, i)
  for (guint k = rw_inp_fields_split (reader->fields, rw_inp_card_row (card, i)->text); k-- > 0;)
    if (rw_inp_find_set (reader, RW_INP_SET_FACES, rw_inp_field (reader->fields, k)) == RW_NONE)
      return FALSE;
  return rw_inp_card_option_is (card, "COMBINE", "UNION");
}

static gboolean
read_set_card (SetCard *self, GError **error)
{
  RwInpReader *reader = self->reader;
  RwInpCard *card = self->card;
  RwInpSetKind kind;
  if (!find_kind (reader, card, &kind))
    {
      card->role = RW_INP_CARD_OTHER;
      return TRUE;
    }
  const char *option = rw_inp_card_is (card, "SURFACE") ? "NAME" : card->keyword;
  const char *name = rw_inp_card_option (card, option);
  if (name == NULL || *name == '\0')
    return rw_inp_fail (error, RW_ERROR_BAD_FILE, card->place, "*%s has no %s", card->keyword,
                        option);

  card->set = rw_inp_open_set (reader, kind, name);
  self->set = rw_inp_deck_set (reader->deck, card->set);
  self->set->last_card = self->index;
  card->first = (RwIndex) self->set->members->len;
  const char *elements = kind == RW_INP_SET_NODES ? rw_inp_card_option (card, "ELSET") : NULL;
  if (elements != NULL && !add_nodes_of_elements (self, elements, error))
    return FALSE;
  RW_INP_FOREACH_DATA (card, i)
  {
    self->row = rw_inp_card_row (card, i);
    if (!add_row (self, error))
      return FALSE;
  }
  card->end = (RwIndex) self->set->members->len;
  return reader->n_members <= MAX_MEMBERS
         || rw_inp_fail (error, RW_ERROR_LIMIT, card->place,
                         "the sets have more than %d members in all", MAX_MEMBERS);
}

gboolean
rw_inp_read_sets (RwInpReader *reader, GError **error)
{
  g_autoptr (GArray) last_cards = g_array_new (FALSE, TRUE, sizeof (int));
  g_autoptr (GArray) items = rw_indices_new ();
  static const char *const stages[] = { "ELSET", "NSET", "SURFACE" };
  for (guint stage = 0; stage < G_N_ELEMENTS (stages); stage++)
    for (int i = 0; i < (int) reader->deck->cards->len; i++)
      {
        SetCard self = { reader,     i,    rw_inp_deck_card (reader->deck, i), NULL, NULL,
                         last_cards, items };
        if (rw_inp_card_is (self.card, stages[stage]) && !read_set_card (&self, error))
          return FALSE;
      }
  return TRUE;
}
