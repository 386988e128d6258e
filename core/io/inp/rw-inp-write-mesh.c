#include "core/io/inp/rw-inp-writer.h"

/* By label, a bit for each dimension in which a section covers it. */
static guint8 *
find_sections (const RwModel *model)
{
  RwLabel n_labels = rw_groups_count_labels (model->groups);
  guint8 *sections = g_new0 (guint8, n_labels);
  for (guint i = 0; i < model->analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (model->analysis, i);
      if (condition->kind != RW_CONDITION_SECTION || condition->dropped)
        continue;
      for (RwLabel label = 0; label < n_labels; label++)
        if (rw_label_has (model->groups, label, condition->group))
          sections[label] |= 1U << rw_groups_get (model->groups, condition->group)->dimension;
    }
  return sections;
}

/* Meshers give a group of faces or edges as cells; in a deck those would add stiffness. */
static gboolean
is_element (const RwMesh *mesh, RwIndex cell, const guint8 *sections)
{
  const RwCell *item = &mesh->cells[cell];
  int dimension = rw_cell_shapes[item->kind].dimension;
  return !rw_mesh_is_mark (mesh, cell)
         && (item->type != 0 || dimension == 3 || (sections[item->label] & 1U << dimension) != 0
             || !rw_mesh_lies_on_higher_cell (mesh, cell));
}

/* What keeps a deck that is made from another format from running in CalculiX. */
static void
report_unfit_elements (RwInpWriter *writer, const guint8 *sections)
{
  const RwMesh *mesh = writer->mesh;
  int n_alien = 0, n_bare = 0;
  RW_FOREACH_CELL (mesh, cell)
    {
      RwCellKind kind = mesh->cells[cell].kind;
      if (writer->types[cell] == 0)
        continue;
      n_alien += kind == RW_CELL_QUAD9 || kind == RW_CELL_HEX27
                 || rw_cell_shapes[kind].linear == RW_CELL_PYR5;
      n_bare += sections[mesh->cells[cell].label] == 0;
    }
  if (n_alien > 0)
    rw_writing_lose (writer->writing,
                     "%d elements have shapes that CalculiX lacks: convert with --tets", n_alien);
  if (n_bare > 0 && writer->model->analysis->conditions->len > 0)
    rw_writing_lose (writer->writing, "%d elements have no section; add theirs to the deck",
                     n_bare);
}

static void
choose_types (RwInpWriter *writer)
{
  const RwMesh *mesh = writer->mesh;
  gboolean is_foreign = !writer->writing->same_format;
  g_autofree guint8 *sections = find_sections (writer->model);
  RwCell last = { .kind = RW_N_CELL_KINDS };
  GQuark type = 0;
  g_autoptr (GPtrArray) left_out = g_ptr_array_new ();
  RW_FOREACH_CELL (mesh, cell)
    {
      const RwCell *item = &mesh->cells[cell];
      if (item->kind != last.kind || item->type != last.type)
        {
          last = *item;
          type = is_foreign && item->kind == RW_CELL_OTHER
                     ? 0
                     : rw_inp_type_for (item->type, item->kind);
        }
      writer->types[cell] = is_element (mesh, cell, sections) ? type : 0;
      if (type == 0 && item->type != 0
          && !g_ptr_array_find (left_out, g_quark_to_string (item->type), NULL))
        g_ptr_array_add (left_out, (gpointer) g_quark_to_string (item->type));
    }
  rw_writing_lose_named (writer->writing, "Elements with no counterpart in a deck are left out",
                         left_out);
  if (is_foreign)
    report_unfit_elements (writer, sections);
}

/* What a card of nodes or elements asks of its items. */
typedef struct
{
  int card;
  GQuark type; /* 0 for nodes. */
  int group;   /* Or RW_NONE. */
} Home;

static gboolean
fits (const RwInpWriter *writer, const Home *home, GQuark type, RwLabel label)
{
  return home->type == type
         && (home->group == RW_NONE || rw_label_has (writer->model->groups, label, home->group));
}

/* The deck's own items stay in their card while they are in its set. */
static Home
settle_card (RwInpWriter *writer, int index)
{
  const RwInpCard *card = rw_inp_deck_card (writer->deck, index);
  const RwMesh *mesh = writer->mesh;
  gboolean of_nodes = card->role == RW_INP_CARD_NODES;
  Home home = { index, of_nodes ? 0 : mesh->cells[card->first].type,
                card->set == RW_NONE ? RW_NONE : rw_inp_deck_set (writer->deck, card->set)->group };
  for (RwIndex item = card->first; item < card->end; item++)
    if (of_nodes ? !mesh->nodes[item].removed && fits (writer, &home, 0, mesh->nodes[item].label)
                 : fits (writer, &home, writer->types[item], mesh->cells[item].label))
      (of_nodes ? writer->node_homes : writer->cell_homes)[item] = index;
  return home;
}

