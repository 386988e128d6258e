#include "core/io/inp/rw-inp-reader.h"

#define GENERATING_CARDS "NGEN NFILL NCOPY NMAP ELGEN ELCOPY IMPORT SYMMETRICMODELGENERATION"

/* The data lines of a card of nodes or elements. */
typedef struct
{
  RwInpReader *reader;
  RwInpCard *card;
  const RwIndex *next_item; /* The mesh's count, which comments are anchored to. */
  guint next_span;
  RwInput *input;
  RwSpan rest;
} Lines;

static void
keep_comment (Lines *lines, RwSpan line)
{
  g_autofree char *text = rw_span_dup (line);
  RwInpRow row = { g_string_chunk_insert (lines->reader->deck->strings, text), lines->card->place,
                   RW_NONE };
  g_array_append_val (lines->card->rows, row);
  g_array_append_vals (lines->card->anchors, lines->next_item, 1);
}

static gboolean
has_no_entries (RwSpan line)
{
  while (line.start < line.end && (*line.start == ',' || rw_is_blank (*line.start)))
    line.start++;
  return rw_span_is_empty (line);
}

static gboolean
next_line (Lines *lines, RwSpan *line)
{
  for (;;)
    {
      while (rw_span_is_empty (lines->rest))
        {
          if (lines->next_span == lines->card->spans->len)
            return FALSE;
          RwInpSpan span = g_array_index (lines->card->spans, RwInpSpan, lines->next_span++);
          lines->input = span.input;
          lines->rest = span.text;
        }
      *line = rw_span_trim (rw_span_take_line (&lines->rest));
      if (has_no_entries (*line))
        continue;
      if (line->start[0] != '*')
        break;
      keep_comment (lines, *line);
    }
  lines->input->place = line->start;
  return TRUE;
}

static gboolean
take_number (Lines *lines, RwSpan *line, gint64 *number, GError **error)
{
  if (!rw_input_to_integer (lines->input, rw_span_take_field (line, ','), number, error))
    return FALSE;
  if (*number > 0 && *number <= RW_MAX_NUMBER)
    *number += lines->card->offset;
  return TRUE;
}

static RwInpSet *
open_card_set (RwInpReader *reader, RwInpCard *card, RwInpSetKind kind, const char *option)
{
  const char *name = rw_inp_card_option (card, option);
  if (name == NULL || *name == '\0')
    return NULL;
  card->set = rw_inp_open_set (reader, kind, name);
  return rw_inp_deck_set (reader->deck, card->set);
}

/* The origin, a point on the x axis and one in the xy plane; with fewer, z or all axes stay. */
static gboolean
read_system (RwInpReader *reader, RwInpCard *card, RwInpFrame *system, GError **error)
{
  double v[9] = { 0 };
  int n_rows = 0;
  guint count = 0;
  RW_INP_FOREACH_DATA (card, i)
  {
    count += rw_inp_fields_split (reader->fields, rw_inp_card_row (card, i)->text);
    if (n_rows > 1 || !rw_inp_fields_reals (reader->fields, 0, n_rows ? 3 : 6, n_rows ? v + 6 : v))
      return rw_inp_fail (error, RW_ERROR_BAD_FILE, card->place, "*SYSTEM takes three points");
    n_rows++;
  }
  card->spent = TRUE;
  *system = rw_inp_frame_identity ();
  system->origin = rw_vec3 (v[0], v[1], v[2]);
  if (count <= 3)
    return TRUE;

  RwVec3 x = rw_sub (rw_vec3 (v[3], v[4], v[5]), system->origin);
  RwVec3 y = rw_sub (rw_vec3 (v[6], v[7], v[8]), system->origin);
  RwVec3 z = n_rows == 2 ? rw_unit (rw_cross (x, y)) : rw_vec3 (0, 0, 1);
  x = rw_unit (rw_reject (x, z));
  *system = (RwInpFrame){ { x, rw_cross (z, x), z }, system->origin };
  return rw_length (system->axes[1]) > 0
         || rw_inp_fail (error, RW_ERROR_BAD_FILE, card->place, "the points give no axes");
}

static RwVec3
to_rectangular (const double v[3], char coordinates)
{
  if (coordinates != 'C' && coordinates != 'S')
    return rw_vec3 (v[0], v[1], v[2]);
  double around = v[1] * G_PI / 180, up = v[2] * G_PI / 180;
  double radius = coordinates == 'S' ? v[0] * cos (up) : v[0];
  return rw_vec3 (radius * cos (around), radius * sin (around),
                  coordinates == 'S' ? v[0] * sin (up) : v[2]);
}

