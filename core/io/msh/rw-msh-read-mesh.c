/* The nodes and elements of a .msh file. */

#include "core/io/msh/rw-msh-reader.h"

/* The least bytes that each takes, as text or binary. */
#define NODE_SIZE 8
#define ELEMENT_SIZE 4
#define BLOCK_SIZE 8

/* Between two reports of progress. */
#define ROWS_AT_A_TIME 4096

/* Past this, entities are no parts of a model, and their borders would only hinder remeshing. */
#define MAX_HIDDEN_ENTITIES 1000

typedef struct
{
  int dimension, entity;
  gint64 code; /* An element type, or whether nodes have parametric coordinates. */
  gsize count;
} Block;

/* What a run of elements has in common. */
typedef struct
{
  const RwMshType *type;
  int entity;
  RwLabel label;
} Run;

/* Returns the number of blocks. */
static gsize
scan_totals (RwMshReader *reader, gsize item_size, gsize *total)
{
  gsize n_blocks = rw_scan_count (&reader->scanner, reader->count_type, BLOCK_SIZE);
  *total = rw_scan_count (&reader->scanner, reader->count_type, item_size);
  if (reader->source->version == RW_MSH_4_1)
    rw_scan_skip (&reader->scanner, reader->count_type, 2);
  return n_blocks;
}

static Block
scan_block (RwMshReader *reader, gsize item_size)
{
  RwScanner *scanner = &reader->scanner;
  Block block = { 0 };
  if (reader->source->version == RW_MSH_4_0)
    block.entity = rw_msh_scan_tag (reader);
  block.dimension = rw_scan_within (scanner, RW_INT32, 0, 3, "the dimension");
  if (reader->source->version == RW_MSH_4_1)
    block.entity = rw_msh_scan_tag (reader);
  block.code = rw_scan_integer (scanner, RW_INT32);
  block.count = rw_scan_count (scanner, reader->count_type, item_size);
  return block;
}

static RwIndex
scan_node_number (RwMshReader *reader)
{
  RwScanner *scanner = &reader->scanner;
  RwMesh *mesh = reader->model->mesh;
  gint64 number = rw_scan_integer (scanner, reader->tag_type);
  rw_number_map_add (reader->nodes, number, mesh->n_nodes, scanner->input,
                     rw_scanner_error (scanner));
  return rw_mesh_add_node (mesh, rw_vec3 (0, 0, 0), (RwNumber) number, 0);
}

static void
scan_node_place (RwMshReader *reader, RwIndex node, int n_parameters)
{
  reader->model->mesh->xyz[node] = rw_scan_point (&reader->scanner, RW_FLOAT64, 3);
  rw_scan_skip (&reader->scanner, RW_FLOAT64, n_parameters);
}

static void
read_node_list (RwMshReader *reader, gboolean parametric)
{
  RwScanner *scanner = &reader->scanner;
  gsize count = rw_msh_scan_text_count (reader, NODE_SIZE);
  rw_mesh_reserve (reader->model->mesh, count, 0, 0);
  for (gsize i = 0; i < count && rw_scanner_ok (scanner); i++)
    {
      scan_node_place (reader, scan_node_number (reader), 0);
      if (!parametric)
        continue;
      int dimension = rw_scan_within (scanner, RW_INT32, 0, 3, "the dimension");
      rw_msh_scan_tag (reader);
      rw_scan_skip (scanner, RW_FLOAT64, dimension < 3 ? dimension : 0);
    }
}

static void
read_node_block (RwMshReader *reader)
{
  const RwMesh *mesh = reader->model->mesh;
  Block block = scan_block (reader, NODE_SIZE);
  int n_parameters = block.code != 0 ? block.dimension : 0;
  RwIndex unplaced = mesh->n_nodes;
  for (gsize i = 0; i < block.count && rw_scanner_ok (&reader->scanner); i++)
    {
      scan_node_number (reader);
      if (reader->source->version == RW_MSH_4_0)
        scan_node_place (reader, unplaced++, n_parameters);
    }
  while (unplaced < mesh->n_nodes && rw_scanner_ok (&reader->scanner))
    scan_node_place (reader, unplaced++, n_parameters);
}

void
rw_msh_read_nodes (RwMshReader *reader)
{
  if (reader->source->version == RW_MSH_2_2)
    {
      read_node_list (reader, FALSE);
      return;
    }
  gsize total, n_blocks = scan_totals (reader, NODE_SIZE, &total);
  rw_mesh_reserve (reader->model->mesh, total, 0, 0);
  for (gsize i = 0; i < n_blocks && rw_scanner_ok (&reader->scanner); i++)
    read_node_block (reader);
}

void
rw_msh_read_parametric_nodes (RwMshReader *reader)
{
  read_node_list (reader, TRUE);
}