/* The first card that fits, preferring one with a set, which then needs no further card. */
static int
find_home (const RwInpWriter *writer, const GArray *homes, GQuark type, RwLabel label)
{
  int found = RW_NONE;
  for (guint i = 0; i < homes->len; i++)
    {
      const Home *home = &g_array_index (homes, Home, i);
      if (!fits (writer, home, type, label))
        continue;
      if (home->group != RW_NONE)
        return home->card;
      if (found == RW_NONE && rw_inp_deck_card (writer->deck, home->card)->set == RW_NONE)
        found = home->card;
    }
  return found;
}

static int
move_in (RwInpWriter *writer, const GArray *homes, RwIndex item, GQuark type, RwLabel label)
{
  int card = find_home (writer, homes, type, label);
  if (card == RW_NONE)
    return RW_NONE;
  GArray *guests = g_hash_table_lookup (writer->guests, GINT_TO_POINTER (card));
  if (guests == NULL)
    g_hash_table_insert (writer->guests, GINT_TO_POINTER (card), guests = rw_indices_new ());
  g_array_append_val (guests, item);
  return card;
}

static int *
homeless (RwIndex count)
{
  int *homes = g_new (int, count + 1);
  for (RwIndex i = 0; i < count; i++)
    homes[i] = RW_NONE;
  return homes;
}

void
rw_inp_plan_mesh (RwInpWriter *writer)
{
  const RwMesh *mesh = writer->mesh;
  writer->types = g_new0 (GQuark, mesh->n_cells + 1);
  writer->node_homes = homeless (mesh->n_nodes);
  writer->cell_homes = homeless (mesh->n_cells);
  writer->guests = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_array_unref);
  choose_types (writer);

  g_autoptr (GArray) homes = g_array_new (FALSE, FALSE, sizeof (Home));
  for (int i = 0; i < (int) writer->deck->cards->len; i++)
    {
      const RwInpCard *card = rw_inp_deck_card (writer->deck, i);
      if (!rw_inp_card_is_mesh (card) || card->first == card->end)
        continue;
      Home home = settle_card (writer, i);
      g_array_append_val (homes, home);
    }
  RW_FOREACH_NODE (mesh, node)
    if (writer->node_homes[node] == RW_NONE)
      writer->node_homes[node] = move_in (writer, homes, node, 0, mesh->nodes[node].label);
  RW_FOREACH_CELL (mesh, cell)
    if (writer->cell_homes[cell] == RW_NONE && writer->types[cell] != 0)
      writer->cell_homes[cell] =
          move_in (writer, homes, cell, writer->types[cell], mesh->cells[cell].label);
}

static void
write_line (RwOutput *output, const char *text)
{
  rw_output_text (output, text);
  rw_output_char (output, '\n');
}

static void
write_node (RwInpWriter *writer, RwIndex node)
{
  RwOutput *output = writer->writing->output;
  rw_output_integer (output, writer->mesh->nodes[node].number);
  for (int axis = 0; axis < 3; axis++)
    {
      char text[RW_DECIMAL_SIZE + 2] = ", ";
      int length = rw_decimal_format_within (text + 2, rw_component (writer->mesh->xyz[node], axis),
                                             RW_INP_MAX_NUMBER_LENGTH, FALSE);
      rw_output_bytes (output, text, length + 2);
    }
  const char *tail = g_hash_table_lookup (writer->deck->node_tails, GINT_TO_POINTER (node));
  if (tail != NULL)
    rw_output_printf (output, ",%s", tail);
  rw_output_char (output, '\n');
}

static void
write_element (RwInpWriter *writer, RwIndex cell)
{
  RwOutput *output = writer->writing->output;
  const RwMesh *mesh = writer->mesh;
  const RwCell *item = &mesh->cells[cell];
  const guint8 *order = rw_inp_node_order (item->kind);
  guint open_ends = item->kind != RW_CELL_OTHER
                        ? 0
                        : GPOINTER_TO_UINT (
                            g_hash_table_lookup (writer->deck->open_ends, GINT_TO_POINTER (cell)));
  rw_output_integer (output, item->number);
  for (int i = 0, entry = 1; i < item->n_nodes || open_ends != 0; entry++, open_ends >>= 1)
    {
      rw_output_bytes (output, entry % RW_INP_MAX_ROW_ENTRIES == 0 ? ",\n" : ", ", 2);
      RwNumber number = 0;
      if ((open_ends & 1) == 0)
        {
          number =
              mesh->nodes[rw_mesh_cell_nodes (mesh, cell)[order != NULL ? order[i] : i]].number;
          i++;
        }
      rw_output_integer (output, number);
    }
  rw_output_char (output, '\n');
}

/* Writes an item of a card, after the keyword line if that is still to come. */
static void
write_item (RwInpWriter *writer, const RwInpCard *card, RwIndex item, gboolean *is_open)
{
  if (!*is_open)
    write_line (writer->writing->output, card->text);
  *is_open = TRUE;
  if (card->role == RW_INP_CARD_NODES)
    write_node (writer, item);
  else
    write_element (writer, item);
}