static gboolean
take_coordinates (Lines *lines, RwSpan *line, double v[3], GError **error)
{
  for (int axis = 0; axis < 3; axis++)
    {
      RwSpan field = rw_span_take_field (line, ',');
      v[axis] = 0;
      if (!rw_span_is_empty (field) && !rw_input_to_double (lines->input, field, &v[axis], error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
read_nodes (RwInpReader *reader, RwInpCard *card, const RwInpFrame *system, GError **error)
{
  RwMesh *mesh = reader->model->mesh;
  RwInpSet *set = open_card_set (reader, card, RW_INP_SET_NODES, "NSET");
  const char *system_option = rw_inp_card_option (card, "SYSTEM");
  char coordinates = g_ascii_toupper ((system_option == NULL ? "R" : system_option)[0]);
  rw_inp_card_change_option (card, "SYSTEM", NULL);

  card->first = mesh->n_nodes;
  Lines lines = { .reader = reader, .card = card, .next_item = &mesh->n_nodes };
  for (RwSpan line; next_line (&lines, &line);)
    {
      gint64 number;
      double v[3];
      if (!take_number (&lines, &line, &number, error)
          || !take_coordinates (&lines, &line, v, error)
          || !rw_number_map_add (reader->nodes, number, mesh->n_nodes, lines.input, error)
          || !rw_input_step (lines.input, error))
        return FALSE;
      RwVec3 local = rw_inp_frame_place (system, to_rectangular (v, coordinates));
      RwIndex node =
          rw_mesh_add_node (mesh, rw_inp_frame_place (&card->frame, local), (RwNumber) number, 0);
      if (!has_no_entries (line))
        g_hash_table_insert (reader->deck->node_tails, GINT_TO_POINTER (node), rw_span_dup (line));
      if (set != NULL)
        rw_inp_add_member (reader, set, node);
    }
  card->end = mesh->n_nodes;
  return TRUE;
}

typedef struct
{
  gint64 number;
  int n_wanted; /* 0 where the type is not known: then a comma at its end continues a line. */
  gboolean is_network;
  int n_nodes;
  RwIndex nodes[G_MAXUINT8];
  guint open_ends;
  int n_overlong; /* Of the card so far. */
} Element;

static gboolean
take_nodes (Lines *lines, RwSpan line, Element *element, GError **error)
{
  int room = element->n_wanted > 0 ? element->n_wanted : G_MAXUINT8;

  while (element->n_nodes < room && !has_no_entries (line))
    {
      gint64 number;
      if (!take_number (lines, &line, &number, error))
        return FALSE;
      if (number == 0 && element->n_wanted == 0 && element->n_nodes < 30)
        element->open_ends |= 1U << (element->n_nodes + __builtin_popcount (element->open_ends));
      else if (!rw_number_map_get (lines->reader->nodes, number,
                                   &element->nodes[element->n_nodes++], lines->input, error))
        return FALSE;
    }
  element->n_overlong += !has_no_entries (line);
  return element->n_wanted > 0 || has_no_entries (line)
         || rw_input_refuse (lines->input, error, RW_ERROR_LIMIT,
                             "an element may have %d nodes at most", G_MAXUINT8);
}

static gboolean
take_element (Lines *lines, RwSpan line, Element *element, GError **error)
{
  element->n_nodes = 0;
  element->open_ends = 0;
  gboolean ends_in_comma = line.end[-1] == ',';
  if (!take_number (lines, &line, &element->number, error)
      || !take_nodes (lines, line, element, error))
    return FALSE;
  while (element->n_wanted > 0 ? element->n_nodes < element->n_wanted
                               : ends_in_comma && !element->is_network)
    {
      if (!next_line (lines, &line))
        break;
      int n_overlong = element->n_overlong;
      if (!take_nodes (lines, line, element, error))
        return FALSE;
      if (element->n_overlong > n_overlong && !ends_in_comma)
        return rw_input_fail (lines->input, error,
                              "element %" G_GINT64_FORMAT " has too few nodes before this line",
                              element->number);
      ends_in_comma = line.end[-1] == ',';
    }
  return element->n_nodes >= MAX (element->n_wanted, 1)
         || rw_input_fail (lines->input, error,
                           "element %" G_GINT64_FORMAT " ends after %d of its nodes",
                           element->number, element->n_nodes);
}

static RwIndex
add_element (RwInpReader *reader, RwCell cell, const Element *element)
{
  const guint8 *order = rw_inp_node_order (cell.kind);
  RwIndex ordered[RW_MAX_CELL_NODES];
  for (int i = 0; order != NULL && i < element->n_nodes; i++)
    ordered[order[i]] = element->nodes[i];
  cell.number = (RwNumber) element->number;
  cell.n_nodes = (guint8) element->n_nodes;
  RwIndex index = rw_mesh_add_cell (reader->model->mesh, cell, order ? ordered : element->nodes);
  if (element->open_ends != 0)
    g_hash_table_insert (reader->deck->open_ends, GINT_TO_POINTER (index),
                         GUINT_TO_POINTER (element->open_ends));
  return index;
}

static gboolean
read_elements (RwInpReader *reader, RwInpCard *card, GError **error)
{
  const char *written_type = rw_inp_card_option (card, "TYPE");
  if (written_type == NULL || *written_type == '\0')
    return rw_inp_fail (error, RW_ERROR_BAD_FILE, card->place, "*ELEMENT has no TYPE");
  g_autofree char *name = rw_inp_dup_key (written_type);
  RwInpType type = rw_inp_type (name);
  RwCell cell = { .type = g_quark_from_string (name), .kind = type.kind };
  g_hash_table_insert (reader->types, GUINT_TO_POINTER (cell.type), g_memdup2 (&type, sizeof type));

  RwMesh *mesh = reader->model->mesh;
  RwInpSet *set = open_card_set (reader, card, RW_INP_SET_ELEMENTS, "ELSET");
  Element element = { .n_wanted = rw_cell_shapes[type.kind].n_nodes,
                      .is_network = g_str_equal (name, "D") };
  card->first = mesh->n_cells;
  Lines lines = { .reader = reader, .card = card, .next_item = &mesh->n_cells };
  for (RwSpan line; next_line (&lines, &line);)
    {
      if (!take_element (&lines, line, &element, error)
          || !rw_number_map_add (reader->cells, element.number, mesh->n_cells, lines.input, error)
          || !rw_input_step (lines.input, error))
        return FALSE;
      RwIndex index = add_element (reader, cell, &element);
      if (set != NULL)
        rw_inp_add_member (reader, set, index);
    }
  card->end = mesh->n_cells;
  if (element.n_overlong > 0)
    rw_model_drop (
        reader->model,
        "%s:%d: %d elements list more nodes than a %s has; as in CalculiX, the rest is ignored",
        card->place.file, card->place.line, element.n_overlong, name);
  return TRUE;
}

static gboolean
read_all_nodes (RwInpReader *reader, GError **error)
{
  RwInpFrame system = rw_inp_frame_identity ();
  for (int i = 0; i < (int) reader->deck->cards->len; i++)
    {
      RwInpCard *card = rw_inp_deck_card (reader->deck, i);
      if (rw_inp_is_among (card->keyword, GENERATING_CARDS))
        return rw_inp_fail (
            error, RW_ERROR_UNSUPPORTED, card->place,
            "*%s is not supported: write the deck with every node and element listed",
            card->keyword);
      if (rw_inp_card_is (card, "RESTART") && rw_inp_card_option (card, "READ") != NULL
          && reader->model->mesh->n_nodes == 0)
        return rw_inp_fail (error, RW_ERROR_UNSUPPORTED, card->place,
                            "*RESTART takes the mesh from an earlier run: open that run's deck");
      if (rw_inp_is_among (card->keyword, "ENDPART ENDINSTANCE"))
        system = rw_inp_frame_identity ();
      if (rw_inp_card_is (card, "SYSTEM") && !read_system (reader, card, &system, error))
        return FALSE;
      if (card->role == RW_INP_CARD_NODES && !read_nodes (reader, card, &system, error))
        return FALSE;
    }
  return TRUE;
}

gboolean
rw_inp_read_mesh (RwInpReader *reader, GError **error)
{
  if (!read_all_nodes (reader, error))
    return FALSE;
  for (int i = 0; i < (int) reader->deck->cards->len; i++)
    {
      RwInpCard *card = rw_inp_deck_card (reader->deck, i);
      if (card->role == RW_INP_CARD_ELEMENTS && !read_elements (reader, card, error))
        return FALSE;
      g_clear_pointer (&card->spans, g_array_unref);
    }
  reader->n_elements = reader->model->mesh->n_cells;
  return TRUE;
}