static const RwMshType *
get_type (RwMshReader *reader, gint64 code)
{
  const RwMshType *type = rw_msh_type_of_code (code);
  if (type == NULL)
    rw_scanner_refuse (&reader->scanner, RW_ERROR_UNSUPPORTED,
                       "element type %" G_GINT64_FORMAT " is not read: only orders 1 and 2 are",
                       code);
  return type;
}

static gboolean
scan_element_nodes (RwMshReader *reader, const RwMshType *type, RwIndex *nodes)
{
  RwScanner *scanner = &reader->scanner;
  RwIndex listed[RW_MAX_CELL_NODES];
  for (int i = 0; i < type->n_nodes; i++)
    {
      gint64 number = rw_scan_integer (scanner, reader->tag_type);
      if (!rw_number_map_get (reader->nodes, number, &listed[i], scanner->input,
                              rw_scanner_error (scanner)))
        return FALSE;
    }
  for (int i = 0; i < rw_cell_shapes[type->kind].n_nodes; i++)
    nodes[i] = listed[type->order[i]];
  return TRUE;
}

static RwLabel
join_labels (RwMshReader *reader, RwLabel label, RwLabel other)
{
  RwGroups *groups = reader->model->groups;
  return rw_scanner_has_room_in (&reader->scanner, groups, label)
             ? rw_label_union (groups, label, other)
             : label;
}

static void
add_point (RwMshReader *reader, RwNumber number, RwIndex index, RwLabel label)
{
  RwMesh *mesh = reader->model->mesh;
  RwNode *node = &mesh->nodes[index];
  node->label = join_labels (reader, node->label, label);
  reader->source->n_free_points += label == 0;
  if (!g_hash_table_contains (reader->source->points, GUINT_TO_POINTER (node->number)))
    g_hash_table_insert (reader->source->points, GUINT_TO_POINTER (node->number),
                         GUINT_TO_POINTER (number));
  mesh->highest_cell = MAX (mesh->highest_cell, number);
}

/* For the cell that comes next. */
static void
note_entity (RwMshReader *reader, int entity)
{
  GArray *stretches = reader->stretches;
  RwMshStretch stretch = { reader->model->mesh->n_cells, entity };
  if (stretches->len == 0
      || g_array_index (stretches, RwMshStretch, stretches->len - 1).entity != entity)
    g_array_append_val (stretches, stretch);
}

static void
add_element (RwMshReader *reader, const Run *run, gint64 number, const RwIndex *nodes)
{
  RwMesh *mesh = reader->model->mesh;
  RwCellKind kind = run->type->kind;
  gboolean is_cell = kind != RW_CELL_POINT && run->label != RW_MSH_SEAM;
  if (!rw_number_map_add (reader->cells, number, is_cell ? mesh->n_cells : RW_MSH_NO_CELL,
                          reader->scanner.input, rw_scanner_error (&reader->scanner)))
    return;
  if (is_cell)
    {
      note_entity (reader, run->entity);
      rw_mesh_add_cell (mesh, (RwCell){ .number = number, .label = run->label, .kind = kind },
                        nodes);
      reader->n_reduced += run->type->n_nodes > rw_cell_shapes[kind].n_nodes;
    }
  else if (run->label != RW_MSH_SEAM)
    add_point (reader, (RwNumber) number, nodes[0], run->label);
}

/* Binary rows as Gmsh writes them today, of cells that keep all their nodes. */
static gboolean
has_plain_rows (const RwMshReader *reader, const Run *run)
{
  return reader->scanner.encoding == RW_LITTLE_ENDIAN && rw_scalar_size (reader->tag_type) == 8
         && run->type->kind != RW_CELL_POINT && run->label != RW_MSH_SEAM
         && run->type->n_nodes == rw_cell_shapes[run->type->kind].n_nodes;
}

/* Takes up to @limit such rows straight into the mesh, and returns how many. It stops before one
 * that needs more care, or is wrong. */
