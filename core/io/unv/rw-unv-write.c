#include "core/io/unv/rw-unv.h"

#include "core/io/rw-listing.h"

#define INTEGER_WIDTH 10
#define INTEGERS_PER_LINE 8
#define REAL_WIDTH 25
#define MAX_NAME_LENGTH 80

static const RwUnvNode usual_node = { 1, 1, 11 };
static const RwUnvElement usual_element = { 0, 1, 1, 7, { 0, 1, 1 } };

typedef struct
{
  RwWriting *writing;
  const RwMesh *mesh;
  const RwUnvSource *source; /* NULL for a model from another format. */
  RwListing *cells;
  RwIndex first_of_dimension[4]; /* Among the source's cells. */
} Writer;

static void
write_integers (RwOutput *output, const gint64 *values, int n)
{
  for (int i = 0; i < n; i++)
    {
      char digits[2 * INTEGER_WIDTH], *end = digits + sizeof digits, *at = end;
      for (gint64 rest = ABS (values[i]); rest > 0 || at == end; rest /= 10)
        *--at = (char) ('0' + rest % 10);
      if (values[i] < 0)
        *--at = '-';
      while (end - at < INTEGER_WIDTH)
        *--at = ' ';
      rw_output_bytes (output, at, end - at);
      if (i == n - 1 || (i + 1) % INTEGERS_PER_LINE == 0)
        rw_output_char (output, '\n');
    }
}

static void
write_nodes (Writer *writer)
{
  RwOutput *output = writer->writing->output;
  const GArray *old = writer->source != NULL ? writer->source->nodes : NULL;
  RW_FOREACH_NODE (writer->mesh, node)
    {
      RwUnvNode record = usual_node;
      if (old != NULL)
        record = g_array_index (old, RwUnvNode, (guint) node < old->len ? node : 0);
      /* A new node has the first one's frame, but none of its own for displacements. */
      if (old != NULL && (guint) node >= old->len)
        record.displacement_system = record.export_system;
      write_integers (output,
                      (gint64[]){ writer->mesh->nodes[node].number, record.export_system,
                                  record.displacement_system, record.colour },
                      4);
      for (int axis = 0; axis < 3; axis++)
        {
          char digits[G_ASCII_DTOSTR_BUF_SIZE];
          rw_output_text (output, g_ascii_formatd (digits, sizeof digits,
                                                   "%" G_STRINGIFY (REAL_WIDTH) ".16E",
                                                   rw_component (writer->mesh->xyz[node], axis)));
        }
      rw_output_char (output, '\n');
    }
}

/* The source's cell that a new one takes after, or RW_NONE. */
static RwIndex
find_example (const Writer *writer, RwIndex cell)
{
  int n;
  const int *groups =
      rw_label_groups (writer->writing->model->groups, writer->mesh->cells[cell].label, &n);
  gpointer example;
  for (int i = 0; i < n; i++)
    if (g_hash_table_lookup_extended (writer->source->examples, GINT_TO_POINTER (groups[i]), NULL,
                                      &example))
      return GPOINTER_TO_INT (example);
  return writer->first_of_dimension[rw_mesh_cell_shape (writer->mesh, cell)->dimension];
}

static RwUnvElement
describe (const Writer *writer, RwIndex cell, RwCellKind kind)
{
  const GArray *old = writer->source != NULL ? writer->source->elements : NULL;
  if (old != NULL && (guint) cell < old->len)
    return g_array_index (old, RwUnvElement, cell);
  RwIndex example = old != NULL ? find_example (writer, cell) : RW_NONE;
  RwUnvElement element =
      example != RW_NONE ? g_array_index (old, RwUnvElement, example) : usual_element;
  if (example == RW_NONE || writer->mesh->cells[example].kind != kind || kind == RW_CELL_OTHER)
    element.descriptor = rw_unv_descriptor (element.descriptor, kind);
  if (writer->mesh->cells[cell].type == 0)
    element.beam[0] = 0;
  return element;
}

static void
write_elements (Writer *writer)
{
  const RwMesh *mesh = writer->mesh;
  RwOutput *output = writer->writing->output;
  int n_left_out = 0, n_pyramids = 0;
  RW_FOREACH_CELL (mesh, cell)
    {
      if (writer->cells->numbers[cell] == 0)
        continue;
      RwCellKind kind = rw_writing_kind (writer->writing, mesh->cells[cell].kind);
      RwUnvElement element = describe (writer, cell, kind);
      if (element.descriptor == 0)
        {
          writer->cells->numbers[cell] = 0;
          n_left_out++;
          continue;
        }
      n_pyramids += kind == RW_CELL_PYR5;
      int n = kind == RW_CELL_OTHER ? mesh->cells[cell].n_nodes : rw_cell_shapes[kind].n_nodes;
      write_integers (output,
                      (gint64[]){ writer->cells->numbers[cell], element.descriptor,
                                  element.property, element.material, element.colour, n },
                      6);
      if (rw_unv_is_beam (element.descriptor))
        write_integers (output, (gint64[]){ element.beam[0], element.beam[1], element.beam[2] }, 3);
      const guint8 *order = rw_unv_node_order (kind);
      gint64 nodes[G_MAXUINT8];
      for (int i = 0; i < n; i++)
        nodes[i] =
            mesh->nodes[rw_mesh_cell_nodes (mesh, cell)[order != NULL ? order[i] : i]].number;
      write_integers (output, nodes, n);
    }
  if (n_left_out > 0)
    rw_writing_lose (writer->writing, "%d cells of no shape that I-DEAS knows are left out",
                     n_left_out);
  if (n_pyramids > 0 && !writer->writing->same_format)
    rw_writing_lose (
        writer->writing,
        "%d pyr5 cells are written with descriptor %d, which other programs may not read",
        n_pyramids, rw_unv_descriptor (0, RW_CELL_PYR5));
}

