#include "core/io/unv/rw-unv.h"

#include "core/io/rw-members.h"
#include "core/io/rw-number-map.h"
#include "core/io/rw-orient.h"
#include "core/io/rw-scanner.h"

#define INTEGER_WIDTH 10

typedef struct
{
  RwScanner scanner; /* Its input ends with the dataset. */
  RwModel *model;
  RwUnvSource *source;
  RwNumberMap *nodes, *elements;
  int dataset;
  gboolean warned_of_systems;
} Reader;

/* The datasets of a mesh, in the order in which they are read. */
typedef enum
{
  PART_NODES,
  PART_ELEMENTS,
  PART_GROUPS,
  PART_OTHER
} Part;

typedef struct
{
  int number;
  RwSpan whole, body;
} Dataset;

static Part
part_of (int dataset)
{
  static const int groups[] = { 752, 2417, 2429, 2430, 2432, 2435, 2452, RW_UNV_GROUPS, 2477 };
  if (dataset == RW_UNV_NODES || dataset == 781 || dataset == 15)
    return PART_NODES;
  if (dataset == RW_UNV_ELEMENTS || dataset == 780 || dataset == 71)
    return PART_ELEMENTS;
  for (gsize i = 0; i < G_N_ELEMENTS (groups); i++)
    if (groups[i] == dataset)
      return PART_GROUPS;
  return PART_OTHER;
}

static gboolean
has_more (Reader *reader)
{
  RwSpan *rest = &reader->scanner.input->rest;
  while (!rw_span_is_empty (*rest) && rw_is_blank (*rest->start))
    rest->start++;
  return !rw_span_is_empty (*rest) && rw_scanner_ok (&reader->scanner);
}

/* A number that fills its columns touches the one before. */
static gint64
take_integer (Reader *reader)
{
  RwInput *input = reader->scanner.input;
  RwSpan word = rw_input_word (input);
  gint64 value = 0;
  const char *minus =
      rw_span_length (word) > 1 ? memchr (word.start + 1, '-', rw_span_length (word) - 1) : NULL;
  if (minus != NULL)
    input->rest.start = word.end = minus;
  if (rw_span_length (word) > INTEGER_WIDTH && g_ascii_isdigit (word.start[INTEGER_WIDTH]))
    input->rest.start = word.end = word.start + (rw_span_length (word) - 1) % INTEGER_WIDTH + 1;
  if (rw_span_is_empty (word))
    rw_scanner_fail (&reader->scanner, "dataset %d ends in the middle of a record",
                     reader->dataset);
  else
    rw_input_to_integer (input, word, &value, rw_scanner_error (&reader->scanner));
  return value;
}

static int
take_attribute (Reader *reader)
{
  gint64 value = take_integer (reader);
  return (int) CLAMP (value, G_MININT, G_MAXINT);
}

/* In narrow columns, a negative number touches the one before. */
static double
take_real (Reader *reader)
{
  RwInput *input = reader->scanner.input;
  RwSpan word = rw_input_word (input);
  for (const char *at = word.start + 1; at + 2 < word.end; at++)
    if (*at == '-' && g_ascii_isdigit (at[-1]) && at[2] == '.')
      input->rest.start = word.end = at;
  double value = 0;
  rw_input_to_double (input, word, &value, rw_scanner_error (&reader->scanner));
  return value;
}

static void
warn (Reader *reader, const char *place, const char *text)
{
  g_ptr_array_add (reader->model->warnings, g_strdup_printf ("%s: %s", place, text));
}

/* The older datasets give a node in its own coordinate system; 2411 gives it in the part's. */
static void
check_system (Reader *reader, int system)
{
  if (reader->dataset == RW_UNV_NODES || system == 0 || reader->warned_of_systems)
    return;
  reader->warned_of_systems = TRUE;
  g_autofree char *place = rw_input_dup_place (reader->scanner.input);
  warn (reader, place,
        "nodes that are defined in a coordinate system other than 0 are read as if it were the "
        "global one");
}