static gsize
take_plain_rows (RwMshReader *reader, const Run *run, gsize limit)
{
  RwMesh *mesh = reader->model->mesh;
  RwSpan *rest = &reader->scanner.input->rest;
  const int n_nodes = run->type->n_nodes;
  const gsize row_size = sizeof (guint64) * (n_nodes + 1);
  gsize available = MIN (limit, rw_span_length (*rest) / row_size), count = 0;
  rw_mesh_reserve (mesh, 0, available, available * n_nodes);
  note_entity (reader, run->entity);

  const RwNumberMap nodes = *reader->nodes;
  RwCell cell = { mesh->n_cell_nodes, 0, run->label, 0, run->type->kind, (guint8) n_nodes, FALSE };
  RwNumber highest = mesh->highest_cell;
  for (const char *row = rest->start; count < MIN (available, ROWS_AT_A_TIME);
       count++, row += row_size)
    {
      RwIndex *own = mesh->cell_nodes + cell.first, index = mesh->n_cells + (RwIndex) count,
              all = 0;
      for (int i = 0; i < n_nodes; i++)
        {
          const char *tag = row + sizeof (guint64) * (1 + run->type->order[i]);
          guint64 slot = rw_scalar_load_bits (tag, RW_UINT64, RW_LITTLE_ENDIAN) - nodes.base;
          own[i] = slot < nodes.n_dense ? nodes.dense[slot] : RW_NONE;
          all |= own[i];
        }
      guint64 number = rw_scalar_load_bits (row, RW_UINT64, RW_LITTLE_ENDIAN);
      if (all < 0 || !rw_number_map_add_dense (reader->cells, number, index))
        break;
      cell.number = (RwNumber) number;
      highest = MAX (highest, cell.number);
      mesh->cells[index] = cell;
      cell.first += n_nodes;
    }
  mesh->n_cells += (RwIndex) count;
  mesh->n_cell_nodes = cell.first;
  mesh->highest_cell = highest;
  rest->start += count * row_size;
  return count;
}

static void
read_element_block (RwMshReader *reader)
{
  RwScanner *scanner = &reader->scanner;
  Block block = scan_block (reader, ELEMENT_SIZE);
  Run run = { get_type (reader, block.code), block.entity,
              GPOINTER_TO_UINT (g_hash_table_lookup (reader->entity_labels[block.dimension],
                                                     GINT_TO_POINTER (block.entity))) };
  if (run.type == NULL)
    return;
  int dimension = rw_cell_shapes[run.type->kind].dimension;
  if (run.label != 0 && dimension != block.dimension)
    rw_scanner_fail (scanner, "elements of dimension %d are in an entity of dimension %d",
                     dimension, block.dimension);
  RwIndex nodes[RW_MAX_CELL_NODES] = { 0 };
  gboolean is_plain = has_plain_rows (reader, &run);
  for (gsize i = 0; i < block.count && rw_scanner_ok (scanner); i++)
    {
      i += is_plain ? take_plain_rows (reader, &run, block.count - i - 1) : 0;
      gint64 number = rw_scan_integer (scanner, reader->tag_type);
      if (scan_element_nodes (reader, run.type, nodes))
        add_element (reader, &run, number, nodes);
    }
}

static const void *
get_cell_nodes (const RwMesh *mesh, RwIndex cell, gsize *size)
{
  *size = mesh->cells[cell].n_nodes * sizeof (RwIndex);
  return rw_mesh_cell_nodes (mesh, cell);
}

/* Version 2 lists an element once for each of its groups. Returns the earlier listing, if any. */
static RwIndex
find_original (RwMshReader *reader, const Run *run, const RwIndex *nodes)
{
  const RwMesh *mesh = reader->model->mesh;
  const RwCellShape *shape = &rw_cell_shapes[run->type->kind];
  int dimension = shape->dimension;
  if (reader->first_label[dimension] == 0)
    reader->first_label[dimension] = run->label;
  /* Nothing is repeated before a second group turns up. */
  if (dimension == 0
      || (reader->listed[dimension] == NULL && run->label == reader->first_label[dimension]))
    return RW_NONE;

  if (reader->listed[dimension] == NULL)
    {
      reader->listed[dimension] = rw_index_set_new (mesh, get_cell_nodes);
      RW_FOREACH_CELL (mesh, cell)
        if (rw_mesh_cell_shape (mesh, cell)->dimension == dimension)
          rw_index_set_intern (reader->listed[dimension], rw_mesh_cell_nodes (mesh, cell),
                               mesh->cells[cell].n_nodes * sizeof (RwIndex), cell);
    }
  RwIndex found = rw_index_set_intern (reader->listed[dimension], nodes,
                                       shape->n_nodes * sizeof (RwIndex), mesh->n_cells);
  return found < mesh->n_cells && mesh->cells[found].kind == run->type->kind ? found : RW_NONE;
}

static void
add_listed_element (RwMshReader *reader, const Run *run, gint64 number, const RwIndex *nodes)
{
  RwIndex original = find_original (reader, run, nodes);
  RwCell *cell = original != RW_NONE ? &reader->model->mesh->cells[original] : NULL;
  RwLabel label = cell != NULL ? join_labels (reader, cell->label, run->label) : 0;
  if (cell == NULL || label == cell->label)
    {
      add_element (reader, run, number, nodes);
      return;
    }
  cell->label = label;
  if (number != cell->number
      && rw_number_map_add (reader->cells, number, original, reader->scanner.input,
                            rw_scanner_error (&reader->scanner)))
    cell->number = MIN (cell->number, (RwNumber) number);
}