void
rw_inp_write_mesh_card (RwInpWriter *writer, int index)
{
  const RwInpCard *card = rw_inp_deck_card (writer->deck, index);
  gboolean of_nodes = card->role == RW_INP_CARD_NODES;
  const int *homes = of_nodes ? writer->node_homes : writer->cell_homes;
  RwOutput *output = writer->writing->output;

  /* A card that an edit has emptied is left out. */
  gboolean is_open = card->first == card->end || homes[card->first] == index;
  if (is_open)
    write_line (output, card->text);
  guint comment = 0;
  for (RwIndex item = card->first; item < card->end; item++)
    {
      for (; comment < card->rows->len && rw_index_at (card->anchors, comment) <= item; comment++)
        write_line (output, rw_inp_card_row (card, comment)->text);
      if (homes[item] == index)
        write_item (writer, card, item, &is_open);
    }
  const GArray *guests = g_hash_table_lookup (writer->guests, GINT_TO_POINTER (index));
  for (guint i = 0; guests != NULL && i < guests->len; i++)
    write_item (writer, card, rw_index_at (guests, i), &is_open);
}

void
rw_inp_write_closing_comments (RwInpWriter *writer, const RwInpCard *card)
{
  for (guint i = 0; i < card->rows->len; i++)
    if (rw_index_at (card->anchors, i) >= card->end)
      write_line (writer->writing->output, rw_inp_card_row (card, i)->text);
}

void
rw_inp_write_homeless_nodes (RwInpWriter *writer)
{
  gboolean is_open = FALSE;
  RW_FOREACH_NODE (writer->mesh, node)
    {
      if (writer->node_homes[node] != RW_NONE)
        continue;
      if (!is_open)
        write_line (writer->writing->output, "*NODE");
      is_open = TRUE;
      write_node (writer, node);
    }
}

void
rw_inp_write_homeless_elements (RwInpWriter *writer)
{
  const RwMesh *mesh = writer->mesh;
  g_autoptr (GHashTable) written = g_hash_table_new (NULL, NULL);
  RW_FOREACH_CELL (mesh, first)
    {
      GQuark type = writer->types[first];
      if (type == 0 || writer->cell_homes[first] != RW_NONE
          || !g_hash_table_add (written, GUINT_TO_POINTER (type)))
        continue;
      rw_output_printf (writer->writing->output, "*ELEMENT, TYPE=%s\n", g_quark_to_string (type));
      for (RwIndex cell = first; cell < mesh->n_cells; cell++)
        if (writer->types[cell] == type && writer->cell_homes[cell] == RW_NONE)
          write_element (writer, cell);
    }
}

RwInpFamily
rw_inp_family_of (const RwInpWriter *writer, RwIndex cell)
{
  if (writer->types[cell] == 0)
    return RW_INP_FAMILY_OTHER;
  if (rw_mesh_cell_shape (writer->mesh, cell)->dimension == 3)
    return RW_INP_FAMILY_SOLID;
  return rw_inp_type (g_quark_to_string (writer->types[cell])).family;
}

static RwInpFace
locate_on_shell (const RwInpWriter *writer, RwIndex cell)
{
  const RwMesh *mesh = writer->mesh;
  const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
  RW_FOREACH_AROUND (mesh, nodes[0], shell)
    if (shape->dimension == 2 && writer->types[shell] != 0
        && rw_mesh_cell_shape (mesh, shell)->linear == shape->linear
        && rw_mesh_has_corners_of (mesh, shell, cell))
      {
        int next = (rw_mesh_find_in_cell (mesh, shell, nodes[0]) + 1) % shape->n_corners;
        gboolean turns_with = rw_mesh_cell_nodes (mesh, shell)[next] == nodes[1];
        return (RwInpFace){ shell, turns_with ? RW_INP_SIDE_POSITIVE : RW_INP_SIDE_NEGATIVE,
                            rw_inp_family_of (writer, shell), FALSE };
      }
  return (RwInpFace){ .cell = RW_NONE };
}

RwInpFace
rw_inp_locate (const RwInpWriter *writer, RwIndex cell, gboolean prefers_shells)
{
  if (writer->types[cell] != 0 && rw_mesh_cell_shape (writer->mesh, cell)->dimension == 2)
    return (RwInpFace){ cell, RW_INP_SIDE_POSITIVE, rw_inp_family_of (writer, cell), FALSE };
  RwInpFace on_shell = locate_on_shell (writer, cell);
  RwSide owner = rw_mesh_find_owner (writer->mesh, cell);
  if (owner.cell == RW_NONE || writer->types[owner.cell] == 0
      || (prefers_shells && on_shell.cell != RW_NONE))
    return on_shell;
  RwInpFamily family = rw_inp_family_of (writer, owner.cell);
  return (RwInpFace){ owner.cell, owner.side, family,
                      family == RW_INP_FAMILY_SOLID && !owner.outward };
}