static void
read_node (Reader *reader)
{
  RwMesh *mesh = reader->model->mesh;
  gint64 number = take_integer (reader);
  rw_number_map_add (reader->nodes, number, mesh->n_nodes, reader->scanner.input,
                     rw_scanner_error (&reader->scanner));
  RwUnvNode node;
  node.export_system = take_attribute (reader);
  check_system (reader, node.export_system);
  node.displacement_system = take_attribute (reader);
  node.colour = take_attribute (reader);
  double p[3];
  for (int axis = 0; axis < 3; axis++)
    p[axis] = take_real (reader);
  rw_mesh_add_node (mesh, rw_vec3 (p[0], p[1], p[2]), (RwNumber) number, 0);
  g_array_append_val (reader->source->nodes, node);
}

/* The older datasets have further fields between the same ones. */
static RwUnvElement
take_element_head (Reader *reader, int *n_nodes)
{
  RwUnvElement element = { .beam = { 0, 1, 1 } };
  if (reader->dataset == 71)
    take_integer (reader);
  element.descriptor = take_attribute (reader);
  int *tables[] = { &element.property, &element.material };
  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++)
    {
      if (reader->dataset == 780)
        take_integer (reader);
      *tables[i] = take_attribute (reader);
    }
  element.colour = take_attribute (reader);
  *n_nodes = take_attribute (reader);
  if (*n_nodes < 1 || *n_nodes > G_MAXUINT8)
    rw_scanner_fail (&reader->scanner, "an element has %d nodes, not 1 to %d", *n_nodes,
                     G_MAXUINT8);

  for (int i = 0; i < 3 && reader->dataset != 71 && rw_unv_is_beam (element.descriptor); i++)
    {
      if (reader->dataset == 780 && i > 0)
        take_integer (reader);
      element.beam[i] = take_attribute (reader);
    }
  return element;
}

/* Meshers write plain edges as beams, but give them no orientation. */
static GQuark
type_of (const RwUnvElement *element, RwCellKind kind)
{
  if (kind != RW_CELL_OTHER && kind != RW_CELL_POINT && element->beam[0] == 0)
    return 0;
  char name[16];
  g_snprintf (name, sizeof name, "UNV%d", element->descriptor);
  return g_quark_from_string (name);
}

static void
read_element (Reader *reader)
{
  RwMesh *mesh = reader->model->mesh;
  RwInput *input = reader->scanner.input;
  gint64 number = take_integer (reader);
  rw_number_map_add (reader->elements, number, mesh->n_cells, input,
                     rw_scanner_error (&reader->scanner));
  int n_nodes;
  RwUnvElement element = take_element_head (reader, &n_nodes);
  RwCellKind kind = rw_unv_kind (element.descriptor, n_nodes);
  const guint8 *order = rw_unv_node_order (kind);
  RwIndex nodes[G_MAXUINT8];
  for (int i = 0; i < n_nodes && reader->scanner.error == NULL; i++)
    {
      gint64 node = take_integer (reader);
      rw_number_map_get (reader->nodes, node, &nodes[order != NULL ? order[i] : i], input,
                         rw_scanner_error (&reader->scanner));
    }
  if (reader->scanner.error != NULL)
    return;
  rw_mesh_add_cell (mesh,
                    (RwCell){ .number = (RwNumber) number,
                              .kind = kind,
                              .type = type_of (&element, kind),
                              .n_nodes = n_nodes },
                    nodes);
  g_array_append_val (reader->source->elements, element);
}

static void
read_group (Reader *reader)
{
  RwModel *model = reader->model;
  RwInput *input = reader->scanner.input;
  int number = take_attribute (reader), n_members = 0, n_strange = 0;
  g_autofree char *place = rw_input_dup_place (input);
  /* The count follows the numbers of the group's sets of loads, which grew with each version. */
  for (RwSpan rest = rw_scan_line (&reader->scanner); !rw_span_is_empty (rw_span_trim (rest));)
    {
      gint64 value = 0;
      rw_input_to_integer (input, rw_span_take_word (&rest), &value,
                           rw_scanner_error (&reader->scanner));
      n_members = (int) CLAMP (value, 0, G_MAXINT);
    }
  RwSpan title = rw_scan_line (&reader->scanner);
  g_autofree char *name =
      rw_span_is_empty (title) ? g_strdup_printf ("Group_%d", number) : rw_span_dup (title);

  int first_group = rw_groups_count (model->groups);
  RwGroupParts parts = RW_NO_GROUP_PARTS;
  for (int i = 0; i < n_members && rw_scanner_ok (&reader->scanner); i++)
    {
      gint64 code = take_integer (reader), member = take_integer (reader);
      for (int spare = 0; spare < 2 && reader->dataset >= 2435; spare++)
        take_integer (reader);
      gboolean is_node = code == RW_UNV_NODE_MEMBER;
      RwIndex item = rw_number_map_find (is_node ? reader->nodes : reader->elements, member);
      if (item == RW_NONE || (!is_node && code != RW_UNV_ELEMENT_MEMBER))
        n_strange++;
      else
        rw_model_join (
            model,
            rw_group_part (&parts, model->groups, name,
                           is_node ? RW_NONE : rw_mesh_cell_shape (model->mesh, item)->dimension),
            item);
    }
  if (rw_groups_count (model->groups) == first_group)
    rw_group_part (&parts, model->groups, name, RW_NONE);
  for (int group = first_group; group < rw_groups_count (model->groups); group++)
    rw_groups_get (model->groups, group)->number = MAX (number, 0);
  g_autofree char *warning = g_strdup_printf (
      "%d members of group %s are no nodes or elements of this file, and are left out", n_strange,
      name);
  if (n_strange > 0)
    warn (reader, place, warning);
}