static void
list_under_label (const RwGroups *groups, RwLabel label, GPtrArray *records, RwUnvMemberCode code,
                  RwNumber number)
{
  int n;
  const int *holders = rw_label_groups (groups, label, &n);
  for (int i = 0; i < n && number != 0; i++)
    if (!rw_groups_get (groups, holders[i])->hidden)
      g_array_append_vals (records->pdata[holders[i]], (gint64[]){ code, number, 0, 0 }, 4);
}

static int
space_of (const RwGroup *group)
{
  return group->kind == RW_GROUP_NODES ? 4 : group->dimension;
}

static void
write_groups (Writer *writer)
{
  const RwGroups *groups = writer->cells->groups;
  RwOutput *output = writer->writing->output;
  g_autoptr (RwNames) taken = rw_names_new (&(RwNameRules){ .max_length = MAX_NAME_LENGTH });
  g_autofree const char **names = rw_writing_name_groups (writer->writing, taken, space_of);
  g_autoptr (GPtrArray) records = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  int highest = 0;
  for (int i = 0; i < rw_groups_count (groups); i++)
    {
      g_ptr_array_add (records, g_array_new (FALSE, FALSE, sizeof (gint64)));
      highest = MAX (highest, writer->source != NULL ? rw_groups_get (groups, i)->number : 0);
    }
  RW_FOREACH_NODE (writer->mesh, node)
    list_under_label (groups, writer->mesh->nodes[node].label, records, RW_UNV_NODE_MEMBER,
                      writer->mesh->nodes[node].number);
  RW_FOREACH_CELL (writer->mesh, cell)
    list_under_label (groups, writer->cells->labels[cell], records, RW_UNV_ELEMENT_MEMBER,
                      writer->cells->numbers[cell]);

  gint64 next_number = (gint64) highest + 1;
  for (int i = 0; i < rw_groups_count (groups); i++)
    {
      GArray *record = records->pdata[i];
      const char *name = names[i];
      int number = writer->source != NULL ? rw_groups_get (groups, i)->number : 0;
      if (name == NULL)
        continue;
      /* The parts of one group of the source go back together. */
      for (; number != 0 && i + 1 < rw_groups_count (groups)
             && rw_groups_get (groups, i + 1)->number == number
             && g_strcmp0 (names[i + 1], name) == 0;
           i++)
        g_array_append_vals (record, ((GArray *) records->pdata[i + 1])->data,
                             ((GArray *) records->pdata[i + 1])->len);
      write_integers (
          output,
          (gint64[]){ number != 0 ? number : next_number++, 0, 0, 0, 0, 0, 0, record->len / 4 }, 8);
      /* A name that reads as the end of the dataset cannot stand alone. */
      rw_output_printf (output, "%s%s\n", name, g_str_equal (name, RW_UNV_DELIMITER) ? "_" : "");
      write_integers (output, (const gint64 *) record->data, (int) record->len);
    }
}

/* Writes the mesh's datasets up to the one of this number, each once. */
static void
write_mesh_up_to (Writer *writer, int number, gsize *n_done)
{
  static const struct
  {
    int number;
    void (*write) (Writer *);
  } parts[] = { { RW_UNV_NODES, write_nodes },
                { RW_UNV_ELEMENTS, write_elements },
                { RW_UNV_GROUPS, write_groups } };
  for (; *n_done < G_N_ELEMENTS (parts) && parts[*n_done].number <= number; ++*n_done)
    {
      rw_output_printf (writer->writing->output, "%6s\n%6d\n", RW_UNV_DELIMITER,
                        parts[*n_done].number);
      parts[*n_done].write (writer);
      rw_output_printf (writer->writing->output, "%6s\n", RW_UNV_DELIMITER);
    }
}

gboolean
rw_unv_write (RwWriting *writing, GError **error G_GNUC_UNUSED)
{
  g_autoptr (RwListing) cells = rw_listing_new (writing);
  const RwUnvSource *source = writing->same_format ? writing->model->source.data : NULL;
  Writer writer = {
    writing, writing->model->mesh, source, cells, { RW_NONE, RW_NONE, RW_NONE, RW_NONE }
  };
  for (RwIndex cell = source != NULL ? (RwIndex) source->elements->len : 0; cell-- > 0;)
    writer.first_of_dimension[rw_mesh_cell_shape (writer.mesh, cell)->dimension] = cell;

  gsize n_done = 0;
  for (guint i = 0; source != NULL && i < source->datasets->len; i++)
    {
      const RwUnvDataset *dataset = &g_array_index (source->datasets, RwUnvDataset, i);
      if (dataset->text == NULL)
        {
          write_mesh_up_to (&writer, dataset->number, &n_done);
          continue;
        }
      rw_output_bytes (writing->output, g_bytes_get_data (dataset->text, NULL),
                       g_bytes_get_size (dataset->text));
      rw_output_char (writing->output, '\n');
    }
  write_mesh_up_to (&writer, RW_UNV_GROUPS, &n_done);
  return TRUE;
}