/* From an element's tags on. */
static void
read_listed_element (RwMshReader *reader, const RwMshType *type, gint64 number, int n_tags)
{
  int physical = n_tags > 0 ? rw_msh_scan_tag (reader) : 0;
  Run run = { type, n_tags > 1 ? rw_msh_scan_tag (reader) : 0,
              rw_msh_add_physical (reader, 0, rw_cell_shapes[type->kind].dimension, physical) };
  rw_scan_skip (&reader->scanner, RW_INT32, MAX (n_tags, 2) - 2);
  reader->partitioned |= n_tags > 3;
  RwIndex nodes[RW_MAX_CELL_NODES] = { 0 };
  if (scan_element_nodes (reader, type, nodes))
    add_listed_element (reader, &run, number, nodes);
}

static void
read_element_list (RwMshReader *reader)
{
  RwScanner *scanner = &reader->scanner;
  gboolean text = reader->encoding == RW_TEXT;
  gsize left = rw_msh_scan_text_count (reader, ELEMENT_SIZE);
  rw_mesh_reserve (reader->model->mesh, 0, left, 0);
  while (left > 0 && rw_scanner_ok (scanner))
    {
      /* Binary files give the type once for a run of elements, and text for each. */
      gint64 number = text ? rw_scan_integer (scanner, RW_UINT32) : 0;
      const RwMshType *type = get_type (reader, rw_scan_integer (scanner, RW_INT32));
      int count = text ? 1 : rw_scan_within (scanner, RW_INT32, 0, (int) left, "the count");
      int n_tags = rw_scan_within (scanner, RW_INT32, 0, G_MAXINT16, "the number of tags");
      for (int i = 0; type != NULL && i < count && rw_scanner_ok (scanner); i++)
        read_listed_element (reader, type, text ? number : rw_scan_integer (scanner, RW_UINT32),
                             n_tags);
      left -= (gsize) count;
    }
}

void
rw_msh_read_elements (RwMshReader *reader)
{
  reader->has_elements = TRUE;
  if (reader->source->version == RW_MSH_2_2)
    {
      read_element_list (reader);
      return;
    }
  gsize total, n_blocks = scan_totals (reader, ELEMENT_SIZE, &total);
  rw_mesh_reserve (reader->model->mesh, 0, total, 0);
  for (gsize i = 0; i < n_blocks && rw_scanner_ok (&reader->scanner); i++)
    read_element_block (reader);
}

/* The label for a further entity among cells of one label: with a hidden group, where allowed. */
static RwLabel
set_entity_apart (RwMshReader *reader, GHashTable *hidden, int dimension, int entity, RwLabel label)
{
  RwGroups *groups = reader->model->groups;
  int group = rw_numbered_groups_get (hidden, groups, dimension, entity);
  rw_groups_get (groups, group)->hidden = TRUE;
  label = rw_label_with (groups, label, group);
  g_hash_table_insert (reader->source->entities[dimension], GUINT_TO_POINTER (label),
                       GINT_TO_POINTER (entity));
  return label;
}

void
rw_msh_keep_entities (RwMshReader *reader)
{
  RwMesh *mesh = reader->model->mesh;
  int top = 0;
  RW_FOREACH_CELL (mesh, cell)
    top = MAX (top, rw_mesh_cell_shape (mesh, cell)->dimension);

  g_autoptr (GHashTable) hidden = rw_numbered_groups_new ();
  gboolean merged = FALSE;
  const RwMshStretch *stretches = (const RwMshStretch *) reader->stretches->data;
  guint next = 0;
  RwCell last = { 0 };
  RW_FOREACH_CELL (mesh, cell)
    {
      RwLabel *label = &mesh->cells[cell].label;
      gboolean repeats = last.label == *label && last.kind == mesh->cells[cell].kind;
      for (; next < reader->stretches->len && stretches[next].first <= cell; next++)
        repeats = FALSE;
      if (repeats)
        {
          *label = mesh->cells[cell - 1].label;
          continue;
        }
      last = mesh->cells[cell];
      int dimension = rw_mesh_cell_shape (mesh, cell)->dimension,
          entity = stretches[next - 1].entity;
      GHashTable *entities = reader->source->entities[dimension];
      int first = GPOINTER_TO_INT (g_hash_table_lookup (entities, GUINT_TO_POINTER (*label)));
      if (entity == first || entity == 0)
        continue;
      if (first == 0)
        g_hash_table_insert (entities, GUINT_TO_POINTER (*label), GINT_TO_POINTER (entity));
      else if (dimension == top && !reader->partitioned
               && g_hash_table_size (hidden) < MAX_HIDDEN_ENTITIES)
        *label = set_entity_apart (reader, hidden, dimension, entity, *label);
      else
        merged |= *label == 0;
    }
  if (merged)
    rw_model_drop (reader->model, "Elementary entities of lower dimension that are in no physical "
                                  "group are merged");
}