/* Loads, restraints, results and trace lines name nodes or elements by number. */
static void
note_references (Reader *reader, const Dataset *dataset)
{
  static const int referring[] = { 55,  56,  57,  82,  748, 754,  755, 756,
                                   757, 782, 790, 791, 792, 2414, 2431 };
  gboolean refers = FALSE;
  for (gsize i = 0; i < G_N_ELEMENTS (referring); i++)
    refers |= referring[i] == dataset->number;
  if (!refers)
    return;
  reader->scanner.input->place = dataset->whole.start;
  g_autofree char *name = g_strdup_printf ("Dataset %d", dataset->number);
  g_autofree char *place = rw_input_dup_place (reader->scanner.input);
  g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (gint64));
  for (RwSpan rest = dataset->body; !rw_span_is_empty (rest);)
    {
      gint64 number;
      RwSpan line = rw_span_take_line (&rest);
      /* A record starts with its node or element; a trace line is all nodes. */
      while (rw_span_to_integer (rw_span_take_word (&line), &number))
        {
          g_array_append_val (numbers, number);
          if (dataset->number != 82 && dataset->number != 2431)
            break;
        }
    }
  rw_model_add_unknown_card (reader->model, name, place, numbers, reader->nodes, reader->elements);
}

static gboolean
is_delimiter (RwSpan line)
{
  return rw_span_is (rw_span_trim (line), RW_UNV_DELIMITER);
}

static GArray *
split_datasets (RwInput *input, GError **error)
{
  g_autoptr (GArray) datasets = g_array_new (FALSE, FALSE, sizeof (Dataset));
  for (RwSpan line; rw_input_line (input, &line);)
    {
      if (!is_delimiter (line))
        continue;
      Dataset dataset = { .whole.start = line.start };
      while (rw_input_line (input, &line) && rw_span_is_empty (rw_span_trim (line)))
        ;
      RwSpan head = rw_span_take_word (&line);
      /* Binary data, as in 58b, is followed by its delimiter without a line end. */
      gboolean binary = rw_span_length (head) > 1 && g_ascii_tolower (head.end[-1]) == 'b';
      gint64 number;
      if (!rw_input_to_integer (input, (RwSpan){ head.start, head.end - binary }, &number, error))
        return NULL;
      dataset.number = (int) CLAMP (number, 0, G_MAXINT);
      dataset.body.start = input->rest.start;
      do
        if (!rw_input_line (input, &line))
          {
            rw_input_fail (input, error, "the file is cut short in dataset %d", dataset.number);
            return NULL;
          }
      while (!is_delimiter (binary && rw_span_length (line) > 6 ? (RwSpan){ line.end - 6, line.end }
                                                                : line));
      dataset.body.end = line.start;
      dataset.whole.end = line.end;
      g_array_append_val (datasets, dataset);
    }
  return g_steal_pointer (&datasets);
}

static void
read_part (Reader *reader, const GArray *datasets, Part part)
{
  static void (*const read_record[]) (Reader *) = { read_node, read_element, read_group };
  for (guint i = 0; i < datasets->len; i++)
    {
      const Dataset *dataset = &g_array_index (datasets, Dataset, i);
      if (part_of (dataset->number) != part)
        continue;
      reader->dataset = dataset->number;
      reader->scanner.input->rest = dataset->body;
      if (part == PART_OTHER)
        note_references (reader, dataset);
      else
        while (has_more (reader))
          read_record[part](reader);
    }
}

/* Where cells of one dimension differ in property or material, edits must keep them apart. */
static void
group_by_tables (Reader *reader, int dimension)
{
  const RwMesh *mesh = reader->model->mesh;
  const GArray *elements = reader->source->elements;
  g_autoptr (GHashTable) groups = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  gboolean differ = FALSE;
  const RwUnvElement *first = NULL;
  for (gboolean joining = FALSE; joining <= differ; joining++)
    RW_FOREACH_CELL (mesh, cell)
      {
        const RwUnvElement *element = &g_array_index (elements, RwUnvElement, cell);
        if (rw_mesh_cell_shape (mesh, cell)->dimension != dimension)
          continue;
        first = first != NULL ? first : element;
        differ |= element->property != first->property || element->material != first->material;
        if (!joining)
          continue;
        guint64 key = (guint64) (guint32) element->property << 32 | (guint32) element->material;
        gpointer group;
        if (!g_hash_table_lookup_extended (groups, &key, NULL, &group))
          {
            g_autofree char *name =
                g_strdup_printf ("Property %d, material %d", element->property, element->material);
            group =
                GINT_TO_POINTER (rw_model_add_hidden_group (reader->model, name, RW_GROUP_CELLS));
            g_hash_table_insert (groups, g_memdup2 (&key, sizeof key), group);
            g_hash_table_insert (reader->source->examples, group, GINT_TO_POINTER (cell));
          }
        rw_model_join (reader->model, GPOINTER_TO_INT (group), cell);
      }
}

static void
clear_dataset (gpointer dataset)
{
  g_clear_pointer (&((RwUnvDataset *) dataset)->text, g_bytes_unref);
}

static void
free_source (gpointer data)
{
  RwUnvSource *source = data;
  g_array_unref (source->datasets);
  g_array_unref (source->nodes);
  g_array_unref (source->elements);
  g_hash_table_unref (source->examples);
  g_free (source);
}

static RwUnvSource *
attach_source (RwModel *model, const GArray *datasets)
{
  static const int current_numbers[] = { RW_UNV_NODES, RW_UNV_ELEMENTS, RW_UNV_GROUPS };
  RwUnvSource *source = g_new (RwUnvSource, 1);
  *source = (RwUnvSource){ g_array_new (FALSE, FALSE, sizeof (RwUnvDataset)),
                           g_array_new (FALSE, FALSE, sizeof (RwUnvNode)),
                           g_array_new (FALSE, FALSE, sizeof (RwUnvElement)),
                           g_hash_table_new (NULL, NULL) };
  g_array_set_clear_func (source->datasets, clear_dataset);
  for (guint i = 0; i < datasets->len; i++)
    {
      const Dataset *dataset = &g_array_index (datasets, Dataset, i);
      Part part = part_of (dataset->number);
      RwUnvDataset kept = { part == PART_OTHER ? dataset->number : current_numbers[part],
                            part == PART_OTHER ? g_bytes_new (dataset->whole.start,
                                                              rw_span_length (dataset->whole))
                                               : NULL };
      g_array_append_val (source->datasets, kept);
    }
  model->source.data = source;
  model->source.free_data = free_source;
  return source;
}

gboolean
rw_unv_read (RwInput *input, const RwReadOptions *options G_GNUC_UNUSED, RwModel *model,
             GError **error)
{
  g_autoptr (GArray) datasets = split_datasets (input, error);
  if (datasets == NULL)
    return FALSE;
  g_autoptr (RwNumberMap) nodes = rw_number_map_new ("node"),
                          elements = rw_number_map_new ("element");
  Reader reader = {
    { input, RW_TEXT, NULL }, model, attach_source (model, datasets), nodes, elements, 0, FALSE
  };
  for (Part part = PART_NODES; part <= PART_OTHER && reader.scanner.error == NULL; part++)
    read_part (&reader, datasets, part);
  if (!rw_scanner_finish (&reader.scanner, error))
    return FALSE;
  for (int dimension = 1; dimension <= 3; dimension++)
    group_by_tables (&reader, dimension);
  rw_model_mend_handedness (model);
  return TRUE;
}
